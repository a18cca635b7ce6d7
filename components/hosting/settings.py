"""The hosting settings, read from the environment and checked before the server starts."""

import os
import re
from dataclasses import dataclass, field
from ipaddress import IPv4Network, IPv6Network, ip_network

from windh2.errors import InputError
from windh2.files.database import home_folder

from .secret import SHORTEST_SECRET, stored_secret

Network = IPv4Network | IPv6Network
LONGEST_PASSWORD_BYTES = 1000
_DASH_PREFIXES = (
    "DASH_URL_BASE_PATHNAME",
    "DASH_ROUTES_PATHNAME_PREFIX",
    "DASH_REQUESTS_PATHNAME_PREFIX",
)


@dataclass(frozen=True)
class Settings:
    prefix: str = "/"  # begins and ends with a slash
    password: bytes = field(default=b"", repr=False)
    secret: bytes = field(default=b"", repr=False)
    proxies: tuple[Network, ...] = ()
    user_header: str = ""

    @property
    def needs_sign_in(self) -> bool:
        return bool(self.password or self.user_header)


def read_settings() -> Settings:
    """Raises InputError for the first setting that cannot be used."""
    prefix, password, proxies = _prefix(), _password(), _proxies()
    user_header = _user_header(proxies)
    _check_home()
    return Settings(prefix, password, _secret() if password else b"", proxies, user_header)


def _prefix() -> str:
    for name in _DASH_PREFIXES:
        if name in os.environ:
            raise InputError(f"{name} is not supported. Unset it, and set WINDH2_PREFIX instead.")
    given = os.environ.get("WINDH2_PREFIX", "")
    path = given.strip().strip("/")
    if not all(re.fullmatch(r"[\w-][\w.-]*", part, re.ASCII) for part in path.split("/") if path):
        raise InputError(
            "WINDH2_PREFIX must be a path of letters, digits, dots, dashes and underscores, such "
            f"as /tools/windh2; got {given!r}."
        )
    return f"/{path}/" if path else "/"


def _password() -> bytes:
    password = os.environ.get("WINDH2_PASSWORD", "")
    if password.isspace() or "\n" in password or "\r" in password:
        raise InputError(
            "WINDH2_PASSWORD is blank or holds a line break, so nobody could type it. Set it to "
            "one line of text."
        )
    encoded = os.fsencode(password)
    if len(encoded) > LONGEST_PASSWORD_BYTES:
        raise InputError(f"WINDH2_PASSWORD is over {LONGEST_PASSWORD_BYTES} bytes. Shorten it.")
    return encoded


def _secret() -> bytes:
    given = os.environ.get("WINDH2_SECRET", "")
    if given and len(given) < SHORTEST_SECRET:
        raise InputError(
            f"WINDH2_SECRET needs at least {SHORTEST_SECRET} random characters. Make them with "
            "`openssl rand -hex 32`, or unset it to have a secret kept in WINDH2_HOME."
        )
    return os.fsencode(given) or stored_secret(home_folder())


def _proxies() -> tuple[Network, ...]:
    networks = []
    for word in os.environ.get("WINDH2_PROXIES", "").replace(",", " ").split():
        try:
            network = ip_network(word)
        except ValueError:
            raise InputError(
                "WINDH2_PROXIES must list IP addresses or networks, such as "
                f"127.0.0.1,10.0.5.0/24; got {word!r}."
            ) from None
        if network.prefixlen == 0:
            raise InputError(
                f"WINDH2_PROXIES holds {word}, which would let anyone pose as the proxy. List "
                "only the proxies' own addresses."
            )
        networks.append(network)
    return tuple(networks)


def _user_header(proxies: tuple[Network, ...]) -> str:
    name = os.environ.get("WINDH2_USER_HEADER", "").strip()
    # Servers drop headers with underscores, which could pass for their twins with dashes.
    if not re.fullmatch(r"[A-Za-z0-9-]*", name):
        raise InputError(
            "WINDH2_USER_HEADER must be a header name of letters, digits and dashes, such as "
            f"X-Forwarded-User; got {name!r}."
        )
    if name and not proxies:
        raise InputError(
            "WINDH2_USER_HEADER is set, but no proxy is trusted to send it. Set WINDH2_PROXIES "
            "to the proxy's address."
        )
    return name


def _check_home() -> None:
    home = home_folder()
    try:
        home.mkdir(parents=True, exist_ok=True)
        cause = "" if os.access(home, os.W_OK | os.X_OK) else "Permission denied"
    except OSError as error:
        cause = str(error.strerror)
    if cause:
        raise InputError(f"Cannot use {home}: {cause}. Set WINDH2_HOME to a writable folder.")
