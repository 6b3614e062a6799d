"""A whole sampling: the case as it is typed, and then under each earthquake of its fragility."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.errors import KhlabError, OutOfRange
from ...core.progress import Progress, no_progress
from ...schema.checks import Check
from ...schema.motion.records import records_in
from ...schema.paths import Case
from ...schema.result import Result
from ...schema.uncertainty import Fragility, Uncertainty
from ..envelope import opened
from ..files import spelled_out
from ..runner import check_case, checks_of
from ..varying import INTO_CHAIN, Varying, distinct_labels, numeric_inputs
from .chances import Tally
from .draws import (
    Variable,
    check_apart,
    mixing,
    name_of,
    named,
    same_corners,
    standard_normals,
    typed_value,
    variables_of,
)
from .spreading import Draws, tried
from .trials import OUT_OF_RANGE, Trials, Trier, needed_of

HAZARD = "hazard_factor"
MAX_RUNS = 1_000_000
_SHAKING = ("pga_g", "ag_g", "kh", "kv", "base_coefficient", "uniform_coefficient", "alpha_c_gal")


@dataclass(frozen=True, kw_only=True)
class Curves:
    """`along_with` grow in proportion, and `held` are the other earthquake inputs. Both are in words."""

    label: str
    levels: Sequence[float]
    tallies: Sequence[Tally]
    along_with: Sequence[str]
    held: Sequence[str]


@dataclass(frozen=True, kw_only=True)
class Study:
    """`values` are by sample and variable. `checks` and `assumed` are of the case as it is typed."""

    choices: Uncertainty
    variables: Sequence[Variable]
    values: Array
    tally: Tally
    checks: Sequence[Check]
    assumed: Sequence[str]
    curves: Curves | None


class Sampled(NamedTuple):
    """What a study is of: the inputs of a case and of all behind it, by their keys, and its choices."""

    keys: tuple[str, ...]
    choices: str

    @classmethod
    def of(cls, result: Result) -> "Sampled":
        keys = tuple(one.key for one in result.chain())
        return cls(keys, result.uncertainty.model_dump_json() if result.uncertainty else "")


Studies = Mapping[Sampled, Study]


def earthquake_inputs(result: Result) -> list[str]:
    """What a fragility can be drawn against, the likeliest choice first. A linked number follows its own case."""
    present = numeric_inputs(result)
    found = [
        path
        for path, value in present.items()
        if value and name_of(path).endswith(_SHAKING) and not any(p.startswith(path + INTO_CHAIN) for p in present)
    ]
    return [HAZARD] * (HAZARD in present) + sorted(found, key=lambda path: (not path.endswith("_g"), -present[path]))


def study_of(
    case: Case,
    choices: Uncertainty,
    base_dir: Path | None,
    progress: Progress = no_progress,
    scheduler: str | None = None,
) -> Study:
    result = check_case(case, base_dir, lambda task: task.solve(lambda _, text: progress(0, text)))
    # A cluster has neither this machine's files nor its uploads.
    whole = opened(spelled_out(result, portable=bool(scheduler)))
    variables = variables_of(whole, result, choices.inputs)
    paths, fragility = [each.path for each in variables], choices.fragility
    normals = standard_normals(mixing(paths, choices.correlations), choices.samples, choices.seed)
    typed = _moved_by(whole, result, choices, fragility) if fragility else {}
    means = [_in_proportion(typed, level) for level in fragility.levels] if fragility else []
    runs = [_draws(whole, variables, normals, each) for each in [{}, *means]]
    varying = Varying(whole)
    varying.changed(dict.fromkeys(runs[-1].paths, 0.0))  # which refuses one input by two paths

    at_the_mean = checks_of(whole, base_dir, lambda _, text: progress(0, text))
    if not at_the_mean.checks:
        raise at_the_mean.refusal or KhlabError("This case has no checks, so nothing in it can fail.")
    if all(check.utilisation is None for check in at_the_mean.checks):
        raise at_the_mean.refusal or KhlabError("No check of this case can be decided; add what they lack.")
    if at_the_mean.refusal and not any(check.failure for check in at_the_mean.checks):
        raise at_the_mean.refusal  # or every sample would fail by it
    for each in means:
        _require_in_range(varying.changed(each), base_dir, next(iter(each.values())))

    own, *others = tried(Trier(whole, base_dir, needed_of(at_the_mean.checks)), runs, scheduler, progress)
    if (own.outcomes == OUT_OF_RANGE).all():
        raise KhlabError(f"Every sample is out of range. The first: {own.reasons[OUT_OF_RANGE]}")
    return Study(
        choices=choices,
        variables=variables,
        values=runs[0].values[:, : len(variables)],
        tally=Tally(own),
        checks=at_the_mean.checks,
        assumed=result.assumed,
        curves=_curves(whole, result, fragility, others) if fragility else None,
    )


def _moved_by(case: Case, result: Result, choices: Uncertainty, fragility: Fragility) -> dict[str, float]:
    """The typed value of each input that the fragility moves, its own first."""
    if len(fragility.levels) < 2 or min(fragility.levels) <= 0:
        raise KhlabError("A fragility needs two values or more, all above 0.", fragility.against)
    if (runs := choices.samples * (len(fragility.levels) + 1)) > MAX_RUNS:
        raise KhlabError(f"That is {runs:,} runs, and the limit is {MAX_RUNS:,}; use fewer samples or values.")
    paths, typed = [fragility.against, *fragility.along_with], {}
    check_apart([*paths, *(each.path for each in choices.inputs if each.path not in paths)])
    for path, label in distinct_labels(case, dict.fromkeys(paths, 0.0)).items():
        with named(path, label):
            typed[path] = typed_value(result, path)
    if fragility.along_with and not typed[fragility.against]:
        raise KhlabError("This input is 0, so nothing can grow in proportion to it.", fragility.against)
    return typed


def _in_proportion(typed: dict[str, float], level: float) -> dict[str, float]:
    (against, own), *others = typed.items()
    return {against: level} | {path: float(f"{value * level / own:.12g}") for path, value in others}


def _require_in_range(case: Case, base_dir: Path | None, level: float) -> None:
    """A value that the input cannot take is the user's slip, and no failure of the structure."""
    try:
        check_case(case, base_dir)
    except OutOfRange as error:
        raise KhlabError(f"At the fragility's value of {level:g}: {error.message}", error.path) from None
    except KhlabError:
        return


def _draws(case: Case, variables: Sequence[Variable], normals: Array, means: dict[str, float]) -> Draws:
    """With these inputs at other values, about which they scatter if they are uncertain."""
    columns = {path: np.full(len(normals), mean) for path, mean in means.items()}
    for each, own in zip(variables, normals.T, strict=True):
        columns[each.path] = replace(each, mean=means.get(each.path, each.mean)).at(own)
    for each in variables:
        columns |= {twin: columns[each.path] for twin in same_corners(case, each.path) if twin not in columns}
    return Draws(list(columns), np.column_stack(list(columns.values())), with_damage=bool(means))


def _curves(case: Case, result: Result, fragility: Fragility, trials: Sequence[Trials]) -> Curves:
    moved = [fragility.against, *fragility.along_with]
    held = [] if HAZARD in moved else [path for path in earthquake_inputs(result) if path not in (*moved, HAZARD)]
    labels, order = distinct_labels(case, dict.fromkeys([*moved, *held], 0.0)), np.argsort(fragility.levels)
    as_they_are = any(
        not (item.scale_to_pga_g or item.source_case) for one in result.chain() for _, item in records_in(one.inputs)
    )
    is_scaled = HAZARD in moved or any(name_of(path).startswith(("level_", "scale")) for path in moved)
    return Curves(
        label=labels[fragility.against],
        levels=[fragility.levels[index] for index in order],
        tallies=[Tally(trials[index]) for index in order],
        along_with=[labels[path] for path in fragility.along_with],
        held=[labels[path] for path in held]
        + ["any record that is not scaled to a PGA"] * (as_they_are and not is_scaled),
    )
