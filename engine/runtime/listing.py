"""A result's inputs as rows for a person: for the report, and for saying how two cases differ."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..core.units import with_unit
from ..projects.scenarios import changes_in_words
from ..schema.inputs import Inputs, describe, spec_at, specs
from ..schema.motion.records import RecordInput
from ..schema.paths import joined
from ..schema.result import Link, Result
from ..schema.soil.logs import LogInput, SiteShear
from ..schema.values import NO_VALUE, Value
from .registry import TITLES

_NO_LIMIT = "no limit"
# A longer one is a sounding, whose readings are a table of its result.
LONGEST_TABLE = 200


@dataclass(frozen=True)
class InputRow:
    """`identity` tells apart two values that read the same, such as two records with one name."""

    label: str
    value: Value
    unit: str = ""
    source: str = ""
    identity: str = ""
    group: str = ""  # the row of a table that it is in, with which its label starts

    @property
    def text(self) -> str:
        if isinstance(self.value, bool):
            return "yes" if self.value else "no"
        if self.value == _NO_LIMIT:
            return _NO_LIMIT
        return with_unit(
            self.value if isinstance(self.value, str) else f"{self.value:.{4 if self.source else 6}g}", self.unit
        )


def source_words(link: Link) -> str:
    """Such as: Seismic coefficient (OCDI), “Berth 4”: k_h, OCDI 2009."""
    source = TITLES[link.result.method] + (f", “{link.result.name}”" if link.result.name else "")
    taken = link.result.quantity(link.take.partition(".")[2]) if link.take else None
    return f"{source}: {taken.label}" if taken else source


def input_rows(result: Result) -> dict[str, InputRow]:
    """Every input that has a value, by its path."""
    assert result.inputs is not None
    model, rows = type(result.inputs), {}
    sources = {link.path: source_words(link) for link in result.links}
    for path, value in _values(result.inputs, ""):
        where, label, unit = describe(model, path)
        identity, group = "", where
        if isinstance(value, RecordInput):
            label, identity, group = where or label, value.motion.checksum, ""
            value = ", ".join((value.motion.name, *value.motion.history))
        elif isinstance(value, LogInput):
            label, identity, group = f"{where}: {label}" if where else label, value.source.sha256, ""
            value = f"{value.words}; SHA-256 {identity}"
        elif isinstance(value, dict):
            changes, label, value = value, f"{where}: {label}", "; ".join(changes_in_words(model, value))
            identity = hashlib.sha256(repr(changes).encode()).hexdigest()
        elif isinstance(value, SiteShear):
            value = "its shear stresses"
        elif isinstance(value, list) and isinstance(value[0], Inputs):
            identity, value = hashlib.sha256(repr(value).encode()).hexdigest(), f"{len(value):,} rows"
        else:
            label, choices = f"{where}: {label}" if where else label, spec_at(model, path).choices
            value = _listed(value, choices) if isinstance(value, list) else choices.get(value, value)
        assert isinstance(value, str | int | float)
        rows[path] = InputRow(label, value, unit, sources.get(path, ""), identity, group)
    return rows


def _values(inputs: Inputs, path: str) -> Iterator[tuple[str, object]]:
    for name in specs(type(inputs)):
        value, at = getattr(inputs, name), joined(path, name)
        if name in ("kh", "kv") and getattr(inputs, "as_design", None):  # a 0 here would read as no earthquake
            continue
        is_table = isinstance(value, list) and 0 < len(value) <= LONGEST_TABLE and isinstance(value[0], Inputs)
        for index, item in enumerate(value) if is_table else [("", value)]:
            if isinstance(item, Inputs) and not isinstance(item, RecordInput | LogInput | SiteShear):
                yield from _values(item, joined(at, index))
            elif item is None and specs(type(inputs))[name].required:  # such as rigid bedrock
                yield at, inputs.model_dump(include={name})[name]
            elif item is None and specs(type(inputs))[name].default is not None:  # which is not the same as empty
                yield at, _NO_LIMIT
            elif item not in (None, [], "", {}):
                yield joined(at, index), item


def _listed(values: list[object], choices: dict[object, str]) -> str:
    def one(value: object) -> str:
        return (
            f"({_listed(value, choices)})"
            if isinstance(value, list)
            else choices.get(value) or (value if isinstance(value, str) else f"{value:.6g}")
        )

    return ", ".join(map(one, values))


def _rows_of_chain(result: Result) -> dict[tuple[str, str], InputRow]:
    """By path, and by the method of the case behind this one that they are of; "" for its own."""
    rows, counts = {("", path): row for path, row in input_rows(result).items()}, Counter[str]()
    for inner in reversed(result.chain()[:-1]):
        counts[inner.method] += 1
        title = TITLES[inner.method] + (f" {counts[inner.method]}" if counts[inner.method] > 1 else "")
        rows |= {(title, path): replace(row, label=f"{title} › {row.label}") for path, row in input_rows(inner).items()}
    return rows


def differences(results: Sequence[Result]) -> list[tuple[str, list[str]]]:
    """The label of each input that is not the same in all, with its value in each. The cases behind them count too."""
    tables, found = [_rows_of_chain(result) for result in results], []
    behind = [{title for title, _ in table} for table in tables]
    for path in dict.fromkeys(path for table in tables for path in table):
        rows = [table.get(path) for table in tables]
        if sum(path[0] in titles for titles in behind) < 2:  # the number that it gives differs, which says enough
            continue
        if len({(row.value, row.identity) if row else None for row in rows}) > 1:
            texts = [row.text if row else NO_VALUE for row in rows]
            if len(set(texts)) == 1:
                texts = [f"{row.text} ({row.identity[:6] or row.value})" for row in rows if row]
            found.append((next(row.label for row in rows if row), texts))
    return found
