"""What one job has yet to compute: which tasks may start now, and how far it is."""

import math
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .computation import Task
from .slots import Slots, Ticket
from .store import ResultStore

_PREVIEW_SHARE = 0.1  # of the progress bar
_KEEPS_PLACE_SECONDS = 3  # so a short job queues once, and a long one takes turns

Status = dict[str, Any]
Report = Callable[[Status], None]  # may raise Cancelled


@dataclass(eq=False)
class Step:
    task: Task[Any]
    share: float
    fraction: float = 0.0


@dataclass
class Turn:
    """A tab's place in the queue. A job hands it on to the one that replaces it."""

    arrived: float = field(default_factory=time.monotonic)
    began: float = math.inf

    @property
    def is_kept(self) -> bool:
        return time.monotonic() < self.began + _KEEPS_PLACE_SECONDS


class Backlog:
    """Previews of the tasks that have no result, then their full runs, in the order given."""

    def __init__(
        self,
        tasks: list[Task[Any]],
        store: ResultStore,
        slots: Slots,
        report: Report,
        turn: Turn | None = None,
    ) -> None:
        self._store, self._slots, self._report = store, slots, report
        tasks = [task for task in tasks if store.get(task.key) is None]
        shares = [(task.preview, _PREVIEW_SHARE) for task in tasks if task.preview]
        shares += [(task, 1 - _PREVIEW_SHARE * bool(task.preview)) for task in tasks]
        self._steps = [Step(task, share / len(tasks)) for task, share in shares]
        self._waiting = deque(self._steps)
        self._running: dict[Step, Ticket] = {}
        self._turn = turn or Turn()

    def start_next(self) -> Step | None:
        """Waits for a slot only while nothing runs, since the caller must follow what does."""
        while self._waiting:
            task = self._waiting[0].task
            if any(each.task.is_preview != task.is_preview for each in self._running):
                return None
            if self._store.get(task.key) is None:
                wait = None if self._running else self._report_wait
                since = self._turn.arrived * (self._turn.is_kept and not self._running)
                ticket = self._slots.take(task.key, task.is_preview, wait, since)
                if not ticket:
                    return None
                self._turn.began = min(self._turn.began, time.monotonic())
                self._running[self._waiting[0]] = ticket
            step = self._waiting.popleft()
            if step in self._running and self._store.get(task.key) is None:
                return step
            self.finish(step)  # another job has computed it
        return None

    def report(self) -> None:
        """While a task runs."""
        self._report(self._status(next(iter(self._running))) | {"state": "running"})

    def finish(self, step: Step) -> None:
        step.fraction = 1.0
        if ticket := self._running.pop(step, None):
            self._slots.release(ticket)

    def close(self) -> None:
        for step in list(self._running):
            self.finish(step)

    def _report_wait(self, ahead: int) -> None:
        self._report(self._status(self._waiting[0]) | {"state": "waiting", "ahead": ahead})

    def _status(self, named: Step) -> Status:
        return {
            "label": named.task.computation.label,
            "previewing": named.task.is_preview,
            "has_previews": self._steps[0].task.is_preview,
            "stored": len(self._steps) - len(self._waiting) - len(self._running),
            "fraction": sum(each.share * each.fraction for each in self._steps),
        }
