"""The validation as Markdown, and its part of a document."""

import textwrap
from collections.abc import Iterable, Sequence

from ..errors import InputError
from .comparison import MISS
from .model import RULE, Table, Tables, Validation, tally

START, END = "<!-- windh2 validate: start -->", "<!-- windh2 validate: end -->"
_LONGEST_OPEN_TABLE = 19
Results = Sequence[tuple[Validation, Tables]]


def summary_table(results: Results) -> tuple[list[str], list[list[str]]]:
    rows = [[about.title, *map(str, tally(tables.values()).values())] for about, tables in results]
    return ["Study", "Close", "Misses", "Fitted"], rows


def as_markdown(results: Results) -> str:
    parts = [_paragraph(RULE), _grid(*summary_table(results))]
    for about, tables in results:
        parts += [f"## {about.title}", _paragraph(f"{about.source}. {about.setting}")]
        parts += map(_table, tables.values())
        for heading, notes in about.notes.items():
            parts += [f"**{heading}**", "\n".join(_paragraph(note, "- ") for note in notes)]
    return "\n\n".join(parts)


def around_marks(document: str, name: str) -> tuple[str, str]:
    """What stays of a document, before and after the part that is generated."""
    before, _, rest = document.partition(START)
    _, end, after = rest.partition(END)
    if not end:
        raise InputError(f"{name} needs the line {START} and, after it, {END}; add them.")
    return f"{before}{START}\n\n", f"\n\n{END}{after}"


def _table(table: Table) -> str:
    grid = _grid(table.header, table.rows)
    if len(table.rows) > _LONGEST_OPEN_TABLE and not tally([table])[MISS]:
        label = f"{len(table.rows)} figures, no miss"
        grid = f"<details><summary>{label}</summary>\n\n{grid}\n\n</details>"
    return f"### {table.title}\n\n{_paragraph(table.note)}\n\n{grid}"


def _grid(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head, *body = (f"| {' | '.join(row)} |" for row in (header, *rows))
    return "\n".join([head, "|---" * len(header) + "|", *body])


def _paragraph(words: str, bullet: str = "") -> str:
    indent = " " * len(bullet)
    return textwrap.fill(
        words, 100, initial_indent=bullet, subsequent_indent=indent, break_on_hyphens=False
    )
