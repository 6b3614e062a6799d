"""The k_h at which a block wall gives: by sliding, by overturning, in its bed or in the ground."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import brentq

from ..core.arrays import Array
from ..core.searches import bisection
from ..slope.held_circles import Place
from .bearing import Bed, bearing_under
from .ground_factors import OverallSlip, mound_bearing
from .joints import LoadedWall, loaded_wall
from .loading import Loading
from .mononobe_okabe import Limit, largest_kh
from .stack import Stack

Mechanism = Literal["sliding", "overturning", "bearing", "overall slip"]
KH_TOLERANCE = 2e-6
_GROUND_TOLERANCE, _MOST_SEARCHES = 2e-4, 12
_WIDE_MARGIN = 1.15
_SCAN_STEPS = 24


class Weakest(NamedTuple):
    """The least factor of safety of a wall, with its mechanism and the index of its joint."""

    factor: float
    mechanism: Mechanism
    joint: int


class Yield(NamedTuple):
    """Where a factor first reaches 1. `loading` is an index into those that were tried."""

    kh: float
    mechanism: Mechanism
    joint: int
    loading: int
    is_in_the_ground: bool = False


class _OnCircle(NamedTuple):
    factor: float
    place: Place | None


# The least factor at a k_h: on the circles given, or with None on the critical one.
_Circles = Callable[[float, Sequence[Place] | None], _OnCircle]


@dataclass(frozen=True)
class FactorCurves:
    """The least factors over all joints against k_h, and where sliding first reaches 1: None if it never does."""

    kh: Array
    sliding_fs: Array
    overturning_fs: Array
    bearing_fs: Array | None
    sliding_yield: Yield | None


def solution_limit(loading: Loading) -> Limit:
    """M-O's limit for a block wall. Flat faces give way to verticals, so it is that of a vertical back."""
    fill = loading.fill
    return largest_kh(np.array([[0.0, fill.top_m], [0.0, fill.foot_m]]), fill)


def trial_coefficients(loading: Loading) -> list[float]:
    """The k_h that are scanned before closing in, up to the end of the fill's solution or 1."""
    end_kh = min(solution_limit(loading).kh, 1.0)
    return [end_kh * (step / _SCAN_STEPS) for step in range(_SCAN_STEPS + 1)]


def factor_curves(stack: Stack, loading: Loading, bed: Bed | None) -> FactorCurves:
    """Each factor of safety as k_h grows, with k_v and the other loads held."""
    walls: dict[float, LoadedWall] = {}
    for kh in trial_coefficients(loading):
        if (wall := loaded_wall(stack, loading, kh)) is None:
            break
        walls[kh] = wall

    def weakest_in_sliding(kh: float) -> Weakest | None:
        wall = walls.get(kh) or loaded_wall(stack, loading, kh, moments=False)
        return None if wall is None else _least(wall.joints.sliding_fs, "sliding")

    return FactorCurves(
        kh=np.array(list(walls)),
        sliding_fs=np.array([wall.joints.sliding_fs.min() for wall in walls.values()]),
        overturning_fs=np.array([wall.joints.overturning_fs.min() for wall in walls.values()]),
        bearing_fs=np.array([bearing_under(wall, bed).factor_of_safety for wall in walls.values()]) if bed else None,
        sliding_yield=_first_yield(weakest_in_sliding, list(walls), loading=0),
    )


def governing_yield(
    stack: Stack, loadings: Sequence[Loading], bed: Bed | None, below_kh: float = math.inf
) -> Yield | None:
    """The least k_h at which any mechanism's factor reaches 1 under any of the loadings, each with its k_v held.

    None if nothing gives up to `below_kh`, or up to where the fill's solution ends.
    """
    found, known = None, dict[Mechanism, Place]()
    for index, loading in enumerate(loadings):
        # A later loading matters only if it gives sooner, which keeps its scan short.
        highest_kh = below_kh if found is None else found.kh - KH_TOLERANCE
        if highest_kh >= 0:
            coefficients = sorted({min(kh, highest_kh) for kh in trial_coefficients(loading)})
            own = _first_yield(partial(_weakest, stack, loading, bed), coefficients, index)
            found = _ground_yield(stack, loading, own.kh if own else coefficients[-1], index, known) or own or found
    return found


def _ground_yield(
    stack: Stack, loading: Loading, below_kh: float, index: int, known: dict[Mechanism, Place]
) -> Yield | None:
    """Each factor of the ground takes a search, and falls steadily as k_h grows. So there is no scan.

    `known` has an earlier loading's critical circles. One that is safe by a wide margin here spares the search.
    """
    if loading.ground is None or below_kh <= 0:
        return None
    slip = OverallSlip(stack, loading)

    def bearing(kh: float, only: Sequence[Place] | None) -> _OnCircle:
        found = mound_bearing(wall, kh, only) if (wall := loaded_wall(stack, loading, kh)) else None
        return _OnCircle(found.factor, found.held.place if found.held else None) if found else _OnCircle(0.0, None)

    def overall(kh: float, only: Sequence[Place] | None) -> _OnCircle:
        solver = loading.slip_solver(has_earthquake=True)
        held = slip.search(kh, solver) if only is None else slip.circles(kh, solver).at(only[0])
        return _OnCircle(held.factor, held.place) if held else _OnCircle(math.inf, None)

    found = None
    mechanisms: dict[Mechanism, _Circles] = {"bearing": bearing, "overall slip": overall}
    for mechanism, circles in mechanisms.items():
        if below_kh <= 0 or (
            mechanism in known and _WIDE_MARGIN < circles(below_kh, [known[mechanism]]).factor < math.inf
        ):
            continue
        worst = circles(below_kh, None)
        known |= {mechanism: worst.place} if worst.place else {}
        if worst.factor < 1:
            kh = _reaches_1(circles, below_kh, worst)
            below_kh, found = kh, Yield(kh, mechanism, len(stack.blocks) - 1, index, is_in_the_ground=True)
    return found


def _reaches_1(circles: _Circles, kh: float, worst: _OnCircle) -> float:
    """From a k_h at which it is less. Each search's circle is followed down to its own F = 1, and searched again."""
    for _ in range(_MOST_SEARCHES):
        only = None if worst.place is None else [worst.place]
        if circles(0.0, only).factor <= 1:
            return 0.0
        kh = brentq(lambda at, places: min(circles(at, places).factor, 9) - 1, 0.0, kh, (only,), xtol=1e-5)
        if only is None or (worst := circles(kh, None)).factor > 1 - _GROUND_TOLERANCE:
            break
    return kh


def _least(factors: Array, mechanism: Mechanism) -> Weakest:
    joint = int(factors.argmin())
    return Weakest(float(factors[joint]), mechanism, joint)


def _weakest(stack: Stack, loading: Loading, bed: Bed | None, kh: float) -> Weakest | None:
    if (wall := loaded_wall(stack, loading, kh)) is None:
        return None
    found = [_least(wall.joints.sliding_fs, "sliding"), _least(wall.joints.overturning_fs, "overturning")]
    if bed is not None:
        found.append(Weakest(bearing_under(wall, bed).factor_of_safety, "bearing", len(stack.blocks) - 1))
    # Of several that have given, the first is named: a wall that slides has no use for its bearing factor of 0.
    return min(found, key=lambda each: max(each.factor, 1))


def _first_yield(
    weakest: Callable[[float], Weakest | None], coefficients: Sequence[float], loading: int
) -> Yield | None:
    """Scan first, because a factor jumps where a face starts to carry its fill."""
    low, weakest = 0.0, cache(weakest)
    for high in coefficients:
        if (there := weakest(high)) is None:  # the solution ends here
            break
        if there.factor <= 1:
            kh, there = _closed_in(weakest, low, high) if high > low else (high, there)
            return Yield(kh, there.mechanism, there.joint, loading)
        low = high
    return None


def _closed_in(weakest: Callable[[float], Weakest | None], low: float, high: float) -> tuple[float, Weakest]:
    """Bisection's k_h, which never falls as a wall gets stronger. Brent's method spares it two trials in three."""
    stands_at, given = low, dict[float, Weakest]()

    def overload(kh: float) -> float:
        nonlocal stands_at
        there = weakest(kh)
        if there and there.factor <= 1:
            given[kh] = there
        else:
            stands_at = max(stands_at, kh)
        return 1 / max(there.factor, 0.1) - 1 if there else -1.0

    brentq(overload, low, high, xtol=KH_TOLERANCE / 8, disp=False)
    kh = bisection(lambda at: at >= min(given) or (at > stands_at and overload(at) >= 0), low, high, KH_TOLERANCE).high
    return kh, given[min(given)]
