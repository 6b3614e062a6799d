"""A dam's facts reach its analyses, and its freeboard adds up."""

import math

import pytest
import shapely
from helpers import solve
from structures import DAM, SHORT, changed, checks, dam

from khlab.engine import KhlabError, run
from khlab.engine.runtime.expanding import analyses_of
from khlab.engine.runtime.registry import method_named, new_case

QUAKE = {"name": "OBE", "pga_g": 0.2, "magnitude": 7.0, "records": [SHORT], "allowable_slide_cm": 30.0}
WATER = {"normal_level_m": 225.0, "flood_level_m": 227.0, "drawdown_level_m": 210.0, "wave_allowance_m": 1.0}
FILL = dam()["inputs"]["soils"][0]
PERVIOUS = FILL | {"permeability_m_s": 1e-5, "cohesion_kpa": 30.0}
SAND = FILL | {"name": "Sand", "liquefiable": True}
ON_SAND = {"soils": [FILL, SAND], "strata": [{"soil": "Sand", "bottom_level_m": 188.0}]}
CORED = dam()["inputs"]["dam"] | {"core_top_width_m": 3.0, "core_base_width_m": 12.0, "core_soil": "Fill"}
TWO_ZONES = [
    {"name": "Fill", "polygon_m": [[-79, 200], [-5, 200], [0, 210], [5, 200], [64, 200], [4, 230], [-4, 230]]},
    {"name": "Sand", "polygon_m": [[-5, 200], [5, 200], [0, 210]]},
]
LOG = {"name": "BH", "x_m": 63.0, "ground_level_m": 200.0, "water_level_m": 199.5, "energy_ratio_pct": 60.0}
LOG |= {"spt": [{"depth_m": 1.0 + 1.5 * n, "n": 30.0, "fines_pct": 5.0} for n in range(8)]}


def whole(**facts):
    return dam(**WATER | {"earthquakes": [QUAKE], "alpha": 0.4, "beta": 0.0} | facts)


def test_a_dry_cohesionless_dam_has_the_infinite_slopes_factors():
    """tan φ/tan β at rest, and tan φ (1 − k tan β)/(k + tan β) under k = α·PGA × the hazard factor = 0.1."""
    quakes, tan_phi = [{"name": "OBE", "pga_g": 0.2}], math.tan(math.radians(42))
    found = checks(
        dam(earthquakes=quakes, alpha=0.4, beta=0.0, hazard_factor=1.25, slope={"solver": "bishop", "min_depth_m": 0.1})
    )
    for face, tan_beta in (("upstream", 0.4), ("downstream", 0.5)):
        assert found["slope", f"Normal, {face}"].value == pytest.approx(tan_phi / tan_beta, rel=0.01)
        shaken = tan_phi * (1 - 0.1 * tan_beta) / (0.1 + tan_beta)
        assert found["slope", f"OBE, normal reservoir, {face}"].value == pytest.approx(shaken, rel=0.01)


def test_a_whole_dam_is_checked_on_both_faces_at_every_level():
    result = run(whole(soils=[PERVIOUS]))
    situations = {check.situation for check in result.checks if check.key == "slope"}
    levels = ["Normal", "Flood", "Drawdown", "OBE, normal reservoir", "OBE, flood", "OBE, drawn down"]
    assert situations == {f"{level}, {face}" for level in levels for face in ("upstream", "downstream")}
    assert {check.status for check in result.checks} <= {"passes", "fails"}
    limits = {check.situation.partition(",")[0]: check.limit for check in result.checks if check.key == "slope"}
    assert limits == {"Normal": 1.5, "Flood": 1.4, "Drawdown": 1.2, "OBE": 1.0}


def test_the_freeboard_loses_swaisgoods_settlement():
    """exp(6.07 PGA + 0.57 M − 8) per cent of the dam and its alluvium, of Swaisgood (2003)."""
    case = whole(strata=[{"soil": "Fill", "bottom_level_m": 190.0}], earthquakes=[QUAKE | {"records": []}])
    settlement_m = 0.40 * math.exp(6.07 * 0.2 + 0.57 * 7 - 8)
    assert run(case).summary["freeboard_1_m"] == pytest.approx(230 - settlement_m - 225 - 1)


def test_a_blank_dam_says_what_to_add():
    blank = run(new_case(DAM, method_named(DAM).blank))
    assert {check.status for check in blank.checks} == {"undecided"}
    assert "no crest level" in blank.verdict.reasons


@pytest.mark.parametrize(
    ("facts", "key", "words"),
    [
        ({"flood_level_m": None}, "slope", "no flood level"),
        ({"drawdown_level_m": None}, "slope", "no drawn-down level"),
        ({"wave_allowance_m": None}, "freeboard", "no allowance for waves"),
        ({"beta": None}, "slope", "no β"),
        ({"earthquakes": [QUAKE | {"records": []}]}, "wedge_displacement", "has no records"),
        ({"earthquakes": [QUAKE | {"magnitude": None}]}, "freeboard", "no magnitude"),
        ({"earthquakes": [QUAKE | {"records": []}]}, "freeboard", "needs the slide"),
        ({"earthquakes": [QUAKE | {"allowable_slide_cm": None}]}, "wedge_displacement", "no allowable slide"),
        ({}, "slope", "too low where no core"),
        ({"dam": CORED}, "slope", "no core of its own soil"),
        ({"dam": CORED, **ON_SAND}, "slope", "flow through the strata"),
        ({"dam": CORED}, "slope", "“Fill” is too tight to drain"),
        ({"soils": [PERVIOUS | {"permeability_m_s": 1e-8}]}, "slope", "“Fill” is too tight to drain"),
        ({"soils": [PERVIOUS | {"vertical_permeability_m_s": 1e-8}]}, "slope", "“Fill” is too tight to drain"),
        ({"dam": CORED}, "filter", "the filter has no width"),
        ({"dam": None, "zones": TWO_ZONES, "soils": [FILL, SAND]}, "core_freeboard", "no zone is marked"),
        (
            {"logs": [LOG], "strata": [{"soil": "Fill", "bottom_level_m": 180.0}]},
            "liquefaction",
            "in no soil that is marked as liquefiable",
        ),
        ({**ON_SAND, "logs": [LOG | {"spt": LOG["spt"][:2]}]}, "liquefaction", "no log reaches all of “Sand”"),
        (
            {"piezometers": [{"name": "P", "x_m": 40, "tip_level_m": 202, "head_level_m": 220}]},
            "water",
            "above the calculated head",
        ),
        ({"soils": [dam()["inputs"]["soils"][0] | {"liquefiable": True}]}, "liquefaction", "no log"),
    ],
)
def test_a_missing_fact_leaves_its_checks_undecided(facts, key, words):
    assert any(check.key == key and words in check.undecided for check in run(whole(**facts)).checks)


@pytest.mark.parametrize(
    ("facts", "path", "words"),
    [
        ({"flood_level_m": 231.0}, "flood_level_m", "above the crest at 230 m"),
        ({"normal_level_m": 25.0, "drawdown_level_m": None}, "normal_level_m", "one datum"),
        ({"drawdown_level_m": 226.0}, "drawdown_level_m", "above the normal reservoir"),
        ({"drawdown_level_m": 10.0}, "drawdown_level_m", "one datum"),
        ({"logs": [LOG], "tailwater_level_m": 202.0}, "logs.0.water_level_m", "above the water in “BH”"),
        ({"logs": [LOG | {"x_m": -70.0}]}, "logs.0.water_level_m", "under the reservoir"),
        (
            {
                "dam": CORED | {"filter_top_width_m": 1.0, "filter_base_width_m": 2.0, "filter_soil": "Fill"},
                "filter_width_m": 9.0,
            },
            "filter_width_m",
            "more than the 2 m",
        ),
        (
            {
                "dam": None,
                "zones": [TWO_ZONES[0], TWO_ZONES[1] | {"is_core": True}],
                "soils": [FILL, SAND],
                "core_top_level_m": 229.0,
            },
            "core_top_level_m",
            "drawn top",
        ),
        ({"strata": [{"soil": "Silt", "bottom_level_m": 190.0}]}, "strata.0.soil", "nothing defines"),
        (
            {"piezometers": [{"name": "P", "x_m": 0, "tip_level_m": 150, "head_level_m": 210}]},
            "piezometers.0.x_m",
            "outside",
        ),
    ],
)
def test_facts_that_contradict_each_other_are_refused_at_their_field(facts, path, words):
    with pytest.raises(KhlabError) as caught:
        run(whole(**facts))
    assert (caught.value.path, words in caught.value.message) == (path, True), caught.value


@pytest.mark.parametrize(
    "strength",
    [
        {"r_cohesion_kpa": 20.0, "r_friction_angle_deg": 30.0},
        {"friction_angle_deg": None, "undrained_strength_ratio": 0.6},
    ],
)
def test_a_core_has_its_drawn_line_and_its_undrained_strength(strength):
    found = checks(dam(**WATER, dam=CORED | {"core_soil": "Clay"}, soils=[FILL, FILL | {"name": "Clay"} | strength]))
    assert not [place for place, check in found.items() if check.undecided and "Earthquake" not in place[1]]


@pytest.mark.parametrize("toe_m", [200.0, 199.99, 197.0])
def test_the_drawn_line_falls_across_the_core_though_the_toe_is_lower(toe_m):
    zones = [
        {"name": "Up", "soil": "Fill", "polygon_m": [[-79, 200], [-9, 200], [-3, 230], [-4, 230]]},
        {"name": "Sand", "is_core": True, "polygon_m": [[-9, 200], [9, 200], [3, 230], [-3, 230]]},
        {"name": "Down", "soil": "Fill", "polygon_m": [[9, 200], [64, toe_m], [4, 230], [3, 230]]},
    ]
    base = run(changed(dam(normal_level_m=225.0, soils=[FILL, SAND]), dam=None, zones=zones)).detail.base
    section = base.results[0][1].detail.section
    heads_m = [section.head_m(x_m, 200.0) for x_m in (-4, 2.5, 9, 36.5)]
    assert heads_m == pytest.approx([225, 212.5, 200, (200 + toe_m) / 2], abs=0.01)


def test_a_seam_is_found_under_a_thin_transition():
    layers = ("Fill", 199.0), ("Between", 198.9), ("Seam", 198.4), ("Fill", 190.0)
    soils = [FILL | {"name": name, "friction_angle_deg": deg} for name, deg in (("Between", 35.0), ("Seam", 29.0))]
    case = dam(soils=[FILL, *soils], strata=[{"soil": soil, "bottom_level_m": y} for soil, y in layers])
    assert "thin, weak “Seam”" in checks(case)["slope", "Normal, any shape, upstream"].undecided


def test_circles_pass_no_dam_on_a_thin_weak_layer():
    """A wedge that slides out along 0.5 m of φ = 10° is far worse than any circle."""
    strata = [{"soil": soil, "bottom_level_m": y} for soil, y in (("Fill", 199.0), ("Seam", 198.5), ("Fill", 190.0))]
    case = dam(soils=[FILL, FILL | {"name": "Seam", "friction_angle_deg": 10.0}], strata=strata)
    assert "thin, weak “Seam”" in checks(case)["slope", "Normal, any shape, upstream"].undecided
    by_any_shape = checks(changed(case, slope={"search": "noncircular"}))
    assert not any("any shape" in situation for _, situation in by_any_shape)
    assert by_any_shape["slope", "Normal, upstream"].value < 0.95 * checks(case)["slope", "Normal, upstream"].value


@pytest.mark.parametrize(("typed", "warns"), [(0.039, True), (0.041, False)])
def test_a_typed_coefficient_under_a_fifth_of_the_pga_warns(typed, warns):
    quakes = [{"name": "OBE", "pga_g": 0.2, "base_coefficient": typed}]
    result = run(dam(earthquakes=quakes, profile="typed", beta=0.0, hazard_factor=1.5))
    assert any("under a fifth of the PGA" in text for text in result.warnings) == warns


def test_polygons_give_what_the_same_numbers_give():
    corners_m = [[-79, 200], [64, 200], [4, 230], [-4, 230]]
    drawn = checks(changed(dam(normal_level_m=None), dam=None, zones=[{"name": "Fill", "polygon_m": corners_m}]))
    typed = checks(dam())
    assert [drawn[place].value for place in typed] == pytest.approx([check.value for check in typed.values()])


def test_a_log_through_the_whole_stratum_decides_its_liquefaction():
    found = [check for check in run(whole(**ON_SAND, logs=[LOG])).checks if check.key == "liquefaction"]
    assert [(check.situation, bool(check.undecided)) for check in found] == [("OBE, BH", False)]


def test_the_slide_lowers_the_crest_whether_or_not_it_has_a_limit():
    strong = QUAKE | {"pga_g": 0.9, "magnitude": 4.5, "displacement_only": True}
    limited, free = (run(whole(earthquakes=[quake])) for quake in (strong, strong | {"allowable_slide_cm": None}))
    assert free.summary["freeboard_1_m"] == pytest.approx(4 - free.summary["displacement_1_cm"] / 100)
    base = limited.detail.base
    assert base.working_of(base.matrix["Slide"]["OBE"]).case["method"] == "dam_response"


def test_a_wedge_that_cannot_stand_fails_its_slide():
    weak = FILL | {"seismic_strength": {"strength_factor": 0.3}}
    found = checks(whole(soils=[weak], earthquakes=[QUAKE | {"displacement_only": True}]))
    assert "slides with no earthquake" in found["wedge_displacement", "OBE, record 1"].failure


def test_strata_follow_a_sloping_base_and_a_key_trench():
    """Ground at 200 m on the left and 196 m on the right, a trench of 42 m² below its line, and rock at 185 m."""
    corners_m = [[-80, 200], [-5, 200], [-2, 194], [2, 194], [5, 200], [70, 196], [4, 230], [-4, 230]]
    strata = [{"soil": "Fill", "bottom_level_m": 195.0}, {"soil": "Fill", "bottom_level_m": 185.0}]
    case = changed(dam(strata=strata), dam=None, zones=[{"name": "Fill", "polygon_m": corners_m}])
    zones = analyses_of(case, None)["slopes-normal-reservoir"]["inputs"]["zones"]
    beyond_m = 230 - 196
    whole_m2 = (beyond_m + 85) * 15 + 65 * 13 + beyond_m * 11 - 42
    assert sum(shapely.Polygon(zone["polygon_m"]).area for zone in zones[1:]) == pytest.approx(whole_m2)
    assert checks(case)["slope", "Normal, downstream"].status == "passes"


def test_the_calibration_runs_only_on_request():
    assert "calibration-obe" not in analyses_of(whole(), None)
    assert analyses_of(whole(run_also=["calibration"]), None)["calibration-obe"]["method"] == "dam_calibration"


BUDGET = {"crest_level_m": 100, "core_top_level_m": 98.5, "reservoir_level_m": 96, "wave_allowance_m": 1.5}
BUDGET |= {"least_freeboard_m": 1, "slides_cm": [20, 100], "allowable_displacement_cm": 80, "filter_width_m": 3}


@pytest.mark.parametrize(
    ("suite", "settlement_m", "slide_m", "fall_m"), [("worst", 0.7, 1, 1), ("mean", 0.7, 0.6, 0.7)]
)
def test_the_crest_falls_by_the_greater_of_its_settlement_and_its_slide(suite, settlement_m, slide_m, fall_m):
    result = solve("dam_damage", **BUDGET, settlement_m=settlement_m, suite_counts_by=suite)
    assert result.summary["freeboard_m"] == pytest.approx(2.5 - fall_m)
    shares = [(fall_m + 2.5) / 4, fall_m / 2.5, slide_m / 0.8, slide_m / 1.5]
    assert [check.utilisation for check in result.checks] == pytest.approx(shares)


def test_a_core_under_the_reservoir_fails_with_no_earthquake():
    found = solve("dam_damage", crest_level_m=100, core_top_level_m=95, reservoir_level_m=96).checks[1]
    assert (found.status, found.utilisation > 1) == ("fails", True)
