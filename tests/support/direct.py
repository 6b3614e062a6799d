"""A dam's response with no reduction: one complex solve at every frequency. The reference for the reduced model."""

import numpy as np
from scipy.sparse.linalg import splu


def crest_peak_g(model, g_ratio, damping, record, padding_s=10, highest_hz=25):
    size = record.npts + int(padding_s / record.dt_s)
    frequency_hz, modulus = np.fft.rfftfreq(size, record.dt_s), model.gmax_kpa * g_ratio
    stiffness = model.stiffness(modulus) + 2j * model.stiffness(modulus * damping)
    transfer = np.ones(len(frequency_hz), complex)
    for i in np.flatnonzero(frequency_hz <= highest_hz):
        square = (2 * np.pi * frequency_hz[i]) ** 2
        matrix = (stiffness - square * model.mass).tocsc()
        factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01, options={"SymmetricMode": True})
        transfer[i] += square * model.axis[-1] @ factors.solve(model.inertia.astype(complex))
    return np.abs(np.fft.irfft(transfer * np.fft.rfft(record.accel_g, size), size)).max()
