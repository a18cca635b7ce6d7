"""Lays out the yearly cash flows, with the NPV and the IRR that follow from them."""

import math
from typing import NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from ..formatting import NOT_AVAILABLE
from ..summary.headline import irr_label
from ..summary.plant import output_lines, output_note
from .cash_flow_lines import DAYS_A_YEAR, Line, cash_flow_sections
from .results import Report
from .sheet import (
    BOLD,
    EUR,
    HEADER,
    INDENT,
    NOTE,
    PERCENT,
    RIGHT,
    SECTION,
    SIMULATED,
    TOTAL,
    Sheet,
    Style,
)

_HEADER_ROW, _NPV_ROW, _IRR_ROW, _FIRST_COLUMN = 1, 2, 3, 2
_AMOUNTS_WIDTH_A_PAGE = 120
_NOTES = (
    "Blue numbers are means over the simulated paths. Black numbers are formulas, and follow the "
    "yellow cells on the Assumptions sheet. Outlays are negative.",
    "Reconciliation: windh2 taxes each path by itself. A loss earns no refund, so the mean of the "
    "paths' taxes differs from the tax on the mean flows. The simulation gives that difference as "
    "taxable profit, which makes it follow the tax rate exactly. It is zero where every path pays "
    "tax in every year.",
    "IRR: the investment is dated at the middle of construction, so the flows need not be a year "
    f"apart. XIRR counts whole days at 365 a year; the flows fall on whole days at {DAYS_A_YEAR} a "
    "year, and the formula converts between the two.",
)


class _Cell(NamedTuple):
    """What a line's key stands for in a formula."""

    row: int
    column: int

    def __format__(self, _: str) -> str:
        return str(xl_rowcol_to_cell(self.row, self.column))

    @property
    def before(self) -> "_Cell":
        return _Cell(self.row, self.column - 1)

    @property
    def first(self) -> str:
        return str(xl_rowcol_to_cell(self.row, _FIRST_COLUMN, col_abs=True))


def add_cash_flow_sheet(book: Workbook, report: Report) -> None:
    years = report.design.appraisal.years
    amount_width = 14 if report.scenario.wind.capacity_mw < 500 else 17
    sheet = Sheet(book, "Cash flows", [49, 13, *[amount_width] * len(years)])
    amounts = range(_FIRST_COLUMN, _FIRST_COLUMN + len(years))
    sheet.title("Yearly cash flows", _FIRST_COLUMN)
    sheet.band(_HEADER_ROW, ["", "From", "Construction", *years[1:].tolist()], HEADER, amounts)

    row = _IRR_ROW + 1
    placed: dict[int, Line] = {}
    for title, lines in cash_flow_sections(report).items():
        sheet.band(row, [title], SECTION, amounts)
        placed |= {row + 1 + offset: line for offset, line in enumerate(lines)}
        row += len(lines) + 1
    rows = {line.key: number for number, line in placed.items()}
    cells = [{key: _Cell(at, column) for key, at in rows.items()} for column in amounts]
    for number, line in placed.items():
        _write_line(sheet, number, line, cells)
    spans = {key: xl_range_abs(at, amounts[0], at, amounts[-1]) for key, at in rows.items()}
    _write_results(sheet, report, spans)
    appraisal = report.design.appraisal
    notes = [*_NOTES, *[output_note(appraisal)] * bool(output_lines(appraisal))]
    for offset, note in enumerate(notes):
        sheet.paragraph(row + 1 + offset, note, columns=_FIRST_COLUMN)

    sheet.cells.freeze_panes(_IRR_ROW + 1, _FIRST_COLUMN)
    sheet.cells.set_landscape()
    sheet.cells.repeat_columns(0, _FIRST_COLUMN - 1)
    sheet.cells.fit_to_pages(math.ceil(len(years) * amount_width / _AMOUNTS_WIDTH_A_PAGE), 1)


def _write_label(sheet: Sheet, row: int, label: str, is_formula: bool, style: Style) -> None:
    sheet.put(row, 0, label, style)
    origin = "Formula" if is_formula else "Simulation"
    sheet.put(row, 1, origin, style | NOTE | INDENT | {"bold": False})


def _write_line(sheet: Sheet, row: int, line: Line, cells: list[dict[str, _Cell]]) -> None:
    _write_label(sheet, row, line.label, bool(line.formula), TOTAL if "top" in line.style else {})
    for offset, value in enumerate(line.values.tolist()):
        column = _FIRST_COLUMN + offset
        formula = line.formula if offset else line.first_formula or line.formula
        if math.isnan(value):
            sheet.put(row, column, "", line.style)
        elif formula:
            sheet.formula(row, column, formula.format_map(cells[offset]), value, line.style | RIGHT)
        else:
            sheet.put(row, column, value, line.style | RIGHT | SIMULATED)


def _write_results(sheet: Sheet, report: Report, spans: dict[str, str]) -> None:
    npv_eur, irr = report.design.project_npv_eur.mean, report.design.appraisal.irr
    _write_label(sheet, _NPV_ROW, "NPV, EUR", True, BOLD)
    sheet.formula(_NPV_ROW, _FIRST_COLUMN, f"SUM({spans['present']})", npv_eur, EUR | BOLD)
    _write_label(sheet, _IRR_ROW, irr_label(report.scenario), irr is not None, BOLD)
    if irr is None:
        # XIRR would offer a root at which value rises with the rate, which is no return.
        sheet.put(_IRR_ROW, _FIRST_COLUMN, None, BOLD)
    else:
        # A closing cost gives a second root, so the search starts at the simulation's.
        guess = (1 + irr) ** (365 / DAYS_A_YEAR) - 1
        xirr = f"XIRR({spans.get('additions', spans['net'])},{spans['day']},{guess:.4f})"
        formula = f'IFERROR((1+{xirr})^({DAYS_A_YEAR}/365)-1,"{NOT_AVAILABLE}")'
        sheet.formula(_IRR_ROW, _FIRST_COLUMN, formula, irr, PERCENT | BOLD | RIGHT)
    sheet.name_cell("project_npv", _NPV_ROW, _FIRST_COLUMN)
    sheet.name_cell("project_irr", _IRR_ROW, _FIRST_COLUMN)
