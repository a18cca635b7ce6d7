"""Tasks on Celery workers: what a server and a worker both know, and the server's side.

Workers keep short-lived keys alive in Redis while they work on a task, so the server notices a
killed one within seconds and sends the task out again.
"""

import time
import uuid
from functools import cache
from typing import Any

from windh2.valuation.parallel import Progress

from .computation import Task, describe
from .errors import STOPPED, Failure
from .redis_link import connection, reaching_redis
from .settings import broker_url

TASK_NAME = "windh2.compute"
QUEUES = PREVIEWS, FULL_RUNS = "windh2-previews", "windh2-full-runs"
WORKERS = "windh2:workers"  # names, each scored by when it counts as gone
SILENT_SECONDS = 5
_WANTED_SECONDS = 30
_POLL_SECONDS = 0.03
_MOST_SENDS = 3


@cache
def celery_app() -> Any:
    from celery import Celery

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


def run_on_workers(task: Task[Any], progress: Progress) -> None:
    keys = RunKeys(uuid.uuid4().hex)
    with reaching_redis() as server:
        try:
            for _ in range(_MOST_SENDS):
                server.set(keys.wanted, 1, ex=_WANTED_SECONDS)
                queue = PREVIEWS if task.is_preview else FULL_RUNS
                celery_app().send_task(TASK_NAME, (keys.identity, describe(task)), queue=queue)
                if _follow(keys, queue, progress):
                    return
            raise Failure(STOPPED)
        finally:
            server.delete(keys.wanted)


def _follow(keys: RunKeys, queue: str, progress: Progress) -> bool:
    """True when the result is stored, and False when no worker holds the task any more."""
    server, started, seen = connection(), False, time.monotonic()
    while True:
        server.set(keys.wanted, 1, ex=_WANTED_SECONDS)
        outcome, fraction, busy = server.mget(keys.outcome, keys.fraction, keys.busy)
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
        time.sleep(_POLL_SECONDS)
