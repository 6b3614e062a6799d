"""From a dam's facts to its analyses."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from ...dam.profile import mean_coefficient
from ...soil.liquefaction import INDEX_DEPTH_M
from ..facts import DYNAMICS, level_warnings, load_sets, small_coefficient_warnings, usual_shares
from ..plan import Analysis, Gap, Missing, Plan, need
from ..shaking import (
    LIQUEFACTION,
    Motions,
    Tested,
    liquefaction_at,
    note_untested,
    source_motions,
    through_column,
    within,
)
from .doubts import check_places, drawdown_gaps, mesh_gaps, slope_gaps
from .inputs import AFTER, CALIBRATION, DRAWDOWN, FACES, FLOOD, NORMAL, DamEarthquake, DamInputs
from .section import Dam

SLIDE = "wedge_displacement"
MECHANISMS = {
    "slope:left": "Upstream slope",
    "slope:right": "Downstream slope",
    SLIDE: "Slide",
    "upper_wedge_displacement": "Slide",
    "filter": "Filter",
    "freeboard": "Freeboard",
    "core_freeboard": "Top of the core",
    LIQUEFACTION: "Liquefaction",
    "water": "Water",
}


def expand(inputs: DamInputs) -> Plan:
    names = [quake.name for quake in inputs.earthquakes] or ["Earthquake"]
    plan = Plan(
        columns=[NORMAL, FLOOD, DRAWDOWN, *names, AFTER], not_checked=["internal erosion", "cracking", "the spillway"]
    )
    dam = Dam(inputs, plan)
    with suppress(Missing):
        check_places(plan, dam)
        plan.gaps += drawdown_gaps(dam)

    _at_rest(plan, dam)
    plan.warnings += level_warnings(inputs.earthquakes)
    plan.defaults += usual_shares(inputs.crest_loads) if inputs.earthquakes else []
    if not inputs.earthquakes:
        plan.gaps += [Gap(key, names[0], "no earthquake is given: add one under Earthquakes") for key in FACES]
    for index, quake in enumerate(inputs.earthquakes):
        _earthquake(plan, dam, index, quake)
    if inputs.earthquakes:
        _afterwards(plan, dam)
    return plan


def _slopes(
    plan: Plan,
    dam: Dam,
    title: str,
    level_m: float | None,
    loads: dict[str, Any],
    columns: dict[str, str],
    within_: str = "",
) -> Iterator[Analysis]:
    """With each variable crest load present and absent."""
    inputs, is_shaken = dam.inputs, "kh_profile" in loads
    crest_loads = [load for load in inputs.crest_loads if load.share or not is_shaken]
    for present in load_sets(crest_loads):
        (left_m, right_m), strips = dam.crest_x_m, []
        if pressure_kpa := sum(load.pressure_kpa * (load.share if is_shaken else 1) for load in present):
            need(right_m > left_m or None, "the crest has no width for its loads")
            strips = [{"from_x_m": left_m, "to_x_m": right_m, "pressure_kpa": pressure_kpa}]
        absent = ", ".join(load.name for load in crest_loads if load not in present)
        case = {
            "zones": dam.zones(drawdown="drawdown_level_m" in loads, afterwards="required_post_earthquake_fs" in loads),
            **dam.with_water(level_m),
            "strip_loads": strips,
            **inputs.slope.model_dump(),
            **loads,
        }
        yield plan.add(
            title + f", without {absent}" * bool(absent),
            "slope_stability",
            case | {"min_depth_m": dam.min_depth_m},
            columns=columns,
            column=next(iter(columns.values()), ""),
            within=within_,
            keys=FACES if columns else (),
            only=["slope"] if columns else [],
            doubts=partial(slope_gaps, dam, list(columns.values()), level_m),
            facts=dam.facts
            | {"min_depth_m": "slope.min_depth_m", "solver": "slope.solver", "drawdown_level_m": "drawdown_level_m"},
        )


def _at_rest(plan: Plan, dam: Dam) -> None:
    inputs = dam.inputs
    loads: dict[str, Any] = {"required_static_fs": inputs.required_static_fs}
    columns, has_drawdown = {"Static": NORMAL}, False
    with plan.needing(FACES, DRAWDOWN):
        need(inputs.normal_level_m, "the reservoir has no normal level: add it under Water")
        loads["drawdown_level_m"] = need(
            inputs.drawdown_level_m, "the reservoir has no drawn-down level: add it under Water"
        )
        loads["required_drawdown_fs"], columns["Drawdown"], has_drawdown = inputs.required_drawdown_fs, DRAWDOWN, True
    if _softened(dam):
        loads["required_post_earthquake_fs"], columns["After the earthquake"] = (
            inputs.required_post_earthquake_fs,
            AFTER,
        )

    try:
        list(
            _slopes(
                plan,
                dam,
                "Slopes, normal reservoir" + " and drawdown" * has_drawdown,
                inputs.normal_level_m,
                loads,
                columns,
            )
        )
    except Missing as missing:
        plan.gaps += [Gap(key, column, str(missing)) for column in columns.values() for key in FACES]
    if inputs.normal_level_m is None:
        plan.gaps.append(
            Gap("water", NORMAL, "the reservoir has no normal level, so the dam is checked dry: add it under Water")
        )

    flood = "the reservoir has no flood level: add it under Water"
    with plan.needing(FACES, FLOOD):
        loads = {"required_static_fs": inputs.required_flood_fs}
        list(_slopes(plan, dam, "Slopes, flood", need(inputs.flood_level_m, flood), loads, {"Static": FLOOD}))
    with plan.needing(["freeboard"], FLOOD):
        _freeboard(plan, dam, FLOOD, need(inputs.flood_level_m, flood), {})


def _softened(dam: Dam) -> bool:
    with suppress(Missing):
        return any(dam.bed_of(part).soil.post_earthquake for part in dam.parts)
    return False


def _afterwards(plan: Plan, dam: Dam) -> None:
    with suppress(Missing):
        soils = [dam.bed_of(part).soil for part in dam.parts]
        if bare := dict.fromkeys(f"“{soil.name}”" for soil in soils if soil.can_liquefy and not soil.post_earthquake):
            reason = (
                f"{', '.join(bare)} can liquefy, but has no strength after the earthquake: add it under Soils, or "
                f"mark the soil as not liquefiable"
            )
            plan.gaps += [Gap(key, AFTER, reason, within="liquefied") for key in FACES]
        elif not _softened(dam):
            plan.not_checked.append("any loss of strength in shaking (no soil is said to soften or liquefy)")


def _freeboard(plan: Plan, dam: Dam, column: str, level_m: float, more: dict[str, Any], **reported: Any) -> None:
    inputs = dam.inputs
    case = {
        "crest_level_m": dam.crest_m,
        "core_top_level_m": dam.core_top_m,
        "reservoir_level_m": level_m,
        "wave_allowance_m": need(
            inputs.wave_allowance_m, "there is no allowance for waves: add it under Criteria, even if it is 0"
        ),
        "least_freeboard_m": inputs.least_freeboard_m,
    }
    given = {
        "core_freeboard": dam.core_top_m,
        SLIDE: more.get("allowable_displacement_cm"),
        "filter": more.get("filter_width_m"),
    }
    keys = ["freeboard", *(key for key, fact in given.items() if fact is not None)]
    if dam.core_top_m is None and dam.is_zoned:
        reason = "no zone is marked as the core: mark it under Section, or type the top of whatever holds the water"
        plan.gaps.append(Gap("core_freeboard", column, reason))
    plan.add(
        f"Freeboard, {column}",
        "dam_damage",
        case | more,
        column=column,
        keys=keys,
        looks_behind=(SLIDE, "filter"),
        **reported,
    )


def _earthquake(plan: Plan, dam: Dam, index: int, quake: DamEarthquake) -> None:
    inputs, path = dam.inputs, f"earthquakes.{index}"
    faces = () if quake.displacement_only else FACES
    if quake.displacement_only:
        plan.not_checked.append(f"the factors of safety in “{quake.name}”")
    with plan.needing([*faces, SLIDE, "freeboard"], quake.name):
        rock = source_motions(plan, quake, path, inputs.hazard_factor)
        shaken = {"zones": dam.zones(), **dam.with_water(inputs.normal_level_m), "min_depth_m": dam.min_depth_m}

        slopes: list[Analysis] = []
        with plan.needing(faces, quake.name):
            profile = _profile(plan, dam, quake, rock, shaken, path)
            slopes = list(_shaken_slopes(plan, dam, quake, rock, profile)) if faces else []
        slides: list[Analysis] = []
        with plan.needing([SLIDE], quake.name):
            slides = list(_responses(plan, dam, quake, rock, shaken, path))
            _beyond_the_wedges(plan, dam, quake)
            need(quake.allowable_slide_cm, f"“{quake.name}” has no allowable slide: add it")
        with plan.needing(["freeboard", *([SLIDE] if slides else [])], quake.name):
            _damage(plan, dam, index, quake, rock, slopes, slides)
        _liquefaction(plan, dam, quake, rock)


def _profile(
    plan: Plan, dam: Dam, quake: DamEarthquake, rock: Motions, shaken: dict[str, Any], path: str
) -> dict[str, Any]:
    """k(Z), from the dam's base to its crest."""
    inputs, calibration = dam.inputs, None
    if inputs.profile == "calibrated" or (CALIBRATION in inputs.run_also and rock.records and quake.allowable_slide_cm):
        case = (
            shaken
            | inputs.slope.model_dump(include={"solver"})
            | inputs.response.model_dump()
            | {"zones": dam.dynamic_zones()}
        )
        case |= {
            "records": [
                {key: value for key, value in item.items() if not key.startswith("scale")}
                for item in need(rock.records, _no_records(quake))
            ],
            "pga_g": rock.pga_g,
            "allowable_displacement_cm": need(
                quake.allowable_slide_cm, f"“{quake.name}” has no allowable slide: add it"
            ),
        }
        calibration = plan.add(
            f"Calibration, {quake.name}",
            "dam_calibration",
            case,
            only=[],
            facts=dam.facts | {"records": f"{path}.records"},
        )
    span = {"base_level_m": dam.base_m}
    if calibration and inputs.profile == "calibrated":
        return span | {
            "base_coefficient": calibration.link("displacement_based_base_coefficient"),
            "beta": calibration.link("beta"),
        }

    beta = need(inputs.beta, "there is no β for k(Z): add it under Criteria")
    if inputs.profile == "typed":
        typed = need(quake.base_coefficient, f"“{quake.name}” has no typed k at the base: add it")
        plan.warnings += small_coefficient_warnings(quake, "the mean k", mean_coefficient(typed, beta))
        return span | {"base_coefficient": round(typed * inputs.hazard_factor, 12), "beta": beta}
    rule = {"height_m": round(dam.crest_m - dam.base_m, 6), "pga_g": rock.pga_g, "beta": beta}
    rule |= {"alpha": need(inputs.alpha, "there is no α for k(Z): add it under Criteria")}
    if quake.displacement_only:
        return {}
    return span | {
        "base_coefficient": plan.add(f"Profile, {quake.name}", "dam_profile", rule).link("base_coefficient"),
        "beta": beta,
    }


def _no_records(quake: DamEarthquake) -> str:
    return f"“{quake.name}” has no records: add some"


def _settling(dam: Dam, quake: DamEarthquake, rock: Motions) -> dict[str, Any]:
    """What a slope's case takes for Swaisgood's settlement."""
    depth_m = dam.base_m - min(y for part in dam.parts for _, y in part.corners_m)
    return (
        {"pga_g": rock.pga_g, "magnitude": quake.magnitude, "alluvium_thickness_m": round(depth_m, 6)}
        if quake.magnitude
        else {}
    )


def _shaken_slopes(
    plan: Plan, dam: Dam, quake: DamEarthquake, rock: Motions, profile: dict[str, Any]
) -> Iterator[Analysis]:
    inputs = dam.inputs
    loads = {
        "kh_profile": profile,
        "kv": quake.kv * inputs.hazard_factor,
        "required_seismic_fs": inputs.required_seismic_fs,
    }
    levels = {"normal reservoir": inputs.normal_level_m}
    levels |= {
        name: y
        for name, y in (("flood", inputs.flood_level_m), ("drawn down", inputs.drawdown_level_m))
        if y not in (None, inputs.normal_level_m)
    }
    for name, level_m in levels.items():
        more = _settling(dam, quake, rock) if level_m == inputs.normal_level_m else {}
        yield from _slopes(
            plan, dam, f"Slopes, {quake.name}, {name}", level_m, loads | more, {"Profile": quake.name}, name
        )


def _responses(
    plan: Plan, dam: Dam, quake: DamEarthquake, rock: Motions, shaken: dict[str, Any], path: str
) -> Iterator[Analysis]:
    """The suite is judged in the freeboard's case. Here only a run that cannot be trusted counts."""
    case: dict[str, Any] = (
        shaken
        | dam.inputs.response.model_dump()
        | {"zones": dam.dynamic_zones(), "allowable_displacement_cm": quake.allowable_slide_cm}
    )
    for number, record in enumerate(need(rock.records, _no_records(quake)), 1):
        where = {"column": quake.name, "within": f"record {number}", "only_doubts": True}
        facts = dam.facts | {"records.0": f"{path}.records.{number - 1}"}
        yield plan.add(
            f"Response, {quake.name}, record {number}",
            "dam_response",
            case | {"records": [record]},
            facts=facts,
            **where,
        )


def _beyond_the_wedges(plan: Plan, dam: Dam, quake: DamEarthquake) -> None:
    """The response slides circles, under the horizontal motion and their own weight."""
    left_out = ["its k_v"] * bool(quake.kv) + ["the loads on the crest"] * any(
        load.share for load in dam.inputs.crest_loads
    )
    if left_out:
        plan.warnings.append(f"The slides in “{quake.name}” are found without {' or '.join(left_out)}.")
    if dam.inputs.slope.search == "noncircular":
        reason = "only circles are slid, and a slip of any shape may go further: judge it on Slope stability"
        plan.gaps.append(Gap(SLIDE, quake.name, reason, within="any shape"))


def _damage(
    plan: Plan,
    dam: Dam,
    index: int,
    quake: DamEarthquake,
    rock: Motions,
    slopes: Sequence[Analysis],
    slides: Sequence[Analysis],
) -> None:
    inputs = dam.inputs
    level_m = need(inputs.normal_level_m, "the reservoir has no normal level: add it under Water")
    settling = need(_settling(dam, quake, rock) or None, f"“{quake.name}” has no magnitude: add it")
    slopes = slopes or [next(_slopes(plan, dam, f"Settlement, {quake.name}", level_m, settling, {}))]
    more: dict[str, Any] = {
        "settlement_m": slopes[0].link("swaisgood_settlement_m"),
        "suite_counts_by": quake.counts_by,
    }
    if DYNAMICS in inputs.run_also:
        with plan.needing(["freeboard"], quake.name, "dynamic analysis"):
            more["dynamic_settlement_cm"] = _dynamics(plan, dam, index, quake, rock).link("suite_settlement_cm")
    if slides:
        more |= {
            "slides_cm": [each.link("greatest_displacement_cm") for each in slides],
            "allowable_displacement_cm": quake.allowable_slide_cm,
            "filter_width_m": dam.filter_width_m,
        }
    else:  # the settlement alone can fail them, but not pass them
        keys = ["freeboard", *(["core_freeboard"] if dam.core_top_m is not None else [])]
        plan.gaps += [
            Gap(key, quake.name, "the crest's fall needs the slide as well as the settlement") for key in keys
        ]
    if dam.is_zoned and not dam.filter_width_m:
        plan.gaps.append(Gap("filter", quake.name, "the filter has no width: add it under Section"))
    reports = {"displacement_cm": f"displacement_{index + 1}_cm", "freeboard_m": f"freeboard_{index + 1}_m"}
    _freeboard(plan, dam, quake.name, level_m, more, reports=reports)


def _dynamics(plan: Plan, dam: Dam, index: int, quake: DamEarthquake, rock: Motions) -> Analysis:
    for bed in map(dam.bed_of, dam.parts):
        need(bed.soil.vs_m_s or bed.soil.k2max, f"“{bed.soil.name}” has no Vs or K2max: add one under Soils")
    loose = [
        bed.has(
            "n1_60",
            "(N₁)₆₀, which liquefiable soil needs in the dynamic analysis unless it is marked as not liquefiable",
        )
        for bed in dam.liquefiable_beds()
    ]
    case = {
        "zones": dam.zones(),
        **dam.with_water(dam.inputs.normal_level_m),
        **dam.inputs.dynamics.model_dump(),
        "records": need(rock.records, _no_records(quake)),
        "suite_counts_by": quake.counts_by,
        "magnitude": quake.magnitude,
        "analysis": "effective_stress" if loose else "nonlinear",
    }
    facts, reports = (
        dam.facts | {"mesh_rows": "dynamics.mesh_rows"},
        {"suite_settlement_cm": f"settlement_{index + 1}_cm"},
    )
    return plan.add(
        f"Dynamics, {quake.name}",
        "dam_dynamics",
        case,
        column=quake.name,
        doubts=partial(mesh_gaps, quake.name),
        facts=facts,
        reports=reports,
    )


def _liquefaction(plan: Plan, dam: Dam, quake: DamEarthquake, rock: Motions) -> None:
    inputs, tested = dam.inputs, list[Tested]()
    for index, log in enumerate(inputs.logs):
        with plan.needing([LIQUEFACTION], quake.name, log.name):
            water_m = need(log.water_level_m, f"the log “{log.name}” has no water level: add it")
            first, *lower = need(dam.column_at(log.x_m), f"the log “{log.name}” is in no soil: move it")
            beds = need(
                within([first._replace(top_m=math.inf), *lower], log.ground_level_m, -math.inf),
                f"the log “{log.name}” starts in the rock",
            )
            need(rock.records, f"“{quake.name}” has no records to bring to the log's surface: add some")
            surface = through_column(
                plan, inputs, quake, rock, beds, water_m, f"Site response, {quake.name}, {log.name}"
            )
            required_fs = inputs.required_liquefaction_fs
            tested.append(liquefaction_at(plan, inputs, index, quake, surface, beds, water_m, required_fs))
    note_untested(
        plan, quake, [within([bed], bed.top_m, bed.top_m - INDEX_DEPTH_M)[0] for bed in dam.liquefiable_beds()], tested
    )
