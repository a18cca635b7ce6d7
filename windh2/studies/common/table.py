"""A table in words, as a page and a command both show it."""

Table = tuple[list[str], list[list[str]]]  # the header and the rows
