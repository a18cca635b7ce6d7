"""Other processes, for tests and benchmarks. `windh2` itself runs through the `cli` fixture."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[1]
GUNICORN = [sys.executable, "-m", "gunicorn", "app:server"]


def python(code, folder=ROOT, **environment):
    """What the code prints in a new interpreter. If it fails, so does the test."""
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, cwd=folder, env=os.environ | environment, text=True)


@contextmanager
def running(command, log=None, folder=ROOT, **environment):
    """A process that writes to the file `log`, or else to `stdout`. Its children end with it."""
    with open(log or os.devnull, "w") as file:
        options = {"stdout": file if log else subprocess.PIPE, "stderr": subprocess.STDOUT}
        options |= {"cwd": folder, "env": os.environ | environment}
        with subprocess.Popen(command, text=True, **options) as process:
            try:
                yield process
            finally:
                kill(process)


def kill(process):
    if process.returncode is None:  # else its number may be another's by now
        parent = psutil.Process(process.pid)
        for each in (parent, *parent.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                each.kill()
    process.wait()


@contextmanager
def serving(home, environment=None, folder=ROOT):
    """Gunicorn on a free loopback port; yields its address and its process."""
    address = f"127.0.0.1:{free_port()}"
    settings = {"WINDH2_HOME": str(home)} | (environment or {})
    with running([*GUNICORN, "--bind", address], home / "server.log", folder, **settings) as server:
        wait_until_healthy(f"http://{address}/healthz")
        yield f"http://{address}", server
        server.terminate()
        server.wait(60)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until_healthy(url):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def answers():
        with suppress(OSError), direct.open(url, timeout=60):
            return True

    eventually(answers)


def eventually(look, seconds=180):
    """The first true thing that `look` returns."""
    deadline = time.monotonic() + seconds
    while not (found := look()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.03)
    return found


def local_workers(server):
    """The spawned processes that compute this server's jobs."""
    found = []
    for process in psutil.Process(server.pid).children(recursive=True):
        with suppress(psutil.Error):
            if "--multiprocessing-fork" in process.cmdline():  # as Python marks a spawned one
                found.append(process)
    return found
