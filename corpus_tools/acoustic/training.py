"""Viterbi training from a flat start, with mixtures grown by splitting."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from corpus_tools.acoustic.alignment import Transcript, align
from corpus_tools.acoustic.model import SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.statistics import Statistics, accumulate
from corpus_tools.arrays import Floats, Ints

_FLAT_ITERATIONS = 10
_ITERATIONS_AFTER_SPLIT = 3
_FRAMES_TO_SPLIT = 100
_FRAMES_TO_UPDATE = 10
_VARIANCE_FLOOR = 0.05
_SPLIT_DEVIATIONS = 0.2


@dataclass(frozen=True)
class Utterance:
    """One training clip.

    Attributes:
        takes: Feature vectors of one recording, then of distorted copies with the same timing.
        transcript: What is said.
        speech: Roughly the first frame of speech and the one after the last.
    """

    takes: Sequence[Floats]
    transcript: Transcript
    speech: tuple[int, int]


def train(
    units: Sequence[str],
    utterances: Sequence[Utterance],
    *,
    gaussians: int,
    progress: Callable[[str], None] = lambda _: None,
) -> AcousticModel:
    """Train a model with up to `gaussians` a state, doubling their number step by step."""
    model = _flat_model(units, np.concatenate([u.takes[0] for u in utterances]))
    paths = [_even_path(model, utterance) for utterance in utterances]
    iterations = _FLAT_ITERATIONS
    while True:
        progress(f"{model.weights.shape[1]} Gaussians a state")
        for _ in range(iterations):
            statistics = gather(model, utterances, paths)
            model = reestimate(model, statistics)
            paths = [realign(model, utterance) for utterance in utterances]
        if 2 * model.weights.shape[1] > gaussians:
            return model
        model, iterations = _split(model, statistics), _ITERATIONS_AFTER_SPLIT


def realign(model: AcousticModel, utterance: Utterance) -> Ints:
    """Each frame's state, or no states if the audio is too short for its transcript."""
    alignment = align(model, model.score(utterance.takes[0]), utterance.transcript)
    return np.zeros(0, np.int32) if alignment is None else alignment.states


def gather(
    model: AcousticModel, utterances: Sequence[Utterance], paths: Sequence[Ints]
) -> Statistics:
    takes = [(t, path) for u, path in zip(utterances, paths, strict=True) for t in u.takes]
    vectors = np.concatenate([take[: len(path)] for take, path in takes])
    return accumulate(model, vectors, np.concatenate([path for _, path in takes]))


def reestimate(model: AcousticModel, statistics: Statistics) -> AcousticModel:
    """Maximum likelihood estimates; a Gaussian with too few frames keeps its place and shape."""
    counts, sums, squares = statistics.split()
    total = counts.sum()
    overall = squares.sum(axis=(0, 1)) / total - (sums.sum(axis=(0, 1)) / total) ** 2
    enough, divisor = counts >= _FRAMES_TO_UPDATE, np.maximum(counts, 1)
    means = np.where(enough, sums / divisor, model.means)
    variances = np.where(enough, squares / divisor - means**2, model.variances)
    weights = counts[..., 0] + model.weights
    frames = counts.sum(axis=(1, 2))
    return replace(
        model,
        weights=weights / weights.sum(axis=1, keepdims=True),
        means=means,
        variances=np.maximum(variances, _VARIANCE_FLOOR * overall),
        stay=1 - (statistics.entries + 1) / (frames + 2),
    )


def _flat_model(units: Sequence[str], vectors: Floats) -> AcousticModel:
    states = STATES_PER_UNIT * len(units)
    return AcousticModel(
        tuple(units),
        weights=np.ones((states, 1)),
        means=np.tile(vectors.mean(axis=0), (states, 1, 1)),
        variances=np.tile(vectors.var(axis=0), (states, 1, 1)),
        stay=np.full(states, 0.5),
    )


def _even_path(model: AcousticModel, utterance: Utterance) -> Ints:
    """Share the speech equally among the transcript's states, and the rest among silence's."""

    def spread(units: Sequence[str], frames: int) -> Ints:
        states = [model.first_state[u] + step for u in units for step in range(STATES_PER_UNIT)]
        return np.array(states)[np.arange(frames) * len(states) // max(frames, 1)]

    start, end = utterance.speech
    said = [unit for phrase in utterance.transcript for word in phrase[0].words for unit in word]
    after = len(utterance.takes[0]) - end
    return np.hstack(
        [spread([SILENCE], start), spread(said, end - start), spread([SILENCE], after)]
    )


def _split(model: AcousticModel, statistics: Statistics) -> AcousticModel:
    """Part each Gaussian that has frames enough; the twins of the others weigh nothing."""
    parted = statistics.split()[0] >= _FRAMES_TO_SPLIT
    shift = parted * _SPLIT_DEVIATIONS * np.sqrt(model.variances)
    given = model.weights * parted[..., 0] / 2
    return replace(
        model,
        weights=np.hstack([model.weights - given, given]),
        means=np.hstack([model.means - shift, model.means + shift]),
        variances=np.hstack([model.variances, model.variances]),
    )
