"""Which slip surface a dam's methods work on: a given one, or the worst that a search finds."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from ...dam.section import Section
from ...dam.slope import Critical, Face, Load, Surface
from ...errors import KhlabError
from ...numerics import Array
from ..inputs import Inputs, Point, entry
from .section import SectionInputs


class Circle(Inputs):
    x_m: float = entry("Centre's x", "Of the circle.", ge=-1e5, le=1e5)
    y_m: float = entry("Centre's y", "Of the circle.", ge=-1e5, le=1e5)
    radius_m: float = entry("Radius", "Of the circle.", gt=0, le=1e5)


class SurfaceInput(Inputs):
    circle: Circle | None = entry("Circle", "A given circular surface.", None)
    polyline_m: list[Point] = entry(
        "Slip polyline", "From one end to the other; Spencer's method only.", [], row="Point", max_length=100
    )

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        self.exactly_one("circle", "polyline_m")
        steps = [after[0] - before[0] for before, after in pairwise(self.polyline_m)]
        if self.polyline_m and not (steps and (min(steps) > 0 or max(steps) < 0)):
            raise KhlabError(
                "The polyline needs two points or more, with x rising or falling throughout.", "polyline_m"
            )
        return self


class SlipInputs(SectionInputs):
    sliding_toward: Literal["left", "right", "both"] = entry(
        "Sliding toward",
        "The face to check.",
        "both",
        choices={"left": "Left (upstream)", "right": "Right (downstream)", "both": "Both faces"},
    )
    solver: Literal["bishop", "spencer"] = entry(
        "Solver", "Bishop's takes circles only.", "spencer", choices={"bishop": "Bishop", "spencer": "Spencer"}
    )
    surface: SurfaceInput | None = entry("Surface", "Empty searches for the worst circle.", None)
    min_depth_m: float = entry(
        "Least depth", "Of a searched surface, measured vertically. It rules out skin-deep slips.", 0.0, ge=0, le=500
    )
    slices: int = entry("Slices", "At least this many; zone boundaries add more.", 50, ge=10, le=400, step=10)

    @model_validator(mode="after")
    def _solvable(self) -> Self:
        if self.surface and self.surface.polyline_m and self.solver == "bishop":
            raise KhlabError("Bishop's method needs a circle; choose Spencer's for a polyline.", "solver")
        return self


class Slips:
    """The worst surface on each face that the inputs ask for, under any load."""

    def __init__(self, inputs: SlipInputs, section: Section, profile: Array | None = None) -> None:
        sides = ["left", "right"] if inputs.sliding_toward == "both" else [inputs.sliding_toward]
        self.faces = {side: Face(section, side, inputs.solver == "spencer", inputs.slices, profile) for side in sides}
        self.min_depth_m = inputs.min_depth_m
        self.given = self._given(inputs.surface) if inputs.surface else None

    def _given(self, typed: SurfaceInput) -> Surface:
        def on(face: Face) -> Surface:
            circle = typed.circle
            return (
                face.given_circle(circle.x_m, circle.y_m, circle.radius_m)
                if circle
                else face.given_polyline(np.array(typed.polyline_m))
            )

        for side, face in self.faces.items():
            surface = on(face)
            ends = surface.points_m()[[0, -1], 1]
            if ends[0] <= ends[1] + 1e-6:
                self.faces = {side: face}
                return surface
        raise KhlabError(
            f"The surface's {side} end is the higher, so it slides the other way; change the direction.",
            "sliding_toward",
        )

    def face_of(self, surface: Surface) -> Face:
        return self.faces[surface.toward]

    def critical(self, loads: list[Load]) -> list[list[Critical]]:
        """For each load, the faces' results from the worst on. A face with nothing to slide is left out."""
        if self.given:
            found = [[Critical(self.face_of(self.given).solve(self.given, load)[0], self.given)] for load in loads]
        else:
            by_face = [face.search(loads, self.min_depth_m) for face in self.faces.values()]
            found = [[item for item in items if item] for items in zip(*by_face, strict=True)]
        return [
            sorted((item for item in items if not math.isnan(item.value)), key=lambda item: item.value)
            for items in found
        ]

    def no_answer(self, load: str) -> KhlabError:
        if self.given:
            return KhlabError(
                f"The solver does not converge on this surface {load}; flatten its ends, or try the other solver.",
                "surface",
            )
        return KhlabError(
            f"No circle at least {self.min_depth_m:g} m deep can be solved {load}; lower the least depth, "
            "or check the direction of sliding.",
            "min_depth_m",
        )

    def follower(self, starts: list[Critical]) -> Callable[[Load], float]:
        """The least factor under a load, found quickly from circles that were critical under others. NaN for none."""

        def least(load: Load) -> float:
            if self.given:
                return self.face_of(self.given).solve(self.given, load)[0]
            values = []
            for side, face in self.faces.items():
                trials = [item.trial for item in starts if item.surface.toward == side and item.trial is not None]
                found = face.improve(trials, load, self.min_depth_m, fine=False)
                values += [found.value] if found else []
            return float(np.fmin.reduce([math.nan, *values]))

        return least


NO_LIQUEFACTION = "No pore pressure builds up during shaking here, so none of this holds for liquefiable soil."
