"""What is checked and said before a server opens its port."""

import socket
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from ipaddress import ip_address

from windh2.errors import InputError

from .settings import read_settings


@contextmanager
def exit_on_bad_input(status: int = 2) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(status) from None


def check_before_listening(hosts: Iterable[str]) -> None:
    with exit_on_bad_input():
        settings = read_settings()
        exposed = [host or "0.0.0.0" for host in hosts if not _is_loopback(host)]
    if exposed and not settings.needs_sign_in:
        print(
            f"Warning: windh2 listens on {', '.join(exposed)} without sign-in. Anyone who can "
            "reach it can read, change and delete saved scenarios and data. Set WINDH2_PASSWORD, "
            "or listen on 127.0.0.1.",
            file=sys.stderr,
        )


def _is_loopback(host: str) -> bool:
    try:
        found = socket.getaddrinfo(host or None, 0, flags=socket.AI_PASSIVE)
    except (OSError, UnicodeError):
        raise InputError(
            f"Cannot listen on {host!r}. Give an address of this machine, such as 127.0.0.1."
        ) from None
    return all(ip_address(address[0]).is_loopback for *_, address in found)
