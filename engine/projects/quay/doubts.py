"""What a quay's analyses cannot vouch for."""

from collections.abc import Iterator, Sequence

from ...methods.wall_stability.detail import WallStabilityDetail
from ...methods.wall_stability.ground_doubts import seams
from ...methods.wall_stability.inputs import WallStabilityInputs
from ...schema.result import Result
from ..plan import Gap
from ..shaking import Bed


def seam_gaps(column: str, under: Sequence[Bed], wall: Result) -> Iterator[Gap]:
    """The circles' factor is no pass where a slip could follow a seam. `under` are the analysis's layers."""
    assert isinstance(wall.inputs, WallStabilityInputs)
    assert isinstance(wall.detail, WallStabilityDetail)
    for number in seams(wall.inputs.ground, wall.detail.stack) if wall.inputs.ground else ():
        name = under[number - 1].soil.name
        reason = (
            f"“{name}” is a thin, weak layer, which no circle can follow: open the wall as a case, send it to Slope "
            "stability, and search for any shape"
        )
        yield Gap("overall_slip", column, reason, within=f"along {name}")
