"""Results by their inputs and their records' hashes, within a bound on memory.

A result that the bound has pushed out is still found for as long as a page or a run holds it.
"""

import io
import pickle
import threading
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
from cachetools import LRUCache

from ..core.arrays import Array
from ..schema.result import Result

MAX_BYTES = 128 * 2**20


class _Measurer(pickle.Pickler):
    """Walks a result as pickling does, but notes each array's memory instead of copying it."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream, protocol=5)
        self.arrays: dict[int, Array] = {}

    def reducer_override(self, item: object) -> Any:
        if not isinstance(item, np.ndarray):
            return NotImplemented
        while isinstance(item.base, np.ndarray):  # one row keeps its whole table alive
            item = item.base
        self.arrays[id(item)] = item
        return int, ()


def _size_of(result: Result) -> int:
    rest = io.BytesIO()
    measurer = _Measurer(rest)
    measurer.dump(result)
    return 5 * rest.tell() + sum(array.nbytes + 100 for array in measurer.arrays.values())


_results: LRUCache[str, tuple[Result, int]] = LRUCache(MAX_BYTES, lambda item: item[1])
_held: WeakValueDictionary[str, Result] = WeakValueDictionary()
_lock = threading.Lock()


def recall(key: str) -> Result | None:
    with _lock:
        found = _results.get(key)
        return found[0] if found else _held.get(key)


def remember(key: str, result: Result) -> None:
    size = _size_of(result)
    with _lock:
        _held[key] = result
        if size <= MAX_BYTES:
            _results[key] = result, size


def forget_all() -> None:
    with _lock:
        _results.clear()
        _held.clear()
