"""MKZ and MRDF parameters fitted to any pair of curves, for the time domain."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy.optimize import least_squares

from ..numerics import Array
from .curves import Curves, Mkz

FIT_STRAINS_PCT = np.geomspace(1e-4, 1, 41)
_LINEAR_STRAIN_PCT = 1e12


def fitted(curves: Curves, vertical_stress_kpa: float) -> Mkz:
    if isinstance(curves, Mkz):
        return curves
    return _fit(np.array(curves.at(FIT_STRAINS_PCT, vertical_stress_kpa)).tobytes())


@lru_cache(maxsize=4096)
def _fit(target: bytes) -> Mkz:
    """The backbone by least squares on G/Gmax, then the loops' factor on damping. β only rescales γr, so it is 1."""
    g_ratio, damping_pct = np.frombuffer(target).reshape(2, -1)
    masing = Mkz(_LINEAR_STRAIN_PCT, 1.0, 1.0, 1.0, 0.0, 1.0, 0.0)
    if g_ratio.min() > 0.9999:
        return replace(masing, damping_min_pct=float(damping_pct[0]))

    def backbone(x: Array) -> Mkz:
        return replace(masing, ref_strain_pct=float(np.exp(x[0])), s=float(x[1]))

    start = [np.log(FIT_STRAINS_PCT[np.abs(g_ratio - 0.5).argmin()]), 0.85]
    found = backbone(
        least_squares(lambda x: backbone(x).g_ratio(FIT_STRAINS_PCT) - g_ratio, start, bounds=([-12, 0.1], [12, 1])).x
    )
    model_g, masing_pct = found.at(FIT_STRAINS_PCT)

    def misfit(x: Array) -> Array:  # p1, p2/p1 and p3
        return np.asarray(damping_pct[0] + x[0] * (1 - x[1] * (1 - model_g) ** x[2]) * masing_pct - damping_pct)

    p1, share, p3 = least_squares(misfit, [0.8, 0.4, 1.5], bounds=([0, 0, 0.01], [1, 1, 50])).x
    return replace(found, p1=float(p1), p2=float(p1 * share), p3=float(p3), damping_min_pct=float(damping_pct[0]))
