import numpy as np
import pytest
from helpers import FRIULI, example, refusal, solve, warned

from khlab.engine.wall.bearing import strip_bearing

WALL = "wall_stability"
SAND = {
    "thickness_m": 6,
    "unit_weight_kn_m3": 18,
    "saturated_unit_weight_kn_m3": 20,
    "friction_angle_deg": 30,
    "wall_friction_deg": 0,
}


def block(height, width, front=0, **more):
    return {"height_m": height, "front_x_m": front, "width_m": width, "unit_weight_kn_m3": 24} | more


def plain(**changes):
    """One block on which Rankine's 108 kN/m acts, 2 m up."""
    return {"crest_level_m": 6, "blocks": [block(6, 3)], "layers": [SAND], "kh": 0} | changes


def base(**inputs):
    return solve(WALL, **inputs).tables["joints"].iloc[-1]


def test_one_block_by_hand():
    joint = base(**plain())
    assert [joint.sliding_fs, joint.overturning_fs, joint.eccentricity_m] == pytest.approx(
        [0.6 * 432 / 108, 648 / 216, 0.5]
    )
    assert [joint.toe_pressure_kpa, joint.heel_pressure_kpa] == pytest.approx([288, 0], abs=1e-9)
    assert base(**plain(blocks=[block(6, 2)])).toe_pressure_kpa == pytest.approx(2 * 288 / (3 * 0.25))


def test_water_and_line_loads_by_hand():
    crane = {"x_m": 2, "level_m": 8, "vertical_kn_m": 100, "horizontal_kn_m": 5}
    wet = plain(
        kh=0.1, kv=0.05, sea_level_m=3, backfill_water_level_m=4, apparent_coefficient="none", line_loads=[crane]
    )
    forces = solve(WALL, **wet).tables["forces"].set_index("load")
    horizontal = forces["horizontal_force_kn_m"]
    assert horizontal["Residual water"] == pytest.approx(80 - 45)
    assert [horizontal["Sea (Westergaard)"], horizontal["Pore water (Westergaard)"]] == pytest.approx(
        [7 / 12 * 9, 7 / 12 * 16]
    )
    assert forces["horizontal_arm_m"]["Sea (Westergaard)"] == pytest.approx(1.2)
    assert forces["overturning_moment_knm_m"]["Line loads"] == pytest.approx(15 * 8)
    assert forces["vertical_force_kn_m"]["Blocks: weight and inertia"] == pytest.approx((432 - 120) * 0.95)


def test_fill_on_a_flat_heel_rides_with_the_wall():
    result = solve(WALL, **plain(blocks=[block(1, 1), block(5, 4)]))
    joint = result.tables["joints"].iloc[-1]
    assert [joint.vertical_force_kn_m, joint.horizontal_force_kn_m] == pytest.approx([24 * 21 + 18 * 3, 108])
    assert warned(result, "rides with the wall")


def test_on_a_slope_the_vertical_back_reaches_the_ground():
    sloped = plain(blocks=[block(1, 1), block(5, 4)], backfill_slope_deg=15, layers=[SAND | {"wall_friction_deg": 15}])
    rise, beta, phi = 3 * np.tan(np.radians(15)), np.radians(15), np.radians(30)
    root = np.sqrt(np.cos(beta) ** 2 - np.cos(phi) ** 2)
    rankine = 9 * (6 + rise) ** 2 * np.cos(beta) * (np.cos(beta) - root) / (np.cos(beta) + root)
    joint = base(**sloped)
    assert joint.horizontal_force_kn_m == pytest.approx(rankine * np.cos(beta))
    assert joint.vertical_force_kn_m == pytest.approx(24 * 21 + 18 * 3 * (1 + rise / 2) + rankine * np.sin(beta))


def test_a_wide_strip_load_is_a_surcharge():
    strip = base(**plain(kh=0.1, strip_loads=[{"from_x_m": 3, "to_x_m": 500, "pressure_kpa": 20}]))
    assert list(strip[:7]) == pytest.approx(list(base(**plain(kh=0.1, surcharge_kpa=20))[:7]), rel=1e-5)


def test_the_22_m_wall_against_an_independent_thin_slice_sum():
    result = solve(WALL, **example(WALL))
    assert [result.summary[key] for key in ("sliding_fs", "overturning_fs", "yield_coefficient")] == pytest.approx(
        [1.0221, 1.6503, 0.16838], rel=5e-4
    )
    assert all(check.passes for check in result.checks)
    assert not any("Grade" in check.label for check in result.checks)  # never passed by a sliding block
    assert "liquefaction" in result.not_checked


@pytest.mark.parametrize("seed", range(10))
def test_the_yield_coefficient_and_the_widening_are_the_least(seed):
    random = np.random.default_rng(seed)
    blocks = [block(2, random.uniform(2.5, 4), random.uniform(-0.5, 0.5)) for _ in range(3)]
    wall = plain(
        blocks=blocks,
        kh=0.33,
        sea_level_m=3,
        backfill_water_level_m=3.5,
        layers=[SAND | {"friction_angle_deg": 38, "wall_friction_deg": 20}],
    )
    summary = solve(WALL, **wall).summary
    assert [
        solve(WALL, **wall | {"kh": summary["yield_coefficient"] + nudge}).summary["sliding_fs"] > 1
        for nudge in (-1e-4, 1e-4)
    ] == [True, False]
    for less, passes in ((0, True), (0.01, False)):
        wider = [item | {"width_m": item["width_m"] + summary["widening_m"] - less} for item in blocks]
        assert all(check.passes for check in solve(WALL, **wall | {"blocks": wider}).checks) == passes


def test_a_keyed_joint_does_not_slide():
    loose, keyed = (
        solve(WALL, **plain(joint_friction=0.05, blocks=[block(3, 3, keyed=key), block(3, 3)])) for key in (False, True)
    )
    assert [loose.summary["sliding_fs"], keyed.summary["sliding_fs"]] == pytest.approx([0.05 * 216 / 27, 2.4])


def test_a_wall_that_fails_at_rest_is_a_result():
    result = solve(WALL, **plain(blocks=[block(6, 1)], record=FRIULI))
    assert (result.summary["yield_coefficient"], result.summary["displacement_cm"]) == (0, None)
    assert warned(result, "slides with no earthquake")


def test_overturning_first_and_a_failed_grade():
    assert warned(solve(WALL, **plain(blocks=[block(6, 2)])), "overturns before")
    weak = solve(WALL, **example(WALL, joint_friction=0.25, grade="S", level_2_pga_g=0.6))
    assert any("Grade S at Level 2" in check.label and not check.passes for check in weak.checks)


def test_each_combination_has_its_own_loads_and_factors():
    result = solve(
        WALL, **plain(kh=0.05, combinations=[{"name": "Storage", "surcharge_kpa": 54, "required_sliding_fs": 1.5}])
    )
    check = next(check for check in result.checks if check.label.startswith("Storage, sliding"))
    assert (check.value, check.limit, check.passes) == (pytest.approx(1.2), 1.5, False)


def test_bearing_factors_of_annex_d():
    upright = strip_bearing(500, 0, 2, 30, 10, 18, 18)
    assert [upright.n_q, upright.n_c, upright.n_gamma] == pytest.approx(
        [18.40, 30.14, 20.09], abs=0.005
    )  # published tables
    assert upright.resistance_kpa == pytest.approx(301.4 + 18 * 18.40 + 18 * 20.09, rel=1e-3)
    assert strip_bearing(500, 250, 2, 30, 0, 18, 0).resistance_kpa == pytest.approx(18 * 20.09 / 8, rel=1e-3)
    assert strip_bearing(500, 75, 2, 0, 50, 18, 0).resistance_kpa == pytest.approx(5.1416 * 50 * 0.75, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"blocks": [block(3, 2, 5), block(3, 3)]}, "Block 1 does not sit on block 2"),
        ({"sea_level_m": 7}, "The sea is at 7 m, above the crest"),
        ({"combinations": [{"name": "Big", "kh": 0.9}]}, "Combination Big: Mononobe–Okabe has no solution"),
        ({"line_loads": [{"x_m": 9}]}, "Line load 1 is not on the wall"),
        ({"correction": {"above_break": 0.5, "below_break": 0.5}}, "not a known input"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(WALL, **plain(**changes))
