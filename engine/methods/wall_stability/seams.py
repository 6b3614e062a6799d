"""Thin, weak layers under a wall, which a circle cannot follow."""

import math
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from ...wall.stack import Stack
from .ground import GroundInputs


class _Bed(NamedTuple):
    number: int  # of its layer, and 0 for the mound
    top_m: float
    bottom_m: float
    strength_kpa: float


def _foot_of_run_m(beds: Sequence[_Bed], weak_kpa: float) -> float | None:
    """Where the leading beds that are weaker than this end. None if the first is not."""
    return min((bed.bottom_m for bed in takewhile(lambda bed: bed.strength_kpa < weak_kpa, beds)), default=None)


def seams(ground: GroundInputs, stack: Stack) -> Iterator[int]:
    """The number of each foundation layer that starts a seam, by khlab's own rule.

    That is a run of layers under 0.3 of the wall's height thick, within twice that height of the foot, with under 0.6
    of the strength of the mound or the soil just above. Right under the foot, it is held against the soil below.
    """

    def strength_kpa(cohesion_kpa: float, friction_deg: float | None, ru: float = 0.0) -> float:
        """Under about the wall's own weight."""
        return cohesion_kpa + 10 * stack.height_m * (1 - ru) * math.tan(math.radians(friction_deg or 0))

    thin_m, mound = 0.3 * stack.height_m, ground.mound
    top_m, beds = stack.foot_m - (mound.thickness_m if mound else 0), list[_Bed]()
    if mound and mound.thickness_m:
        beds.append(_Bed(0, stack.foot_m, top_m, strength_kpa(mound.cohesion_kpa, mound.friction_angle_deg)))
    for number, layer in enumerate(ground.layers, 1):
        if layer.bottom_level_m < top_m:
            own_kpa = strength_kpa(
                layer.undrained_strength_kpa or layer.cohesion_kpa, layer.friction_angle_deg, layer.ru
            )
            beds.append(_Bed(number, top_m, layer.bottom_level_m, own_kpa))
            top_m = layer.bottom_level_m

    passed_m = math.inf
    for index, bed in enumerate(beds):
        if bed.number and stack.foot_m - 2 * stack.height_m < bed.top_m <= passed_m:
            near = [each for each in beds[:index] if each.bottom_m < bed.top_m + thin_m / 3] or beds[1:2]
            weak_kpa = 0.6 * max((each.strength_kpa for each in near), default=0.0)
            if (foot_m := _foot_of_run_m(beds[index:], weak_kpa)) is not None:
                passed_m = foot_m
                if bed.top_m - foot_m < thin_m:
                    yield bed.number
