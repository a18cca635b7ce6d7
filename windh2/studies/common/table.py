"""A table in words, as a page and a command both show it."""

from typing import NamedTuple


class Table(NamedTuple):
    header: list[str]
    rows: list[list[str]]

    def without(self, *titles: str) -> "Table":
        """To fit a terminal; --json has the rest."""
        kept = [column for column, title in enumerate(self.header) if title not in titles]
        header, *rows = ([row[column] for column in kept] for row in (self.header, *self.rows))
        return Table(header, rows)
