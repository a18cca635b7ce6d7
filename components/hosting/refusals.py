"""Requests that are refused whoever sends them: those from other sites, and oversized ones."""

import math

from flask import Flask, Response, request
from werkzeug.exceptions import RequestEntityTooLarge

from windh2.files.series import MOST_BYTES

# Uploads travel as base64, beside the scenario and the callback's other inputs.
MOST_REQUEST_BYTES = 4 * math.ceil(MOST_BYTES / 3) + 1_000_000


def refusal(status: int, message: str) -> Response:
    return Response(message, status, mimetype="text/plain")


def register(server: Flask) -> None:
    server.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES
    server.before_request(_refuse)
    server.register_error_handler(RequestEntityTooLarge, _too_large)


def _refuse() -> Response | None:
    if request.method not in ("GET", "HEAD", "OPTIONS") and _is_cross_site():
        return refusal(
            403,
            "This request came from another site and was refused. If it did not, the proxy in "
            "front of windh2 must pass on the browser's Host header.",
        )
    # Flask itself would notice only once a route reads the body.
    if (request.content_length or 0) > (request.max_content_length or MOST_REQUEST_BYTES):
        raise RequestEntityTooLarge
    return None


def _is_cross_site() -> bool:
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    # Over plain HTTP browsers send only Origin. Scripts send neither, and borrow nobody's cookie.
    origin = request.headers.get("Origin")
    return origin is not None and origin.partition("://")[2].lower() != request.host.lower()


def _too_large(error: RequestEntityTooLarge) -> Response:
    if request.max_content_length != MOST_REQUEST_BYTES:
        return refusal(
            413, f"This request is over the limit of {request.max_content_length} bytes."
        )
    return refusal(
        413,
        f"That is over the limit of {MOST_BYTES // 10**6} MB for one upload. Send fewer files at "
        "once, or export fewer columns or years.",
    )
