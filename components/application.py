"""Builds the Dash app."""

import logging
import re
from pathlib import Path
from typing import Any

from dash import Dash, set_props

from windh2.errors import InputError

from .hosting.guard import guard
from .hosting.settings import read_settings
from .hosting.sign_in import add_sign_out
from .jobs import routes
from .jobs.store import result_store
from .pages import COMPUTATIONS, PAGES
from .shell import assumptions, drawing, layout, sliders, state
from .shell.widgets import notice

_HERE = Path(__file__).resolve().parent
# The wheel puts the assets inside this package; a checkout has them beside it.
_ASSETS = _HERE / "assets" if (_HERE / "assets").is_dir() else _HERE.parent / "assets"
_POLYFILL = re.compile(r'<script src="[^"]*/polyfill@[^>]*></script>')


class _DashWithoutPolyfill(Dash):
    """The polyfill is for old browsers, and slows Plotly by a fifth. See generators.js."""

    def interpolate_index(self, *arguments: Any, **parts: Any) -> str:
        parts["scripts"] = _POLYFILL.sub("", parts["scripts"])
        return super().interpolate_index(*arguments, **parts)


def create_app() -> Dash:
    settings, store = read_settings(), result_store()
    app = _DashWithoutPolyfill(
        __name__,
        title="windh2",
        update_title="",
        url_base_pathname=settings.prefix,
        use_pages=True,
        pages_folder="",
        assets_folder=str(_ASSETS),
        external_scripts=[_plotly_script(settings.prefix)],
        on_error=_report_fault,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}", f'<link rel="icon" href="{app.get_asset_url("icon.svg")}">'
    )
    guard(app, settings)
    drawing.register(app, PAGES, store)
    app.layout = layout.layout(PAGES)
    add_sign_out(app, settings)
    for part in (layout, state, sliders, assumptions):
        part.register(app)
    routes.register(app, store, COMPUTATIONS)
    return app


def _plotly_script(prefix: str) -> dict[str, Any]:
    """Dash serves it, but would fetch it only for a dcc.Graph, and only once that is shown."""
    address = f"{prefix}_dash-component-suites/plotly/package_data/plotly.min.js"
    return {"id": "plotly-script", "src": address, "async": "async"}


def _report_fault(error: Exception) -> None:
    if isinstance(error, InputError):
        set_props("notice", notice(str(error)))
        return
    logging.getLogger(__name__).error("A callback failed", exc_info=error)
    set_props(
        "notice",
        notice(
            "Something went wrong on the server, and its log has the details. Reload the page to "
            "try again."
        ),
    )
