"""`windh2 report`"""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from . import options
from .output import print_json, progress_bar

Out = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="FILE.xlsx|FILE.html",
        help="The workbook or the memo. Repeat it to write both from one run.",
        readable=False,
    ),
]
Name = Annotated[str | None, typer.Option(help="The title. Default: the scenario file's name key.")]


def report(
    file: options.ScenarioFile = None,
    preset: options.Preset = None,
    settings: options.Settings = None,
    paths: options.Paths = None,
    seed: options.Seed = None,
    out: Out = None,
    name: Name = None,
    as_json: options.AsJson = False,
) -> None:
    """Write an Excel workbook with live formulas, or an investment memo."""
    # Here, so that the other commands do not wait for XlsxWriter and Jinja.
    from ..report.writing import write_report

    if not out:
        raise InputError(
            "Give --out FILE.xlsx for a workbook, --out FILE.html for a memo, or both."
        )
    named = options.named_scenario_from_options(file, preset, settings, paths, seed)
    with progress_bar("Simulating") as progress:
        written = write_report(
            named.scenario,
            *out,
            name=named.name if name is None else name,
            preset=named.preset,
            progress=progress,
        )
    if as_json:
        print_json({"name": written.name, "files": [str(path) for path in out]})
        return
    print(*written.verdict)
    for path in out:
        print(f"Wrote {path}")
