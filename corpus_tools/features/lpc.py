"""Linear prediction, and the formant-like roots of its singular polynomials."""

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.features.mfcc import FRAME_RATE

_EMPHASIS = 0.95
# A little white noise keeps the recursion stable on silence and on pure tones.
_NOISE_SHARE, _LEAST_POWER = 1e-6, 1e-12


def autocorrelations(samples: Floats, rate: int, frame_seconds: float, order: int) -> Floats:
    """A row for every 10 ms, with the lags from 0 to `order`."""
    width = max(round(frame_seconds * rate), order + 2)
    emphasised = np.append(samples[:1], samples[1:] - _EMPHASIS * samples[:-1]).astype(float)
    padded = np.pad(emphasised, (width // 2, width))
    centres = (np.arange(len(samples) * FRAME_RATE // rate + 1) + 0.5) * rate / FRAME_RATE
    starts = np.minimum(centres.astype(np.intp), len(samples))
    lags = lagged_products(padded[starts[:, None] + np.arange(width)] * np.hamming(width), order)
    lags[:, 0] = lags[:, 0] * (1 + _NOISE_SHARE) + _LEAST_POWER
    return lags


def lagged_products(rows: Floats, order: int) -> Floats:
    width = rows.shape[1]
    return np.stack(
        [np.einsum("ij,ij->i", rows[:, k:], rows[:, : width - k]) for k in range(order + 1)], 1
    )


def predictors(lags: Floats) -> tuple[Floats, Floats]:
    """By Levinson's recursion: each frame's polynomial A(z), from 1, and its residual energy."""
    polynomials, error = np.zeros(lags.shape), lags[:, 0].copy()
    polynomials[:, 0] = 1
    for k in range(1, lags.shape[1]):
        reflection = -np.einsum("ij,ij->i", polynomials[:, :k], lags[:, k:0:-1]) / error
        polynomials[:, 1 : k + 1] += reflection[:, None] * polynomials[:, k - 1 :: -1]
        error *= 1 - reflection**2
    return polynomials, error


def root_angles(polynomials: Floats, *, symmetric: bool) -> Floats:
    """The rising angles, between 0 and π, of the roots of A(z) ± z^-(k+1) A(1/z)."""
    padded = np.pad(polynomials, ((0, 0), (0, 1)))
    singular = padded + (1 if symmetric else -1) * padded[:, ::-1]
    degree = singular.shape[1] - 1
    companions = np.tile(np.eye(degree, k=-1), (len(singular), 1, 1))
    companions[:, 0] = -singular[:, 1:]
    # Each pair of roots gives one angle twice; the antisymmetric polynomial also has a root at 0.
    angles = np.sort(np.abs(np.angle(np.linalg.eigvals(companions))), axis=1)[
        :, int(not symmetric) :
    ]
    return np.asarray(angles[:, : count_roots(degree - 1, symmetric=symmetric) * 2 : 2])


def count_roots(order: int, *, symmetric: bool) -> int:
    return (order + symmetric) // 2
