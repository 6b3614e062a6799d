"""From the user's choices to numbers: each uncertain input's mean and scatter, and its values."""

import math
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ...core.arrays import Array
from ...core.errors import KhlabError
from ...schema.paths import Case, get_at
from ...schema.result import Result
from ...schema.uncertainty import Correlation, Scatter
from ..varying import INTO_CHAIN, distinct_labels

_MOST_VARIATION = 2
_PLACES = ("level_m", "_datum_m", "_x_m")


class Usual(NamedTuple):
    """The range of a coefficient of variation."""

    least: float
    most: float
    source: str = "Duncan 2000, table 3, at second hand"


_USUAL = {
    "friction_angle_deg": Usual(0.02, 0.13),
    "unit_weight_kn_m3": Usual(0.03, 0.07),
    "undrained_strength_kpa": Usual(0.13, 0.40),
    "spt_n": Usual(0.15, 0.45),
}


def name_of(path: str) -> str:
    """The last key, without the positions in a list."""
    return next((part for part in reversed(path.split(".")) if not part.isdecimal()), "")


def is_a_place(path: str) -> bool:
    """Whether it is a level or a coordinate, of which a share would depend on the datum."""
    name, in_a_list = name_of(path), path[-1:].isdecimal()
    return name.endswith(_PLACES) or name in ("x_m", "y_m") or (in_a_list and name.endswith("_m"))


def usual_scatter(path: str) -> Usual | None:
    """Published for soil, and so not offered for a wall's blocks."""
    found = (usual for name, usual in _USUAL.items() if name_of(path).endswith(name))
    if re.search(r"\bspt\.\d+\.n$", path):
        return _USUAL["spt_n"]
    return None if "blocks." in path or "water" in name_of(path) else next(found, None)


def typed_value(result: Result, path: str) -> float:
    """As the case has it, be it typed, linked or a default."""
    head, is_chained, rest = path.partition(INTO_CHAIN)
    if is_chained:
        return typed_value(next(link.result for link in result.links if link.path == head), rest)
    assert result.inputs is not None
    value = get_at(result.inputs.model_dump(include={path.partition(".")[0]}), path)
    if value is None:
        raise KhlabError("it is empty, and so has no value to vary about; enter one.")
    if not isinstance(value, float):
        raise KhlabError("it is a count, and cannot be varied by a share.")
    return value


@dataclass(frozen=True, kw_only=True)
class Variable:
    path: str
    label: str
    distribution: str
    mean: float
    scatter: float

    def at(self, normals: Array) -> Array:
        """The values that are as likely to be passed as these of a standard normal variable."""
        if self.distribution == "lognormal":
            variance = math.log1p(self.scatter**2)
            return np.asarray(self.mean * np.exp(math.sqrt(variance) * normals - variance / 2))
        standard = normals if self.distribution == "normal" else math.sqrt(3) * (2 * ndtr(normals) - 1)
        return np.asarray(self.mean + standard * self.scatter * (1 if is_a_place(self.path) else abs(self.mean)))


def variables_of(case: Case, result: Result, chosen: Sequence[Scatter]) -> list[Variable]:
    paths = [each.path for each in chosen]
    if not paths:
        raise KhlabError("No input is uncertain; give at least one a distribution.")
    labels = distinct_labels(case, dict.fromkeys(paths, 0.0))
    check_apart(paths)
    variables = []
    for each in chosen:
        with named(each.path, labels[each.path]):
            variables.append(_variable(each, labels[each.path], typed_value(result, each.path)))
    return variables


@contextmanager
def named(path: str, label: str) -> Iterator[None]:
    """A refusal within is of this input."""
    try:
        yield
    except KhlabError as error:
        raise KhlabError(f"{label}: {error.message}", path) from None


def same_corners(case: Case, path: str) -> list[str]:
    """For a coordinate of a zone's corner, that of each other zone there: moved alone, it would tear the section."""
    if not (found := re.fullmatch(r"(.*zones)\.\d+\.polygon_m\.\d+\.([01])", path)):
        return []
    corner_m = get_at(case["inputs"], path[:-2])
    return [
        twin
        for index, zone in enumerate(get_at(case["inputs"], found[1]))
        for number, other_m in enumerate(zone.get("polygon_m") or [])
        if other_m == corner_m and (twin := f"{found[1]}.{index}.polygon_m.{number}.{found[2]}") != path
    ]


def check_apart(paths: Sequence[str]) -> None:
    for index, path in enumerate(paths):
        if path in paths[:index]:
            raise KhlabError("This input is given twice; give it once.", path)
        if any(other.startswith(path + INTO_CHAIN) for other in paths):
            raise KhlabError("This input comes from a case that is varied too; vary only one of the two.", path)


def _variable(chosen: Scatter, label: str, mean: float) -> Variable:
    if chosen.scatter is None:
        raise KhlabError("its scatter is missing; enter it.")
    if is_a_place(chosen.path):
        if chosen.distribution == "lognormal":
            raise KhlabError("a lognormal level would depend on the datum; choose normal or uniform.")
    elif not mean or (mean < 0 and chosen.distribution == "lognormal"):
        raise KhlabError(f"its mean is {mean:g}, which a {chosen.distribution} share cannot scatter; enter its mean.")
    elif chosen.scatter > _MOST_VARIATION:
        raise KhlabError(
            f"its coefficient of variation is {chosen.scatter:g}, and the limit is {_MOST_VARIATION}; "
            f"for {chosen.scatter:g}% enter {chosen.scatter / 100:g}."
        )
    return Variable(path=chosen.path, label=label, distribution=chosen.distribution, mean=mean, scatter=chosen.scatter)


def mixing(paths: Sequence[str], correlations: Sequence[Correlation]) -> Array:
    """The symmetric root of the correlation matrix, which unlike Cholesky's also exists at a correlation of 1."""
    matrix, seen = np.eye(len(paths)), set()
    for number, each in enumerate(correlations, 1):
        if len(pair := frozenset(each.between) & set(paths)) != 2:
            raise KhlabError(f"Correlation {number} must be between two different uncertain inputs.")
        if pair in seen:
            raise KhlabError(f"Correlation {number} is of a pair that has one already; keep one.")
        if each.coefficient is None:
            raise KhlabError(f"Correlation {number} has no coefficient; enter it.")
        seen.add(pair)
        one, other = map(paths.index, each.between)
        matrix[one, other] = matrix[other, one] = each.coefficient
    values, vectors = np.linalg.eigh(matrix)
    if values.min() < -1e-9:
        raise KhlabError("These correlations cannot all hold at once; weaken them, or add those that they imply.")
    return np.asarray(vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T)


def standard_normals(mixing: Array, count: int, seed: int) -> Array:
    """By sample and variable, from scrambled Sobol' points."""
    from scipy.stats import qmc  # half a second, which a worker need not wait for

    with warnings.catch_warnings(action="ignore", category=UserWarning):  # that a power of 2 would be better
        points = qmc.Sobol(len(mixing), rng=seed).random(count)
    # The points are multiples of 2⁻³⁰, and 0 has no normal value.
    return np.asarray(ndtri(points + 2.0**-31) @ mixing)
