import numpy as np
import pytest

from tests.conftest import case, npv_paths_eur
from windh2.finance.contracts import PowerContract, hydrogen_price_factors
from windh2.timeline import timeline
from windh2.valuation.design import value_design
from windh2.valuation.simulator import Simulator

HOURS = timeline(2020, 30)
SPOT = np.array([-20, 10, 55, 100], np.float32)


def received(wind=(1, 1, 1, 1), **terms):
    """[year, the four prices]"""
    scenario = case(**{f"contract__{name}": value for name, value in terms.items()})
    spot, output = (
        np.tile(pattern, HOURS.hours // 4) for pattern in (SPOT, np.array(wind, np.uint16))
    )
    prices = PowerContract(scenario, HOURS).received_eur_mwh(spot, output)
    return np.array([prices[start : start + 4] for start in HOURS.year_starts[:-1]])


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({"kind": "merchant"}, SPOT),
        ({"kind": "tariff"}, [82] * 4),
        ({"kind": "premium"}, [13, 43, 88, 133]),
        ({"kind": "premium", "premium_capped": True}, [13, 43, 78, 100]),
        ({"kind": "premium", "pays_negative_hours": False}, [-20, 43, 88, 133]),
        ({"kind": "sliding_premium", "reference": "hour"}, [50, 50, 55, 100]),
        ({"kind": "cap_and_floor", "reference": "hour"}, [35, 35, 55, 60]),
        ({"kind": "cfd", "reference": "hour"}, [50] * 4),
        ({"kind": "cfd", "reference": "month", "wind": (0, 0, 1, 1)}, SPOT - 27.5),
        ({"kind": "sliding_premium", "reference": "year", "wind": (0, 0, 1, 1)}, SPOT),
        ({"kind": "sliding_premium", "reference": "year", "wind": (0, 0, 0, 0)}, SPOT + 13.75),
        ({"kind": "ppa", "share": 0.5}, [10, 25, 47.5, 70]),
        ({"kind": "ppa", "indexed": False}, [40 / 1.02**1.5] * 4),
    ],
)
def test_each_contract_by_hand_and_its_end(terms, expected):
    prices = received(**terms)
    assert prices[0] == pytest.approx(expected, abs=1e-4)
    assert (prices[15:] == SPOT).all()


def test_the_tariff_falls_from_82_to_28_over_five_years():
    assert received(kind="tariff")[9:15, 0] == pytest.approx([82, 76.6, 65.8, 55, 44.2, 33.4])


def test_dispatch_answers_to_the_price_received():
    def hydrogen_t(**changes):
        scenario = case(
            project__lifetime_years=5,
            wind__curtailment=0,
            hydrogen__price_eur_kg=3.5,
            risks__hydrogen_price=False,
            **changes,
        )
        return value_design(scenario).performance.hydrogen_t_year

    assert hydrogen_t() > 500
    assert hydrogen_t(contract__kind="tariff") == 0
    assert hydrogen_t(contract__kind="tariff", support__hydrogen_eur_kg=3) > hydrogen_t()


def test_the_contracted_hydrogen_has_no_price_risk_during_its_term():
    factors = hydrogen_price_factors(case(hydrogen__contracted_share=0.75), np.full(30, 2.0))
    assert factors.tolist() == [1.25] * 10 + [2] * 20


def test_a_grant_is_worth_its_amount_before_tax():
    gain = npv_paths_eur(case(tax__rate=0, support__electrolyser_grant=0.4)) - npv_paths_eur(
        case(tax__rate=0)
    )
    assert gain == pytest.approx(0.4 * 22.87e6 / 1.051**0.5, rel=1e-5)


def test_wind_cover_pays_in_poor_years_and_costs_its_margin():
    simulator = Simulator(case(paths=300, support__cover_share=1, support__cover_loading=0))
    paths = [simulator.path(number) for number in range(300)]
    cover = np.array([simulator.wind_cover_eur(path) for path in paths])
    wind = np.array([HOURS.yearly_mean(path.wind_level) for path in paths])
    premium = -cover[:, 0].min()
    assert abs(cover[:, :15].mean()) < 0.25 * premium  # with no margin it is close to fair
    assert np.corrcoef(cover[:, 0], wind[:, 0])[0, 1] < -0.6
    assert not cover[:, 15:].any()


def test_imports_lower_the_share_matched_with_own_wind():
    own, importing = (
        value_design(case(electrolyser__capacity_ratio=0.5, electrolyser__grid_import=allowed))
        for allowed in (False, True)
    )
    assert own.performance.own_wind_share == 1
    assert 0.5 < importing.performance.own_wind_share < 0.9
    assert importing.project_npv_eur.mean > own.project_npv_eur.mean
