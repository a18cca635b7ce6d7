"""Scenarios stored in format 1 keep their meaning. The NPVs are those of commit 0176acc."""

import hashlib
import json

import pytest

from windh2.files.scenario_file import load_scenario, read_scenario_file
from windh2.files.scenario_link import decode_link, encode_link
from windh2.scenario import change, format_1, preset
from windh2.scenario.catalogue import differences, flatten
from windh2.valuation.design import value_design

from ..conftest import ROOT

# Without the two kinds of ageing, whose faults have been corrected since.
UNAGED = {"wind.degradation_per_year": 0, "electrolyser.stack_ageing": False}


def stored(text):
    return read_scenario_file(text.encode(), "old.toml").scenario


@pytest.mark.parametrize(
    ("name", "changes", "npv_eur"),
    [
        ("published", {}, 175643943),
        ("published-flat", {"battery.energy_mwh": 50}, 153692307),
        ("published", {"contract.kind": "cfd", "support.cover_share": 0.5}, 181753261),
        ("published", {"electrolyser.shared": True}, 164499343),
        ("investor", UNAGED, 27715383),
        ("germany", UNAGED | {"wind.grid_limit_ratio": 0.6}, 32379973),
        (
            "denmark",
            UNAGED | {"electrolyser.capacity_ratio": 0, "battery.energy_mwh": 50},
            -2983976,
        ),
    ],
)
def test_a_file_that_leans_on_a_preset_gives_the_released_npv(name, changes, npv_eur):
    scenario = change(stored(f'format = 1\npreset = "{name}"'), changes | {"simulation.paths": 4})
    assert value_design(scenario).project_npv_eur.mean == pytest.approx(npv_eur, abs=300)


def test_the_frozen_presets_hold_the_released_inputs():
    keys = json.loads((ROOT / "tests" / "formats" / "link-1.json").read_text())
    keys = [*keys, *(key for key in flatten(preset("spain")) if ".two_factor." in key)]
    values = [[flatten(each)[key] for key in keys] for _, each in sorted(format_1.PRESETS.items())]
    assert hashlib.sha256(json.dumps(values).encode()).hexdigest()[:16] == "d6c2ed9988dd5cb4"


def test_a_file_with_no_format_is_of_format_1_and_so_is_its_market(tmp_path):
    scenario = stored('[market]\npreset = "germany"')
    assert differences(scenario, format_1.PRESETS["germany"]) == {
        "wind.degradation_scope": "turbines"
    }
    assert stored('format = 2\npreset = "germany"') == preset("germany")
    (tmp_path / "old.toml").write_text('[market]\npreset = "germany"')
    moved = load_scenario(tmp_path / "old.toml", None, {"market.preset": "france"})
    france = change(preset("france"), {"market.shape": "fixed"}).market
    assert (moved.market, moved.wind) == (france, scenario.wind)


@pytest.mark.parametrize(("name", "scope"), [("investor", "turbines"), ("published", "margin")])
def test_a_link_is_corrected_as_a_file_is(name, scope):
    link = encode_link(format_1.PRESETS[name], name)
    assert decode_link(link).scenario.wind.degradation_scope == "margin"
    old = decode_link("1" + link[1:]).scenario
    assert (old, old.wind.degradation_scope) == (stored(f'preset = "{name}"'), scope)


def test_the_new_curtailment_rule_is_offered_and_keeps_a_chosen_level():
    old = stored('preset = "germany"')
    assert format_1.has_old_curtailment(old, "germany")
    assert not format_1.has_old_curtailment(preset("published"), "published")
    new = change(old, format_1.new_curtailment(old)).wind
    assert (new.curtailment, new.curtailment_pattern, new.curtailment_paid) == (
        0.03,
        "windiest_hours",
        True,
    )
    chosen = change(old, {"wind.curtailment": 0.12})
    assert change(chosen, format_1.new_curtailment(chosen)).wind.curtailment == 0.12
