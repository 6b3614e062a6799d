"""What must hold for a project whatever its facts, shown on each example."""

import json

import pytest
from structures import DAM, EXAMPLES, QUAY, changed, quick, utilisations

from khlab.engine import run
from khlab.engine.cli import main
from khlab.engine.runtime import cache
from khlab.engine.runtime.files import case_json, spelled_out
from khlab.engine.runtime.runner import check_case

STATIC = ("No earthquake", "Normal", "Flood", "Drawdown", "Afterwards")
pytestmark = pytest.mark.parametrize("example", EXAMPLES)


def test_its_checks_are_those_of_its_expanded_cases_run_alone(example, tmp_path, capsys):
    table = run(quick(example)).tables["checks"]
    table = table[table["status"] != "undecided"]  # a missing fact has no analysis
    (tmp_path / "project.json").write_text(json.dumps(quick(example)))
    assert main(["expand", str(tmp_path / "project.json"), str(tmp_path / "cases")]) == 0
    capsys.readouterr()

    cache.forget_all()
    names = list(dict.fromkeys(table["analysis"]))
    assert main(["run", "--json", *(str(tmp_path / "cases" / f"{name}.json") for name in names)]) == 0
    alone = dict(zip(names, (json.loads(line)["checks"] for line in capsys.readouterr().out.splitlines()), strict=True))
    for row in table.to_dict("records"):
        same = [
            check for check in alone[row["analysis"]] if check["key"] == row["key"] and check["status"] == row["status"]
        ]
        keys = ("value", "limit", "utilisation")
        # A matrix product's last bits depend on how many threads share it.
        assert pytest.approx([row[key] for key in keys], rel=1e-10) in [[check[key] for key in keys] for check in same]
    # Nor is any worse one lost on the way.
    worst = max(check["utilisation"] or 0 for found in alone.values() for check in found)
    assert table["utilisation"].max() == pytest.approx(worst, rel=1e-10)


def test_the_hazard_factor_moves_every_seismic_check_and_no_static_one(example):
    before, after = utilisations(quick(example)), utilisations(changed(quick(example), hazard_factor=1.3))
    static = [place for place in before if place[1].startswith(STATIC)]
    assert 4 <= len(static) < len(before)
    assert [after[place] for place in static] == [before[place] for place in static]
    assert [place for place in before if place not in static and not after[place] > before[place]] == []


def shifted(node, by_m, key=""):
    if isinstance(node, dict):
        return {name: shifted(value, by_m, name) for name, value in node.items()}
    if isinstance(node, list):
        return [shifted(item, by_m, key) for item in node]
    return node + by_m if key.endswith("level_m") else node


def test_shifting_the_datum_changes_nothing(example):
    case = quick(example)
    moved = utilisations(case | {"inputs": shifted(case["inputs"], 137.25)})
    assert moved == pytest.approx(utilisations(case), rel=1e-4)


def test_a_variable_load_never_improves_a_check(example):
    """A crane on the wall holds it down, and a light load on a crest may steady a slip."""
    case = quick(example)
    crane = {"name": "New", "weight_kn": 2000, "length_m": 20, "centre_height_m": 3, "sea_rail_x_m": 1, "gauge_m": 2}
    load = {
        QUAY: {"cranes": [*case["inputs"].get("cranes", []), crane]},
        DAM: {"crest_loads": [{"name": "Road", "pressure_kpa": 30}]},
    }
    before, after = utilisations(case), utilisations(changed(case, **load[case["method"]]))
    assert [place for place in before if after[place] < before[place] * (1 - 1e-9)] == []
    assert after != before


def test_a_correction_to_the_base_reaches_every_scenario(example):
    scenarios = example["inputs"].get("scenarios") or [{"name": "Higher", "changes": {"flood_level_m": 171.0}}]
    first, *others = example["inputs"]["soils"]
    # A seismic check is slow, and shows no more than a static one does.
    base = changed(quick(example), earthquakes=None, logs=example["inputs"].get("logs"), scenarios=scenarios)
    lighter = [first | {"unit_weight_kn_m3": first["unit_weight_kn_m3"] - 2}, *others]
    before, after = (run(case).detail.tried for case in (base, changed(base, soils=lighter)))
    assert len(after) == len(scenarios) + 1
    for then, now in zip(before, after, strict=True):
        assert now.assessment.inputs.soils[0].unit_weight_kn_m3 == first["unit_weight_kn_m3"] - 2
        assert now.assessment.checks != then.assessment.checks
        assert now.changes == then.changes


def test_it_is_described_and_its_file_holds_all_of_it(example):
    assert "assume" in example["inputs"]["description"] or "made-up" in example["inputs"]["description"]
    written = json.loads(case_json(spelled_out(check_case(example, None), portable=True)))
    assert check_case(written, None).key == check_case(example, None).key
