"""Tasks on Celery workers: what a server and a worker both know, and the server's side.

A task in flight is an errand. Workers keep short-lived keys alive in Redis while they work on it,
so the server notices a killed one within seconds and sends the errand out again.
"""

import time
import uuid
from functools import cache
from typing import Any

from windh2.valuation.parallel import Progress

from .computation import Task, describe
from .redis_link import connection, reaching_redis
from .running import STOPPED, Failure
from .settings import broker_url

TASK_NAME = "windh2.compute"
QUEUES = PREVIEWS, FULL_RUNS = "windh2-previews", "windh2-full-runs"
WORKERS = "windh2:workers"  # names, each scored by when it counts as gone
SILENT_SECONDS = 5
_WANTED_SECONDS = 30
_LOOK_UP_SECONDS = 0.03
_MOST_SENDS = 3


@cache
def celery_app() -> Any:
    from celery import Celery

    app = Celery("windh2", broker=broker_url())
    app.conf.update(
        task_ignore_result=True,
        worker_direct=True,  # a queue for each worker, to call it to a large run
        worker_disable_prefetch=True,  # what a worker held back would die with it
        worker_prefetch_multiplier=1,
        broker_connection_retry_on_startup=True,
    )
    return app


def live_workers() -> list[str]:
    now = connection().time()[0]
    return [name.decode() for name in connection().zrangebyscore(WORKERS, now, "+inf")]


def has_workers() -> bool:
    with reaching_redis():
        return bool(live_workers())


class Errand:
    """The names of one errand's keys."""

    def __init__(self, identity: str) -> None:
        self.identity, self._prefix = identity, f"windh2:errand:{identity}:"
        self.wanted, self.fraction, self.outcome, self.busy, self.claims, self.chunks = (
            self._prefix + name
            for name in ("wanted", "fraction", "outcome", "busy", "claims", "chunks")
        )

    def alive(self, participant: str) -> str:
        return f"{self._prefix}alive:{participant}"


def run_on_workers(task: Task[Any], progress: Progress) -> None:
    errand = Errand(uuid.uuid4().hex)
    with reaching_redis() as server:
        try:
            for _ in range(_MOST_SENDS):
                server.set(errand.wanted, 1, ex=_WANTED_SECONDS)
                queue = PREVIEWS if task.is_preview else FULL_RUNS
                celery_app().send_task(TASK_NAME, (errand.identity, describe(task)), queue=queue)
                if _follow(errand, queue, progress):
                    return
            raise Failure(STOPPED)
        finally:
            server.delete(errand.wanted, errand.claims, errand.chunks)


def _follow(errand: Errand, queue: str, progress: Progress) -> bool:
    """True when the result is stored, and False when nobody holds the errand any more."""
    server, started, seen = connection(), False, time.monotonic()
    while True:
        server.set(errand.wanted, 1, ex=_WANTED_SECONDS)
        outcome, fraction, busy = server.mget(errand.outcome, errand.fraction, errand.busy)
        if outcome:
            raise Failure(outcome.decode())
        if outcome is not None:
            return True
        progress(float(fraction or 0))
        now, started = time.monotonic(), started or busy is not None
        if busy or (not started and server.llen(queue)):
            seen = now
        elif started or now - seen > SILENT_SECONDS:
            return False
        time.sleep(_LOOK_UP_SECONDS)
