"""The real hours behind the fitted presets, read without the product's own reader."""

import pandas as pd

from windh2.market.history import History

# The start of the files' names, and the last of the two fitted years.
FILES = {
    "spain": ("spain", 2025),
    "germany": ("germany", 2025),
    "france": ("france", 2024),
    "denmark": ("denmark_dk1", 2024),
    "portugal": ("portugal", 2025),
    "poland": ("poland", 2024),
}


def real_history(shared, market, first_year, last_year, wind_column="wind_onshore_mw"):
    """All but Portugal are on UTC+1 in winter. Output in MW is divided by its highest value."""
    files = sorted((shared / "data").glob(f"market_{FILES[market][0]}_*.csv.gz"))
    table = pd.concat(pd.read_csv(file, index_col=0) for file in files)
    table = table[~table.index.duplicated()].rename(columns={"wind_total_mw": "wind_onshore_mw"})
    offset = pd.Timedelta(hours=int(market != "portugal"))
    table.index = pd.to_datetime(table.index).tz_localize(None) + offset
    table = table.reindex(
        pd.date_range(f"{first_year}-01-01", f"{last_year}-12-31 23:00", freq="h")
    )
    wind = table[wind_column] / (table[wind_column].max() if wind_column.endswith("_mw") else 1)
    return History(first_year, table.price_eur_mwh.to_numpy(), wind.to_numpy())
