"""Named scenarios, shared by everyone who uses the server.

`content` is the JSON of a link of the same format, without the name. `version` counts a row's
changes, so that a save can tell whether someone else got there first.
Times are seconds since 1970, in UTC.
What a save replaces is kept as a deleted row, with the id "ID@VERSION" of the row that it was.
"""

import itertools
import sqlite3
import time
import uuid
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any, NamedTuple

from ..errors import InputError
from .database import transaction
from .names import LONGEST_NAME, checked_name
from .scenario_file import NamedScenario
from .scenario_link import read_scenario_json, scenario_json

SAVED_FORMAT = 2
UNDO_DAYS = 30
_SCHEMA = """CREATE TABLE IF NOT EXISTS scenarios (
    id TEXT PRIMARY KEY, format INTEGER NOT NULL, version INTEGER NOT NULL, name TEXT NOT NULL,
    content TEXT NOT NULL, saved_at REAL NOT NULL, deleted_at REAL)"""
_SELECT = """SELECT CAST(id AS TEXT), version, CAST(name AS TEXT), format, content, saved_at
    FROM scenarios"""
_DAMAGED = "Its stored inputs are damaged; restore the database from a backup, or delete it."


class Revision(NamedTuple):
    """A saved scenario as someone last saw it."""

    id: str
    version: int


@dataclass(frozen=True)
class Saved:
    """A row. It is only checked when opened, so that a bad one does not hide the others."""

    id: str
    version: int
    name: str
    format: Any
    content: Any
    saved_at_seconds: Any

    @property
    def revision(self) -> Revision:
        return Revision(self.id, self.version)

    @property
    def replaced_in(self) -> str:
        """If a save replaced this version, the id of the scenario that was saved over."""
        return self.id.rpartition("@")[0]

    @property
    def saved_at(self) -> datetime | None:
        try:
            return datetime.fromtimestamp(self.saved_at_seconds, UTC)
        except (TypeError, ValueError, OverflowError, OSError):
            return None

    @property
    def named(self) -> NamedScenario:
        """Raises InputError if the row is damaged or of a newer format."""
        try:
            if self.format not in range(1, SAVED_FORMAT + 1):
                raise InputError(f"It has format {self.format}, which needs a newer windh2.")
            return _read_content(self.content, self.format)._replace(name=checked_name(self.name))
        except InputError as error:
            raise InputError(f"“{self.name}” cannot be opened. {error}") from None

    @property
    def problem(self) -> str:
        try:
            _ = self.named
        except InputError as error:
            return str(error)
        return ""


def saved_scenarios() -> list[Saved]:
    """The latest first."""
    with transaction(_SCHEMA) as database:
        return _rows(database, "deleted_at IS NULL ORDER BY saved_at DESC")


def deleted_scenarios() -> list[Saved]:
    """Those whose deletion or replacement can be undone, the latest first."""
    with transaction(_SCHEMA) as database:
        return _rows(database, "deleted_at >= ? ORDER BY deleted_at DESC", _undo_limit_seconds())


def saved_scenario(identity: str) -> Saved:
    with transaction(_SCHEMA) as database:
        return _row(database, identity)


def saved_twin(named: NamedScenario) -> Saved | None:
    """The saved scenario with just this name and these inputs."""
    with transaction(_SCHEMA) as database:
        rows = _rows(database, "name = ? AND deleted_at IS NULL", named.name)
    return next((row for row in rows if not row.problem and row.named == named), None)


def save_scenario(named: NamedScenario, over: Revision | None = None) -> Saved:
    """Replaces `over` if that has the same name and nobody has changed it since.

    Otherwise both are kept, and a name that is taken gets a number.
    """
    name, content = _required_name(named.name), scenario_json(named.scenario, named.preset)
    with transaction(_SCHEMA, writes=True) as database:
        if over:
            unchanged = "id = ? AND version = ? AND name = ? AND format <= ? AND deleted_at IS NULL"
            for row in _rows(database, unchanged, *over, name, SAVED_FORMAT):
                return _replace(database, row, content, SAVED_FORMAT)
        identity = uuid.uuid4().hex
        database.execute(
            """INSERT INTO scenarios (id, format, version, name, content, saved_at)
            VALUES (?, ?, 1, ?, ?, ?)""",
            (identity, SAVED_FORMAT, _free_name(database, name), content, time.time()),
        )
        return _row(database, identity)


def duplicate_scenario(identity: str) -> Saved:
    return save_scenario(saved_scenario(identity).named)


def rename_scenario(identity: str, name: str) -> Saved:
    name = _required_name(name)
    with transaction(_SCHEMA, writes=True) as database:
        if _row(database, identity).name != name and _free_name(database, name) != name:
            raise InputError(f"Another scenario is called “{name}”; choose another name.")
        database.execute(
            "UPDATE scenarios SET name = ?, version = version + 1 WHERE id = ?", (name, identity)
        )
        return _row(database, identity)


def delete_scenario(identity: str) -> Saved:
    with transaction(_SCHEMA, writes=True) as database:
        row = _row(database, identity)
        _erase_expired(database)
        database.execute(
            "UPDATE scenarios SET deleted_at = ? WHERE id = ?", (time.time(), identity)
        )
        return row


def restore_scenario(identity: str) -> Saved:
    """Undoes a deletion. If the name has been taken since, it gets a number.

    A replaced version changes places with its successor, unless that was renamed or deleted.
    """
    with transaction(_SCHEMA, writes=True) as database:
        for row in _rows(database, "id = ? AND deleted_at IS NOT NULL", identity):
            same = "id = ? AND name = ? AND format <= ? AND deleted_at IS NULL"
            for successor in _rows(database, same, row.replaced_in, row.name, SAVED_FORMAT):
                database.execute("DELETE FROM scenarios WHERE id = ?", (row.id,))
                return _replace(database, successor, row.content, row.format)
            if row.replaced_in:
                identity = uuid.uuid4().hex  # a scenario of its own from now on
            database.execute(
                "UPDATE scenarios SET id = ?, name = ?, deleted_at = NULL WHERE id = ?",
                (identity, _free_name(database, row.name), row.id),
            )
        if not _rows(database, "id = ?", identity):
            raise InputError("That has been undone already, or is too old to undo.")
        return _row(database, identity)


def _replace(database: sqlite3.Connection, row: Saved, content: str, content_format: int) -> Saved:
    _erase_expired(database)
    database.execute(
        """INSERT INTO scenarios (id, format, version, name, content, saved_at, deleted_at)
        SELECT id || '@' || version, format, version, name, content, saved_at, ?
        FROM scenarios WHERE id = ? AND content != ?""",
        (time.time(), row.id, content),
    )
    database.execute(
        """UPDATE scenarios SET content = ?, format = ?, saved_at = ?, version = version + 1
        WHERE id = ?""",
        (content, content_format, time.time(), row.id),
    )
    return _row(database, row.id)


def _erase_expired(database: sqlite3.Connection) -> None:
    database.execute("DELETE FROM scenarios WHERE deleted_at < ?", (_undo_limit_seconds(),))


@lru_cache(maxsize=500)
def _read_content(content: str | bytes, content_format: int) -> NamedScenario:
    """Pages list the rows at every move of a slider, and checking one takes a millisecond."""
    return read_scenario_json(content, content_format, _DAMAGED)


def _rows(database: sqlite3.Connection, condition: str, *values: Any) -> list[Saved]:
    return [Saved(*row) for row in database.execute(f"{_SELECT} WHERE {condition}", values)]


def _row(database: sqlite3.Connection, identity: str) -> Saved:
    rows = _rows(database, "id = ? AND deleted_at IS NULL", identity)
    if not rows:
        raise InputError(
            f"That scenario has been deleted. For {UNDO_DAYS} days, that can be undone under "
            "Saved scenarios."
        )
    return rows[0]


def _required_name(typed: str) -> str:
    if name := checked_name(typed):
        return name
    raise InputError("Give the scenario a name.")


def _free_name(database: sqlite3.Connection, wanted: str) -> str:
    query = "SELECT name FROM scenarios WHERE deleted_at IS NULL"
    taken = {name for (name,) in database.execute(query)}
    endings = itertools.chain([""], (f" ({number})" for number in itertools.count(2)))
    names = (wanted[: LONGEST_NAME - len(ending)] + ending for ending in endings)
    return next(name for name in names if name not in taken)


def _undo_limit_seconds() -> float:
    return time.time() - UNDO_DAYS * 24 * 3600
