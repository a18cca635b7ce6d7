"""Today beside earlier commits, in turns. It needs the git history."""

import io
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from tests.browser import Tab, launch
from tests.commands import ROOT, python, serving
from windh2.arrays import Array

from .latency import VIEWPORT, final_seconds
from .timing import verdict

_RELEASED = "0176acc"  # version 0.1.0
_BEFORE_FAST = "e048cad"  # the last commit without the fast method; it draws through plain Dash
_LINK = """
from windh2.files.scenario_link import encode_link
from windh2.scenario import change, preset
print(encode_link(change(preset({0!r}), {{"simulation.paths": 1600}} | {1}), {0!r}))
"""
# Both versions run this. Each line that it reads is a piece of work and a link.
_TIMER = """
import sys, time, numpy as np
from windh2.files.scenario_link import decode_link
from windh2.valuation.design import value_design
from windh2.valuation.surface import npv_surface
axes = np.linspace(3, 4, 11), np.linspace(0, 1, 21)
for work, link in map(str.split, sys.stdin):
    scenario, start = decode_link(link)[0], time.perf_counter()
    value_design(scenario) if work == "design" else npv_surface(scenario, *axes)
    print(time.perf_counter() - start, flush=True)
"""
_VALUATIONS = (
    ("published surface", "surface", "published", {}),
    ("published design", "design", "published", {}),
    ("default surface", "surface", "investor", {}),
    ("default design", "design", "investor", {}),
    ("default design with a battery", "design", "investor", {"battery.energy_mwh": 50}),
)
_MOVES = {"hydrogen price": "h2-price", "electrolyser size": "capacity"}


@contextmanager
def _tree(commit: str) -> Iterator[Path]:
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        yield Path(folder)


def _row(label: str, commit: str, pairs: Array) -> tuple[str, ...]:
    (today, then), ratio = np.median(pairs, 0), np.median(np.divide(*pairs.T))
    return (
        label,
        commit,
        f"{today:.2f} s",
        f"{then:.2f} s",
        f"{ratio:.2f}",
        verdict("1", ratio <= 1),
    )


def _timed(timer: subprocess.Popen[str], work: str, link: str) -> float:
    assert timer.stdin and timer.stdout
    print(work, link, file=timer.stdin, flush=True)
    return float(timer.stdout.readline())


def engine_rows(released: Path) -> Iterator[tuple[str, ...]]:
    command, pipe = [sys.executable, "-c", _TIMER], subprocess.PIPE
    with ExitStack() as stack:
        timers = [
            stack.enter_context(subprocess.Popen(command, -1, None, pipe, pipe, cwd=at, text=True))
            for at in (ROOT, released)
        ]
        for label, work, name, changes in _VALUATIONS:
            link = python(_LINK.format(name, changes), released).strip()
            _, *pairs = ([_timed(each, work, link) for each in timers] for _ in range(12))
            yield _row(f"Every hour of 1,600 paths: {label}", _RELEASED, np.array(pairs))


def page_rows(trees: dict[str, Path]) -> Iterator[tuple[str, ...]]:
    """Each version shows its own default."""
    with ExitStack() as stack:
        browser, tabs = launch(stack.enter_context(sync_playwright()), whole=True), []
        for folder in (ROOT, *trees.values()):
            home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            address, _ = stack.enter_context(serving(home, folder=folder))
            tabs.append(Tab(browser.new_page(viewport=VIEWPORT), address))
            tabs[-1].page.goto(address)
            tabs[-1].settle()
        for label, control in _MOVES.items():
            # More presses would reach the end of the size's slider.
            times = np.array(
                [[final_seconds(tab.page, control) for tab in tabs] for _ in range(15)]
            )
            for column, commit in enumerate(trees, 1):
                yield _row(f"Overview: {label}", commit, times[:, [0, column]])


def rows() -> Iterator[tuple[str, ...]]:
    yield "Work", "Beside", "Today", "Then", "Median ratio", "Target"
    with _tree(_RELEASED) as released, _tree(_BEFORE_FAST) as before_fast:
        yield from engine_rows(released)
        yield from page_rows({_BEFORE_FAST: before_fast, _RELEASED: released})
