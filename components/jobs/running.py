"""Running one task."""

import logging
from collections.abc import Callable
from typing import Any

from windh2.errors import InputError
from windh2.valuation.parallel import Progress

from .computation import Task
from .errors import SEE_THE_LOG, Cancelled, Failure
from .store import ResultStore

# Stores a task's result or raises Failure. It calls the progress often, which may raise Cancelled.
Executor = Callable[[Task[Any], Progress], None]


def compute_and_store(task: Task[Any], progress: Progress, store: ResultStore) -> None:
    try:
        store.put(task.key, task.computation.compute(task.subject, progress))
    except (Cancelled, Failure):
        raise
    except InputError as error:
        raise Failure(str(error)) from None
    except Exception:
        logging.getLogger(__name__).exception("A job failed")
        raise Failure(SEE_THE_LOG) from None
