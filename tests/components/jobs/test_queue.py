"""The queue and its limits."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from pydantic import BaseModel

from components.jobs import queue
from components.jobs.backlog import Backlog
from components.jobs.caches import DiskCache
from components.jobs.computation import Computation, describe
from components.jobs.errors import Failure
from components.jobs.queue import Jobs, run_tasks
from components.jobs.settings import broker_url, cache_folder, cache_limit_bytes, jobs_at_once
from components.jobs.slots import Slots
from components.jobs.store import result_store
from components.jobs.tasks import SURFACE
from tests.commands import eventually
from tests.conftest import case
from tests.visitor import Visitor
from windh2.errors import InputError


class Label(BaseModel):
    text: str


class Gated:
    """Jobs whose tasks run until they are let through."""

    def __init__(self, monkeypatch, slots):
        monkeypatch.setenv("WINDH2_JOBS", str(slots))
        self.store, self.started, self.gate = result_store(), [], threading.Event()
        self.jobs = Jobs(partial(run_tasks, executor=self.execute))

    def execute(self, task, progress):
        self.started.append(task.subject.text)
        while not (self.gate.wait(0.01) or task.is_preview):
            progress(0.5)
        self.store.put(task.key, task.subject.text)

    def start(self, tab, text, number=1, preview=None):
        self.jobs.start(
            tab, number, [Computation("Work", Label, print, preview=preview).of(Label(text=text))]
        )

    def reaches(self, tab, state, number=1):
        return eventually(
            lambda: (seen := self.jobs.status(tab, number))["state"] == state and seen
        )


def test_further_jobs_wait_in_order_and_say_how_many_are_ahead(monkeypatch):
    gated = Gated(monkeypatch, slots=1)
    for ahead, tab in enumerate("abc"):
        gated.start(tab, tab)
        assert gated.reaches(tab, "waiting" if ahead else "running").get("ahead", 0) == ahead
    assert gated.started == ["a"]
    gated.gate.set()
    gated.reaches("c", "done")
    assert gated.started == ["a", "b", "c"]


def test_a_job_takes_the_place_of_the_one_that_it_replaces(monkeypatch):
    gated = Gated(monkeypatch, slots=1)
    for ahead, tab in enumerate("abc"):
        gated.start(tab, tab)
        gated.reaches(tab, "waiting" if ahead else "running")
    gated.start("b", "moved on", number=2)
    gated.reaches("b", "waiting", number=2)
    eventually(lambda: b"lost" in DiskCache(cache_folder() / "status").get("b:1"))
    gated.gate.set()
    gated.reaches("c", "done")
    assert gated.started == ["a", "moved on", "c"]


def test_a_preview_does_not_wait_for_full_runs(monkeypatch):
    gated = Gated(monkeypatch, slots=2)
    gated.start("a", "long")
    gated.reaches("a", "running")
    gated.start("b", "full", preview=lambda _: Label(text="preview"))
    assert gated.reaches("b", "waiting")["stored"] == 1
    assert gated.started == ["long", "preview"]
    gated.gate.set()
    gated.reaches("b", "done")


def test_two_users_who_want_one_result_share_the_work(monkeypatch):
    gated = Gated(monkeypatch, slots=4)
    gated.start("a", "same")
    gated.reaches("a", "running")
    gated.start("b", "same")
    gated.reaches("b", "waiting")
    gated.gate.set()
    gated.reaches("b", "done")
    assert gated.started == ["same"]


def test_the_newest_request_wins_even_if_it_arrives_first(monkeypatch):
    gated = Gated(monkeypatch, slots=1)
    gated.start("a", "first", number=1)
    gated.reaches("a", "running")
    gated.start("a", "third", number=3)
    gated.start("a", "second", number=2)
    gated.reaches("a", "running", number=3)
    gated.gate.set()
    gated.reaches("a", "done", number=3)
    assert gated.started == ["first", "third"]


def test_a_full_queue_refuses_and_a_job_that_nobody_polls_is_dropped(monkeypatch):
    monkeypatch.setattr(queue, "MOST_JOBS", 1)
    gated = Gated(monkeypatch, slots=1)
    gated.start("a", "abandoned")
    with pytest.raises(Failure, match="1 jobs already"):
        gated.start("b", "refused")
    clock = time.time
    monkeypatch.setattr(time, "time", lambda: clock() + queue._UNPOLLED_SECONDS + 1)
    eventually(lambda: b"lost" in (DiskCache(cache_folder() / "status").get("a:1") or b""))
    gated.gate.set()
    gated.start("b", "accepted", number=2)
    gated.reaches("b", "done", number=2)


def labelled(texts, preview=None):
    return [Computation("Work", Label, print, preview=preview).of(Label(text=t)) for t in texts]


def started(backlog):
    return {step.task.subject.text: step for step in iter(backlog.start_next, None)}


def test_a_job_s_tasks_run_side_by_side_as_far_as_there_are_slots(monkeypatch):
    gated = Gated(monkeypatch, slots=3)
    gated.jobs.start("a", 1, labelled("cab"))
    eventually(lambda: gated.jobs.status("a", 1).get("fraction") == pytest.approx(1 / 3))
    assert sorted(gated.started) == ["a", "c"]
    gated.gate.set()
    gated.reaches("a", "done")
    assert gated.started[2:] == ["b"]


def test_a_task_that_fails_stops_the_one_beside_it_and_frees_both_slots():
    slots, is_running = Slots(3), threading.Event()

    def execute(task, progress):
        if task.subject.text == "b":
            is_running.wait(120)
            raise Failure("It broke.")
        is_running.set()
        eventually(lambda: progress(0.5))

    with pytest.raises(Failure, match="It broke"):
        run_tasks(labelled("abc"), result_store(), slots, execute, print)
    assert list(started(Backlog(labelled("yz"), result_store(), slots, print))) == ["y", "z"]


def test_full_runs_start_after_the_last_preview_and_as_slots_come_free():
    tasks = labelled("ABC", preview=lambda label: Label(text=label.text.lower()))
    backlog = Backlog(tasks, result_store(), Slots(3), print)
    previews = started(backlog)
    assert list(previews) == ["a", "b", "c"]
    for step in previews.values():
        assert not started(backlog)
        backlog.finish(step)
    full_runs = started(backlog)
    assert list(full_runs) == ["A", "B"]  # the third slot is kept for previews
    backlog.finish(full_runs["B"])
    assert list(started(backlog)) == ["C"]


def test_a_job_of_many_tasks_leaves_a_freed_slot_to_one_that_waits():
    slots, waits = Slots(3), threading.Event()
    many = Backlog(labelled("abc"), result_store(), slots, print)
    other = Backlog(labelled("z"), result_store(), slots, lambda _: waits.set())
    first = started(many)
    with ThreadPoolExecutor(1) as pool:
        turn = pool.submit(started, other)
        assert waits.wait(120)
        many.finish(first["a"])
        further = started(many)
        many.close()
    assert not further and list(turn.result()) == ["z"]


def test_slots_are_never_overfilled():
    slots, inside, most, filled = Slots(3), [], [], threading.Event()

    def work(number):
        ticket = slots.take(str(number % 7), number % 2 == 0, lambda ahead: None)
        inside.append(number % 7)
        most.append(together := list(inside))
        if len(together) >= 3:
            filled.set()
        assert filled.wait(120), "the slots are never all used"
        threading.Event().wait(0.002)
        inside.remove(number % 7)
        slots.release(ticket)

    with ThreadPoolExecutor(12) as pool:
        list(pool.map(work, range(150)))
    assert max(map(len, most)) == 3
    assert all(len(set(keys)) == len(keys) for keys in most)


@pytest.mark.parametrize(
    ("section", "field", "value", "message"),
    [
        ("simulation", "paths", 20_001, "or equal to 20000"),
        ("project", "lifetime_years", 500, "or equal to 50"),
    ],
)
def test_the_server_checks_limits_itself(dashboard, section, field, value, message):
    task = describe(SURFACE.of(case()))
    task["subject"][section][field] = value
    status = Visitor(dashboard).start(task)
    assert f"{section}.{field}" in status["error"] and message in status["error"]


@pytest.mark.parametrize(
    ("variable", "read"),
    [
        ("WINDH2_JOBS", jobs_at_once),
        ("WINDH2_CACHE_MB", cache_limit_bytes),
        ("WINDH2_BROKER", broker_url),
    ],
)
@pytest.mark.parametrize("text", ["0", "many"])
def test_a_bad_setting_is_named(variable, read, text, monkeypatch):
    monkeypatch.setenv(variable, text)
    with pytest.raises(InputError, match=variable):
        read()
