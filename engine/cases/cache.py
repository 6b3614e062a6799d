"""Results by their inputs and their records' hashes, within a bound on memory."""

import pickle
import threading

from cachetools import LRUCache

from .result import Result

MAX_BYTES = 128 * 2**20


def _size_of(result: Result) -> int:
    # With out-of-band buffers, pickling measures the arrays without copying them.
    buffers: list[pickle.PickleBuffer] = []
    rest = pickle.dumps(result, protocol=5, buffer_callback=buffers.append)
    return 5 * len(rest) + sum(memoryview(buffer).nbytes for buffer in buffers)


_results: LRUCache[str, tuple[Result, int]] = LRUCache(MAX_BYTES, lambda item: item[1])
_lock = threading.Lock()


def recall(key: str) -> Result | None:
    with _lock:
        found = _results.get(key)
    return found[0] if found else None


def remember(key: str, result: Result) -> None:
    size = _size_of(result)
    if size <= MAX_BYTES:
        with _lock:
            _results[key] = result, size


def forget_all() -> None:
    with _lock:
        _results.clear()
