"""What every solver shares: the array types, the compiler's settings and the progress callback."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
ComplexArray = NDArray[np.complexfloating[Any, Any]]
IntArray = NDArray[np.integer[Any]]

# Called with the fraction done and what is going on. It cancels the work by raising.
Progress = Callable[[float, str], None]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def no_progress(fraction: float, text: str) -> None:
    """The progress callback for a caller that does not watch."""


def kernel(function: _Function) -> _Function:
    """Compile a loop with numba, releasing the GIL so that other users' pages keep running.

    Never parallel: numba's default thread pool aborts the process when two users call it at once.
    A kernel may call only kernels of its own module, since the disk cache watches that one file for changes.
    The fast-math flags allow vectorising, but keep NaN and infinity meaningful.
    """
    options = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz", "arcp"}}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # nowhere writable to cache in
        return cast(_Function, numba.njit(**options)(function))
