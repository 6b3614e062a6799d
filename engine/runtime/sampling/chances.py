"""From counts of failed samples to probabilities."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import betaincinv, ndtri

from ...core.arrays import Array
from ...schema.checks import MOST_UTILISATION
from ...wall.damage import DEGREES
from .trials import NO_GRADING, SOLVED, UNKNOWN_DEGREE, Place, Trials

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Chance:
    """Its interval is Clopper and Pearson's (1934), for random samples. For Sobol' points it is usually too wide."""

    failed: int
    samples: int

    @property
    def is_upper_bound(self) -> bool:
        return self.failed == 0

    @property
    def interval(self) -> tuple[float, float]:
        """One-sided where none fails, or all do."""
        stood = self.samples - self.failed
        tail = (1 - CONFIDENCE) / (2 if self.failed and stood else 1)
        low = float(betaincinv(self.failed, stood + 1, tail)) if self.failed else 0.0
        return low, float(betaincinv(self.failed + 1, stood, 1 - tail)) if stood else 1.0

    @property
    def probability(self) -> float:
        """Never 0: where none fails, it is the upper bound."""
        return self.interval[1] if self.is_upper_bound else self.failed / self.samples

    @property
    def reliability_index(self) -> float:
        """−Φ⁻¹(p). It is a lower bound where none fails, and an upper one where all do."""
        return -float(ndtri(self.interval[0] if self.failed == self.samples else self.probability)) + 0.0

    def as_json(self) -> dict[str, Any]:
        return {
            "probability_of_failure": self.probability,
            "is_upper_bound": self.is_upper_bound,
            "confidence_interval": list(self.interval),
            "reliability_index": self.reliability_index,
            "failed": self.failed,
            "samples": self.samples,
        }


def chance_of(fails: np.typing.NDArray[np.bool_]) -> Chance:
    return Chance(int(fails.sum()), len(fails))


@dataclass(frozen=True)
class Tally:
    """A sample with no solution, or out of range, fails the structure and every check."""

    trials: Trials

    @cached_property
    def unsolved(self) -> np.typing.NDArray[np.bool_]:
        return np.asarray(self.trials.outcomes != SOLVED)

    @cached_property
    def utilisations(self) -> Array:
        """The governing one of each sample."""
        worst = np.zeros(len(self.trials))
        for demands in self.trials.demands.values():
            worst = np.fmax(worst, demands)
        return np.where(self.unsolved, MOST_UTILISATION, worst)

    @property
    def structure(self) -> Chance:
        return chance_of(self.utilisations > 1)

    @property
    def of_the_solved(self) -> Chance | None:
        return None if self.unsolved.all() else chance_of(self.utilisations[~self.unsolved] > 1)

    def undecided(self, place: Place) -> int:
        return int(np.isnan(self.trials.demands[place][~self.unsolved]).sum())

    @cached_property
    def checks(self) -> dict[Place, Chance]:
        """The likeliest first. One that no sample decides has no chance, and is left out."""
        solved = int((~self.unsolved).sum())
        found = {
            place: chance_of((demands > 1) | self.unsolved)
            for place, demands in self.trials.demands.items()
            if self.undecided(place) < solved
        }
        return dict(sorted(found.items(), key=lambda pair: -pair[1].failed))

    def mechanism(self, key: str) -> Chance:
        """In any situation."""
        fails = [demands > 1 for place, demands in self.trials.demands.items() if place.key == key]
        return chance_of(np.asarray(np.any([self.unsolved, *fails], axis=0)))

    @property
    def is_graded(self) -> bool:
        return bool((self.trials.degrees != NO_GRADING).any())

    @property
    def ungraded(self) -> np.typing.NDArray[np.bool_]:
        return np.asarray(self.unsolved | np.isin(self.trials.degrees, (NO_GRADING, UNKNOWN_DEGREE)))

    def damage(self, degree: str) -> Chance:
        """Of this degree or a worse one. A sample with no displacement counts in every degree."""
        return chance_of(self.ungraded | (self.trials.degrees >= DEGREES.index(degree)))

    def influence(self, values: Array) -> float | None:
        """Spearman's correlation of an input with the governing utilisation. None if that never changes."""
        from scipy.stats import spearmanr

        utilisations = self.utilisations.round(9)
        return float(spearmanr(values, utilisations).statistic) if np.ptp(utilisations) and np.ptp(values) else None
