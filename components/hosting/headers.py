"""Security and caching headers on every response."""

from dash import Dash
from flask import Response, request

from .settings import Settings

_POLICY = (
    "default-src 'self'",
    "style-src 'self' 'unsafe-inline'",  # Mantine and Plotly write their styles into the page
    "img-src 'self' data: blob:",  # Plotly exports a chart by loading it as an image
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
)
_SCRIPTS = "script-src 'self'"
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",  # addresses hold scenarios
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
}


def register(app: Dash, settings: Settings) -> None:
    static = (f"{settings.prefix}assets/", f"{settings.prefix}_dash-component-suites/")

    @app.server.after_request
    def add_headers(response: Response) -> Response:
        # Dash adds inline scripts until its first request, so their hashes cannot be taken earlier.
        scripts = " ".join([_SCRIPTS, *sorted(set(app.csp_hashes()))])
        response.headers["Content-Security-Policy"] = "; ".join([*_POLICY, scripts])
        response.headers.update(_HEADERS)
        if response.status_code >= 400 or not request.path.startswith(static):
            response.cache_control.no_store = True
        elif settings.needs_sign_in:
            response.cache_control.private = True
        return response
