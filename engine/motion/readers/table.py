"""Plain tables, SLAMMER's among them: which column is time, which are components, and in what units."""

import math
import re

import numpy as np

from ...numerics import Array
from ..record import MAX_SAMPLES
from .cells import Grid, read_grid, split_cells
from .channel import Channel, acceleration_unit, is_vertical, stated_unit
from .numbers import wrong_count
from .text import NUMBER, FileProblem, Text, not_acceleration, other_quantity, too_many_samples
from .time_column import looks_like_time, step_of

NAME = "Table"
_TIME = re.compile(r"^\W*(t|times?|tiempo|tempo|temps|zeit|sec|secs|seconds|s|ms)(?![a-z])|زمان", re.I)
_COUNTER = re.compile(r"^\W*(no|n|i|id|index|row|sample|point|step)?\W*$|ردیف", re.I)
_PERIOD = re.compile(r"^\W*(per\b|period|freq|f\W+hz|t\W*n\b)|پریود|دوره", re.I)
_ACCELERATION = re.compile(r"acc|^\W*a[_ ]?[gxyz\d]?\b|شتاب", re.I)
_COMPONENT = re.compile(
    r"(?<![a-z])(n-?s|e-?w|u-?d|up|north|east|long\w*|trans\w*|vert\w*|[neltvxyz]|h\d)(?![a-z/])", re.I
)
_OTHER_UNIT = re.compile(r"[(\[]\s*(?:mm|cm|m|in|ft)\s*(/\s*s(?:ec)?)?\s*[)\]]", re.I)
_STEP = r"(?:\bdt\b|Δt|delta[ _]?t\b|time[ _]?(?:step|increment|interval)|sampl\w* (?:interval|period)|spacing of)"
_RATE = r"(?:sampl\w*[ _]?(?:rate|freq\w*))"
_GIVEN = rf"(?:_s)?[\s,;\"]*(?:[(\[](\w+)[)\]])?[\s:=,;\"]*((?:\d*,\d+(?![\d.]))|{NUMBER})\s*(\w*)"


def matches(text: Text) -> bool:
    return True


def read(text: Text, separator: str | None = None) -> list[Channel]:
    grid = read_grid(text, separator)
    names, name_lines = _column_names(grid)
    titles = [line for index, line in enumerate(grid.header) if index not in name_lines]
    heading = max(name_lines, default=max(len(grid.header) - 1, 0))
    words = " ".join(names).strip() or "".join(grid.header[-1:])
    if _PERIOD.search(words) or re.search(r"\bp?sa\b|spectr(?!.*(match|compatib))", words, re.I):
        raise not_acceleration("spectra", heading)
    time, counter = _time_columns(grid, names)
    candidates = [c for c in range(len(names)) if c not in (time, counter)]
    if not candidates:
        raise FileProblem("the table has a time column, but no column of acceleration.", grid.lines[0])
    wanted = _acceleration_columns(names, candidates, heading)
    if not any(_says_acceleration(names[c]) for c in wanted):
        _refuse_by_title(grid.header)
    dt_s = _step(grid, names, time)
    default_units = stated_unit(titles) or (None if any(names) else stated_unit(grid.header))
    title = next(
        (line.strip('#,;" \t') for line in titles if re.search(r"\w\w\w", line) and not line.startswith("sep=")), ""
    )
    title = title.removeprefix("Time Series: ")

    warnings: tuple[str, ...] = ()
    if time is None and counter is None and len(names) > 1 and not all(names):
        across, warnings = _runs_across(grid)
        if across:
            values = np.append(grid.values.ravel(), grid.tail)
            _check_count(grid, len(values))
            return [Channel(values, dt_s, default_units, title=title, warnings=warnings)]
    if len(grid.tail):
        raise FileProblem(
            f"the last row has {len(grid.tail)} values, where the others have {len(names)}.", grid.lines[-1] + 1
        )
    _check_count(grid, len(grid.values))
    channels = []
    for c in wanted:
        component = re.sub(r"[(\[].*", "", names[c]).strip() if len(wanted) > 1 else ""
        units = acceleration_unit(names[c]) or (None if re.search(r"[(\[].*[/%\d]", names[c]) else default_units)
        vertical = is_vertical(component) or (len(wanted) == 1 and bool(re.search(r"-(UP|DWN)$", title)))
        channels.append(Channel(grid.values[:, c], dt_s, units, component, vertical, title, warnings))
    return channels


def _column_names(grid: Grid) -> tuple[list[str], list[int]]:
    """Each numeric column's heading, joined with a row of units below it, and the lines that hold them."""
    filled = [index for index, line in enumerate(grid.header) if line.strip(' \t,;"#-=`')]
    names, used = [""] * len(grid.columns), []
    for index in reversed(filled[-2:]):
        cells = _heading_cells(grid, grid.header[index].lstrip("#%! " if grid.separator else "#%! \t"))
        if cells is None:
            break
        only_units = all(re.fullmatch(r"[(\[]?(m?s|sec|-|)[)\]]?|[(\[].*[)\]]|\S*/\S*|g|gal", c, re.I) for c in cells)
        cells = [f"({cell.strip('()[]')})" if only_units and cell else cell for cell in cells]
        names = [f"{cell} {name}".strip() for cell, name in zip(cells, names, strict=True)]
        used.append(index)
        if not only_units:
            break
    return names, used


def _heading_cells(grid: Grid, line: str) -> list[str] | None:
    if re.search(r"[=:]\s*[\d.]|^sep=", line):
        return None
    if grid.width == 1:
        return [line] if len(line.split()) <= 3 and not re.search(r"(?<![a-z^/*])\d", line, re.I) else None
    options = [split_cells(line, grid.separator)] if grid.separator else []
    # Under white space a heading may hold spaces of its own: "Time (s)   Acc (g)".
    options += [re.split(r"\s{2,}|\s*[\t,;]\s*", line), re.split(r"\s+(?![(\[\s])(?![^(\[]*[)\]])", line), line.split()]
    for cells in options:
        if grid.columns[-1] < len(cells) and not any(cells[grid.width :]):
            chosen = [cells[c].strip('" ') for c in grid.columns]
            numbered = any(re.fullmatch(NUMBER, cell) for cell in chosen)
            if sum(map(bool, chosen)) >= max(min(2, len(chosen)), len(chosen) - 1) and not numbered:
                return chosen
    return None


def _time_columns(grid: Grid, names: list[str]) -> tuple[int | None, int | None]:
    """The column of times, and a column that only numbers the rows."""
    time = counter = None
    for c, name in enumerate(names):
        values = grid.values[:, c]
        # A lone "T" may be the transverse component, so only the full word is believed unseen.
        named = bool(_TIME.search(name)) and not acceleration_unit(name)
        if (
            named
            and time is None
            and (re.search(r"time\b(?! ?(ser|hist))|زمان", name, re.I) or looks_like_time(values))
        ):
            time = c
        elif len(names) > 1 and _COUNTER.search(name) and values[0] in (0, 1) and (np.diff(values) == 1).all():
            counter = c
    if time is None and len(names) > 1:
        edges = [c for c in (0, 1, len(names) - 1) if c != counter and not _says_acceleration(names[c])]
        time = next((c for c in edges if looks_like_time(grid.values[:, c])), None)
    return time, counter


def _says_acceleration(name: str) -> bool:
    return bool(acceleration_unit(name) or _ACCELERATION.search(name))


def _content(name: str) -> str | None:
    if unit := _OTHER_UNIT.search(name):
        return "velocity" if unit[1] else "displacement"
    return None if acceleration_unit(name) else other_quantity(name)


def _acceleration_columns(names: list[str], candidates: list[int], heading: int) -> list[int]:
    possible = [c for c in candidates if not _content(names[c])]
    if not possible:
        raise not_acceleration(_content(names[candidates[0]]) or "other data", heading)
    return [c for c in possible if _says_acceleration(names[c]) or _COMPONENT.search(names[c])] or possible


def _refuse_by_title(header: list[str]) -> None:
    if any(re.search(r"acc|شتاب", line, re.I) and not re.search("spectr", line, re.I) for line in header):
        return
    for index, line in enumerate(header):
        if not re.search(r"wave|vs30|peak|match|compatib", line, re.I) and (content := _content(line)):
            raise not_acceleration(content, index)


def _step(grid: Grid, names: list[str], time: int | None) -> float | None:
    stated, index = _stated_step(grid.header)
    if time is None:
        return stated
    if len(grid.values) < 2:
        raise FileProblem("the table has one row, and a record needs at least 2.", grid.lines[0])
    milliseconds = re.search(r"(?<![a-z])(ms|msec|millisec\w*)\b", names[time], re.I)
    step = step_of(grid.values[:, time], grid.lines) / (1000 if milliseconds else 1)
    if step >= 1:
        raise FileProblem(
            f"the time column steps by {step:g}, too much for seconds. Give times in s, or head it 'Time (ms)'.",
            grid.lines[1],
        )
    if stated and not math.isclose(stated, step, rel_tol=0.01):
        raise FileProblem(f"this line gives a step of {stated:g} s, but the time column steps by {step:g} s.", index)
    return step


def _stated_step(header: list[str]) -> tuple[float | None, int]:
    for index, line in enumerate(header):
        for pattern in (_STEP, _RATE):
            if found := re.search(pattern + _GIVEN, line, re.I):
                value = float(found[2].replace(",", ".").lower().replace("d", "e"))
                unit = (found[1] or found[3]).lower()
                if not 0 < value < math.inf:
                    raise FileProblem("the time step or sampling rate must be above 0.", index)
                if pattern == _RATE and unit not in ("s", "sec", "ms"):
                    return 1 / value / (1000 if unit == "khz" else 1), index
                return value / (1000 if unit in ("ms", "msec") else 1), index
    return None, 0


def _check_count(grid: Grid, count: int) -> None:
    if count > MAX_SAMPLES:
        raise too_many_samples()
    for line in grid.header:
        found = re.search(r"(?:npts|(?:number|no\.) of (?:points|samples|data))[\s:=,;\"]*(\d+)", line, re.I)
        if found and count < int(found[1]):
            raise wrong_count(count, int(found[1]), grid.lines[-1])


def _runs_across(grid: Grid) -> tuple[bool, tuple[str, ...]]:
    """Whether unnamed columns are one channel read along the rows: ground motion is smoother in its true order."""
    values = grid.values

    def roughness(steps: Array) -> float:
        return float(np.abs(steps).mean()) if steps.size else math.inf

    along, down = roughness(np.diff(values.ravel())), roughness(np.diff(values, axis=0))
    if down < 0.7 * along:
        return False, ()
    if along < 0.7 * down or len(grid.tail):
        return True, ()
    count = values.shape[1]
    reading = "one channel running along the rows" if count > 3 else "separate components"
    return count > 3, (
        f"its {count} columns have no names or times, and were read as {reading}. "
        "If that is wrong, name the columns or save one value per line.",
    )
