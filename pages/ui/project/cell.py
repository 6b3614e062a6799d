"""The chosen cell of the matrix: its checks, and the analysis behind the worst of them."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import streamlit as st

from khlab.engine.export.matrix import Place
from khlab.engine.projects.gathering import Assessment, Row, worst_of
from khlab.engine.projects.plan import Analysis
from khlab.engine.projects.project import BASE, ProjectDetail, cell_words
from khlab.engine.runtime.expanding import standing_alone
from khlab.engine.runtime.registry import TITLES
from khlab.engine.schema.paths import without

from ..results.answer import show_headline, show_words
from ..results.figures import show_charts, show_tables
from ..results.working import show_working
from ..review.reporting import author_name
from ..session import state
from ..session.draft import Draft
from ..session.handoff import keep_linked
from ..shell.sign_in import signed_in_name
from ..text import plain, verbatim

_CHOOSE_JS = Path(__file__).with_name("choose.js").read_text(encoding="utf-8")


def chosen_place(method: str) -> Place | None:
    kept = state.settings().get(f"cell-{method}")
    return Place(*kept) if kept else None


def listen_for_cells(method: str) -> None:
    """Pressing the chosen cell again closes it."""

    def pressed() -> None:
        cell = st.session_state["cell-listener"].pressed
        if isinstance(cell, list) and len(cell) == len(Place._fields):
            place = Place(*map(str, cell))
            state.settings()[f"cell-{method}"] = None if place == chosen_place(method) else list(place)
            state.settings().pop(f"analysis-{method}", None)

    listener = st.components.v2.component("khlab_cells", js=_CHOOSE_JS, isolate_styles=False)
    listener(key="cell-listener", on_pressed_change=pressed)


def chosen_in(detail: ProjectDetail, place: Place | None) -> tuple[Assessment, list[Row]]:
    """The base or scenario that a cell is of, and its checks."""
    scenario = place.scenario if place else ""
    assessment = next((each.assessment for each in detail.tried if each.name == (scenario or BASE)), None)
    if not (place and assessment):
        return detail.base, []
    rows = [row for row in assessment.rows if row.mechanism == place.mechanism and place.column in ("", row.column)]
    return assessment, rows


def show_cell(draft: Draft, detail: ProjectDetail, place: Place | None, *, may_accept: bool) -> None:
    assessment, rows = chosen_in(detail, place)
    for index, row in enumerate(rows):
        st.markdown(f"**{cell_words(row)}.** {plain(row.check.label)}: {plain(row.check.text)}.")
        if may_accept and assessment is detail.base and row.check.undecided and not (row.is_pending or row.is_refused):
            _acceptance(draft, row, index)

    method, analyses = draft.case["method"], {each.name: each for each in assessment.plan.analyses}
    behind = assessment.working_of(worst_of(rows)) if rows else None
    slot, kept = f"analysis-{method}", state.settings().get(f"analysis-{method}")
    name = kept if kept in analyses else behind.name if behind else None
    if not analyses:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        key = f"{slot}-{hash(tuple(each.title for each in analyses.values()))}"
        state.seed(key, name)
        st.selectbox(
            "Analysis",
            list(analyses),
            None,
            lambda name: analyses[name].title,
            key=key,
            on_change=lambda: state.settings().update({slot: st.session_state[key]}),
            placeholder="Press a cell, or pick any analysis, to see its working",
            label_visibility="collapsed",
        )
        if name:
            scenario = place.scenario if place and assessment is not detail.base else ""
            tip = f"Sends a copy, whole, to the page {TITLES[analyses[name].case['method']]}."
            st.button(
                "Open as a case", key="open-analysis", on_click=_opener(draft, analyses[name], scenario), help=tip
            )
    if name and (result := assessment.outcomes[name].result):
        with st.container(key="analysis", gap="xsmall"):
            show_headline(result.headline, None)
            show_words(replace(result, assumed=["the project's"] * bool(draft.case.get("assumed"))), "-analysis")
            show_charts(result, baseline=None)
            show_tables(result)
            show_working(result)
    elif name:
        st.caption("This analysis has no result for these facts.")


def _opener(draft: Draft, analysis: Analysis, scenario: str) -> Callable[[], None]:
    def open_it() -> None:
        name = ": ".join(filter(None, (draft.case.get("name"), scenario, analysis.title)))[:200]
        inputs = without(analysis.case["inputs"], "finds_widening")  # which the project spares, and the page offers
        case = standing_alone(analysis.case | {"name": name, "inputs": inputs}, draft.own_case)
        notice = "A copy of the analysis replaced this page's inputs. Edits here do not go back."
        state.draft_of(case["method"]).load(case, notice, project=draft.now.project)
        keep_linked(case["method"])  # its links are the project's, whatever the other pages hold
        state.go_to(case["method"])

    return open_it


def _acceptance(draft: Draft, row: Row, index: int) -> None:
    check = row.check

    def others() -> list[dict[str, str]]:
        held = draft.get("accepted") or []
        return [each for each in held if (each.get("key"), each.get("situation")) != (check.key, check.situation)]

    def accept() -> None:
        by = signed_in_name() or st.session_state[f"accept-by-{index}"].strip()
        if not (by and (reason := st.session_state[f"accept-reason-{index}"].strip())):
            state.tell("To accept a check, give your name and the reason.")
            return
        new = {"key": check.key, "situation": check.situation, "by": by, "reason": reason, "undecided": check.undecided}
        runs, state.settings()["author"] = draft.runs, by
        draft.set("accepted", [*others(), new])
        draft.runs = runs

    if check.accepted:
        st.button("Withdraw the acceptance", key=f"withdraw-{index}", on_click=lambda: draft.set("accepted", others()))
        return
    with (
        st.form(f"accept-form-{index}", border=False, clear_on_submit=False),
        st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"),
    ):
        is_known = bool(signed_in_name())
        st.text_input("Your name", author_name(), max_chars=200, key=f"accept-by-{index}", disabled=is_known, width=150)
        st.text_input("Why it may go unchecked", max_chars=1000, key=f"accept-reason-{index}")
        tip = f"It then reads “Accepted”, never “Pass”, and the report lists it: {verbatim(check.label)}."
        st.form_submit_button("Accept unchecked", key=f"accept-check-{index}", on_click=accept, help=tip)
