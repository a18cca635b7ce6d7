"""Twenty users move sliders on the overview for a minute, on loopback.

Each has a farm of another size, so that nobody shares a result and a mix-up would show.
"""

import random
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import psutil

from components.jobs.tasks import SURFACE
from tests.commands import serving
from tests.visitor import Visitor
from windh2.formatting import money
from windh2.scenario import Scenario, change, preset
from windh2.valuation.surface import project_npv_eur

USERS, SECONDS, POLL_SECONDS = 20, 60, 0.15
PAUSE_SECONDS = 1, 5
REDRAW, PREVIEW, FINAL = "Redraw, no simulation", "Move to preview", "Move to final result"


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
    def __init__(self, address: str, number: int) -> None:
        self.visitor, self.chance = Visitor(address), random.Random(number)
        self.scenario = change(preset("investor"), {"wind.capacity_mw": 20 + 5 * number})
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.seen: list[tuple[Scenario, str]] = []  # with the NPV on screen
        self._wanted: set[str] = set()
        self._stored, self._asked_at, self._has_preview = 0, 0.0, False

    def work(self, end: float) -> None:
        time.sleep(self.chance.uniform(0, PAUSE_SECONDS[1]))
        while time.monotonic() < end:
            self.scenario = _moved(self.scenario, self.chance)
            self._draw(after_move=True)
            self._follow(min(time.monotonic() + self.chance.uniform(*PAUSE_SECONDS), end))
        while self._wanted:
            self._follow(time.monotonic() + 1)

    def _draw(self, after_move: bool) -> None:
        start = time.monotonic()
        panels, needs = self.visitor.draw_overview(self.scenario)
        now, wanted = time.monotonic(), {task["key"] for task in needs["tasks"]}
        if wanted and wanted != self._wanted:
            self.visitor.start(*needs["tasks"])
            self._stored, self._asked_at, self._has_preview = 0, start, False
        elif after_move and not needs["waiting"]:
            self.seconds[REDRAW].append(now - start)
        elif self._wanted and not wanted:
            self.seconds[FINAL].append(now - self._asked_at)
        if needs["previews"] and not needs["waiting"] and not self._has_preview:
            self.seconds[PREVIEW].append(now - self._asked_at)
            self._has_preview = True
        self._wanted = wanted
        if not needs["waiting"]:
            shown = SURFACE.preview(self.scenario) if wanted else self.scenario
            self.seen.append((shown, _headline(panels)))

    def _follow(self, until: float) -> None:
        while time.monotonic() < until:
            time.sleep(POLL_SECONDS)
            if self._wanted:
                status = self.visitor.status()
                assert status.get("state", "failed") not in ("failed", "lost"), status
                if status["state"] == "done" or status.get("stored", 0) > self._stored:
                    self._stored = status.get("stored", 0)
                    self._draw(after_move=False)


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


def rows() -> Iterator[tuple[str, ...]]:
    yield (
        f"{USERS} users for {SECONDS} s",
        "Count",
        "Median",
        "95th percentile",
        "Median over one user's",
    )
    with tempfile.TemporaryDirectory() as home, serving(Path(home)) as (address, server):
        Visitor(address).start(SURFACE.of(preset("investor")))
        time.sleep(10)
        alone = User(address, USERS)
        alone.work(time.monotonic() + SECONDS)
        users, memory_mb = [User(address, number) for number in range(USERS)], []
        with ThreadPoolExecutor(USERS) as pool:
            runs = [pool.submit(user.work, time.monotonic() + SECONDS) for user in users]
            while not all(run.done() for run in runs):
                memory_mb.append(_memory_mb(psutil.Process(server.pid)))
                time.sleep(1)
        errors = [run.exception() for run in runs if run.exception()]
        errors += ["logged"] * (Path(home) / "server.log").read_text().count("Traceback")
    for kind in (REDRAW, PREVIEW, FINAL):
        seconds = [each for user in users for each in user.seconds[kind]]
        median, slow = np.quantile(seconds, [0.5, 0.95])
        ratio = median / np.median(alone.seconds[kind])
        yield kind, str(len(seconds)), f"{median:.2f} s", f"{slow:.2f} s", f"{ratio:.1f}"
    seen = {each for user in users for each in user.seen}
    wrong = sum(not _is_right(*each) for each in seen)
    yield f"Wrong NPVs among {len(seen)} seen, each computed again", str(wrong), "", "", ""
    yield f"Errors{''.join(f'; {error!r}' for error in errors[:3])}", str(len(errors)), "", "", ""
    halves = np.array_split(memory_mb, 2)
    peaks = " and ".join(f"{half.max():.0f}" for half in halves)
    yield "Peak memory of server and jobs, first and second half", f"{peaks} MB", "", "", ""
