"""What differs between the ready countries, beside their hourly prices and wind."""

from typing import NamedTuple

from .money_years import LONG_RUN_INFLATION, VALUATION_YEAR, Sourced, in_valuation_money


class Curve(NamedTuple):
    """Baseload year contracts from `VALUATION_YEAR` on, rounded to half a euro."""

    nominal_eur_mwh: tuple[float, ...]
    label: str
    remark: str = ""
    is_placeholder: bool = False

    @property
    def real_eur_mwh(self) -> tuple[tuple[int, float], ...]:
        return tuple(
            (year, round(in_valuation_money(price, year), 1))
            for year, price in enumerate(self.nominal_eur_mwh, VALUATION_YEAR)
        )

    @property
    def source(self) -> str:
        return (
            f"{self.label[0].upper()}{self.label[1:]}, rounded, and deflated at "
            f"{LONG_RUN_INFLATION:.0%} a year to {VALUATION_YEAR} money; flat in real money after "
            f"{self.real_eur_mwh[-1][0]}{'. ' * bool(self.remark)}{self.remark}"
        )


class Country(NamedTuple):
    name: str
    curve: Curve
    tax_rate: Sourced
    curtailment: Sourced
    curtailment_pattern: Sourced
    curtailment_paid: Sourced
    # Of the default farm in the central outlook, over a contract's term. It sets the fair contract
    # prices, and a test holds those to the merchant NPV.
    capture_rate: float
    # The same for a strike. The month's reference price counts the cheap hours in which the farm
    # stands still, so a strike earns more than it says.
    strike_rate: float


_TAX_FOUNDATION = "Tax Foundation, combined corporate rate"
_GERMAN_FUTURES = (91.5, 74, 69.5, 69.5, 69, 67, 68.5, 69.5, 69.5, 69.5)
_BEFORE_THE_RISE = "Near years have risen sharply since"
_DK1_OVER_GERMANY, _POLAND_OVER_GERMANY = 81.1 / 89.3, 104.3 / 89.3  # mean prices of 2025
_FIRM_CONNECTION = "Regulation (EU) 2019/943, article 13(7), for a firm connection"
_NO_SOURCE = "Our assumption; no figure was found"

COUNTRIES = {
    "spain": Country(
        "Spain",
        Curve(
            (122, 70, 63, 60.5, 60, 59, 58, 53, 50, 47),
            "OMIP futures of 12 November 2026",
            "The far years are seldom traded",
        ),
        Sourced(0.25, f"{_TAX_FOUNDATION} of 2025. The generation tax is zero from 2028"),
        Sourced(0.03, "Aurora expects 3.4 TWh in 2027; wind and solar made 113 TWh in 2025"),
        Sourced("surplus_hours", "July 2025 held a third of that year's total (Modo Energy)"),
        Sourced(False, "The first phase of technical restrictions is not paid"),
        0.899,
        0.846,
    ),
    "germany": Country(
        "Germany",
        Curve(_GERMAN_FUTURES, "EEX futures of 12 March 2026", _BEFORE_THE_RISE),
        Sourced(0.3006, f"{_TAX_FOUNDATION} of 2025. By law it falls to about 24.8% in 2032"),
        Sourced(0.03, "Bundesnetzagentur: 3,384 GWh of onshore wind in 2024"),
        Sourced("windiest_hours", "Bundesnetzagentur: windy periods, in the north"),
        Sourced(True, "Bundesnetzagentur: paid as if produced"),
        0.79,
        0.763,
    ),
    "france": Country(
        "France",
        Curve(
            (56.5, 50.5, 53, 55, 56, 59, 57.5, 58.5, 59, 59.5),
            "EEX futures of 12 March 2026",
            "Near years have risen sharply since in Spain and Germany",
        ),
        Sourced(0.2583, f"{_TAX_FOUNDATION} of 2023, before the surtax on very large companies"),
        Sourced(0, _NO_SOURCE),
        Sourced("windiest_hours", _NO_SOURCE),
        Sourced(True, _FIRM_CONNECTION),
        0.865,
        0.846,
    ),
    "denmark": Country(
        "western Denmark",
        Curve(
            tuple(price * _DK1_OVER_GERMANY for price in _GERMAN_FUTURES),
            "a placeholder: 91% of Germany's EEX futures of 12 March 2026",
            "No Danish curve was found, and that was the ratio of their mean prices in 2025",
            is_placeholder=True,
        ),
        Sourced(0.22, f"{_TAX_FOUNDATION} of 2025"),
        Sourced(0, "Energinet: almost none since July 2023"),
        Sourced("windiest_hours", "Energinet: when the German grid was congested"),
        Sourced(True, "Energinet: paid through the regulating market"),
        0.763,
        0.745,
    ),
    "portugal": Country(
        "Portugal",
        Curve(
            (122.5, 70.5, 63.5, 61, 60.5, 60, 58.5, 53.5, 50, 47.5),
            "OMIP futures of 12 November 2026",
            "The far years are seldom traded",
        ),
        Sourced(0.305, f"{_TAX_FOUNDATION} of 2025, with the top surcharges"),
        Sourced(0, _NO_SOURCE),
        Sourced("surplus_hours", _NO_SOURCE),
        Sourced(True, _FIRM_CONNECTION),
        0.819,
        0.779,
    ),
    "poland": Country(
        "Poland",
        Curve(
            tuple(price * _POLAND_OVER_GERMANY for price in _GERMAN_FUTURES),
            "a placeholder: 117% of Germany's EEX futures of 12 March 2026",
            "No Polish curve was found, and that was the ratio of their mean prices in 2025",
            is_placeholder=True,
        ),
        Sourced(0.19, f"{_TAX_FOUNDATION} of 2025"),
        Sourced(0, _NO_SOURCE),
        Sourced("surplus_hours", _NO_SOURCE),
        Sourced(True, _FIRM_CONNECTION),
        0.881,
        0.869,
    ),
}
