"""The equilibrium page's long work, and what its controls ask for."""

from functools import lru_cache

from pydantic import BaseModel

from windh2.errors import InputError
from windh2.studies.equilibrium import costs
from windh2.studies.equilibrium.findings import Findings, Points
from windh2.studies.equilibrium.inputs import DESCRIPTIONS, SUPPLIES, Inputs, read_inputs
from windh2.studies.equilibrium.market import QUICK_STEPS, solve_cases
from windh2.studies.equilibrium.own_year import read_year
from windh2.studies.equilibrium.results import Equilibrium
from windh2.studies.equilibrium.synthetic import SEEDS, synthetic_year
from windh2.studies.equilibrium.year import HOURS, SERIES, Year
from windh2.valuation.parallel import Progress

from ...jobs.computation import Computation
from ...jobs.data_tasks import Refusal
from ...jobs.uploads import Upload
from ...shell.forms import typed_text
from ...shell.panels import View

FILES, SEED, TIMEZONE = "eq-files", "eq-seed", "eq-timezone"
FIELDS = {name: f"eq-{name.replace('_', '-')}" for name in DESCRIPTIONS}
COLUMNS = {name: f"eq-column-{name.replace('_', '-')}" for name in SERIES}


class OwnFiles(BaseModel):
    files: list[Upload]
    columns: dict[str, str]
    timezone: str | None


class Point(BaseModel):
    inputs: Inputs
    source: OwnFiles | int  # or the seed of a synthetic year
    supply: float
    steps: int


@lru_cache(maxsize=1)
def _own_year(described: str) -> Year:
    """One job solves many points, and should read the files once."""
    own = OwnFiles.model_validate_json(described)
    return read_year([file.load() for file in own.files], own.columns, own.timezone)


def _read(own: OwnFiles, progress: Progress) -> Year | Refusal:
    try:
        return _own_year(own.model_dump_json())
    except InputError as error:
        return Refusal(str(error))


def _solve(point: Point, progress: Progress) -> dict[str, Equilibrium]:
    source = point.source
    year = (
        synthetic_year(source) if isinstance(source, int) else _own_year(source.model_dump_json())
    )
    return solve_cases(point.inputs, year, point.supply, point.steps, progress)


READ_YEAR = Computation("Reading the year", OwnFiles, _read)
SOLVE = Computation("Market equilibrium", Point, _solve)


class Study:
    """What one panel sees of the study. Raises InputError for a refused input or file."""

    def __init__(self, view: View) -> None:
        self.view = view
        typed = {name: typed_text(self.view, field) for name, field in FIELDS.items()}
        self.inputs = read_inputs({name: number for name, number in typed.items() if number})
        costs.check_bounded(self.inputs)
        self.case, self.supply = view.options["eq-case"], float(view.options["eq-supply"])
        self.steps = HOURS if view.options["eq-hours"] == "all" else QUICK_STEPS
        self.source = self._source()
        if isinstance(self.source, int):
            self.year = synthetic_year(self.source)
        elif isinstance(year := view.results(READ_YEAR, [self.source])[0], Refusal):
            raise InputError(year.message)
        else:
            self.year = year

    def _source(self) -> OwnFiles | int:
        if files := self.view.options[FILES]:
            columns = {name: typed_text(self.view, field) for name, field in COLUMNS.items()}
            return OwnFiles(
                files=files, columns=columns, timezone=typed_text(self.view, TIMEZONE) or None
            )
        return int(SEEDS.read("Weather seed", typed_text(self.view, SEED) or 1))

    def _point(self, supply: float, steps: int) -> Point:
        return Point(inputs=self.inputs, source=self.source, supply=supply, steps=steps)

    def points(self, supplies: tuple[float, ...], steps: int) -> Points:
        """Waits for them all."""
        found = self.view.results(SOLVE, [self._point(each, steps) for each in supplies])
        return dict(zip(supplies, found, strict=True))

    def chosen(self) -> Findings:
        return Findings(self.inputs, self.year, self.points((self.supply,), self.steps))

    def so_far(self) -> Findings:
        """Asks for every supply, but waits only for the chosen one, so that curves fill in."""
        points = {}
        for supply in dict.fromkeys((self.supply, *SUPPLIES)):
            task = SOLVE.of(self._point(supply, self.steps))
            if (cases := self.view.store.get(task.key)) is None:
                self.view.pending[task.key] = task
            else:
                points[supply] = cases
        return Findings(self.inputs, self.year, points | dict(self.chosen().points))
