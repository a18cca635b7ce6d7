"""Each browser tab's one job: previews of the tasks that its page lacks, then their full runs.

A thread of the server that took the request sees the job through. Its status, and the number of
the tab's newest job, are in a shared cache, so that any server can answer a poll or replace it.
"""

import json
import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing, suppress
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

from .backlog import Backlog, Report, Status, Step, Turn
from .caches import open_cache
from .computation import Task
from .errors import SEE_THE_LOG, Cancelled, Failure
from .running import Executor
from .settings import cache_folder, jobs_at_once
from .slots import Slots
from .store import ResultStore, result_store

MOST_JOBS = 200  # running or waiting
_UNPOLLED_SECONDS = 120  # a browser wakes a hidden tab once a minute
_SILENT_SECONDS = 20  # after which a job's server counts as gone
_ENDED_SECONDS = 3600
_FOLLOW_SECONDS = 0.05
_PROGRESS_SECONDS = 0.2  # between two posts of a mere change in it
# A poll is held until there is news, since each one costs the browser and the server some time.
_HELD_SECONDS, _HELD_IN_QUEUE_SECONDS = 0.4, 1.0
MOST_HELD_POLLS = 24


def run_tasks(
    tasks: list[Task[Any]],
    store: ResultStore,
    slots: Slots,
    executor: Executor,
    report: Report,
    turn: Turn | None = None,
) -> None:
    """Side by side as far as there are slots, so that one uses the cores that another leaves."""
    is_stopped, runs = threading.Event(), dict[Future[None], Step]()

    def advance(step: Step, fraction: float) -> None:
        if is_stopped.is_set():
            raise Cancelled
        step.fraction = fraction

    with (
        closing(Backlog(tasks, store, slots, report, turn)) as backlog,
        ThreadPoolExecutor(jobs_at_once()) as pool,
    ):
        try:
            while True:
                while step := backlog.start_next():
                    runs[pool.submit(executor, step.task, partial(advance, step))] = step
                if not runs:
                    return
                backlog.report()
                for run in wait(runs, _FOLLOW_SECONDS, FIRST_COMPLETED).done:
                    run.result()
                    backlog.finish(runs.pop(run))
        finally:
            is_stopped.set()


class Jobs:
    """`run` takes a job's `tasks`, `store`, `slots`, `report` and `turn`, as `run_tasks` does."""

    def __init__(
        self, run: Callable[..., None], has_workers: Callable[[], bool] = lambda: True
    ) -> None:
        self._run = partial(run, store=result_store(), slots=Slots(jobs_at_once()))
        self._statuses, self._has_workers = open_cache(cache_folder() / "status"), has_workers
        self._capacity = threading.BoundedSemaphore(MOST_JOBS)
        self._numbering = threading.Lock()
        self._news: dict[tuple[str, int], threading.Event] = {}  # of this server's jobs
        self._turns: WeakValueDictionary[str, Turn] = WeakValueDictionary()  # while a job holds it
        self._held_polls = threading.BoundedSemaphore(MOST_HELD_POLLS)

    def start(self, tab: str, number: int, tasks: list[Task[Any]]) -> None:
        """Replaces the tab's earlier job; with no tasks, that only cancels it."""
        turn = self._turns.get(tab)
        turn = self._turns[tab] = turn if turn and turn.is_kept else Turn()
        self._renew(tab, number)
        if not tasks or self._newest(tab) != number:
            return
        if not self._capacity.acquire(blocking=False):
            raise Failure(f"The server has {MOST_JOBS} jobs already. Wait a minute.")
        try:
            self._post(tab, number, {"state": "starting"}, _SILENT_SECONDS)
            self._news[tab, number] = threading.Event()
            threading.Thread(
                target=self._run_job, args=(tab, number, tasks, turn), daemon=True
            ).start()
        except BaseException:
            self._capacity.release()
            raise

    def status(self, tab: str, number: int) -> Status:
        self._renew(tab, number)
        posted = self._statuses.get(f"{tab}:{number}")
        status: Status = json.loads(posted) if posted else {"state": "lost"}
        # Asked here, not by the executor, so that jobs still waiting for a slot say it too.
        if status["state"] in ("running", "waiting") and not self._has_workers():
            return status | {"state": "no_worker"}
        return status

    def next_status(self, tab: str, number: int) -> Status:
        """As soon as the job has ended or stored a preview, or else after a moment."""
        status, news = self.status(tab, number), self._news.get((tab, number))
        if news is None or not self._held_polls.acquire(blocking=False):
            return self.status(tab, number)
        try:
            if news.wait(_HELD_IN_QUEUE_SECONDS if status.get("ahead") else _HELD_SECONDS):
                news.clear()
        finally:
            self._held_polls.release()
        return self.status(tab, number)

    def _renew(self, tab: str, number: int) -> None:
        """Requests can overtake one another, so the highest number counts."""
        with self._numbering:
            if number >= self._newest(tab):
                self._statuses.put(tab, str(number).encode(), _UNPOLLED_SECONDS)

    def _newest(self, tab: str) -> int:
        return int(self._statuses.get(tab) or 0)

    def _post(self, tab: str, number: int, status: Status, seconds: int) -> None:
        self._statuses.put(f"{tab}:{number}", json.dumps(status).encode(), seconds)

    def _run_job(self, tab: str, number: int, tasks: list[Task[Any]], turn: Turn) -> None:
        posted: Status = {}
        posted_at, news = 0.0, self._news[tab, number]

        def report(status: Status) -> None:
            nonlocal posted, posted_at
            if self._newest(tab) != number:
                raise Cancelled
            changed = {name for name in status if status[name] != posted.get(name)}
            # Also while nothing changes, so that silence means that the server is gone.
            pause = _PROGRESS_SECONDS if changed else _SILENT_SECONDS / 4
            if changed - {"fraction", "ahead"} or time.monotonic() > posted_at + pause:
                posted, posted_at = status, time.monotonic()
                self._post(tab, number, status, _SILENT_SECONDS)
                if "stored" in changed and status["stored"] and status["has_previews"]:
                    news.set()

        outcome = self._outcome(tasks, report, turn)
        with suppress(Failure):  # Redis is away, as the tab's next poll will say
            self._post(tab, number, outcome, _ENDED_SECONDS)
        self._news.pop((tab, number), None)
        news.set()

    def _outcome(self, tasks: list[Task[Any]], report: Report, turn: Turn) -> Status:
        try:
            self._run(tasks, report=report, turn=turn)
        except Cancelled:
            return {"state": "lost"}
        except Failure as failure:
            return {"state": "failed", "error": str(failure)}
        except Exception:
            logging.getLogger(__name__).exception("A job failed")
            return {"state": "failed", "error": SEE_THE_LOG}
        finally:
            self._capacity.release()
        return {"state": "done"}
