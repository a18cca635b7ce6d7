"""The SQLite file that holds what users keep. It lies beside the cache, not in it."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..errors import InputError

# A job is a fork of a threaded server. Forked while another thread is inside SQLite, it would
# inherit a lock that nobody ever releases.
sqlite_lock = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=sqlite_lock.acquire,
        after_in_parent=sqlite_lock.release,
        after_in_child=sqlite_lock.release,
    )


def home_folder() -> Path:
    return Path(os.environ.get("WINDH2_HOME") or Path.home() / ".windh2").expanduser()


@contextmanager
def transaction(schema: str, writes: bool = False) -> Iterator[sqlite3.Connection]:
    """All or nothing. One that writes shuts out other writers before it reads."""
    path = home_folder() / "windh2.sqlite"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with sqlite_lock, closing(sqlite3.connect(path, timeout=30)) as database, database:
            # By default, one bad byte in one row would fail a whole query.
            database.text_factory = lambda text: text.decode(errors="replace")
            database.execute(schema)
            database.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
            yield database
    except (OSError, sqlite3.Error) as error:
        raise InputError(f"Cannot use {path}: {error}. {_remedy(error)}") from None


def _remedy(error: Exception) -> str:
    return {
        "SQLITE_BUSY": "Another program is holding it; try again.",
        "SQLITE_FULL": "Free some disk space.",
        "SQLITE_CORRUPT": "Restore it from a backup.",
        "SQLITE_NOTADB": "Restore it from a backup.",
    }.get(getattr(error, "sqlite_errorname", ""), "Set WINDH2_HOME to a writable folder.")
