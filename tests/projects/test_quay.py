"""A quay's facts reach its analyses, and what is missing or contradictory is said in the quay's own words."""

import math

import pytest
from helpers import solve
from structures import QUAY, SHORT, changed, checks, dry_quay, quay

from khlab.engine import KhlabError, run
from khlab.engine.runtime import cache
from khlab.engine.runtime.expanding import analyses_of
from khlab.engine.runtime.registry import examples_of, method_named, new_case
from khlab.engine.runtime.runner import run_case

STATIC = "No earthquake"
SPT = [{"depth_m": 1.0 + n, "n": 7.0, "fines_pct": 5.0} for n in range(7)]
LOG = {"name": "BH", "x_m": 12.0, "ground_level_m": 50.0, "energy_ratio_pct": 60.0, "spt": SPT}


def with_soil(case, index, **more):
    soils = list(case["inputs"]["soils"])
    soils[index] = {key: value for key, value in (soils[index] | more).items() if value is not None}
    return changed(case, soils=soils)


def inputs_of(case, name):
    return analyses_of(case, None)[name]["inputs"]


def test_a_dry_block_has_rankines_factors():
    """P = γH²/6 = 192 kN/m at H/3, and W = 960 kN/m at 2.5 m. A surcharge of 15 kPa adds 40 kN/m at H/2."""
    found = checks(dry_quay(surcharges=[{"name": "Cargo", "pressure_kpa": 15.0}]))
    assert found["sliding", STATIC].value == pytest.approx(0.6 * 960 / 232)
    assert found["overturning", STATIC].value == pytest.approx(960 * 2.5 / (192 * 8 / 3 + 40 * 4))


def test_an_earthquake_takes_its_share_of_a_load_and_the_hazard_factor():
    """Mononobe–Okabe for a smooth vertical back, at k_h = 2 × 0.05, with half of 20 kPa."""
    theta, phi = math.atan(0.1), math.radians(30)
    root = math.sqrt(math.sin(phi) * math.sin(phi - theta) / math.cos(theta))
    thrust = math.cos(phi - theta) ** 2 / (math.cos(theta) * (1 + root)) ** 2 * (18 * 32 + 10 * 8)
    quake, load = {"name": "E", "pga_g": 0.3, "kh": 0.05}, {"name": "Cargo", "pressure_kpa": 20.0}
    found = checks(dry_quay(earthquakes=[quake], surcharges=[load], hazard_factor=2.0))
    assert found["sliding", "E"].value == pytest.approx(0.6 * 960 / (thrust + 96))


def test_a_blank_quay_says_what_to_add_and_has_a_verdict_after_five_entries():
    blank = run(new_case(QUAY, method_named(QUAY).blank))
    assert {check.status for check in blank.checks} == {"undecided"}
    assert "the crest has no level" in blank.checks[0].undecided
    soil = {"name": "Fill", "unit_weight_kn_m3": 18, "friction_angle_deg": 30}
    five = run(dry_quay(soils=[soil], blocks=[{"height_m": 8, "width_m": 1.5}]))
    assert five.summary["verdict"] == "fails"


@pytest.mark.parametrize(
    ("facts", "key", "words"),
    [
        ({"strata": None}, "overall_slip", "no foundation strata"),
        ({"seabed_level_m": None}, "mound_bearing", "the seabed has no level"),
        ({"low_tide_level_m": None, "high_tide_level_m": None}, "water", "no tide is given"),
        ({"low_tide_level_m": None}, "water", "only one tide"),
        ({"earthquakes": None}, "sliding", "no earthquake is given"),
        ({"earthquakes": [{"name": "E"}]}, "sliding", "no PGA and no records"),
        ({"earthquakes": [{"name": "E", "pga_g": 0.1, "at": "bedrock"}]}, "sliding", "or its soil factor"),
        ({"earthquakes": [{"name": "E", "pga_g": 0.1, "displacement_only": True}]}, "grade", "no grade is asked for"),
        ({"grade": "A"}, "grade", "record"),
    ],
)
def test_a_missing_fact_denies_the_pass_and_says_what_to_add(facts, key, words):
    assert run(quay()).summary["verdict"] == "passes"
    result = run(quay(**facts))
    assert result.summary["verdict"] == "incomplete"
    assert any(check.key == key and words in check.undecided for check in result.checks)


@pytest.mark.parametrize(
    ("facts", "path", "words"),
    [
        ({"seabed_level_m": 48.0}, "seabed_level_m", "The seabed at 48 m is above low tide at 47 m"),
        ({"high_tide_level_m": 51.0}, "high_tide_level_m", "above the crest"),
        ({"logs": [LOG | {"x_m": 900.0}]}, "logs.0.x_m", "“BH” at x = 900 m is off the section"),
        ({"logs": [LOG | {"ground_level_m": 0.0}]}, "logs.0.ground_level_m", "the project's datum"),
        ({"fill": [{"soil": "Fil"}]}, "fill.0.soil", "nothing defines; did you mean “Fill”?"),
        ({"mound": {"base_level_m": 43.0}}, "mound.base_level_m", "above the wall's foot at 42 m"),
        ({"strata": [{"soil": "Gravel", "bottom_level_m": 45.0}]}, "strata.0.bottom_level_m", "Bedrock at 45 m"),
        ({"earthquakes": [{"name": STATIC, "pga_g": 0.1}]}, "earthquakes.0.name", "another situation"),
        ({"logs": [LOG | {"water_level_m": 40.0}]}, "logs.0.water_level_m", "above the water in “BH” at 40 m"),
        (
            {"code": "en1998", "earthquakes": [{"name": "E", "pga_g": 0.1, "kh": 0.3}]},
            "earthquakes.0.kh",
            "its own k_h",
        ),
        (
            {"fill": [{"soil": "Fill", "bottom_level_m": 42.0}, {"soil": "Gravel"}]},
            "fill.0.bottom_level_m",
            "wholly below",
        ),
        ({"fill": [{"soil": "Fill", "bottom_level_m": 35.0}]}, "fill.0.bottom_level_m", "where the strata start"),
        ({"run_also": ["magic"]}, "run_also", "not an analysis on request"),
    ],
)
def test_facts_that_contradict_each_other_are_refused_at_their_field(facts, path, words):
    with pytest.raises(KhlabError) as caught:
        run(quay(**facts))
    assert (caught.value.path, words in caught.value.message) == (path, True), caught.value


def test_a_refused_analysis_names_its_fact_and_the_others_still_run():
    case = with_soil(quay(logs=[LOG | {"energy_ratio_pct": None}]), 0, liquefiable=True)
    base = run(case).detail.base
    assert list(base.problems) == ["logs.0.energy_ratio_pct"]
    assert {(row.column, row.check.status) for row in base.rows} == {(STATIC, "passes"), ("Design", "undecided")}


def test_fill_that_cannot_stand_the_earthquake_fails():
    assert checks(dry_quay(earthquakes=[{"name": "E", "pga_g": 0.3, "kh": 0.7}]))["sliding", "E"].status == "fails"


def test_soil_that_can_liquefy_needs_a_log_and_takes_its_pore_pressure():
    loose = with_soil(quay(), 0, liquefiable=True)
    assert "no log" in checks(loose)["liquefaction", "Design, untested soil"].undecided
    logged = checks(changed(loose, logs=[LOG]))
    layers = [{"thickness_m": 3, "unit_weight_kn_m3": 19}, {"thickness_m": 4.5, "unit_weight_kn_m3": 21}]
    alone = solve(
        "liquefaction", spt=SPT, layers=layers, water_depth_m=3, pga_g=0.1, magnitude=6.5, energy_ratio_pct=60
    )
    assert logged["liquefaction", "Design, BH"].value == pytest.approx(alone.summary["min_fs"])
    assert logged["sliding", "Design"].value < checks(quay())["sliding", "Design"].value


def test_a_log_says_nothing_of_another_soil_at_its_levels():
    in_the_sea = LOG | {"x_m": -10.0}
    case = with_soil(quay(logs=[in_the_sea]), 0, liquefiable=True)
    assert "not checked in “Fill”" in checks(case)["liquefaction", "Design, untested soil"].undecided
    assert "ru" not in inputs_of(case, "wall-design")["layers"][0]
    assert any("the ground there is at 42 m" in warning for warning in run(case).warnings)


def test_a_loose_lens_counts_whether_or_not_it_is_a_stratum_of_its_own():
    spt = [{"depth_m": 0.75 + 1.5 * n, "n": 4.0 if n < 2 else 50.0, "fines_pct": 5.0} for n in range(10)]
    log = LOG | {"x_m": -10.0, "ground_level_m": 42.0, "spt": spt}
    whole = with_soil(quay(logs=[log]), 1, liquefiable=True)
    split = changed(whole, strata=[{"soil": "Gravel", "bottom_level_m": level_m} for level_m in (39.0, 25.0)])
    factors = [checks(case)["overall_slip", "Design"].value for case in (whole, split, quay())]
    assert factors[0] == pytest.approx(factors[1], rel=0.01)
    assert factors[0] < 0.7 * factors[2]


def test_a_liquefiable_mound_is_never_passed_over():
    case = with_soil(quay(mound={"base_level_m": 40.0, "berm_m": 3.0, "soil": "Gravel"}), 1, liquefiable=True)
    assert "no log tests the mound" in checks(case)["liquefaction", "Design, the mound"].undecided


def test_dense_sand_is_not_on_its_limit_under_eurocode_8():
    dense = LOG | {"spt": [reading | {"n": 45.0} for reading in SPT]}
    check = checks(with_soil(quay(logs=[dense], code="en1998"), 0, liquefiable=True))["liquefaction", "Design, BH"]
    assert (check.limit, check.utilisation) == (2, pytest.approx(1.25 / 2))


def test_a_permanent_load_acts_whole_in_an_earthquake():
    loads = [{"name": "Slab", "pressure_kpa": 10.0, "permanent": True}, {"name": "Cargo", "pressure_kpa": 30.0}]
    assert inputs_of(quay(surcharges=loads), "wall-design")["surcharge_kpa"] == 10 + 15


def test_an_acceptance_holds_for_no_scenario_and_no_other_slide():
    case = quay(grade="C", earthquakes=[{"name": "E", "pga_g": 0.45, "records": [SHORT], "displacement_only": True}])
    gap = checks(case)["grade", "E"]
    signed = {"key": "grade", "situation": "E", "by": "AB", "reason": "Small", "undecided": gap.undecided}
    case = changed(case, accepted=[signed], scenarios=[{"name": "Same", "changes": {"dredged_width_m": 9.0}}])
    assert list(run(case).tables["scenarios"]["verdict"]) == ["passes", "incomplete"]
    assert checks(changed(case, hazard_factor=1.3, scenarios=None))["grade", "E"].status == "undecided"


def test_an_accepted_check_never_reads_as_a_pass_and_lapses_with_its_reason():
    loose = with_soil(quay(), 0, liquefiable=True)
    place, gap = next(item for item in checks(loose).items() if item[1].undecided)
    signed = {"key": place[0], "situation": place[1], "by": "AB", "reason": "Compacted", "undecided": gap.undecided}
    result = run(changed(loose, accepted=[signed]))
    accepted = next(check for check in result.checks if check.key == "liquefaction")
    assert (accepted.status, accepted.passes, result.summary["verdict"]) == ("accepted", False, "passes")
    assert "by AB: Compacted" in result.verdict.reasons

    lapsed = run(with_soil(changed(loose, accepted=[signed]), 1, liquefiable=True))
    assert lapsed.summary["verdict"] == "incomplete"
    assert any("acceptance by AB" in warning for warning in lapsed.warnings)


def test_each_tide_meets_each_variable_load_present_and_absent():
    pull = {"force_kn": 300.0, "spacing_m": 15.0}
    loads = {
        "surcharges": [
            {"name": "Slab", "pressure_kpa": 5.0, "permanent": True},
            {"name": "Cargo", "pressure_kpa": 20.0},
        ],
        "bollards": [{"name": "Pull", **pull}],
        "fenders": [{"name": "Push", **pull}],
    }
    wall = inputs_of(quay(high_tide_level_m=48.5, **loads), "wall-no-earthquake")
    keys = ("sea_level_m", "backfill_water_level_m", "surcharge_kpa")
    found = [
        (*(each[key] for key in keys), "bollards" in each, "fenders" in each) for each in [wall, *wall["combinations"]]
    ]
    ships = [(True, False), (False, True), (False, False)]
    assert sorted(found) == sorted(
        (*tide, q, *ship) for tide in ((47, 47.5), (48.5, 48.5)) for q in (5, 25) for ship in ships
    )


def test_records_at_bedrock_reach_the_wall_through_its_own_column():
    case = quay(earthquakes=[{"name": "E", "at": "bedrock", "pga_g": 0.1, "records": [SHORT]}], hazard_factor=1.5)
    site, ocdi, wall = (inputs_of(case, f"{name}-e") for name in ("site-response", "coefficient", "wall"))
    assert [(layer["thickness_m"], layer["unit_weight_kn_m3"]) for layer in site["layers"]] == [
        (3, 19),
        (5, 21),
        (17, 21),
    ]
    assert (site["water_depth_m"], site["records"][0]["scale_to_pga_g"]) == (3, 0.15)
    assert (ocdi["wall_height_m"], ocdi["water_depth_m"]) == (8, 5)
    assert [each["records"][0]["from"]["method"] for each in (ocdi, wall)] == ["site_response"] * 2


@pytest.mark.parametrize(
    ("count", "chosen", "key"), [(6, None, "kh_2009"), (7, None, "mean_kh_2009"), (7, "worst", "kh_2009")]
)
def test_seven_records_count_by_their_mean_unless_the_user_chooses(count, chosen, key):
    quake = {"name": "E", "pga_g": 0.1, "records": [SHORT] * count, "suite": chosen}
    assert inputs_of(quay(earthquakes=[quake]), "wall-e")["kh"]["take"] == f"summary.{key}"


def test_both_codes_get_a_column_each():
    assert run(quay(code="both")).detail.base.columns == [STATIC, "Design", "Design, Eurocode 8"]
    assert inputs_of(quay(code="en1998", hazard_factor=2.0), "wall-design")["en1998"]["ag_g"] == 0.2


def test_an_edit_solves_again_only_what_it_touches():
    def solved(case):
        names = []
        run_case(case, None, lambda task: names.append(task.method) or task.solve())
        return sorted(names)

    case = quay(earthquakes=[{"name": "E", "at": "bedrock", "pga_g": 0.1, "records": [SHORT]}])
    cache.forget_all()
    assert solved(case) == ["seismic_coefficient", "site_response", "wall_stability", "wall_stability"]
    assert solved(changed(case, base_friction=0.55)) == ["wall_stability"] * 2
    assert solved(changed(case, allowable_displacement_cm=5.0)) == ["seismic_coefficient", "wall_stability"]
    assert solved(changed(case, report={"revision": "B"}, rates={"concrete": 9.0})) == []


def test_the_existing_quay_fails_until_its_fill_is_densified():
    table = run(list(examples_of(QUAY).values())[1]).tables["scenarios"].set_index("scenario")
    assert (table["verdict"]["As it stands"], table["verdict"]["Densified fill"]) == ("fails", "passes")


@pytest.mark.parametrize(
    ("mound_m", "strata", "is_a_seam"),
    [
        (1.5, [("Seam", 40.0), ("Gravel", 20.0)], True),
        (0, [("Seam", 41.5), ("Gravel", 20.0)], True),
        (0, [("Gravel", 39.0), ("Between", 38.9), ("Seam", 38.5), ("Gravel", 20.0)], True),
        (1.5, [("Seam", 41.0), ("Gravel", 20.0)], False),
        (0, [("Gravel", 39.0), ("Seam", 38.5), ("Seam", 20.0)], False),
        (0, [("Gravel", 10.0), ("Seam", 9.5), ("Gravel", 0.0)], False),
    ],
    ids=["under the mound", "under the foot", "graded", "dug out", "thick, in two strata", "deep"],
)
def test_a_seam_is_known_by_the_ground_and_not_by_how_it_is_typed(mound_m, strata, is_a_seam):
    soils = [
        {"name": n, "unit_weight_kn_m3": 18.0, "undrained_strength_kpa": s} for n, s in (("Seam", 35), ("Between", 50))
    ]
    case = quay(
        soils=[*quay()["inputs"]["soils"], *soils],
        strata=[{"soil": soil, "bottom_level_m": y} for soil, y in strata],
        mound={"base_level_m": 42.0 - mound_m, "berm_m": 3.0, "soil": "Gravel"} if mound_m else None,
        earthquakes=None,
    )
    assert (
        any("weak seam, which no circle can follow (circles give" in c.undecided for c in run(case).checks) == is_a_seam
    )


def test_circles_pass_no_quay_on_a_thin_weak_layer():
    seam = {"name": "Seam", "unit_weight_kn_m3": 18.0, "undrained_strength_kpa": 40.0}
    strata = [{"soil": soil, "bottom_level_m": y} for soil, y in (("Gravel", 39.0), ("Seam", 38.7), ("Gravel", 25.0))]
    result = run(quay(soils=[*quay()["inputs"]["soils"], seam], strata=strata))
    undecided = {check.situation for check in result.checks if "“Seam” is a thin, weak" in check.undecided}
    assert (undecided, result.summary["verdict"]) == ({"No earthquake, along Seam", "Design, along Seam"}, "incomplete")


@pytest.mark.parametrize(("typed", "warns"), [(0.059, True), (0.061, False)])
def test_a_typed_coefficient_under_a_fifth_of_the_pga_warns(typed, warns):
    result = run(quay(earthquakes=[{"name": "Design", "pga_g": 0.3, "kh": typed}]))
    assert any("under a fifth of the PGA" in text for text in result.warnings) == warns
