"""The SQLite file that holds what users keep. It lies beside the cache, not in it."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..errors import InputError


def home_folder() -> Path:
    return Path(os.environ.get("WINDH2_HOME") or Path.home() / ".windh2").expanduser()


@contextmanager
def transaction(schema: str, writes: bool = False) -> Iterator[sqlite3.Connection]:
    """All or nothing. One that writes shuts out other writers before it reads."""
    path = home_folder() / "windh2.sqlite"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=30)) as database, database:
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
