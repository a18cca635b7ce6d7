"""What every page has: the header, the sliders, the job's status and the assumptions drawer."""

from collections.abc import Sequence
from typing import Any

import dash
import dash_mantine_components as dmc
from dash import Dash, dcc, html
from dash.development.base_component import Component

from windh2.figures.style import FONT

from . import assumptions, job_status, replacing, saving, sliders, state
from .panels import Page

# Pages that are not listed here, and are not studies, stand in the header by themselves.
_MENU_OF_PATH = {"/scenarios": "Scenarios", "/compare": "Scenarios", "/validation": "Studies"}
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
            state.old_rule_offer(),
            job_status.failure_banner(),
            dash.page_container,
        ]
    )
    body = [
        _header(pages),
        sliders.sidebar(),
        main,
        assumptions.drawer(),
        dmc.NotificationContainer(id="confirmations"),
        *saving.hidden_parts(),
        *replacing.dialog(),
        *state.stores(),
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
    brand = dcc.Link(
        [html.Img(src=dash.get_asset_url("icon.svg"), alt=""), "windh2"],
        href=dash.get_relative_path("/"),
        id="home-link",
        className="brand",
    )
    return html.Header(
        [
            brand,
            _navigation(pages),
            html.Div(id="job-status", role="status"),
            *saving.header_controls(),
            html.Progress(id="job-bar", max="1", hidden=True),
        ]
    )


def _navigation(pages: Sequence[Page]) -> Component:
    links: list[Component] = []
    menus: dict[str, list[Page]] = {title: [] for title in _MENU_OF_PATH.values()}
    for page in pages:
        if title := "Studies" if page.is_study else _MENU_OF_PATH.get(page.path):
            menus[title].append(page)
        else:
            links.append(dcc.Link(page.name, href=dash.get_relative_path(page.path)))
    return html.Nav([*links, *(_menu(title, members) for title, members in menus.items())])


def _menu(title: str, pages: Sequence[Page]) -> Component:
    paths = {page.name: dash.get_relative_path(page.path) for page in pages}
    # From these, assets/js/drawing.js marks the menu that holds the open page.
    marks: dict[str, Any] = {"data-paths": " ".join(paths.values())}
    button = html.Button(f"{title} ▾", id=f"{title.lower()}-menu", **marks)
    items = [dmc.MenuItem(name, href=path) for name, path in paths.items()]
    return dmc.Menu([dmc.MenuTarget(button), dmc.MenuDropdown(items)], offset=0)


def register(app: Dash) -> None:
    saving.register(app)
    replacing.register(app)
    dash.register_page(
        "not_found_404",
        title="windh2",
        layout=html.P(
            [
                "There is no such page. ",
                dcc.Link("Go to the overview.", href=dash.get_relative_path("/")),
            ],
            className="lead",
        ),
    )
