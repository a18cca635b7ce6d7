"""Believes forwarded headers when they come from a trusted proxy, and from nobody else."""

from collections.abc import Iterable
from ipaddress import IPv4Address, IPv6Address, ip_address
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.datastructures import EnvironHeaders
from werkzeug.middleware.proxy_fix import ProxyFix

from .settings import Settings

PROXY_USER = "windh2.proxy_user"  # in the WSGI environment, where no header can put it


def parsed_address(text: str) -> IPv4Address | IPv6Address | None:
    text = text.strip()
    # Some proxies add the client's port.
    if text.startswith("["):
        text = text[1:].partition("]")[0]
    elif text.count(":") == 1:
        text = text.partition(":")[0]
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


class TrustedProxies:
    def __init__(self, application: WSGIApplication, settings: Settings) -> None:
        self._direct = application
        self._forwarded = ProxyFix(application, x_for=0, x_proto=1, x_host=1)
        self._settings = settings

    def __call__(self, environ: WSGIEnvironment, respond: StartResponse) -> Iterable[bytes]:
        if not self._is_proxy(environ.get("REMOTE_ADDR", "")):
            return self._direct(environ, respond)
        headers = EnvironHeaders(environ)
        if self._settings.user_header:
            environ[PROXY_USER] = headers.get(self._settings.user_header, "").strip()
        # Each proxy appends its peer. What stands before the last stranger is that one's claim.
        for hop in reversed(headers.get("X-Forwarded-For", "").split(",")):
            if hop.strip() and self._is_proxy(environ["REMOTE_ADDR"]):
                environ["REMOTE_ADDR"] = hop.strip()
        return self._forwarded(environ, respond)

    def _is_proxy(self, peer: str) -> bool:
        address = parsed_address(peer)
        return address is not None and any(address in each for each in self._settings.proxies)
