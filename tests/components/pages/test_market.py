"""The Market page, and a site's way into it."""

import math

import plotly.graph_objects as go
import pytest
from playwright.sync_api import expect
from plotly.io.json import to_json_plotly

from components.jobs.store import ResultStore
from components.pages.market import PAGE
from components.shell.edit_table import with_decimal_points
from tests.browser import QUICK
from tests.components.pages.test_pages import draw, work_off
from tests.conftest import case
from tests.valuation.test_own_site import synthetic_csv, synthetic_output, synthetic_weather
from windh2.errors import InputError
from windh2.scenario import change

PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.focus();
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


def drawn(scenario, tmp_path):
    store = ResultStore(tmp_path)
    work_off(draw(PAGE, scenario, store)[1], store)
    contents, needs = draw(PAGE, scenario, store)
    assert needs["waiting"] == []
    assert not any(word in to_json_plotly(contents) for word in ("NaN", " nan", "None"))
    return contents, {
        name: {trace.name: trace for trace in go.Figure(contents[name]).data}
        for name in PAGE.charts
    }


@pytest.fixture(autouse=True)
def no_running_app(monkeypatch):
    monkeypatch.setattr("components.pages.market.get_relative_path", str)


def test_the_charts_run_from_history_into_the_outlook(tmp_path):
    scenario = case("germany", market__outlook="high")
    charts = drawn(scenario, tmp_path)[1]
    prices, solar = charts["forward-curve"], charts["solar-capture"]
    assert prices["Forward curve"].y[0] == dict(scenario.market.forward_curve)[2028]
    # Lognormal with a mean of one: the first year's shock is 12%, and 1.2816 is the ninth decile.
    assert prices["P90 to P10"].y[0] / prices["Forward curve"].y[0] == pytest.approx(
        math.exp(1.2816 * 0.12 - 0.12**2 / 2), rel=0.005
    )
    real = dict(zip(prices["Real years"].x, prices["Real years"].y, strict=True))
    assert real[2025] == pytest.approx(89.32 * 1.03 * 1.023, abs=0.1)  # SMARD, in 2027 money
    assert solar["High outlook"].y[5] < solar["Low to high"].y[5]
    assert list(charts["mean-day"]) == ["2028", "2035", "2050"]
    assert sum(charts["mean-day"]["2028"].y) / 24 == pytest.approx(
        prices["Forward curve"].y[0], 1e-3
    )


@pytest.mark.parametrize(
    ("name", "changes", "why"),
    [
        ("published", {}, "has no solar or load"),
        ("investor", {"market.preset": "published"}, "The shape stays fixed"),
        ("poland", {"market.shape": "fixed"}, "no effect while the shape is fixed"),
    ],
)
def test_a_fixed_shape_says_why(name, changes, why, tmp_path):
    contents, charts = drawn(change(case(name, project__lifetime_years=1), changes), tmp_path)
    assert why in to_json_plotly(contents)
    assert "Low to high" not in charts["wind-capture"]


def test_decimal_commas_are_read_and_thousands_are_not_guessed():
    assert with_decimal_points([["70,5", "0,125", "1,200"]]) == [["70.5", "0.125", "1,200"]]
    with pytest.raises(InputError, match="1.200 may mean thousands"):
        with_decimal_points([["70,5", "1.200"]])


def test_from_a_market_and_a_pasted_outlook_to_a_site_and_the_verdict(tab):
    page, own_curve = tab.page, ((2030, 77.0),)
    tab.open(change(QUICK, {"market.forward_curve": own_curve}), "/market")
    page.get_by_role("button", name="Germany").click()
    expect(page.locator("#replaced-inputs")).to_contain_text("2030: 77 EUR/MWh")
    tab.act(lambda: page.click("#keep-mine"))
    assert (
        tab.scenario().market == change(case("germany"), {"market.forward_curve": own_curve}).market
    )

    before, cell = tab.plotted("solar-capture"), page.locator(".edit-table input")
    header = "Outlook\tYear\tWind\tSolar\tDemand\tBatteries\tFlexible\r\n"
    rows = "Central\t2030\t200,5\t90\t500\t0\t0\r\nCentral\t2050\t300\tlots\t600\t50\t20\r\n"
    cell.nth(9).evaluate(PASTE, header + rows)
    expect(page.locator("#outlook-refusal")).to_contain_text("Row 2: solar must be a number")
    assert tab.scenario().market.outlook_table == case("germany").market.outlook_table
    cell.nth(5).evaluate(PASTE, "1\t2\t3")
    expect(page.locator("#outlook-refusal")).to_contain_text("3 columns, and 2 fit")
    cell.nth(2).evaluate(PASTE, "Solar\tWind\n1\t2")
    expect(page.locator("#outlook-refusal")).to_contain_text("“Solar” would land under “Wind, TWh”")
    page.get_by_label("Solar, TWh, row 2").fill("120")
    tab.act(lambda: page.keyboard.press("Enter"))
    assert tab.scenario().market.outlook_table == (
        ("central", 2030, 200.5, 90, 500, 0, 0),
        ("central", 2050, 300, 120, 600, 50, 20),
    )
    expect(page.locator("#outlook-refusal")).to_be_empty()
    tab.plotted("solar-capture", other_than=before)

    tab.visit("Your data")
    page.fill("#p50", "306.81")
    tab.act(lambda: page.click("#use-p50"))
    content = synthetic_csv(synthetic_output(synthetic_weather(1))).encode()
    page.locator("#wind-source input[type=file]").first.set_input_files(
        {"name": "<b>synthetic.csv", "mimeType": "text/csv", "buffer": content}
    )
    page.click("text=Use the wind file as your site")
    expect(page.locator("#site-offer")).to_contain_text("assumed to be 0.67")
    tab.settle()
    page.click("text=Use this site, at its")
    tab.act(lambda: page.click("#keep-mine"))
    assert tab.scenario().wind.mean_capacity_factor == 0.35
    tab.visit("Overview")
    expect(page.locator("#verdict")).to_contain_text(
        "follows your central outlook. Site: <b>synthetic.csv, 2013."
    )
