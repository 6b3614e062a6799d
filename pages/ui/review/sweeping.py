"""The sweep panel: one or two inputs over a range, or a tornado of many."""

from functools import partial

import streamlit as st

from khlab.engine import KhlabError
from khlab.engine.core.symbols import unicode_subscripts
from khlab.engine.export.sweep_charts import sweep_chart, tornado_chart
from khlab.engine.runtime import sweep
from khlab.engine.runtime.files import file_stem, spelled_out
from khlab.engine.runtime.varying import Change, distinct_labels, numeric_inputs
from khlab.engine.schema.paths import Case
from khlab.engine.schema.result import Result
from khlab.engine.schema.typed import number_from

from ..results.figures import draw, show_table
from ..session.state import lasting
from ..text import plain
from . import running
from .limit import LIMIT, limit_panel

_KINDS = ("One input", "Two inputs", "Tornado")
_TORNADO_INPUTS = 60


def sweep_panel(result: Result, *, offers_limit: bool = True) -> None:
    case, present, slot = spelled_out(result), numeric_inputs(result), f"sweep-run-{result.method}"
    labels = distinct_labels(case, present)
    kinds = [*_KINDS, *([LIMIT] if offers_limit and result.checks else [])]
    with st.container(border=True, key="sweep", gap="xsmall"):
        kind = st.radio(
            "Sweep",
            kinds,
            horizontal=True,
            label_visibility="collapsed",
            **lasting(f"sweep-kind-{result.method}", _KINDS[0], lambda kept: kept if kept in kinds else _KINDS[0]),
        )
        if kind == LIMIT:
            limit_panel(result)
            return
        try:
            changes = (
                _tornado_points(result, present, labels)
                if kind == "Tornado"
                else _grid_points(case, present, labels, _KINDS.index(kind) + 1)
            )
        except KhlabError as error:
            st.error(plain(error.message))
            changes = []
        if running.pressed("Run the sweep", "sweep-start", disabled=len(changes) < 2):
            running.start(slot, partial(sweep.run_sweep, case, changes, None), result.key)
            st.session_state[f"{slot}-shown-by"] = partial(_show, labels=labels, is_tornado=kind == "Tornado")
        if found := running.answer_in(slot, "sweep", result.key):
            st.session_state[f"{slot}-shown-by"](found, result)


def _one_of(offered: list[str], kept: str | None) -> str | None:
    return kept if kept in offered else None


def _grid_points(case: Case, present: dict[str, float], labels: dict[str, str], count: int) -> list[Change]:
    varied: dict[str, list[float]] = {}
    for axis in range(count):
        left, right = st.columns([3, 2], gap="xsmall")
        offered = [path for path in labels if path not in varied]
        path = left.selectbox(
            "Vary" if axis == 0 else "And",
            offered,
            None,
            lambda path: unicode_subscripts(labels[path]),
            placeholder="Pick an input",
            **lasting(f"sweep-input-{axis}-{case['method']}", None, partial(_one_of, offered)),
        )
        value = present.get(path or "", 0)
        start = f"{0.75 * value:.3g}:{1.25 * value:.3g}:11" if value else "0:1:11"
        hint = "from:to:count, or a list such as 30, 35, 40."
        text = right.text_input(
            "Values",
            help=hint,
            disabled=not path,
            **lasting(f"sweep-values-{axis}-{case['method']}-{path}", start if path else ""),
        )
        if path:
            varied[path] = sweep.parse_values(text, path, commas_part=False)
    return sweep.grid(case, varied) if len(varied) == count else []


def _tornado_points(result: Result, present: dict[str, float], labels: dict[str, str]) -> list[Change]:
    # A share of zero, of a count or of a coordinate means nothing.
    offered = [path for path in labels if isinstance(present[path], float) and present[path] and not path[-1].isdigit()]
    left, right = st.columns([3, 1], gap="xsmall")
    chosen = left.multiselect(
        "Inputs",
        offered,
        format_func=lambda path: unicode_subscripts(labels[path]),
        placeholder=f"All, up to {_TORNADO_INPUTS}",
        **lasting(f"tornado-{result.method}", [], lambda kept: [path for path in kept if path in offered]),
    )
    share_pct = number_from(right.text_input("Each by ± (%)", **lasting("tornado-share", "10")))
    if share_pct is None or not 0.1 <= share_pct <= 90:
        raise KhlabError("The share must be a number from 0.1 to 90.")
    if not chosen and len(offered) > _TORNADO_INPUTS:
        raise KhlabError(
            f"This case has {len(offered)} inputs, and a tornado takes {_TORNADO_INPUTS} unless you pick them."
        )
    return sweep.one_at_a_time({path: present[path] for path in chosen or offered}, share_pct / 100)


def _show(found: sweep.Sweep, result: Result, labels: dict[str, str], *, is_tornado: bool) -> None:
    failures = [error for error in found.errors if error]
    if failures:
        st.warning(
            plain(
                f"{len(failures)} of {len(found.errors)} points have no solution. The first: "
                f"{failures[0].partition(': ')[2] or failures[0]}"
            )
        )
    outputs = found.numeric_outputs
    if outputs:
        keys = sorted(outputs, key=lambda key: not outputs[key].headline)
        key = st.selectbox(
            "Plot",
            keys,
            format_func=lambda key: unicode_subscripts(outputs[key].label),
            key=f"sweep-output-{result.method}",
        )
        draw(
            (tornado_chart if is_tornado else sweep_chart)(found, key, labels),
            f"chart-sweep-{result.method}",
        )
    with st.expander("The sweep's table", key="sweep-table", on_change="rerun") as panel:
        if panel.open:
            show_table(found.table(labels), file_stem(f"{result.name or result.method} sweep"))
