"""The evolving market's clearing of one year, in plain NumPy."""

import numpy as np


def cleared_scores(score, added, battery, flexible, zero_score, last_score):
    """`score` holds cloud and load, and `added` is the new wind and solar; all in score units."""
    days = (score - added).reshape(-1, 24)
    swings = days - days.mean(axis=1, keepdims=True)
    above = np.maximum(swings, 0).sum(axis=1, keepdims=True)
    score = (days - swings * battery / (battery + above)).ravel()
    # Demand rises in a straight line from a score of zero down to `zero_score`.
    cleared = np.linspace(-60, 60, 120_001)
    demand = flexible * np.clip(cleared / zero_score, 0, 1)
    score = np.interp(score, cleared - demand, cleared)
    for stop_score in (zero_score, last_score):
        score = score + np.clip(stop_score - score, 0, added / 2)
    return score
