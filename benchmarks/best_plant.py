"""The search for the best plant: against brute force, and its time."""

import itertools
import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from windh2.formatting import money, percent
from windh2.scenario import Scenario, change, preset
from windh2.valuation.best_plant.mixes import Ladders, Mix
from windh2.valuation.best_plant.search import Question, best_plant, value_in_full
from windh2.valuation.memory import forget

from .timing import draw_normals, verdict

_OWED: dict[str, Any] = {
    "hydrogen.offtake_t_year": 1000,
    "hydrogen.delivery": "hour",
    "hydrogen.price_eur_kg": 7.5,
    "hydrogen.shortfall_eur_kg": 3,
}
_EVERYTHING = _OWED | {
    "hydrogen.rfnbo": True,
    "electrolyser.grid_import": True,
    "battery.grid_charging": True,
    "battery.reserve_share": 0.3,
    "battery.investment_eur_kwh": 80,
    "battery.replacement_eur_kwh": 60,
}
_QUESTIONS: tuple[tuple[Any, float], ...] = (("mean", 0), ("cvar", 0), ("mean", 0.98))
# Every mix of these is valued in full. The search has its own, wider ranges.
_GRID: Ladders = {
    "electrolyser": [0.076, 0.084, 0.09, 0.097, 0.115],
    "battery": [0, 4],
    "solar": [5, 10, 16],
    "store": [1, 1.6, 2.5, 4, 6.4],
}


def rows() -> Iterator[tuple[str, ...]]:
    yield "Goal", "Least share", "Search", "Its value", "Brute force", "Its value", "Search less it"
    tanks = {"store.tank_fill_hours": 12, "store.tank_empty_hours": 12}
    scenario = change(preset("investor"), _OWED | tanks | {"simulation.paths": 1024})
    mixes = itertools.starmap(Mix, itertools.product(*_GRID.values()))
    full = {mix: value_in_full(mix.built_in(scenario)) for mix in mixes}
    for goal, share in _QUESTIONS:
        question = Question(scenario=scenario, goal=goal, least_share=share)
        scores = {mix: question.score_eur(npv) for mix, (npv, own) in full.items() if own >= share}
        brute, best = max(scores, key=scores.__getitem__), best_plant(question)
        found_eur = question.score_eur(best.design.project_npv_eur)
        yield (
            goal,
            percent(share),
            *(_named(best.mix, scenario), money(found_eur)),
            *(_named(brute, scenario), money(scores[brute])),
            money(found_eur - scores[brute], signed=True),
        )


def _named(mix: Mix, scenario: Scenario) -> str:
    sizes = mix._replace(electrolyser=mix.electrolyser * scenario.wind.capacity_mw)
    return " / ".join(f"{size:g}" for size in sizes)


def _timed(work: Callable[[], Any]) -> tuple[Any, float, float]:
    """The result, CPU seconds and wall seconds."""
    cpu_s, wall_s = time.process_time(), time.perf_counter()
    return work(), time.process_time() - cpu_s, time.perf_counter() - wall_s


def time_rows() -> Iterator[tuple[str, ...]]:
    yield "Case", "Best mix", "Mixes tried", "Of", "CPU time", "Wall time", "Target"
    short = {"project.lifetime_years": 2, "simulation.paths": 128}
    best_plant(Question(scenario=change(preset("investor"), _EVERYTHING | short)))  # compiles
    baseline_s = _timed(draw_normals)[1]
    for label, changes, share in (
        ("Default", {}, 0),
        ("1,000 t a year by the hour", _OWED, 0),
        ("The same, at least 98%", _OWED, 0.98),
        ("Everything on, at least 99%", _EVERYTHING, 0.99),
    ):
        scenario = change(preset("investor"), changes)
        forget()
        question = Question(scenario=scenario, least_share=share)
        best, cpu_s, wall_s = _timed(partial(best_plant, question))
        yield (
            label,
            _named(best.mix, scenario),
            str(best.mixes_tried),
            f"{math.prod(map(len, best.ladders.values())):,}",
            f"{cpu_s:.1f} s, {cpu_s / baseline_s:.1f} B of {baseline_s:.1f} s",
            f"{wall_s:.1f} s, {wall_s / baseline_s:.1f} B",
            verdict("3 B", wall_s <= 3 * baseline_s),
        )
