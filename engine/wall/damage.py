"""PIANC's (2001) degrees of damage to a gravity quay, and its performance grades."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..core.recalled import TILT_LIMITS_DEG
from ..core.searches import bisection
from ..motion.record import Record
from ..slope.sliding import both_polarities

DEGREES = ("I", "II", "III", "IV")
# Of a wall that is shaken, and whose displacement cannot be told.
NO_DEGREE = "unknown"
# The greatest displacement over height in each degree.
MOST_DISPLACEMENT_PCT = {"I": 1.5, "II": 5.0, "III": 10.0, "IV": math.inf}
# The worst degree that each grade allows at each level of earthquake.
ALLOWED_DEGREE = {
    "S": {1: "I", 2: "I"},
    "A": {1: "I", 2: "II"},
    "B": {1: "I", 2: "III"},
    "C": {1: "II", 2: "IV"},
}


class Allowance(NamedTuple):
    """How far a wall may slide when the records are scaled to a peak, or with None as they are."""

    pga_g: float | None
    displacement_m: float


def damage_degree(displacement_pct: float) -> str:
    """I under 1.5% of the wall's height, II to 5%, III to 10%, and IV above."""
    if displacement_pct < MOST_DISPLACEMENT_PCT["I"]:
        return "I"
    return next(degree for degree in DEGREES[1:] if displacement_pct <= MOST_DISPLACEMENT_PCT[degree])


def tilt_degree(tilt_deg: float) -> str:
    """I under 3°, II under 5°, III under 8°, and IV above; either way."""
    return next((degree for degree, most_deg in TILT_LIMITS_DEG.value.items() if abs(tilt_deg) < most_deg), "IV")


def furthest_slide_m(motions: Sequence[Record], yield_kh: float, pga_g: float | None) -> float:
    """Newmark's (1965) displacement under the worst record and polarity, with each scaled to `pga_g` if it is given.

    A record s times as strong slides a block s times as far as the record itself slides one that yields at k_y/s.
    """
    scales = (pga_g / motion.pga_g if pga_g else 1.0 for motion in motions)
    return max(
        scale * both_polarities(motion.accel_g, motion.dt_s, yield_kh / scale).worse_m
        for scale, motion in zip(scales, motions, strict=True)
    )


def yield_needed(motions: Sequence[Record], allowances: Sequence[Allowance], tolerance: float) -> float:
    """A yield coefficient just above the least that keeps every slide within its allowance; 0 if any will do."""

    def enough(kh: float) -> bool:
        return all(furthest_slide_m(motions, kh, each.pga_g) <= each.displacement_m for each in allowances)

    if enough(tolerance):
        return 0.0
    highest_g = max(each.pga_g or motion.pga_g for each in allowances for motion in motions)
    return bisection(enough, low=tolerance, high=highest_g, tolerance=tolerance).high
