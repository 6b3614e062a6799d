"""From a case to its result: chains first, then validation, records, and the method itself."""

import hashlib
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from ..core.characters import encodable
from ..core.errors import KhlabError
from ..core.progress import Progress, no_progress
from ..schema.checks import Check
from ..schema.facts import disagreements
from ..schema.inputs import Inputs
from ..schema.motion.records import records_in
from ..schema.paths import Case, joined
from ..schema.result import Link, Result
from ..schema.tables import Table
from ..schema.validation import validated
from ..schema.values import Quantity
from ..wall.damage import DEGREES, NO_DEGREE
from . import cache
from .assumed import assumed_of, assumed_words
from .chains import INNER, LONGEST_LIST, PLAIN, SAMPLES, inside
from .envelope import CHAIN_KEYS, check_envelope, opened
from .jobs import Cancelled
from .loading import load_records
from .loading_logs import load_logs
from .registry import PROJECTS, TITLES, method_named
from .task import Task
from .uncertain import uncertainty_of

if TYPE_CHECKING:
    from ..projects.facts import ProjectInputs
    from ..projects.project import Project, ProjectDetail

Solver = Callable[[Task], Result]


def run_case(
    case: Mapping[str, Any],
    base_dir: Path | None,
    solver: Solver = Task.solve,
    progress: Progress = no_progress,
    *,
    with_scenarios: bool = True,
) -> Result:
    """Calculate a case and all that it is chained to, each distinct case once.

    With `base_dir` None no file is opened, which is how a case from a browser is run. `solver` is asked for every
    case that is not cached, so a caller can send slow ones elsewhere. `progress` hears of a project's analyses.
    """
    return _Run(base_dir, solver, progress=progress, with_scenarios=with_scenarios).result_of(opened(case))


def run_partly(case: Mapping[str, Any], solver: Solver, *, with_scenarios: bool) -> Result:
    """A project from a browser, as far as the solver takes it.

    What that puts off is undecided, and marked as pending.
    """
    return _Run(None, solver, is_partial=True, with_scenarios=with_scenarios).result_of(opened(case))


class Checked(NamedTuple):
    """`refusal` is the case's, or that of any of a project's analyses. `damage` is as `Method.damage` gives it."""

    checks: Sequence[Check] = ()
    refusal: KhlabError | None = None
    damage: str | None = None


def checks_of(case: Case, base_dir: Path | None, progress: Progress, *, with_damage: bool = False) -> Checked:
    """The checks alone, of a case that has been `opened`."""
    run = _Run(base_dir, lambda task: task.solve(progress), for_checks=lambda task: task.solve_for_checks(progress))
    try:
        task = Task(case["method"], run.loaded(case["method"], case["inputs"], [])[0], key="")
        if task.method not in PROJECTS:
            solution = task.solution(progress)
            return Checked(solution.checks, None, _damage_of(task.method, solution.detail) if with_damage else None)
        base = cast("ProjectDetail", run.project(task, with_scenarios=False).detail).base
    except Cancelled:
        raise
    except KhlabError as error:
        return Checked(refusal=error)
    degrees = {_damage_of(result.method, result.detail) for _, result in base.results if with_damage} - {None}
    worst = next((degree for degree in (NO_DEGREE, *reversed(DEGREES)) if degree in degrees), None)
    return Checked(base.checks, next(iter(base.refusals.values()), None), worst)


def _damage_of(method: str, detail: object) -> str | None:
    return damage(detail) if (damage := method_named(method).damage) else None


def quantities_of(case: Mapping[str, Any], base_dir: Path | None, solver: Solver = Task.solve) -> Sequence[Quantity]:
    """The summary alone. The rest of the result is let go, and not cached; those of the cases behind it are."""
    result = _Run(base_dir, solver).result_of(opened(case), keep=False)
    if result.method in PROJECTS and result.summary["verdict"] != "fails":
        refusal = next(iter(cast("ProjectDetail", result.detail).base.refusals.values()), None)
        if refusal:
            raise KhlabError(refusal.message)  # the governing check of the others would pass for the project's
    return result.quantities


def check_case(case: Mapping[str, Any], base_dir: Path | None, solver: Solver = Task.solve) -> Result:
    """Validate a case and load its records, but leave its own method unsolved: the result has no numbers."""
    return _Run(base_dir, solver).result_of(opened(case), solve=False)


def task_of(case: Mapping[str, Any], base_dir: Path | None, solver: Solver = Task.solve) -> Task:
    """A case's own work, ready to be done."""
    checked = check_case(case, base_dir, solver)
    assert checked.inputs is not None
    return Task(checked.method, checked.inputs, checked.key)


@dataclass
class _Run:
    """`for_checks` solves a project's analyses in the place of `solver`, where only their checks are wanted."""

    base_dir: Path | None
    solver: Solver
    by_case_id: dict[int, Result] = field(default_factory=dict)
    progress: Progress = no_progress
    is_partial: bool = False
    with_scenarios: bool = True
    for_checks: Solver | None = None
    _solving: dict[str, threading.Lock] = field(default_factory=dict)

    def loaded(self, method: str, typed: Any, links: list[Link]) -> tuple[Inputs, list[str]]:
        inputs = validated(method_named(method).inputs, self._resolved(typed, "", links))
        load_records(inputs, self.base_dir, links)
        return inputs, load_logs(inputs, self.base_dir, links)

    def _solved(self, task: Task, keep: bool, in_part: Solver | None) -> Result:
        if task.method in PROJECTS:
            return self.project(task, with_scenarios=keep and self.with_scenarios)
        with self._solving.setdefault(task.key, threading.Lock()):  # two scenarios may ask for one analysis at once
            key = f"checks of {task.key}" if in_part else task.key  # no page must find a result in part
            if (solved := cache.recall(task.key) or cache.recall(key)) is None:
                solved = (in_part or self.solver)(task)
                if keep:
                    cache.remember(key, solved)
        return solved

    def project(self, task: Task, *, with_scenarios: bool) -> Result:
        """Its analyses are cached, and it is not."""
        from .projects import ProjectRun  # which a single method's command need not wait for

        run = ProjectRun(
            cast("Project", method_named(task.method)),
            lambda typed: self.loaded(task.method, typed, [])[0],
            self.progress,
        )
        result = run.result(cast("ProjectInputs", task.inputs), self._analysis, with_scenarios=with_scenarios)
        if run.waiting and not self.is_partial:
            raise run.waiting[0]
        return result

    def _analysis(self, case: Case) -> Result:
        self.by_case_id[id(case)] = self.result_of(case, in_part=self.for_checks)
        return self.by_case_id[id(case)]

    def result_of(self, case: Any, solve: bool = True, keep: bool = True, in_part: Solver | None = None) -> Result:
        check_envelope(case)
        links: list[Link] = []
        inputs, logs = self.loaded(case["method"], case["inputs"], links)

        records = [item for _, item in records_in(inputs)]
        identities = [(r.original.checksum, r.motion.name, r.motion.origin, r.motion.history) for r in records]
        key = hashlib.sha256(f"{case['method']}{inputs.model_dump_json()}{identities!a}{logs!a}".encode()).hexdigest()
        solved = self._solved(Task(case["method"], inputs, key), keep, in_part) if solve else Result(quantities=[])

        of_records = [text for item in records for text in item.warnings()]
        disagreed = [*_disagreements(inputs, links if solve else []), *_undecided_behind(solved, links)]
        own = [*disagreed, *solved.warnings, *of_records]
        passed_on = [f"From {TITLES[one.method]}: {text}" for one in _behind(links) for text in one.own_warnings]
        result = replace(
            solved,
            warnings=list(dict.fromkeys([*own, *passed_on])),
            own_warnings=own,
            disagreements=list(
                dict.fromkeys([*disagreed, *(text for link in links for text in link.result.disagreements)])
            ),
            assumed_paths=assumed_of(case),
            assumed=list(dict.fromkeys([*assumed_words(case).values(), *_assumed_behind(links)])),
            uncertainty=uncertainty_of(case),
            method=case["method"],
            name=encodable(case.get("name") or ""),
            key=key,
            inputs=inputs,
            links=links,
            solved=solved,
        )
        return _with_its_verdict(result) if result.assumed or result.disagreements else result

    def _resolved(self, node: Any, path: str, links: list[Link]) -> Any:
        """The inputs with each chained number worked out. Each inner result is added to `links`."""
        if hasattr(node, "tolist"):  # NumPy values, from a notebook
            return node.tolist()
        if isinstance(node, list) and len(node) <= LONGEST_LIST:
            return [
                item if type(item) in PLAIN else self._resolved(item, joined(path, index), links)
                for index, item in enumerate(node)
            ]
        if isinstance(node, str):
            return encodable(node)
        if not isinstance(node, Mapping):
            return node
        if "take" in node:
            if node.keys() != {INNER, "take"}:
                raise KhlabError(CHAIN_KEYS, path)
            links.append(Link(path=path, take=node["take"], result=self._inner(node[INNER], path)))
            return _taken(links[-1])
        resolved: dict[str, Any] = {}
        for key, value in node.items():
            if key == INNER:
                links.append(Link(path=path, take=None, result=self._inner(value, path)))
                resolved[key] = {"key": links[-1].result.key}
            elif type(value) in PLAIN or (key == SAMPLES and not hasattr(value, "tolist")):
                resolved[key] = value
            else:
                resolved[key] = self._resolved(value, joined(path, key), links)
        return resolved

    def _inner(self, case: Any, path: str) -> Result:
        try:
            if id(case) not in self.by_case_id:
                self.by_case_id[id(case)] = self.result_of(case)
            return self.by_case_id[id(case)]
        except KhlabError as error:
            known = isinstance(case, Mapping) and isinstance(case.get("method"), str) and case["method"] in TITLES
            context = f"In the {TITLES[case['method']]} case that this comes from" if known else ""
            raise error.under(inside(path), "" if error.message.startswith("In the") else context) from None


def _with_its_verdict(result: Result) -> Result:
    """A method knows its checks alone, and not what the case assumes or where it disagrees with its chain."""
    status = result.verdict.status if result.verdict else None
    quantities = [replace(q, value=status) if q.key == "verdict" else q for q in result.quantities]
    return replace(
        result, quantities=quantities, sheets=[_with_no_pass(t) if t.key == "scenarios" else t for t in result.sheets]
    )


def _with_no_pass(table: Table) -> Table:
    columns = [
        replace(column, values=["incomplete" if cell == "passes" else cell for cell in column.cells()])
        if column.key == "verdict"
        else column
        for column in table.columns
    ]
    return replace(table, columns=columns)


def _behind(links: Sequence[Link]) -> list[Result]:
    """Every case that the links lead to, the nearest first."""
    direct = {id(link.result): link.result for link in links}
    return list({id(one): one for result in direct.values() for one in reversed(result.chain())}.values())


def _disagreements(inputs: Inputs, links: Sequence[Link]) -> Iterator[str]:
    """Each fact is held against the nearest case that has it, which is in turn held against those behind it."""
    own = inputs.facts() if links else {}
    for result in _behind(links) if own else ():
        assert result.inputs is not None
        theirs = result.inputs.facts()
        yield from disagreements(own, theirs, f"the {TITLES[result.method]} case")
        own = {name: fact for name, fact in own.items() if name not in theirs}


def _undecided_behind(solved: Result, links: Sequence[Link]) -> Iterator[str]:
    """A check cannot pass on a number from a case that could not decide the same check."""
    keys = {check.key for check in solved.checks}
    for result in {id(link.result): link.result for link in links if link.take}.values():
        for check in (check for check in result.checks if check.undecided and check.key in keys):
            yield (
                f"The {TITLES[result.method]} case, which this case takes from, is undecided on {check.label}: "
                f"{check.undecided}."
            )


def _assumed_behind(links: Sequence[Link]) -> Iterator[str]:
    for result in _behind(links):
        if own := len({path.partition(".")[0] for path in result.assumed_paths}):
            yield f"in the {TITLES[result.method]} case behind it, {', '.join(result.assumed[:own])}"


def _taken(link: Link) -> float:
    section, _, key = str(link.take).partition(".")
    quantity = link.result.quantity(key) if section == "summary" else None
    if quantity is None:
        known = ", ".join(f"summary.{name}" for name in link.result.summary)
        raise KhlabError(f"'{str(link.take)[:60]}' is not in that case's result; take one of {known}.", link.path)
    if isinstance(quantity.value, bool) or not isinstance(quantity.value, int | float):
        raise KhlabError(f"The case that this comes from gives no number for {quantity.label}.", link.path)
    return quantity.value
