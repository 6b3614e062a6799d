"""A dam's facts against its section, its calculated heads, and the rules that stand in for those it lacks."""

from collections.abc import Iterator, Sequence

from ...core.errors import KhlabError
from ...dam.reservoir import cuts_off
from ...methods.dam_dynamics.solve import DamDynamicsDetail
from ...methods.slope_stability.solve import SlopeStabilityDetail
from ...schema.result import Result
from ...section.section import Section
from ..facts import check_order
from ..plan import Gap, Plan
from ..shaking import check_log_on_section
from .inputs import DRAWDOWN, FACES, NORMAL
from .section import Dam

# A reading may stand this share of the dam's height, or a metre, above the calculated head. It is khlab's own figure.
_HEAD_SHARE = 0.05
_NARROWEST_CREST_M = 2.0
_LEAST_DRAINING_M_S = 1e-6  # khlab's own figure too


def check_places(plan: Plan, dam: Dam) -> None:
    inputs, used = dam.inputs, {part.soil for part in dam.parts}
    plan.warnings += [
        f"Nothing is of the soil “{soil.name}”, so it has no effect." for soil in inputs.soils if soil.name not in used
    ]
    for index, log in enumerate(inputs.logs):
        beds = dam.column_at(log.x_m)
        check_log_on_section(plan, log, index, dam.across_m, beds[0].top_m if beds else log.ground_level_m)
        if log.x_m < dam.crest_x_m[0] and log.ground_level_m < (inputs.normal_level_m or -1e4):  # under the reservoir
            water, ground = (
                (f"the water in “{log.name}”", log.water_level_m),
                ("its ground, under the reservoir,", log.ground_level_m),
            )
            check_order(water, ground, f"logs.{index}.water_level_m")
    for index, gauge in enumerate(inputs.piezometers):
        if not any(bed.bottom_m <= gauge.tip_level_m <= bed.top_m for bed in dam.column_at(gauge.x_m)):
            raise KhlabError(
                f"The tip of the piezometer “{gauge.name}”, at ({gauge.x_m:g}, {gauge.tip_level_m:g}), is outside the "
                f"section; move it.",
                f"piezometers.{index}.x_m",
            )
    _check_typed_sizes(dam)
    if not inputs.dam and (width_m := dam.crest_x_m[1] - dam.crest_x_m[0]) < _NARROWEST_CREST_M:
        plan.warnings.append(
            f"The crest is taken as the section's highest edge, at {dam.crest_m:g} m, which is only {width_m:.2g} m "
            f"wide. "
            f"If that is a parapet, the freeboard rests on it."
        )


def _check_typed_sizes(dam: Dam) -> None:
    inputs = dam.inputs
    typed = "the typed top of the core", inputs.core_top_level_m
    check_order(("the core's drawn top", dam.drawn_core_top_m), typed, "core_top_level_m")
    widest_m = max(inputs.dam.filter_top_width_m, inputs.dam.filter_base_width_m) if inputs.dam else 0
    if widest_m and (inputs.filter_width_m or 0) > widest_m:
        raise KhlabError(
            f"The filter's width of {inputs.filter_width_m:g} m is more than the {widest_m:g} m that the shape has; "
            f"correct one.",
            "filter_width_m",
        )


def drawdown_gaps(dam: Dam) -> Iterator[Gap]:
    """A soil with no R envelope is taken to drain, which a tight one does not."""
    for part in dam.parts if None not in (dam.inputs.normal_level_m, dam.inputs.drawdown_level_m) else ():
        soil = dam.bed_of(part).soil
        least_m_s = min(filter(None, (soil.permeability_m_s, soil.vertical_permeability_m_s)), default=None)
        is_tight = part.is_core if least_m_s is None else least_m_s < _LEAST_DRAINING_M_S
        if is_tight and not soil.given("r_cohesion_kpa", "undrained_strength_kpa", "undrained_strength_ratio"):
            plain = ", beside a plain c and φ" * bool(soil.power_law_a or soil.friction_drop_deg)
            reason = f"“{soil.name}” is too tight to drain in a drawdown: add its R envelope under Soils{plain}"
            yield Gap("slope:left", DRAWDOWN, reason, within=soil.name)


def _why_not_drawn(dam: Dam) -> str:
    """Where the drawn phreatic line would be on the unsafe side."""
    if dam.inputs.strata:
        return "leaves out the flow through the strata"
    shells = {part.soil for part in dam.body if not part.is_core}
    feet_m = [y for part in dam.body if part.is_core and part.soil not in shells for _, y in part.corners_m]
    if feet_m and cuts_off(min(feet_m), dam.base_m, dam.crest_m):
        return ""
    return "is too low where no core of its own soil reaches the base"


def slope_gaps(dam: Dam, columns: Sequence[str], level_m: float | None, slopes: Result) -> Iterator[Gap]:
    """A factor is no pass where the dam may be wetter than it is taken to be, or a slip could follow a weak layer."""
    if "reservoir_level_m" in dam.with_water(level_m) and (why := _why_not_drawn(dam)):
        reason = f"the drawn phreatic line {why}: give every soil a permeability, under Soils"
        yield from (Gap("slope:right", column, reason, within="seepage") for column in columns)
    assert isinstance(slopes.detail, SlopeStabilityDetail)
    if NORMAL in columns and dam.inputs.normal_level_m is not None:
        yield from _piezometer_gaps(dam, slopes.detail.section)
    if weak := slopes.detail.slips.missed_layers:
        names = " and ".join(dict.fromkeys(f"“{zone.name}”" for zone in weak))
        reason = f"no circle can follow the thin, weak {names}: choose Any shape, in the options under Criteria"
        yield from (Gap(key, column, reason, within="any shape") for column in columns for key in FACES)


def _piezometer_gaps(dam: Dam, section: Section) -> Iterator[Gap]:
    """The slopes pass on the calculated heads, which is no pass where the dam is known to be wetter."""
    for gauge in dam.inputs.piezometers:
        over_m = gauge.head_level_m - max(section.head_m(gauge.x_m, gauge.tip_level_m), gauge.tip_level_m)
        if over_m > max(_HEAD_SHARE * (dam.crest_m - dam.base_m), 1):
            reason = f"“{gauge.name}” reads {over_m:.1f} m above the calculated head: revise the permeabilities"
            yield Gap("water", NORMAL, reason, within=gauge.name)


def mesh_gaps(column: str, dynamics: Result) -> Iterator[Gap]:
    assert isinstance(dynamics.detail, DamDynamicsDetail)
    if dynamics.detail.doubt:
        yield Gap("freeboard", column, dynamics.detail.doubt, within="dynamic analysis")
