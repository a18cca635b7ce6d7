"""The default scenario in Chromium, on the same cores as the server."""

import json
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

from tests.browser import SETTLED, Tab, launch
from tests.commands import serving
from windh2.scenario import change, preset

from .timing import against_baseline, draw_normals, seconds

VIEWPORT = {"width": 1440, "height": 900}
# From a key press until every panel is drawn and final.
_STOPWATCH = f"""() => {{
    window.timing = new Promise(resolve => document.addEventListener('keydown', press => {{
        const before = location.href;
        const watch = new MutationObserver(() => {{
            if (location.href === before || !({SETTLED})) return;
            watch.disconnect();
            resolve((performance.now() - press.timeStamp) / 1000);
        }});
        watch.observe(document.body, {{attributeFilter: ['data-status']}});
    }}, {{once: true, capture: true}}));
}}"""
_REDRAW = """async () => {
    const start = performance.now();
    await Promise.all([...document.querySelectorAll('main .js-plotly-plot')].map(plot =>
        Plotly.react(plot, structuredClone(plot.data), plot.layout)));
    return (performance.now() - start) / 1000;
}"""


class Move(NamedTuple):
    label: str
    path: str
    control: str
    divisor: int | None = None  # of B, for the target; without one, Plotly is the baseline


# Curtailment changes every hour's dispatch, so a page can reuse nothing after it.
_MOVES = (
    Move("Overview: hydrogen price", "/", "h2-price"),
    Move("Overview: electrolyser size", "/", "capacity"),
    Move("Overview: discount rate", "/", "discount", 10),
    Move("Overview: curtailment", "/", "curtailment", 10),
    Move("Overview: battery", "/", "battery", 4),
    Move("Sizing: curtailment", "/sizing", "curtailment", 2),
    Move("Risk: curtailment", "/risk", "curtailment", 2),
    Move("Contracts: curtailment", "/contracts", "curtailment", 2),
    Move("Decisions: curtailment", "/decisions", "curtailment", 2),
)


def final_seconds(page: Page, control: str) -> float:
    page.wait_for_timeout(600)
    page.evaluate(_STOPWATCH)
    page.press(f"#{control} [role=slider]", "ArrowRight")
    return page.evaluate("window.timing")


def _start_up_seconds(browser: Browser, home: Path) -> float:
    page = browser.new_page(viewport=VIEWPORT)
    start = time.perf_counter()
    # An installed copy has its bytecode, so a checkout must be allowed to keep its own.
    with serving(home, {"PYTHONDONTWRITEBYTECODE": ""}) as (address, _):
        page.goto(address)
        page.wait_for_function(f"() => {SETTLED}", timeout=300_000, polling=50)
        taken = time.perf_counter() - start
        page.close()
    return taken


def _row(tab: Tab, move: Move, seed: int) -> tuple[str, ...]:
    tab.open(change(preset("investor"), {"simulation.seed": seed}), move.path)
    asked = tab.requests("job")
    if move.divisor is None:
        rounds = [
            (tab.page.evaluate(_REDRAW), final_seconds(tab.page, move.control)) for _ in range(11)
        ]
        alone, final = np.median(rounds, 0)
        timed = f"{final:.2f} s", f"{final / alone:.1f} times Plotly's {alone:.2f} s", ""
    else:
        before = seconds(draw_normals)
        rounds = [final_seconds(tab.page, move.control) for _ in range(5)]
        baseline = (before + seconds(draw_normals)) / 2
        timed = against_baseline(np.median(rounds), baseline, move.divisor)
    jobs = sum('"tasks": [{' in json.dumps(request) for request in asked)
    return move.label, *timed, f"{jobs / len(rounds):g}"


def rows() -> Iterator[tuple[str, ...]]:
    yield "From a move to the final page", "Median", "Ratio", "Target", "Jobs"
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, homes = (
            launch(playwright, whole=True),
            [Path(tempfile.mkdtemp(dir=folder)) for _ in range(4)],
        )
        _start_up_seconds(browser, homes[0])  # compiles the kernels, if need be
        with serving(homes[0]) as (address, _):
            for seed, move in enumerate(_MOVES, 100):
                page = browser.new_page(viewport=VIEWPORT)
                yield _row(Tab(page, address), move, seed)
                page.close()
        for label in ("Server start, empty cache", "Server start, result cached"):
            taken = np.median([_start_up_seconds(browser, home) for home in homes[1:]])
            yield label, f"{taken:.1f} s", "", "", ""
