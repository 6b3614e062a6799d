"""Dotted paths, such as `layers.1.vs_m_s`, into the plain dictionaries and lists of a case."""

from collections.abc import Iterator
from typing import Any

from ..core.errors import KhlabError

Case = dict[str, Any]
FORMAT = 1


def is_chain(value: Any) -> bool:
    """Whether this stands for a number taken from another case."""
    return isinstance(value, dict) and "take" in value


def get_at(tree: Any, path: str, default: Any = None) -> Any:
    for part in path.split(".") if path else ():
        if isinstance(tree, dict) and part in tree:
            tree = tree[part]
        elif isinstance(tree, list) and part.isdecimal() and int(part) < len(tree):
            tree = tree[int(part)]
        else:
            return default
    return tree


def with_value(tree: Any, path: str, value: Any) -> Any:
    """A copy with one value replaced. The rest is shared, so cases must never be changed in place."""
    part, _, rest = path.partition(".")
    if isinstance(tree, list):
        if not part.isdecimal() or int(part) >= len(tree):
            raise KhlabError(f"There is no item '{part}' in a list of {len(tree)}; items count from 0.", path)
        index = int(part)
        return [*tree[:index], with_value(tree[index], rest, value) if rest else value, *tree[index + 1 :]]
    tree = tree if isinstance(tree, dict) else {}
    return {**tree, part: with_value(tree.get(part), rest, value) if rest else value}


def without(tree: Any, path: str) -> Any:
    """A copy without one key."""
    parent, _, key = path.rpartition(".")
    holder = get_at(tree, parent)
    if not isinstance(holder, dict) or key not in holder:
        return tree
    kept = {name: value for name, value in holder.items() if name != key}
    return with_value(tree, parent, kept) if parent else kept


def joined(*parts: str | int) -> str:
    return ".".join([str(part) for part in parts if part != ""])


def leaves(tree: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Every plain value with its path. A record's samples count as one value."""
    if isinstance(tree, dict):
        for key, value in tree.items():
            yield from [(joined(path, key), value)] if key == "accel_g" else leaves(value, joined(path, key))
    elif isinstance(tree, list):
        for index, value in enumerate(tree):
            yield from leaves(value, joined(path, index))
    else:
        yield path, tree
