"""The support study's table cards, each drawn from a valuation and the chosen outlook."""

from collections.abc import Callable

from dash.development.base_component import Component

from windh2.studies.support import tables
from windh2.studies.support.value import Valuation

from ...shell.widgets import table

TABLES: dict[str, Callable[[Valuation, int], list[Component]]] = {
    "ss-outlook-table": lambda value, _: table(
        f"The premium at which {value.terms.fleet_percent:g}% of capacity pays, and its cost",
        "EUR/MWh for 15 years, with the paper's figures in brackets. The national cost is for the "
        "paper's 2030 fleet if it were like these sites: undiscounted, ± two standard deviations "
        "over the weather runs, each at the premium that it needs. Site by site, each farm gets no "
        "more than it needs.",
        *tables.outlook_table(value),
    ),
    "ss-site-table": lambda value, outlook: table(
        f"{value.study.whose('sites').capitalize()} sites",
        "NPV in EUR/kW: today's market without support, then a farm of 2021-2050 in scenario "
        f"{outlook + 1} under each scheme. The break-even premium, in EUR/MWh, makes NPV zero.",
        *tables.site_table(value, outlook),
    ),
    "ss-rolling-table": lambda value, _: table(
        "Rolling 30-year projects in today's market",
        "VaR 95% is the NPV beaten by 19 of 20 projects. It holds the weather's risk only, and the "
        "projects overlap. The paper finds it within 10% of the mean.",
        *tables.rolling_table(value),
    ),
    "ss-lookback-table": lambda value, _: table(
        "The error of valuing from recent years",
        "A site's estimate less its outcome: mean ± standard deviation. The paper finds 30 years "
        "the steadiest, but the most biased under a wind trend. Spans too long for the weather "
        "are left out.",
        *tables.lookback_table(value),
    ),
    "ss-check-table": lambda value, _: table(
        "Correlation of modelled and real monthly prices",
        "On the fitted years (2015-2017 for the presets), from real temperature and metered wind. "
        "Ours is the mean of simulated paths, with their 5-95% range. From wind speed replaces "
        "metered wind by station winds. Hours are mean ± standard deviation in EUR/MWh.",
        *tables.check_table(value.study),
    ),
    "ss-bridge-table": lambda value, _: table(
        "Hourly variance kept when wind is thinned and filled again",
        "On NASA's MERRA-2 series, 2000-2017. The paper bridges the logarithm of speed, which "
        "overshoots in strong wind; we bridge its normal score.",
        *tables.bridge_table(value.study.model),
    ),
}
