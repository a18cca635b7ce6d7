"""Running one task, and the ways in which that can end."""

import logging
import time
from collections.abc import Callable
from typing import Any

from windh2.errors import InputError
from windh2.valuation.parallel import Progress

from .computation import Task
from .store import ResultStore

STOPPED = "Its process was stopped, perhaps for lack of memory."
SEE_THE_LOG = "The server's log has the details."
_REPORT_EVERY_SECONDS = 0.1

# Stores a task's result or raises Failure. It calls the progress often, which may raise Unwanted.
Executor = Callable[[Task[Any], Progress], None]


class Unwanted(Exception):
    """Nobody waits for this result any more."""


class Failure(Exception):
    """Its text is for the user."""


def compute_and_store(task: Task[Any], progress: Progress, store: ResultStore) -> None:
    next_report = 0.0

    def throttled(fraction: float) -> None:
        nonlocal next_report
        if time.monotonic() >= next_report:
            progress(fraction)
            next_report = time.monotonic() + _REPORT_EVERY_SECONDS

    try:
        store.put(task.key, task.computation.compute(task.subject, throttled))
    except (Unwanted, Failure):
        raise
    except InputError as error:
        raise Failure(str(error)) from None
    except Exception:
        logging.getLogger(__name__).exception("A job failed")
        raise Failure(SEE_THE_LOG) from None
