"""Each browser tab's one job: previews of the tasks that its page lacks, then their full runs.

A thread of the server that took the request sees the job through. Its status, and the number of
the tab's newest job, lie on a shelf, so that any server can answer a poll or replace the job.
"""

import json
import logging
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from .computation import Task
from .running import SEE_THE_LOG, Executor, Failure, Unwanted
from .shelves import Shelf
from .slots import Slots
from .store import ResultStore

MOST_JOBS = 200  # running or waiting
_PREVIEW_SHARE = 0.1  # of the progress bar
_UNPOLLED_SECONDS = 120  # a browser wakes a hidden tab once a minute
_SILENT_SECONDS = 20  # after which a job's server counts as gone
_ENDED_SECONDS = 3600
_UNSTAFFED = {"state": "unstaffed", "label": "No worker is running; waiting"}

Status = dict[str, Any]
Report = Callable[[Status], None]


def run_tasks(
    tasks: list[Task[Any]], store: ResultStore, slots: Slots, executor: Executor, report: Report
) -> None:
    tasks = [task for task in tasks if store.get(task.key) is None]
    stages = [(task.preview, _PREVIEW_SHARE) for task in tasks if task.preview]
    stages += [(task, 1 - _PREVIEW_SHARE * bool(task.preview)) for task in tasks]
    done = 0.0
    for stored, (task, share) in enumerate(stages):
        status = {"label": task.computation.label, "stored": stored, "fraction": done}
        status["previewing"] = task.is_preview
        width = share / len(tasks)
        if store.get(task.key) is None:
            with slots.held(task.key, task.is_preview, partial(_report_wait, report, status)):
                if store.get(task.key) is None:
                    executor(task, partial(_report_progress, report, status, width))
        done += width


def _report_wait(report: Report, status: Status, ahead: int) -> None:
    report(status | {"state": "waiting", "ahead": ahead})


def _report_progress(report: Report, status: Status, width: float, fraction: float) -> None:
    report(status | {"state": "running", "fraction": status["fraction"] + width * fraction})


class Jobs:
    def __init__(
        self,
        store: ResultStore,
        board: Shelf,
        slots: Slots,
        executor: Executor,
        is_staffed: Callable[[], bool] = lambda: True,
    ) -> None:
        self._run = partial(run_tasks, store=store, slots=slots, executor=executor)
        self._board, self._is_staffed = board, is_staffed
        self._room = threading.BoundedSemaphore(MOST_JOBS)
        self._numbering = threading.Lock()

    def start(self, tab: str, number: int, tasks: list[Task[Any]]) -> None:
        """Replaces the tab's earlier job; with no tasks, that only cancels it."""
        self._want(tab, number)
        if not tasks or self._newest(tab) != number:
            return
        if not self._room.acquire(blocking=False):
            raise Failure(f"The server has {MOST_JOBS} jobs already. Wait a minute.")
        try:
            self._post(tab, number, {"state": "starting"}, _SILENT_SECONDS)
            threading.Thread(
                target=self._see_through, args=(tab, number, tasks), daemon=True
            ).start()
        except BaseException:
            self._room.release()
            raise

    def status(self, tab: str, number: int) -> Status:
        self._want(tab, number)
        posted = self._board.get(f"{tab}:{number}")
        status: Status = json.loads(posted) if posted else {"state": "lost"}
        # Asked here, not by the executor, so that jobs still waiting for a slot say it too.
        if status["state"] in ("running", "waiting") and not self._is_staffed():
            return status | _UNSTAFFED
        return status

    def _want(self, tab: str, number: int) -> None:
        """Requests can overtake one another, so the highest number counts."""
        with self._numbering:
            if number >= self._newest(tab):
                self._board.put(tab, str(number).encode(), _UNPOLLED_SECONDS)

    def _newest(self, tab: str) -> int:
        return int(self._board.get(tab) or 0)

    def _post(self, tab: str, number: int, status: Status, seconds: int) -> None:
        self._board.put(f"{tab}:{number}", json.dumps(status).encode(), seconds)

    def _see_through(self, tab: str, number: int, tasks: list[Task[Any]]) -> None:
        latest: Status = {"state": "starting"}
        changed, ended = threading.Event(), threading.Event()

        def report(status: Status) -> None:
            nonlocal latest
            if self._newest(tab) != number:
                raise Unwanted
            if status != latest:
                latest = status
                changed.set()

        def work() -> None:
            nonlocal latest
            latest = self._outcome(tasks, report)
            ended.set()
            changed.set()

        # Posting goes on while a task is silent, so that silence means the server is gone.
        threading.Thread(target=work, daemon=True).start()
        while not ended.is_set():
            self._post(tab, number, latest, _SILENT_SECONDS)
            changed.wait(_SILENT_SECONDS / 4)
            changed.clear()
        self._post(tab, number, latest, _ENDED_SECONDS)

    def _outcome(self, tasks: list[Task[Any]], report: Report) -> Status:
        try:
            self._run(tasks, report=report)
        except Unwanted:
            return {"state": "lost"}
        except Failure as failure:
            return {"state": "failed", "error": str(failure)}
        except Exception:
            logging.getLogger(__name__).exception("A job failed")
            return {"state": "failed", "error": SEE_THE_LOG}
        finally:
            self._room.release()
        return {"state": "done"}
