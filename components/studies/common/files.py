"""Users' files on a study's page: keeping them, and long work that may refuse them."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from dash import Dash, Input, Output, State, ctx, no_update
from pydantic import BaseModel

from windh2.errors import InputError
from windh2.valuation.parallel import Progress

from ...jobs.computation import Computation
from ...jobs.data_tasks import Refusal
from ...jobs.uploads import keep_dropped
from ...shell.panels import View

_Result = TypeVar("_Result")
_Compute = Callable[[Any, Progress], _Result]


def _or_refusal(compute: _Compute[_Result], subject: Any, progress: Progress) -> _Result | Refusal:
    try:
        return compute(subject, progress)
    except InputError as error:
        return Refusal(str(error))


def refusable(
    label: str, subject_type: type[BaseModel], compute: _Compute[_Result]
) -> Computation[_Result | Refusal]:
    """A refusal is stored like a result, so that the page can explain it."""
    return Computation(label, subject_type, partial(_or_refusal, compute))


def accepted(
    view: View, computation: Computation[_Result | Refusal], subject: BaseModel
) -> _Result:
    [result] = view.results(computation, [subject])
    if isinstance(result, Refusal):
        raise InputError(result.message)
    return result


def keep_files(app: Dash, store: str, box: str, clear_button: str) -> None:
    @app.callback(
        Output(store, "data"),
        Output(box, "contents"),  # emptied, or the same file could not be dropped again
        Input(box, "contents"),
        Input(clear_button, "n_clicks"),
        State(box, "filename"),
        prevent_initial_call=True,
    )
    def keep(urls: list[str] | None, clicks: int | None, names: list[str]) -> tuple[Any, None]:
        if ctx.triggered_id == clear_button and clicks:
            return [], None
        return keep_dropped(names, urls) if urls else no_update, None
