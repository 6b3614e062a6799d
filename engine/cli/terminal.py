"""What the commands share: reading a case, showing progress, and hearing Ctrl-C."""

import os
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, TypeVar

from ..core.errors import KhlabError

REFUSED = 2
INTERRUPTED = 130

_Value = TypeVar("_Value")


def interruptible(calculate: Callable[[], _Value]) -> _Value:
    """Calculate in another thread, so that Ctrl-C is heard even while a compiled loop runs. It must write no file."""
    with ThreadPoolExecutor(1) as pool:
        try:
            future = pool.submit(calculate)
            while not future.done():
                wait([future], timeout=0.2)  # on Windows, an endless wait is deaf to Ctrl-C
        except KeyboardInterrupt:
            from ..runtime.jobs import shut_down

            shut_down()  # or joblib would report their locks as leaked
            os._exit(INTERRUPTED)  # an ordinary exit would wait for every thread
    return future.result()


def read_case(path: Path) -> dict[str, Any]:
    from ..runtime.files import MAX_CASE_BYTES, parse_case

    try:
        with path.open("rb") as stream:
            return parse_case(stream.read(MAX_CASE_BYTES + 1), path.name)
    except OSError as error:
        raise KhlabError(f"The case file cannot be read: {error.strerror}.") from None


def progress_bar(fraction: float, text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r[{'#' * round(30 * fraction):30}] {text}", end="\n" * (fraction == 1), file=sys.stderr, flush=True)
