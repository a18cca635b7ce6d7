"""Measures of risk on simulated outcomes."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array

CONFIDENCE_LEVELS = (0.9, 0.95, 0.99)
CLEAR_STANDARD_ERRORS = 2  # about 95% confidence


@dataclass(frozen=True)
class Distribution:
    """Equally likely outcomes. VaR and CVaR are outcomes, not losses: higher is better."""

    outcomes: Array

    @property
    def mean(self) -> float:
        return float(self.outcomes.mean())

    @property
    def sd(self) -> float:
        return float(self.outcomes.std(ddof=1))

    @property
    def stderr(self) -> float:
        """Monte Carlo error of the mean, for independent outcomes."""
        return self.sd / float(np.sqrt(self.outcomes.size))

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
