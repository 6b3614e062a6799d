"""Baseline correction, zero-phase filters and trimming. Each returns a new record, with the step in its history."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Legendre
from scipy import fft

from ..errors import KhlabError
from ..numerics import Array
from ..units import GRAVITY_M_S2
from .measures import integrate
from .record import Record

FILTER_ORDER = 4


def without_baseline(record: Record, order: int) -> Record:
    """Less the polynomial that fits the acceleration best."""
    if record.npts < order + 2:
        raise KhlabError(
            f"The record has {record.npts} samples; enter an order of at most {record.npts - 2}.", "baseline_order"
        )
    x = np.linspace(-1, 1, record.npts)
    baseline = np.polynomial.legendre.legval(x, np.polynomial.legendre.legfit(x, record.accel_g, order))
    return record.changed(record.accel_g - baseline, f"baseline of order {order} removed")


def filtered(record: Record, highpass_hz: float | None, lowpass_hz: float | None) -> Record:
    """The gain of a fourth-order Butterworth filter run forward and back. The padding is taken off again."""
    nyquist_hz = 0.5 / record.dt_s
    corners = {key: value for key, value in (("highpass_hz", highpass_hz), ("lowpass_hz", lowpass_hz)) if value}
    for key, corner_hz in corners.items():
        if corner_hz >= nyquist_hz:
            raise KhlabError(
                f"The corner at {corner_hz:g} Hz must be below this record's Nyquist frequency, {nyquist_hz:g} Hz.", key
            )
    if highpass_hz and lowpass_hz and highpass_hz >= lowpass_hz:
        raise KhlabError(
            f"The high-pass corner is {highpass_hz:g} Hz; it must be below the low-pass one, {lowpass_hz:g} Hz.",
            "highpass_hz",
        )
    padding = int(1.5 * FILTER_ORDER / min(corners.values()) / record.dt_s)  # Converse and Brady (1992)
    if padding > 4_000_000:
        least_hz = 1.5 * FILTER_ORDER / (4_000_000 * record.dt_s)
        raise KhlabError(f"At this time step a corner must be at least {least_hz:.2g} Hz.", next(iter(corners)))
    size = fft.next_fast_len(record.npts + padding, real=True)
    frequency_hz, spectrum = fft.rfftfreq(size, record.dt_s), fft.rfft(record.accel_g, size)
    for key, corner_hz in corners.items():
        power = (frequency_hz / corner_hz) ** (2 * FILTER_ORDER)
        spectrum *= (power if key == "highpass_hz" else 1) / (1 + power)
    words = " and ".join(f"{key[:-7]}-pass at {corner_hz:g} Hz" for key, corner_hz in corners.items())
    return record.changed(fft.irfft(spectrum, size)[: record.npts], f"filtered, {words}")


def trimmed(record: Record, start_s: float, end_s: float) -> Record:
    """The samples nearest to the window's ends, and those between. Time starts again from 0."""
    if not 0 <= start_s < end_s <= record.duration_s + 1.001 * record.dt_s:
        raise KhlabError(
            f"The window {start_s:g} to {end_s:g} s must run forward within the record, 0 to {record.duration_s:g} s.",
            "trim",
        )
    first, last = round(start_s / record.dt_s), round(end_s / record.dt_s)
    return record.changed(record.accel_g[first : last + 1], f"trimmed to {start_s:.2f}–{end_s:.2f} s")


def steered(
    accel_g: Array, dt_s: float, shapes: Array, velocity_m_s: float = 0.0, displacement_m: float = 0.0
) -> Array:
    """Plus the mix of two shapes that brings the last velocity and displacement to these values."""

    def ends(values: Array) -> Array:
        velocity = integrate(values * GRAVITY_M_S2, dt_s)
        return np.array([velocity[-1], np.trapezoid(velocity, dx=dt_s)])

    weights = np.linalg.solve(
        np.column_stack([ends(shape) for shape in shapes]), [velocity_m_s, displacement_m] - ends(accel_g)
    )
    return np.asarray(accel_g + weights @ shapes)


def drift_remover(npts: int, dt_s: float, longest_s: float) -> Callable[[Array], Array]:
    """A baseline correction for records of this length, that leaves periods up to `longest_s` alone.

    A straight line brings the last velocity and displacement to zero, but may leave the displacement bowed between.
    So a polynomial that is at rest at both ends is fitted to that displacement, and taken off too.
    """
    x = np.linspace(-1, 1, npts)
    line = np.array([np.ones(npts), x])
    count = int(np.clip(npts * dt_s / longest_s - 2, 1, 14))
    bows = [(Legendre.fromroots([-1, -1, 1, 1]) * Legendre.basis(order)).deriv(2)(x) for order in range(count)]
    shapes = np.array([steered(bow, dt_s, line) for bow in bows])
    fit = np.linalg.pinv(np.column_stack([integrate(integrate(shape, dt_s), dt_s) for shape in shapes]))

    def corrected(accel_g: Array) -> Array:
        at_rest = steered(accel_g, dt_s, line)
        return np.asarray(at_rest - (fit @ integrate(integrate(at_rest, dt_s), dt_s)) @ shapes)

    return corrected
