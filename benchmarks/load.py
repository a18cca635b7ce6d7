"""Twenty users move sliders on the overview for a minute, on loopback.

Each has a farm of another size and wind, so that nobody shares a result or a fit, and a mix-up
would show.
"""

import random
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import psutil

from tests.commands import serving
from tests.visitor import Visitor
from windh2.formatting import money
from windh2.scenario import Scenario, change, preset
from windh2.valuation.surface import project_npv_eur

from .timing import against_baseline, draw_normals, seconds, verdict

USERS, SECONDS = 20, 60
PAUSE_SECONDS = 1, 5
POLL_SECONDS, HASTE_SECONDS = 0.15, 2


def _moved(scenario: Scenario, chance: random.Random) -> Scenario:
    """Three moves in four are of the price or the size."""
    moves = [
        {"hydrogen.price_eur_kg": chance.randrange(20, 80) / 10},
        {"electrolyser.capacity_ratio": chance.randrange(11) / 20},
        {"discount.rate": chance.randrange(30, 90) / 1000},
        {"wind.curtailment": chance.randrange(15) / 100},
    ]
    return change(scenario, chance.choices(moves, (3, 3, 1, 1))[0])


class User:
    """Starts, follows and cancels jobs as assets/js/jobs.js does."""

    def __init__(self, address: str, number: int) -> None:
        self.visitor, self.chance = Visitor(address), random.Random(number)
        farm = {
            "wind.capacity_mw": 20 + 5 * number,
            "wind.mean_capacity_factor": 0.3 + number / 200,
        }
        self.scenario = change(preset("investor"), farm)
        self.redraw_seconds: list[float] = []
        self.final_seconds: list[float] = []
        self.overtaken = 0
        self.seen: set[tuple[Scenario, str]] = set()  # with the NPV on screen
        self._job_keys: set[str] = set()
        self._stored, self._started = 0, 0.0
        # An overtaken move waits until the page is next final, lest the slowest go uncounted.
        self._unanswered_since: list[float] = []

    def work(self, end: float) -> None:
        next_move = time.monotonic() + self.chance.uniform(0, PAUSE_SECONDS[1])
        self._follow(next_move)
        while next_move < end:  # by the clock, so that a slow server does not thin the moves
            self.scenario = _moved(self.scenario, self.chance)
            next_move += self.chance.uniform(*PAUSE_SECONDS)
            self._draw()
            self._follow(min(next_move, end))
        while self._job_keys:
            self._follow(time.monotonic() + POLL_SECONDS)

    def _draw(self) -> None:
        start = time.monotonic()
        panels, needs = self.visitor.draw_overview(self.scenario)
        now, wanted = time.monotonic(), {task["key"] for task in needs["tasks"]}
        if not wanted:
            self.seen.add((self.scenario, _headline(panels)))
            if self._job_keys:
                self.final_seconds += [now - since for since in self._unanswered_since]
                self._job_keys, self._unanswered_since = set(), []
                self.visitor.start()
            else:
                self.redraw_seconds.append(now - start)
        elif not wanted <= self._job_keys:
            self.overtaken += bool(self._job_keys)
            self._job_keys, self._stored = wanted, 0
            self._unanswered_since.append(start)
            self._started = now
            self._on_status(self.visitor.start(*needs["tasks"]))

    def _follow(self, until: float) -> None:
        while (asked := time.monotonic()) < until:
            if self._job_keys:
                self._on_status(self.visitor.status())
            time.sleep(max(asked + POLL_SECONDS - time.monotonic(), 0))

    def _on_status(self, status: dict[str, Any]) -> None:
        assert status.get("state", "failed") not in ("failed", "lost"), status
        in_haste = time.monotonic() < self._started + HASTE_SECONDS
        if status["state"] == "done" or (status.get("stored", 0) > self._stored and not in_haste):
            self._stored = status.get("stored", 0)
            self._draw()
            assert status["state"] != "done" or not self._job_keys, "results are missing"


def _headline(panels: dict[str, Any]) -> str:
    card = panels["key-figures"][0]["props"]["children"]
    return card[1]["props"]["children"][0]


def _is_right(scenario: Scenario, shown: str) -> bool:
    npv_eur = project_npv_eur(scenario).mean
    return shown in {money(npv_eur + rounding_eur) for rounding_eur in (-50, 0, 50)}


def _memory_mb(server: psutil.Process) -> float:
    """Pages that the processes share count once."""
    total = 0
    for process in (server, *server.children(recursive=True)):
        with suppress(psutil.Error):
            total += process.memory_full_info().pss
    return total / 1e6


def _waits(
    label: str, waits: list[float], baseline: float, divisor: int | None = None
) -> tuple[str, ...]:
    if not waits:
        return label, "0", "", "", ""
    median, slow = (
        against_baseline(each, baseline, divisor or 1) for each in np.quantile(waits, [0.5, 0.95])
    )
    return (
        label,
        str(len(waits)),
        ", ".join(median[:2]),
        ", ".join(slow[:2]),
        median[2] if divisor else "",
    )


def rows(count: int = USERS, duration_seconds: float = SECONDS) -> Iterator[tuple[str, ...]]:
    yield f"{count} users for {duration_seconds} s", "Count", "Median", "95th percentile", "Target"
    baselines = [seconds(draw_normals)]
    with tempfile.TemporaryDirectory() as home, serving(Path(home)) as (address, server):
        first = Visitor(address)  # waits until the worker has loaded its kernels
        first.start(*first.draw_overview(preset("investor"))[1]["tasks"])
        assert first.wait_for()["state"] == "done"
        users, memory_mb = [User(address, number) for number in range(count)], []
        with ThreadPoolExecutor(count) as pool:
            runs = [pool.submit(user.work, time.monotonic() + duration_seconds) for user in users]
            while not all(run.done() for run in runs):
                memory_mb.append(_memory_mb(psutil.Process(server.pid)))
                time.sleep(1)
        errors = [run.exception() for run in runs if run.exception()]
        errors += ["logged"] * (Path(home) / "server.log").read_text().count("Traceback")
    baseline = float(np.median(baselines + [seconds(draw_normals) for _ in range(2)]))
    yield "The baseline B, before and after", "3", f"{baseline:.2f} s", "", ""
    redraws = [each for user in users for each in user.redraw_seconds]
    yield _waits("Redraw, no simulation", redraws, baseline)
    finals = [each for user in users for each in user.final_seconds]
    yield _waits("Move to final result", finals, baseline, 2)
    overtaken = sum(user.overtaken for user in users)
    yield "Of those, overtaken by a later move and timed to its result", str(overtaken), "", "", ""
    seen = {each for user in users for each in user.seen}
    wrong = sum(not _is_right(*each) for each in seen)
    yield f"Wrong NPVs among {len(seen)} seen, each computed again", str(wrong), "", "", ""
    yield f"Errors{''.join(f'; {error!r}' for error in errors[:3])}", str(len(errors)), "", "", ""
    peaks = " and ".join(f"{half.max():.0f}" for half in np.array_split(memory_mb, 2))
    target = verdict("1,500 MB", max(memory_mb) < 1500)
    yield "Peak memory of server and worker, first and second half", f"{peaks} MB", "", "", target
