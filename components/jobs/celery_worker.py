"""A Celery worker's side of a task; see cluster.py."""

import os
import socket
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from .cluster import QUEUES, SILENT_SECONDS, TASK_NAME, WORKERS, RunKeys, celery_app
from .computation import Computation, described_task
from .errors import Cancelled, Failure
from .redis_link import connection, reaching_redis
from .running import compute_and_store
from .store import result_store

_OUTCOME_SECONDS = 60
_REPORT_EVERY_SECONDS = 0.1


def serve(computations: Sequence[Computation[Any]], slots: int) -> None:
    from celery.signals import heartbeat_sent

    app, name = celery_app(), f"windh2-{os.getpid()}@{socket.gethostname()}"

    @app.task(name=TASK_NAME)
    def compute(identity: str, description: dict[str, Any]) -> None:
        _run(RunKeys(identity), description, computations)

    @heartbeat_sent.connect(weak=False)
    def announce(**_: Any) -> None:
        with suppress(Failure), reaching_redis() as server:
            now = server.time()[0]
            server.zadd(WORKERS, {name: now + SILENT_SECONDS})
            server.zremrangebyscore(WORKERS, 0, now - 1)

    options = [f"--hostname={name}", f"--concurrency={slots}", f"--queues={','.join(QUEUES)}"]
    app.worker_main(["worker", *options, "--loglevel=INFO", "--without-mingle", "--without-gossip"])


def _run(
    keys: RunKeys, description: dict[str, Any], computations: Sequence[Computation[Any]]
) -> None:
    server = connection()
    next_report = 0.0

    def progress(fraction: float) -> None:
        nonlocal next_report
        if time.monotonic() < next_report:
            return
        next_report = time.monotonic() + _REPORT_EVERY_SECONDS
        # A task that was sent out again may have been finished by a worker that was only slow.
        wanted, outcome = server.mget(keys.wanted, keys.outcome)
        if wanted is None or outcome is not None:
            raise Cancelled
        server.set(keys.fraction, float(fraction), ex=_OUTCOME_SECONDS)

    outcome = ""
    with _heartbeat(keys), suppress(Cancelled):
        progress(0)
        try:
            task = None
            with suppress(KeyError, ValueError):
                task = described_task(description, computations)
            if task is None or task.key != description["key"]:
                raise Failure("A worker runs another release of windh2 than the server does.")
            compute_and_store(task, progress, result_store())
        except Failure as failure:
            outcome = str(failure)
        server.set(keys.outcome, outcome, ex=_OUTCOME_SECONDS, nx=True)


@contextmanager
def _heartbeat(keys: RunKeys) -> Iterator[None]:
    ended = threading.Event()

    def beat() -> None:
        with suppress(Failure), reaching_redis() as server:
            server.set(keys.busy, 1, ex=SILENT_SECONDS)

    def keep_beating() -> None:
        while not ended.wait(1):
            beat()

    beat()
    threading.Thread(target=keep_beating, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
