"""How the browser starts a job and follows it. Its side is assets/js/jobs.js.

These are plain routes: Dash's background callbacks fork without limit, say nothing when a job
dies, and make the browser run its whole renderer at every poll.
"""

from collections.abc import Sequence
from typing import Any

import flask
from dash import ClientsideFunction, Dash, Input
from pydantic import BaseModel, Field, ValidationError

from .computation import Computation, described_task
from .local import local_executor
from .queue import Jobs, Status
from .running import Failure
from .settings import broker_url, cache_folder, jobs_at_once
from .shelves import open_shelf
from .slots import Slots
from .store import ResultStore
from .warm_up import after_warm_up

_MOST_TASKS = 500


class _Request(BaseModel):
    """Without tasks it asks for the job's status."""

    tab: str = Field(pattern=r"^[0-9a-z]{8,64}$")
    number: int = Field(ge=1, le=10**9)
    tasks: list[dict[str, Any]] | None = Field(None, max_length=_MOST_TASKS)


def _jobs(store: ResultStore) -> Jobs:
    board, slots = open_shelf(cache_folder() / "board"), Slots(jobs_at_once())
    if broker_url():
        from .cluster import has_workers, run_on_workers

        return Jobs(store, board, slots, run_on_workers, has_workers)
    return Jobs(store, board, slots, after_warm_up(local_executor(store), store))


def register(app: Dash, store: ResultStore, computations: Sequence[Computation[Any]]) -> None:
    jobs = _jobs(store)

    @app.server.post(f"{app.config.routes_pathname_prefix}_jobs")
    def follow_job() -> Status:
        try:
            request = _Request.model_validate(flask.request.get_json())
            if request.tasks is not None:
                tasks = [described_task(task, computations) for task in request.tasks]
                jobs.start(request.tab, request.number, tasks)
            return jobs.status(request.tab, request.number)
        except ValidationError as error:
            first = error.errors()[0]
            place = ".".join(map(str, first["loc"]))
            return {"state": "failed", "error": f"The server refused {place}: {first['msg']}."}
        except KeyError:
            return {"state": "failed", "error": "This page is out of date. Reload it."}
        except Failure as failure:
            return {"state": "failed", "error": str(failure)}

    app.clientside_callback(
        ClientsideFunction("jobs", "onRetry"),
        Input("job-retry", "n_clicks"),
        prevent_initial_call=True,
    )
