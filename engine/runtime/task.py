"""One method's own work, from checked inputs to its result."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..core.errors import KhlabError
from ..core.progress import Progress, in_threads, no_progress
from ..schema.inputs import Inputs
from ..schema.method import Presentation, Solution
from ..schema.result import Result
from ..schema.values import Quantity
from .jobs import Cancelled
from .registry import method_named


@dataclass(frozen=True)
class Task:
    """A method with its inputs checked and its records loaded: all that a worker process needs."""

    method: str
    inputs: Inputs
    key: str

    @property
    def is_slow(self) -> bool:
        is_slow = method_named(self.method).is_slow
        return is_slow is not None and is_slow(self.inputs)

    def solution(self, progress: Progress = no_progress) -> Solution[Any, Any]:
        """The checks, and a summary whose searches wait until they are read. It has no tables and no words."""
        return method_named(self.method).solve(self.inputs, progress)

    def solve(self, progress: Progress = no_progress) -> Result:
        return result_of(self.solution(progress), method_named(self.method).present)

    def solve_for_checks(self, progress: Progress = no_progress) -> Result:
        """Where its summary takes searches, the result lacks those values, and its tables and words."""
        solution = self.solution(progress)
        ready = [item for item in solution.summary if isinstance(item, Quantity)]
        if all(isinstance(item, Quantity) for item in solution.summary):
            return result_of(solution, method_named(self.method).present)
        return Result(quantities=ready, checks=solution.checks, motions=solution.motions, detail=solution.detail)


class NotYet(Exception):
    """A solver has put off a slow task."""

    def __init__(self, task: Task) -> None:
        self.task = task


def result_of(solution: Solution[Any, Any], present: Callable[[Solution[Any, Any]], Presentation]) -> Result:
    quantities, shown = solution.quantities, present(solution)
    broken = [q.key for q in quantities if isinstance(q.value, float) and not math.isfinite(q.value)]
    broken += [column.key for table in shown.tables for column in table.columns if not column.is_finite]
    broken += [check.label for check in solution.checks if not math.isfinite(check.value or 0)]
    if broken:
        raise KhlabError(f"These inputs give no finite value of {broken[0]}; check their sizes and units.")
    return Result(
        quantities=quantities,
        checks=solution.checks,
        motions=solution.motions,
        detail=solution.detail,
        sheets=shown.tables,
        steps=shown.steps,
        warnings=list(shown.warnings),
        notes=shown.notes,
        not_checked=shown.not_checked,
        recalled=list(dict.fromkeys(shown.recalled)),
    )


def solve_all(tasks: Sequence[Task], progress: Progress) -> dict[str, Result | KhlabError]:
    """Two at a time, by their keys. One that is refused does not stop the others."""

    def solve(task: Task, own: Progress) -> Result | KhlabError:
        try:
            return task.solve(own)
        except Cancelled:
            raise
        except KhlabError as error:
            return error

    solved = in_threads([partial(solve, task) for task in tasks], progress)
    return {task.key: outcome for task, outcome in zip(tasks, solved, strict=True)}
