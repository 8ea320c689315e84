"""The step from frames to HMM state scores. The search sees the scores alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.adaptation import AdaptedFeatures
from corpus_tools.acoustic.gmm import AcousticModel


class StateScorer(Protocol):
    """Scores the frames of one recording, from whatever features it keeps of them."""

    def __len__(self) -> int:
        """The number of frames."""

    def scores(self, start: int, end: int) -> Floats:
        """Log likelihoods of the shape (frames, states), up to a constant for each frame.

        An `end` beyond the recording is taken as its end. The caller may change the result.
        """


@dataclass(frozen=True)
class GmmScorer:
    """Scores a recording's fMLLR-adapted MFCCs with a model's Gaussian mixtures."""

    model: AcousticModel
    features: AdaptedFeatures

    def __len__(self) -> int:
        return len(self.features)

    def scores(self, start: int, end: int) -> Floats:
        return self.model.score(self.features.vectors(start, end))


@dataclass(frozen=True)
class WeightedScorers:
    """Adds up several scorers' log likelihoods, each times its weight: a product of experts."""

    parts: Sequence[tuple[float, StateScorer]]

    def __len__(self) -> int:
        return len(self.parts[0][1])

    def scores(self, start: int, end: int) -> Floats:
        (weight, first), *others = self.parts
        total = first.scores(start, end)
        total *= np.float32(weight)
        for weight, other in others:
            total += np.float32(weight) * other.scores(start, end)
        return total
