"""The reader on real exports, and on small synthetic files with one difficulty each."""

import contextlib
import gzip
import io
import json
import pickle
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from windh2.errors import InputError
from windh2.files.series import (
    MOST_BYTES,
    Ambiguous,
    ReadOptions,
    SourceFile,
    join_hours,
    load_file,
    read_series,
)

PRICE = "time_utc,price_eur_mwh"
LOCAL = "time,price (EUR/MWh)"


def table(header, *values, start="2024-01-15", minutes=60, form="%F %H:%M"):
    separator = ";" if ";" in header else ","
    times = pd.date_range(start, periods=len(values), freq=f"{minutes}min").strftime(form)
    return "\n".join([header, *(f"{t}{separator}{v}" for t, v in zip(times, values, strict=True))])


def read(*contents, kind="price", **options):
    files = [
        SourceFile(f"file{index}", content.encode() if isinstance(content, str) else content)
        for index, content in enumerate(contents)
    ]
    return read_series(files, kind, ReadOptions(**options))


def values(*contents, **options):
    return pytest.approx(list(read(*contents, **options).values), nan_ok=True)


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook(rows, strings=""):
    return zipped(
        {
            "[Content_Types].xml": "<Types/>",
            "_rels/.rels": '<Relationships><Relationship Id="a" Target="xl/workbook.xml" Type='
            '"http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"'
            "/></Relationships>",
            "xl/workbook.xml": '<workbook xmlns:r="http://schemas.openxmlformats.org/'
            'officeDocument/2006/relationships"><sheets><sheet name="data" sheetId="1" r:id="a"/>'
            "</sheets></workbook>",
            "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="a" Type="http://'
            'schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" '
            'Target="worksheets/sheet1.xml"/></Relationships>',
            "xl/sharedStrings.xml": f"<sst>{strings}</sst>",
            "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        }
    )


@pytest.mark.parametrize("needless", [False, True])
def test_real_exports_give_the_expected_figures(shared, needless):
    folder = shared / "exports"
    areas = {"smard": "DE-LU", "omie_": "Spain", "esios": "ES", "ember": "IE", "ninja": "DK2"}
    for name, expected in json.loads((folder / "expected.json").read_text("utf-8")).items():
        zone = "Europe/Helsinki" if needless else None
        options = ReadOptions(
            timezone=zone if expected["zone_stated_in_file"] else expected["timezone"],
            area=expected.get("rows_where", {}).get("PriceArea")
            or (areas.get(name[:5]) if needless else None),
        )
        series = read_series([load_file(folder / name)], expected["kind"], options)
        first, last = series.values.index[[0, -1]].strftime("%Y-%m-%dT%H:%M:%SZ")
        found = {
            "column": series.column,
            "unit": series.file_unit,
            "step_minutes": series.step_minutes,
            "first_hour_utc": first,
            "last_hour_utc": last,
            "hours": series.values.count(),
            "mean": round(series.values.mean(), 6),
            "mean_unit": series.unit,
        }
        assert found == {key: expected[key] for key in found}, name
        assert series.capacity_mw == (500 if name.startswith("ninja") else None)


@pytest.mark.parametrize(
    ("name", "kind", "area", "column"),
    [
        ("market_spain_2015_2024", "wind", None, "wind_onshore_cf"),
        ("market_denmark_dk1_2015_2024", "wind", None, "wind_onshore_mw"),
        ("market_germany_2025", "price", None, "price_eur_mwh"),
        ("market_germany_2025", "price", "France", "price_fr_eur_mwh"),
        ("profiles_7_countries_2015_2019", "wind", "gb", "gb_wind_onshore_cf"),
    ],
)
def test_real_data_equal_a_plain_reading(shared, name, kind, area, column):
    path = shared / "data" / f"{name}.csv.gz"
    series = read_series([load_file(path)], kind, ReadOptions(area=area))
    assert series.column == column
    np.testing.assert_allclose(series.values.dropna(), pd.read_csv(path)[column].dropna())


@given(
    cents=st.lists(st.integers(-50_000, 400_000), min_size=30, max_size=60),
    start=st.sampled_from(["2024-02-28", "2025-03-29 20:00", "2025-10-25 20:00", "2023-12-31"]),
    minutes=st.sampled_from([10, 15, 30, 60]),
    zone=st.sampled_from(["UTC", "Europe/Madrid", "Europe/London", "Europe/Helsinki"]),
    form=st.sampled_from(["%F %T", "%FT%T%z", "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M %p", "%F{}%R"]),
    marks=st.sampled_from([(";", ",", "."), (",", ".", ""), ("\t", ",", " "), ("|", ".", ",")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    newest_first=st.booleans(),
    pack=st.sampled_from([bytes, gzip.compress, lambda content: zipped({"a.csv": content})]),
)
def test_round_trip(
    cents, start, minutes, zone, form, marks, encoding, newline, newest_first, pack
):
    separator, decimal, group = marks
    times = pd.date_range(start, periods=len(cents), freq=f"{minutes}min", tz="UTC")
    prices = pd.Series(np.array(cents) / 100, times)
    rows = [
        time.strftime(form.format(separator))
        + separator
        + f"{price:,.2f}".translate({ord(","): group, ord("."): decimal})
        for time, price in prices.tz_convert(zone).items()
    ]
    header = separator.join(["Date", *["Time"] * ("{}" in form), "Price [€/MWh]"])
    lines = [
        "Synthetic prices",
        "",
        header,
        *rows[:: -1 if newest_first else 1],
        "",
        "Source: none",
    ]
    order = "day-first" if form.startswith("%d") else "month-first"
    series = read(pack(newline.join(lines).encode(encoding)), timezone=zone, date_order=order)
    expected = prices.resample("h").mean()
    assert list(series.values.index) == list(expected.index)
    np.testing.assert_allclose(series.values, expected, atol=1e-9)


@given(
    st.lists(st.tuples(st.integers(0, 200), st.sampled_from(b'",;\n-.:09 eZ\0\xff')), max_size=6)
)
def test_damaged_text_is_read_or_explained(changes):
    content = bytearray(table(PRICE, *np.arange(10) * 1.5).encode())
    for place, byte in changes:
        content[place] = byte
    with contextlib.suppress(InputError):
        assert np.isfinite(read(bytes(content)).values.mean())


def test_the_repeated_hour_keeps_both_prices():
    hours = [0, 1, 2, *range(2, 24)]
    prices = [40, 40, 60, 20, *[40] * 21]
    rows = [f"26.10.2025 {hour:02}:00,{price}" for hour, price in zip(hours, prices, strict=True)]
    for ordered in (rows, rows[::-1]):
        series = read("\n".join([LOCAL, *ordered]), timezone="Europe/Berlin")
        assert list(series.values) == prices
        assert series.values["2025-10-26 00:00Z"] == 60
    with pytest.raises(InputError, match="listed twice"):
        read("\n".join([LOCAL, *rows]), timezone="UTC")
    assert prices == values("\n".join(["time (GMT+1),price", *rows]), timezone="Europe/Berlin")


def test_a_day_listed_twice_is_never_averaged():
    low, high = table(PRICE, *[50] * 24), table(PRICE, *[90] * 24)
    quarters = table(PRICE, *[90] * 3, start="2024-01-15 00:15", minutes=15)
    for files in ([low, high], [low + high.removeprefix(PRICE)], [low, quarters]):
        with pytest.raises(InputError, match=r"listed twice, with 50 .* and 90"):
            read(*files)
    assert values(low, low) == [50] * 24


def test_files_are_joined_and_gaps_reported():
    series = read(table(PRICE, 7, "n/e", 9, start="2024-01-15 04:00"), table(PRICE, "", 5, -999))
    assert list(series.values.fillna(0)) == [5, 0, 0, 7, 0, 9]
    assert [(at.hour, hours) for at, hours in series.gaps] == [(2, 2), (5, 1)]


def test_energy_follows_a_change_of_step():
    hourly = table("time_utc,wind (MWh)", *[8] * 8)
    quarters = table("", *[2] * 16, start="2024-01-15 08:00", minutes=15)
    assert values(hourly + quarters, kind="wind") == [8] * 12


def test_ranges_are_not_offsets():
    rows = [f"2024-01-{day} {hour}:00-{hour + 1}:00,5" for day in (15, 16) for hour in range(24)]
    assert values("\n".join([PRICE, *rows])) == [5] * 48


def test_a_row_that_lost_a_cell_is_pointed_out():
    series = read(table("time_utc,load,price_eur_mwh,wind", "900,50,3", "60,3", "900,50,3"))
    assert "line 3" in series.warnings[0]


def test_a_table_of_site_facts_is_not_part_of_the_header():
    facts = "latitude,longitude,elevation\n52.5,13.4,38\n\n"
    assert values(facts + table("time_utc,wind_speed,direction", "12,200"), kind="wind") == [1]


def test_a_guessed_code_page_is_pointed_out():
    series = read(table("HOURUTC,Prix marché €/MWh", 5).encode("cp1252"))
    assert series.column == "Prix marché €/MWh"
    assert "garbled" in series.warnings[0]


def test_stamps_at_the_end():
    assert read(table(PRICE, 1, 2), stamps="end").values.index[0].hour == 23


def test_a_workbook_with_day_numbers_and_numbers_as_text():
    def text(value):
        return f'<c t="inlineStr"><is><t>{value}</t></is></c>'

    rows = [
        text("Time UTC") + text("Price EUR/MWh"),
        "<c><v>45306</v></c><c><v>1.234</v></c>",
        "<c><v>45306.041666666</v></c>" + text("2,5"),
    ]
    series = read(workbook("".join(f"<row>{row}</row>" for row in rows)))
    assert dict(series.values) == {
        pd.Timestamp("2024-01-15 00:00Z"): 1.234,
        pd.Timestamp("2024-01-15 01:00Z"): 2.5,
    }


TWO_AREAS = "time_utc,area,price\n2024-01-15 00:00,DK1,50\n2024-01-15 00:00,DK2,90"
QUESTIONS = [
    (table(LOCAL, 5), "price", "timezone", "CET", [5]),
    (table("time (CET),price", 4, 5, 6, start="2024-03-31 01:00"), "price", "timezone", "UTC+1",
     [4, 5, 6]),
    (table(PRICE, 5, start="2024-02-01", form="%d/%m/%Y %R"), "price", "date_order", "day-first",
     [5]),
    (TWO_AREAS, "price", "area", "dk2", [90]),
    (TWO_AREAS.replace("00:00,DK2", "01:00,DK2"), "price", "area", "DK1", [50]),
    (table("time_utc,NO1,NO2", "5,6"), "price", "area", "Norway 2", [6]),
    ("time_utc,AreaCode,MapCode,Price,Currency\n2024-01-15 00:00,10Y1,GB,70,GBP\n"
     "2024-01-15 00:00,10Y2,FR,50,EUR", "price", "area", "France", [50]),
    (table("time_utc,a,b", "5,6"), "price", "column", "a", [5]),
    (table("time_utc,Price (GBP/MWh)", 10), "price", "eur_per_unit", 1.2, [12]),
    (table("time_utc,Price (ISK/kWh)", 10), "price", "eur_per_unit", 0.007, [70]),
    (table(f"{PRICE},Currency", "100,PLN"), "price", "eur_per_unit", 0.25, [25]),
    (table("Currency: NOK\ntime_utc,price", 100), "price", "eur_per_unit", 0.1, [10]),
    (table("time_utc,price", *[0.08] * 24), "price", "unit", "EUR/kWh", [80] * 24),
    (table("time_utc;wind (kW)", "1.234"), "wind", "decimal", "comma", [1.234]),
    (table("time_utc,power", 500), "wind", "unit", "kW", [0.5]),
    (table("time_utc,wind_cf", 38), "wind", "unit", "percent", [0.38]),
    (table("time_utc,wind speed 100m", 12), "wind", "hub_height_m", 100, [1]),
]  # fmt: skip


@pytest.mark.parametrize(("content", "kind", "option", "answer", "expected"), QUESTIONS)
def test_what_is_open_is_asked(content, kind, option, answer, expected):
    with pytest.raises(Ambiguous) as caught:
        read(content, kind=kind)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.option == option
    assert "--" not in error.question
    assert f"--{option.replace('_', '-')}" in str(error)
    assert expected == values(content, kind=kind, **{option: answer})


@pytest.mark.parametrize(
    ("header", "cell", "kind", "expected"),
    [
        ("Price (ct/kWh)", "8,5", "price", 85),
        ("Price", "(1 234,50) €", "price", -1234.5),
        ("Price", "12.5-", "price", -12.5),
        ("Gas price;Price", "30;−4", "price", -4),
        ("SPOTPRICEDKK;SPOTPRICEEUR", "75;10", "price", 10),
        ("Active Power (K W)", "1500", "wind", 1.5),
        ("Wind;Power [kW]", "7;1500", "wind", 1.5),
        ("Farm 50 MW output (kWh)", "1500", "wind", 1.5),
        ("Capacity factor", "38%", "wind", 0.38),
        ("OnshoreWindGe50kW_MWh", "400", "wind", 400),
        ("Price (EUR/kWh);Volume;Unit", "0,05;7;MWh", "price", 50),
        ("Wind forecast MW;Wind MW", "1;2", "wind", 2),
        ("Wind speed (km/h)", "36", "wind", (10**3 - 27) / (12**3 - 27)),
    ],
)
def test_units_and_columns(header, cell, kind, expected):
    assert [expected] == values(table(f"time_utc;{header}", cell), kind=kind)


def test_an_area_must_not_contradict_the_file():
    assert values(table("time_utc,Precio de mercado", 5), area="ES") == [5]
    with pytest.raises(Ambiguous, match="are for 'DK2', not DK1"):
        read(table("time_utc,area,price", "DK2,5"), area="DK1")
    with pytest.raises(Ambiguous, match="different areas"):
        read(table("time_utc,DK1", 5), table("time_utc,DK2", 5, start="2025"))


def test_wind_speed_through_a_power_curve():
    curve = SourceFile("curve", b"m/s;kW\n3;0\n8;1000\n12,5;2000\n25;2000")
    speeds = table("time_utc,wind_speed_ms", 1, 4, "", 10, 13)
    heights = {"measurement_height_m": 1, "hub_height_m": 128}  # doubles the speed
    assert [0, 0.5, np.nan, 1, 0] == values(speeds, kind="wind", power_curve=curve, **heights)


@pytest.mark.parametrize(
    ("content", "kind", "complaint"),
    [
        (table(PRICE, 1, "about 2", 3), "price", "line 3: 'about 2'"),
        (table(PRICE, 1, 2, 3).replace("15 01", "35 01"), "price", "line 3: '2024-01-35"),
        (table(PRICE, 1, 2, 3).replace("15 00", "35 00"), "price", "line 2: '2024-01-35"),
        (table(PRICE, "1,5", "2,5"), "price", "beyond the last named column"),
        (table("time_utc;price", "1,5", "2,5", "3.5"), "price", "line 4"),
        (table(PRICE, 1, 2, 3, minutes=1440), "price", "longer than an hour"),
        (table(PRICE, 1, 2) + "\n2080-01-01 00:00,3", "price", "limit of 50 years"),
        (table(PRICE, 1, 2) + "\n" + table("time_utc,load", 3, 4), "price", "one table"),
        (table(PRICE, 1, 2), "wind", "no column with wind"),
        (table("# Solar PV\ntime_utc,electricity kW", 1), "wind", "no column with wind"),
        (table("time_utc,energy kWh", *range(100)), "wind", "meter reading"),
        (table("time_utc,power,unit", "1,kW", "2,MW"), "wind", "mixes the units"),
        (table("time_utc,power", "1 kW", "2 MW"), "wind", "mixes the units"),
        (gzip.compress(table(PRICE, 1).encode(), mtime=0)[:-9], "price", "damaged"),
        ('{"price": [1, 2]}', "price", "not a readable table"),
    ],
)
def test_refusals_name_the_cause(content, kind, complaint):
    with pytest.raises(InputError, match=complaint):
        read(content, kind=kind)


def test_size_limits(tmp_path):
    with (tmp_path / "large").open("wb") as stream:
        stream.truncate(MOST_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        load_file(tmp_path / "large")
    copies = '<row><c t="s"><v>0</v></c></row>' * 20_000
    for content in (
        gzip.compress(bytes(10**7)) * 1000,
        zipped({"a.csv": bytes(MOST_BYTES + 1)}),
        workbook('<row><c r="A1"><v>1</v></c></row><row><c r="XFD1048576"><v>1</v></c></row>'),
        workbook(copies, f"<si><t>{'x' * 30_000}</t></si>"),
    ):
        with pytest.raises(InputError, match="the limit of"):
            read(content)


def test_joining_prices_and_wind():
    price = read(table(PRICE, 10, 20, "", 40))
    power = table("time_utc,wind MW", 2, 4, 8, 1, start="2024-01-15 01:00")
    hours = join_hours(price, read(power, kind="wind"))
    np.testing.assert_array_equal(hours, [[20, 0.25], [np.nan, 0.5], [40, 1]])
    assert "highest value" in hours.attrs["warnings"][0]
    rated = join_hours(price, read(power, kind="wind", capacity_mw=10))
    assert list(rated.capacity_factor) == [0.2, 0.4, 0.8]
    with pytest.raises(InputError, match=r"do not overlap.*2024-01-15.*2025-01-01"):
        join_hours(price, read(table("time_utc,wind MW", 2, start="2025"), kind="wind"))


def rated(capacity, power_mw, day):
    note = f"# Capacity: {capacity}\n" if capacity else ""
    return note + table("time_utc,wind MW", power_mw, power_mw, start=f"2024-01-{day}")


@pytest.mark.parametrize("order", [1, -1])
def test_a_capacity_stated_in_any_file_holds_for_all(order):
    files = [rated(None, 2, 15), rated("10 MW", 4, 16)][::order]
    wind = read(*files, kind="wind")
    assert wind.capacity_mw == 10
    assert any("No capacity is stated in" in warning for warning in wind.warnings)
    hours = join_hours(read(table(PRICE, *range(26))), wind)
    assert list(hours.capacity_factor.dropna()) == [0.2, 0.2, 0.4, 0.4]
    assert read(*files, kind="wind", capacity_mw=8).capacity_mw == 8


def test_files_must_agree_on_the_capacity_in_whatever_unit():
    assert read(rated("2300 kW", 1, 15), rated("2.3 MW", 2, 16), kind="wind").capacity_mw == 2.3
    with pytest.raises(InputError, match="10 MW in 'file0' and 20 MW in 'file1'"):
        read(rated("10 MW", 1, 15), rated("20 MW", 2, 16), kind="wind")
