"""Layers that a circle cannot follow."""

import numpy as np
import shapely

from ..core.arrays import Array
from ..section.section import AFTER_SHAKING, AT_REST, IN_SHAKING, Section, Zone


def weak_layers(section: Section) -> list[Zone]:
    """Buried zones that are long and thin, with under 3/4 of the strength of the soil just above. khlab's own rule.

    Thin is under a fifth of the section's height on average, and long is weaker along more than half that height.
    Just above is within a twentieth of it.
    """
    slabs, found = section.slabs, []
    width_m, middle_m = np.diff(slabs.x), (slabs.x[:-1] + slabs.x[1:]) / 2
    in_use = np.arange(slabs.zone.shape[1]) < slabs.pieces[:, None]
    for index, zone in enumerate(section.zones):
        inside = (slabs.zone == index) & in_use
        slab, piece_above = np.nonzero(inside[:, 1:] & ~inside[:, :-1])
        stress_kpa = section.effective_stress_kpa(middle_m[slab], slabs.edges[slab, piece_above + 1].mean(axis=1))
        weaker = []
        for i, piece, stress in zip(slab, piece_above, np.maximum(stress_kpa, 0), strict=True):
            floors_m = slabs.edges[i, 1 : piece + 2].mean(axis=1)
            above = slabs.zone[i, : piece + 1][floors_m < floors_m[-1] + section.height_m / 20]
            most_kpa = np.max([_strengths_kpa(section, section.zones[each], stress) for each in above], axis=0)
            weaker.append((_strengths_kpa(section, zone, stress) < 0.75 * most_kpa).any())

        thickness_m = shapely.Polygon(zone.polygon_m).area / np.ptp(zone.polygon_m[:, 0])
        if thickness_m < section.height_m / 5 and width_m[slab] @ weaker > section.height_m / 2:
            found.append(zone)
    return found


def _strengths_kpa(section: Section, zone: Zone, stress_kpa: float) -> Array:
    """Roughly, in each state and then in a drawdown."""
    own = [zone.strength_kpa((1 - zone.ru) * stress_kpa, state) for state in (AT_REST, IN_SHAKING, AFTER_SHAKING)]
    if section.drawdown_level_m is None or not zone.r_envelope:
        return np.array([*own, own[0]])
    cohesion_kpa, angle_deg = zone.r_envelope
    return np.array([*own, min(own[0], cohesion_kpa + stress_kpa * np.tan(np.radians(angle_deg)))])
