"""The water that a reservoir puts in a dam."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ..section.section import Section, Zone


def with_reservoir(section: Section, level_m: float, cores: Sequence[Zone]) -> Section:
    """The section with the phreatic line of a reservoir on the left. The line is a rule of thumb, not a flow net.

    It is level as far as the core's upstream face, falls straight to the core's downstream toe, and stays at that
    level beyond. At a level that no core reaches, the dam's own faces stand in for the core's; but from a core
    that `cuts_off` just above the toe's level, the line goes on from the core's foot to the dam's.
    """
    dry = replace(section, phreatic_m=None)
    left_m, right_m = dry.slabs.ground[[0, -1], 0]
    tail_m = min(dry.toe_levels_m[1], level_m)
    bodies = [shapely.union_all([shapely.Polygon(zone.polygon_m) for zone in zones]) for zones in (cores, dry.zones)]

    def faces_m(y_m: float) -> tuple[float, float] | None:
        """The x of the upstream face and of the downstream one, at a level."""
        line = shapely.LineString([(left_m - 1, y_m + 1e-7), (right_m + 1, y_m + 1e-7)])
        cut = next((cut for body in bodies if not (cut := body.intersection(line)).is_empty), None)
        return None if cut is None else (cut.bounds[0], cut.bounds[2])

    at_reservoir, at_tail = faces_m(min(level_m, dry.crest_m[1] - 1e-5)), faces_m(tail_m)
    if level_m <= tail_m or at_reservoir is None or at_tail is None:
        return replace(section, phreatic_m=np.array([[left_m, level_m], [right_m, level_m]]))

    (upstream_m, _), (_, downstream_m) = at_reservoir, at_tail
    corners_m = [[upstream_m, level_m]]
    foot_m = min((zone.polygon_m[:, 1].min() for zone in cores), default=tail_m)
    if tail_m < foot_m < level_m and cuts_off(foot_m, tail_m, dry.crest_m[1]) and (at_foot := faces_m(foot_m)):
        corners_m.append([max(at_foot[1], upstream_m + 0.01), foot_m])
    corners_m.append([max(downstream_m, corners_m[-1][0] + 0.01), tail_m])
    return replace(section, phreatic_m=np.array(corners_m))


def cuts_off(core_foot_m: float, toe_m: float, crest_m: float) -> bool:
    """Whether a core reaches down to within a fifth of the dam's height of its toe. The share is khlab's own."""
    return core_foot_m <= toe_m + (crest_m - toe_m) / 5
