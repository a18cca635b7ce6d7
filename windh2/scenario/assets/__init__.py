"""What is built. Each asset declares its inputs, costs, ageing, name and colour in its module."""

from .asset import Asset
from .battery import Battery
from .electrolyser import Electrolyser
from .solar import Solar
from .store import Store
from .wind import Wind

__all__ = ["Asset", "Battery", "Electrolyser", "Solar", "Store", "Wind"]
