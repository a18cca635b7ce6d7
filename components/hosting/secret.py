"""The random secret behind sessions, shared by all servers that share a home folder."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from windh2.errors import InputError

SHORTEST_SECRET = 32


def stored_secret(folder: Path) -> bytes:
    path = folder / "session-secret"
    try:
        if not path.exists():
            _create(path)
        secret = path.read_bytes().strip()
    except OSError as error:
        raise InputError(
            f"Cannot use {path}: {error.strerror}. Mend its permissions, or set WINDH2_SECRET."
        ) from None
    if len(secret) < SHORTEST_SECRET:
        raise InputError(f"{path} is damaged. Delete it; everyone will have to sign in again.")
    return secret


def _create(path: Path) -> None:
    # The draft has mode 0600. A link appears whole and never replaces a file, so of servers that
    # start together one wins and all read the same secret.
    with tempfile.NamedTemporaryFile(dir=path.parent) as draft:
        draft.write(secrets.token_hex(32).encode())
        draft.flush()
        os.fsync(draft.fileno())
        with suppress(FileExistsError):
            os.link(draft.name, path)
