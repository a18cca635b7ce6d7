"""The Python interface, against the commands and its own page in the docs."""

import re
from dataclasses import fields

import numpy as np
import pytest

import windh2

from .commands import python
from .conftest import ROOT

DOC = (ROOT / "docs" / "python.md").read_text("utf-8")
SAMPLE = ROOT / "assets" / "synthetic-sample.csv"
SHORT = {"simulation.paths": 6, "project.lifetime_years": 12, "battery.energy_mwh": 10}
SETTINGS = " ".join(f"--set {key}={number}" for key, number in SHORT.items())
CASE = windh2.load_scenario(changes=SHORT)


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", DOC, re.DOTALL)
    assert len(examples) == 5
    exec("\n".join(examples), {})
    assert "Dear hydrogen" in (tmp_path / "dear.html").read_text("utf-8")
    assert (tmp_path / "dear.xlsx").read_bytes().startswith(b"PK")


def test_the_promised_names_are_documented_and_no_others():
    assert sorted(re.findall(r"^\| `(\w+)", DOC.partition("\n## ")[0], re.M)) == windh2.__all__
    assert all(getattr(windh2, name) for name in windh2.__all__)
    assert all(f"`{field.name}`" in DOC for field in fields(windh2.Valuation))
    assert {name for name in dir(CASE) if name[0] != "_"} == {"change", "inputs", "name"}


def test_importing_loads_no_library():
    probe = "import sys, windh2; sys.exit(bool({'numpy', 'pandas', 'pydantic'} & set(sys.modules)))"
    assert python(probe) == ""


def test_a_valuation_equals_the_commands(cli):
    result, printed = windh2.value(CASE), cli(f"value {SETTINGS} --json")
    npv = printed["npv_eur"]
    expected = printed | {f"npv_{name}_eur": npv[name] for name in ("stderr", "sd", "q05")}
    expected |= {
        "npv_eur": npv["mean"],
        "chance_of_loss": npv["chance_of_loss"],
        "wind_alone_npv_eur": printed["wind_alone_npv_eur"]["mean"],
    }
    for name in (field.name for field in fields(result) if field.repr):
        assert getattr(result, name) == expected[name]
        assert type(getattr(result, name)) in (float, type(None), dict)
    assert result.cash_flows.reset_index().to_dict("records") == printed["cash_flows"]
    assert result.path_npv_eur.mean() == pytest.approx(npv["mean"])


def test_a_surface_equals_the_commands(cli):
    plain = CASE.change({"battery.energy_mwh": np.int64(0)})
    cells = windh2.surface(plain, range(3, 6), np.arange(0, 0.35, 0.1))
    axes = "--h2-prices 3:5:1 --capacities 0:0.3:0.1"
    printed = cli(f"surface {SETTINGS} --set battery.energy_mwh=0 {axes} --json")
    assert cells.npv_eur_per_mw.unstack().to_numpy().tolist() == printed["npv_per_mw"]
    assert cells.stderr_eur_per_mw[4, 0.3] == printed["stderr_per_mw"][1][3]


@pytest.mark.parametrize(("kind", "name"), [("price", "price_eur_mwh"), ("wind", "wind_cf")])
def test_a_series_equals_the_commands(cli, kind, name, recwarn):
    series = windh2.read_series(SAMPLE, kind=kind)
    assert [str(each.message) for each in recwarn] == (
        printed := cli("read", SAMPLE, "--kind", kind, "--json")
    )["warnings"]
    assert (series.name, series.count(), series.mean()) == (name, printed["hours"], printed["mean"])


def test_a_file_gives_its_name_and_changes_come_last(tmp_path):
    (path := tmp_path / "case.toml").write_text('name = "=1+1"\n[wind]\ncapacity_mw = 7\n')
    loaded = windh2.load_scenario(str(path))
    assert (loaded.name, loaded.inputs["wind.capacity_mw"]) == ("=1+1", 7)
    larger = {"wind.capacity_mw": 9}
    assert len({windh2.load_scenario(path, changes=larger), loaded.change(larger), loaded}) == 2


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: windh2.load_scenario(preset="best"), "investor"),
        (lambda: windh2.load_scenario("missing.toml"), "Cannot read missing.toml"),
        (lambda: windh2.load_scenario({"wind.capacity_mw": 5}), "path as text"),
        (lambda: CASE.change({"wind.capacity": 5}), "Did you mean wind.capacity_mw"),
        (lambda: CASE.change(["wind.capacity_mw"]), "as a dictionary"),
        (lambda: windh2.value("investor"), "load_scenario"),
        (lambda: windh2.surface(CASE, 4, [0]), "list of numbers"),
        (lambda: windh2.surface(CASE, [4, np.nan], [0]), "hydrogen.price_eur_kg"),
        (lambda: windh2.surface(CASE, [3, 4, 6], [0]), "equal steps"),
        (lambda: windh2.read_series(SAMPLE, kind="sun"), "'price' or 'wind'"),
        (lambda: windh2.read_series(SAMPLE, kind="wind", zone="UTC"), "no option 'zone'"),
        (lambda: windh2.read_series(SAMPLE, kind="wind", date_order="x"), "argument date_order"),
        (lambda: windh2.write_report(CASE, "memo.pdf"), ".html"),
    ],
)
def test_bad_input_says_how_to_mend_it(call, complaint):
    with pytest.raises(windh2.InputError, match=complaint):
        call()
