import numpy as np
import pytest
from helpers import FRIULI, example, inline, refusal, shaking, solve, warned

from khlab.engine.wall import ocdi

WALL = {"wall_height_m": 15, "tb_s": 0.8, "tu_s": 0.4}  # the standard's reference wall: b = 0.90


@pytest.mark.parametrize(
    ("alpha_c", "row"),
    [(87.5, [0.272, 0.199, 0.167, 0.148]), (45.7, [0.161, 0.123, 0.106, 0.096]), (33, [0.128, 0.100, 0.088, 0.081])],
)
def test_table_6_of_alielahi_and_khalili(alpha_c, row):
    table = (
        solve("seismic_coefficient", alpha_c_gal=alpha_c).tables["displacement"].set_index("allowable_displacement_cm")
    )
    np.testing.assert_allclose(table.loc[[5, 10, 15, 20], "kh"], row, atol=0.001)


def test_pars_berth_11():
    result = solve("seismic_coefficient", **example("seismic_coefficient"))
    assert result.summary["kh_2002"] == pytest.approx(0.163, abs=5e-4)  # the paper
    assert result.summary["b"] == pytest.approx(1.0196, abs=1e-4)  # by hand
    # An independent calculation on other copies of the same two recordings.
    np.testing.assert_allclose(result.tables["records"]["kh_2009"], [0.095, 0.076], atol=0.002)


@pytest.mark.parametrize(("frequency", "dt"), [(0.5, 0.01), (2, 0.005), (4, 0.002)])
def test_a_slowly_swelling_sine_follows_the_closed_form(frequency, dt):
    time = np.arange(0, 60, dt)
    accel = 0.1 * np.sin(np.pi * time / 60) ** 2 * np.cos(2 * np.pi * frequency * time)
    g = 0.34 * max(frequency - 1, 0)
    alpha_f = 98.0665 * 0.9 / np.hypot(1 - g**2, 6.8 * g)
    s = alpha_f * np.sqrt(60 * 3 / 16 / 0.01)
    summary = solve("seismic_coefficient", records=[inline(accel, dt)], **WALL).summary
    assert [summary[key] for key in ("alpha_f_gal", "s_gal", "p")] == pytest.approx(
        [alpha_f, s, 0.36 * np.log(s / alpha_f) - 0.29], rel=1e-3
    )


@pytest.mark.parametrize("seed", range(4))
def test_silence_before_and_after_changes_nothing(seed):
    accel = shaking(seed)
    bare, padded = (
        solve("seismic_coefficient", records=[inline(a, 0.01)], **WALL) for a in (accel, np.pad(accel, 3000))
    )
    assert bare.summary["alpha_c_gal"] == pytest.approx(padded.summary["alpha_c_gal"], rel=5e-4)


def test_the_inverse_undoes_the_formula():
    for alpha_c, displacement in np.random.default_rng(0).uniform([20, 3], [200, 40], (20, 2)):
        assert ocdi.expected_displacement_cm(alpha_c, ocdi.coefficient_2009(alpha_c, displacement)) == pytest.approx(
            displacement
        )


def test_limits_are_warned_of():
    soft = solve(
        "seismic_coefficient",
        records=[FRIULI],
        wall_height_m=8,
        tb_s=1,
        tu_s=0.85,
        filter="as_printed",
        water_depth_m=17,
    )
    assert soft.summary["b"] == pytest.approx(0.76)
    assert all(warned(soft, words) for words in ("clamped", "misprint", "16 m"))
    assert warned(solve("seismic_coefficient", alpha_c_gal=150), "above 0.25")
    assert warned(solve("seismic_coefficient", alpha_c_gal=50, allowable_displacement_cm=47), "5–20 cm")
    assert solve("seismic_coefficient", alpha_c_gal=1).summary["kh_2009"] == 0.05


def test_refusals():
    assert "flat has no motion" in refusal("seismic_coefficient", records=[inline([0] * 20, 0.01, name="flat")], **WALL)
    assert "not both" in refusal("seismic_coefficient", **example("seismic_coefficient", tb_s=0.5, tu_s=0.1))
    assert "tu_s" in refusal("seismic_coefficient", records=[FRIULI], wall_height_m=10, tb_s=0.5)
