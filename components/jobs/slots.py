"""Who may compute now."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

_PREVIEW_HEAD_START_SECONDS = 10
_POLL_SECONDS = 0.1


@dataclass(frozen=True, eq=False)
class Ticket:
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
        self._waiting: list[Ticket] = []
        self._running: list[Ticket] = []

    def take(
        self, key: str, is_preview: bool, wait: Callable[[int], None] | None, since: float = 0
    ) -> Ticket | None:
        """Calls `wait` with the number of tasks ahead until a slot is free; it may raise.

        Without it, gives None unless a slot is free now. `since` backdates its arrival.
        """
        arrival = since or time.monotonic()
        ticket = Ticket(key, is_preview, arrival - _PREVIEW_HEAD_START_SECONDS * is_preview)
        with self._changed:
            self._waiting = sorted([*self._waiting, ticket], key=lambda each: each.rank)
        try:
            while (ahead := self._take_or_count(ticket, _POLL_SECONDS if wait else 0)) is not None:
                if wait is None:
                    self.release(ticket)
                    return None
                wait(ahead)
        except BaseException:
            self.release(ticket)
            raise
        return ticket

    def release(self, ticket: Ticket) -> None:
        with self._changed:
            (self._running if ticket in self._running else self._waiting).remove(ticket)
            self._changed.notify_all()

    def _take_or_count(self, ticket: Ticket, seconds: float) -> int | None:
        with self._changed:
            if not self._changed.wait_for(lambda: self._next() is ticket, seconds):
                return len(self._running) + self._waiting.index(ticket)
            self._waiting.remove(ticket)
            self._running.append(ticket)
            self._changed.notify_all()
            return None

    def _next(self) -> Ticket | None:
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
