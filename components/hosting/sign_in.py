"""The password page, its cookie, and signing out."""

import re
from base64 import b64encode
from ipaddress import ip_network
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlencode

from dash import Dash, html
from flask import Response, current_app, redirect, request
from werkzeug.wrappers import Response as BaseResponse

from .proxies import parsed_address
from .sessions import Sessions
from .settings import Settings
from .throttle import Throttle, TooSoon

COOKIE = "windh2_session"
ENDPOINT = "sign_in"
# The cookie outlasts its session, to tell a returning browser from others at its address.
_COOKIE_SECONDS = 90 * 24 * 3600
_TEMPLATE = Path(__file__).with_name("sign_in.html").read_text("utf-8")


class PasswordSignIn:
    def __init__(self, app: Dash, settings: Settings) -> None:
        self._prefix = settings.prefix
        self._sessions = Sessions(settings)
        self._throttle = Throttle()
        # Assets need a session, so the page carries its own icon and styles.
        self._icon = b64encode(Path(app.config.assets_folder, "icon.svg").read_bytes()).decode()
        route = app.server.add_url_rule
        route(f"{self._prefix}sign-in", ENDPOINT, self._sign_in, methods=["GET", "POST"])
        route(f"{self._prefix}sign-out", "sign_out", self._sign_out, methods=["POST"])

    def has_session(self) -> bool:
        # Another windh2 further up the same host's paths sends a cookie of the same name.
        return any(map(self._sessions.is_live, request.cookies.getlist(COOKIE)))

    def ask(self) -> BaseResponse:
        """Sends the browser to the password page, and from there back to this address."""
        query = quote(request.query_string, safe="%&=+")
        target = quote(request.path) + (f"?{query}" if query else "")
        return redirect(f"{self._prefix}sign-in?{urlencode({'next': target})}", 303)

    def _sign_in(self) -> BaseResponse:
        if request.method != "POST":
            return redirect(self._target(), 303) if self.has_session() else self._page()
        typed = request.form.get("password", "")  # first: a slow sender must not hold the lock
        try:
            if not self._throttle.attempt(
                self._client(), lambda: self._sessions.is_password(typed)
            ):
                return self._page("That is not the password. Try again.", 401)
        except TooSoon as wait:
            page = self._page(f"Too many wrong tries. Wait {wait.seconds} s and try again.", 429)
            page.headers["Retry-After"] = str(wait.seconds)
            return page
        response = redirect(self._target(), 303)
        response.set_cookie(COOKIE, self._sessions.start(), _COOKIE_SECONDS, **self._cookie_scope())
        return response

    def _sign_out(self) -> BaseResponse:
        response = redirect(f"{self._prefix}sign-in", 303)
        response.delete_cookie(COOKIE, **self._cookie_scope())
        return response

    def _page(self, problem: str = "", status: int = 200) -> Response:
        template = current_app.jinja_env.from_string(_TEMPLATE)
        return Response(template.render(icon=self._icon, problem=problem), status)

    def _target(self) -> str:
        """Where to go next, if that is within the dashboard."""
        target = request.args.get("next", "")
        # Browsers read "//", backslashes and control characters as the way to another host.
        is_plain = re.fullmatch(r"/(?!/)[\w%&=+?/.~-]*", target, re.ASCII)
        climbs = ".." in unquote(target.partition("?")[0]).split("/")
        is_local = is_plain and not climbs and target.startswith(self._prefix)
        return target if is_local else self._prefix

    def _cookie_scope(self) -> dict[str, Any]:
        # Origin reveals https also behind a proxy that is not listed as trusted.
        secure = request.is_secure or (request.origin or "").startswith("https://")
        # Lax, not Strict, so that a link in a colleague's message opens without a new sign-in.
        return {"path": self._prefix, "httponly": True, "samesite": "Lax", "secure": secure}

    def _client(self) -> str:
        """Whose failures a try counts with."""
        for token in request.cookies.getlist(COOKIE):
            if returning := self._sessions.identity(token):
                return returning
        address = parsed_address(request.remote_addr or "")
        if address and address.version == 6:  # one machine commands a whole /64
            return str(ip_network((address.packed, 64), strict=False))
        return str(address)


def add_sign_out(app: Dash, settings: Settings) -> None:
    """Ends the laid-out header with the button. A proxy's sign-in is the proxy's to end."""
    if settings.password:
        header = app.layout["shell"].children[0]
        button = html.Button("Sign out", type="submit")
        action = f"{settings.prefix}sign-out"
        header.children.append(html.Form(button, id="sign-out", action=action, method="POST"))
