"""A project's page: its matrix, its errors, its scenarios, and Home."""

import html
import re

import pytest
from structures import DAM, QUAY, SHORT, dam, dry_quay, quay
from using import (
    draft,
    enter,
    finished,
    go,
    holding,
    on_tab,
    press,
    problems,
    reloaded,
    said,
    start,
    typed,
    widget,
    words,
)

from khlab.engine import run
from khlab.engine.runtime.registry import new_case
from khlab.engine.runtime.saving import save_result
from khlab.engine.store.revisions import SavedCases
from khlab.pages.ui.session.draft import Draft, Step


def showing(case):
    """Without working out the page's example first."""
    app = start()
    app.session_state["drafts"][case["method"]] = Draft(Step(case))
    return finished(go(app, case["method"]))


def matrix(app):
    body = next(item.proto.body for item in app.get("html") if '<div class="khlab-matrix">' in item.proto.body)
    rows = (re.findall(r"<t[hd][^>]*>(.*?)</t[hd]>", row) for row in body.split("<tr>")[1:])
    return {
        name: cells for name, *cells in ([html.unescape(re.sub("<[^>]*>", "", cell)) for cell in row] for row in rows)
    }


def choose(app, method, *place):
    app.session_state["settings"][f"cell-{method}"] = list(place)
    return app.run()


@pytest.mark.parametrize("method", [QUAY, DAM])
def test_new_starts_blank_and_every_tab_opens(method):
    app = go(press(start(), f"new-{method}"), method)
    assert {cell for cells in list(matrix(app).values())[1:] for cell in cells} == {"Undecided", ""}
    for tab in [tab.label for tab in app.tabs]:
        assert not problems(on_tab(app, method, tab)), tab
    assert "Still an example" not in said(app)


LOG = {"name": "BH", "x_m": 12.0, "ground_level_m": 50.0}
SHAKEN = [{"name": "E", "pga_g": 0.1, "records": [SHORT]}]


@pytest.mark.parametrize(
    "case", [quay(earthquakes=SHAKEN, logs=[LOG], code="both"), dam(earthquakes=SHAKEN)], ids=[QUAY, DAM]
)
def test_every_group_of_columns_and_every_fold_opens_and_changes_nothing(case):
    app, method = showing(case), case["method"]
    for tab in [tab.label for tab in app.tabs]:
        held = {f"groups-{method}": tab}
        held |= {f"folded-{method}-{words(fold.label)}": True for fold in holding(app, **held).expander}
        controls = [
            (each.key, each.options) for each in holding(app, **held).button_group if each.key.startswith("columns")
        ]
        for more in [{}, *({key: option} for key, options in controls for option in options)]:
            assert not problems(holding(app, **held, **more)), (tab, more)
            labels = " ".join(item.label for item in (*app.text_input, *app.selectbox, *app.checkbox))
            assert re.findall(r"\w+_\w+", words(labels) + said(app)) == []
    assert typed(app, method) == case["inputs"]


def test_an_edit_moves_the_matrix_and_a_baseline_shows_by_how_much():
    """1.2 over 0.6 × 960/192, and over 0.5 × 960/192."""
    app = press(showing(dry_quay()), "pin")
    assert matrix(app)["Sliding"][0] == "0.40 Pass"
    held = {f"folded-{QUAY}-Friction": True}
    assert matrix(enter(holding(app, **held), "base_friction", "0,5", **held))["Sliding"][0] == "0.48 Pass was 0.40"


def test_a_contradiction_stands_at_its_fact_and_leaves_no_pass_on_screen():
    app = enter(on_tab(showing(quay()), QUAY, "Ground"), "seabed_level_m", 49, **{f"groups-{QUAY}": "Ground"})
    message = "The seabed at 49 m is above low tide at 47 m; correct one. Both are levels on one datum."
    assert sorted(problems(app)) == [f"**Under Ground.** {message}", message]
    assert all(cell.endswith("Out of date") for cell in matrix(app)["Sliding"])
    assert not app.success


def test_a_slow_analysis_is_out_of_date_until_it_is_run():
    quake = {
        "name": "E",
        "pga_g": 0.35,
        "magnitude": 7.0,
        "records": [SHORT],
        "allowable_slide_cm": 50.0,
        "displacement_only": True,
    }
    soil = dam()["inputs"]["soils"][0] | {"damping_pct": None, "curves": {"model": "rollins_gravel"}}
    app = showing(
        dam(earthquakes=[quake], soils=[soil], normal_level_m=220.0, wave_allowance_m=1.0, response={"mesh_rows": 3})
    )
    before = matrix(app)["Slide"][-1]
    held = {f"groups-{DAM}": "Earthquakes"}
    enter(holding(app, **held), "hazard_factor", 1.3, **held)
    assert matrix(app)["Slide"][-1] == f"{before.split()[0]} Out of date"
    holding(app, **{"save-menu": True})
    for key in ("save-project", "save-author"):
        app.text_input(key).set_value("Ours")
    press(app, "save-now", **{"save-menu": True})
    assert "badge[Not run]" in said(start())
    after = matrix(finished(press(app, "run")))["Slide"][-1]
    assert float(after.split()[0]) > float(before.split()[0])


def test_a_scenario_is_made_by_editing_and_outlasts_a_reload_and_a_correction():
    app = press(showing(dry_quay()), "scenario-new")
    draft(app, QUAY).reshape("blocks.0.width_m", 4.0)
    app = reloaded(enter(app.run(), "scenario-name", "Narrow"), QUAY)
    assert "Editing a scenario:** Block 1: Width 4 m" in said(app)
    press(app, "scenario-keep")
    assert (
        typed(app, QUAY)
        == dry_quay(scenarios=[{"name": "Narrow", "changes": {"blocks": {"#1": {"width_m": 4.0}}}}])["inputs"]
    )
    assert matrix(app)["Sliding"] == ["Undecided"] * 2  # the earthquake is missing, which no static pass may hide

    draft(app, QUAY).reshape("base_friction", 0.22)
    assert matrix(app.run())["Sliding"] == ["1.09 Fail", "1.36 Fail"]
    press(app, "scenario-edit")
    assert typed(app, QUAY)["blocks"][0]["width_m"] == 4
    assert typed(press(app, "scenario-discard"), QUAY)["blocks"][0]["width_m"] == 5


def test_a_cell_shows_its_analysis_which_opens_as_a_case():
    app = choose(showing(quay()), QUAY, "Sliding", "Design", "")
    shown = [metric.value for metric in app.metric]
    assert shown
    go(press(app, "open-analysis"), "wall_stability")
    assert [metric.value for metric in app.metric][:2] == shown[:2]
    assert draft(app, "wall_stability").case["name"] == "Own quay: Wall, Design"


def test_an_analysis_opened_as_a_case_is_not_out_of_date_against_another_pages_work():
    app = showing(quay(earthquakes=SHAKEN))
    app.session_state["drafts"]["seismic_coefficient"] = Draft(
        Step(new_case("seismic_coefficient", {"alpha_c_gal": 9}))
    )
    go(press(choose(app, QUAY, "Sliding", "E", ""), "open-analysis"), "wall_stability")
    assert "Out of date" not in said(app)
    draft(app, "seismic_coefficient").set("alpha_c_gal", 10)
    assert "does not hold “Coefficient, E”" in said(app.run())


def test_an_undecided_check_is_accepted_with_a_name_and_a_reason():
    app = choose(showing(dry_quay()), QUAY, "Water", "No earthquake", "")
    assert "give your name" in problems(press(app, "accept-check"))[0]
    widget(app.text_input, "accept-by").set_value("AB")
    widget(app.text_input, "accept-reason").set_value("A dry dock")
    assert matrix(press(app, "accept-check"))["Water"][0] == "Accepted"
    assert matrix(press(app, "scenario-new"))["Water"][0] == "Undecided"
    assert matrix(press(app, "scenario-discard"))["Water"][0] == "Accepted"
    assert matrix(press(app, "withdraw"))["Water"][0] == "Undecided"


def test_home_leads_with_the_latest_revision_of_each_structure():
    save_result(run(dry_quay(base_friction=0.1)), "Port", "Berth 1", "AB")
    last = save_result(run(quay()), "Port", "Berth 1", "AB")
    SavedCases().set_deleted(save_result(run(dry_quay()), "Port", "Gone", "AB"), deleted=True)
    app = start()
    assert [button.key for button in app.button if button.key.startswith("latest")] == [f"latest-{last.id}"]
    assert "badge[Passes]" in said(app)
    assert "**Passes.**" in said(go(press(app, "latest"), QUAY))


def test_what_is_uncertain_outlasts_a_reload_and_a_scenario_that_removes_its_row():
    app = showing(quay(strata=None, seabed_level_m=None, earthquakes=None))
    app.session_state["settings"][f"view-{QUAY}"] = "Chance"
    widget(app.run().multiselect, "uncertain-inputs").set_value(["blocks.1.width_m"]).run()
    assert "its scatter is missing" in problems(finished(press(app, "sampling-start")))[0]
    assert "must be a number" in problems(enter(app, "uncertain-inputs.0.scatter", "a lot"))[0]
    enter(app, "uncertain-inputs.0.scatter", "0,05")
    chosen = [{"path": "blocks.1.width_m", "distribution": "lognormal", "scatter": 0.05}]
    assert draft(reloaded(app, QUAY), QUAY).case["uncertain"]["inputs"] == chosen

    press(app, "scenario-new")
    draft(app, QUAY).reshape("blocks", typed(app, QUAY)["blocks"][:1])
    press(app.run(), "scenario-keep")
    assert draft(app, QUAY).case["uncertain"]["inputs"] == chosen
    draft(app, QUAY).reshape("blocks", typed(app, QUAY)["blocks"][:1])
    assert "no longer uncertain: Block 2: Width" in said(app.run())
