"""The studies' pages, in the order of the menu."""

from .battery.page import STUDY as BATTERY
from .community.page import STUDY as COMMUNITY
from .equilibrium.page import STUDY as EQUILIBRIUM
from .market_value.page import STUDY as MARKET_VALUE
from .support.page import STUDY as SUPPORT
from .validation import validation_page

_STUDIES = (
    BATTERY,
    COMMUNITY,
    MARKET_VALUE,
    EQUILIBRIUM,
    SUPPORT,
)
PAGES = (*(study.page for study in _STUDIES), validation_page(_STUDIES))
