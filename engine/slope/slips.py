"""The worst slip surface on each face of a section, under any load."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..core.arrays import Array
from ..core.errors import KhlabError
from ..section.section import TOLERANCE_M, Section, Zone
from .face import Critical, Face
from .given_surface import under_circle, under_polyline
from .loads import Load, Profile
from .surface import Circle, Surface
from .weak_layers import weak_layers


class Slips:
    """Works on `surface`, a circle or a polyline's points, and otherwise searches at least `min_depth_m` deep.

    It searches circles, and with `polylines` those too.
    `sides` holds "left", "right" or both; a given surface keeps only those that it can slide toward. `found` holds what
    `critical` has given so far. `left_out_m` is the x, from and to, of a given surface's buried parts that stay put.
    """

    def __init__(
        self,
        section: Section,
        sides: Sequence[str],
        *,
        solver: int,
        slice_count: int,
        min_depth_m: float = 0.0,
        profile: Profile | None = None,
        surface: Circle | Array | None = None,
        polylines: bool = False,
    ) -> None:
        self.section, self.min_depth_m, self.solver = section, min_depth_m, solver
        self.polylines = polylines and surface is None
        self.faces = {
            side: Face(section, side, solver=solver, slice_count=slice_count, profile=profile) for side in sides
        }
        self.found: dict[Load, list[Critical]] = {}
        self.given: list[Surface] = []
        self.left_out_m: list[tuple[float, float]] = []
        if surface is not None:
            self._take(surface)

    def _take(self, surface: Circle | Array) -> None:
        """Find the masses that the surface may bound. One whose ends are level may slide either way."""
        for face in self.faces.values():
            masses = under_circle(face, surface) if isinstance(surface, Circle) else under_polyline(face, surface)
            self.left_out_m = masses.left_out_m
            self.given += [item for item in masses.surfaces if np.diff(item.points_m()[[0, -1], 1]) > -TOLERANCE_M]
        if not self.given:
            raise KhlabError(
                f"The surface's {next(iter(self.faces))} end is the higher, so it slides the other way; "
                "change the direction.",
                "sliding_toward",
            )
        self.given = [cracked for item in self.given if (cracked := self.face_of(item).cracked(item))]
        if not self.given:
            raise KhlabError(
                f"The surface is nowhere as deep as the crack's {self.section.crack.depth_m:g} m; deepen it, or make "
                "the crack shallower.",
                "tension_crack.depth_m",
            )
        self.faces = {item.toward: self.face_of(item) for item in self.given}

    @property
    def sliding_sides(self) -> list[str]:
        """The sides that the given surface, or else some of the ground, falls toward."""
        return [side for side, face in self.faces.items() if self.given or face.has_slope]

    @cached_property
    def missed_layers(self) -> list[Zone]:
        """The thin, weak zones, if only circles are searched."""
        return [] if self.polylines else weak_layers(self.section)

    def face_of(self, surface: Surface) -> Face:
        """The face that can solve this surface under other loads."""
        return self.faces[surface.toward]

    def critical(self, loads: list[Load]) -> list[list[Critical]]:
        """For each load, the faces' results from the worst on. A face with no surface that can be solved has none."""
        found = self._each_face(loads, self.min_depth_m, polylines=self.polylines)
        self.found.update(zip(loads, found, strict=True))
        return found

    def shallower(self, depth_m: float) -> dict[Load, Critical]:
        """Under each load solved so far, the worst circle at least `depth_m` deep, if it is worse than the answer."""
        loads = [load for load, found in self.found.items() if found]
        return {
            load: found[0]
            for load, found in zip(loads, self._each_face(loads, depth_m), strict=True)
            if found and found[0].value <= self.found[load][0].value - 1e-3
        }

    def _each_face(self, loads: list[Load], min_depth_m: float, *, polylines: bool = False) -> list[list[Critical]]:
        search = Face.search_polylines if polylines else Face.search
        by_face = [
            [self._on_given(face, load) for load in loads] if self.given else search(face, loads, min_depth_m)
            for face in (self.faces[side] for side in self.sliding_sides)
        ]
        return [
            sorted(filter(None, (items[index] for items in by_face)), key=lambda item: item.value)
            for index in range(len(loads))
        ]

    def _on_given(self, face: Face, load: Load) -> Critical | None:
        found = (face.on_given(item, load) for item in self.given if item.side == face.side)
        return min(filter(None, found), key=lambda item: item.value, default=None)

    def factors_under(self, kh: Array, kv: float) -> Array:
        """The least factor under each of a rising series of uniform k_h, and NaN for none.

        Call `critical` first. Of the polylines, only those that it has found are tried.
        """
        least = np.full(len(kh), math.nan)
        for side, face in self.faces.items():
            starts = [item for found in self.found.values() for item in found if item.surface.toward == side]
            if not starts:
                continue

            before: list[Critical] = []
            for index, value in enumerate(kh):
                load = face.uniform(value, kv)
                if self.given:
                    item = self._on_given(face, load)
                else:
                    item = face.follow([*starts, *before], load, self.min_depth_m)
                    item = face.worst_of([each.surface for each in starts if not each.surface.is_circle], load, item)
                if item:
                    before, least[index] = [item], np.fmin(least[index], item.value)
        return least
