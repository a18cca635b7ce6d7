"""The overview of the default scenario in Chromium, on the same cores as the server."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

from tests.browser import SETTLED, launch
from tests.commands import serving

from .timing import verdict

_FILLED = """[...document.querySelectorAll('main .js-plotly-plot')]
    .filter(plot => plot.data?.length).length === 4"""
# From the key press until the four charts and the key figures are drawn, and until they are final.
_STOPWATCH = f"""() => {{
    const plots = document.querySelectorAll('main .js-plotly-plot');
    const figures = document.getElementById('key-figures'), waiting = new Set([...plots, figures]);
    window.timing = new Promise(resolve => document.addEventListener('keydown', press => {{
        let first, last;
        const drawn = part => () => {{
            last = (performance.now() - press.timeStamp) / 1000;
            if (waiting.delete(part)) first = last;
        }};
        new MutationObserver(drawn(figures))
            .observe(figures, {{subtree: true, childList: true, characterData: true}});
        for (const plot of plots) {{
            if (plot.stopwatch) plot.removeListener('plotly_afterplot', plot.stopwatch);
            plot.on('plotly_afterplot', plot.stopwatch = drawn(plot));
        }}
        let calm = 0;
        const watch = setInterval(() => {{
            calm = waiting.size === 0 && ({SETTLED}) ? calm + 1 : 0;
            if (calm < 4) return;
            clearInterval(watch);
            resolve([first, last]);
        }}, 100);
    }}, {{once: true, capture: true}}));
}}"""
# The control, its key, presses, and the targets in seconds for the first and the final picture.
_MOVES = {
    "Hydrogen price": ("h2-price", "ArrowRight", 11, None, None),
    "Electrolyser size": ("capacity", "ArrowRight", 11, None, None),
    "Discount rate": ("discount", "ArrowRight", 5, 1, 5),
    "Back to a scenario seen before": ("discount", "ArrowLeft", 5, None, None),
    "Curtailment": ("curtailment", "ArrowRight", 5, 1, 5),
    "Battery": ("battery", "ArrowRight", 5, 1, 15),
}
_REDRAW = """async () => {
    const start = performance.now();
    await Promise.all([...document.querySelectorAll('main .js-plotly-plot')].map(plot =>
        Plotly.react(plot, structuredClone(plot.data), plot.layout)));
    return (performance.now() - start) / 1000;
}"""


def _press(page: Page, control: str, key: str) -> list[float]:
    """Seconds to the first and the final picture, and of the baseline."""
    page.wait_for_timeout(300)
    baseline = page.evaluate(_REDRAW)
    page.wait_for_timeout(500)
    page.evaluate(_STOPWATCH)
    page.press(f"#{control} [role=slider]", key)
    return [*page.evaluate("window.timing"), baseline]


def _start_up_seconds(browser: Browser, home: Path) -> float:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    start = time.perf_counter()
    # An installed copy has its bytecode, so a checkout must be allowed to keep its own.
    with serving(home, {"PYTHONDONTWRITEBYTECODE": ""}) as (address, _):
        page.goto(address)
        page.wait_for_function(f"() => {_FILLED}", timeout=180_000, polling=50)
        seconds = time.perf_counter() - start
        page.wait_for_function(f"() => {SETTLED}", timeout=180_000, polling=50)
        page.close()
    return seconds


def rows() -> Iterator[tuple[str, ...]]:
    yield "Move", "First picture", "Against Plotly alone", "Final result", "Jobs", "Target"
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, homes = launch(playwright), [Path(tempfile.mkdtemp(dir=folder)) for _ in range(4)]
        _start_up_seconds(browser, homes[0])  # compiles the kernels, if need be
        for label in ("Server start, empty cache", "Server start, result cached"):
            seconds = np.median([_start_up_seconds(browser, home) for home in homes[1:]])
            yield label, f"{seconds:.1f} s", "", "", "", verdict("5 s", seconds <= 5)
        with serving(homes[0]) as (address, _):
            page, started = browser.new_page(viewport={"width": 1440, "height": 900}), []
            page.on(
                "request",
                lambda sent: '"tasks":[{' in (sent.post_data or "") and started.append(sent),
            )
            page.goto(address)
            page.wait_for_function(f"() => {SETTLED} && {_FILLED}", timeout=180_000)
            page.wait_for_timeout(3000)
            for label, (control, key, count, most_first, most_final) in _MOVES.items():
                started.clear()
                first, final, alone = np.median(
                    [_press(page, control, key) for _ in range(count)], 0
                )
                pairs = (first, most_first), (final, most_final)
                targets = [verdict(f"{most} s", seconds <= most) for seconds, most in pairs if most]
                yield (
                    label,
                    f"{first:.2f} s",
                    f"{first / alone:.1f} times {alone:.2f} s",
                    f"{final:.1f} s" if most_final else "",
                    f"{len(started) / count:g}",
                    "; ".join(targets),
                )
