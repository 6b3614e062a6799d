"""Linear and equivalent-linear site response, as in SHAKE91, with G* = G·(1 − 2ξ² + 2iξ·√(1 − ξ²)).

The waves A and B of each sublayer are kept divided by their growth e^(ikz), so a deep, damped column cannot overflow.
"""

import cmath
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import fft

from ..core.arrays import Array, ComplexArray
from ..core.kernel import inlined, kernel
from ..core.progress import Progress, no_progress
from ..core.units import GRAVITY_M_S2
from ..motion.record import Record
from .column import SoilColumn
from .response import ColumnResponse, Transfer, Watch

TOLERANCE = 0.001
MAX_ITERATIONS = 50
MAX_TRANSFER_ROWS = 150_000
# How many complex values of the spectra are held at once, and how many of those go through one inverse transform.
_HELD_VALUES, _TRANSFORMED_VALUES = 2_000_000, 100_000


def _complex_factor(damping: Array | float) -> ComplexArray:
    return np.asarray(1 - 2 * damping**2 + 2j * damping * np.sqrt(1 - damping**2))


def padded_size(npts: int, dt_s: float) -> int:
    """The transform's length: the record, and then zeros for as long again or for 20 s, so that it does not wrap."""
    return int(fft.next_fast_len(npts + max(npts, min(int(20 / dt_s), 100_000)), real=True))


def respond(
    column: SoilColumn,
    record: Record,
    watch: Watch,
    kept: int,
    *,
    strain_ratio: float | None,
    progress: Progress = no_progress,
) -> ColumnResponse:
    """The response to vertical shear waves (Idriss and Sun 1992). `kept` is how many samples of each history to return.

    From their small-strain values, G and ξ are read again at `strain_ratio` times each sublayer's peak strain, until
    they change by under 0.1% everywhere. A `strain_ratio` of None is the linear analysis.
    """
    size, count = padded_size(record.npts, record.dt_s), len(column.thickness_m)
    # Working at a peak of 1 lets the transforms run in single precision, at twice the speed, for any size of motion.
    accel = fft.rfft((record.accel_g / record.pga_g).astype(np.float32), size)
    step_rad_s = 2 * np.pi / (size * record.dt_s)
    velocity = np.zeros_like(accel)
    velocity[1:] = accel[1:] * (100 * GRAVITY_M_S2 / (1j * step_rad_s)) / np.arange(1, len(accel), dtype=np.float32)

    def history(spectrum: ComplexArray) -> Array:
        return np.asarray(fft.irfft(spectrum, size)[:kept] * record.pga_g)

    def peaks(rows: ComplexArray) -> list[float]:
        batch = max(1, _TRANSFORMED_VALUES // len(accel))
        histories = (fft.irfft(rows[start : start + batch], size) for start in range(0, len(rows), batch))
        return [peak for part in histories for peak in np.maximum(part.max(axis=1), -part.min(axis=1)).tolist()]

    g_ratio, damping_pct = column.properties(np.zeros(count))
    for iteration in range(1, MAX_ITERATIONS + 1):
        progress(1 - 0.85**iteration, f"iteration {iteration}")
        modulus = column.gmax_kpa * g_ratio * _complex_factor(damping_pct / 100)
        waves, found = _Waves(column, modulus, step_rad_s), []
        for first, rows in waves.spectra(velocity, of_strain=True):
            found += peaks(rows)
            if first <= watch.sublayer < first + len(rows):
                watched = rows[watch.sublayer - first].copy()
        del rows
        strain_pct = np.array(found) * record.pga_g

        new_g, new_damping = column.properties((strain_ratio or 0) * strain_pct)
        change = max(
            np.abs(new_g / g_ratio - 1).max(), (np.abs(new_damping - damping_pct) / np.maximum(new_damping, 1e-6)).max()
        )
        if not change >= TOLERANCE or iteration == MAX_ITERATIONS:
            break
        g_ratio, damping_pct = new_g, new_damping
    strain, stress = history(watched), history(watched * complex(modulus[watch.sublayer] / 100))
    del velocity, watched

    accel_g, found = np.empty((len(watch.nodes), kept), np.float32), []
    for first, rows in waves.spectra(accel, of_strain=False):
        found += peaks(rows)
        for index in np.flatnonzero((first <= watch.nodes) & (watch.nodes < first + len(rows))):
            accel_g[index] = history(rows[watch.nodes[index] - first])
        if first == 0:
            last_peak = np.abs(fft.irfft(rows[0], size)[int(0.9 * size) : int(0.95 * size)]).max()
    del rows

    every = 1 + (len(accel) - 1) // MAX_TRANSFER_ROWS
    transfer = _Waves(column, modulus, every * step_rad_s).transfer(len(accel[::every])) if watch.transfer else None
    return ColumnResponse(
        dt_s=record.dt_s,
        accel_g=accel_g,
        pga_g=np.array(found) * record.pga_g,
        max_strain_pct=strain_pct,
        max_stress_kpa=column.gmax_kpa * g_ratio * strain_pct / 100,
        g_ratio=g_ratio,
        damping_pct=damping_pct,
        max_ru=np.zeros(count),
        strain_pct=strain,
        stress_kpa=stress,
        ru=np.zeros(0),
        iterations=iteration,
        converged=bool(change < TOLERANCE),
        transfer=transfer,
        wraps_round=bool(last_peak > 0.02 * found[0]),
    )


class _Split(NamedTuple):
    """Complex values with their parts in arrays of their own, over which a loop vectorises."""

    re: Array
    im: Array

    @classmethod
    def of(cls, values: ComplexArray) -> "_Split":
        return cls(values.real.copy(), values.imag.copy())

    def joined(self) -> ComplexArray:
        values = np.empty(len(self.re), complex)
        values.real, values.imag = self
        return values


def _ones(size: int) -> _Split:
    return _Split(np.ones(size), np.zeros(size))


class _Waves:
    """The column at given complex moduli, for frequencies that rise from 0 by `step_rad_s`.

    A sublayer of no thickness stands for the top of the rock, so that the base's motion is found like any other.
    A contrast of 0 above it makes the base rigid, and then 2A in the rock is the motion of the base itself.
    """

    def __init__(self, column: SoilColumn, modulus_kpa: ComplexArray, step_rad_s: float) -> None:
        impedance, at_base = np.sqrt(modulus_kpa * column.density_t_m3), 0j
        if column.base_impedance and column.rock:
            at_base = impedance[-1] / (column.base_impedance * np.sqrt(_complex_factor(column.rock.damping)))
        self.contrast = np.append(impedance[:-1] / impedance[1:], [at_base, 1])
        self.slowness = np.append(column.density_t_m3 / impedance, 0)
        # −i·k·h of each sublayer at the first frequency, and the same from its top down to the rock.
        self.across = -1j * step_rad_s * self.slowness * np.append(column.thickness_m, 0)
        self.to_rock = np.cumsum(self.across[::-1])[::-1]
        self.step_rad_s = step_rad_s

    def _in_rock(self, size: int) -> ComplexArray:
        """A, for A = B = 1 at the surface."""
        a, b = _ones(size), _ones(size)
        _descend(self.across, self.contrast, a, b, of_strain=False, out=np.empty((0, size), np.complex64))
        return a.joined()

    def transfer(self, size: int) -> Transfer:
        """At the first `size` frequencies."""
        amplitude, number = 1 / np.abs(self._in_rock(size)), np.arange(size)
        amplitude *= np.exp(self.to_rock[0].real * number)
        return Transfer(number * (self.step_rad_s / (2 * np.pi)), amplitude)

    def spectra(self, source: ComplexArray, *, of_strain: bool) -> Iterator[tuple[int, ComplexArray]]:
        """Strain at each sublayer's middle (from the velocity), or motion at each boundary, from the surface down.

        They come in blocks, each with the number of its first row. The next block overwrites the last.
        """
        size, count = len(source), len(self.across)
        held = min(count, max(1, _HELD_VALUES // size))
        # Every row is divided by the wave in the rock, so with several blocks that takes a descent of its own.
        scale = _Split.of(source / self._in_rock(size)) if held < count else None
        exponents = self.to_rock - (self.across / 2 if of_strain else 0)
        factors = (self.slowness if of_strain else np.ones(count, complex)) / 2
        a, b, block = _ones(size), _ones(size), np.empty((held, size), np.complex64)
        for first in range(0, count, held):
            part, rows = slice(first, first + held), block[: count - first]
            _descend(self.across[part], self.contrast[part], a, b, of_strain, rows)
            if scale is None:
                scale = _Split.of(source / a.joined())
            _rescale(rows, scale, exponents[part], factors[part])
            if len(rows := rows[: count - of_strain - first]):  # the rock has no strain
                yield first, rows


@inlined
def _at(values: _Split, j: int) -> complex:
    return complex(values.re[j], values.im[j])


@kernel
def _powers(exponent: complex, factor: complex, out: _Split) -> None:
    """factor·exp(j·exponent) for every j, by products, which is far quicker than an exponential each."""
    re, im = out
    re[0], im[0], done = factor.real, factor.imag, 1
    while done < len(re):
        stride = cmath.exp(done * exponent) if (done * exponent).real > -40 else 0j
        next_re, next_im = re[done : 2 * done], im[done : 2 * done]
        for j in range(len(next_re)):
            value = complex(re[j], im[j]) * stride
            next_re[j], next_im[j] = value.real, value.imag
        done *= 2


@kernel
def _descend(
    across: ComplexArray, contrast: ComplexArray, a: _Split, b: _Split, of_strain: bool, out: ComplexArray
) -> None:
    """Carry the waves A and B down through these sublayers, writing each one's row if `out` has any.

    With α the contrast, A′ = ½·[A·(1 + α) + B·(1 − α)·e^(−2ikh)] and B′ = ½·[A·(1 − α) + B·(1 + α)·e^(−2ikh)].
    """
    size, (a_re, a_im), (b_re, b_im) = len(a.re), a, b
    decay = _Split(np.empty(size), np.empty(size))
    for m in range(len(across)):
        _powers(across[m], 1 + 0j, decay)
        if len(out):
            row = out[m]
            if of_strain:
                for j in range(size):
                    row[j] = _at(a, j) - _at(b, j) * _at(decay, j)
            else:
                for j in range(size):
                    row[j] = _at(a, j) + _at(b, j)
        ratio = contrast[m] / 2
        for j in range(size):
            up, down = _at(a, j), _at(b, j) * _at(decay, j) * _at(decay, j)
            total, difference = up + down, (up - down) * ratio
            a_re[j], a_im[j] = total.real / 2 + difference.real, total.imag / 2 + difference.imag
            b_re[j], b_im[j] = total.real / 2 - difference.real, total.imag / 2 - difference.imag


@kernel
def _rescale(rows: ComplexArray, scale: _Split, exponents: ComplexArray, factors: ComplexArray) -> None:
    """Scale the rows to the input, and give each back the growth that it was divided by."""
    decay = _Split(np.empty(len(scale.re)), np.empty(len(scale.re)))
    for m in range(len(rows)):
        _powers(exponents[m], factors[m], decay)
        row = rows[m]
        for j in range(len(row)):
            row[j] *= _at(scale, j) * _at(decay, j)
