"""A real Redis, two web replicas and two Celery workers."""

import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from contextlib import ExitStack, contextmanager, nullcontext
from contextvars import copy_context
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np
import psutil
import pytest
import redis
import requests

from components.jobs import celery_worker, queue, sharing
from components.jobs.cluster import WORKERS, RunKeys
from components.jobs.computation import Computation, describe
from components.jobs.store import unpacked
from components.jobs.tasks import DESIGN, SURFACE
from tests.commands import eventually, free_port, kill, running, serving
from tests.conftest import case, unavailable
from tests.visitor import Visitor
from windh2.scenario import Scenario
from windh2.valuation.parallel import chunk_loop, ignore_progress, map_chunks

from . import held_worker


@dataclass
class Cluster:
    redis: redis.Redis
    redis_process: subprocess.Popen
    replicas: list[str]
    replica_processes: list[subprocess.Popen]
    workers: list[subprocess.Popen]
    start_worker: Callable
    logs: list

    def result(self, task):
        return unpacked(self.redis.get(f"windh2:results:{task.key}"))

    def chunks_by_worker(self, label):
        """Of the last run with that label."""
        found = [re.findall(rf"{label}: computed (\d+)", log.read_text()) for log in self.logs]
        return all(found) and [int(counts[-1]) for counts in found]

    def chunk_owners(self):
        claims = [self.redis.hvals(key) for key in self.redis.keys("windh2:run:*:claims")]
        return {owner for owners in claims for owner in owners}

    @contextmanager
    def midway(self, visitor, *tasks):
        """Starts a job, and holds each of the two workers inside its first chunk."""
        self.redis.set(held_worker.HOLD, 1)
        try:
            visitor.start(*tasks)
            eventually(lambda: len(self.chunk_owners()) == 2)
            yield
        finally:
            self.redis.delete(held_worker.HOLD)

    def run_out(self, pattern, within_seconds=held_worker.SILENT_SECONDS):
        """Checks that these keys would expire by themselves, and spares the wait."""
        for key in self.redis.keys(pattern):
            left_seconds = self.redis.ttl(key)
            assert left_seconds != -1 and left_seconds <= within_seconds  # -1: never
            self.redis.delete(key)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    if not shutil.which("redis-server"):
        unavailable("needs redis-server on PATH")
    folder, port = tmp_path_factory.mktemp("cluster"), free_port()
    settings = {"WINDH2_BROKER": f"redis://127.0.0.1:{port}/0", "NUMBA_NUM_THREADS": "1"}
    with ExitStack() as stack:

        def start(command, log):
            return stack.enter_context(running(command, log, WINDH2_HOME=str(folder), **settings))

        options = ["--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", str(folder)]
        server = start(["redis-server", *options], folder / "redis.log")
        logs = [folder / f"worker-{number}.log" for number in range(2)]
        start_worker = partial(start, [sys.executable, "-m", held_worker.__name__, "--slots=1"])
        workers = [start_worker(log) for log in logs]
        homes = [tmp_path_factory.mktemp("replica") for _ in range(2)]
        served = [stack.enter_context(serving(home, settings)) for home in homes]
        replicas, processes = map(list, zip(*served, strict=True))
        client = redis.Redis("127.0.0.1", port)
        eventually(lambda: client.zcard(WORKERS) == 2)
        yield Cluster(client, server, replicas, processes, workers, start_worker, logs)


def on_one_machine(task):
    return task.computation.compute(task.subject, ignore_progress)


def test_a_large_run_is_split_and_both_replicas_show_the_one_machine_numbers(cluster):
    scenario = case("investor", paths=400, project__lifetime_years=20)
    task, (first, second) = SURFACE.of(scenario), map(Visitor, cluster.replicas)
    with cluster.midway(first, *first.draw_overview(scenario)[1]["tasks"]):
        second.tab, second.number = first.tab, first.number  # as behind a load balancer
        assert second.status()["state"] in ("starting", "running")
        cluster.run_out("windh2:run:*:alive:*")  # busy workers must renew their signs of life
        signs = [f"windh2:run:*:alive:{owner.decode()}" for owner in cluster.chunk_owners()]
        eventually(lambda: all(map(cluster.redis.keys, signs)))
    assert second.wait_for()["state"] == "done"
    counts = eventually(lambda: cluster.chunks_by_worker("NPV surface"))
    assert min(counts) > 0 and sum(counts) == 50
    for name, expected in vars(on_one_machine(task)).items():
        assert np.array_equal(getattr(cluster.result(task), name), expected), name
    panels, needs = second.draw_overview(scenario)
    assert needs["tasks"] == []
    assert panels == first.draw_overview(scenario)[0]


def test_a_worker_s_refusal_reaches_the_user(cluster):
    visitor = Visitor(cluster.replicas[0])
    visitor.start(
        SURFACE.of(case(paths=20_000, hydrogen__price_eur_kg=30, project__lifetime_years=1))
    )
    assert "fewer paths" in visitor.wait_for()["error"]


def test_a_cancelled_run_stops_on_the_workers(cluster):
    task, visitor = DESIGN.of(case("investor", paths=200)), Visitor(cluster.replicas[0])
    with cluster.midway(visitor, task):
        visitor.start()
        eventually(lambda: not cluster.redis.keys("windh2:run:*:wanted"))
    assert eventually(lambda: cluster.chunks_by_worker("Full dispatch")) == [1, 1]
    assert not cluster.redis.exists(f"windh2:results:{task.key}")
    assert not cluster.chunk_owners()
    assert not cluster.redis.keys("windh2:run:*:chunks")


@pytest.mark.parametrize("chunks_read", [0, 3])
def test_a_slower_worker_does_not_compute_cleared_chunks_again(cluster, monkeypatch, chunks_read):
    keys, computed = RunKeys(f"cleared-{chunks_read}"), []
    for module in (celery_worker, sharing):
        monkeypatch.setattr(module, "connection", lambda: cluster.redis)
    monkeypatch.setattr(celery_worker, "_heartbeat", lambda *_: nullcontext())

    def chunks():
        return map_chunks(lambda chunk: computed.append(chunk.start) or 1, 200, ignore_progress, ())

    def faster_worker():
        chunk_loop.set(sharing.SharedChunks(keys, "faster", lambda: None))
        list(chunks())

    def slower_worker(*_):
        copy_context().run(faster_worker)
        results = chunks()
        list(islice(results, chunks_read))
        cluster.redis.delete(keys.wanted, keys.claims, keys.chunks)  # as the server does
        return list(results)

    work = Computation("Work", Scenario, slower_worker)
    cluster.redis.set(keys.wanted, 1)
    copy_context().run(celery_worker._take_part, keys, describe(work.of(case())), [work], None)
    assert sorted(computed) == list(range(0, 200, 8))
    assert not cluster.redis.exists(keys.claims, keys.chunks, keys.outcome)


def short_design(energy_mwh):
    """The battery's size keeps each test's result apart."""
    changes = {"battery__energy_mwh": energy_mwh, "project__lifetime_years": 3}
    return DESIGN.of(case("investor", paths=240, **changes))


def assert_same_design(cluster, task):
    found, expected = cluster.result(task), on_one_machine(task)
    assert np.array_equal(found.project_npv_eur.outcomes, expected.project_npv_eur.outcomes)
    assert found.performance == expected.performance


def test_the_numbers_are_the_same_when_both_workers_lose_their_process(cluster):
    task, visitor = short_design(20), Visitor(cluster.replicas[0])
    with cluster.midway(visitor, task):
        for worker in map(psutil.Process, (worker.pid for worker in cluster.workers)):
            killed = worker.children()
            for child in killed:
                child.kill()
            eventually(lambda worker=worker, killed=killed: set(worker.children()) - set(killed))
    cluster.run_out("windh2:run:*:alive:*")
    cluster.run_out("windh2:run:*:busy")
    assert visitor.wait_for()["state"] == "done"
    assert_same_design(cluster, task)


def test_the_job_of_a_killed_replica_is_lost_and_can_be_tried_again_on_the_other(cluster):
    task, visitor = short_design(25), Visitor(cluster.replicas[1])
    with cluster.midway(visitor, task):
        master = psutil.Process(cluster.replica_processes[1].pid)
        for process in (master, *master.children()):
            process.kill()
        eventually(lambda: refuses_connections(visitor))
        visitor.address = cluster.replicas[0]
        cluster.run_out(f"windh2:status:{visitor.tab}:*", queue._SILENT_SECONDS)
        assert visitor.status()["state"] == "lost"
        cluster.run_out("windh2:run:*:wanted", 30)
    visitor.start(task)
    assert visitor.wait_for()["state"] == "done"
    assert_same_design(cluster, task)
    eventually(lambda: not cluster.chunk_owners())  # the workers clear up for the dead server


def refuses_connections(visitor):
    try:
        visitor.status()
    except requests.ConnectionError:
        return True
    return False


def test_the_numbers_are_the_same_when_a_worker_is_killed_midway(cluster):
    task, visitor = short_design(30), Visitor(cluster.replicas[0])
    with cluster.midway(visitor, task):
        kill(cluster.workers[0])
        assert not cluster.redis.exists(f"windh2:results:{task.key}")
    cluster.run_out("windh2:run:*:alive:*")
    assert visitor.wait_for()["state"] == "done"
    assert_same_design(cluster, task)


def test_without_a_worker_a_job_says_so_and_finishes_once_one_starts(cluster, tmp_path):
    for worker in cluster.workers:
        kill(worker)
    cluster.redis.zadd(WORKERS, dict.fromkeys(cluster.redis.zrange(WORKERS, 0, -1), 0))  # long gone
    task, visitors = short_design(35), [Visitor(cluster.replicas[0]) for _ in range(2)]
    for visitor in visitors:  # the second waits for the first one's slot
        visitor.start(task)
        assert visitor.wait_for("no_worker")["state"] == "no_worker"
    cluster.start_worker(tmp_path / "worker.log")
    assert [visitor.wait_for()["state"] for visitor in visitors] == ["done", "done"]
    assert_same_design(cluster, task)


def test_without_redis_a_page_still_draws_and_its_job_says_why_it_fails(cluster):
    kill(cluster.redis_process)
    visitor = Visitor(cluster.replicas[0])
    tasks = visitor.draw_overview(case(paths=9))[1]["tasks"]
    assert "Redis, cannot be used" in visitor.start(*tasks)["error"]
