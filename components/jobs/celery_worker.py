"""A Celery worker's side of a task; see cluster.py."""

import logging
import os
import socket
import threading
import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from windh2.valuation.parallel import chunk_loop

from .cluster import QUEUES, SILENT_SECONDS, TASK_NAME, WORKERS, RunKeys, celery_app, live_workers
from .computation import Computation, described_task
from .errors import Cancelled, Failure
from .redis_link import connection, reaching_redis
from .running import compute_and_store
from .sharing import SharedChunks
from .store import result_store

_OUTCOME_SECONDS = 60
_REPORT_EVERY_SECONDS = 0.1
_MOST_INVITED = 7  # other workers for one run; each reads all of its chunks


def serve(computations: Sequence[Computation[Any]], slots: int) -> None:
    from celery.signals import heartbeat_sent

    app, name = celery_app(), f"windh2-{os.getpid()}@{socket.gethostname()}"

    @app.task(name=TASK_NAME)
    def compute(identity: str, description: dict[str, Any], is_invited: bool = False) -> None:
        _take_part(RunKeys(identity), description, computations, None if is_invited else name)

    @heartbeat_sent.connect(weak=False)
    def announce(**_: Any) -> None:
        with suppress(Failure), reaching_redis() as server:
            now = server.time()[0]
            server.zadd(WORKERS, {name: now + SILENT_SECONDS})
            server.zremrangebyscore(WORKERS, 0, now - 1)

    options = [f"--hostname={name}", f"--concurrency={slots}", f"--queues={','.join(QUEUES)}"]
    app.worker_main(["worker", *options, "--loglevel=INFO", "--without-mingle", "--without-gossip"])


def _take_part(
    keys: RunKeys,
    description: dict[str, Any],
    computations: Sequence[Computation[Any]],
    leader: str | None,
) -> None:
    """The leader is the worker that the server's message reached. It invites the others."""
    server, participant = connection(), uuid.uuid4().hex
    next_report = 0.0

    def progress(fraction: float) -> None:
        nonlocal next_report
        if time.monotonic() < next_report:
            return
        next_report = time.monotonic() + _REPORT_EVERY_SECONDS
        wanted, outcome = server.mget(keys.wanted, keys.outcome)
        if wanted is None or outcome is not None:
            raise Cancelled
        if leader:
            server.set(keys.fraction, float(fraction), ex=_OUTCOME_SECONDS)

    @cache
    def invite_others() -> None:
        from celery.utils.nodenames import worker_direct

        others = [name for name in live_workers() if name != leader] if leader else []
        for other in others[:_MOST_INVITED]:
            arguments = keys.identity, description, True
            celery_app().send_task(TASK_NAME, arguments, queue=worker_direct(other))

    shared, outcome = SharedChunks(keys, participant, invite_others), ""
    chunk_loop.set(shared)
    with _heartbeat(keys, participant), suppress(Cancelled):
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
    if not server.exists(keys.wanted):  # a last claim can land after the server cleared up
        server.delete(keys.claims, keys.chunks)
    if shared.computed or shared.read:
        message = "%s: computed %d chunks of paths and read %d"
        logging.getLogger(__name__).info(
            message, description["label"], shared.computed, shared.read
        )


@contextmanager
def _heartbeat(keys: RunKeys, participant: str) -> Iterator[None]:
    ended = threading.Event()

    def beat() -> None:
        with suppress(Failure), reaching_redis() as server:
            for key in (keys.busy, keys.alive(participant)):
                server.set(key, 1, ex=SILENT_SECONDS)

    def keep_beating() -> None:
        while not ended.wait(1):
            beat()

    beat()
    threading.Thread(target=keep_beating, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
