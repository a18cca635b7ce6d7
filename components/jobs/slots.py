"""Who may compute now."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

_PREVIEW_HEAD_START_SECONDS = 10
_POLL_SECONDS = 0.1


@dataclass(frozen=True, eq=False)
class _Ticket:
    key: str
    is_preview: bool
    rank: float


class Slots:
    """First come, first served, but previews get a head start and a slot of their own.

    Two tasks with one key never run together: the second will find the first one's result.
    """

    def __init__(self, count: int) -> None:
        self._count = count
        self._changed = threading.Condition()
        self._waiting: list[_Ticket] = []
        self._running: list[_Ticket] = []

    @contextmanager
    def held(self, key: str, is_preview: bool, wait: Callable[[int], None]) -> Iterator[None]:
        """Calls `wait` with the number of tasks ahead until a slot is free; it may raise."""
        rank = time.monotonic() - _PREVIEW_HEAD_START_SECONDS * is_preview
        ticket = _Ticket(key, is_preview, rank)
        with self._changed:
            self._waiting = sorted([*self._waiting, ticket], key=lambda each: each.rank)
        try:
            while (ahead := self._take_or_count(ticket)) is not None:
                wait(ahead)
            yield
        finally:
            with self._changed:
                (self._running if ticket in self._running else self._waiting).remove(ticket)
                self._changed.notify_all()

    def _take_or_count(self, ticket: _Ticket) -> int | None:
        with self._changed:
            if not self._changed.wait_for(lambda: self._next() is ticket, _POLL_SECONDS):
                return len(self._running) + self._waiting.index(ticket)
            self._waiting.remove(ticket)
            self._running.append(ticket)
            self._changed.notify_all()
            return None

    def _next(self) -> _Ticket | None:
        if len(self._running) >= self._count:
            return None
        keys = {each.key for each in self._running}
        full_runs = sum(not each.is_preview for each in self._running)
        takes_full_run = full_runs < max(self._count - 1, 1)
        return next(
            (
                each
                for each in self._waiting
                if each.key not in keys and (each.is_preview or takes_full_run)
            ),
            None,
        )
