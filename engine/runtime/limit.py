"""The value of one input at which a case's governing utilisation reaches 1."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import KhlabError
from ..core.progress import Progress, no_progress
from ..schema.checks import governing
from ..schema.paths import Case
from ..schema.typed import number_from
from .envelope import opened
from .runner import checks_of
from .varying import Varying, label_of

SCAN_POINTS = 9
_TOLERANCE, _MOST_STEPS = 1e-4, 40  # the first is a share of the range


class Point(NamedTuple):
    """With no utilisation, `words` is the reason; otherwise it is the governing check."""

    value: float
    utilisation: float | None
    words: str
    fails: bool = False
    undecided: int = 0


@dataclass(frozen=True)
class Limit:
    """`found` is the last value at which no check fails, and `beyond` the first at which one does."""

    path: str
    label: str
    scan: Sequence[Point]
    found: Point | None = None
    beyond: Point | None = None

    @property
    def words(self) -> str:
        solved = [point for point in self.scan if point.utilisation is not None]
        gaps = [point for point in self.scan if point.utilisation is None]
        unsolved = (
            f" There is no solution at {', '.join(f'{point.value:.4g}' for point in gaps)}: {gaps[0].words}"
            if gaps
            else ""
        )
        if self.found is None or self.beyond is None:
            state = "A check fails" if solved[0].fails else "No check fails"
            mixed = len({point.fails for point in solved}) > 1
            finding = "The limit lies where there is no solution." if mixed else f"{state} at any value tried."
            return f"{finding}{_not_counted(max(point.undecided for point in solved))}{unsolved}"
        side = "above" if self.beyond.value > self.found.value else "below"
        changes = sum(one.fails != other.fails for one, other in pairwise(solved))
        again = " The verdict changes again further on." * (changes > 1)
        left = _not_counted(self.found.undecided)
        return (
            f"{self.label}: the limit is {self.found.value:.5g}. Just {side} it, this fails: "
            f"{self.beyond.words}.{again}{left}{unsolved}"
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "path": self.path,
            "value": self.found.value if self.found else None,
            "utilisation": self.found.utilisation if self.found else None,
            "governing_check": self.beyond.words if self.beyond else None,
            "message": self.words,
            "scan": {
                "value": [point.value for point in self.scan],
                "utilisation": [point.utilisation for point in self.scan],
            },
        }


def _not_counted(undecided: int) -> str:
    return f" Checks that are undecided or accepted, and so not counted: {undecided}." * bool(undecided)


def parse_range(text: str, path: str) -> tuple[float, float]:
    first, *others = map(number_from, text.split(":"))
    if first is None or len(others) != 1 or others[0] is None or first == others[0]:
        raise KhlabError(f"'{text[:60]}' is not from:to, with two different numbers, such as -14:-18.", path)
    return first, others[0]


def find_limit(
    case: Case, path: str, start: float, end: float, base_dir: Path | None, progress: Progress = no_progress
) -> Limit:
    """The first from `start`. A factor need not be monotonic, so the range is scanned before closing in."""
    label, varying, tried = label_of(opened(case), path), Varying(case), 0

    def at(value: float) -> Point:
        nonlocal tried
        tried, value = tried + 1, float(f"{value:.12g}")

        def report(*_: object) -> None:
            progress(min(tried / (SCAN_POINTS + 8), 0.97), f"Trying {value:.5g}")

        report()
        checks, refusal, _ = checks_of(varying.changed({path: value}), base_dir, report)
        worst = governing(checks)
        if worst is None or (refusal and worst.status != "fails"):
            return Point(value, None, refusal.message if refusal else "This case has no check that can be decided.")
        undecided = sum(check.utilisation is None for check in checks)
        return Point(value, worst.utilisation, worst.label, worst.status == "fails", undecided)

    scan = [at(value) for value in np.linspace(start, end, SCAN_POINTS)]
    if all(point.utilisation is None for point in scan):
        raise KhlabError(f"No value of the range has a solution. The first: {scan[0].words}", path)

    for one, other in pairwise(scan):
        # Beside a value with no solution, a limit may lie just short of it.
        if (one.fails, one.utilisation is None) == (other.fails, other.utilisation is None):
            continue
        kept, far = (one, other) if one.utilisation is not None else (other, one)
        for step in range(_MOST_STEPS):
            if abs(far.value - kept.value) <= _TOLERANCE * abs(end - start) * (
                1 if far.utilisation is not None else 50
            ):
                break
            middle = at(_next_value(kept, far, step))
            kept, far = (
                (middle, far) if middle.utilisation is not None and middle.fails == kept.fails else (kept, middle)
            )
        if far.utilisation is not None:
            return Limit(path, label, scan, *sorted((kept, far), key=lambda point: point.fails))
    return Limit(path, label, scan)


def _next_value(one: Point, other: Point, step: int) -> float:
    """By false position, nudged toward the middle so that both ends close in; and every third step by halving."""
    share = 0.5
    if (
        one.utilisation is not None
        and other.utilisation is not None
        and one.utilisation != other.utilisation
        and step % 3 < 2
    ):
        share = (1 - one.utilisation) / (other.utilisation - one.utilisation)
        share = min(max(share + (0.02 if share < 0.5 else -0.02), 0.02), 0.98)
    return one.value + share * (other.value - one.value)
