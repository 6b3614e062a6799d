"""Displacement of a rigid block that slides one way (Newmark 1965), and estimates of it from a record's peaks."""

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.kernel import kernel_in_place
from ..core.units import GRAVITY_M_S2

# The least k_y over the peak for which Richards and Elms's line follows its data. Recalled from Kramer (1996).
RICHARDS_ELMS_LEAST_RATIO = 0.3


class Polarities(NamedTuple):
    """How far a block slides under a record as it is, and under the record reversed."""

    normal_m: float
    inverse_m: float

    @property
    def worse_m(self) -> float:
        """The greater of the two, which governs, since a record's sign says nothing of the way that a slope faces."""
        return max(self.normal_m, self.inverse_m)

    @property
    def worse_sign(self) -> int:
        """1 or −1: what to multiply the record by for the greater displacement."""
        return 1 if self.normal_m >= self.inverse_m else -1


def sliding_displacement_m(accel_g: Array, dt_s: float, yield_coefficient: float, polarity: float = 1.0) -> float:
    """How far the block slides while `polarity` times the record is above +k_y, including after the record ends."""
    return _slide(accel_g, dt_s, float(yield_coefficient), float(polarity), np.empty(0)) * GRAVITY_M_S2


def both_polarities(accel_g: Array, dt_s: float, yield_coefficient: float) -> Polarities:
    """Newmark's (1965) displacement under the record and under its reverse."""
    return Polarities(
        normal_m=sliding_displacement_m(accel_g, dt_s, yield_coefficient, polarity=1),
        inverse_m=sliding_displacement_m(accel_g, dt_s, yield_coefficient, polarity=-1),
    )


def sliding_history_m(accel_g: Array, dt_s: float, yield_coefficient: float, polarity: float = 1.0) -> Array:
    """The displacement of `sliding_displacement_m` at each sample, which leaves out any after the record ends."""
    history = np.empty(len(accel_g))
    _slide(accel_g, dt_s, float(yield_coefficient), float(polarity), history)
    return history


def richards_elms_1979_m(pga_g: float, pgv_m_s: float, yield_coefficient: float) -> float | None:
    """Richards and Elms's (1979) upper envelope: 0 if the peak does not pass k_y, and None below its range."""
    if yield_coefficient >= pga_g:
        return 0.0
    if yield_coefficient < RICHARDS_ELMS_LEAST_RATIO * pga_g * (1 - 1e-9):
        return None
    return 0.087 * pgv_m_s**2 / (pga_g * GRAVITY_M_S2) * (pga_g / yield_coefficient) ** 4


def whitman_liao_1985_m(pga_g: float, pgv_m_s: float, yield_coefficient: float) -> float:
    """Whitman and Liao's (1985) mean of sliding-block results: 0 if the peak does not pass k_y."""
    if yield_coefficient >= pga_g:
        return 0.0
    return 37 * pgv_m_s**2 / (pga_g * GRAVITY_M_S2) * math.exp(-9.4 * yield_coefficient / pga_g)


@kernel_in_place
def _at_rest_for(accel: Array, ky: float, sign: float) -> int:
    """How many samples come before the first above k_y. Most of a record does, so it is counted 32 at a time."""
    start = 0
    while start + 32 <= len(accel):
        part, above = accel[start : start + 32], 0
        for j in range(len(part)):
            above += sign * part[j] > ky
        if above:
            break
        start += 32
    while start < len(accel) and not sign * accel[start] > ky:
        start += 1
    return start


@kernel_in_place
def _slide(accel: Array, dt: float, ky: float, sign: float, history: Array) -> float:
    """The displacement in g·s², exact for a record that is linear between samples. Any `history` takes it in m.

    The block's acceleration relative to the ground goes from `r0` to `r1` over a step. `v` is its relative velocity,
    and `d` its displacement.
    """
    v = d = 0.0
    i = filled = 0
    while i + 1 < len(accel):
        i += 1
        if v == 0 and not sign * accel[i - 1] > ky:
            i += _at_rest_for(accel[i:], ky, sign)
            if i == len(accel):
                break
        history[filled:i], filled = d * GRAVITY_M_S2, i
        r0, r1 = sign * accel[i - 1] - ky, sign * accel[i] - ky
        if v > 0 or r0 > 0 or r1 > 0:
            slope, stopped = (r1 - r0) / dt, True

            if v > 0 or r0 > 0:  # it slides for a time t: the whole step, or until v + r0·t + slope·t²/2 is 0
                t, discriminant = dt, r0 * r0 - 2 * slope * v
                if r0 < 0 and discriminant >= 0:
                    t = min(dt, 2 * v / (math.sqrt(discriminant) - r0))
                elif slope < 0:
                    t = min(dt, (r0 + math.sqrt(discriminant)) / -slope)
                d += t * (v + t * (r0 / 2 + t * slope / 6))
                stopped = t < dt
                v = 0.0 if stopped else max(0.0, v + dt * (r0 + r1) / 2)

            if stopped and r0 <= 0 < r1:  # it starts, or starts again, within the step
                t = r1 / slope
                d += r1 * t * t / 6
                v = r1 * t / 2

    history[filled:] = d * GRAVITY_M_S2
    return d + v * v / (2 * ky)  # on still ground, friction alone stops it
