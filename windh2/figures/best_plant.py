"""What firmer deliveries of hydrogen cost."""

from .. import formatting as text
from ..scenario import Scenario
from ..summary.best_plant import sized_parts
from ..valuation.best_plant.search import BestPlant, FirmMix
from .style import HYDROGEN, Figure, axis, figure, line, marker

_HOVER = "%{x:.1f}% delivered at %{y:.2f} EUR/kg<br>%{text}<extra></extra>"
_QUOTED_SHARE = 0.99


def firmness_figure(best: BestPlant, scenario: Scenario) -> Figure:
    cheapest = best.cheapest

    def label(each: FirmMix) -> str:
        return "<br>".join(sized_parts(each.mix, scenario))

    def percent(each: FirmMix) -> str:
        return text.percent(each.delivered_share, 1).replace(".0%", "%")

    first = cheapest[0]
    firm = next((each for each in cheapest if each.delivered_share >= _QUOTED_SHARE), cheapest[-1])
    title = f"The cheapest hydrogen delivers {percent(first)}"
    if firm != first:
        extra_eur_kg = firm.cost_eur_kg - first.cost_eur_kg
        title = f"Delivering {percent(firm)}, not {percent(first)}, adds {extra_eur_kg:.2f} EUR/kg"
    traces = [
        line(
            "Cheapest mix",
            [round(100 * each.delivered_share, 2) for each in cheapest],
            [each.cost_eur_kg for each in cheapest],
            HYDROGEN,
            text=[label(each) for each in cheapest],
            hovertemplate=_HOVER,
        )
        | {"mode": "lines+markers", "marker": {"size": 7}}
    ]
    if chosen := best.chosen:
        at = 100 * chosen.delivered_share, chosen.cost_eur_kg
        traces.append(marker("Best plant", *at, text=[label(chosen)], hovertemplate=_HOVER))
    return figure(
        title,
        traces,
        xaxis=axis("Delivered share of the volume, %"),
        yaxis=axis("Cost before tax, EUR/kg delivered", tickformat=".2f"),
        showlegend=True,
    )
