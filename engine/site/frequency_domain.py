"""Linear and equivalent-linear site response, as in SHAKE91, with G* = G·(1 − 2ξ² + 2iξ·√(1 − ξ²)).

The waves A and B of each sublayer are kept divided by their growth e^(ikz), so a deep, damped column cannot overflow.
"""

import cmath

import numpy as np
from scipy import fft

from ..motion.record import Record
from ..numerics import Array, ComplexArray, Progress, kernel, no_progress
from ..units import GRAVITY_M_S2
from .column import ColumnResponse, SoilColumn, Watch

TOLERANCE = 0.001
MAX_ITERATIONS = 50
_STRAIN, _MOTION = 0, 1


def _complex_factor(damping: Array | float) -> ComplexArray:
    return np.asarray(1 - 2 * damping**2 + 2j * damping * np.sqrt(1 - damping**2))


def padded_size(npts: int, dt_s: float) -> int:
    return int(fft.next_fast_len(npts + max(npts, min(int(20 / dt_s), 100_000)), real=True))


def respond(
    column: SoilColumn,
    record: Record,
    watch: Watch,
    kept: int,
    strain_ratio: float | None,
    progress: Progress = no_progress,
) -> ColumnResponse:
    """`strain_ratio` None is the linear analysis. `kept` is how many samples of each history to return."""
    size = padded_size(record.npts, record.dt_s)
    frequency_hz, count = fft.rfftfreq(size, record.dt_s), len(column.thickness_m)
    # Working at a peak of 1 lets the transforms run in single precision, at twice the speed, for any size of motion.
    accel = fft.rfft(record.accel_g / record.pga_g, size)
    velocity = np.append(0, accel[1:] / (2j * np.pi * frequency_hz[1:])) * (100 * GRAVITY_M_S2)
    spectra, transfer = np.empty((count + 1, len(accel)), np.complex64), np.empty(len(accel), complex)

    def waves(modulus: ComplexArray, source: ComplexArray, wanted: int) -> None:
        impedance = np.sqrt(modulus * column.density_t_m3)
        rock = (
            column.base_impedance * np.sqrt(_complex_factor(column.rock.damping))
            if column.base_impedance and column.rock
            else None
        )
        contrast = np.append(impedance[:-1] / impedance[1:], 0 if rock is None else impedance[-1] / rock)
        _propagate(
            column.density_t_m3 / impedance,
            column.thickness_m,
            contrast,
            2 * np.pi * frequency_hz[1],
            source,
            wanted,
            spectra,
            transfer,
        )

    def peaks(rows: ComplexArray) -> Array:
        histories = (fft.irfft(rows[start : start + 16], size) for start in range(0, len(rows), 16))
        found = [np.maximum(part.max(axis=1), -part.min(axis=1)) for part in histories]
        return np.asarray(np.concatenate(found, dtype=float) * record.pga_g)

    def history(spectrum: ComplexArray) -> Array:
        return np.asarray(fft.irfft(spectrum, size)[..., :kept].astype(float) * record.pga_g)

    g_ratio, damping_pct = column.properties(np.zeros(count))
    for iteration in range(1, MAX_ITERATIONS + 1):
        progress(1 - 0.85**iteration, f"iteration {iteration}")
        modulus = column.gmax_kpa * g_ratio * _complex_factor(damping_pct / 100)
        waves(modulus, velocity, _STRAIN)
        strain_pct = peaks(spectra[:count])
        new_g, new_damping = column.properties((strain_ratio or 0) * strain_pct)
        change = max(
            np.abs(new_g / g_ratio - 1).max(), (np.abs(new_damping - damping_pct) / np.maximum(new_damping, 1e-6)).max()
        )
        if not change >= TOLERANCE or iteration == MAX_ITERATIONS:
            break
        g_ratio, damping_pct = new_g, new_damping
    strain, stress = history(spectra[watch.sublayer]), history(spectra[watch.sublayer] * modulus[watch.sublayer] / 100)
    waves(modulus, accel, _MOTION)
    surface = np.abs(fft.irfft(spectra[0], size))
    return ColumnResponse(
        history(spectra[watch.nodes]),
        peaks(spectra),
        strain_pct,
        column.gmax_kpa * g_ratio * strain_pct / 100,
        g_ratio,
        damping_pct,
        np.zeros(count),
        strain,
        stress,
        np.zeros(0),
        iteration,
        bool(change < TOLERANCE),
        (frequency_hz, np.abs(transfer)),
        bool(surface[int(0.9 * size) : int(0.95 * size)].max() > 0.02 * surface.max()),
    )


@kernel
def _powers(exponent: complex, out: ComplexArray) -> None:
    """exp(j·exponent) for every j, as products of two short tables, which is far quicker than an exponential each."""
    low = np.empty(64, np.complex128)
    for j in range(64):
        low[j] = cmath.exp(j * exponent)
    for start in range(0, len(out), 64):
        high = cmath.exp(start * exponent) if (start * exponent).real > -40 else 0j
        for j in range(min(64, len(out) - start)):
            out[start + j] = high * low[j]


@kernel
def _propagate(
    slowness: ComplexArray,
    thickness: Array,
    contrast: ComplexArray,
    step: float,
    source: ComplexArray,
    wanted: int,
    out: ComplexArray,
    transfer: ComplexArray,
) -> None:
    """The spectra of strain at each sublayer's middle (from the velocity), or of motion at each boundary.

    A last contrast of 0 makes the base rigid, and then 2A in the rock is the motion of the base itself.
    """
    count, size = len(thickness), len(source)
    a, b, decay = np.ones(size, np.complex128), np.ones(size, np.complex128), np.empty(size, np.complex128)
    for m in range(count):
        _powers(-1j * step * slowness[m] * thickness[m], decay)
        row, ratio = out[m], contrast[m]
        if wanted == _STRAIN:
            for j in range(size):
                row[j] = a[j] - b[j] * decay[j]
        else:
            for j in range(size):
                row[j] = a[j] + b[j]
        for j in range(size):
            down = b[j] * decay[j] * decay[j]
            mean, difference = (a[j] + down) * 0.5, (a[j] - down) * ratio * 0.5
            a[j], b[j] = mean + difference, mean - difference
    for j in range(size):
        out[count, j] = (a[j] + b[j]) * source[j] / (2 * a[j])
        transfer[j] = 1 / a[j]
        a[j] = source[j] * transfer[j] * 0.5
    travel = 0j
    for m in range(count - 1, -1, -1):
        travel += slowness[m] * thickness[m]
        _powers(-1j * step * (travel - (slowness[m] * thickness[m] / 2 if wanted == _STRAIN else 0j)), decay)
        row, factor = out[m], slowness[m] if wanted == _STRAIN else 1 + 0j
        for j in range(size):
            row[j] *= a[j] * decay[j] * factor
    _powers(-1j * step * travel, decay)
    for j in range(size):
        transfer[j] *= decay[j]
