"""The queue, its limits and the cache, on one machine."""

import multiprocessing
import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pydantic import BaseModel

from components.jobs import queue
from components.jobs.computation import Computation, describe
from components.jobs.data_tasks import READ, Reading
from components.jobs.local import local_executor
from components.jobs.queue import Jobs
from components.jobs.running import Failure
from components.jobs.settings import broker_url, cache_folder, cache_limit_bytes, jobs_at_once
from components.jobs.shelves import DiskShelf
from components.jobs.slots import Slots
from components.jobs.store import ResultStore
from components.jobs.tasks import SURFACE
from components.jobs.uploads import keep_upload
from tests.conftest import ROOT, case
from tests.visitor import Visitor, eventually
from windh2.errors import InputError
from windh2.files.series import MOST_BYTES


class Label(BaseModel):
    text: str


class Gated:
    """Jobs whose tasks run until they are let through."""

    def __init__(self, folder, slots):
        self.store, self.started, self.gate = ResultStore(folder / "results"), [], threading.Event()
        self.jobs = Jobs(self.store, DiskShelf(folder / "board"), Slots(slots), self.execute)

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


def test_further_jobs_wait_in_order_and_say_how_many_are_ahead(tmp_path):
    gated = Gated(tmp_path, slots=1)
    for ahead, tab in enumerate("abc"):
        gated.start(tab, tab)
        assert gated.reaches(tab, "waiting" if ahead else "running").get("ahead", 0) == ahead
    assert gated.started == ["a"]
    gated.gate.set()
    gated.reaches("c", "done")
    assert gated.started == ["a", "b", "c"]


def test_a_preview_does_not_wait_for_full_runs(tmp_path):
    gated = Gated(tmp_path, slots=2)
    gated.start("a", "long")
    gated.reaches("a", "running")
    gated.start("b", "full", preview=lambda _: Label(text="preview"))
    assert gated.reaches("b", "waiting")["stored"] == 1
    assert gated.started == ["long", "preview"]
    gated.gate.set()
    gated.reaches("b", "done")


def test_two_users_who_want_one_result_share_the_work(tmp_path):
    gated = Gated(tmp_path, slots=4)
    gated.start("a", "same")
    gated.reaches("a", "running")
    gated.start("b", "same")
    gated.reaches("b", "waiting")
    gated.gate.set()
    gated.reaches("b", "done")
    assert gated.started == ["same"]


def test_the_newest_request_wins_even_if_it_arrives_first(tmp_path):
    gated = Gated(tmp_path, slots=1)
    gated.start("a", "first", number=1)
    gated.reaches("a", "running")
    gated.start("a", "third", number=3)
    gated.start("a", "second", number=2)
    gated.reaches("a", "running", number=3)
    gated.gate.set()
    gated.reaches("a", "done", number=3)
    assert gated.started == ["first", "third"]


def test_a_full_queue_refuses_and_a_job_that_nobody_polls_is_dropped(tmp_path, monkeypatch):
    monkeypatch.setattr(queue, "MOST_JOBS", 1)
    gated = Gated(tmp_path, slots=1)
    gated.start("a", "abandoned")
    with pytest.raises(Failure, match="1 jobs already"):
        gated.start("b", "refused")
    clock = time.time
    monkeypatch.setattr(time, "time", lambda: clock() + queue._UNPOLLED_SECONDS + 1)
    eventually(lambda: b"lost" in (DiskShelf(tmp_path / "board").get("a:1") or b""))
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


def test_without_fork_a_task_runs_in_a_thread(tmp_path, monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["spawn"])
    store, seen = ResultStore(tmp_path), []
    task = Computation("Work", Label, lambda label, _: seen.append(1) or label.text).of(
        Label(text="x")
    )
    local_executor(store)(task, lambda fraction: None)
    assert (store.get(task.key), seen) == ("x", [1])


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
    assert status["state"] == "failed"
    assert f"{section}.{field}" in status["error"] and message in status["error"]


def test_an_upload_that_has_gone_is_read_once_it_is_dropped_in_again(tmp_path):
    store, content = ResultStore(tmp_path), (ROOT / "assets" / "synthetic-sample.csv").read_bytes()
    upload = keep_upload("sample.csv", content)
    task = READ.of(Reading(kind="price", files=[upload]))
    (cache_folder() / "uploads" / upload.digest).unlink()
    with pytest.raises(Failure, match="sample.csv is no longer on the server"):
        local_executor(store)(task, lambda fraction: None)
    assert store.get(task.key) is None
    assert keep_upload("sample.csv", content) == upload
    local_executor(store)(task, lambda fraction: None)
    assert len(store.get(task.key).values) == 8760


def test_the_server_checks_an_upload_s_size_itself():
    with pytest.raises(InputError, match="huge.csv is over the limit of 100 MB"):
        keep_upload("huge.csv", bytes(MOST_BYTES + 1))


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


def test_the_cache_keeps_to_its_size(tmp_path, monkeypatch):
    monkeypatch.setenv("WINDH2_CACHE_MB", "3")
    store = ResultStore(tmp_path)
    for number in range(20):
        store.put(str(number), bytes(500_000))
    assert sum(file.stat().st_size for file in tmp_path.rglob("*.val")) <= 3e6
    assert store.get("0") is None and store.get("19") == bytes(500_000)


def flip_a_bit(file):
    content = bytearray(file.read_bytes())
    content[len(content) // 2] ^= 1
    file.write_bytes(content)


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("*.val", flip_a_bit),
        ("*.val", lambda file: file.write_bytes(file.read_bytes()[:999])),
        ("*.val", lambda file: file.unlink()),
        ("cache.db*", lambda file: file.write_bytes(b"not a database" * 999)),
        ("results", shutil.rmtree),
    ],
    ids=["one bit", "cut short", "missing", "index", "folder"],
)
@pytest.mark.parametrize("restarted", [False, True])
def test_a_damaged_entry_is_computed_again(tmp_path, pattern, damage, restarted):
    store, result = ResultStore(tmp_path / "results"), np.arange(50_000.0)
    store.put("key", result)
    assert [damage(file) for file in list(tmp_path.rglob(pattern))]
    store = ResultStore(tmp_path / "results") if restarted else store
    found = store.get("key")
    assert found is None or (pattern == "cache.db*" and np.array_equal(found, result))
    store.put("key", result)
    assert np.array_equal(store.get("key"), result)
