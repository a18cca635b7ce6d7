"""A worker's side of an errand; see cluster.py."""

import logging
import os
import socket
import threading
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from windh2.valuation.parallel import chunk_loop

from .cluster import QUEUES, SILENT_SECONDS, TASK_NAME, WORKERS, Errand, celery_app, live_workers
from .computation import Computation, described_task
from .redis_link import connection, reaching_redis
from .running import Failure, Unwanted, compute_and_store
from .sharing import SharedChunks
from .store import result_store
from .warm_up import warm_up

_OUTCOME_SECONDS = 60
_MOST_CALLED = 7  # other workers for one run; each reads all of its chunks


def serve(computations: Sequence[Computation[Any]], slots: int) -> None:
    from celery.signals import heartbeat_sent

    app, name = celery_app(), f"windh2-{os.getpid()}@{socket.gethostname()}"

    @app.task(name=TASK_NAME)
    def compute(identity: str, description: dict[str, Any], is_called: bool = False) -> None:
        _take_part(Errand(identity), description, computations, None if is_called else name)

    @heartbeat_sent.connect(weak=False)
    def announce(**_: Any) -> None:
        with suppress(Failure), reaching_redis() as server:
            now = server.time()[0]
            server.zadd(WORKERS, {name: now + SILENT_SECONDS})
            server.zremrangebyscore(WORKERS, 0, now - 1)

    warm_up()  # before Celery forks its processes, so that they share the kernels
    options = [f"--hostname={name}", f"--concurrency={slots}", f"--queues={','.join(QUEUES)}"]
    app.worker_main(["worker", *options, "--loglevel=INFO", "--without-mingle", "--without-gossip"])


def _take_part(
    errand: Errand,
    description: dict[str, Any],
    computations: Sequence[Computation[Any]],
    leader: str | None,
) -> None:
    """The leader is the worker that the server's message reached. It calls the others."""
    server, participant = connection(), uuid.uuid4().hex

    def progress(fraction: float) -> None:
        wanted, outcome = server.mget(errand.wanted, errand.outcome)
        if wanted is None or outcome is not None:
            raise Unwanted
        if leader:
            server.set(errand.fraction, float(fraction), ex=_OUTCOME_SECONDS)

    @cache
    def call_others() -> None:
        from celery.utils.nodenames import worker_direct

        others = [name for name in live_workers() if name != leader] if leader else []
        for other in others[:_MOST_CALLED]:
            arguments = errand.identity, description, True
            celery_app().send_task(TASK_NAME, arguments, queue=worker_direct(other))

    shared, outcome = SharedChunks(errand, participant, call_others), ""
    chunk_loop.set(shared)
    with _showing_life(errand, participant), suppress(Unwanted):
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
        server.set(errand.outcome, outcome, ex=_OUTCOME_SECONDS, nx=True)
    if not server.exists(errand.wanted):  # a last claim can land after the server cleared up
        server.delete(errand.claims, errand.chunks)
    if shared.computed or shared.read:
        message = "%s: computed %d chunks of paths and read %d"
        logging.getLogger(__name__).info(
            message, description["label"], shared.computed, shared.read
        )


@contextmanager
def _showing_life(errand: Errand, participant: str) -> Iterator[None]:
    ended = threading.Event()

    def show() -> None:
        with suppress(Failure), reaching_redis() as server:
            for key in (errand.busy, errand.alive(participant)):
                server.set(key, 1, ex=SILENT_SECONDS)

    def keep_showing() -> None:
        while not ended.wait(1):
            show()

    show()
    threading.Thread(target=keep_showing, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
