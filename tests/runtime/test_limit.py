"""The value of an input at which the first check fails."""

import json

import pytest
from structures import dry_quay, quay

from khlab.engine.cli import main
from khlab.engine.runtime import limit, sweep
from khlab.engine.runtime.limit import find_limit
from khlab.engine.runtime.runner import Checked
from khlab.engine.schema.checks import Check

LOADED = dry_quay(surcharges=[{"name": "Cargo", "pressure_kpa": 10.0}])


def test_the_heaviest_surcharge_is_the_closed_forms(tmp_path, capsys):
    """0.6 × 960/(192 + 8q/3) = 1.2 at q = 108 kPa, before overturning at 139.5."""
    (tmp_path / "quay.json").write_text(json.dumps(LOADED))
    assert main(["limit", str(tmp_path / "quay.json"), "--vary", "surcharges.0.pressure_kpa=10:200", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert 108 - 0.02 < found["value"] <= 108
    assert "sliding" in found["governing_check"]
    assert "undecided" in found["message"]


def test_a_limit_is_found_from_the_failing_side_too():
    """Overturning: 24 × 8 B²/2 over 512 is 1.2 at B = 2.53 m, and sliding needs only 2 m."""
    assert find_limit(dry_quay(), "blocks.0.width_m", 1, 6, None).found.value == pytest.approx(6.4**0.5, abs=1e-3)


def test_a_range_with_no_limit_says_so():
    found = find_limit(LOADED, "surcharges.0.pressure_kpa", 10, 50, None)
    assert found.found is None
    assert (
        found.words
        == "No check fails at any value tried. Checks that are undecided or accepted, and so not counted: 5."
    )


def test_a_failure_between_two_ends_that_pass_is_found(monkeypatch):
    def humped(case, *_):
        share = 1.25 - (case["inputs"]["hazard_factor"] - 2) ** 2
        return Checked([Check(key="k", situation="", label="Hump", value=share, limit=1, at_most=True, source="")])

    monkeypatch.setattr(limit, "checks_of", humped)
    found = find_limit(LOADED, "hazard_factor", 1, 3, None)
    assert found.found.value == pytest.approx(1.5, abs=1e-3)
    assert "changes again" in found.words


@pytest.mark.parametrize("vary", ["hazard_factor=1", "hazard_factor=2:2", "soils=1:2", "crest_level_m=2e4:3e4"])
def test_a_bad_range_is_refused(vary, tmp_path, capsys):
    (tmp_path / "quay.json").write_text(json.dumps(LOADED))
    assert main(["limit", str(tmp_path / "quay.json"), "--vary", vary]) == 2
    assert vary.partition("=")[0] in capsys.readouterr().err


def test_a_sweep_leaves_a_gap_where_an_analysis_is_refused():
    """The other analyses' governing check would pass for the project's."""
    case = quay(
        anchors=[{"level_m": 49.0, "force_kn": 100.0, "spacing_m": 3.0, "angle_deg": 20.0, "free_length_m": 25.0}]
    )
    found = sweep.run_sweep(case, sweep.grid(case, {"anchors.0.level_m": [49, 30]}), None)
    assert [bool(error) for error in found.errors] == [False, True]
    assert found.values("governing_utilisation")[1] is None
