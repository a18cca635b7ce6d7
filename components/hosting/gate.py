"""Decides who gets in. A route is closed unless it is named here."""

from dash import Dash
from flask import request
from werkzeug.routing import RequestRedirect
from werkzeug.wrappers import Response

from . import sign_in
from .proxies import PROXY_USER
from .refusals import refusal
from .settings import LONGEST_PASSWORD_BYTES, Settings

HEALTH_ENDPOINT = "healthz"
_OPEN_ENDPOINTS = (HEALTH_ENDPOINT, sign_in.ENDPOINT)
_MOST_OPEN_BYTES = 4 * LONGEST_PASSWORD_BYTES  # a form spells a byte in up to three


def register(app: Dash, settings: Settings) -> None:
    password = sign_in.PasswordSignIn(app, settings) if settings.password else None
    pages = (settings.prefix, f"{settings.prefix}<path:path>")  # as Dash names these endpoints

    @app.server.before_request
    def admit() -> Response | None:
        if request.environ.get(PROXY_USER) or (password and password.has_session()):
            return None
        request.max_content_length = _MOST_OPEN_BYTES
        # A redirect, as from /windh2 to /windh2/, reaches no route.
        if request.endpoint in _OPEN_ENDPOINTS or isinstance(
            request.routing_exception, RequestRedirect
        ):
            return None
        if password is None:
            return refusal(401, "Open windh2 through your firm's sign-in.")
        if request.endpoint in pages and request.method in ("GET", "HEAD"):
            return password.ask()
        return refusal(401, f"Sign in first, at {settings.prefix}sign-in")
