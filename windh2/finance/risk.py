"""Measures of risk on simulated outcomes."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtri

from ..arrays import Array

CONFIDENCE_LEVELS = (0.9, 0.95, 0.99)
CLEAR_STANDARD_ERRORS = 2  # about 95% confidence


def sampling_stderr(outcomes: Array, replicates: Array | None) -> Array:
    """Of the mean along the first axis."""
    if replicates is None:
        return outcomes.std(axis=0, ddof=1).astype(np.float64) / math.sqrt(len(outcomes))
    count, mean = replicates.max() + 1, outcomes.mean(axis=0, dtype=np.float64)
    sums = np.array([(outcomes[replicates == each] - mean).sum(axis=0) for each in range(count)])
    return np.sqrt((sums**2).sum(axis=0) * count / (count - 1)) / len(outcomes)


@dataclass(frozen=True)
class Distribution:
    """Equally likely outcomes. VaR and CVaR are outcomes, not losses: higher is better."""

    outcomes: Array
    # Of each outcome, if they are not independent but come from independent sets of even draws.
    replicates: Array | None = None
    # Independent parts of a fit's error. They cancel between paired results.
    fit_errors: Array = field(default_factory=lambda: np.zeros(0))
    other_stderr: float = 0.0

    def times(self, factor: float) -> "Distribution":
        return Distribution(
            factor * self.outcomes,
            self.replicates,
            factor * self.fit_errors,
            factor * self.other_stderr,
        )

    def minus(self, other: "Distribution") -> "Distribution":
        """Path by path, so that the luck they share cancels; over the paths that both have."""
        paths = min(self.outcomes.size, other.outcomes.size)
        errors = np.zeros(max(self.fit_errors.size, other.fit_errors.size))
        for sign, own in ((1, self.fit_errors), (-1, other.fit_errors)):
            errors[: own.size] += sign * own
        shorter = min(self, other, key=lambda each: each.outcomes.size)
        return Distribution(
            self.outcomes[:paths] - other.outcomes[:paths],
            shorter.replicates,
            errors,
            math.hypot(self.other_stderr, other.other_stderr),
        )

    @property
    def mean(self) -> float:
        return float(self.outcomes.mean())

    @property
    def sd(self) -> float:
        return float(self.outcomes.std(ddof=1))

    @property
    def stderr(self) -> float:
        """Of the mean, from sampling and from any fit."""
        return math.hypot(float(sampling_stderr(self.outcomes, self.replicates)), self._fit_stderr)

    @property
    def _fit_stderr(self) -> float:
        return math.hypot(math.sqrt((self.fit_errors**2).sum()), self.other_stderr)

    def value_at_risk_stderr(self, confidence: float) -> float:
        """The error of the share of outcomes below the VaR, times the slope of the quantiles."""
        is_below = (self.outcomes <= self.value_at_risk(confidence)).astype(float)
        tail = 1 - confidence
        low, high = np.quantile(self.outcomes, [0.5 * tail, 1.5 * tail])
        sampling = float(sampling_stderr(is_below, self.replicates)) * (high - low) / tail
        # A fit is less sure in its tails than in the middle.
        return math.hypot(sampling, self._fit_stderr * math.hypot(1, ndtri(tail)))

    @property
    def is_clear(self) -> bool:
        """Whether the mean is far enough from zero for its sign to be trusted."""
        return abs(self.mean) > CLEAR_STANDARD_ERRORS * self.stderr

    @property
    def chance_of_loss(self) -> float:
        return float((self.outcomes < 0).mean())

    def value_at_risk(self, confidence: float) -> float:
        """The outcome that is exceeded with this probability."""
        return float(np.quantile(self.outcomes, 1 - confidence))

    def conditional_value_at_risk(self, confidence: float) -> float:
        """The mean of the outcomes at or below the VaR."""
        return float(self.outcomes[self.outcomes <= self.value_at_risk(confidence)].mean())
