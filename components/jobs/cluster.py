"""Tasks on Celery workers: what a server and a worker both know, and the server's side.

Workers keep short-lived keys alive in Redis while they work on a task, so the server notices a
killed one within seconds and sends the task out again. Celery would wait for a timeout that must
outlast the longest task.
"""

import os
import time
import uuid
from contextlib import closing
from functools import cache
from typing import Any

from .backlog import Backlog, Report, Step, Turn
from .computation import Task, describe
from .errors import STOPPED, Failure
from .redis_link import connection, reaching_redis
from .settings import broker_url
from .slots import Slots
from .store import ResultStore

TASK_NAME = "windh2.compute"
QUEUES = PREVIEWS, FULL_RUNS = "windh2-previews", "windh2-full-runs"
WORKERS = "windh2:workers"  # names, each scored by when it counts as gone
SILENT_SECONDS = 5
_WANTED_SECONDS = 30
_POLL_SECONDS = 0.03
_MOST_SENDS = 3
# Another program's. Celery would obey them in place of WINDH2_BROKER, and check no certificate.
_OVERRIDES = (
    "CELERY_BROKER_URL",
    "CELERY_BROKER_READ_URL",
    "CELERY_BROKER_WRITE_URL",
    "CELERY_RESULT_BACKEND",
)


@cache
def celery_app() -> Any:
    from celery import Celery

    for name in _OVERRIDES:
        os.environ.pop(name, None)
    app = Celery("windh2", broker=broker_url())
    app.conf.update(
        task_ignore_result=True,
        worker_disable_prefetch=True,  # what a worker held back would die with it
        worker_prefetch_multiplier=1,
        broker_connection_retry_on_startup=True,
    )
    return app


def has_workers() -> bool:
    with reaching_redis() as server:
        return bool(server.zcount(WORKERS, server.time()[0], "+inf"))


class RunKeys:
    """The names of the Redis keys of one run of a task."""

    def __init__(self, identity: str) -> None:
        self.identity = identity
        self.wanted, self.fraction, self.outcome, self.busy = (
            f"windh2:run:{identity}:{name}" for name in ("wanted", "fraction", "outcome", "busy")
        )


class _Run:
    """The server's view of one task."""

    def __init__(self, step: Step) -> None:
        self.step, self.keys, self.is_out = step, RunKeys(uuid.uuid4().hex), False
        self._queue = PREVIEWS if step.task.is_preview else FULL_RUNS
        self._sends, self._has_started, self._seen = 0, False, 0.0

    def message(self) -> Any:
        if self._sends == _MOST_SENDS:
            raise Failure(STOPPED)
        self._sends += 1
        self.is_out, self._has_started, self._seen = True, False, time.monotonic()
        connection().set(self.keys.wanted, 1, ex=_WANTED_SECONDS)
        arguments = self.keys.identity, describe(self.step.task)
        return celery_app().signature(TASK_NAME, arguments, queue=self._queue)

    def poll(self) -> float | None:
        """The fraction done, or None once the result is stored."""
        server, keys = connection(), self.keys
        server.set(keys.wanted, 1, ex=_WANTED_SECONDS)
        outcome, fraction, busy = server.mget(keys.outcome, keys.fraction, keys.busy)
        if outcome:
            raise Failure(outcome.decode())
        self._has_started |= busy is not None
        if busy or (not self._has_started and server.llen(self._queue)):
            self._seen = time.monotonic()
        elif self._has_started or time.monotonic() - self._seen > SILENT_SECONDS:
            self.is_out = False
        return float(fraction or 0) if outcome is None else None


def run_on_workers(
    tasks: list[Task[Any]], store: ResultStore, slots: Slots, report: Report, turn: Turn
) -> None:
    """Sends as one group all tasks that have a slot, and further ones as slots come free."""
    from celery import group

    runs: list[_Run] = []
    with reaching_redis() as server, closing(Backlog(tasks, store, slots, report, turn)) as backlog:
        try:
            while runs := runs + [_Run(step) for step in iter(backlog.start_next, None)]:
                if messages := [run.message() for run in runs if not run.is_out]:
                    group(messages, app=celery_app()).apply_async()
                time.sleep(_POLL_SECONDS)
                for run in list(runs):
                    if (fraction := run.poll()) is None:
                        server.delete(run.keys.wanted)
                        runs.remove(run)
                        backlog.finish(run.step)
                    else:
                        run.step.fraction = fraction
                        backlog.report()
        finally:
            for run in runs:
                server.delete(run.keys.wanted)
