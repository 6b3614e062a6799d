"""A table's text to a grid of numbers, whatever its separator and decimal mark."""

import csv
import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...numerics import Array
from ..record import MAX_SAMPLES
from .numbers import not_a_number, parse_block, split_numbers, to_number
from .text import HEADER_LINES, NUMBER, FileProblem, Text, too_many_samples

_MAX_COLUMNS = 64
_COMMENT = re.compile(r"\s*(#+|%|//)\s+[^\W\d]")
_SPOILT = re.compile(r"[+-]?(nan|inf|infinity|∞)|n/?a|#.*[!?]|#n/a|null|none|\*+|-+|\?+|", re.I)
_COMMA_NUMBER = re.compile(r"[+-]?\d*,\d+([eEdD][+-]?\d+)?|[+-]?\d+([eEdD][+-]?\d+)?")
_COMMA_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_POINT_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?")
_SPACE_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}([ ']\d{3})+([.,]\d*)?")


@dataclass(frozen=True)
class Grid:
    """The numeric columns of a table. `tail` is a short last row, as when one channel runs across the rows."""

    header: list[str]
    separator: str | None
    width: int
    columns: list[int]
    values: Array
    lines: list[int]
    tail: Array


def split_cells(line: str, separator: str | None) -> list[str]:
    """`separator` None is white space, and "" is a single column."""
    if separator is None:
        return split_numbers(line.replace('"', " "))
    if separator == "":
        return [line.strip('" \t')]
    cells = next(csv.reader([line[:20_000]], delimiter=separator, skipinitialspace=True)) if '"' in line else None
    return [cell.strip() for cell in cells or line.split(separator)]


def read_grid(text: Text, separator: str | None = None) -> Grid:
    if len(text.lines) > MAX_SAMPLES and sum(bool(line.strip()) for line in text.lines) > MAX_SAMPLES + HEADER_LINES:
        raise too_many_samples()
    rows = [index for index, line in enumerate(text.lines) if line.strip(' \t,;"') and not _COMMENT.match(line)]
    sample = _sample(text, rows)
    if any(len(text.lines[index]) > 2000 for index in sample):
        return _one_long_row(text, sample)
    separator = separator or _separator(text, sample)
    cells = [split_cells(text.lines[index], separator) for index in sample]
    width = Counter(len(row) for row in cells).most_common(1)[0][0]
    full = [row for row in cells if len(row) == width]
    columns = [c for c in range(width) if sum(_is_numeric(row[c]) for row in full) * 2 >= len(full)]
    if separator and len(rows) > 30:  # a shorter component has ended before the sample starts
        early = [split_cells(text.lines[index], separator) for index in rows[len(rows) // 20 : len(rows) // 20 + 40]]
        ended = [
            c
            for c in range(max(map(len, early), default=0))
            if all(c < len(row) and _is_numeric(row[c]) for row in early[len(early) // 2 :])
        ]
        columns, width = sorted({*columns, *ended}), max([width, *(c + 1 for c in ended)])
    if not columns:
        raise not_a_number(next((cell for cell in full[0] if cell), ""), sample[0])
    with_unit = [cell for cell in full[0] if re.fullmatch(rf"{NUMBER} ?(g|gal|[cm]?m/s\S*)", cell, re.I)]
    if with_unit and len(columns) == 1:
        raise FileProblem(f"'{with_unit[0]}' has its unit in the cell. Put the unit in the heading.", sample[0])
    if len(columns) > _MAX_COLUMNS:
        return _one_long_row(text, sample)
    rows = _data_rows(text, rows, separator, columns)
    header = [line[:500].rstrip() for line in text.lines[: rows[0]]]
    tail = np.empty(0)
    *before, last = ([cell for cell in split_cells(text.lines[index], separator) if cell] for index in rows[-2:])
    if before and len(last) < min(len(columns), len(before[0])):
        tail = np.array([_column([cell], rows[-1:])[0] for cell in last])
        rows = rows[:-1]
    return Grid(header, separator, width, columns, _values(text, rows, separator, columns, width), rows, tail)


def _sample(text: Text, rows: list[int]) -> list[int]:
    """Lines that are surely data: mostly digits, and spread over the file."""
    spread = rows[len(rows) // 3 :: max(1, len(rows) // 90)]
    numeric = [i for i in spread if re.search(r"(^|[\s,;\"])[+-]?[.,]?\d", text.line(i))]
    sample = [i for i in numeric if not re.search(r"[^\W\d_]{3}", text.line(i))] or numeric
    if not sample:
        raise FileProblem(
            "no values were found. It is not a known record format or a table of numbers.", len(rows) and rows[-1]
        )
    return sample


def _one_long_row(text: Text, sample: list[int]) -> Grid:
    start = next(i for i in range(sample[0] + 1) if i == sample[0] or len(text.lines[i]) > 300)
    long_rows = [index for index in range(start, len(text.lines)) if text.line(index)]
    if 1 < len(long_rows) < 5:
        raise FileProblem(
            "the table seems to have a row for each component. Transpose it, to a column for each.", start
        )
    first = text.line(start)
    decimal_comma = ";" in first or bool(re.search(r",\d+\s+[-+\d]", first))
    lines = [line.replace(",", "." if decimal_comma else " ").replace(";", " ") for line in text.lines[start:]]
    values = parse_block(lines, start)
    header = [text.line(index) for index in range(start)]
    return Grid(header, "", 1, [0], values[:, None], [start] * len(values), np.empty(0))


def _separator(text: Text, sample: list[int]) -> str | None:
    lines = [text.lines[index].strip(" ") for index in sample]

    def usual(mark: str) -> bool:
        return sum(mark in line for line in lines) * 2 > len(lines)

    for mark in ";|":
        if usual(mark):
            return mark
    if usual("\t") and not usual(",\t"):
        # Tabs that only line columns up are white space; between cells they come one at a time.
        ragged = len({line.count("\t") for line in lines}) > 1
        spaced = any(re.search(r"[.,]\d+ +[-+.\d]", line) for line in lines)
        return None if ragged or spaced else "\t"
    if not usual(","):
        return None
    if usual('"'):
        return "," if usual('",') or usual(',"') else None
    tokens = [token for line in lines for token in line.split()]
    if sum(bool(_COMMA_NUMBER.fullmatch(token)) for token in tokens) < 0.9 * len(tokens):
        if not usual(".") and any(re.search(r",0\d", line) for line in lines):
            raise FileProblem("commas both separate the values and mark decimals. Save it with semicolons.", sample[0])
        return ","
    if len(tokens) > len(lines):
        return None
    # "12,5" alone on each line: one decimal, unless the first parts count up as times or row numbers do.
    firsts = [to_number(line.partition(",")[0]) or 0.0 for line in lines]
    return "," if len(firsts) > 2 and (np.diff(firsts) > 0).all() else ""


def _signed(cell: str) -> str:
    """The two ways in which a spreadsheet's number format can show a negative: (0.5) and 0.5-."""
    if cell.endswith((")", "-")) and (found := re.fullmatch(r"\(([\d.,]+)\)|([\d.,]+)-", cell)):
        return f"-{found[1] or found[2]}"
    return cell


def _is_numeric(cell: str) -> bool:
    cell = _signed(cell)
    if to_number(cell.replace(",", ".")) is not None:
        return True
    return any(pattern.fullmatch(cell) for pattern in (_COMMA_GROUPS, _POINT_GROUPS, _SPACE_GROUPS))


def _data_rows(text: Text, rows: list[int], separator: str | None, columns: list[int]) -> list[int]:
    """The rows between the titles and any closing remarks. A spoilt first or last row counts as data."""

    def cells_of(index: int) -> list[str]:
        cells = (
            split_cells(text.line(index), separator) if separator is None else split_cells(text.lines[index], separator)
        )
        return [cells[c] if c < len(cells) else "" for c in columns]

    def complete(index: int) -> bool:
        return all(map(_is_numeric, cells_of(index))) and not text.line(index).startswith("#")

    def labelled(index: int) -> bool:
        return any(split_cells(text.lines[index], separator)[: columns[0]])

    def names_columns(index: int) -> bool:
        return all(cell and not re.search(r"(?<![a-z^/])\d", cell, re.I) for cell in cells_of(index))

    def spoilt(position: int) -> bool:
        cells = cells_of(rows[position])
        words = [cell for cell in cells if not _is_numeric(cell)]
        if len(columns) == 1:
            return bool(cells[0]) and bool(_SPOILT.fullmatch(cells[0])) and cells[0].strip("-*") != ""
        if len(words) == len(cells):
            return all(_SPOILT.fullmatch(word) for word in words) and any(word.strip("-*") for word in words)
        if text.line(rows[position]).startswith("#") and not _SPOILT.fullmatch(cells[0]):
            return False
        under_names = (
            position > 0 and names_columns(rows[position - 1]) and not re.match(r"dt|n|time|samp|step", cells[0], re.I)
        )
        stray = separator is None and len(split_cells(text.line(rows[position]), None)) > len(columns) + 1
        title = _is_numeric(cells[0]) and (stray or (not any(cells[1:]) and float(cells[0].replace(",", ".")) > 1))
        damaged = all(
            _SPOILT.fullmatch(word) or (re.match(r"\W*\d|.*\s[\d.-]+$", word) and "=" not in word) for word in words
        )
        return not title and not stray and (_is_numeric(cells[0]) or damaged or under_names)

    first = next((p for p, index in enumerate(rows[: HEADER_LINES * 5]) if complete(index)), None)
    if first is None:
        raise FileProblem("no row of numbers was found near the top of the file.", rows[0])
    # A number among the titles, such as a year, is not the start of the data.
    for position in range(min(first + 20, len(rows) // 2), first, -1):
        if position - first <= 2 and re.search(r"time|acc|unit|زمان|شتاب", text.line(rows[position]), re.I):
            first = next((p for p in range(position, len(rows)) if complete(rows[p])), first)
    # Nor is a number with a label beside it, such as "dt, 0.01", above rows that have none.
    while (
        first < min(20, len(rows) // 2)
        and labelled(rows[first])
        and not labelled(rows[len(rows) // 2])
        and len(columns) == 1
    ):
        first += 1
    while first > 0 and spoilt(first - 1):
        first -= 1
    last = len(rows)
    while last > first + 1 and _is_remark(text.line(rows[last - 1]), cells_of(rows[last - 1])):
        last -= 1
    return rows[first:last]


def _is_remark(line: str, cells: list[str]) -> bool:
    if cells[0] and _SPOILT.fullmatch(cells[0]) and not re.match(r"\*+ |-{3}", line):
        return False
    if re.match(r"[#*`/=]|-{3}|(end|max|min|mean|average|total|sum|peak|pga)\w*\b", line, re.I):
        return True
    return not any(map(_is_numeric, cells)) and len(re.findall(r"[^\W\d]{2,}", line)) > len(cells)


def _values(text: Text, rows: list[int], separator: str | None, columns: list[int], width: int) -> Array:
    lines = [text.lines[index] for index in rows]
    if separator != "" and len(columns) == width:
        try:
            values = np.loadtxt(lines, delimiter=separator, comments=None, ndmin=2)
            if np.isfinite(values).all() and values.shape[1] == width:
                return values
        except ValueError:
            pass  # decimal commas, quotes or a bad cell: go through it cell by cell
    by_column: list[list[str]] = [[] for _ in columns]
    for index, line in zip(rows, lines, strict=True):
        cells = split_cells(line, separator)
        if separator:  # a row may stop early, or have a remark beside it
            cells += [""] * (width - len(cells))
        surplus = _is_numeric(cells[width]) if separator and len(cells) > width else any(cells[width:])
        if surplus or len(cells) <= columns[-1]:
            word = next((cell for cell in cells if cell and not _is_numeric(cell)), None)
            if word and len(columns) == width:
                raise not_a_number(word, index)
            raise FileProblem(f"this line has {len(cells)} values, where the others have {width}.", index)
        for kept, column in zip(by_column, columns, strict=True):
            kept.append(cells[column])
    return np.column_stack([_column(cells, rows) for cells in by_column])


def _column(cells: list[str], rows: list[int]) -> Array:
    """One column's numbers. The column as a whole decides what a comma means. NaN fills one that ends early."""
    with_comma = [cell for cell in cells if "," in cell]
    grouped = all(_COMMA_GROUPS.fullmatch(cell) for cell in with_comma) and any("." in cell for cell in cells)
    values, count = np.full(len(cells), np.nan), max((row for row, cell in enumerate(cells, 1) if cell), default=0)
    for row, typed in enumerate(cells if count > len(cells) - 2 or count < 2 else cells[:count]):
        cell = re.sub("[ ']", "", typed) if _SPACE_GROUPS.fullmatch(typed) else _signed(typed)
        if with_comma and grouped:
            cell = cell.replace(",", "")
        elif with_comma:
            if _POINT_GROUPS.fullmatch(cell):
                if "," not in cell:
                    raise FileProblem(f"'{typed}' could be a decimal or thousands. Use one decimal mark.", rows[row])
                cell = cell.replace(".", "")
            cell = cell.replace(",", ".")
        if (value := to_number(cell)) is None:
            raise not_a_number(typed, rows[row])
        values[row] = value
    return values
