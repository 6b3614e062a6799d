"""The shapes that a section's own inertia bends it into, each from the last (Wilson, Yuan and Dickens 1982)."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array, IntArray
from ..core.kernel import kernel_in_place
from .model import Model
from .skyline import dot

_VECTORS = 60


class _Mass(NamedTuple):
    """In compressed rows. Unsigned indices spare the kernel a test for negative ones."""

    values: Array
    columns: IntArray
    starts: IntArray


def ritz_vectors(model: Model, stiffness: Any) -> Array:
    """Rows, orthonormal in the mass."""
    solve, count = model.skyline.solver(stiffness), min(_VECTORS, len(model.inertia) // 2)
    mass = _Mass(model.mass.data, model.mass.indices.astype(np.uint32), model.mass.indptr.astype(np.uint32))
    vectors, loads = np.empty((2, count, len(model.inertia)))
    for i in range(count):
        vectors[i] = solve(loads[i - 1] if i else model.inertia)
        _orthonormalise(vectors, loads, i, mass)
    return np.asarray(vectors)


@kernel_in_place
def _orthonormalise(vectors: Array, loads: Array, i: int, mass: _Mass) -> None:
    """Row i against those above it, and fill in its load, which is the mass times it."""
    vector, load = vectors[i], loads[i]
    # All but rounding lies in the last two (Lanczos), so one pass over all the others does.
    for first in (max(i - 2, 0), 0):
        for j in range(first, i):
            share, other = dot(loads[j], vector), vectors[j]
            for k in range(len(vector)):
                vector[k] -= share * other[k]

    for row in range(len(load)):
        total = 0.0
        for at in range(mass.starts[row], mass.starts[row + 1]):
            total += mass.values[at] * vector[mass.columns[at]]
        load[row] = total
    scale = 1 / math.sqrt(dot(vector, load))
    for k in range(len(vector)):
        vector[k] *= scale
        load[k] *= scale
