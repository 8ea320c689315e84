"""Linear predictive coding (LPC) by the autocorrelation method (Makhoul 1975).

The roots of a predictor's singular polynomials (Delsarte and Genin 1986) lie on the unit circle.
Their angles are the line spectral frequencies, which serve as estimates of the formants.
"""

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.features.mfcc import FRAME_RATE

# The coefficient of the filter 1 - a/z, which flattens the falling spectrum of speech.
_PRE_EMPHASIS = 0.95
# A little white noise keeps the recursion stable on silence and on pure tones.
_NOISE_SHARE, _LEAST_POWER = 1e-6, 1e-12


def autocorrelations(samples: Floats, rate: int, frame_seconds: float, order: int) -> Floats:
    """Compute the autocorrelation of a pre-emphasised, Hamming-windowed frame every 10 ms.

    The result has the shape (frames, order + 1), for the lags from 0 to `order`.
    """
    width = max(round(frame_seconds * rate), order + 2)
    emphasised = np.append(samples[:1], samples[1:] - _PRE_EMPHASIS * samples[:-1]).astype(float)
    padded = np.pad(emphasised, (width // 2, width))
    centres = (np.arange(len(samples) * FRAME_RATE // rate + 1) + 0.5) * rate / FRAME_RATE
    starts = np.minimum(centres.astype(np.intp), len(samples))
    lags = lagged_products(padded[starts[:, None] + np.arange(width)] * np.hamming(width), order)
    lags[:, 0] = lags[:, 0] * (1 + _NOISE_SHARE) + _LEAST_POWER
    return lags


def lagged_products(rows: Floats, order: int) -> Floats:
    """Autocorrelate each row of (rows, width), giving (rows, order + 1)."""
    width = rows.shape[1]
    return np.stack(
        [np.einsum("ij,ij->i", rows[:, k:], rows[:, : width - k]) for k in range(order + 1)], 1
    )


def predictors(lags: Floats) -> tuple[Floats, Floats]:
    """Solve for each frame's predictor by the Levinson-Durbin recursion.

    `lags` are autocorrelations, (frames, order + 1). Returns the coefficients of A(z), in the same
    shape and starting with 1, and the residual energies, (frames,).
    """
    polynomials, error = np.zeros(lags.shape), lags[:, 0].copy()
    polynomials[:, 0] = 1
    for k in range(1, lags.shape[1]):
        reflection = -np.einsum("ij,ij->i", polynomials[:, :k], lags[:, k:0:-1]) / error
        polynomials[:, 1 : k + 1] += reflection[:, None] * polynomials[:, k - 1 :: -1]
        error *= 1 - reflection**2
    return polynomials, error


def root_angles(polynomials: Floats, *, symmetric: bool) -> Floats:
    """Find the angles, rising from 0 to π, of the roots of A(z) ± z^-(order+1) A(1/z).

    `polynomials` has the shape (frames, order + 1), and the result (frames, `count_roots`). The
    sign is + if `symmetric`.
    """
    padded = np.pad(polynomials, ((0, 0), (0, 1)))
    singular = padded + (1 if symmetric else -1) * padded[:, ::-1]
    degree = singular.shape[1] - 1
    companions = np.tile(np.eye(degree, k=-1), (len(singular), 1, 1))
    companions[:, 0] = -singular[:, 1:]
    # Each pair of roots gives one angle twice; the antisymmetric polynomial also has a root at 0.
    angles = np.sort(np.abs(np.angle(np.linalg.eigvals(companions))), axis=1)
    if not symmetric:
        angles = angles[:, 1:]
    return np.asarray(angles[:, : count_roots(degree - 1, symmetric=symmetric) * 2 : 2])


def count_roots(order: int, *, symmetric: bool) -> int:
    """Count the conjugate pairs of roots of a singular polynomial of a predictor of `order`."""
    return (order + 1) // 2 if symmetric else order // 2
