"""Getting a page's result: at once for quick work, and from a worker, behind a progress bar, for slow work."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from khlab.engine import KhlabError
from khlab.engine.core.progress import Converging
from khlab.engine.drawing.rounds import rounds_chart
from khlab.engine.runtime import cache
from khlab.engine.runtime.chains import cases_in
from khlab.engine.runtime.jobs import Cancelled, Job
from khlab.engine.runtime.registry import method_named
from khlab.engine.runtime.runner import Solver, run_case
from khlab.engine.runtime.task import NotYet as NotYet
from khlab.engine.runtime.task import Task, result_of
from khlab.engine.schema.paths import Case
from khlab.engine.schema.result import Result
from khlab.engine.schema.values import Quantity

from ..text import plain
from . import state
from .draft import Draft

FAULT = "khlab failed on these inputs, which is a fault of the program. The server's log has the details."


@dataclass
class _Slow:
    """One page's slow work. The cache finds what is held: `last` with its chain, and `finished`, the links since."""

    loads: int = -1
    job: Job[Result] | None = None
    job_key: str = ""
    last: Result | None = None
    finished: list[Result] = field(default_factory=list)
    failure: tuple[str, str] = ("", "")


def _slow_work() -> dict[str, _Slow]:
    pages: dict[str, _Slow] = st.session_state.setdefault("slow-work", {})
    return pages


def quick_solver(task: Task) -> Result:
    """Solve what is quick, and raise NotYet for slow work that has not been done."""
    if task.is_slow:
        raise NotYet(task)
    return task.solve()


def _telling_first(case: Case, tell: Callable[[list[Quantity]], None]) -> Solver:
    """A quick solver that tells the case's headline before the rest of its result is worked out."""
    method = case["method"]
    is_alone_of_its_kind = sum(one["method"] == method for one in cases_in(case).values()) == 1

    def solve(task: Task) -> Result:
        if task.method != method or task.is_slow or not is_alone_of_its_kind:
            return quick_solver(task)
        solution = task.solution()
        tell(solution.headline)
        return result_of(solution, method_named(method).present)

    return solve


def calculate(method: str, tell: Callable[[list[Quantity]], None] | None = None) -> tuple[Result | None, bool]:
    """The page's result, and whether it is out of date. Errors, progress and the Run button are drawn here."""
    draft, slow = state.draft_of(method), _slow_work().setdefault(method, _Slow())
    if slow.loads != draft.loads:
        slow.loads, slow.last = draft.loads, None
        _stop(slow)
    if state.was_pressed("run"):
        _stop(slow)
        draft.runs, slow.failure, slow.finished = True, ("", ""), []
    _collect(slow)
    try:
        solver = _telling_first(draft.case, tell) if tell else quick_solver
        slow.last, slow.finished = run_case(draft.case, None, solver), []
        return slow.last, False
    except NotYet as wanted:
        _offer_run(slow, draft, wanted.task)
        return slow.last, True
    except KhlabError as error:
        st.error(plain(error.message))
    except Exception:  # the inputs must still be drawn, so that the user can step back
        logging.getLogger("khlab").exception("A case failed")
        st.error(FAULT)
    return None, False


def last_result(method: str) -> Result | None:
    """The page's latest, though its inputs may be in error by now."""
    return _slow_work()[method].last if method in _slow_work() else None


def _collect(slow: _Slow) -> None:
    if slow.job is None or not slow.job.done:
        return
    job, slow.job = slow.job, None
    try:
        slow.finished.append(job.result())
        cache.remember(slow.job_key, slow.finished[-1])
    except Exception as error:
        if not isinstance(error, KhlabError):
            logging.getLogger("khlab").exception("A slow case failed")
        slow.failure = slow.job_key, "" if isinstance(error, Cancelled) else getattr(error, "message", FAULT)


def _stop(slow: _Slow) -> None:
    if slow.job:
        slow.job.cancel()
    slow.job = None


def _offer_run(slow: _Slow, draft: Draft, task: Task) -> None:
    def cancel() -> None:
        _stop(slow)
        draft.runs = False

    if draft.runs and slow.job is None and slow.failure[0] != task.key:
        try:
            slow.job, slow.job_key = Job(task.solve), task.key
        except KhlabError as error:
            slow.failure = task.key, error.message
    if slow.job:
        watch(slow.job, cancel, "calculation")
    if slow.failure[0] == task.key and slow.failure[1]:
        st.error(plain(slow.failure[1]))
    if slow.job is None or slow.job_key != task.key:
        with st.container(horizontal=True, vertical_alignment="center"):
            state.press_button("Run", "run")
            st.warning(
                "**Out of date.** The result below is for earlier inputs."
                if slow.last
                else "Press Run to calculate these inputs."
            )
    elif slow.last:
        st.warning("**Out of date.** The result below is for earlier inputs.")


@st.fragment(run_every=0.5)
def watch(job: Job[Any], cancel: Callable[[], None], name: str) -> None:
    """A progress bar that redraws by itself, and reruns the page when the work ends."""
    if job.done:
        state.rerun()
    fraction, text = job.progress()
    bar, button = st.columns([5, 1], vertical_alignment="center")
    bar.progress(fraction, plain(text))
    if button.button("Cancel", key=f"cancel-{name}"):
        cancel()
        state.rerun()
    if isinstance(text, Converging):
        chart = rounds_chart(text.y_title, text.lines)
        st.plotly_chart(chart.figure(), key=f"so-far-{name}", height=chart.height, config={"displayModeBar": False})
