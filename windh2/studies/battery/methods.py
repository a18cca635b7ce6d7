"""A case by both methods."""

from ...valuation.parallel import Progress, part_of
from .case import Case
from .findings import Findings
from .hourly import hourly_revenues
from .typical_days import typical_revenues


def findings_by_method(case: Case, progress: Progress) -> dict[str, Findings]:
    farms = case.farms()
    typical = {size: typical_revenues(farm) for size, farm in farms.items()}
    hourly = {
        size: hourly_revenues(farm, part_of(progress, n / len(farms), (n + 1) / len(farms)))
        for n, (size, farm) in enumerate(farms.items())
    }
    return {"typical": Findings(case, typical), "hourly": Findings(case, hourly)}
