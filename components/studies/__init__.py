"""The studies' pages, in the order of the menu."""

from .battery.page import PAGE as BATTERY
from .community.page import PAGE as COMMUNITY
from .equilibrium.page import PAGE as EQUILIBRIUM
from .market_value.page import PAGE as MARKET_VALUE
from .support.page import PAGE as SUPPORT
from .validation import PAGE as VALIDATION

PAGES = (
    BATTERY,
    COMMUNITY,
    MARKET_VALUE,
    EQUILIBRIUM,
    SUPPORT,
    VALIDATION,
)
