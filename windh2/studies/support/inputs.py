"""What the user sets. `Assumptions` decide the simulation; `Terms` only price its results."""

from ...scenario.contracts import Contract
from ...scenario.fields import Section, choice, descriptions, number
from .paper import COUNTRIES, FIT_YEARS


class Assumptions(Section):
    country: str = choice("france", COUNTRIES, "Country", "Whose climate and market are used.")
    warming_c_decade: float = number(0.3, -1, 2, "°C a decade", "Warming", "From 2020 to 2050.")
    wind_trend_percent: float = number(-0.25, -10, 10, "% a decade", "Wind trend", "To 2050.")
    past_trend_percent: float = number(0, -3, 3, "% a decade", "Past wind trend", "1900-2010.")
    hub_height_m: float = number(100, 30, 250, "m", "Hub height", "By the one-seventh law.")
    losses_percent: float = number(10, 0, 50, "%", "Losses", "Wakes, downtime and cables.")
    fit_from: int = number(FIT_YEARS[0], 1990, 2100, "", "Fit from", "Of your market file.")
    fit_to: int = number(FIT_YEARS[1], 1990, 2100, "", "Fit to", "Of your market file.")
    seed: int = number(1, 0, 10**9, "", "Seed", "Of the synthetic weather and prices.")


class Terms(Section):
    discount_percent: float = number(8, 0, 25, "%", "Discount rate", "Real, before tax.")
    tariff_eur_mwh: float = number(Contract().tariff_eur_mwh, 0, 500, "EUR/MWh", "Tariff", "")
    premium_eur_mwh: float = number(Contract().premium_eur_mwh, 0, 500, "EUR/MWh", "Premium", "")
    fleet_percent: float = number(90, 1, 100, "%", "Share that must pay", "By capacity.")
    onshore_eur_kw: float = number(1350, 0, 20_000, "EUR/kW", "Onshore", "Investment.")
    offshore_eur_kw: float = number(3000, 0, 20_000, "EUR/kW", "Offshore", "Investment.")
    onshore_eur_kw_year: float = number(20, 0, 1000, "EUR/kW/year", "Onshore", "Running cost.")
    offshore_eur_kw_year: float = number(60, 0, 1000, "EUR/kW/year", "Offshore", "Running cost.")


DESCRIPTIONS = descriptions(Assumptions) | descriptions(Terms)


class Inputs(Assumptions, Terms):
    """Both, as the command and the page take them."""

    @property
    def assumptions(self) -> Assumptions:
        return Assumptions(**self.model_dump(include=set(Assumptions.model_fields)))

    @property
    def terms(self) -> Terms:
        return Terms(**self.model_dump(include=set(Terms.model_fields)))
