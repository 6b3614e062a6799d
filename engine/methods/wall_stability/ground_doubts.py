"""What the ground's and the codes' inputs and circles must point out."""

from collections.abc import Iterator
from contextlib import suppress

from ...core.errors import KhlabError
from ...core.recalled import RUBBLE_PRESSURE_KPA
from ...soil.liquefaction import INDEX_DEPTH_M
from ...wall.stack import Stack
from .checks import MANY_COMBINATIONS, Checked, checked_under
from .detail import WallStabilityDetail
from .ground import GroundInputs
from .inputs import WallStabilityInputs
from .seams import seams

_LIGHTEST_KN_M3 = 13
_TEST_SPACING_M = 2.0


def has_pore_pressure(inputs: WallStabilityInputs) -> bool:
    under = inputs.ground.layers if inputs.ground else []
    return any(layer.ru for layer in inputs.layers) or any(layer.ru for layer in under)


def untested_m(inputs: WallStabilityInputs, stack: Stack, down_to_m: float) -> list[tuple[float, float]]:
    """The top and bottom of each stretch of wet fill or drained ground that the log misses by more than a test's
    spacing.
    """
    water_m = inputs.sea_level_m if inputs.backfill_water_level_m is None else inputs.backfill_water_level_m
    if inputs.log_top_level_m is None or inputs.log_bottom_level_m is None or water_m is None:
        return []
    sandy, top_m = [(water_m, stack.foot_m)], stack.foot_m
    if inputs.ground:
        top_m -= inputs.ground.mound.thickness_m if inputs.ground.mound else 0
        for layer in inputs.ground.layers:
            sandy += [(min(top_m, water_m), layer.bottom_level_m)] * bool(layer.friction_angle_deg)
            top_m = min(top_m, layer.bottom_level_m)

    missed: list[tuple[float, float]] = []
    for top_m, bottom_m in sandy:
        low_m = max(bottom_m, down_to_m)
        for upper, lower in (
            (top_m, max(low_m, inputs.log_top_level_m)),
            (min(top_m, inputs.log_bottom_level_m), low_m),
        ):
            if upper > lower:
                missed.append((missed.pop()[0] if missed and missed[-1][1] == upper else upper, lower))
    return [(upper, lower) for upper, lower in missed if upper - lower > _TEST_SPACING_M]


def levels_in_words(ranges_m: list[tuple[float, float]]) -> str:
    return " and ".join(f"from {top_m:+.4g} to {bottom_m:+.4g} m" for top_m, bottom_m in ranges_m)


def ground_doubts(inputs: WallStabilityInputs, detail: WallStabilityDetail) -> Iterator[str]:
    stack, ground = detail.stack, inputs.ground
    if len(stack.blocks) == 1 and any(each.combination.allowable_joint_kpa for each in detail.everything):
        yield "The allowable pressure on a joint has no effect on a wall of one block; give that on the bed."
    if not has_pore_pressure(inputs):
        for other in (other for other in inputs.combinations if other.pore_pressure and not other.as_design):
            yield f"{other.name}: No layer has an r_u, so “With r_u” has no effect."
    yield from _when_unaided(detail)
    if ground is None:
        return

    lowest_m = min(
        (each.slip.arc.circle.y_m - each.slip.arc.circle.radius_m for each in detail.everything if each.slip), default=0
    )
    if not untested_m(inputs, stack, stack.crest_m - INDEX_DEPTH_M) and (
        deep := untested_m(inputs, stack, lowest_m - 5)
    ):
        yield f"The log does not reach the drained ground {levels_in_words(deep)}, which is taken not to liquefy."
    yield from _seam_warnings(ground, stack)

    base_m = stack.foot_m - (ground.mound.thickness_m if ground.mound else 0)
    if ground.seabed_level_m > stack.foot_m + stack.height_m / 2:
        yield f"The seabed at {ground.seabed_level_m:g} m buries more than half of the wall. Check that it is a level."
    if ground.seabed_level_m < base_m - stack.height_m:
        yield (
            f"The seabed lies {base_m - ground.seabed_level_m:g} m below the wall's base. Check that both are on one "
            f"datum."
        )
    if ground.strength_cv is not None and (
        inputs.factors == "global" or all(x.friction_angle_deg for x in ground.layers)
    ):
        yield "The scatter of the clay's strength has no effect: it needs OCDI 2020's factors and an undrained layer."
    is_dry = inputs.sea_level_m is None and inputs.backfill_water_level_m is None
    for number, layer in enumerate(ground.layers, 1):
        if layer.bottom_level_m >= max(ground.seabed_level_m, base_m):
            yield f"Foundation layer {number} lies above both the seabed and the wall's base, so it has no effect."
        if layer.saturated_unit_weight_kn_m3 < _LIGHTEST_KN_M3:
            yield (
                f"Foundation layer {number} weighs only {layer.saturated_unit_weight_kn_m3:g} kN/m³. Check that it is "
                f"saturated, not submerged."
            )
        if layer.ru and is_dry:
            yield f"There is no water, so the r_u of foundation layer {number} has no effect."
        elif layer.ru == 1:
            yield (
                f"Foundation layer {number} has r_u = 1, and so no friction. If it has a residual strength, type that "
                f"as s_u."
            )


def _when_unaided(detail: WallStabilityDetail) -> Iterator[str]:
    if len(detail.by_name) > MANY_COMBINATIONS and not all(each.combination.unaided() for each in detail.everything):
        return  # so many are a trial of the loads already
    for checked in detail.everything:
        if (unaided := checked.combination.unaided()) and all(
            each.check.status != "fails" for each in checked.checks()
        ):
            with suppress(KhlabError):
                failed = (each.check for each in checked_under(detail.stack, unaided, detail.bed).checks())
                if check := next((check for check in failed if check.status == "fails"), None):
                    yield (
                        f"The wall leans on a load that comes and goes. It fails in {check.label}: {check.text}. Add "
                        f"that combination."
                    )
                    return


def _seam_warnings(ground: GroundInputs, stack: Stack) -> Iterator[str]:
    for number in seams(ground, stack):
        yield (
            f"Foundation layer {number} is a thin, weak seam, which a circle cannot follow. The true factor in slip "
            "may be lower: send the section to Slope stability, and search for any shape by Spencer's method."
        )


def code_doubts(inputs: WallStabilityInputs) -> Iterator[str]:
    if not inputs.liquefiable and (inputs.liquefaction_fs or 2) < 1:
        yield "No soil is said to be able to liquefy, but the factor against liquefaction is under 1. Check both."
    if (code := inputs.en1998) is None:
        return
    if code.r > 1 and inputs.liquefiable:
        yield f"Eurocode 8 takes r = 1, not {code.r:g}, where saturated sand may build up pore pressure."
    if code.r > 1 and inputs.anchors:
        yield f"Eurocode 8 takes r = 1, not {code.r:g}, for a wall that is not free to move, such as an anchored one."
    for number, layer in enumerate(inputs.layers, 1):
        if layer.delta_deg > 2 / 3 * layer.friction_angle_deg + 1e-9:
            yield f"Layer {number} has δ = {layer.delta_deg:g}°, more than the ⅔·φ that Eurocode 8 allows."
    if inputs.backfill_water_level_m is not None and inputs.apparent_coefficient in ("layer", "slice"):
        yield "The apparent coefficient k′ is OCDI's. Eurocode 8 takes the rule for impervious or for pervious fill."
    if inputs.bed and (inputs.bed.embedment_m or (inputs.bed.friction_angle_deg and inputs.bed.cohesion_kpa)):
        yield "Annex F ignores the bed's embedment, and its cohesion where it has friction."


def crushes_rubble(checked: Checked) -> bool:
    """Unless the case has a limit of its own."""
    ground = checked.combination.loading.ground
    if not (ground and ground.mound.thickness_m) or checked.combination.allowable_bed_kpa:
        return False
    return bool(checked.wall.edge_pressures.toe_kpa[-1] > RUBBLE_PRESSURE_KPA.value)


def circle_doubts(checked: Checked) -> Iterator[str]:
    if (mound := checked.mound) is None:
        return
    if crushes_rubble(checked):
        yield (
            "The toe pressure is above the "
            f"{RUBBLE_PRESSURE_KPA.value:g} kPa that Japanese practice allows on rubble (a figure from memory)."
        )
    if mound.held is None:
        cause = "no circle can be solved" if mound.footing.width_m else "the resultant is off the base, or lifts it"
        yield f"Bearing through the mound has a factor of 0, because {cause}."
    if checked.slip and checked.slip.factor < 1 and checked.combination.required.slip is None:
        yield (
            f"The factor in overall slip is only {checked.slip.factor:.2f}. OCDI 2020 asks nothing of it in an "
            f"earthquake, so no check fails; type a required factor to make it one."
        )
    for what, held in (("bearing", mound.held), ("overall slip", checked.slip)):
        if held and held.is_on_bottom:
            yield (
                f"The circle for {what} touches the last layer's bottom, which is taken as rigid. If the soil goes "
                f"on, give more of it."
            )
