"""The repeated solver against LAPACK's dense one."""

import numpy as np
import pytest
from scipy import sparse

from khlab.engine.fem import skyline


@pytest.mark.parametrize("most_entries", [2_000_000, 0], ids=["by rows", "by SuperLU"])
@pytest.mark.parametrize("seed", range(8))
def test_matrices_of_one_ragged_pattern_are_solved_as_dense_ones_are(seed, most_entries, monkeypatch):
    monkeypatch.setattr(skyline, "_MOST_ENTRIES", most_entries)
    rng = np.random.default_rng(seed)
    size = rng.integers(1, 60)
    linked = np.triu(rng.random((size, size)) < rng.uniform(0, 0.2), 1)

    def matrix():
        springs = linked * 10 ** rng.uniform(-2, 2, (size, size))
        springs += springs.T
        return np.diag(springs.sum(axis=1) + rng.uniform(0.1, 1, size)) - springs

    pattern, other, load = skyline.Skyline(sparse.csc_array(matrix())), matrix(), rng.normal(size=size)
    assert pattern.solver(sparse.csc_array(other))(load) == pytest.approx(np.linalg.solve(other, load), rel=1e-8)
