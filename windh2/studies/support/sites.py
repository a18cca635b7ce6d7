"""Wind farm sites, and how their winds go together."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Array

_EARTH_RADIUS_KM = 6371


@dataclass(frozen=True)
class Site:
    name: str
    latitude: float
    longitude: float
    capacity_mw: float
    mean_wind_m_s: float
    offshore: bool = False
    height_m: float = 100  # at which the wind is given
    speed_over_mean: tuple[float, ...] = ()  # its own hourly distribution, if it has a series


# Made up: neither real farms nor measured winds.
_SYNTHETIC = {
    "france": [
        ("Picardy", 49.9, 2.6, 260, 7.3),
        ("Champagne", 48.8, 4.4, 220, 6.8),
        ("Beauce", 48.1, 1.7, 110, 6.7),
        ("Brittany", 48.2, -3.0, 100, 7.2),
        ("Poitou", 46.4, -0.2, 100, 6.5),
        ("Burgundy", 47.4, 4.5, 70, 6.1),
        ("Aude", 43.2, 2.6, 110, 7.8),
        ("Rhône", 44.6, 4.8, 30, 6.4),
        ("Channel", 50.0, 0.2, 200, 8.9, True),
        ("Biscay", 47.0, -2.9, 150, 8.3, True),
        ("Gulf of Lion", 42.9, 3.9, 50, 9.3, True),
    ],
    "germany": [
        ("Schleswig", 54.4, 9.3, 160, 7.7),
        ("East Frisia", 53.2, 7.7, 220, 7.3),
        ("Mecklenburg", 53.7, 12.5, 100, 7.0),
        ("Brandenburg", 52.3, 13.8, 160, 6.6),
        ("Magdeburg", 52.0, 11.4, 130, 6.6),
        ("Westphalia", 51.6, 8.6, 120, 6.5),
        ("Hunsrück", 49.9, 7.4, 70, 6.2),
        ("Franconia", 49.4, 10.7, 40, 5.7),
        ("Borkum", 54.1, 6.4, 200, 9.3, True),
        ("Sylt", 55.1, 7.2, 120, 9.4, True),
        ("Baltic", 54.8, 13.9, 80, 8.9, True),
    ],
    "denmark": [
        ("Thy", 56.9, 8.6, 170, 8.1),
        ("Vendsyssel", 57.3, 10.1, 120, 7.6),
        ("Ringkøbing", 56.1, 8.5, 220, 7.9),
        ("Silkeborg", 56.2, 9.6, 110, 6.9),
        ("Tønder", 55.1, 9.0, 140, 7.4),
        ("Funen", 55.3, 10.4, 60, 7.0),
        ("Zealand", 55.5, 11.7, 80, 6.9),
        ("Lolland", 54.8, 11.4, 100, 7.5),
        ("Horns Rev", 55.5, 7.6, 200, 9.4, True),
        ("Kattegat", 56.6, 11.2, 100, 8.8, True),
        ("Baltic", 55.0, 12.9, 100, 8.9, True),
    ],
}


def synthetic_sites(country: str) -> list[Site]:
    return [Site(*row) for row in _SYNTHETIC[country]]  # type: ignore[arg-type]


def distances_km(latitudes: Array, longitudes: Array) -> Array:
    north, east = np.radians(latitudes), np.radians(longitudes)
    points = np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
    return _EARTH_RADIUS_KM * np.arccos((points.T @ points).clip(-1, 1))


class WindLinks(NamedTuple):
    national: Array  # each site's correlation with the national wind
    local_root: Array  # a square root of the covariance that is left


def wind_links(sites: list[Site], country: str, correlation_km: float) -> WindLinks:
    """Correlation falls exponentially with distance.

    The national wind is the mean over the synthetic fleet, so that a user's sites do not change it.
    """
    fleet = synthetic_sites(country)
    positions = np.array([(site.latitude, site.longitude) for site in sites + fleet])
    together = np.exp(-distances_km(*positions.T) / correlation_km)
    weights, own = np.array([site.capacity_mw for site in fleet]), len(sites)
    links = together[:own, own:] @ weights / np.sqrt(weights @ together[own:, own:] @ weights)
    sizes, directions = np.linalg.eigh(together[:own, :own] - np.outer(links, links))
    return WindLinks(links, (directions * np.sqrt(sizes.clip(0))) @ directions.T)
