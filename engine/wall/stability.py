"""Questions asked of a block wall: the k_h at which it slides, how much wider it must be, and the damage it suffers."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..numerics import Array
from .blocks import Joints, Loading, Stack, joints_under
from .mononobe_okabe import Limit, largest_kh

# PIANC (2001): the degrees of damage by displacement over height, and the worst that each grade allows at Levels 1 and
# 2.
DEGREES = ("I", "II", "III", "IV")
DEGREE_LIMITS_PCT = (1.5, 5.0, 10.0)
ALLOWED_DEGREE = {"S": (0, 0), "A": (0, 1), "B": (0, 2), "C": (1, 3)}


def damage_degree(displacement_pct: float) -> int:
    """An index into DEGREES."""
    return (displacement_pct >= DEGREE_LIMITS_PCT[0]) + sum(displacement_pct > limit for limit in DEGREE_LIMITS_PCT[1:])


def solution_limit(loading: Loading) -> Limit:
    """M-O's limit for a block wall. Flat faces give way to verticals, so it is that of a vertical back."""
    fill = loading.fill
    return largest_kh(np.array([[0.0, fill.top_m], [0.0, fill.foot_m]]), fill)


@dataclass(frozen=True)
class FactorCurves:
    """The least factors over all joints against k_h, and where sliding first reaches 1: None if it never does."""

    kh: Array
    sliding_fs: Array
    overturning_fs: Array
    yield_coefficient: float | None
    at_yield: Joints | None


def factor_curves(stack: Stack, loading: Loading) -> FactorCurves:
    rows = []
    for kh in np.linspace(0, min(solution_limit(loading).kh, 1.0), 25):
        joints = joints_under(stack, loading, kh)
        if joints is None:
            break
        rows.append((kh, joints.sliding_fs.min(), joints.overturning_fs.min()))
    coefficients, sliding, overturning = np.array(rows).T

    def slides(kh: float) -> bool:
        joints = joints_under(stack, loading, kh, moments=False)
        return joints is None or bool(joints.sliding_fs.min() <= 1)

    if sliding.min() > 1:
        return FactorCurves(coefficients, sliding, overturning, None, None)
    # Bisection, because the factor jumps where a face starts to carry its fill.
    first = int(np.argmax(sliding <= 1))
    yield_kh = _first_true(slides, coefficients[first - 1], coefficients[first], 2e-6) if first else 0.0
    return FactorCurves(coefficients, sliding, overturning, yield_kh, joints_under(stack, loading, yield_kh))


def least_widening_m(stack: Stack, passes: Callable[[Stack], bool]) -> float | None:
    """The least width, in whole centimetres, to add behind every block. None if the wall's own height is not enough."""

    def enough(added_cm: float) -> bool:
        return passes(replace(stack, width_m=stack.width_m + added_cm / 100))

    low, most = 0, round(100 * float(stack.height_m.sum()))
    if enough(0):
        return 0.0
    for high in np.ceil(most * np.array([0.02, 0.05, 0.1, 0.2, 0.35, 0.6, 1])).astype(int):
        if enough(high):
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (low, middle) if enough(middle) else (middle, high)
            return float(high / 100)
        low = high
    return None


def _first_true(test: Callable[[float], bool], low: float, high: float, tolerance: float) -> float:
    while high - low > tolerance:
        middle = (low + high) / 2
        low, high = (low, middle) if test(middle) else (middle, high)
    return float(high)
