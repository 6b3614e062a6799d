"""From a quay's facts to its analyses."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from ...soil.liquefaction import INDEX_DEPTH_M
from ..facts import BOUNDS, DYNAMICS, level_warnings, small_coefficient_warnings, usual_shares
from ..plan import Analysis, Gap, Missing, Plan, need
from ..shaking import (
    LIQUEFACTION,
    Bed,
    Motions,
    Tested,
    check_log_on_section,
    liquefaction_at,
    named_layers,
    note_untested,
    sliced,
    source_motions,
    through_column,
    within,
)
from .bounds import add_bounds
from .combinations import combinations_of
from .doubts import seam_gaps
from .dynamics import add_dynamics
from .inputs import STATIC, QuayEarthquake, QuayInputs
from .section import Quay

MECHANISMS = {
    "sliding": "Sliding",
    "sliding_landward": "Sliding",
    "overturning": "Overturning",
    "tipping_landward": "Overturning",
    "mound_bearing": "Bearing",
    "overall_slip": "Overall slip",
    "bed_pressure": "Pressure",
    "joint_pressure": "Pressure",
    "crane_uplift": "Crane's uplift",
    "anchor_bond": "Anchors' length",
    LIQUEFACTION: "Liquefaction",
    "grade": "Displacement",
    "tilt": "Tilt",
    "water": "Water",
}
_OF_THE_WALL, _OF_THE_GROUND = ("sliding", "overturning"), ("mound_bearing", "overall_slip")
_FACTORS = [key for key in MECHANISMS if key not in (LIQUEFACTION, "grade", "tilt", "water")]
_MOST_LAYERS = 30
_SAME_PATHS = ("crest_level_m", "blocks", "anchors", "cranes", "bollards", "fenders")


def expand(inputs: QuayInputs) -> Plan:
    plan = Plan(columns=[STATIC], not_checked=["consolidation settlement", "scour", "the blocks' own strength"])
    quay = Quay(inputs, plan)
    plan.not_checked += ["the anchors' strength and pull-out"] * bool(inputs.anchors)
    with suppress(Missing):
        _check_logs(plan, quay)
    used = {stratum.soil for stratum in (*inputs.fill, *inputs.strata)} | {inputs.mound.soil}
    plan.warnings += [
        f"Nothing is of the soil “{soil.name}”, so it has no effect." for soil in inputs.soils if soil.name not in used
    ]

    with plan.needing(_OF_THE_WALL + _OF_THE_GROUND, STATIC):
        wall = _wall(plan, quay, STATIC, {"kh": 0.0})
        if BOUNDS in inputs.run_also:
            add_bounds(plan, quay, wall, "static")
    if quay.tides[0].sea_m is None:
        plan.gaps.append(Gap("water", STATIC, "no tide is given, so the wall is checked dry: add them under Water"))
    elif None in (inputs.high_tide_level_m, inputs.low_tide_level_m):
        reason = "only one tide is given: add the other under Water, at the same level if there is no tide"
        plan.gaps.append(Gap("water", STATIC, reason))
    if inputs.earthquakes and not any(soil.can_liquefy for soil in inputs.soils if soil.name in used):
        plan.not_checked.append("liquefaction (no soil is said to be liquefiable)")
    plan.warnings += level_warnings(inputs.earthquakes)
    plan.defaults += usual_shares(inputs.loads) if inputs.earthquakes else []
    if not inputs.earthquakes:
        plan.columns.append("Earthquake")
        plan.gaps += [
            Gap(key, "Earthquake", "no earthquake is given: add one under Earthquakes") for key in _OF_THE_WALL
        ]
    for index, quake in enumerate(inputs.earthquakes):
        _earthquake(plan, quay, index, quake)
    return plan


def _check_logs(plan: Plan, quay: Quay) -> None:
    """The section is taken to reach ten times the wall's height to each side."""
    front_m, reach_m = quay.blocks[0]["front_x_m"], 10 * (quay.crest_m - quay.foot_m)
    for index, log in enumerate(quay.inputs.logs):
        surface_m = quay.seabed_m if quay.is_in_front(log.x_m) else quay.crest_m
        check_log_on_section(plan, log, index, (front_m - reach_m, front_m + reach_m), surface_m)
        if log.water_level_m is not None and quay.water_m is not None and log.water_level_m < quay.water_m:
            plan.warnings.append(
                f"The log “{log.name}” has its water at {log.water_level_m:g} m, so nothing liquefies between there "
                f"and the fill's highest water, at {quay.water_m:g} m."
            )


def _earthquake(plan: Plan, quay: Quay, index: int, quake: QuayEarthquake) -> None:
    inputs, path = quay.inputs, f"earthquakes.{index}"
    columns = {"ocdi": quake.name, "en1998": f"{quake.name}, Eurocode 8" if inputs.code == "both" else quake.name}
    columns = {code: column for code, column in columns.items() if inputs.code in (code, "both")}
    columns = dict(list(columns.items())[:1]) if quake.displacement_only else columns
    plan.columns += columns.values()
    if quake.displacement_only:
        plan.not_checked.append(f"the factors of safety in “{quake.name}”")
    keys = [
        *(() if quake.displacement_only else _OF_THE_WALL + _OF_THE_GROUND),
        *(["grade"] if inputs.grade or quake.displacement_only else []),
    ]

    try:
        source = source_motions(plan, quake, path, inputs.hazard_factor)
        surface = _at_the_surface(plan, quay, quake, source)
    except Missing as missing:
        plan.gaps += [Gap(key, column, str(missing)) for column in columns.values() for key in keys]
        plan.gaps += [Gap(LIQUEFACTION, quake.name, str(missing))] * any(soil.can_liquefy for soil in inputs.soils)
        return
    tested = _liquefaction(plan, quay, quake, surface)
    if quake.displacement_only and not inputs.grade:
        plan.gaps.append(
            Gap(
                "grade",
                quake.name,
                "it is judged by displacement only, but no grade is asked for: choose one under Criteria",
            )
        )

    grade = inputs.grade
    if DYNAMICS in inputs.run_also:
        with plan.needing(["grade"], quake.name, "dynamic analysis"):
            add_dynamics(plan, quay, quake, source, index + 1)
            # It decides the grade, which a sliding block cannot.
            grade, keys = None, [key for key in keys if key != "grade"]

    for code, column in columns.items() if keys else ():
        is_first = column == quake.name
        with plan.needing([key for key in keys if is_first or key != "grade"], column):
            shaking = _by_ocdi(plan, quay, quake, surface) if code == "ocdi" else _by_eurocode(quay, surface)
            if is_first:
                shaking |= {"records": surface.records, "earthquake_level": quake.level, "grade": grade}
                shaking |= {"suite_counts_by": quake.counts_by if surface.records else None}
            reports = {"kh": f"kh_{index + 1}", "displacement_cm": f"displacement_{index + 1}_cm"} if is_first else {}
            only = ["grade"] if quake.displacement_only else None
            wall = _wall(plan, quay, column, shaking, tested, only=only, reports=reports, quake_path=path)
            if BOUNDS in inputs.run_also and is_first and not quake.displacement_only:
                add_bounds(plan, quay, wall, str(index + 1))


def _at_the_surface(plan: Plan, quay: Quay, quake: QuayEarthquake, motions: Motions) -> Motions:
    if quake.soil_factor and (quake.at == "surface" or motions.records):
        plan.warnings.append(f"The soil factor of “{quake.name}” has no effect: it is for a PGA alone, at bedrock.")
    if quake.at == "surface":
        return motions
    if motions.records:
        return through_column(
            plan, quay.inputs, quake, motions, quay.behind, quay.water_m, f"Site response, {quake.name}"
        )
    factor = need(quake.soil_factor, f"“{quake.name}” is a PGA at bedrock: add records, or its soil factor")
    return Motions([], round(motions.pga_g * factor, 12))


def _liquefaction(plan: Plan, quay: Quay, quake: QuayEarthquake, surface: Motions) -> list[Tested]:
    inputs, tested = quay.inputs, []
    required_fs = inputs.required_liquefaction_fs or (None if inputs.code == "ocdi" else 2.0)
    for index, log in enumerate(inputs.logs):
        with plan.needing([LIQUEFACTION], quake.name, log.name):
            water_m = need(
                quay.water_m if log.water_level_m is None else log.water_level_m,
                "no tide is given: add them under Water",
            )
            beds = need(quay.column_at(log.x_m, log.ground_level_m), f"the log “{log.name}” starts below the strata")
            tested.append(liquefaction_at(plan, inputs, index, quake, surface, beds, water_m, required_fs))
    with plan.needing([LIQUEFACTION], quake.name, "untested soil"):
        if quay.water_m is not None:
            beds = within(
                quay.column_at(quay.blocks[0]["front_x_m"], quay.crest_m), quay.water_m, quay.crest_m - INDEX_DEPTH_M
            )
            if inputs.strata and inputs.seabed_level_m is not None:  # which a wall of 20 m would otherwise hide
                beds += within(quay.strata, min(quay.base_m, quay.water_m), quay.seabed_m - INDEX_DEPTH_M)
            note_untested(plan, quake, beds, tested)
            if inputs.mound.soil and quay.bed_of(inputs.mound.soil, 0, 0).soil.can_liquefy:
                reason = (
                    f"no log tests the mound of “{inputs.mound.soil}”: mark that soil as not liquefiable, if it is not"
                )
                plan.gaps.append(Gap(LIQUEFACTION, quake.name, reason, within="the mound"))
    return tested


def _by_ocdi(plan: Plan, quay: Quay, quake: QuayEarthquake, surface: Motions) -> dict[str, Any]:
    inputs = quay.inputs
    shaking: dict[str, Any] = {
        "kv": quake.kv * inputs.hazard_factor,
        "apparent_coefficient": inputs.wall.apparent_coefficient,
    }
    if quake.kh:
        plan.warnings += small_coefficient_warnings(quake, "k_h", quake.kh)
        return shaking | {"kh": round(quake.kh * inputs.hazard_factor, 12)}
    if not surface.records:
        plan.defaults.append(f"“{quake.name}” has no records, so its k_h is Noda's, unreduced")
        return shaking | {"pga_g": surface.pga_g}

    def layers(beds: Sequence[Bed]) -> list[dict[str, Any]]:
        return [
            {"name": bed.soil.name, "thickness_m": bed.thickness_m, "vs_m_s": bed.has("vs_m_s", "Vs")} for bed in beds
        ]

    if quake.level == 2 and inputs.coefficient == "ocdi_2009" and not quake.displacement_only:
        plan.warnings.append(
            f"“{quake.name}” is of Level 2, and OCDI 2009's k_h was fitted to Level 1 motions. Type its own k_h, or "
            f"judge it by displacement only."
        )
    sea_m, bottom_m = quay.tides[0].sea_m, quay.behind[-1].bottom_m
    case = {
        "records": surface.records,
        "wall_height_m": round(quay.crest_m - quay.foot_m, 6),
        "water_depth_m": None if sea_m is None else round(sea_m - quay.seabed_m, 6),
        "layers_above_seabed": layers(within(quay.behind, quay.crest_m, quay.seabed_m)),
        "layers_below_seabed": layers(within(quay.behind, quay.seabed_m, bottom_m)),
        "allowable_displacement_cm": inputs.allowable_displacement_cm,
        "structure_class": inputs.structure_class,
    }
    ocdi = plan.add(f"Coefficient, {quake.name}", "seismic_coefficient", case)
    keys = {"worst": ("kh_2009", "max_kh_2002"), "mean": ("mean_kh_2009", "mean_kh_2002")}[quake.counts_by]
    return shaking | {
        "kh": ocdi.link(keys[inputs.coefficient == "ocdi_2002"]),
        "tb_s": ocdi.link("tb_s"),
        "tu_s": ocdi.link("tu_s"),
    }


def _by_eurocode(quay: Quay, surface: Motions) -> dict[str, Any]:
    """The surface's PGA is α·S."""
    code = {"ag_g": surface.pga_g, "soil_factor": 1.0, **quay.inputs.en1998.model_dump()}
    return {"en1998": code, "apparent_coefficient": quay.eurocode_rule()}


def _with_ru(layer: dict[str, Any], bed: Bed, tested: Sequence[Tested], water_m: float | None) -> dict[str, Any]:
    is_wet = water_m is not None and bed.bottom_m < water_m
    links = [link for log in tested if is_wet and bed.soil.can_liquefy and (link := log.ru(bed))]
    return layer | ({"ru": links[0]} if links else {}) | ({"more_ru": links[1:]} if links[1:] else {})


def _wall(
    plan: Plan,
    quay: Quay,
    column: str,
    shaking: dict[str, Any],
    tested: Sequence[Tested] = (),
    *,
    only: Sequence[str] | None = None,
    reports: dict[str, str] | None = None,
    quake_path: str = "",
) -> Analysis:
    inputs, is_shaken = quay.inputs, bool(quake_path)
    fill = [part for bed in quay.fill for part in sliced(bed, tested, step_m=3, most=_MOST_LAYERS // len(quay.fill))]
    wall: dict[str, Any] = {
        "crest_level_m": quay.crest_m,
        "blocks": quay.blocks,
        "layers": [_with_ru(quay.fill_layer(bed), bed, tested, quay.water_m) for bed in fill],
        "anchors": [anchor.model_dump() for anchor in inputs.anchors],
        **inputs.model_dump(include={"base_friction", "joint_friction", "water_unit_weight_kn_m3", "factors"}),
        **inputs.model_dump(include={"allowable_bed_pressure_kpa", "allowable_joint_pressure_kpa"}),
        **combinations_of(inputs, quay.tides, is_shaken=is_shaken),
        **shaking,
        "finds_widening": False,
    }
    names, keys = named_layers(fill, "layers", "Layer"), list(only or _OF_THE_WALL)
    under: list[Bed] = []
    with plan.needing(() if only else _OF_THE_GROUND, column):
        ground = quay.ground()
        under = [bed._replace(top_m=min(bed.top_m, max(quay.seabed_m, quay.base_m))) for bed in quay.strata]
        under = [part for bed in under for part in sliced(bed, tested, step_m=1.5, most=_MOST_LAYERS // len(under))]
        layers = [_with_ru(quay.foundation_layer(bed), bed, tested, quay.water_m) for bed in under]
        wall["ground"] = ground | {"layers": layers}
        keys += () if only else _OF_THE_GROUND
        names = {
            key: names[key] | more for key, more in named_layers(under, "ground.layers", "Foundation layer").items()
        }

    if is_shaken:
        has_ru = any("ru" in layer for layer in (*wall["layers"], *wall.get("ground", {}).get("layers", ())))
        wall["combinations"] = [other | {"as_design": True, "pore_pressure": has_ru} for other in wall["combinations"]]
        wall["liquefiable"] = any(soil.can_liquefy for soil in inputs.soils)
        wall["liquefaction_fs"] = tested[0].analysis.link("min_fs") if len(tested) == 1 else None
        wall["required_liquefaction_fs"] = inputs.required_liquefaction_fs if len(tested) == 1 else None
    names["facts"] |= {key: key for key in _SAME_PATHS} | {"ground.seabed_level_m": "seabed_level_m"}
    names["facts"] |= dict.fromkeys(["kh", "pga_g", "en1998", "records"], quake_path or "soils")
    keys += ["grade"] * bool(shaking.get("grade") and not only)
    wanted = only or [*_FACTORS, "grade"]
    return plan.add(
        f"Wall, {column}",
        "wall_stability",
        wall,
        column=column,
        keys=keys,
        only=wanted,
        reports=reports or {},
        doubts=None if only else partial(seam_gaps, column, under),
        **names,
    )
