"""A quay and a dam that are no example's, and the examples with the quickest options."""

import pytest

from khlab.engine import run
from khlab.engine.runtime.registry import PROJECTS, examples_of, new_case

QUAY, DAM = "quay_project", "dam_project"
SHORT = {"sample": "northridge_pacoima_175"}
_QUICK = {"response": {"analysis": "linear", "mesh_rows": 4}}


def changed(case, **facts):
    return case | {"inputs": {key: value for key, value in (case["inputs"] | facts).items() if value is not None}}


def quick(case):
    """With no scenarios; a dam has a coarse linear response and Bishop's circles, which are options and no facts."""
    if case["method"] == DAM:
        case = changed(case, **_QUICK, slope=case["inputs"].get("slope", {}) | {"solver": "bishop"})
    return changed(case, scenarios=None)


EXAMPLES = [pytest.param(case, id=name) for method in PROJECTS for name, case in examples_of(method).items()]


def dry_quay(**facts):
    """One block, 8 m high and 5 m wide, with a smooth back: Rankine's wall."""
    own = {
        "crest_level_m": 50.0,
        "blocks": [{"height_m": 8.0, "width_m": 5.0, "unit_weight_kn_m3": 24.0}],
        "soils": [{"name": "Fill", "unit_weight_kn_m3": 18.0, "friction_angle_deg": 30.0, "wall_friction_deg": 0.0}],
        "fill": [{"soil": "Fill"}],
    }
    return changed(new_case(QUAY, own, "Own quay"), **facts)


def quay(**facts):
    rock = {"unit_weight_kn_m3": 19.0, "saturated_unit_weight_kn_m3": 21.0, "vs_m_s": 260.0, "liquefiable": False}
    own = {
        "blocks": [{"height_m": 3.0, "width_m": 6.0}, {"height_m": 5.0, "width_m": 7.0, "front_x_m": -1.0}],
        "soils": [
            {"name": "Fill", "friction_angle_deg": 38.0, **rock},
            {"name": "Gravel", "friction_angle_deg": 42.0, **rock},
        ],
        "strata": [{"soil": "Gravel", "bottom_level_m": 25.0}],
        "seabed_level_m": 42.0,
        "low_tide_level_m": 47.0,
        "high_tide_level_m": 47.0,
        "earthquakes": [{"name": "Design", "pga_g": 0.1, "magnitude": 6.5}],
    }
    return dry_quay(**own | facts)


def dam(**facts):
    """Of one cohesionless fill, 30 m high."""
    shape = {"crest_level_m": 230.0, "base_level_m": 200.0, "crest_width_m": 8.0, "shell_soil": "Fill"}
    soil = {"name": "Fill", "unit_weight_kn_m3": 21.0, "friction_angle_deg": 42.0, "vs_m_s": 350.0, "poisson": 0.3}
    own = {
        "dam": shape | {"upstream_slope": 2.5, "downstream_slope": 2.0},
        "soils": [soil | {"damping_pct": 8.0, "liquefiable": False}],
        "slope": {"solver": "bishop"},
        **_QUICK,
    }
    return changed(new_case(DAM, own, "Own dam"), **facts)


def checks(case):
    return {(check.key, check.situation): check for check in run(case).checks}


def utilisations(case):
    return {place: check.utilisation for place, check in checks(case).items() if not check.undecided}
