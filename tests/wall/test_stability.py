import numpy as np
import pytest
from helpers import FRIULI, example, refusal, solve, warned
from walls import SAND, WALL, base, block, caisson, heeled, plain, strip, thin_slice_sum

from khlab.engine.runtime.registry import new_case
from khlab.engine.runtime.runner import check_case
from khlab.engine.runtime.task import Task
from khlab.engine.wall.bearing import strip_bearing
from khlab.engine.wall.yielding import KH_TOLERANCE, Weakest, _first_yield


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
    loaded = base(**plain(kh=0.1, strip_loads=[strip(3, 500, 20)]))
    assert list(loaded[:7]) == pytest.approx(list(base(**plain(kh=0.1, surcharge_kpa=20))[:7]), rel=1e-5)


def test_the_22_m_wall_against_an_independent_thin_slice_sum():
    result = solve(WALL, **example(WALL))
    assert [result.summary[key] for key in ("sliding_fs", "overturning_fs", "yield_coefficient")] == pytest.approx(
        [1.0221, 1.6503, 0.16838], rel=5e-4
    )
    assert all(check.passes for check in result.checks if not check.undecided)
    assert "Liquefaction" in result.verdict.reasons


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
        assert (solve(WALL, **wall | {"blocks": wider}).verdict.status != "fails") == passes


@pytest.mark.parametrize("seed", range(12))
def test_the_yield_search_finds_a_smooth_root_or_a_jump_from_the_side_that_gives(seed):
    rng = np.random.default_rng(seed)
    root_kh, jump, tried = rng.uniform(0.01, 0.4), (0, 0, 0.3, 5)[seed % 4], []

    def weakest(kh):
        tried.append(kh)
        factor = ((root_kh + 0.2) / (kh + 0.2)) ** 1.7
        return Weakest(factor, "sliding", 0) if factor > 1 else Weakest(max(factor - jump, 0), "overturning", 1)

    found = _first_yield(weakest, [0, 0.2, 0.4], 0)
    assert root_kh <= found.kh <= root_kh + KH_TOLERANCE
    assert (found.mechanism, found.joint) == ("overturning", 1)
    assert jump or len(tried) <= 3 + 17 // 2  # the scan, and half of what bisection takes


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
    assert any("Grade S at Level 2" in check.label and check.status == "fails" for check in weak.checks)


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
        ({"line_loads": [{"x_m": 1, "level_m": -1, "vertical_kn_m": 9}]}, "below the foot"),
        ({"strip_loads": [strip(-1, 5, 10)]}, "over the water"),
        ({"correction": {"above_break": 0.5, "below_break": 0.5}}, "not a known input"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(WALL, **plain(**changes))


@pytest.mark.parametrize("seed", range(12))
def test_untidy_walls_against_a_thin_slice_sum(seed):
    random = np.random.default_rng(seed)
    crest = random.uniform(-50, 50)
    blocks = [
        block(random.uniform(2.5, 4), random.uniform(6, 7.5), random.uniform(-0.5, 0.5), unit_weight_kn_m3=weight)
        for weight in random.uniform(21, 25, 4)
    ]
    layers = [
        dict(zip(SAND, (thickness, *random.uniform([16, 19, 34, 10], [19, 21, 42, 20])), strict=True))
        for thickness in (random.uniform(1, 7), 20)
    ]
    wall = {
        "crest_level_m": crest,
        "blocks": blocks,
        "layers": layers,
        "kh": random.uniform(0.05, 0.15),
        "kv": random.uniform(-0.1, 0.1),
        "surcharge_kpa": random.uniform(0, 30),
        "backfill_water_level_m": crest - random.uniform(1, 3),
        "sea_level_m": crest - random.uniform(3, 5),
        "water_unit_weight_kn_m3": 10.3,
        "apparent_coefficient": "slice",
    }
    keys = ["vertical_force_kn_m", "horizontal_force_kn_m", "resisting_moment_knm_m", "overturning_moment_knm_m"]
    assert list(base(**wall)[keys]) == pytest.approx(thin_slice_sum(wall), rel=3e-4)


def test_each_joint_has_its_own_edges_friction_and_depth_of_sea():
    wall = plain(blocks=[block(3, 4, -1), block(3, 2.5)], kh=0.1, sea_level_m=5, backfill_water_level_m=5)
    result = solve(WALL, **wall)
    joints, forces = result.tables["joints"], result.tables["forces"].set_index(["level_m", "load"])
    assert list(joints.sliding_fs * joints.horizontal_force_kn_m / joints.vertical_force_kn_m) == pytest.approx(
        [0.5, 0.6]
    )
    assert forces.vertical_arm_m[3, "Blocks: weight and inertia"] == pytest.approx(1)  # from the lower block's edge
    assert forces.horizontal_force_kn_m[3, "Sea (Westergaard)"] == pytest.approx(7 / 12 * np.sqrt(5) * 2**1.5)
    top = joints.iloc[0]
    from_the_toe = (top.resisting_moment_knm_m - top.overturning_moment_knm_m) / top.vertical_force_kn_m
    assert top.eccentricity_m == pytest.approx(2.5 / 2 - from_the_toe)


def test_a_trapezoid_of_pressure_by_hand():
    joint = base(**plain(blocks=[block(6, 4)]))  # V = 576 and M = 216
    assert [joint.toe_pressure_kpa, joint.heel_pressure_kpa] == pytest.approx([144 + 81, 144 - 81])


def test_riding_fill_has_inertia_and_k_v_on_a_slope_too():
    wall = plain(blocks=[block(1, 1), block(5, 4)], backfill_slope_deg=np.degrees(np.arctan(1 / 6)), kh=0.1, kv=0.05)
    fill = solve(WALL, **wall).tables["forces"].set_index("load").loc["Fill in the envelope: weight and inertia"]
    rectangle, triangle = 18 * 3, 18 * 3 * 0.5 / 2
    assert [fill.vertical_force_kn_m, fill.horizontal_force_kn_m] == pytest.approx([0.95 * 67.5, 0.1 * 67.5])
    assert fill.resisting_moment_knm_m == pytest.approx(0.95 * (rectangle * 2.5 + triangle * 3))
    assert fill.overturning_moment_knm_m == pytest.approx(0.1 * (rectangle * 5.5 + triangle * (6 + 0.5 / 3)))


@pytest.mark.parametrize(
    ("psi_deg", "delta_deg", "kh", "rides"),
    [(54, 0, 0, False), (56, 0, 0, True), (50, 30, 0.17, False), (50, 30, 0.18, True)],
)
def test_fill_rides_past_55_degrees_or_where_the_angles_reach_90(psi_deg, delta_deg, kh, rides):
    blocks = [block(2, 2), block(4, 2 + 2 * np.tan(np.radians(psi_deg)))]
    result = solve(WALL, **plain(blocks=blocks, kh=kh, layers=[SAND | {"wall_friction_deg": delta_deg}]))
    assert warned(result, "rides with the wall") == rides


def test_a_weight_has_inertia_and_k_v_but_a_pull_has_neither():
    for vertical, expected in ((100, [95, 10, 190]), (-100, [-100, 0, -200])):
        result = solve(WALL, **plain(kh=0.1, kv=0.05, line_loads=[{"x_m": 2, "vertical_kn_m": vertical}]))
        line = result.tables["forces"].set_index("load").loc["Line loads"]
        assert [line.vertical_force_kn_m, line.horizontal_force_kn_m, line.resisting_moment_knm_m] == pytest.approx(
            expected
        )


STEPPED = plain(blocks=[block(2, 2, 1), block(4, 4)])


@pytest.mark.parametrize(("x_m", "where"), [(3.5, "on the fill"), (0.5, "over the water")])
@pytest.mark.parametrize("more", [{}, {"level_m": 20}, {"level_m": 5}, {"vertical_kn_m": -50}])
def test_a_line_load_beside_the_top_block_is_refused(x_m, where, more):
    loads = [{"x_m": x_m, "vertical_kn_m": 200} | more]
    for wall in (STEPPED | {"line_loads": loads}, STEPPED | {"combinations": [{"name": "B", "line_loads": loads}]}):
        message = refusal(WALL, **wall)
        assert where in message
        assert "strip load" in message


def test_a_push_in_the_fill_is_refused_but_one_off_the_face_is_not():
    assert "on the fill" in refusal(WALL, **STEPPED, line_loads=[{"x_m": 3.5, "horizontal_kn_m": -20}])
    bare, pushed = (base(**STEPPED, line_loads=loads) for loads in ([], [{"x_m": 0.5, "horizontal_kn_m": -20}]))
    assert pushed.horizontal_force_kn_m - bare.horizontal_force_kn_m == pytest.approx(-20)


def test_a_load_on_a_ledge_holds_down_only_the_blocks_under_it():
    bare, loaded = (
        solve(WALL, **STEPPED, line_loads=loads).tables["joints"].vertical_force_kn_m
        for loads in ([], [{"x_m": 0.5, "level_m": 4, "vertical_kn_m": 70}])
    )
    assert list(loaded - bare) == pytest.approx([0, 70])


def test_a_strip_on_riding_fill_is_a_load_on_the_wall():
    bare, loaded = base(**heeled()), base(**heeled(strip_loads=[strip(10, 12, 300)]))
    assert [loaded.vertical_force_kn_m, loaded.horizontal_force_kn_m] == pytest.approx([4561.9, 1661.1], rel=1e-4)
    moments = ["resisting_moment_knm_m", "overturning_moment_knm_m"]
    assert list(loaded[moments] - bare[moments]) == pytest.approx([600 * 11, 60 * 18])


def test_a_strip_across_the_crest_the_heel_and_the_fill_is_the_sum_of_its_parts():
    sloped = heeled(backfill_slope_deg=np.degrees(np.arctan(0.1)), kv=0.05)
    behind, whole = (base(**sloped, strip_loads=[strip(start, 18, 40)]) for start in (14.5, 3))
    keys = ["vertical_force_kn_m", "horizontal_force_kn_m", "resisting_moment_knm_m", "overturning_moment_knm_m"]
    on_the_block, on_the_heel = 2 * 40, 9.5 * 40
    assert list(whole[keys] - behind[keys]) == pytest.approx(
        [0.95 * 460, 46, 0.95 * 460 * 8.75, 0.1 * (on_the_block * 18 + on_the_heel * 18.475)]
    )


def test_a_joint_pushed_landward_is_checked_against_friction_and_half_the_passive_pressure():
    fender = [{"x_m": 0, "level_m": 1.5, "horizontal_kn_m": -600}]
    result = solve(WALL, **heeled(kh=0, line_loads=fender))
    factor = (0.5 * 345 + 3 * 18 * 3**2 / 4) / 600  # K_p = 3
    check = next(check for check in result.checks if "sliding landward at +1 m" in check.label)
    assert (check.value, check.limit, check.passes) == (pytest.approx(factor), 1.2, False)
    assert result.summary["landward_sliding_fs"] == pytest.approx(factor)
    assert "landward_sliding_fs" in [quantity.key for quantity in result.headline]
    assert warned(result, "landward")
    shaken = solve(WALL, **heeled(line_loads=fender)).summary["landward_sliding_fs"]
    assert shaken == pytest.approx(factor * 600 / (600 + 34.5))


def test_passive_pressure_is_buoyant_and_less_under_falling_ground():
    pushed = plain(line_loads=[{"x_m": 0, "level_m": 0, "horizontal_kn_m": -1000}])
    wet = solve(WALL, **pushed, sea_level_m=4, backfill_water_level_m=4).summary["landward_sliding_fs"]
    assert wet == pytest.approx((0.6 * (432 - 120) + 1.5 * (36 + 36 * 4 + 10 * 8)) / 1000)
    for slope_deg, coefficient in ((-20, 1.548), (20, 3)):  # Coulomb's K_p at δ = 0; rising ground is not counted
        found = solve(WALL, **pushed, backfill_slope_deg=slope_deg).summary["landward_sliding_fs"]
        assert found == pytest.approx((0.6 * 432 + coefficient * 162) / 1000, rel=1e-3)


def test_a_small_landward_load_or_a_key_needs_no_landward_check():
    for wall in (
        plain(line_loads=[{"x_m": 0, "horizontal_kn_m": -100}]),
        plain(blocks=[block(1, 3, keyed=True), block(5, 3)], line_loads=[{"x_m": 0, "horizontal_kn_m": -50}]),
    ):
        assert solve(WALL, **wall).summary["landward_sliding_fs"] is None


def test_a_wall_that_tips_landward_fails():
    result = solve(WALL, **plain(line_loads=[{"x_m": 0, "horizontal_kn_m": -150}]))
    check = next(check for check in result.checks if "tipping landward" in check.label)
    assert (check.value, check.passes) == (pytest.approx((900 - 216) / 432 / 3), False)


def test_the_default_required_factors():
    bed = {"friction_angle_deg": 40, "unit_weight_kn_m3": 20}
    result = solve(WALL, **plain(kh=0.05, bed=bed, combinations=[{"name": "Normal"}]))
    assert [check.limit for check in result.checks if not check.undecided] == [1.0, 1.1, 1.0, 1.2, 1.2, 2.0]
    typed = plain(bed=bed, required_sliding_fs=1.3, required_overturning_fs=1.4, required_bearing_fs=1.5)
    assert [check.limit for check in solve(WALL, **typed).checks if not check.undecided] == [1.3, 1.4, 1.5]


def test_a_combination_takes_the_design_water_and_surcharge_but_not_its_k_v_or_loads():
    wall = caisson(combinations=[{"name": "Same", "kh": 0.1}], kv=0.1, line_loads=[{"x_m": 1, "vertical_kn_m": 50}])
    same = solve(WALL, **wall).tables["combinations"].iloc[-1]
    assert same.sliding_fs == pytest.approx(base(**caisson()).sliding_fs)


@pytest.mark.parametrize("wet", [False, True])
def test_bearing_under_a_wall_by_hand(wet):
    bed = {"friction_angle_deg": 30, "cohesion_kpa": 10, "unit_weight_kn_m3": 19, "embedment_m": 1.5}
    water = {"sea_level_m": 6, "backfill_water_level_m": 6} if wet else {}
    vertical, push, weight = (252, 60, 9) if wet else (432, 108, 19)
    width = 3 - 2 * 2 * push / vertical
    upright = 1 - push / (vertical + width * 10 * np.sqrt(3))
    i_c = upright**2 - (1 - upright**2) / (30.14 / np.sqrt(3))
    resistance = 10 * 30.14 * i_c + weight * 1.5 * 18.40 * upright**2 + weight * width * 20.09 * upright**3 / 2
    found = solve(WALL, **plain(bed=bed, **water)).summary["bearing_fs"]
    assert found == pytest.approx(resistance * width / vertical, rel=2e-4)


def test_bearing_on_clay_by_hand_whichever_way_the_wall_leans():
    bed = {"friction_angle_deg": 0, "cohesion_kpa": 72, "unit_weight_kn_m3": 18, "embedment_m": 1}
    expected = ((2 + np.pi) * 72 * 0.75 + 18) * 2 / 432  # B′ = 2 and i_c = ¾
    for loads in ([], [{"x_m": 0, "level_m": 2, "horizontal_kn_m": -216}]):
        assert solve(WALL, **plain(bed=bed, line_loads=loads)).summary["bearing_fs"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bed": {"friction_angle_deg": 0, "cohesion_kpa": 50, "unit_weight_kn_m3": 18}}, "108 kN/m passes the clay's"),
        ({"blocks": [block(6, 1.5)]}, "the resultant falls outside the base"),
        ({"line_loads": [{"x_m": 1, "vertical_kn_m": -500}]}, "the loads lift the wall"),
        ({"line_loads": [{"x_m": 1, "level_m": 0, "horizontal_kn_m": 400}]}, "508 kN/m leaves the bed no strength"),
    ],
)
def test_a_bearing_factor_of_zero_says_why(changes, words):
    result = solve(WALL, **plain(bed={"friction_angle_deg": 35, "unit_weight_kn_m3": 19}) | changes)
    assert result.summary["bearing_fs"] == 0
    assert warned(result, words)


def test_a_large_wall_counts_as_slow():
    def is_slow(inputs):
        checked = check_case(new_case(WALL, inputs), None)
        return Task(WALL, checked.inputs, checked.key).is_slow

    others = [{"name": str(number), "kh": 0.1} for number in range(12)]
    large = plain(blocks=[block(0.15, 3)] * 40, layers=[SAND | {"thickness_m": 0.12}] * 50)
    assert is_slow(large | {"combinations": others})
    assert is_slow(large | {"strip_loads": [strip(4, 6, 50)]})
    assert not is_slow(example(WALL))
    assert not is_slow(example(WALL, 1))
