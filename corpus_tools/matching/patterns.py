"""A word as a sequence of feature vectors, and the local distortion between two frames.

MFCCs are compared by cosine distance, LPC by the likelihood ratio (Itakura 1975), and mel bands and
formants by Euclidean distance.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy import signal

from corpus_tools._util.arrays import Floats
from corpus_tools.audio.reading import Audio, Signal
from corpus_tools.features import lpc
from corpus_tools.features.endpoints import endpoints
from corpus_tools.features.mfcc import CEPSTRA, audible_features, cosines
from corpus_tools.matching.dtw import euclidean
from lexicon import InputError
from lexicon.errors import Diagnostic, check_choices

FeatureKind = Literal["mfcc", "mel", "lpc", "formants"]

# In hertz: the rate in Lipeika's study of formant features, whose frames are given in samples.
LPC_RATE = 11025
# DTW takes time and memory in the square of the length.
MAX_PATTERN_SECONDS = 60
_LPC_ORDER, _LPC_SECONDS = 10, 250 / LPC_RATE
# Added to each band, as a share of the mean power, so that silence has no extreme logarithm.
_POWER_FLOOR = 1e-5
# The length of the sinusoidal lifter (Juang, Rabiner and Wilpon 1987), as in HTK.
_LIFTER = 22
# Deltas vary less than cepstra, so they are scaled up to count in the distance.
_DELTA_WEIGHT = 3.5
# The share of the cepstral mean that is removed: one word's mean is only partly the channel's.
_CMN_SHARE = 0.7


@dataclass(frozen=True, kw_only=True)
class Formants:
    """Settings of the formant features: the root angles of a singular prediction polynomial.

    The defaults are those that Lipeika found best in his study of formant features.

    Attributes:
        chosen: Which formants to use, counted from 1.
        order: The order of the singular polynomial, one more than the LPC order.
        symmetric: Use the symmetric polynomial P(z), or else the antisymmetric Q(z).
        frame_seconds: The length of a frame; by default 500 samples at 11,025 Hz.
        mel: Give the formants on the mel scale, or else in hertz.
    """

    chosen: Sequence[int] = (1, 2, 3)
    order: int = 10
    symmetric: bool = True
    frame_seconds: float = 500 / LPC_RATE
    mel: bool = True

    def __post_init__(self) -> None:
        roots = lpc.count_roots(self.order - 1, symmetric=self.symmetric)
        if not (3 <= self.order <= 40 and 0.005 <= self.frame_seconds <= 0.2):
            raise ValueError("the order runs from 3 to 40, and the frame from 5 to 200 ms")
        if not self.chosen or not all(1 <= number <= roots for number in self.chosen):
            raise ValueError(f"this polynomial has the formants 1 to {roots}")


class Pattern(NamedTuple):
    """A word's features, of shape (frames, dims), and its level in dB, of shape (frames,)."""

    frames: Floats
    loudness: Floats


@dataclass(frozen=True)
class Analysis:
    """How words become patterns.

    Attributes:
        trims: Cut the silence off by endpoint detection.
        rate: The sample rate of the LPC analysis, which must be the same for all words.
    """

    kind: FeatureKind
    formants: Formants
    trims: bool
    rate: int

    def __post_init__(self) -> None:
        check_choices((self.kind, FeatureKind))

    def pattern(self, audio: Audio, name: str) -> Pattern:
        features = audible_features(audio, name, shortest=3)
        if features.seconds > MAX_PATTERN_SECONDS:
            raise InputError(
                Diagnostic(
                    f"is longer than the limit of {MAX_PATTERN_SECONDS} s for a word",
                    file=name,
                    style="predicate",
                )
            )
        word = endpoints(features.loudness) if self.trims else slice(len(features))
        if self.kind == "mfcc":
            frames = _cepstra(features.power[word])
        elif self.kind == "mel":
            bands = np.sqrt(features.power[word])
            frames = bands / np.linalg.norm(bands, axis=1).max()
        else:
            samples = np.concatenate(list(audio.blocks()))
            frames = self._lpc_features(
                Signal(signal.resample_poly(samples, self.rate, audio.rate), self.rate)
            )[word]
        return Pattern(frames.astype(np.float32), features.loudness[word])

    def distortions(self, frames: Floats, references: Floats) -> Floats:
        """Compute the local distortions: the shapes (n, dims) and (m, dims) give (n, m)."""
        if self.kind == "lpc":
            half = frames.shape[1] // 2
            return np.maximum(frames[:, :half] @ references[:, half:].T - 1, 0)
        if self.kind == "mfcc":
            return np.maximum(1 - frames @ references.T, 0)
        return euclidean(frames, references)

    def _lpc_features(self, sound: Signal) -> Floats:
        if self.kind == "lpc":
            # The likelihood ratio is the product of one frame's first half and another's second.
            lags = lpc.autocorrelations(sound.samples, self.rate, _LPC_SECONDS, _LPC_ORDER)
            polynomials, error = lpc.predictors(lags)
            own = lpc.lagged_products(polynomials, _LPC_ORDER) * [1, *[2] * _LPC_ORDER]
            return np.hstack([lags / error[:, None], own])
        formants = self.formants
        lags = lpc.autocorrelations(
            sound.samples, self.rate, formants.frame_seconds, formants.order - 1
        )
        angles = lpc.root_angles(lpc.predictors(lags)[0], symmetric=formants.symmetric)
        hertz = angles[:, np.subtract(formants.chosen, 1)] * self.rate / (2 * np.pi)
        return np.asarray(1127 * np.log1p(hertz / 700) if formants.mel else hertz)


def _cepstra(power: Floats) -> Floats:
    """Compute liftered MFCCs with partial CMN, and their deltas, as vectors of unit length.

    Mel band powers of shape (frames, bands) give (frames, 2 * CEPSTRA).
    """
    padded = np.pad(power, ((1, 1), (0, 0)), mode="edge")
    smooth = padded[:-2] + 2 * padded[1:-1] + padded[2:]
    cepstra = np.log(smooth + _POWER_FLOOR * smooth.mean()) @ cosines()
    cepstra *= 1 + _LIFTER / 2 * np.sin(np.pi * np.arange(CEPSTRA) / _LIFTER)
    # Deltas by linear regression over five frames.
    wide = np.pad(cepstra, ((2, 2), (0, 0)), mode="edge")
    deltas = (wide[3:-1] - wide[1:-3] + 2 * (wide[4:] - wide[:-4])) / 10
    # The mean of c0 is the recording level, so all of it goes.
    cepstra -= cepstra.mean(axis=0) * [1, *[_CMN_SHARE] * (CEPSTRA - 1)]
    vectors = np.hstack([cepstra, _DELTA_WEIGHT * deltas])
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9))
