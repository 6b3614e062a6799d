"""A case's checks at a batch of draws, kept as a few numbers for each."""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.errors import KhlabError, OutOfRange
from ...core.progress import no_progress
from ...schema.checks import MOST_UTILISATION, Check
from ...schema.paths import Case
from ...wall.damage import DEGREES, NO_DEGREE
from ..runner import Checked, checks_of
from ..varying import Varying

SOLVED, NO_SOLUTION, OUT_OF_RANGE = 0, 1, 2
NO_GRADING, UNKNOWN_DEGREE = -1, len(DEGREES)


class Place(NamedTuple):
    """Which check."""

    key: str
    situation: str

    @property
    def mechanism(self) -> str:
        return self.key.replace("_", " ").capitalize().replace("Annex f", "Annex F")

    @property
    def label(self) -> str:
        return f"{self.mechanism}: {self.situation}"


def demand(check: Check) -> float:
    """Over 1 where it fails outright: a factor of safety counts against 1, not its required value. NaN if undecided."""
    if check.utilisation is None:
        return math.nan
    if check.is_a_factor and not check.failure and check.value is not None:
        return 1 / check.value if check.value > 1 / MOST_UTILISATION else MOST_UTILISATION
    return check.utilisation


@dataclass
class Trials:
    """By sample. A check that a sample lacks has nothing to drive it, and a demand of 0.

    `degrees` index DEGREES. `reasons` has the first refusal of each kind, and `doubts` why a check was undecided.
    """

    outcomes: np.typing.NDArray[np.int8]
    degrees: np.typing.NDArray[np.int8]
    demands: dict[Place, Array] = field(default_factory=dict)
    reasons: dict[int, str] = field(default_factory=dict)
    doubts: dict[Place, str] = field(default_factory=dict)

    @classmethod
    def empty(cls, count: int) -> "Trials":
        return cls(np.full(count, SOLVED, np.int8), np.full(count, NO_GRADING, np.int8))

    def __len__(self) -> int:
        return len(self.outcomes)

    def demands_at(self, place: Place) -> Array:
        if place not in self.demands:
            self.demands[place] = np.zeros(len(self))
        return self.demands[place]

    def put(self, start: int, batch: "Trials") -> None:
        rows = slice(start, start + len(batch))
        self.outcomes[rows], self.degrees[rows] = batch.outcomes, batch.degrees
        for place, demands in batch.demands.items():
            self.demands_at(place)[rows] = demands
        self.reasons, self.doubts = batch.reasons | self.reasons, batch.doubts | self.doubts

    def record(self, index: int, checked: Checked, needed: frozenset[Place]) -> None:
        """A sample that leaves a `needed` check undecided has no solution."""
        refusal = checked.refusal
        for check in checked.checks:
            place = Place(check.key, check.situation)
            self.demands_at(place)[index] = demand(check)
            if check.utilisation is None:
                self.doubts.setdefault(place, check.undecided)
            if (check.utilisation is None and place in needed) or math.isnan(check.value or 0):
                refusal = refusal or KhlabError(f"{check.label}: {check.undecided or 'it has no value'}.")
        if checked.damage is not None:
            self.degrees[index] = (*DEGREES, NO_DEGREE).index(checked.damage)
        if refusal:
            self.outcomes[index] = outcome = OUT_OF_RANGE if isinstance(refusal, OutOfRange) else NO_SOLUTION
            self.reasons.setdefault(outcome, refusal.message)


def needed_of(checks: Sequence[Check]) -> frozenset[Place]:
    """Of the case as it is typed. A check that fails by another limit may be one that can fail, but never pass."""
    decided = (check for check in checks if check.passes or (check.is_a_factor and check.utilisation is not None))
    return frozenset(Place(check.key, check.situation) for check in decided)


@dataclass(frozen=True, eq=False)
class Trier:
    """All that a worker needs. Dask hashes it."""

    case: Case
    base_dir: Path | None
    needed: frozenset[Place]

    def __call__(self, paths: Sequence[str], values: Array, with_damage: bool) -> Trials:
        varying, trials = Varying(self.case), Trials.empty(len(values))
        for index, row in enumerate(values.tolist()):
            changed = varying.changed(dict(zip(paths, row, strict=True)))
            try:
                checked = checks_of(changed, self.base_dir, no_progress, with_damage=with_damage)
            except (ArithmeticError, ValueError):
                logging.getLogger("khlab").exception("A sample failed")
                checked = Checked(refusal=KhlabError("khlab failed on it, which is a fault of the program."))
            trials.record(index, checked, self.needed)
        return trials
