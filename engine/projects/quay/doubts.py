"""What a quay's analyses cannot vouch for."""

from collections.abc import Iterator, Sequence

from ...methods.wall_stability.detail import WallStabilityDetail
from ...methods.wall_stability.inputs import WallStabilityInputs
from ...methods.wall_stability.seams import seams
from ...schema.result import Result
from ..plan import Gap
from ..shaking import Bed


def seam_gaps(column: str, under: Sequence[Bed], wall: Result) -> Iterator[Gap]:
    """The circles' factor is no pass where a slip could follow a seam. `under` are the analysis's layers."""
    assert isinstance(wall.inputs, WallStabilityInputs)
    assert isinstance(wall.detail, WallStabilityDetail)
    # With the circles' factor in the reason, an acceptance lapses when the ground or the earthquake changes.
    slips = [check.value for check in wall.checks if check.key == "overall_slip" and check.value is not None]
    gives = f" (circles give {min(slips):.2f})" if slips else ""
    for number in seams(wall.inputs.ground, wall.detail.stack) if wall.inputs.ground else ():
        name = under[number - 1].soil.name
        reason = (
            f"“{name}” is a thin, weak seam, which no circle can follow{gives}: open the wall as a case, send it to "
            "Slope stability, search for any shape by Spencer's method, and accept this check if that passes"
        )
        yield Gap("overall_slip", column, reason, within=f"along {name}")
