"""Getting a project's result: its quick analyses at once, a second's worth at a time, and its slow ones in a worker."""

import logging
import time
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from khlab.engine import KhlabError
from khlab.engine.export.matrix import Place, cells_of, scenario_cells
from khlab.engine.projects.gathering import Row
from khlab.engine.projects.project import ProjectDetail, detail_of
from khlab.engine.runtime import cache
from khlab.engine.runtime.jobs import Cancelled, Job
from khlab.engine.runtime.runner import run_partly
from khlab.engine.runtime.task import NotYet, Task, solve_all
from khlab.engine.schema.paths import Case, without
from khlab.engine.schema.result import Result

from ..session import state
from ..session.calculation import FAULT, watch
from ..session.draft import Draft
from ..text import plain

# After this long no further analysis is started, and the page shows what it has before it goes on.
_TURN_S = 1.0
_MOST_REFUSALS = 500


@dataclass
class Work:
    """One page's. The cache finds what is held: `last` with its analyses, and `finished`, the worker's since."""

    loads: int = -1
    last: Result | None = None
    earlier: dict[Place, Row] = field(default_factory=dict)
    finished: list[Result] = field(default_factory=list)
    refusals: dict[str, KhlabError] = field(default_factory=dict)
    job: Job[dict[str, Result | KhlabError]] | None = None
    job_keys: frozenset[str] = frozenset()
    failure: str = ""

    # Of this run of the page.
    error: KhlabError | None = None
    slow: dict[str, Task] = field(default_factory=dict)
    is_unfinished: bool = False
    _turn_ends_s: float | None = None

    @property
    def detail(self) -> ProjectDetail | None:
        return detail_of(self.last) if self.last else None

    @property
    def current(self) -> Result | None:
        """The result, if it is of the facts as they are and has all of its own analyses."""
        return self.last if self.detail and not (self.error or self.detail.base.pending) else None

    @property
    def whole(self) -> Result | None:
        """The same, if it has its scenarios' too."""
        return self.current if self.detail and self.detail.is_whole else None

    @property
    def problems(self) -> dict[str, str]:
        if self.error:
            return {self.error.path: self.error.message}
        return self.detail.base.problems if self.detail else {}

    def solve(self, task: Task) -> Result:
        if task.key in self.refusals:
            raise self.refusals[task.key].under("")
        if task.is_slow:
            self.slow[task.key] = task
            raise NotYet(task)
        self._turn_ends_s = self._turn_ends_s or time.monotonic() + _TURN_S
        if time.monotonic() > self._turn_ends_s:
            self.is_unfinished = True
            raise NotYet(task)
        try:
            return task.solve()
        except KhlabError as error:
            self.refusals[task.key] = error.under("")
            raise

    def run(self, case: Case, *, with_scenarios: bool) -> None:
        self.error, self.slow, self.is_unfinished, self._turn_ends_s = None, {}, False, None
        try:
            self.last = run_partly(case, self.solve, with_scenarios=with_scenarios)
        except KhlabError as error:
            self.error = error
        except NotYet:
            self.error = KhlabError("A fact comes from a slow case; run that on its own page, or type the number.")
        except Exception:  # the facts must still be drawn, so that the user can step back
            logging.getLogger("khlab").exception("A project failed")
            self.error, self.is_unfinished = KhlabError(FAULT), False
        else:
            detail = detail_of(self.last)
            cells = cells_of(detail.base) | scenario_cells(detail.tried)
            self.earlier |= {place: row for place, row in cells.items() if not row.is_pending}
            self.finished = self.finished if self.slow or self.is_unfinished else []

    def stop(self) -> None:
        if self.job:
            self.job.cancel()
        self.job = None

    def collect(self) -> None:
        if self.job is None or not self.job.done:
            return
        job, self.job = self.job, None
        try:
            outcomes = job.result()
        except Exception as error:
            if not isinstance(error, KhlabError):
                logging.getLogger("khlab").exception("A project's slow analyses failed")
            self.failure = "" if isinstance(error, Cancelled) else getattr(error, "message", FAULT)
            return
        for key, outcome in outcomes.items():
            if isinstance(outcome, KhlabError):
                self.refusals[key] = outcome
            else:
                self.finished.append(outcome)
                cache.remember(key, outcome)


def assess(draft: Draft, *, with_scenarios: bool, is_a_scenario: bool) -> Work:
    """An acceptance holds for no scenario."""
    key = f"work-{draft.case['method']}"
    work: Work = st.session_state.setdefault(key, Work())
    if work.loads != draft.loads:
        work.stop()
        # What is held stays in reach of an undo, but no number of another case may stand in this one's cells.
        work = st.session_state[key] = Work(loads=draft.loads, finished=[work.last] if work.last else [])
    if state.was_pressed("run"):
        work.stop()
        draft.runs, work.failure = True, ""
    if len(work.refusals) > _MOST_REFUSALS and not work.is_unfinished:
        work.refusals.clear()
    work.collect()
    case = draft.case | {"inputs": without(draft.case["inputs"], "accepted")} if is_a_scenario else draft.case
    work.run(case, with_scenarios=with_scenarios)
    return work


def run_controls(work: Work, draft: Draft) -> None:
    """Progress, or the one button that runs all that is out of date."""

    def cancel() -> None:
        work.stop()
        draft.runs = False

    if work.job and not work.error and not work.is_unfinished and work.job_keys.isdisjoint(work.slow):
        work.stop()  # the facts have moved on
    if draft.runs and work.slow and not (work.job or work.failure or work.is_unfinished):
        try:
            work.job, work.job_keys = Job(partial(solve_all, list(work.slow.values()))), frozenset(work.slow)
        except KhlabError as error:
            work.failure = error.message
    if work.job:
        watch(work.job, cancel, "calculation")
    elif work.is_unfinished and work.detail:
        assessed = [each.assessment for each in work.detail.tried if each.assessment]
        left, count = sum(len(each.pending) for each in assessed), sum(len(each.plan.analyses) for each in assessed)
        st.progress(1 - left / count, f"{count - left} of {count} analyses")
    elif work.slow:
        with st.container(key="box-run", horizontal=True, vertical_alignment="center", gap="xsmall"):
            words = f"**Out of date:** {len(work.slow)} slow analys{'is' if len(work.slow) == 1 else 'es'}."
            st.markdown(f"{words} {plain(work.failure)}", width="stretch")
            state.press_button("Run", "run")
