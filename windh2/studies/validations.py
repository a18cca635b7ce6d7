"""What is validated, in the order in which it is shown."""

from ..validation.core import VALIDATION as CORE
from .battery.validation import VALIDATION as BATTERY
from .community.validation import VALIDATION as COMMUNITY
from .equilibrium.validation import VALIDATION as EQUILIBRIUM
from .market_value.validation import VALIDATION as MARKET_VALUE
from .support.validation import VALIDATION as SUPPORT

VALIDATIONS = (
    CORE,
    BATTERY,
    COMMUNITY,
    MARKET_VALUE,
    EQUILIBRIUM,
    SUPPORT,
)
