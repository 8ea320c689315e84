"""A word as a sequence of feature vectors, and the distortion between two frames."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy import signal

from corpus_tools._util.arrays import Floats
from corpus_tools.audio.reading import Audio, Signal
from corpus_tools.features import lpc as prediction
from corpus_tools.features.endpoints import endpoints
from corpus_tools.features.mfcc import CEPSTRA, audible_features, cosines
from corpus_tools.matching.dtw import euclidean
from lexicon import InputError
from lexicon.errors import check_choices

FeatureKind = Literal["mfcc", "mel", "lpc", "formants"]

PAPERS_RATE = 11025
MAX_PATTERN_SECONDS = 60
_LPC_ORDER, _LPC_SECONDS = 10, 250 / PAPERS_RATE
_FLOOR, _LIFTER, _SLOPE_WEIGHT, _MEAN_SHARE = 1e-5, 22, 3.5, 0.7


@dataclass(frozen=True, kw_only=True)
class Formants:
    """The formant features; the defaults are those that the paper found best.

    Attributes:
        chosen: Which roots to use, from 1.
        order: Of the singular polynomial, one more than that of the prediction.
        frame_seconds: The paper's 500 samples.
        mel: Whether on the mel scale, or in hertz.
    """

    chosen: Sequence[int] = (1, 2, 3)
    order: int = 10
    symmetric: bool = True
    frame_seconds: float = 500 / PAPERS_RATE
    mel: bool = True

    def __post_init__(self) -> None:
        roots = prediction.count_roots(self.order - 1, symmetric=self.symmetric)
        if not (3 <= self.order <= 40 and 0.005 <= self.frame_seconds <= 0.2):
            raise ValueError("the order runs from 3 to 40, and the frame from 5 to 200 ms")
        if not self.chosen or not all(1 <= number <= roots for number in self.chosen):
            raise ValueError(f"this polynomial has the formants 1 to {roots}")


class Pattern(NamedTuple):
    frames: Floats
    loudness: Floats


@dataclass(frozen=True)
class Analysis:
    """`rate` is that at which prediction is made, which must be the same for all words."""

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
                f"{name} is longer than the limit of {MAX_PATTERN_SECONDS} s for a word."
            )
        word = endpoints(features.loudness) if self.trims else slice(len(features))
        if self.kind == "mfcc":
            frames = _cepstra(features.power[word])
        elif self.kind == "mel":
            bands = np.sqrt(features.power[word])
            frames = bands / np.linalg.norm(bands, axis=1).max()
        else:
            samples = np.concatenate(list(audio.blocks()))
            frames = self._predicted(
                Signal(signal.resample_poly(samples, self.rate, audio.rate), self.rate)
            )[word]
        return Pattern(frames.astype(np.float32), features.loudness[word])

    def distortions(self, frames: Floats, references: Floats) -> Floats:
        if self.kind == "lpc":
            half = frames.shape[1] // 2
            return np.maximum(frames[:, :half] @ references[:, half:].T - 1, 0)
        if self.kind == "mfcc":
            return np.maximum(1 - frames @ references.T, 0)
        return euclidean(frames, references)

    def _predicted(self, sound: Signal) -> Floats:
        if self.kind == "lpc":
            # The likelihood ratio is the product of one frame's first half and another's second.
            lags = prediction.autocorrelations(sound.samples, self.rate, _LPC_SECONDS, _LPC_ORDER)
            polynomials, error = prediction.predictors(lags)
            own = prediction.lagged_products(polynomials, _LPC_ORDER) * [1, *[2] * _LPC_ORDER]
            return np.hstack([lags / error[:, None], own])
        formants = self.formants
        lags = prediction.autocorrelations(
            sound.samples, self.rate, formants.frame_seconds, formants.order - 1
        )
        angles = prediction.root_angles(
            prediction.predictors(lags)[0], symmetric=formants.symmetric
        )
        hertz = angles[:, np.subtract(formants.chosen, 1)] * self.rate / (2 * np.pi)
        return np.asarray(1127 * np.log1p(hertz / 700) if formants.mel else hertz)


def _cepstra(power: Floats) -> Floats:
    """With their slopes, as directions. A word's mean is only partly the channel's."""
    padded = np.pad(power, ((1, 1), (0, 0)), mode="edge")
    smooth = padded[:-2] + 2 * padded[1:-1] + padded[2:]
    cepstra = np.log(smooth + _FLOOR * smooth.mean()) @ cosines()
    cepstra *= 1 + _LIFTER / 2 * np.sin(np.pi * np.arange(CEPSTRA) / _LIFTER)
    wide = np.pad(cepstra, ((2, 2), (0, 0)), mode="edge")
    slopes = (wide[3:-1] - wide[1:-3] + 2 * (wide[4:] - wide[:-4])) / 10
    cepstra -= cepstra.mean(axis=0) * [1, *[_MEAN_SHARE] * (CEPSTRA - 1)]
    vectors = np.hstack([cepstra, _SLOPE_WEIGHT * slopes])
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9))
