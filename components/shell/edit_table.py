"""A table that is typed into, or pasted over from a spreadsheet. See assets/js/edit-table.js.

dash-ag-grid would add 1.3 MB of script to every page, and its free edition pastes no ranges.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, dcc, html, set_props
from dash.development.base_component import Component

from windh2.errors import InputError

from .state import TabState

Rows = list[list[str]]
_DECIMAL_COMMA = re.compile(r"-?(0,\d+|\d+,(\d\d?|\d{4,}))")
_THOUSANDS_POINT = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def edit_table(name: str) -> Component:
    """Empty until a panel draws its `table_cells`."""
    of: dict[str, Any] = {"data-table": name}
    parts = [
        html.Div(id=f"{name}-refusal", className="edit-refusal", role="alert"),
        html.Div(id=f"{name}-cells"),
        dcc.Store(id=f"{name}-entered"),
    ]
    return html.Div(parts, className="edit-table", **of)


def table_cells(name: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> Component:
    cells = [[each if isinstance(each, str) else f"{each:.12g}" for each in row] for row in rows]
    table = {"name": name, "header": header, "rows": cells}
    return dcc.Store(id={"type": "table-cells", "name": name}, data=table)


def with_decimal_points(rows: Rows) -> Rows:
    """1,200 could be either, so it is left for the input's own check to refuse."""
    cells = [cell for row in rows for cell in row]
    comma = next(filter(_DECIMAL_COMMA.fullmatch, cells), None)
    if comma and (point := next(filter(_THOUSANDS_POINT.fullmatch, cells), None)):
        raise InputError(f"Beside {comma}, {point} may mean thousands; write both with a point.")
    return [
        [cell.replace(",", ".") if _DECIMAL_COMMA.fullmatch(cell) else cell for cell in row]
        for row in rows
    ]


def register_table(app: Dash, name: str, apply: Callable[[TabState, Rows], None]) -> None:
    """`apply` raises InputError to refuse the rows, which then stay on the screen."""
    app.clientside_callback(
        ClientsideFunction("editTable", "show"),
        Output(f"{name}-entered", "clear_data"),  # never set; with it, Dash calls on drawing
        Input({"type": "table-cells", "name": ALL}, "data"),
    )

    @app.callback(
        Input(f"{name}-entered", "data"), State("scenario", "data"), prevent_initial_call=True
    )
    def enter(entered: dict[str, Any] | None, state: TabState) -> None:
        refusal = ""
        try:
            if entered:
                apply(state, with_decimal_points(entered["rows"]))
        except InputError as error:
            refusal = f"{error} These cells are not in use yet; the charts keep the earlier table."
        set_props(f"{name}-refusal", {"children": refusal})
