"""The chance of failure, against a block whose chance of sliding is exact: it slides where its friction is under ¼."""

import csv
import itertools
import json
import math
import os
import time

import numpy as np
import openpyxl
import pytest
from helpers import inline
from scipy.optimize import brentq
from scipy.stats import binom, norm
from structures import changed, dam, dry_quay
from walls import WALL, block, plain

from khlab.engine import KhlabError, run
from khlab.engine.cli import main
from khlab.engine.export import chances
from khlab.engine.export.chance_charts import charts_of_study
from khlab.engine.runtime.files import case_file_text, parse_case
from khlab.engine.runtime.registry import new_case
from khlab.engine.runtime.sampling import spreading
from khlab.engine.runtime.sampling.chances import Chance
from khlab.engine.runtime.sampling.draws import Variable, mixing, standard_normals
from khlab.engine.runtime.sampling.study import study_of
from khlab.engine.runtime.sampling.trials import Place
from khlab.engine.runtime.uncertain import following_rows
from khlab.engine.schema.uncertainty import Uncertainty

FRICTION, WEIGHT = "base_friction", "blocks.0.unit_weight_kn_m3"
BLOCK = new_case(WALL, plain(base_friction=0.3), "Block")


def unsure(*inputs, **more):
    keys = ("path", "distribution", "scatter")
    return {"inputs": [dict(zip(keys, each, strict=True)) for each in inputs], "samples": 512} | more


def study(case, *inputs, **more):
    return study_of(case, Uncertainty(**unsure(*inputs, **more)), None)


def lognormal_below(value, mean, variation):
    variance = math.log(1 + variation**2)
    return norm.cdf((math.log(value / mean) + variance / 2) / math.sqrt(variance))


@pytest.fixture
def command(tmp_path, capsys):
    def sample(case, *flags, name="sample"):
        (tmp_path / "case.json").write_text(json.dumps(case))
        status = main([name, str(tmp_path / "case.json"), *map(str, flags)])
        return status, "".join(capsys.readouterr())

    return sample


@pytest.mark.parametrize(
    ("distribution", "exact"),
    [
        ("lognormal", lognormal_below(0.25, 0.3, 0.15)),
        ("normal", norm.cdf(-0.05 / 0.045)),
        ("uniform", 0.5 - 0.05 / (2 * math.sqrt(3) * 0.045)),
    ],
)
def test_a_blocks_chance_of_sliding_is_exact_to_one_sample(distribution, exact):
    """The factor counts against 1, and not against the 1.2 that is required."""
    tally = study(BLOCK, (FRICTION, distribution, 0.15)).tally
    assert tally.structure.probability == pytest.approx(exact, abs=1 / 512)
    assert tally.structure.reliability_index == pytest.approx(-norm.ppf(exact), abs=0.01)
    by_key = {place.key: chance for place, chance in tally.checks.items()}
    assert by_key["sliding"] == tally.structure
    assert by_key["overturning"].is_upper_bound


@pytest.mark.parametrize("rho", [-0.7, 0, 1])
def test_two_correlated_lognormals_multiply_to_a_third(rho):
    one, other = math.log(1 + 0.15**2), math.log(1 + 0.08**2)
    spread = math.sqrt(one + other + 2 * rho * math.sqrt(one * other))
    pair = [{"between": [WEIGHT, FRICTION], "coefficient": rho}]
    found = study(BLOCK, (FRICTION, "lognormal", 0.15), (WEIGHT, "lognormal", 0.08), correlations=pair, samples=1024)
    exact = norm.cdf((-math.log(1.2) + (one + other) / 2) / spread)
    assert found.tally.structure.probability == pytest.approx(exact, abs=0.006)


@pytest.mark.parametrize("seed", range(6))
def test_draws_have_the_mean_and_scatter_that_were_asked_for(seed):
    random = np.random.default_rng(seed)
    mean, scatter = random.uniform(1, 500), random.uniform(0.02, 0.4)
    normals = standard_normals(mixing(["a"], []), 4096, seed)[:, 0]
    for distribution in ("normal", "lognormal", "uniform"):
        values = Variable(path="cohesion_kpa", label="", distribution=distribution, mean=mean, scatter=scatter).at(
            normals
        )
        assert (values.mean(), values.std()) == pytest.approx((mean, mean * scatter), rel=0.01)
    level = Variable(path="sea_level_m", label="", distribution="normal", mean=-mean, scatter=scatter).at(normals)
    assert (level.mean(), level.std()) == pytest.approx((-mean, scatter), rel=0.01)


@pytest.mark.parametrize(("failed", "samples"), [(1, 16), (37, 1000), (99, 100)])
def test_the_interval_leaves_a_fortieth_of_the_binomial_on_each_side(failed, samples):
    low, high = Chance(failed, samples).interval
    assert (binom.sf(failed - 1, samples, low), binom.cdf(failed, samples, high)) == pytest.approx((0.025, 0.025))


def test_where_none_or_all_fail_there_is_a_bound_and_no_infinity():
    safe = study(changed(BLOCK, base_friction=0.7), (FRICTION, "lognormal", 0.05), samples=100)
    assert safe.tally.structure.probability == pytest.approx(1 - 0.05 ** (1 / 100))
    assert "under 2.95%" in chances.headline(safe)
    lost = study(changed(BLOCK, base_friction=0.1), (FRICTION, "lognormal", 0.05), samples=100)
    assert lost.tally.structure.reliability_index == pytest.approx(-norm.ppf(0.05 ** (1 / 100)))
    for each in (safe, lost):
        json.dumps(chances.study_json(each), allow_nan=False)
        assert all(chart.figure() for chart in charts_of_study(each).values())


def test_what_matters_most_comes_first_with_its_sign():
    found = study(
        BLOCK,
        ("blocks.0.front_x_m", "normal", 1),
        ("layers.0.unit_weight_kn_m3", "normal", 0.02),
        (FRICTION, "normal", 0.15),
        samples=128,
    )
    (first, strongest), (second, next_one), (_, none) = chances.influences(found)
    assert (first, second) == (2, 1)
    assert strongest < -0.95
    assert next_one > abs(none)


def test_a_sample_with_no_solution_fails():
    """Mononobe–Okabe ends at k_h = tan φ, and this block is too wide to slide before that."""
    stout = new_case(WALL, plain(kh=0.5, base_friction=1.5, blocks=[block(6, 30)]))
    found = study(stout, ("kh", "normal", 0.1))
    exact = norm.sf((math.tan(math.radians(30)) - 0.5) / 0.05)
    assert found.tally.structure.probability == pytest.approx(exact, abs=1 / 512)
    assert chances.study_json(found)["no_solution"] == found.tally.structure.failed


def test_a_sample_out_of_range_is_counted_and_kept_as_it_was_drawn():
    found = study(changed(BLOCK, base_friction=0.9, surcharge_kpa=2), ("surcharge_kpa", "normal", 1))
    assert chances.study_json(found)["out_of_range"] == pytest.approx(512 * norm.cdf(-1), abs=1)
    assert found.values.min() < 0
    words = " ".join(chances.warnings_of(found))
    assert "lie outside an input's range, and count as failed. The first: Surcharge q is -" in words
    assert "samples the chance of failure is under 0.69" in words


def test_a_check_that_is_undecided_gets_no_chance_and_is_named():
    found = study(BLOCK, (FRICTION, "normal", 0.1), samples=8)
    assert "ground" not in {place.key for place in found.tally.checks}
    assert "the true chance may be higher: Ground" in " ".join(chances.warnings_of(found))


def test_another_limit_counts_as_it_stands():
    """The toe takes 432/3 + 6·216/9 = 288 kPa."""
    case = changed(BLOCK, base_friction=0.9, allowable_bed_pressure_kpa=300)
    found = study(case, ("allowable_bed_pressure_kpa", "normal", 0.1))
    assert found.tally.structure.probability == pytest.approx(norm.cdf(-12 / 30), abs=1 / 512)


def friction_needed(kh):
    """By Mononobe–Okabe, on a smooth vertical back."""
    phi, theta = math.radians(30), math.atan(kh)
    root = math.sqrt(math.sin(phi) * math.sin(phi - theta) / math.cos(theta))
    return kh + 324 / 432 * math.cos(phi - theta) ** 2 / (math.cos(theta) * (1 + root)) ** 2


def test_a_fragility_follows_the_earthquake_and_its_damage_newmarks_pulse():
    """A pulse of A for T slides a block by (A − k_y)·A·g·T²/(2·k_y), and degree II starts at 9 cm."""
    pulse = inline([0, *[1] * 300, *[0] * 10], 0.001)
    case = changed(BLOCK, base_friction=0.5, kh=0.1, records=[pulse], level_2_pga_g=0.3)
    fragility = {"against": "level_2_pga_g", "levels": [0.36, 0.3], "along_with": ["kh"]}
    curves = study(case, (FRICTION, "lognormal", 0.15), samples=128, fragility=fragility).curves
    for peak_g, tally in zip((0.3, 0.36), curves.tallies, strict=True):
        slides = lognormal_below(friction_needed(peak_g / 3), 0.5, 0.15)
        assert tally.mechanism("sliding").probability == pytest.approx(slides, abs=1 / 128)
        ky = brentq(lambda ky, a=peak_g: (a - ky) * a * 9.81 * 0.3**2 / (2 * ky) - 0.09, 0.01, peak_g)
        damaged = lognormal_below(friction_needed(ky), 0.5, 0.15)
        assert 0.2 < damaged < 0.95
        assert tally.damage("II").probability == pytest.approx(damaged, abs=2 / 128)
        assert tally.damage("III").failed < tally.damage("II").failed


def test_a_quays_hazard_factor_gives_its_fragility_and_leaves_its_own_result_whole():
    """One block of 960 kN/m under Rankine's 192."""
    case = dry_quay(base_friction=0.4, earthquakes=[{"name": "Design", "pga_g": 0.1, "magnitude": 6.5}])
    fragility = {"against": "hazard_factor", "levels": [1, 1.5]}
    found = study(case, (FRICTION, "lognormal", 0.2), samples=64, fragility=fragility)
    for factor, tally in zip((1, 1.5), found.curves.tallies, strict=True):
        needed = 0.1 * factor + (friction_needed(0.1 * factor) - 0.1 * factor) * 432 / 324 * 576 / 960
        assert tally.checks[Place("sliding", "Design")].probability == pytest.approx(
            lognormal_below(needed, 0.4, 0.2), abs=1 / 64
        )
    assert all(result.steps for _, result in run(case).detail.base.results)


def test_a_dam_fails_where_its_fill_is_flatter_than_its_face():
    """An infinite slope of 1 in 2 needs 26.6°. Slips have some depth, so they need a little less."""
    case = dam()
    case = changed(case, soils=[case["inputs"]["soils"][0] | {"friction_angle_deg": 28.0}])
    found = study(case, ("soils.0.friction_angle_deg", "uniform", 0.1), samples=16)
    assert found.tally.structure.probability == pytest.approx(0.5 - 1.43 / (2 * math.sqrt(3) * 2.8), abs=1.5 / 16)


def test_a_corner_that_two_zones_share_moves_in_both():
    halves = [[-79, 200], [0, 200], [0, 230], [-4, 230]], [[0, 200], [64, 200], [4, 230], [0, 230]]
    zones = [{"name": f"Half {n}", "soil": "Fill", "polygon_m": corners} for n, corners in enumerate(halves)]
    found = study(changed(dam(), dam=None, zones=zones), ("zones.0.polygon_m.1.0", "normal", 2), samples=4)
    assert not found.tally.unsolved.any()
    assert found.values.shape == (4, 1)


def test_an_input_of_a_linked_case_can_be_uncertain():
    source = new_case("seismic_coefficient", {"alpha_c_gal": 50})
    case = changed(BLOCK, base_friction=0.4, kh={"from": source, "take": "summary.kh_2009"})
    kh = brentq(lambda kh: friction_needed(kh) - 0.4, 0, 0.3)
    found = study(case, ("kh.from.inputs.alpha_c_gal", "lognormal", 0.3), samples=128)
    assert found.tally.structure.probability == pytest.approx(
        1 - lognormal_below((kh - 0.04) * 980 / 1.78, 50, 0.3), abs=1 / 128
    )
    with pytest.raises(KhlabError, match="vary only one of the two"):
        study(case, ("kh.from.inputs.alpha_c_gal", "lognormal", 0.3), ("kh", "normal", 0.1))


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "No input is uncertain"),
        ("--uncertain base_friction=lognormal", "is not distribution:scatter"),
        ("--uncertain base_friction=gumbel:0.1", "choose 'normal', 'lognormal' or 'uniform'"),
        ("--uncertain base_friction=normal:15", "for 15% enter 0.15"),
        ("--uncertain base_friction=normal:0", "enter a value above 0"),
        ("--uncertain friction=normal:0.1", "not a numeric input"),
        ("--uncertain layers.3.thickness_m=normal:0.1", "layers.3.thickness_m"),
        ("--uncertain kh=normal:0.1", "its mean is 0"),
        ("--uncertain sea_level_m=normal:0.1", "it is empty"),
        ("--uncertain crest_level_m=lognormal:0.1", "would depend on the datum"),
        ("--uncertain base_friction=normal:0.1 base_friction=normal:0.2", "given twice"),
        ("--uncertain base_friction=normal:0.1 --samples 200000", "at most 131,072"),
        ("--uncertain base_friction=normal:0.1 --correlate base_friction,kh=0.5", "two different uncertain inputs"),
        ("--uncertain base_friction=normal:0.1 --fragility kh=0.1,9", "At the fragility's value of 9"),
        ("--uncertain base_friction=normal:0.1 --fragility kh=0.1:0.3:30 --samples 65536", "the limit is 1,000,000"),
    ],
)
def test_bad_choices_are_refused_by_name(command, flags, words):
    status, printed = command(BLOCK, *flags.split())
    assert status == 2
    assert words in printed


def test_correlations_that_contradict_each_other_and_a_case_with_no_checks_are_refused():
    paths = [FRICTION, WEIGHT, "blocks.0.width_m"]
    pairs = [
        {"between": [one, other], "coefficient": -0.9} for one, other in zip(paths, [*paths[1:], FRICTION], strict=True)
    ]
    with pytest.raises(KhlabError, match="cannot all hold"):
        study(BLOCK, *((path, "normal", 0.1) for path in paths), correlations=pairs)
    with pytest.raises(KhlabError, match="has no checks"):
        study(new_case("seismic_coefficient", {"alpha_c_gal": 50}), ("alpha_c_gal", "normal", 0.1))


def test_the_command_gives_its_json_and_a_row_for_each_sample(command, tmp_path):
    flags = ["--uncertain", "base_friction=lognormal:0.15", "--samples", 100, "--json", "--out", tmp_path / "a.csv"]
    found = json.loads(command(BLOCK, *flags)[1])
    rows = list(csv.DictReader((tmp_path / "a.csv").open()))
    assert found["probability_of_failure"] == sum(float(row[FRICTION]) < 0.25 for row in rows) / 100
    assert [float(row["utilisation"]) for row in rows] == pytest.approx([0.25 / float(row[FRICTION]) for row in rows])
    command(BLOCK, *flags, "--seed", 5)
    assert list(csv.DictReader((tmp_path / "a.csv").open())) != rows


def test_batches_come_back_in_order_from_both_processes():
    found = []

    def batches():
        for index in itertools.takewhile(lambda _: sum(pid != os.getpid() for _, pid in found) < 6, range(9999)):
            yield lambda index=index: time.sleep(0.02) or (index, os.getpid())

    for answer in spreading._here_and_in_a_worker(batches()):
        found.append(answer)  # as it comes, which ends the batches
    assert [index for index, _ in found] == list(range(len(found)))
    assert len({pid for _, pid in found}) == 2


def test_two_cores_and_a_cluster_give_the_answer_of_one_process(command, tmp_path, monkeypatch):
    from distributed import LocalCluster

    case = changed(BLOCK, base_friction=0.5, kh=0.1, records=[inline([0, 0.4, -0.3, 0], 0.1)], level_2_pga_g=0.3)
    flags = [
        "--uncertain",
        "base_friction=lognormal:0.2",
        f"{WEIGHT}=normal:0.05",
        "--samples",
        64,
        "--seed",
        3,
        "--json",
    ]
    flags += ["--fragility", "kh=0.1,0.2"]
    alone = json.loads(command(case, *flags)[1])
    assert 0 < alone["failed"] < 64
    monkeypatch.setattr(spreading, "_START_S", 0)
    monkeypatch.setattr(spreading, "_BATCH_S", 0.02)
    assert json.loads(command(case, *flags)[1]) == alone
    with LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as cluster:
        assert json.loads(command(case, *flags, "--scheduler", cluster.scheduler_address)[1]) == alone
        assert cluster.scheduler.n_tasks > 2


def test_the_choices_travel_with_the_case_and_into_its_report(command, tmp_path):
    case = BLOCK | {"uncertain": unsure((FRICTION, "lognormal", 0.15), samples=64, seed=7)}
    assert run(case).summary == run(BLOCK).summary
    downloaded = parse_case(case_file_text(run(case)).encode(), "case.json")
    failed = json.loads(command(downloaded, "--json")[1])["failed"]
    assert failed == pytest.approx(64 * lognormal_below(0.25, 0.3, 0.15), abs=1)

    command(case, "--out", tmp_path / "r.html", name="report")
    report = (tmp_path / "r.html").read_text()
    assert all(words in report for words in ("coefficient of variation 0.15", "with seed 7", "were not sampled"))
    assert parse_case(report.encode(), "r.html")["uncertain"] == downloaded["uncertain"]
    command(case, "--out", tmp_path / "r.xlsx", "--sample", name="report")
    assert (
        f"{failed} of 64 samples fail" in openpyxl.load_workbook(tmp_path / "r.xlsx")["1 Chance of failure"]["A1"].value
    )


def test_a_choice_follows_its_row_and_goes_with_it():
    layers = [{"thickness_m": 1}, {"thickness_m": 2}, {"thickness_m": 3}]
    paths = ["layers.0.thickness_m", "layers.2.thickness_m"]
    choices = unsure(*((path, "normal", 0.1) for path in paths), correlations=[{"between": paths, "coefficient": 0.5}])
    case, gone = following_rows(new_case(WALL, {"layers": layers[1:]}) | {"uncertain": choices}, {"layers": layers})
    assert gone == paths[:1]
    assert [each["path"] for each in case["uncertain"]["inputs"]] == ["layers.1.thickness_m"]
    assert case["uncertain"]["correlations"] == []
