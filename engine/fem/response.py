"""Linear and equivalent-linear response of a section to horizontal shaking of its base, in the frequency domain.

The complex modulus is G·(1 + 2iξ). The model is reduced to Ritz vectors grown from the inertia load (Wilson, Yuan and
Dickens 1982), which unlike the lowest modes waste nothing on shapes that the load does not excite. They are grown
again whenever the moduli change, and the damping between them is kept whole.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from ..core.arrays import Array, ComplexArray
from ..core.kernel import kernel_in_place
from ..core.progress import Progress, no_progress
from ..core.units import GRAVITY_M_S2
from ..motion.record import Record
from .model import Model
from .ritz import ritz_vectors

STRAIN_RATIO = 0.65
TOLERANCE = 0.01
MAX_ITERATIONS = 40
MOST_RELIABLE_STRAIN_PCT = 1.0
_STRAIN_SAMPLES_A_CYCLE = 40  # of the first mode
_MOST_STRAIN_SAMPLES = 300_000  # more than any record needs, unless the soil has next to no damping
_LONGEST_RINGING_S = 200
_HELD_VALUES = 500_000  # bounds the memory of each batch of histories


@dataclass(frozen=True)
class Response:
    """`peaks_g` is each output's peak absolute acceleration. `accel_g` has the last outputs' histories, which go
    on until the section is at rest; `wraps_round` says that it never came to rest.
    """

    peaks_g: Array
    accel_g: Array
    peak_strain_pct: Array
    g_ratio: Array
    damping: Array
    iterations: int
    converged: bool
    wraps_round: bool


@dataclass(frozen=True)
class Outcome:
    """What the warnings need of a response: it is small, so a hundred runs can each keep theirs."""

    zone_strain_pct: Array
    converged: bool
    wraps_round: bool

    @classmethod
    def of(cls, model: Model, response: Response) -> "Outcome":
        """The response's greatest shear strain in each zone, and whether it can be trusted."""
        peaks = np.zeros(len(model.section.zones))
        np.maximum.at(peaks, model.mesh.zone, response.peak_strain_pct)
        return cls(zone_strain_pct=peaks, converged=response.converged, wraps_round=response.wraps_round)

    @classmethod
    def worst(cls, outcomes: Sequence["Outcome"]) -> "Outcome":
        """The envelope of several runs on the same zones."""
        return cls(
            zone_strain_pct=np.max([outcome.zone_strain_pct for outcome in outcomes], axis=0),
            converged=all(outcome.converged for outcome in outcomes),
            wraps_round=any(outcome.wraps_round for outcome in outcomes),
        )


def properties(model: Model, strain_pct: Array) -> tuple[Array, Array]:
    """Each element's G/Gmax and damping ratio at an effective strain."""
    g_ratio, damping_pct = np.empty((2, len(strain_pct)))
    for index, zone in enumerate(model.section.zones):
        assert zone.curves is not None
        own = model.mesh.zone == index
        g_ratio[own], damping_pct[own] = zone.curves.at(strain_pct[own], model.stress_kpa[own])
    return g_ratio, damping_pct / 100


def respond(
    model: Model,
    record: Record,
    outputs: Array,
    *,
    iterate: bool,
    histories: int = 1,
    start_strain_pct: Array | None = None,
    progress: Progress = no_progress,
) -> Response:
    """Solve [K·(1 + 2iξ) − ω²·M]·u = −M·a at each frequency. `outputs` are rows that pick horizontal motions.

    With `iterate`, each element's G and ξ are read again at 0.65 of its peak strain until none changes by 1%,
    starting from the peak strains `start_strain_pct` if those are given. Without it they stay at small strain.
    `histories` is how many of the last outputs keep theirs.
    """
    strain_pct = np.zeros(len(model.gmax_kpa)) if start_strain_pct is None or not iterate else start_strain_pct
    g_ratio, damping = properties(model, STRAIN_RATIO * strain_pct)
    for iteration in range(1, MAX_ITERATIONS + 1):
        progress(1 - 0.8**iteration, f"Iteration {iteration}")
        reduced = _Reduced(model, model.gmax_kpa * g_ratio, damping, record)
        found_pct = np.maximum(reduced.peak_strain_pct(), 1e-12)

        new_g, new_damping = properties(model, STRAIN_RATIO * found_pct)
        change = max(
            np.abs(new_g / g_ratio - 1).max(), (np.abs(new_damping - damping) / np.maximum(damping, 0.01)).max()
        )
        if not iterate or change < TOLERANCE or iteration == MAX_ITERATIONS:
            break

        del reduced.vectors  # the bulk of it, before the next is built
        # Softening feeds on itself slowly, so overshooting in log strain saves iterations; not for ever, lest it hunt.
        overshoot = 0.4 if 1 < iteration < 15 else 0.0
        strain_pct = found_pct * np.clip(found_pct / strain_pct, 0.5, 2) ** overshoot if overshoot else found_pct
        g_ratio, damping = properties(model, STRAIN_RATIO * strain_pct)

    peaks_g, kept_g = list[float](), np.empty((0, reduced.size))
    for accel_g in reduced.accelerations_g(outputs):
        peaks_g += np.abs(accel_g).max(axis=1).tolist()
        kept_g = np.vstack([kept_g, accel_g[-histories:]])[-histories:]
    return Response(
        peaks_g=np.array(peaks_g),
        accel_g=kept_g,
        peak_strain_pct=found_pct,
        g_ratio=g_ratio,
        damping=damping,
        iterations=iteration,
        converged=not iterate or change < TOLERANCE,
        wraps_round=bool(reduced.first.imag * _LONGEST_RINGING_S < 3),
    )


class _Reduced:
    def __init__(self, model: Model, modulus_kpa: Array, damping: Array, record: Record) -> None:
        self.model, self.record = model, record
        stiffness = model.stiffness(modulus_kpa)
        self.vectors = vectors = ritz_vectors(model, stiffness)
        columns = np.ascontiguousarray(vectors.T)  # which each sparse product would otherwise copy
        complex_stiffness = vectors @ (stiffness @ columns) + 2j * (
            vectors @ (model.stiffness(modulus_kpa * damping) @ columns)
        )
        del columns
        self.poles, shapes = np.linalg.eig(complex_stiffness)
        self.shapes = shapes * np.linalg.solve(shapes, -(vectors @ model.inertia))
        self.first = np.sqrt(self.poles[np.abs(self.poles).argmin()])
        # Long enough for the first mode to die down to a thousandth, so that nothing wraps round.
        ringing_s = min(max(7 / max(self.first.imag, 1e-3), 2), _LONGEST_RINGING_S)
        self.size = fft.next_fast_len(record.npts + int(ringing_s / record.dt_s), real=True)
        self.omega = 2 * np.pi * fft.rfftfreq(self.size, record.dt_s)
        self.spectrum = fft.rfft(record.accel_g, self.size)

    def _through(self, rows: ComplexArray, count: int) -> ComplexArray:
        """The spectra of relative displacement, in g·s², up to the count-th frequency."""
        out = np.empty((len(rows), count), complex)
        for start in range(0, count, 4096):
            part = slice(start, min(start + 4096, count))
            by_pole = np.empty((len(self.poles), part.stop - start), complex)
            _oscillate(self.poles, self.omega[part], self.spectrum[part], by_pole)
            out[:, part] = rows @ by_pole
        return out

    def accelerations_g(self, outputs: Array) -> Iterator[Array]:
        """The outputs' histories, a batch of rows at a time."""
        rows = outputs @ self.vectors.T @ self.shapes
        for part in _batches(len(rows), self.size):
            relative = self._through(rows[part], len(self.omega))
            yield fft.irfft(self.spectrum - self.omega**2 * relative, self.size)

    def peak_strain_pct(self) -> Array:
        # Strain has little in it far above the first mode, so a coarser time step serves.
        wanted = int(self.size * self.record.dt_s * max(_STRAIN_SAMPLES_A_CYCLE * self.first.real / (2 * np.pi), 40))
        size = min(self.size, fft.next_fast_len(min(wanted, _MOST_STRAIN_SAMPLES), real=True))
        # Single precision is twice as quick; the scale keeps the squares of tiny strains from vanishing in it.
        scale = GRAVITY_M_S2 * self.record.pga_g * np.abs(self.shapes / self.poles).max()
        history = np.empty((len(self.shapes), size), np.float32)
        for part in _batches(len(history), size):
            spectra = self._through(self.shapes[part], size // 2 + 1)
            history[part] = fft.irfft(spectra, size) * (GRAVITY_M_S2 * size / self.size / scale)
        by_vector = (self.model.strains @ self.vectors.T).astype(np.float32)
        peak = np.zeros(len(by_vector) // 2, dtype=np.float32)
        for part in _batches(size, len(by_vector)):
            _raise_peaks(by_vector @ history[:, part], peak)
        return np.asarray(100 * scale * np.sqrt(peak.astype(float)))


@kernel_in_place
def _oscillate(poles: ComplexArray, omega: Array, spectrum: ComplexArray, out: ComplexArray) -> None:
    """The spectrum over (pole − ω²), a row for each pole. Complex division would not vectorise."""
    for i in range(len(poles)):
        row, pole = out[i], poles[i]
        for j in range(len(omega)):
            apart = pole.real - omega[j] * omega[j]
            inverse = 1 / (apart * apart + pole.imag * pole.imag)
            row[j] = spectrum[j] * complex(apart * inverse, -pole.imag * inverse)


@kernel_in_place
def _raise_peaks(strains: Array, peak: Array) -> None:
    """To each element's greatest sum of squares, whose two parts are half the rows apart."""
    for element in range(len(peak)):
        one, other = strains[element], strains[element + len(peak)]
        # Counting vectorises, where a running greatest does not; most batches raise nothing.
        so_far, above = peak[element], 0
        for i in range(len(one)):
            above += one[i] * one[i] + other[i] * other[i] > so_far
        for i in range(len(one) if above else 0):
            so_far = max(so_far, one[i] * one[i] + other[i] * other[i])
        peak[element] = so_far


def _batches(count: int, values_each: int) -> Iterator[slice]:
    step = max(1, _HELD_VALUES // values_each)
    return (slice(start, start + step) for start in range(0, count, step))
