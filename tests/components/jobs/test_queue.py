"""The queue and its limits."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from pydantic import BaseModel

from components.jobs import queue
from components.jobs.caches import DiskCache
from components.jobs.computation import Computation, describe
from components.jobs.errors import Failure
from components.jobs.queue import Jobs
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
        self.jobs = Jobs(self.execute)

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


def test_slots_are_never_overfilled():
    slots, inside, most, filled = Slots(3), [], [], threading.Event()

    def work(number):
        with slots.held(str(number % 7), number % 2 == 0, lambda ahead: None):
            inside.append(number % 7)
            most.append(together := list(inside))
            if len(together) >= 3:
                filled.set()
            assert filled.wait(120), "the slots are never all used"
            threading.Event().wait(0.002)
            inside.remove(number % 7)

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
