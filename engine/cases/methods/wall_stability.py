"""Method `wall_stability`: sliding, overturning, bearing and displacement of a wall of blocks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import KhlabError
from ...numerics import Array, Progress
from ...wall.bearing import Bearing, strip_bearing
from ...wall.blocks import LOADS, Joints, Stack, joints_under
from ...wall.stability import FactorCurves, factor_curves, least_widening_m
from ..parts.backfill import rounded_down
from ..parts.slides import Slide
from ..parts.wall_displacement import displacement_part
from ..parts.wall_inputs import Bed, NamedLoading, WallStabilityInputs
from ..registry import Method
from ..result import Check, Column, Quantity, Result, Step, Table


@dataclass(frozen=True)
class Checked:
    """The wall under one combination."""

    combination: NamedLoading
    joints: Joints
    bearing: Bearing | None

    def checks(self) -> list[tuple[Check, int]]:
        """The worst joint in each mode, with its index. A mode that nothing drives has no check."""
        name, (sliding, overturning, bearing) = self.combination.name, self.combination.required
        levels, found = self.joints.stack.joint_level_m, []
        for mode, factors, required in (
            ("sliding", self.joints.sliding_fs, sliding),
            ("overturning", self.joints.overturning_fs, overturning),
        ):
            joint = int(factors.argmin())
            if math.isfinite(factors[joint]):
                found.append((Check(f"{name}, {mode} at {levels[joint]:+g} m", float(factors[joint]), required), joint))
        if self.bearing:
            found.append((Check(f"{name}, bearing", self.bearing.factor_of_safety, bearing), len(levels) - 1))
        toe, heel = self.joints.stack.contact_m
        backward = -self.joints.eccentricity_m / (heel - toe)
        for joint in np.flatnonzero(backward > 0.5)[:1].tolist():
            label = f"{name}, tipping landward at {levels[joint]:+g} m (eccentricity over width)"
            found.append((Check(label, float(backward[joint]), 0.5, at_most=True), joint))
        return found


@dataclass(frozen=True)
class WallStabilityDetail:
    design: Checked
    governing: tuple[Check, int] | None
    curves: FactorCurves
    slides: list[Slide]


def _checked(stack: Stack, combination: NamedLoading, bed: Bed | None) -> Checked:
    loading = combination.loading
    joints = joints_under(stack, loading, loading.kh)
    if joints is None:
        raise KhlabError(
            f"Combination {combination.name}: the strip loads' wedge has no solution at k_h = "
            f"{loading.kh:.3g}; lower it.",
            "kh",
        )
    if bed is None:
        return Checked(combination, joints, None)
    # Any water at all is taken to reach the bed, which is on the safe side.
    wet = loading.sea_level_m is not None or loading.fill.water_level_m is not None
    weight = bed.unit_weight_kn_m3 - wet * loading.fill.water_unit_weight_kn_m3
    width_m = float(stack.width_m[-1] - 2 * abs(joints.eccentricity_m[-1]))
    forces = float(joints.vertical_kn_m[-1]), float(joints.horizontal_kn_m[-1])
    bearing = strip_bearing(
        *forces, width_m, bed.friction_angle_deg, bed.cohesion_kpa, weight, weight * bed.embedment_m
    )
    return Checked(combination, joints, bearing)


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def solve(inputs: WallStabilityInputs, progress: Progress) -> Result:
    stack = inputs.stack()
    combinations = inputs.loadings(stack)
    everything = [_checked(stack, combination, inputs.bed) for combination in combinations]
    design, checks = everything[0], [pair for checked in everything for pair in checked.checks()]
    curves = factor_curves(stack, design.combination.loading)
    yield_kh = curves.yield_coefficient

    def passes(wider: Stack) -> bool:
        try:
            return all(check.passes for each in combinations for check, _ in _checked(wider, each, inputs.bed).checks())
        except KhlabError:
            return False

    stands = all(check.passes for check, _ in checks)
    widening_m = 0.0 if stands else least_widening_m(stack, passes)
    moved, slides = Result([Quantity("displacement_cm", "Least slide", None, 1)] if inputs.suite else []), list[Slide]()
    if inputs.suite and yield_kh:
        moved, slides = displacement_part(inputs, float(stack.height_m.sum()), yield_kh)
    governing = min(
        checks,
        key=lambda pair: pair[0].limit / pair[0].value if pair[0].at_most else pair[0].value / pair[0].limit,
        default=None,
    )

    notes = [f"The factors above are for “{design.combination.name}”, at k_h = {inputs.design_kh:.3f}."]
    notes += [f"Closest to its limit: {governing[0].label}, {governing[0].text}."] if governing and stands else []
    if widening_m:
        notes.append(f"Widening every block landward by {widening_m:.2f} m meets every required factor.")
    elif not stands:
        notes.append("No widening of the blocks, up to the wall's own height, meets every required factor.")
    sliding, overturning, bearing = design.combination.required
    joints = design.joints
    quantities = [
        Quantity("sliding_fs", "Sliding", _finite(joints.sliding_fs.min()), 2, True, sliding),
        Quantity("overturning_fs", "Overturning", _finite(joints.overturning_fs.min()), 2, True, overturning),
        Quantity("yield_coefficient", "Yield k_y", yield_kh, headline=True),
        *moved.quantities,
        Quantity(
            "bearing_fs",
            "Bearing",
            design.bearing.factor_of_safety if design.bearing else None,
            2,
            bool(design.bearing and not slides),
            bearing,
        ),
        Quantity("widening_m", "Least widening", widening_m, 2, headline=not slides),
        Quantity("eccentricity_m", "Eccentricity on the bed", _finite(joints.eccentricity_m[-1]), 2),
        Quantity("toe_pressure_kpa", "Toe pressure", _finite(joints.edge_pressures_kpa[0][-1]), 0),
        Quantity("kh", "k_h", inputs.design_kh),
    ]
    curve = [
        Column("kh", "k_h", curves.kh),
        Column("sliding_fs", "Sliding", _gaps(curves.sliding_fs), 2, gaps=True),
        Column("overturning_fs", "Overturning", _gaps(curves.overturning_fs), 2, gaps=True),
    ]
    tables = [
        Table(
            "joints",
            "Joints",
            _joint_columns([design]),
            "Pressures are effective. A keyed joint has no sliding factor.",
        )
    ]
    if inputs.combinations:
        tables.append(Table("combinations", "All combinations", [_names(everything, 1), *_joint_columns(everything)]))
    tables += [_force_table(everything), *moved.sheets, Table("factors", "Factors by k_h", curve)]
    return Result(
        quantities,
        tables,
        [*(check for check, _ in checks), *moved.checks],
        [*inputs.noda_steps(), *_steps(design, curves), *moved.steps],
        _warnings(everything, curves),
        [*notes, *moved.notes],
        not_checked=f"{'' if inputs.bed else 'bearing, '}overall slip, settlement and liquefaction",
        detail=WallStabilityDetail(design, governing, curves, slides),
    )


def _warnings(everything: list[Checked], curves: FactorCurves) -> list[str]:
    warnings = []
    if curves.yield_coefficient == 0:
        warnings.append("The wall slides with no earthquake, so no displacement is given.")
    elif curves.yield_coefficient is None:
        warnings.append(
            f"No joint slides up to k_h = {rounded_down(curves.kh[-1])}, where the solution for the fill ends. "
            "So there is no yield coefficient, and no displacement is given."
        )
    overturned = curves.at_yield.overturning_fs.min() < 1 if curves.at_yield else curves.overturning_fs.min() < 1
    if overturned and curves.yield_coefficient != 0:
        warnings.append(
            "A joint overturns before any slides, so the sliding block does not describe this wall. Widen it."
        )
    for checked in everything:
        name, loading, joints = checked.combination.name, checked.combination.loading, checked.joints
        if joints.rides.any():
            levels = ", ".join(f"{level:+g}" for level in joints.stack.joint_level_m[joints.rides > 0])
            warnings.append(
                f"{name}: above the joints at {levels} m a face is so flat that its fill rides with the wall. "
                "A vertical back replaces it, and loads on that fill are left out."
            )
        behind = max(
            loading.fill.foot_m, -math.inf if loading.fill.water_level_m is None else loading.fill.water_level_m
        )
        if loading.sea_level_m is not None and loading.sea_level_m > behind:
            warnings.append(
                f"{name}: the sea is above the water in the fill, and so holds the wall up. Check both levels."
            )
    return warnings


def _gaps(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)


def _names(everything: Sequence[Checked], repeat: int) -> Column:
    count = len(everything[0].joints.loads) * repeat
    return Column(
        "combination", "Combination", [checked.combination.name for checked in everything for _ in range(count)]
    )


def _joint_columns(everything: Sequence[Checked]) -> list[Column]:
    def column(key: str, label: str, digits: int, values: Any) -> Column:
        return Column(
            key, label, _gaps(np.concatenate([values(checked.joints) for checked in everything])), digits, gaps=True
        )

    return [
        column("level_m", "Level", 2, lambda j: j.stack.joint_level_m),
        column("sliding_fs", "Sliding", 2, lambda j: j.sliding_fs),
        column("overturning_fs", "Overturning", 2, lambda j: j.overturning_fs),
        column("vertical_force_kn_m", "V", 0, lambda j: j.vertical_kn_m),
        column("horizontal_force_kn_m", "H", 0, lambda j: j.horizontal_kn_m),
        column("resisting_moment_knm_m", "Resisting", 0, lambda j: j.resisting_knm_m),
        column("overturning_moment_knm_m", "Driving", 0, lambda j: j.overturning_knm_m),
        column("eccentricity_m", "e", 2, lambda j: j.eccentricity_m),
        column("toe_pressure_kpa", "Toe", 0, lambda j: j.edge_pressures_kpa[0]),
        column("heel_pressure_kpa", "Heel", 0, lambda j: j.edge_pressures_kpa[1]),
    ]


def _force_table(everything: Sequence[Checked]) -> Table:
    stack = everything[0].joints.stack
    loads = np.array([checked.joints.loads for checked in everything])
    combination, joint, kind = np.nonzero(np.abs(loads[..., :2]).max(axis=-1) > 1e-9)
    horizontal, vertical, about_datum, about_axis = loads[combination, joint, kind].T
    driving, resisting = (
        about_datum - horizontal * stack.joint_level_m[joint],
        about_axis - vertical * stack.contact_m[0][joint],
    )
    columns = [
        Column("combination", "Combination", [everything[index].combination.name for index in combination.tolist()]),
        Column("level_m", "Joint", stack.joint_level_m[joint], 2),
        Column("load", "Load", [LOADS[index] for index in kind]),
        Column("vertical_force_kn_m", "V", vertical, 1),
        Column(
            "vertical_arm_m", "Arm of V", resisting / np.where(np.abs(vertical) > 1e-9, vertical, np.nan), 2, gaps=True
        ),
        Column("resisting_moment_knm_m", "Resisting", resisting, 0),
        Column("horizontal_force_kn_m", "H", horizontal, 1),
        Column(
            "horizontal_arm_m",
            "Arm of H",
            driving / np.where(np.abs(horizontal) > 1e-9, horizontal, np.nan),
            2,
            gaps=True,
        ),
        Column("overturning_moment_knm_m", "Driving", driving, 0),
    ]
    return Table("forces", "Forces", columns, "Arms are from the joint's seaward edge. V is downward, and H seaward.")


def _steps(design: Checked, curves: FactorCurves) -> list[Step]:
    joints, stack = design.joints, design.joints.stack
    steps = [
        Step(
            "Weight and inertia",
            "V = (1 − k_v) · buoyant weight, and H = k_h · total weight",
            f"k_h = {design.combination.loading.kh:.3f}",
        ),
        Step("Earth pressure", "Mononobe–Okabe by slices, on the envelope of the blocks above the joint"),
        Step("Water", "γ_w · (head behind − head in front), and Westergaard's ⅞ · k_h · γ_w · √(H_w · y)"),
    ]
    i, j = int(joints.sliding_fs.argmin()), int(joints.overturning_fs.argmin())
    if math.isfinite(joints.sliding_fs[i]):
        numbers = (
            f"{stack.friction[i]:g} × {joints.vertical_kn_m[i]:.1f} / {joints.horizontal_kn_m[i]:.1f} = "
            f"{joints.sliding_fs[i]:.3f}"
        )
        steps.append(Step(f"Sliding at {stack.joint_level_m[i]:+g} m", "F = μ · V / H", numbers))
    if math.isfinite(joints.overturning_fs[j]):
        numbers = (
            f"{joints.resisting_knm_m[j]:.0f} / {joints.overturning_knm_m[j]:.0f} = {joints.overturning_fs[j]:.3f}"
        )
        steps.append(
            Step(f"Overturning at {stack.joint_level_m[j]:+g} m", "F = moment of all V / moment of all H", numbers)
        )
    if b := design.bearing:
        factors = (
            f"N_c = {b.n_c:.1f}, N_q = {b.n_q:.1f}, Nγ = {b.n_gamma:.1f}, i_c = {b.i_c:.3f}, i_q = {b.i_q:.3f}, "
            f"iγ = {b.i_gamma:.3f}"
        )
        steps += [
            Step(
                "Bearing resistance",
                "R = c·N_c·i_c + q·N_q·i_q + ½·γ′·B′·Nγ·iγ, with B′ = B − 2e",
                f"B′ = {b.effective_width_m:.2f} m, {factors} → {b.resistance_kpa:.0f} kPa",
            ),
            Step(
                "Bearing",
                "F = R · B′ / V",
                f"{b.resistance_kpa:.0f} × {b.effective_width_m:.2f} / {joints.vertical_kn_m[-1]:.1f} = "
                f"{b.factor_of_safety:.2f}",
            ),
        ]
    if curves.at_yield:
        level_m = stack.joint_level_m[curves.at_yield.sliding_fs.argmin()]
        steps.append(
            Step(
                "Yield coefficient",
                "the least k_h at which a joint slides",
                f"k_y = {curves.yield_coefficient:.3f}, at {level_m:+g} m",
            )
        )
    return steps


def _blocks(unit_weight: float, *sizes: tuple[float, float, float]) -> list[dict[str, float]]:
    return [{"height_m": h, "front_x_m": x, "width_m": w, "unit_weight_kn_m3": unit_weight} for h, x, w in sizes]


def _rock_fill(height_m: float) -> list[dict[str, float]]:
    weights = {"unit_weight_kn_m3": 18.0, "saturated_unit_weight_kn_m3": 20.0}
    return [{"thickness_m": height_m, **weights, "friction_angle_deg": 40.0, "wall_friction_deg": 20.0}]


_BOLLARD = {"name": "Bollard", "x_m": 1.0, "horizontal_kn_m": 30.0}
METHOD = Method(
    purpose="Which joint of a block wall gives first, how far the wall moves, and what would fix it.",
    inputs=WallStabilityInputs,
    solve=solve,
    examples={
        "Like Pars berth 11 (illustrative blocks)": {
            "crest_level_m": 6.0,
            "blocks": _blocks(
                24.5,
                (2, 0, 4),
                *((2.5, 0, width) for width in (6.5, 9, 11, 12.5, 12, 11)),
                (2.5, -1, 11),
                (2.5, -2.5, 11.25),
            ),
            "layers": _rock_fill(22),
            "kh": 0.163,
            "surcharge_kpa": 15.0,
            "sea_level_m": 0.0,
            "backfill_water_level_m": 0.6,
            "combinations": [{"name": "Normal", "surcharge_kpa": 30.0, "line_loads": [_BOLLARD]}],
            "bed": {"friction_angle_deg": 45.0, "unit_weight_kn_m3": 21.0},
            "records": [{"sample": "friuli_tolmezzo_000"}, {"sample": "duzce_bolu_090"}],
            "grade": "A",
            "level_1_pga_g": 0.23,
            "level_2_pga_g": 0.42,
            "tb_s": 0.482,
            "tu_s": 0.1,
        },
        "Three blocks with a crane (illustrative)": {
            "crest_level_m": 4.0,
            "blocks": _blocks(23, (3, 0, 8), (4, -0.5, 8.5), (5, -1.5, 9.5)),
            "layers": _rock_fill(12),
            "kh": 0.15,
            "surcharge_kpa": 10.0,
            "sea_level_m": 0.0,
            "backfill_water_level_m": 0.5,
            "line_loads": [{"name": "Sea rail", "x_m": 2.5, "vertical_kn_m": 200.0}],
            "strip_loads": [{"from_x_m": 16.0, "to_x_m": 18.0, "pressure_kpa": 100.0}],
            "combinations": [{"name": "Normal", "surcharge_kpa": 20.0, "line_loads": [_BOLLARD]}],
        },
    },
    limits=[
        "The surcharge does not act on the crest, and no pore pressure builds up in the fill.",
        "Bearing is on level, uniform ground, without the inertia of the bed itself.",
        "The customary least factors and PIANC's limits were not checked against their sources.",
        "The Pars paper's dynamic model moved 26–59 cm at 0.23 g, far more than any sliding block here.",
    ],
    sources=[
        "Ebrahimian and Zarnousheh Farahani (2025)",
        "OCDI (2002, 2009)",
        "EN 1997-1, Annex D",
        "PIANC (2001)",
        "Newmark (1965)",
    ],
)
