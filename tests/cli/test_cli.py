import numpy as np
import pandas as pd
import pytest

from tests.commands import python
from tests.references.dispatch_lp import best_margin_eur

HEADER = "time_utc,price_eur_mwh,wind_onshore_cf\n"


def test_surface_includes_both_ends_of_its_axes(cli):
    result = cli(
        "surface --preset published --paths 8 --h2-prices 3:4:0.1 --capacities 0:1:0.05 --json"
    )
    assert result["h2_prices"] == [round(3 + step / 10, 1) for step in range(11)]
    assert np.shape(result["npv_per_mw"]) == np.shape(result["stderr_per_mw"]) == (11, 21)
    assert result["optimal_capacity"] == [
        result["capacities"][best] for best in np.argmax(result["npv_per_mw"], axis=1)
    ]


def test_value_agrees_with_the_surface(cli):
    options = "--paths 8 --seed 3 --set wind.capacity_mw=40 --json"
    value = cli(f"value {options}")
    surface = cli(f"surface {options} --h2-prices 5 --capacities 0.1")
    assert value["npv_eur"]["mean"] == pytest.approx(40 * surface["npv_per_mw"][0][0], abs=1)
    assert value["npv_eur"]["stderr"] == pytest.approx(value["npv_eur"]["sd"] / 8**0.5)
    assert value["npv_eur"]["q05"] < value["npv_eur"]["mean"]
    assert [row["year"] for row in value["cash_flows"]] == list(range(2027, 2058))


@pytest.mark.parametrize(
    "setting",
    [
        "wind.curtailment=0",
        "electrolyser.capacity_ratio=0",
        "discount.rate=0",
        "hydrogen.price_eur_kg=0.05",
    ],
)
def test_edge_cases_are_finite(cli, setting):
    result = cli(f"value --paths 4 --set {setting} --json")
    assert None not in result["npv_eur"].values()
    no_hydrogen = setting.startswith(("electrolyser", "hydrogen"))
    assert (
        (result["lcoh_eur_kg"] is None)
        == no_hydrogen
        == (result["performance"]["hydrogen_t_year"] == 0)
    )


def test_readable_tables(cli):
    assert "Best k_h" in cli("surface --paths 4")
    assert "electrolyser.stack_loss_per_1000_hours" in cli("inputs")
    hopeless = cli("value --paths 4 --set wind.fixed_cost_eur_kw_year=500")
    assert "n/a" in next(line for line in hopeless.splitlines() if "Project IRR" in line)


@pytest.mark.parametrize("horizon", ["day", "all"])
def test_dispatch_of_a_real_file_equals_highs(cli, shared, horizon):
    file = shared / "data" / "market_germany_2025.csv.gz"
    result = cli(
        f"dispatch {file} --wind-mw 50 --grid-mw 20 --electrolyser-mw 8 --hydrogen-value 70 "
        f"--battery-mwh 25 --battery-mw 10 --efficiency 0.9 --horizon {horizon} --json"
    )
    hours = pd.read_csv(file)
    wind = 50 * hours.wind_onshore_cf.to_numpy()
    optimum = best_margin_eur(
        hours.price_eur_mwh.to_numpy(),
        wind,
        20,
        8,
        70,
        25,
        10,
        0.9,
        24 if horizon == "day" else None,
    )
    assert result.pop("margin_eur") == pytest.approx(optimum, rel=1e-9)
    assert sum(result.values()) == pytest.approx(wind.sum())


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        (
            "value --set electrolyser.capacity_ratio=2",
            "electrolyser.capacity_ratio must be a number between 0 and 1",
        ),
        ("value --set wind", "KEY=VALUE"),
        ("value --preset best", "choose one of investor"),
        ("value --paths 0", "simulation.paths must be a whole number between 2 and"),
        ("value missing.toml", "Cannot read missing.toml"),
        ("surface --h2-prices 4:3:0.1", "FROM:TO:STEP"),
        ("surface --h2-prices 3:4:0", "positive step"),
        ("surface --capacities 0:1:1e-300", "take a larger step"),
        ("dispatch missing.csv", "Cannot read missing.csv"),
        ("dispatch x.csv --efficiency 90", "--efficiency must be a number between 0.01 and 1"),
        ("dispatch x.csv --wind-mw nan", "--wind-mw must be a number between"),
    ],
)
def test_bad_options_give_one_message(cli, command, complaint):
    message = cli(command, status=2)
    assert complaint in message
    assert message.count("\n") == 1


@pytest.mark.parametrize(
    ("command", "content", "complaint"),
    [
        ("dispatch", "", "not a readable table"),
        ("dispatch", "a,b\n1,2\n", "no rows with a date"),
        ("dispatch", HEADER, "no rows"),
        (
            "dispatch",
            HEADER + "2024-01-01T00:00Z,50,38\n",
            "line 2: '38' in 'wind_onshore_cf' is out of range for a capacity factor",
        ),
        (
            "dispatch",
            HEADER + "2024-01-01T00:00Z,50,0.3\n2024-01-01T00:00Z,90,0.3\n",
            "listed twice",
        ),
        ("dispatch", HEADER + "2024-01-01T00:00Z,,0.3\n", "no column with price values"),
        ("dispatch", "time_utc,price,power\n2024-01-01T00:00Z,50,7\n", "Give --wind-unit"),
        ("value", "[wind\n", "not valid TOML"),
        ("value", "format = 9\n", "upgrade windh2"),
        ("value", "[wind]\nsize = 3\n", "no input called 'wind.size'"),
    ],
)
def test_bad_files_are_explained(cli, tmp_path, command, content, complaint):
    (tmp_path / "input").write_text(content)
    assert complaint in cli(f"{command} {tmp_path / 'input'}", status=2)


def test_dispatch_counts_days_from_the_first_row_and_gaps_as_windless(cli, tmp_path):
    times = pd.date_range("2024-01-01", periods=25, freq="h")
    cells = [",1", *["0,0"] * 22, "10,1", "90,"]
    file = tmp_path / "hours.csv"
    file.write_text(HEADER + "".join(f"{t},{c}\n" for t, c in zip(times, cells, strict=True)))
    command = f"dispatch {file} --wind-mw 1 --battery-mwh 2 --efficiency 1 --json --horizon"
    assert cli(f"{command} day")["margin_eur"] == pytest.approx(10)
    assert cli(f"{command} all")["margin_eur"] == pytest.approx(90)


def test_read_and_dispatch_take_exports(cli, tmp_path):
    price, wind = tmp_path / "a.csv", tmp_path / "b.csv"
    price.write_text("Zeit;Preis [EUR/MWh]\n15.01.2024 01:00;10,5\n15.01.2024 02:00;20,5\n")
    wind.write_text("time_utc,power (kW)\n2024-01-15 00:00,500\n2024-01-15 01:00,1000\n")
    assert "Give --timezone" in cli(f"read {price} --kind price", status=2)
    result = cli(f"read {price} --kind price --timezone CET --json")
    assert result["first_hour_utc"] == "2024-01-15T00:00:00Z"
    assert (result["hours"], result["mean"], result["warnings"]) == (2, 15.5, [])
    assert "0.750" in cli(f"read {wind} --kind wind")
    both = cli(f"dispatch {price} {wind} --timezone CET --capacity-mw 2 --wind-mw 4 --json")
    assert both["margin_eur"] == pytest.approx(10.5 + 2 * 20.5)


def test_the_model_imports_nothing_from_the_dashboard():
    code = (
        "import sys, windh2.studies.commands; sys.exit(bool({'dash', 'plotly', 'components'} & "
        "set(sys.modules)))"
    )
    assert python(code) == ""
