"""The active thrust by every limit-analysis solution, side by side and with the same tension crack."""

import math
from dataclasses import dataclass

import numpy as np

from . import stress_field
from .mechanism import Mechanism, critical_mechanism
from .stress_field import RetainedSoil


@dataclass(frozen=True)
class Bounds:
    """Horizontal thrusts. The fan's is NaN for a cohesive soil; any other NaN is a solver that failed."""

    crack_m: float
    field_kn_m: float
    mechanism: Mechanism
    fan_kn_m: float
    fan_exists: bool


def bounds_of(soil: RetainedSoil, kh: float) -> Bounds | None:
    """None where the free field itself fails."""
    if kh > soil.largest_kh:
        return None
    if soil.cohesion_kpa > 0:
        crack_m = stress_field.crack_depth_m(soil, kh)
        return Bounds(
            crack_m, stress_field.thrust_kn_m(soil, kh, crack_m), critical_mechanism(soil, kh, crack_m), math.nan, False
        )
    # In sand the pressure is proportional to σv, so one depth gives it all.
    foot = np.array([soil.height_m])
    field_k = float(stress_field.field_at(soil, kh, foot).pressure_kpa[0] / soil.vertical_stress_kpa(foot)[0])
    fan_k, fan_rad = stress_field.fan_coefficient(soil.phi_rad, soil.delta_rad, kh)
    total = soil.vertical_integral_kn_m
    return Bounds(0.0, field_k * total, critical_mechanism(soil, kh), fan_k * total, fan_rad >= -1e-12)
