"""Tasks on the server's own machine."""

import multiprocessing
import os
import stat
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

from numba.core.compiler_lock import global_compiler_lock

from windh2.valuation.parallel import Progress

from .computation import Task
from .running import STOPPED, Executor, Failure, Unwanted, compute_and_store
from .store import ResultStore

_LOOK_UP_SECONDS = 0.05
# The server and its pages come first, then previews. Much nicer, and other programs on the host
# would starve a full run.
_PREVIEW_NICENESS, _FULL_NICENESS = 2, 9

if hasattr(os, "register_at_fork"):
    # A task forked while another thread compiles would inherit Numba's lock, held for ever.
    os.register_at_fork(
        before=global_compiler_lock.acquire,
        after_in_parent=global_compiler_lock.release,
        after_in_child=global_compiler_lock.release,
    )


def local_executor(store: ResultStore) -> Executor:
    """A fork starts at once and can be killed. Without one, a thread stops at its next report."""
    can_fork = "fork" in multiprocessing.get_all_start_methods()
    return partial(_run_in_fork if can_fork else compute_and_store, store=store)


def _run_in_fork(task: Task[Any], progress: Progress, store: ResultStore) -> None:
    context = multiprocessing.get_context("fork")
    inbox, outbox = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(task, store, outbox, os.getpid()), daemon=True)
    with inbox, outbox:
        process.start()
        try:
            message: float | str | None = 0.0
            while isinstance(message, float):
                progress(message)
                was_alive = process.is_alive()
                if inbox.poll(_LOOK_UP_SECONDS):
                    message = inbox.recv()
                elif not was_alive:
                    message = STOPPED
        finally:
            process.kill()
            process.join()
    if message is not None:
        raise Failure(message)


def _work(task: Task[Any], store: ResultStore, outbox: Connection, server: int) -> None:
    """Sends fractions done, then None or the reason for failing."""
    _let_go_of_sockets()
    os.nice(_PREVIEW_NICENESS if task.is_preview else _FULL_NICENESS)

    def progress(fraction: float) -> None:
        if os.getppid() != server:
            raise Unwanted
        outbox.send(float(fraction))

    with suppress(Unwanted):
        try:
            compute_and_store(task, progress, store)
            outbox.send(None)
        except Failure as failure:
            outbox.send(str(failure))


def _let_go_of_sockets() -> None:
    """Else a connection that the server has closed would look open, and a request would hang."""
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in map(int, os.listdir("/dev/fd")):
        with suppress(OSError):
            if descriptor > 2 and stat.S_ISSOCK(os.fstat(descriptor).st_mode):
                os.dup2(nothing, descriptor)
