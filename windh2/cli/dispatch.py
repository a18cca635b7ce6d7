"""`windh2 dispatch`"""

import math
from typing import Annotated, Literal

import numpy as np
import typer

from .. import formatting as text
from ..plant.dispatch import Conditions, dispatch_flows
from ..plant.layout import Plant
from ..scenario.fields import FRACTION, bounded
from . import options
from .file_options import Files, PriceAndWind, takes_file_options
from .output import print_json, print_table, print_warnings

_POWER, _ENERGY = bounded(0, 1e6, "MW"), bounded(0, 1e6, "MWh")
_VALUE, _EFFICIENCY = bounded(-1e6, 1e6, "EUR/MWh"), bounded(0.01, 1, FRACTION)


@takes_file_options
def dispatch(
    files: Files,
    wind_mw: Annotated[float, typer.Option(help="Rated power of the farm.")] = 100,
    grid_mw: Annotated[
        float | None, typer.Option(help="Export limit. Default: the farm's size.")
    ] = None,
    electrolyser_mw: Annotated[float, typer.Option(help="Electric input.")] = 0,
    hydrogen_value: Annotated[float, typer.Option(help="EUR per MWh of electricity.")] = 0,
    battery_mwh: Annotated[float, typer.Option(help="Usable energy.")] = 0,
    battery_mw: Annotated[float | None, typer.Option(help="Default: half the energy.")] = None,
    efficiency: Annotated[float, typer.Option(help="Round trip; lost on charging.")] = 0.92,
    horizon: Annotated[
        Literal["day", "all"], typer.Option(help="How far the battery plans.")
    ] = "day",
    *,
    reading: PriceAndWind,
    as_json: options.AsJson = False,
) -> None:
    """The best operation of a plant on real hours."""
    energy_mwh = _ENERGY.checked("--battery-mwh", battery_mwh)
    plant = Plant(
        saleable_mw=_POWER.checked("--wind-mw", wind_mw),
        grid_mw=_POWER.checked("--grid-mw", wind_mw if grid_mw is None else grid_mw),
        electrolyser_mw=_POWER.checked("--electrolyser-mw", electrolyser_mw),
        battery_efficiency=_EFFICIENCY.checked("--efficiency", efficiency),
        battery_mw=_POWER.checked(
            "--battery-mw", energy_mwh / 2 if battery_mw is None else battery_mw
        ),
    )
    value = _VALUE.checked("--hydrogen-value", hydrogen_value)

    table = reading.read(files, empty_ends=True)  # the battery's days count from the first row
    print_warnings(table.attrs["warnings"])
    hours = table.to_numpy()
    gaps = np.isnan(hours).any(axis=1)
    if gaps.any():
        print_warnings([f"{gaps.sum():,} hours lack a price or wind value and count as windless."])
    price, wind = np.nan_to_num(hours[:, 0]), np.where(gaps, 0, hours[:, 1])
    plan_hours = 24 if horizon == "day" else len(price)
    flows = dispatch_flows(plant, Conditions(wind, price, price, value, energy_mwh, plan_hours))

    result = {
        "margin_eur": math.fsum(price * flows.export_mw + value * flows.electrolyser_mw),
        "hydrogen_mwh": flows.electrolyser_mw.sum(),
        "export_mwh": flows.export_mw.sum(),
        "spilled_mwh": flows.spilled_mw.sum(),
        "battery_loss_mwh": 0 - flows.battery_mw.sum(),
    }
    if as_json:
        print_json(result)
        return
    labels = (
        "Margin, EUR",
        "Into the electrolyser, MWh",
        "Exported, MWh",
        "Spilled, MWh",
        "Lost in the battery, MWh",
    )
    print_table(
        (f"{len(price):,} hours", ""), zip(labels, map(text.number, result.values()), strict=True)
    )
