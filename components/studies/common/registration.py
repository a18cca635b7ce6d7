"""What a study gives the dashboard."""

from collections.abc import Callable
from typing import NamedTuple

from windh2.validation.model import Tables, Validation

from ...shell.panels import Page, View


class StudyPage(NamedTuple):
    page: Page
    validation: Validation
    # The validation's tables from the page's own computations, so that both share stored results.
    validation_tables: Callable[[View], Tables] | None = None
