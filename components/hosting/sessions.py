"""Signed session tokens. The server stores none, so they outlive it and hold on any replica."""

import hmac
import secrets
from hashlib import sha256

from itsdangerous import BadData, TimestampSigner

from .settings import Settings

SESSION_SECONDS = 12 * 3600


class Sessions:
    def __init__(self, settings: Settings) -> None:
        # The password is in the key so that changing it ends all sessions. The secret is in it so
        # that a token is of no use for guessing the password.
        self._secret = settings.secret
        self._key = self._keyed(settings.password)
        self._signer = TimestampSigner(self._key, salt="windh2-session", digest_method=sha256)

    def _keyed(self, password: bytes) -> bytes:
        return hmac.digest(self._secret, password, sha256)

    def is_password(self, typed: str) -> bool:
        """Digests are compared, so the time tells neither content nor length."""
        return hmac.compare_digest(self._keyed(typed.encode()), self._key)

    def start(self) -> str:
        return self._signer.sign(secrets.token_urlsafe(12)).decode()

    def is_live(self, token: str) -> bool:
        return self.identity(token, SESSION_SECONDS) is not None

    def identity(self, token: str, oldest_seconds: int | None = None) -> str | None:
        """The random name in a token that was issued under this password, or None."""
        try:
            # Not the signer's own max_age, which refuses tokens of a replica whose clock is ahead.
            name, issued = self._signer.unsign(token, return_timestamp=True)
        except BadData:
            return None
        age_seconds = self._signer.get_timestamp() - issued.timestamp()
        return name.decode() if oldest_seconds is None or age_seconds <= oldest_seconds else None
