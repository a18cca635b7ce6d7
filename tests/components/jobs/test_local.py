"""The spawned worker: it lasts, stops what is cancelled, and is replaced when it must be."""

import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from pydantic import BaseModel

from components.jobs import local
from components.jobs.computation import Computation
from components.jobs.errors import Cancelled, Failure
from components.jobs.store import result_store
from tests.commands import eventually
from windh2.errors import InputError
from windh2.valuation.parallel import ignore_progress


class Order(BaseModel):
    kind: str
    folder: Path


def carry_out(order, progress):
    """Gives the id of its process."""
    (order.folder / order.kind).touch()
    if order.kind == "crash":
        os._exit(1)
    if order.kind in ("refuse", "fault"):
        raise InputError("Too large.") if order.kind == "refuse" else ZeroDivisionError
    while order.kind in ("long", "deaf") and not (order.folder / "finish").exists():
        if order.kind == "long":
            progress(0.5)
        time.sleep(0.01)
    return os.getpid()


WORK = Computation("Work", Order, carry_out)


def prepare():
    return [WORK]


@pytest.fixture
def run(tmp_path):
    worker = local.LocalWorker(prepare)

    def run(kind, progress=ignore_progress):
        task = WORK.of(Order(kind=kind, folder=tmp_path))
        worker.run(task, progress)
        return result_store().get(task.key)

    yield run
    worker.close()


def test_one_process_outlasts_refusals_faults_and_cancelled_tasks(run):
    def cancel_halfway(fraction):
        if fraction == 0.5:
            raise Cancelled

    first = run("first")
    with pytest.raises(Failure, match="Too large"):
        run("refuse")
    with pytest.raises(Failure, match="log has the details"):
        run("fault")
    with pytest.raises(Cancelled):
        run("long", cancel_halfway)
    assert run("last") == first != os.getpid()


def test_a_crash_is_reported_and_a_death_between_tasks_is_not(run):
    with pytest.raises(Failure, match="Its process was stopped"):
        run("crash")
    idle = psutil.Process(run("after the crash"))
    idle.kill()
    eventually(lambda: not idle.is_running())
    assert run("after the death") not in (None, idle.pid)


def test_a_task_that_does_not_stop_is_killed_and_the_others_start_again(run, tmp_path, monkeypatch):
    monkeypatch.setattr(local, "_GRACE_SECONDS", 0.2)
    first, is_running = run("first"), threading.Event()

    def cancel_once_started(fraction):
        if (tmp_path / "deaf").exists():
            raise Cancelled

    with ThreadPoolExecutor() as pool:
        other = pool.submit(run, "long", lambda fraction: fraction and is_running.set())
        try:
            assert is_running.wait(120)
            with pytest.raises(Cancelled):
                run("deaf", cancel_once_started)
        finally:
            (tmp_path / "finish").touch()
        assert other.result() not in (None, first)
