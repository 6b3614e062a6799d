import numpy as np
import pytest

from khlab.engine.cases.parts.curves import CurvesInput
from khlab.engine.site import curves


def at(strain_pct, stress_kpa=100.0, **keys):
    return [float(values[0]) for values in CurvesInput(**keys).curves().at(np.array([strain_pct]), stress_kpa)]


def test_darendeli_as_pystrata_gives_it():
    assert at(0.1, 101.325 * 1.5, model="darendeli", plasticity_index=30) == pytest.approx([0.403, 11.12], rel=1e-3)


def test_tables_interpolate_in_log_strain_and_in_plasticity_and_hold_their_ends():
    assert at(0.1, model="vucetic_dobry", plasticity_index=40) == pytest.approx([0.60, 7.5])
    assert at(10**-1.75, model="seed_idriss_sand_mean") == pytest.approx([0.63, 7.5])
    assert at(5, model="seed_idriss_sand_upper") == pytest.approx([0.08, 21.5])


def test_masing_damping_of_a_hyperbola_is_the_closed_form():
    x = np.array([0.1, 1, 30])
    exact = 100 * (4 / np.pi * (1 + 1 / x) * (1 - np.log1p(x) / x) - 2 / np.pi)
    np.testing.assert_allclose(curves.Mkz(1, 1, 1, 1, 0, 1, 0).at(x)[1], exact, rtol=2e-3)


def test_sig3_sand_follows_shake91():
    assert [at(strain, model="sig3", soil="sand")[0] for strain in (0.01, 0.1, 1)] == pytest.approx(
        [0.85, 0.37, 0.08], abs=0.012
    )
