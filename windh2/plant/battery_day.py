"""The battery's optimum for eight days side by side, with no branches.

It does not keep the sorted offers, only how many MWh of them are cheaper than some cost. That
amount follows `held = clip(held + change)` from hour to hour, and tells each new offer's place in
the order. The work grows with the square of a plan's length, which suits a day.
"""

from ..arrays import Array, inner_kernel, kernel
from ..lanes import Vector, all_equal, filled, if_less, load, maximum, minimum, store
from .battery_offers import OFFERS, SPARE

DAYS = 8
MOST_DAILY_USES = 4  # beyond it, or one less with hourly bids, the sorted list is quicker
_ROW = 24 * DAYS
# Inner loops run to this constant and test for the real end, since only then does LLVM unroll them.
_MOST_ROWS = 1 + 2 * MOST_DAILY_USES
_Pair = tuple[Vector, ...]  # the costs of a use's two offers, and the MWh held below each


@kernel
def plan_days(
    offers: Array, uses: int, is_ever_paid: bool, energy_mwh: float, ahead: Array, stored: Array
) -> None:
    """Each hour's change in charge. The hours run through the days, for each hour of the day.

    `ahead` is for the MWh of older offers that go before each offer. Unless it is ever paid to
    charge, spare power is the cheapest of all.
    """
    if uses == 1:  # the usual plants get a copy each, with its loops unrolled
        _plan(offers, 3, False, energy_mwh, ahead, stored)
    elif uses == 2 and not is_ever_paid:
        _plan(offers, 5, False, energy_mwh, ahead, stored)
    elif uses == 2:
        _plan(offers, 5, True, energy_mwh, ahead, stored)
    else:
        _plan(offers, 1 + 2 * uses, is_ever_paid, energy_mwh, ahead, stored)


@inner_kernel
def _plan(
    offers: Array, rows: int, is_ever_paid: bool, energy_mwh: float, ahead: Array, stored: Array
) -> None:
    for keep in range(1, rows, 2):
        _find_places(offers, rows, keep, energy_mwh, ahead)
    charge = paid = filled(0.0, DAYS)
    for hour in range(24 if is_ever_paid else 0):
        store(ahead, SPARE * _ROW + hour * DAYS, paid)
        paid = _held_below(charge, paid, offers, rows, hour, energy_mwh)
    for hour in range(23, -1, -1):
        discharge = filled(0.0, DAYS)
        for keep in range(1, _MOST_ROWS, 2):
            if keep < rows:
                discharge += _size(offers, keep, hour)
        wanted = charge + discharge
        taken = filled(0.0, DAYS) if is_ever_paid else minimum(wanted, _size(offers, SPARE, hour))
        for offer in range(0 if is_ever_paid else 1, rows):
            cost, own = _cost(offers, offer, hour), _size(offers, SPARE, hour)
            if is_ever_paid:
                own = if_less(cost, 0, 0, own)
            for other in range(1, _MOST_ROWS):
                if other < rows:
                    with_other = own + _size(offers, other, hour)
                    own = if_less(cost, _cost(offers, other, hour), own, with_other)
            taken = maximum(taken, minimum(own, wanted - _cost(ahead, offer, hour)))
        store(stored, hour * DAYS, taken - discharge)
        charge = wanted - taken


@inner_kernel
def _find_places(offers: Array, rows: int, keep: int, energy_mwh: float, ahead: Array) -> None:
    """For the two offers of one use."""

    def at_dawn(hour: int) -> _Pair:
        none = filled(0.0, DAYS)
        return _cost(offers, keep, hour), _cost(offers, keep + 1, hour), none, none

    def after(pair: _Pair, hour: int) -> _Pair:
        below_keep = _held_below(pair[0], pair[2], offers, rows, hour, energy_mwh)
        below_charge = _held_below(pair[1], pair[3], offers, rows, hour, energy_mwh)
        return pair[0], pair[1], below_keep, below_charge

    def place(pair: _Pair, hour: int) -> None:
        store(ahead, keep * _ROW + hour * DAYS, pair[2])
        store(ahead, (keep + 1) * _ROW + hour * DAYS, pair[3])

    first, is_constant = at_dawn(0), True
    for hour in range(1, 24):
        is_constant = is_constant and all_equal(first[0], _cost(offers, keep, hour))
    if is_constant:  # as the electrolyser's value is, and then one pass is enough
        for hour in range(24):
            place(first, hour)
            first = after(first, hour)
        return
    for hour in range(0, 24, 3):  # three at once share their loads, and fill each other's waits
        first, second, third = at_dawn(hour), at_dawn(hour + 1), at_dawn(hour + 2)
        for earlier in range(hour):
            first = after(first, earlier)
            second, third = after(second, earlier), after(third, earlier)
        place(first, hour)
        place(after(second, hour), hour + 1)
        place(after(after(third, hour), hour + 1), hour + 2)


@inner_kernel
def _held_below(
    cost: Vector, held: Vector, offers: Array, rows: int, hour: int, energy_mwh: float
) -> Vector:
    """On a tie the newer offer goes first, so that a cycle which earns nothing is not run."""
    change = if_less(0, cost, _size(offers, SPARE, hour), 0)
    for keep in range(1, _MOST_ROWS, 2):
        if keep < rows:
            kept, charged = _size(offers, keep, hour), _size(offers, keep + 1, hour)
            change = if_less(_cost(offers, keep, hour), cost, change, change - kept)
            change = if_less(_cost(offers, keep + 1, hour), cost, change + charged, change)
    return minimum(maximum(held + change, 0), energy_mwh)


@inner_kernel
def _cost(offers: Array, offer: int, hour: int) -> Vector:
    return load(offers, offer * _ROW + hour * DAYS, DAYS)


@inner_kernel
def _size(offers: Array, offer: int, hour: int) -> Vector:
    return _cost(offers, OFFERS + offer, hour)
