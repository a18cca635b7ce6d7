"""A real Redis, two web replicas and two Celery workers."""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack, suppress
from dataclasses import dataclass

import numpy as np
import psutil
import pytest
import redis

from components.jobs.cluster import WORKERS
from components.jobs.store import unpacked
from components.jobs.tasks import DESIGN, SURFACE
from windh2.valuation.parallel import ignore_progress

from .browser import free_port, serving
from .conftest import ROOT, case, unavailable
from .visitor import Visitor, eventually


@dataclass
class Cluster:
    redis: redis.Redis
    redis_process: subprocess.Popen
    replicas: list[str]
    workers: list[subprocess.Popen]
    logs: list

    def result(self, task):
        return unpacked(self.redis.get(f"windh2:results:{task.key}"))

    def chunks_by_worker(self, label):
        """Of the last run with that label."""
        found = [re.findall(rf"{label}: computed (\d+)", log.read_text()) for log in self.logs]
        return all(found) and [int(counts[-1]) for counts in found]

    def chunk_owners(self):
        claims = [self.redis.hvals(key) for key in self.redis.keys("windh2:errand:*:claims")]
        return {owner for owners in claims for owner in owners}


def kill(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    if not shutil.which("redis-server"):
        unavailable("needs redis-server on PATH")
    folder, port = tmp_path_factory.mktemp("cluster"), free_port()
    settings = {"WINDH2_BROKER": f"redis://127.0.0.1:{port}/0", "NUMBA_NUM_THREADS": "1"}
    with ExitStack() as stack:

        def start(command, log):
            process = subprocess.Popen(
                command,
                cwd=ROOT,
                env=os.environ | settings | {"WINDH2_HOME": str(folder)},
                stdout=stack.enter_context(open(log, "w")),
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
            stack.callback(kill, process)
            return process

        options = ["--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", str(folder)]
        server = start(["redis-server", *options], folder / "redis.log")
        logs = [folder / f"worker-{number}.log" for number in range(2)]
        command = [sys.executable, "-c", "from components.worker import main; main()", "--slots=1"]
        workers = [start(command, log) for log in logs]
        replicas = [
            stack.enter_context(serving(tmp_path_factory.mktemp("replica"), settings))[0]
            for _ in range(2)
        ]
        client = redis.Redis("127.0.0.1", port)
        eventually(lambda: client.zcard(WORKERS) == 2)
        yield Cluster(client, server, replicas, workers, logs)


def on_one_machine(task):
    return task.computation.compute(task.subject, ignore_progress)


def test_a_large_run_is_split_and_both_replicas_show_the_one_machine_numbers(cluster):
    scenario = case("investor", paths=400, project__lifetime_years=20)
    task, (first, second) = SURFACE.of(scenario), map(Visitor, cluster.replicas)
    first.start(*first.draw_overview(scenario)[1]["tasks"])
    second.tab, second.number = first.tab, first.number  # as behind a load balancer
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
    task, visitor = DESIGN.of(case("investor", paths=3000)), Visitor(cluster.replicas[0])
    visitor.start(task)
    eventually(lambda: len(cluster.chunk_owners()) == 2)
    visitor.start()
    eventually(lambda: not cluster.redis.keys("windh2:errand:*:alive:*"))
    assert not cluster.redis.exists(f"windh2:results:{task.key}")
    assert not cluster.chunk_owners()


def assert_same_design(cluster, task):
    found, expected = cluster.result(task), on_one_machine(task)
    assert np.array_equal(found.project_npv_eur.outcomes, expected.project_npv_eur.outcomes)
    assert found.performance == expected.performance


def test_the_numbers_are_the_same_when_both_workers_lose_their_process(cluster):
    scenario = case("investor", paths=240, battery__energy_mwh=20)
    task, visitor = DESIGN.of(scenario), Visitor(cluster.replicas[0])
    visitor.start(task)
    eventually(lambda: len(cluster.chunk_owners()) == 2)
    for worker in cluster.workers:
        for child in psutil.Process(worker.pid).children():
            child.kill()
    assert visitor.wait_for()["state"] == "done"
    assert_same_design(cluster, task)


def test_the_numbers_are_the_same_when_a_worker_is_killed_midway(cluster):
    scenario = case("investor", paths=240, battery__energy_mwh=30)
    task, visitor = DESIGN.of(scenario), Visitor(cluster.replicas[1])
    visitor.start(task)
    eventually(lambda: len(cluster.chunk_owners()) == 2)
    kill(cluster.workers[0])
    assert not cluster.redis.exists(f"windh2:results:{task.key}")
    assert visitor.wait_for()["state"] == "done"
    assert_same_design(cluster, task)


def test_without_redis_a_page_still_draws_and_its_job_says_why_it_fails(cluster):
    kill(cluster.redis_process)
    visitor = Visitor(cluster.replicas[0])
    tasks = visitor.draw_overview(case(paths=9))[1]["tasks"]
    assert "Redis, cannot be used" in visitor.start(*tasks)["error"]
