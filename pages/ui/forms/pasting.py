"""Cells copied from a spreadsheet, with or without their headings, as the rows of a table."""

import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from khlab.engine import KhlabError
from khlab.engine.schema.inputs import Spec
from khlab.engine.schema.typed import number_from, two_readings, typed_values

from .cells import TableColumn, columns_of, empty_row, is_blank, with_cell

MAX_CHARACTERS = 100_000
_HEADING = re.compile(r"(?P<name>.*?)\s*(?:[(\[](?P<unit>.*)[)\]])?", re.DOTALL)
_SAME_UNITS = {"deg": "°", "degree": "°", "degrees": "°", "pct": "%", "-": ""}
_OF_NAMES = ("layer", "block", "zone", "material", "soil", "no", "#")
_SPELT = {"γ": "gamma", "φ": "phi", "δ": "delta", "ξ": "xi"}


class Paste(NamedTuple):
    """`is_whole` says that it is the whole table, so that any rows below it go."""

    lines: list[list[str]]
    columns: list[TableColumn]
    first_row: int
    is_whole: bool

    def over(self, rows: Sequence[Any], table: Spec) -> list[Any]:
        end, rows = self.first_row + len(self.lines), self._in_its_order(rows, table)
        changed = [*rows, *(empty_row(table) for _ in range(end - len(rows)))]
        for index, line in enumerate(self.lines, self.first_row):
            for column, cell in zip(self.columns, line, strict=True):
                try:
                    changed[index] = with_cell(changed[index], column, cell)
                except KhlabError as error:
                    raise error.under("", f"Row {index - self.first_row + 1}") from None
        return [row for row in (changed[:end] if self.is_whole else changed) if not is_blank(row)]

    def _in_its_order(self, rows: Sequence[Any], table: Spec) -> Sequence[Any]:
        """A whole table's other columns go with their names, and never to a row of another name."""
        paths = [each.path for each in self.columns]
        if not self.is_whole or "name" not in paths:
            return rows
        named = {row["name"]: row for row in rows if row.get("name")}
        unnamed = {index: row for index, row in enumerate(rows) if not row.get("name")}
        names = (line[paths.index("name")] for line in self.lines)
        return [named.get(name) or unnamed.get(index) or empty_row(table) for index, name in enumerate(names)]


def read_paste(text: str, table: Spec, shown: list[TableColumn], row: int, column: int) -> Paste:
    """`row` and `column` are those of the cell that is selected."""
    if len(text) > MAX_CHARACTERS:
        raise KhlabError(f"It has more than the limit of {MAX_CHARACTERS:,} characters.")
    lines = _lines(text)
    if not lines:
        raise KhlabError("It is empty.")

    # A part's columns, such as the strength after shaking, have the same headings as the row's own.
    offered = shown if any("." in each.path and not each.union for each in shown) else columns_of(table)
    count = _heading_lines(lines, offered, selected=shown[column])
    headings, lines = [" ".join(cells).strip() for cells in zip(*lines[:count], strict=True)], lines[count:]
    named = [_column_called(heading, offered) for heading in headings]
    columns = [each for each in named if each]
    if not columns:
        columns = _by_position(lines, shown, column)
    elif len(columns) < len(named) or len({each.path for each in columns}) < len(columns):
        odd = next(text for index, text in enumerate(headings) if not named[index] or named[index] in named[:index])
        known = ", ".join(each.label for each in offered)
        raise KhlabError(
            f"Its heading '{odd[:40]}' names no column, or one that is taken. They are: {known}. Rename it, or leave "
            f"it out."
        )
    for heading, taken in zip(headings, columns, strict=False):
        _check_unit(heading, taken)

    from_the_corner = row == 0 and len(lines) > 1 and column <= sum(each.is_name for each in shown)
    is_whole = len(columns) > 1 and (bool(headings) or from_the_corner)
    return Paste(lines, columns, first_row=0 if headings else row, is_whole=is_whole)


def _heading_lines(lines: list[list[str]], offered: list[TableColumn], selected: TableColumn) -> int:
    """Up to two. Lacking a number does not make a line one: a row may have only its name so far."""
    has_numbers = [any(map(_is_number, cells)) for cells in zip(*lines, strict=True)]

    def is_heading(line: list[str], *, is_first: bool) -> bool:
        named = [_column_called(cell, offered) for cell in line]
        if any(cell and below for cell, below in zip(line, has_numbers, strict=True)):
            return True
        if len(line) == 1:  # a zone may be called Core, as a column is
            return is_first and _parts(line[0])[0] in _spellings(selected)
        return all(named) or _key(line[0]) == "name" or not any(_parts(cell)[0] for cell in line)

    wordy = takewhile(lambda line: not any(map(_is_number, line)), lines[: min(2, len(lines) - 1)])
    return max((index + 1 for index, line in enumerate(wordy) if is_heading(line, is_first=not index)), default=0)


def _lines(text: str) -> list[list[str]]:
    if "\t" in text or ";" in text:
        found = list(csv.reader(io.StringIO(text, newline=None), delimiter="\t" if "\t" in text else ";"))
    else:  # one column, or numbers from a text file
        found = [_numbers_in(line) or [line] for line in text.splitlines()]
    found = [[cell.strip() for cell in line] for line in found if any(cell.strip() for cell in line)]
    width = max((index + 1 for line in found for index, cell in enumerate(line) if cell), default=0)
    return [(line + [""] * width)[:width] for line in found]


def _numbers_in(line: str) -> list[str]:
    values = typed_values(line)
    return list(map(repr, values)) if len(values) > 1 and all(isinstance(each, float) for each in values) else []


def _is_number(cell: str) -> bool:
    return number_from(cell) is not None or two_readings(cell) is not None


def _by_position(lines: list[list[str]], shown: list[TableColumn], start: int) -> list[TableColumn]:
    """Names go to the names' column and numbers past it, whichever of the two first columns was clicked."""
    width, first = len(lines[0]), [line[0] for line in lines if line[0]]
    if shown[0].is_name and start <= 1 and width > 1:
        numbered = all(_is_number(line[-1]) for line in lines) and width > sum(each.is_number for each in shown)
        start = 1 if all(map(_is_number, first)) and first and not (numbered and _counts_up(first)) else 0
    if start + width > len(shown):
        room = ", ".join(each.label for each in shown[start:])
        raise KhlabError(
            f"It has {width} columns, for these {len(shown) - start}: {room}. Paste fewer, or with headings."
        )
    return shown[start : start + width]


def _counts_up(cells: list[str]) -> bool:
    return [number_from(cell) for cell in cells] == list(range(1, len(cells) + 1))


def _key(text: str) -> str:
    flat = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\s_^'′.]", "", "".join(_SPELT.get(letter, letter) for letter in flat))


def _parts(heading: str) -> tuple[str, str]:
    found = _HEADING.fullmatch(heading)
    assert found
    return _key(found["name"]), _key(found["unit"] or "")


def _column_called(heading: str, columns: list[TableColumn]) -> TableColumn | None:
    name, _ = _parts(heading)
    spellings = {column.path: _spellings(column) for column in columns}
    same = [column for column in columns if name in spellings[column.path]]
    begun = [
        column for column in columns if len(name) > 2 and any(word.startswith(name) for word in spellings[column.path])
    ]
    if same or len(begun) == 1:
        return (same or begun)[0]
    return columns[0] if columns[0].is_name and name in _OF_NAMES else None


def _spellings(column: TableColumn) -> set[str]:
    words = [column.label, column.path, column.union.name if column.union else ""]
    words += [column.field.symbol, column.field.full_label] if column.field else []
    return {_key(word) for word in words if word}


def _check_unit(heading: str, taken: TableColumn) -> None:
    unit = _parts(heading)[1]
    if unit and taken.unit and _SAME_UNITS.get(unit, unit) != _key(taken.unit):
        raise KhlabError(f"Its column '{heading[:40]}' would go into {taken.label}, which is in {taken.unit}.")
