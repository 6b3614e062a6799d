"""The frame of a project's page: the facts on the left; the verdict, the section and the checks on the right."""

import time
from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from khlab.engine.drawing.chart import Chart
from khlab.engine.export.matrix import STYLE, Marks, cells_of, matrix_html, scenarios_html
from khlab.engine.projects.project import detail_of
from khlab.engine.runtime.registry import TITLES, charts_of, method_named
from khlab.engine.schema.result import Result

from ..forms.form import Form
from ..forms.start import start_controls
from ..forms.table_editor import listen_for_pastes
from ..frame import PAINT_S
from ..results.figures import draw, show_tables
from ..results.notices import show_notices
from ..review.baseline import baseline_of, pin_button, show_differences
from ..review.case_files import case_file_menu
from ..review.limit import LIMIT, limit_panel
from ..review.reporting import report_menu
from ..review.sampling import sampling_panel
from ..review.saving import revision_of, save_menu, show_saved_state
from ..review.sweeping import sweep_panel
from ..session import state
from ..session.draft import Draft
from ..shell.opening import open_page
from ..text import plain
from .assessing import Work, assess, run_controls
from .cell import chosen_place, listen_for_cells, show_cell
from .facts import Tab, show_tabs, tab_of
from .scenarios import CHECKS, SCENARIOS, VIEW, editing_box, is_editing, new_scenario_button, scenario_list
from .verdict import show_project_verdict, show_remarks

_SWEEP, _CHANCE = "Sweep", "Chance"
_SECTION_PX = 250


def show_project(method: str, tabs: Mapping[str, Tab]) -> None:
    open_page(method)
    draft = state.draft_of(method)
    editing = is_editing(draft)
    views = [CHECKS, *([] if editing else [SCENARIOS]), _SWEEP, LIMIT, *([] if editing else [_CHANCE])]
    setting = state.lasting(VIEW.format(method), CHECKS, lambda kept: kept if kept in views else CHECKS)
    view = st.session_state[setting["key"]]
    header = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    header.title(TITLES[method], help=plain(method_named(method).purpose))
    left, right = st.columns([3, 4], gap="small")

    # The scenarios cost time at every edit, so they are worked out only where they are seen or printed.
    are_seen = view == SCENARIOS or bool(st.session_state.get("report-menu"))
    work = assess(draft, with_scenarios=are_seen and not editing, is_a_scenario=editing)
    baseline, revision = baseline_of(draft), revision_of(draft)
    with right, st.container(key="answer", gap="xsmall"):
        st.html(f"<style>{STYLE}</style>")
        listen_for_cells(method)  # before the matrix, so that no press is lost
        with st.container(key="project-notices", gap="xsmall"):
            show_notices(draft)
        with st.container(key="verdict", gap="xsmall"):
            if work.last and not work.error:
                show_project_verdict(work.last, baseline)
            for path, message in work.problems.items():
                st.error(f"**Under {name}.** {plain(message)}" if (name := tab_of(tabs, path)) else plain(message))
        section = st.container(key="section", height=_SECTION_PX, border=False)
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
            st.segmented_control("View", views, required=True, label_visibility="collapsed", **setting)
            if not editing:
                new_scenario_button(draft)
        with st.container(key="running"):
            run_controls(work, draft)
        with st.container(key="matrix", gap="xsmall"):
            _show_view(view, work, draft, baseline)
        time.sleep(PAINT_S)
        with section:
            _draw_section(work, method, baseline)
    with left, st.container(key="inputs", gap="xsmall"):
        listen_for_pastes()
        with st.container(key="start", gap="xsmall"):
            editing_box(draft) if editing else start_controls(draft)
        show_tabs(Form(method, None, work.problems), tabs)
    with header:
        # While a scenario is edited, the page's facts are not the project's.
        own, facts = None if editing else work.current, None if editing or work.error else work.last
        pin_button(draft, work.current)
        save_menu(draft, facts, revision)
        saved_as = f"revision {revision.number}" if revision else ""
        waiting = "" if work.whole else "The scenarios are not all worked out yet. Press Run, if the page offers it."
        reported = [replace(own, saved_as=saved_as)] if own else []
        report_menu(reported, draft.now.project, lambda project: draft.note(project=project), waiting=waiting)
        case_file_menu(facts)
    with right, st.container(key="details", gap="xsmall"):
        if work.last and work.detail and not work.error:
            place = chosen_place(method)
            with st.container(key="cell", gap="xsmall"):
                shown = place if place and bool(place.scenario) == (view == SCENARIOS) else None
                if view in (CHECKS, SCENARIOS):
                    show_cell(draft, work.detail, shown, may_accept=not editing)
            show_remarks(work.last)
            if baseline:
                show_differences(baseline, work.last)
            if revision:
                show_saved_state(revision, work.current)
            _more(work.last)
    if work.is_unfinished:
        state.rerun()


def _show_view(view: str, work: Work, draft: Draft, baseline: Result | None) -> None:
    if view in (_SWEEP, LIMIT, _CHANCE):
        if work.error or not work.last:
            st.caption("Correct the facts first.")
        elif view == LIMIT:
            limit_panel(work.last)
        elif view == _CHANCE:
            sampling_panel(draft, work.last)
        else:
            sweep_panel(work.last, offers_limit=False)
    elif detail := work.detail:
        before = cells_of(detail_of(baseline).base) if baseline else {}
        marks = Marks(chosen_place(draft.case["method"]), work.earlier, before, is_stale=bool(work.error))
        st.html(
            matrix_html(detail.base, marks)
            if view == CHECKS
            else scenarios_html(detail.tried, marks, assumes=bool(draft.case.get("assumed")))
        )
        if view == SCENARIOS and not work.error:
            scenario_list(draft, list(detail.tried[1:]))


def _main_chart(result: Result) -> Chart:
    return next(iter(charts_of(result).values()))()


def _draw_section(work: Work, method: str, baseline: Result | None) -> None:
    if not (work.last and work.last.inputs):
        return
    chart = _main_chart(work.last)
    if not any(trace.get("fill") for trace in chart.traces):
        st.caption("The section is drawn here, as you describe it.")
        return
    if baseline and baseline.key != work.last.key:
        chart = chart.with_ghost(_main_chart(baseline))
    if work.error:
        chart.label(0.5, 1, "Out of date: the last facts that agreed", xref="paper", yref="paper", bgcolor="#e69f0066")
    draw(chart.compact(_SECTION_PX), f"chart-section-{method}")


def _more(result: Result) -> None:
    with st.expander(
        "The section at full size, and the tables", key=f"more-{result.method}", on_change="rerun"
    ) as panel:
        if panel.open:
            for index, (title, make) in enumerate(charts_of(result).items()):
                st.markdown(f"**{plain(title)}**")
                draw(make(), f"chart-more-{index}")
            show_tables(result)
