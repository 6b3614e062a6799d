"""What the two dynamic methods for dams share."""

from typing import Literal

from ...dam.response import MAX_ITERATIONS
from ...errors import KhlabError
from ...motion.record import Record
from ..inputs import Inputs, entry

MAX_DYNAMIC_SAMPLES = 200_000
LIMITS = (
    "The model is plane strain on a rigid base, so no energy radiates away and a narrow valley is not felt.",
    "The reservoir acts only through effective stress and saturated weight.",
    "The equivalent-linear method holds to about 1% strain.",
)


class DynamicInputs(Inputs):
    analysis: Literal["linear", "equivalent_linear"] = entry(
        "Analysis",
        "Equivalent-linear softens each element by its curves.",
        "linear",
        choices={"linear": "Linear", "equivalent_linear": "Equivalent-linear"},
    )
    mesh_rows: int = entry("Rows of elements", "Over the height; six-node triangles.", 14, ge=3, le=48)


def check_length(motion: Record) -> None:
    motion.require_motion()
    if motion.npts > MAX_DYNAMIC_SAMPLES or motion.dt_s < 2e-4:
        raise KhlabError(
            f"{motion.name} is too long or too finely sampled; "
            f"the limits are {MAX_DYNAMIC_SAMPLES:,} samples and 0.0002 s.",
            "records",
        )


def strain_warnings(converged: bool, strain_pct: float, where: str = "") -> list[str]:
    warnings = (
        []
        if converged
        else [f"The iteration did not converge in {MAX_ITERATIONS} rounds{where}, so its results are rough."]
    )
    if strain_pct > 1:
        warnings.append(
            f"Strain reaches {strain_pct:.1f}%{where}. Above 1% the elastic analysis is not reliable; "
            "check with a nonlinear one."
        )
    return warnings
