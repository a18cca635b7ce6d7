"""A real server and a real browser, for tests and benchmarks."""

import csv
import io
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from windh2.files.scenario_link import decode_link, encode_link
from windh2.formatting import money
from windh2.scenario import change, preset
from windh2.valuation.design import value_design

QUICK = change(preset("investor"), {"simulation.paths": 24})
SETTLED = """document.body.dataset.status === 'final' && document.querySelector('.panel')
    && !document.querySelector('.panel:not([data-state=final])')"""


def find_chromium():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    flags = ["--disable-background-networking", "--enable-unsafe-swiftshader"]
    return playwright.chromium.launch(executable_path=find_chromium(), args=flags)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(home, environment=None):
    """Gunicorn on a free loopback port; yields its address and its process."""
    address = f"127.0.0.1:{free_port()}"
    with open(home / "server.log", "w") as log:
        server = subprocess.Popen(
            [sys.executable, "-m", "gunicorn", "app:server", "--bind", address],
            cwd=Path(__file__).parents[1],
            env=os.environ | {"WINDH2_HOME": str(home)} | (environment or {}),
            stderr=log,
        )
    try:
        wait_until_healthy(f"http://{address}/healthz")
        yield f"http://{address}", server
    finally:
        server.terminate()
        server.wait(60)


def wait_until_healthy(url):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        try:
            return direct.open(url, timeout=60).close()
        except OSError:
            time.sleep(0.1)
    raise TimeoutError(f"{url} did not answer")


class Tab:
    """A page of the dashboard. `faults` gathers its errors and its requests to other hosts."""

    def __init__(self, page, address, server):
        self.page, self.address, self.server = page, address, server
        self.faults = []
        page.set_default_timeout(240_000)
        page.on("console", lambda entry: entry.type == "error" and self.faults.append(entry.text))
        page.on("pageerror", lambda error: self.faults.append(error))
        page.on("request", self._check_host)

    def _check_host(self, request):
        if not request.url.startswith((self.address, "blob:", "data:")):
            self.faults.append(request.url)

    def open(self, scenario=QUICK, path="/"):
        self.page.goto(f"{self.address}{path}?s={encode_link(scenario, 'investor')}")
        return self.settle()

    def settle(self):
        self.page.wait_for_function(f"() => {SETTLED}")
        return self

    def act(self, action):
        """Do something that changes the scenario, and wait for the final result."""
        before = self.page.url
        action()
        self.page.wait_for_function("before => location.href !== before", arg=before)
        self.settle()

    def press(self, control, key="ArrowRight"):
        self.page.press(f"#{control} [role=slider]", key)

    def visit(self, name):
        self.page.click(f"nav >> text={name}")
        self.page.wait_for_selector(f".page-{name.lower().replace(' ', '-')}")
        self.settle()

    def scenario(self):
        return decode_link(self.page.url.partition("?s=")[2])[0]

    def plotted(self, graph, other_than=None):
        """The graph's data as text, once it has any."""
        plot = f"document.querySelector('#{graph} .js-plotly-plot')"
        data = f"JSON.stringify({plot}.data.map(({{x, y, z}}) => [x, y, z]))"
        self.page.wait_for_function(
            f"old => {plot}?._fullData?.length > 0 && {data} !== old", arg=other_than
        )
        return self.page.evaluate(data)

    def assert_headline_is_right(self):
        expect(self.page.locator("#kpi-npv")).to_have_text(
            money(value_design(self.scenario()).project_npv_eur.mean)
        )

    def export(self, name, kind):
        """The file name and bytes of a chart's or table's download, such as "csv" or "png-page"."""
        self.page.click(f".panel:has(> #{name}) .downloads summary")
        with self.page.expect_download() as started:
            self.page.click(f"button[name={name}][value={kind}]")
        return started.value.suggested_filename, started.value.path().read_bytes()

    def csv_rows(self, name):
        return list(csv.reader(io.StringIO(self.export(name, "csv")[1].decode("utf-8-sig"))))

    def jobs(self):
        return [
            job for worker in self.server.children() for job in worker.children() if _alive(job)
        ]

    def kill_a_job(self):
        """A preview may end before the signal arrives; the next process then takes its place."""
        for _ in range(1200):
            if self.page.is_visible("#job-failure"):
                return
            for job in self.jobs():
                with suppress(psutil.NoSuchProcess):
                    job.kill()
            self.page.wait_for_timeout(50)

    def wait_for_jobs(self, count):
        for _ in range(1200):
            jobs = self.jobs()
            if len(jobs) == count:
                return jobs
            self.page.wait_for_timeout(50)
        pytest.fail(f"{len(jobs)} jobs are running, not {count}")


def _alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
