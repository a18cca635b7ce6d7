"""Synthetic samples in the layouts of portals and loggers. No figure here is real."""

import numpy as np
import pandas as pd
import pytest

from windh2.files.series import ReadOptions, SourceFile, read_series

PARIS = {"timezone": "Europe/Paris"}
MINUTE = pd.Timedelta(minutes=1)


def comma(number, places=2):
    return f"{number:.{places}f}".replace(".", ",")


def period(start, minutes=60):
    return (start - start.normalize()) // (minutes * MINUTE) + 1


def utc(start):
    return start.tz_convert("UTC")


# name: kind, step in minutes, options, header, and the row for a start, an end and a value
LAYOUTS = {
    "nord pool": (
        "price", 15, {"area": "DK2"},
        "Delivery Start (CET);Delivery End (CET);DK1 Price (EUR);DK2 Price (EUR)",
        lambda s, e, v: f"{s:%d.%m.%Y %H:%M:%S};{e:%d.%m.%Y %H:%M:%S};7.5;{v}",
    ),
    "nord pool, old": (
        "price", 60, PARIS | {"area": "Oslo"},
        "Elspot Prices in EUR/MWh;;;;\nData was last updated 31-12-2025;;;;\n;Hours;SYS;SE1;Oslo",
        lambda s, e, v: f"{s:%d-%m-%Y};{s:%H}\xa0-\xa0{(s.hour + 1) % 24:02};1,5;2,5;{comma(v)}",
    ),
    "elexon": (
        "price", 30, {"area": "APXMIDP", "eur_per_unit": 2},
        "StartTime,DataProvider,SettlementDate,SettlementPeriod,Price (£/MWh),Volume",
        lambda s, e, v: "\n".join(
            f"{utc(s):%FT%TZ},{name},{s:%F},{period(s, 30)},{price},900"
            for name, price in (("APXMIDP", v / 2), ("N2EXMIDP", 0))
        ),
    ),
    "settlement periods": (
        "wind", 30, PARIS,
        "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND,EMBEDDED_WIND_GENERATION,EMBEDDED_WIND_CAPACITY",
        lambda s, e, v: f"{s:%d-%b-%Y},{period(s, 30)},21000,{v},6500".upper(),
    ),
    "rte": (
        "wind", 30, {},
        "Périmètre;Nature;Date;Heure;Date et Heure;Consommation (MW);Eolien (MW);Solaire (MW)",
        lambda s, e, v: f"France;Données définitives;{s:%F;%H:%M};{s.isoformat()};50000;{v};0",
    ),
    "energy-charts": (
        "price", 60, {},
        'Datum (MEZ),Nicht Erneuerbar,Day Ahead Auktion (DE-LU)\n'
        ',Leistung (MW),"Preis (EUR/MWh, EUR/tCO2)"',
        lambda s, e, v: f"{s.isoformat(timespec='minutes')},20000.5,{v}",
    ),
    "fingrid": (
        "wind", 15, {},
        '"startTime";"endTime";"Wind power generation - 15 min data"',
        lambda s, e, v: f'"{utc(s):%FT%T}.000Z";"{utc(e):%FT%T}.000Z";{v}',
    ),
    "fingrid, finnish": (
        "wind", 60, {},
        "Alkuaika UTC,Lopetusaika UTC,Tuulivoimatuotanto (MWh/h)",
        lambda s, e, v: f"{utc(s):%F %T},{utc(e):%F %T},{v}",
    ),
    "awattar": (
        "price", 60, {},
        "start_timestamp,end_timestamp,marketprice,unit",
        lambda s, e, v: f"{s.timestamp():.0f}000,{e.timestamp():.0f}000,{v},Eur/MWh",
    ),
    "terna": (
        "wind", 60, PARIS,
        "Date,Actual Generation [GWh],Primary Source",
        lambda s, e, v: f"{s:%d/%m/%Y %T},{v / 1000},Wind\n{s:%d/%m/%Y %T},9.5,Thermal",
    ),
    "gme": (
        "price", 60, PARIS,
        "Data;Ora;PUN",
        lambda s, e, v: f"{s:%Y%m%d};{period(s)};{comma(v)}",
    ),
    "pse": (
        "price", 15, PARIS | {"eur_per_unit": 0.25},
        "Doba handlowa;OREB [Jednostka czasu od-do];RCE [zł/MWh];Data publikacji",
        lambda s, e, v: f"{s:%F};{s:%H:%M} - {e:%H:%M};{comma(4 * v)};2025-01-01 14:{s:%H}",
    ),
    "pse, lettered hour": (
        "wind", 60, PARIS,
        "Data;Godzina;Generacja źródeł wiatrowych;Generacja źródeł fotowoltaicznych",
        lambda s, e, v: f"{s:%F};{s.hour + 1}{'A' * s.fold};{comma(v)};0,000",
    ),
    "netztransparenz": (
        "price", 60, {},
        "Datum;von;Zeitzone von;bis;Zeitzone bis;Spotmarktpreis in ct/kWh",
        lambda s, e, v: f"{s:%d.%m.%Y;%H:%M;%Z};{e:%H:%M;%Z};{comma(v / 10, 3)}",
    ),
    "entso-e, long": (
        "wind", 15, {},
        "MTU (UTC),Area,Production Type,Generation (MW)",
        lambda s, e, v: "\n".join(
            f"{utc(s):%d/%m/%Y %T} - {utc(e):%d/%m/%Y %T},BZN|NL,{name},{mw}"
            for name, mw in (("Solar", 0), ("Wind Offshore", 5), ("Wind Onshore", v))
        ),
    ),
    "entso-e, two auctions": (
        "price", 15, {"area": "Sequence 1"},
        "MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh)",
        lambda s, e, v: "\n".join(
            f"{s:%d/%m/%Y %T} - {e:%d/%m/%Y %T},BZN|DE-LU,Sequence {number},{price}"
            for number, price in ((1, v), (2, 3))
        ),
    ),
    "omie": (
        "price", 60, PARIS | {"area": "ES"},
        "MARGINALPDBC;",
        lambda s, e, v: f"{s:%Y;%m;%d};{period(s)};1.5;{v};",
    ),
    "dates in parts": (
        "price", 15, PARIS,
        "Day,Month,Year,Hour,Minute,Price EUR/MWh",
        lambda s, e, v: f"{s.day},{s.month},{s.year},{s.hour},{s.minute},{v}",
    ),
    "hours and quarters": (
        "price", 15, PARIS,
        "Fecha;Hora;Periodo;Precio (€/MWh)",
        lambda s, e, v: f"{s:%d/%m/%y};{period(s)};{s.minute // 15 + 1};{comma(v)}",
    ),
    "hour ending": (
        "price", 60, PARIS,
        "Delivery Date,Hour Ending,Price (EUR/MWh)",
        lambda s, e, v: f"{s:%m/%d/%Y},{s.hour + 1:02}:00,{v}",
    ),
    "interval ending": (
        "wind", 10, PARIS,
        "Interval end\tEnergy [kWh]",
        lambda s, e, v: f"{e:%F %T}\t{v * 1000 / 6}",
    ),
    "commented turbine log": (
        "wind", 10, {},
        "# Exported at 2026-01-27 10:31:05.\n#\n# Turbine: T1\n# Time zone: UTC\n#\n"
        '# Date and time,Wind speed (m/s),Power (kW),"Power, Maximum (kW)",Energy Export (kWh),'
        "Reactive power (kvar),Potential power (kW)",
        lambda s, e, v: f"{utc(s):%F %T},7.1,{v * 1000},9.5,3,2,1",
    ),
    "park log": (
        "wind", 10, PARIS | {"area": "2"},
        "Anlage;Zeit;Wind Ø [m/s];Leistung Ø [kW];Leistung max. [kW]",
        lambda s, e, v: f"1;{s:%d.%m.%Y %H:%M};5,5;7;9\n2;{s:%d.%m.%Y %H:%M};5,5;{v * 1000:.0f};9",
    ),
    "data logger": (
        "wind", 10, PARIS,
        '"TOA5","Site","CR1000"\n"TIMESTAMP","RECORD","WS_Avg","Power_Avg"\n"TS","RN","m/s","kW"\n'
        '"","","Avg","Avg"',
        lambda s, e, v: f'"{s:%F %T}",{s.minute},6.5,{v * 1000}',
    ),
    "abbreviated tags": (
        "wind", 10, {"unit": "MW"},
        "Wind_turbine_name;Date_time;Ba_avg;P_avg;P_max;Q_avg;Ws_avg",
        lambda s, e, v: f"R80711;{s.isoformat()};1;{v};2;3;4",
    ),
    "west of greenwich": (
        "price", 60, {},
        "time,price",
        lambda s, e, v: f"{s.tz_convert('America/New_York').isoformat(timespec='minutes')},{v}",
    ),
    "blanks between columns": (
        "price", 60, PARIS,
        "date time price",
        lambda s, e, v: f"{s:%F}  {s:%H:%M}   {v}",
    ),
    "words in dates": (
        "price", 60, PARIS,
        "When|Price",
        lambda s, e, v: f"{s:%A, %B %d, %Y %I:%M %p}|€ {v}",
    ),
    "no header": ("price", 60, {}, "", lambda s, e, v: f"{s.isoformat()},{v}"),
}  # fmt: skip


def truth(first_day, minutes):
    """Three local days, with a clock change on the second."""
    first = pd.Timestamp(first_day).tz_localize("Europe/Paris")
    starts = pd.date_range(
        first, first + pd.DateOffset(days=3), freq=f"{minutes}min", inclusive="left"
    )
    return pd.Series(np.random.default_rng(1).integers(40, 1600, len(starts)) / 4, starts)


def check(series, values):
    expected = values.tz_convert("UTC").resample("h").mean()
    assert list(series.values.index) == list(expected.index)
    np.testing.assert_allclose(series.values, expected)


@pytest.mark.parametrize("first_day", ["2025-03-29", "2025-10-25"])
@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts_across_both_clock_changes(name, first_day):
    kind, minutes, options, header, row = LAYOUTS[name]
    values = truth(first_day, minutes)
    rows = [row(start, start + minutes * MINUTE, value) for start, value in values.items()]
    file = SourceFile("export", "\n".join([header, *rows]).encode())
    series = read_series([file], kind, ReadOptions(**options))
    check(series, values)
    assert series.step_minutes == minutes


@pytest.mark.parametrize("first_day", ["2025-03-29", "2025-10-25"])
def test_a_row_for_each_day_and_a_column_for_each_hour(first_day):
    values = truth(first_day, 60)
    hours = ["1", "2", "3A", "3B", *map(str, range(4, 25))]
    lines = [
        "# Prices - EUR/MWh",
        ",".join(["Delivery day", *(f"Hour {h}" for h in hours), "Base"]),
    ]
    for day, prices in values.groupby(values.index.date):
        cells = list(map(str, prices))
        cells[2 + (len(cells) > 23) : 2] = [""] * (25 - len(cells))
        lines.insert(2, ",".join([f"{day:%d/%m/%Y}", *cells, "55.5"]))
    file = SourceFile("export", "\n".join(lines).encode())
    check(read_series([file], "price", ReadOptions(**PARIS)), values)
