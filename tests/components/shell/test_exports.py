"""The export menus of charts and tables, in Chromium."""

import struct
import zlib
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser import QUICK
from windh2.figures.style import figure, line, plain
from windh2.files.names import download_name
from windh2.valuation.design import value_design

NAMES = ["=1+1", "<b>x</b>", 'Peñaflor "Süd"', "1,2", "1,234", "=1+1%", "@a; &lt;", "+1"]
AS_TEXT = ["'" * (name[0] in "=@+") + name for name in NAMES]
CHART = "npv-histogram"
MENU = f".panel:has(> #{CHART}) .downloads"


def inches(png):
    """Width and height as Word takes them, after checking every chunk's sum."""
    chunks, start = [], 8
    while start < len(png):
        end = start + 8 + int.from_bytes(png[start : start + 4], "big")
        assert zlib.crc32(png[start + 4 : end]) == int.from_bytes(png[end : end + 4], "big")
        chunks.append((png[start + 4 : start + 8], png[start + 8 : end]))
        start = end + 4
    assert [kind for kind, _ in chunks[:2]] == [b"IHDR", b"pHYs"]
    assert struct.unpack(">IIB", chunks[1][1]) == (11811, 11811, 1)
    return [pixels / 300 for pixels in struct.unpack(">II", chunks[0][1][:8])]


def test_charts_and_tables_download(tab):
    tab.open(path="/sizing").plotted("large-surface")
    name, slide = tab.export("large-surface", "png")
    assert (name, inches(slide)) == ("windh2-large-surface.png", pytest.approx([40 / 3, 7.5]))
    assert inches(tab.export("npv-by-size", "png-page")[1]) == pytest.approx([6.3, 4.2], abs=0.1)
    for kind, width in (("svg", "338.7mm"), ("svg-page", "160.0mm")):
        svg = ElementTree.fromstring(tab.export("npv-by-size", kind)[1])
        assert (svg.get("width"), svg.get("viewBox")[:4]) == (width, "0 0 ")
        assert "24 paths · seed 1" in "".join(svg.itertext())

    cell = next(row for row in tab.csv_rows("large-surface") if row[:2] == ["5", "0.1"])
    npv_eur = value_design(QUICK).project_npv_eur.mean
    assert float(cell[2]) == pytest.approx(npv_eur / 1e6, abs=0.001)
    assert ["Your choice", "0.1"] in [row[:2] for row in tab.csv_rows("npv-by-size")]
    header, *rows = tab.csv_rows("surface-table")
    at_five = next(row for row in rows if row[0] == "5.00")
    assert float(at_five[header.index("0.1")]) == round(float(cell[2]), 1)


def test_names_stay_text_and_a_long_title_wraps(tab):
    tab.open().plotted(CHART)
    traces = [line(plain(name), [plain(name)], [-1.5], "#000") for name in NAMES]
    bar = {"type": "bar", "name": "k<sub>h</sub>", "x": [1], "base": [2], "y": [3], "text": "all"}
    tab.page.evaluate(
        "([id, figure]) => dash_clientside.set_props(id, {figure})",
        [CHART, figure("A long title, " * 10, [*traces, bar])],
    )
    expect(tab.page.locator(f"#{CHART}")).to_contain_text("Peñaflor")
    *named, low, high = tab.csv_rows(CHART)[1:]
    assert [row[:3] for row in named] == [[name, name, "-1.5"] for name in AS_TEXT]
    assert [low[:3], high[:3], high[5]] == [["k_h, from", "1", "2"], ["k_h, to", "1", "5"], "all"]
    svg = ElementTree.fromstring(tab.export(CHART, "svg-page")[1])
    assert all(name in "".join(svg.itertext()) for name in NAMES)
    assert len(svg.find(".//*[@class='gtitle']")) == 2

    numbers = ["-1,234.5", "+1,000", "-3.5%", "-3 ± 1"]
    written = tab.page.evaluate(
        """rows => {
            const table = document.createElement("table");
            for (const row of rows) {
                const added = table.insertRow();
                for (const text of row) added.insertCell().textContent = text;
            }
            return windh2Exports.tablesCsv([table]).text();
        }""",
        [NAMES, ["1,234", *numbers]],
    )
    assert written.splitlines() == [
        ''''=1+1,<b>x</b>,"Peñaflor ""Süd""","1,2","1,234",'=1+1%,"'@a; &lt;",'+1''',
        """"1,234",-1234.5,1000,-3.5%,'-3 ± 1""",
    ]

    for name in NAMES[:3]:
        tab.page.evaluate("name => { dash_clientside.scenario.name = () => name; }", name)
        assert tab.export(CHART, "csv")[0] == f"windh2-{download_name(name, '')}-{CHART}.csv"


def test_error_bars_are_further_columns(tab):
    tab.open()
    bars = {"error_x": {"array": [0.5, 0]}, "error_y": {"array": [3, 4], "arrayminus": [1, 2]}}
    with_bars = {"name": "a", "x": [1, 2], "y": [5, 6]} | bars
    without = {"name": "b", "x": [3], "y": [7]}

    def lines(*traces):
        written = "data => windh2Exports.chartCsv({data, layout: {}}).text()"
        return tab.page.evaluate(written, list(traces)).splitlines()

    assert lines(without) == ["Series,x,y,x axis,y axis,Label", "b,3,7,,,"]
    assert lines(with_bars, without) == [
        "Series,x,y,x axis,y axis,Label,x error minus,x error plus,y error minus,y error plus",
        "a,1,5,,,,0.5,0.5,1,3",
        "a,2,6,,,,0,0,2,4",
        "b,3,7,,,,,,,",
    ]


def test_the_keyboard_copies_and_each_refusal_is_explained(tab):
    page = tab.page
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.open().plotted(CHART)
    message, downloads = page.locator(f"{MENU} [role=status]"), []
    page.on("download", lambda download: downloads.append(download))
    page.focus(f"{MENU} summary")
    for key in ("Enter", "Tab", "ArrowLeft", "ArrowLeft", "Enter"):
        page.keyboard.press(key)
    expect(message).to_have_text("Copied.")
    pasted = """async () => {
        const [item] = await navigator.clipboard.read();
        return (await createImageBitmap(await item.getType("image/png"))).width;
    }"""
    assert page.evaluate(pasted) == 1890

    page.evaluate("Object.defineProperty(window, 'isSecureContext', {value: false})")
    page.keyboard.press("Enter")
    expect(message).to_contain_text("only over https")
    page.keyboard.press("Escape")
    expect(page.locator(f"{MENU} summary")).to_be_focused()
    expect(message).to_be_hidden()

    # The server's answers are held back, so the chart stays behind the slider.
    tab.hold_back("page-overview")
    tab.press("h2-price")
    expect(page.locator(f".panel:has(> #{CHART})")).to_have_attribute("data-state", "stale")
    page.focus(f"{MENU} summary")
    for key in ("ArrowUp", "Enter"):
        page.keyboard.press(key)
    expect(message).to_contain_text("does not match the inputs")
    assert downloads == []
