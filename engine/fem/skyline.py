"""Solving K·u = f again and again, for positive definite matrices that share one pattern.

On the usual meshes, Cholesky's factor by rows from their first entry is made and used four times as
quickly as SuperLU's, since each row is one run of memory. On a large one it takes more room, and SuperLU is used.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ..core.arrays import Array, IntArray
from ..core.kernel import kernel, kernel_in_place

_MOST_ENTRIES = 2_000_000

Solve = Callable[[Array], Array]


class Skyline:
    """Made from one matrix in compressed columns. The others must store their entries as it does."""

    def __init__(self, matrix: Any) -> None:
        self._order = reverse_cuthill_mckee(matrix, symmetric_mode=True)
        number = np.argsort(self._order)
        widths = number + 1 - np.minimum.reduceat(number[matrix.indices], matrix.indptr[:-1])
        self._starts = np.append(0, np.cumsum(widths[self._order]))
        self._is_small = self._starts[-1] <= _MOST_ENTRIES
        if self._is_small:
            row, column = np.repeat(number, np.diff(matrix.indptr)), number[matrix.indices]
            self._lower = np.flatnonzero(column <= row)
            self._places = (self._starts[row + 1] - 1 - row + column)[self._lower]

    def solver(self, matrix: Any) -> Solve:
        """From loads to displacements."""
        if not self._is_small:  # an ordering for symmetric matrices makes the factors far smaller
            factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
            by_superlu: Solve = factors.solve
            return by_superlu
        rows = np.zeros(self._starts[-1])
        rows[self._places] = matrix.data[self._lower]
        _factorise(rows, self._starts)
        return lambda load: _solved(rows, self._starts, self._order, load)


@kernel
def _solved(rows: Array, starts: IntArray, order: IntArray, load: Array) -> Array:
    ordered, displacement = np.empty(len(load)), np.empty(len(load))
    for i in range(len(load)):
        ordered[i] = load[order[i]]
    _substitute(rows, starts, ordered)
    for i in range(len(load)):
        displacement[order[i]] = ordered[i]
    return displacement


@kernel_in_place
def dot(one: Array, other: Array) -> float:
    """Over the length of the first."""
    total = 0.0
    for k in range(len(one)):
        total += one[k] * other[k]
    return total


@kernel_in_place
def _factorise(rows: Array, starts: IntArray) -> None:
    """Each row ends on the diagonal, where the factor keeps its inverse."""
    for i in range(len(starts) - 1):
        row = rows[starts[i] : starts[i + 1]]
        for k in range(len(row)):
            j = i + 1 - len(row) + k
            diagonal = starts[j + 1] - 1
            shared = min(k, diagonal - starts[j])
            left = row[k] - dot(row[k - shared : k], rows[diagonal - shared : diagonal])
            row[k] = left * rows[diagonal] if j < i else 1 / math.sqrt(left)


@kernel_in_place
def _substitute(rows: Array, starts: IntArray, values: Array) -> None:
    for i in range(len(values)):
        row = rows[starts[i] : starts[i + 1]]
        values[i] = (values[i] - dot(values[i + 1 - len(row) : i], row)) * row[-1]
    for i in range(len(values) - 1, -1, -1):
        row = rows[starts[i] : starts[i + 1]]
        before, value = values[i + 1 - len(row) : i], values[i] * row[-1]
        values[i] = value
        for k in range(len(before)):
            before[k] -= value * row[k]
