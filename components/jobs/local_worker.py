"""What runs inside the process of local.py. Its calls come one at a time, so none waits long."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from typing import Any

from .allocator import share_one_heap
from .computation import Computation, Task, described_task
from .errors import SEE_THE_LOG, Cancelled, Failure
from .running import compute_and_store
from .store import result_store

_WAIT_SECONDS = 0.03
# The server and its pages come first, then previews. Much nicer, and other programs on the host
# would starve a full run.
_NICENESS, _FURTHER_FOR_FULL_RUNS = 2, 7

_computations: list[Computation[Any]] = []
_runs: dict[str, "_Run"] = {}  # by the task's key; no two tasks with one key run together


class _Run(threading.Thread):
    def __init__(self, task: Task[Any], is_preview: bool) -> None:
        super().__init__(daemon=True)
        self._task, self._is_preview = task, is_preview
        self.fraction, self.is_cancelled = 0.0, False
        self.error: Exception | None = Failure(SEE_THE_LOG)  # until it has ended well

    def run(self) -> None:
        if sys.platform == "linux" and not self._is_preview:  # elsewhere threads share one value
            os.nice(_FURTHER_FOR_FULL_RUNS)
        try:
            compute_and_store(self._task, self._progress, result_store())
            self.error = None
        except (Cancelled, Failure) as error:
            self.error = error

    def _progress(self, fraction: float) -> None:
        if self.is_cancelled:
            raise Cancelled
        self.fraction = float(fraction)

    def ends_soon(self) -> bool:
        self.join(_WAIT_SECONDS / len(_runs))
        return not self.is_alive()


def begin(prepare: Callable[[], Sequence[Computation[Any]]]) -> None:
    share_one_heap()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends it without a traceback
    threading.Thread(target=_end_with_server, daemon=True).start()
    if sys.platform != "win32":
        os.nice(_NICENESS)
    _computations.extend(prepare())


def _end_with_server() -> None:
    """A server that is killed has no chance to stop its worker."""
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(0)


def start(description: dict[str, Any], is_preview: bool) -> float | None:
    run = _runs[description["key"]] = _Run(described_task(description, _computations), is_preview)
    run.start()
    return poll(description["key"])


def poll(key: str) -> float | None:
    """The fraction done, or None once the result is stored. Raises the task's Failure."""
    if not _runs[key].ends_soon():
        return _runs[key].fraction
    if error := _runs.pop(key).error:
        raise error
    return None


def cancel(key: str) -> bool:
    """Whether the task has ended."""
    if run := _runs.get(key):
        run.is_cancelled = True
        if run.ends_soon():
            del _runs[key]
    return key not in _runs
