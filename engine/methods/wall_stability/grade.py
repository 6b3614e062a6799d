"""PIANC's grade as checks. A sliding block can fail a grade, but never pass it."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...core.recalled import DAMAGE_LIMITS
from ...schema.checks import Check
from ...wall.damage import ALLOWED_DEGREE, DEGREES, MOST_DISPLACEMENT_PCT, NO_DEGREE, Allowance, damage_degree
from .detail import WallStabilityDetail
from .inputs import WallStabilityInputs

KEY = "grade"


def grade_checks(inputs: WallStabilityInputs, detail: WallStabilityDetail) -> Iterator[Check]:
    """One for each level, if a grade is asked for. Only a level with a peak and a record takes the yield's search."""
    if (grade := inputs.asked_grade) is None:
        return
    for number, degree in ALLOWED_DEGREE[grade].items():
        if inputs.earthquake_level not in (None, number):
            continue
        missing = _missing(inputs, detail, number)
        movement, most_pct = None if missing else detail.movement, MOST_DISPLACEMENT_PCT[degree]
        check = Check(
            key=KEY,
            situation=f"Level {number}",
            label=f"Grade {grade} at Level {number}, displacement over height",
            value=movement.displacement_pct(movement.level_numbered(number)) if movement else None,
            limit=most_pct if math.isfinite(most_pct) else None,
            at_most=True,
            unit="%",
            source=DAMAGE_LIMITS.marked_source,
            undecided=missing or "a sliding block can fail a grade, but never pass it",
        )
        if movement and check.limit is not None and not (decided := replace(check, undecided="")).passes:
            check = decided
        yield check


def damage_of(detail: WallStabilityDetail) -> str | None:
    """The least degree at the strongest level. A wall that gives with no earthquake has the worst."""
    if detail.earthquakes is None:
        return None
    if movement := detail.movement:
        return damage_degree(movement.displacement_pct(movement.strongest))
    return DEGREES[-1] if detail.first and not detail.first.found.kh else NO_DEGREE


def allowances(inputs: WallStabilityInputs, height_m: float) -> list[Allowance]:
    """The slides that the grade allows, at each level where one can be worked out."""
    if (grade := inputs.asked_grade) is None or not inputs.suite:
        return []
    return [
        Allowance(pga_g, displacement_m=height_m * MOST_DISPLACEMENT_PCT[ALLOWED_DEGREE[grade][number]] / 100)
        for number, pga_g in inputs.levels.items()
    ]


def _missing(inputs: WallStabilityInputs, detail: WallStabilityDetail, number: int) -> str:
    """Why there is no displacement at this level."""
    if not inputs.suite:
        return "no record is given"
    if number not in inputs.levels:
        return "the level's PGA is not given"
    if detail.has_fluid:
        return "no sliding block describes a wall in liquefied fill"
    if detail.first is None:
        return "the wall has no yield coefficient, and so no displacement"
    return "" if detail.movement else "the wall gives with no earthquake, so it has no displacement"
