"""The inputs that a case still takes from an example: its `assumed`, a list of paths beside `inputs`.

A path covers all that lies under it. An edit frees what it changes, and the rest stays listed until it is accepted.
"""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ..core.errors import KhlabError
from ..core.units import with_unit
from ..motion.samples import samples
from ..schema.inputs import Inputs, Spec, specs, specs_along
from ..schema.motion.records import SOURCE_KEYS
from ..schema.paths import Case, get_at, is_chain, joined, with_value, without
from .chains import cases_in, with_each_case
from .registry import method_named

ASSUMED = "assumed"
_MOST_PATHS = 5000
_LABELS = ("name", "part")  # what a row is called is no fact of the structure
_IDENTITY = (*SOURCE_KEYS, "model", "code")  # with another of these, it is another record or curve altogether


def assumed_of(case: Mapping[str, Any]) -> list[str]:
    return list(case.get(ASSUMED) or ())


def check_assumed(case: Mapping[str, Any]) -> None:
    paths = case.get(ASSUMED) or []
    if not isinstance(paths, list) or len(paths) > _MOST_PATHS or not all(isinstance(path, str) for path in paths):
        raise KhlabError(f"The assumed inputs must be a list of at most {_MOST_PATHS:,} paths.", ASSUMED)
    for path in paths:
        along = specs_along(method_named(case["method"]).inputs, path[:200])
        if sum(1 + len(positions) for _, positions in along) != len(path.split(".")):
            raise KhlabError(f"'{path[:60]}' is not an input of this method; correct or remove it.", ASSUMED)


def with_assumed(case: Case, paths: Iterable[str]) -> Case:
    listed = list(dict.fromkeys(paths))
    return {key: value for key, value in case.items() if key != ASSUMED} | ({ASSUMED: listed} if listed else {})


def is_under(path: str, parent: str) -> bool:
    return not parent or path == parent or path.startswith(f"{parent}.")


def all_assumed(example: Case) -> Case:
    """An example as the start of someone's own work. What it leaves at khlab's default is not its own."""
    model = method_named(example["method"]).inputs
    return with_assumed(example, (key for key, value in example["inputs"].items() if _counts(model, key, value)))


def accepted(case: Case) -> Case:
    """With nothing assumed, in it or in any case behind it."""
    return with_each_case(case, lambda _, rebuilt, path: with_assumed(rebuilt, ()))


def still_accepted(sender: Case, receiver: Case) -> Case:
    """The sender's chain, less what the receiver has accepted in its own copy of it and is unchanged since."""
    earlier = {case["method"]: case for path, case in cases_in(receiver).items() if path}

    def without_accepted(original: Case, case: Case, _: str) -> Case:
        if (then := earlier.get(case["method"])) is None:
            return case
        return with_assumed(
            case,
            (
                path
                for path in assumed_of(case)
                if get_at(original["inputs"], path) != get_at(then["inputs"], path)
                or any(is_under(path, other) or is_under(other, path) for other in assumed_of(then))
            ),
        )

    return with_each_case(sender, without_accepted)


def edited(case: Case, inputs: dict[str, Any]) -> Case:
    """The case with these inputs. What was assumed and is unchanged stays so, wherever its row has moved."""
    model, paths = method_named(case["method"]).inputs, assumed_of(case)

    def kept(old: Any, new: Any, was: str, now: str) -> Iterator[str]:
        whole = any(is_under(was, path) for path in paths)
        if not (whole or any(is_under(path, was) for path in paths)):
            return
        if whole and old == new:
            yield from [now] if _counts(model, now, new) else []
        elif _is_group(old) and _is_group(new) and (not was or all(old.get(key) == new.get(key) for key in _IDENTITY)):
            for key in (key for key in old if key in new):
                yield from kept(old[key], new[key], joined(was, key), joined(now, key))
        elif _is_table(old) and _is_table(new):
            for i, j in paired_rows(old, new):
                yield from kept(old[i], new[j], joined(was, i), joined(now, j))

    return with_assumed(case | {"inputs": inputs}, kept(case["inputs"], inputs, "", ""))


def cleared(case: Case, key: str = "") -> Case:
    """Without the assumed inputs under `key`, or without all. A row or a record that is wholly assumed goes."""
    inputs, gone = case["inputs"], set()
    for path in (path for path in assumed_of(case) if is_under(path, key)):
        parent, _, last = path.rpartition(".")
        if last.isdecimal() or (last in SOURCE_KEYS and parent[-1:].isdecimal()):
            gone.add(path if last.isdecimal() else parent)
        else:
            inputs = without(inputs, path)
    for table in sorted({path.rpartition(".")[0] for path in gone}, key=len, reverse=True):
        rows = [row for index, row in enumerate(get_at(inputs, table) or []) if joined(table, index) not in gone]
        inputs = with_value(inputs, table, rows)
    return with_assumed(case | {"inputs": inputs}, (path for path in assumed_of(case) if not is_under(path, key)))


def assumed_words(case: Mapping[str, Any]) -> dict[str, str]:
    """What is assumed, for a person, by the input's key: "Surcharge 15 kPa", or "Layers (curves, fines)"."""
    model: type[Inputs] = method_named(case["method"]).inputs
    paths, words = assumed_of(case), {}
    for key in dict.fromkeys(path.partition(".")[0] for path in paths):
        spec, value = specs(model)[key], case["inputs"].get(key)
        if spec.is_model and (key not in paths or key in ("record", "records")):
            parts = (part for path in paths if is_under(path, key) for part in _parts(model, case["inputs"], path))
            words[key] = f"{spec.label} ({listed})" if (listed := ", ".join(dict.fromkeys(parts))) else spec.label
        else:
            words[key] = f"{spec.label} {_value_words(spec, value)}".strip()
    return words


def _parts(model: type[Inputs], inputs: Any, path: str) -> Iterator[str]:
    """The columns of a table, or the fields of a group, that this path covers."""
    value, along = get_at(inputs, path), list(specs_along(model, path))
    if len(along) == 1:
        for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
            yield from _parts(model, inputs, joined(path, key))
    elif _counts(model, path, value):
        field = along[1][0]
        if field.name == "sample" and value in samples():
            yield samples()[value].title
        elif field.name == "scale_to_pga_g":
            yield f"scaled to {_value_words(field, value)}"
        else:
            yield field.label[0].lower() + field.label[1:] if field.label[1:2].islower() else field.label


def _value_words(spec: Spec, value: Any) -> str:
    if isinstance(value, str):
        return f"“{spec.choices.get(value, value)}”" if len(value) <= 60 else ""
    return with_unit(f"{value:g}", spec.unit) if type(value) in (int, float) else ""


def _counts(model: type[Inputs], path: str, value: Any) -> bool:
    along = list(specs_along(model, path))
    if not along or value is None or value == [] or path.rpartition(".")[2] in _LABELS:
        return False
    return bool(value != along[-1][0].default)


def _is_group(value: Any) -> bool:
    return isinstance(value, dict) and not is_chain(value)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and all(map(_is_group, value))


def _share_a_name(*rows: Any) -> bool:
    one, other = (row.get("name") if isinstance(row, dict) else None for row in rows)
    return bool(one) and one == other


def paired_rows(old: Sequence[Any], new: Sequence[Any]) -> list[tuple[int, int]]:
    """Each row that is still there, with its new position: the unchanged, those of one name, then the rest in order."""
    pairs = {i: i for i in range(len(old)) if len(old) == len(new) and old[i] == new[i]}
    for is_same in (operator.eq, _share_a_name):
        for i, row in enumerate(old):
            same = (j for j, other in enumerate(new) if is_same(row, other) and j not in pairs.values())
            if i not in pairs and (j := next(same, None)) is not None:
                pairs[i] = j
    changed = [i for i in range(len(old)) if i not in pairs], [j for j in range(len(new)) if j not in pairs.values()]
    return sorted([*pairs.items(), *zip(*changed, strict=False)], key=lambda pair: pair[1])
