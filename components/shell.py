"""What every page has: the header, the sliders, the job's status and the assumptions drawer."""

from collections.abc import Sequence

import dash
import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, dcc, html
from dash.development.base_component import Component

from windh2.figures.style import FONT

from . import assumptions, sliders, state
from .jobs import runner
from .panels import Page

_PRESET_NOTES = {
    "investor": "Spain today: all cash discounted, lasting risks, a real plant",
    "published": "Abadie and Chamorro, futures-implied curve",
    "published-flat": "Abadie and Chamorro, flat 5.1% on the power price",
}
_BLUES = [
    "#e8f3fa",
    "#d2e6f3",
    "#a3cce6",
    "#70b1d9",
    "#479ace",
    "#2488c4",
    "#0072b2",
    "#00639c",
    "#005486",
    "#00446d",
]


def layout(pages: Sequence[Page]) -> Component:
    main = html.Main(
        [
            dmc.Alert(id="notice", hide=True, withCloseButton=True, color="orange"),
            html.Div(
                [
                    html.Span(id="job-error"),
                    dmc.Button("Try again", id="job-retry", size="compact-sm", color="red"),
                ],
                id="job-failure",
                role="alert",
                hidden=True,
            ),
            dash.page_container,
        ]
    )
    body = [
        _header(pages),
        sliders.sidebar(),
        main,
        assumptions.drawer(),
        *state.stores(),
        *runner.stores(),
    ]
    return dmc.MantineProvider(
        html.Div(body, id="shell"),
        forceColorScheme="light",
        theme={
            "fontFamily": FONT,
            "primaryColor": "wind",
            "colors": {"wind": _BLUES},
            "defaultRadius": "sm",
        },
    )


def _header(pages: Sequence[Page]) -> Component:
    presets = [
        dmc.MenuItem(
            [html.Strong(name), html.Div(note, className="hint")],
            id={"type": "preset", "name": name},
        )
        for name, note in _PRESET_NOTES.items()
    ]
    return html.Header(
        [
            html.Div(
                [html.Img(src=dash.get_asset_url("icon.svg"), alt=""), "windh2"], className="brand"
            ),
            _navigation(pages),
            html.Div(id="job-status", role="status"),
            dmc.Menu(
                [
                    dmc.MenuTarget(
                        dmc.Button("Preset", id="preset-menu", variant="default", size="xs")
                    ),
                    dmc.MenuDropdown([dmc.MenuLabel("Reset every input to"), *presets]),
                ],
                position="bottom-end",
            ),
            dmc.Button("Assumptions", id="open-assumptions", size="xs"),
            html.Progress(id="job-bar", max="1", hidden=True),
        ]
    )


def _navigation(pages: Sequence[Page]) -> Component:
    links = [dcc.Link(page.name, href=page.path) for page in pages if not page.is_study]
    studies = [dmc.MenuItem(page.name, href=page.path) for page in pages if page.is_study]
    menu = dmc.Menu(
        [dmc.MenuTarget(html.Button("Studies ▾", id="studies-menu")), dmc.MenuDropdown(studies)],
        offset=0,
    )
    return html.Nav([*links, menu])


def register(app: Dash) -> None:
    dash.register_page(
        "not_found_404",
        title="windh2",
        layout=html.P(
            ["There is no such page. ", dcc.Link("Go to the overview.", href="/")], className="lead"
        ),
    )
    app.clientside_callback(
        ClientsideFunction("scenario", "onNavigate"), Input("_pages_location", "pathname")
    )
