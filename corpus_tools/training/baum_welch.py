"""One pass of training over a batch of examples. Each is a pure function."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.adaptation import FmllrTransform
from corpus_tools.acoustic.gmm import SILENCE, AcousticModel, expand
from corpus_tools.acoustic.stats import GmmStats, WeightedFrames, accumulate
from corpus_tools.acoustic.tying import Context
from corpus_tools.alignment.speaker_adaptation import speaker_fmllr
from corpus_tools.decoding.forced import Transcript, align, with_filler_column
from corpus_tools.decoding.forward_backward import TRAINING_SCALE, Occupancy, StatePath, occupancy
from corpus_tools.features.cache import CachedFeatures, fetched
from corpus_tools.features.mfcc import Features, spectral_change
from corpus_tools.features.vad import energy_vad

# How many states a flat start may stray from an even pace.
_FAR = 120
_LEAST_POSTERIOR = 0.02
_MANY_GAUSSIANS = 1400


@dataclass(frozen=True)
class Example:
    """One clip to learn from.

    Attributes:
        copies: Distorted versions with the same timing, which are learned with its alignment.
        transform: Its speaker's adaptation, once there is one.
    """

    features: Features | CachedFeatures
    transcript: Transcript
    speaker: str = ""
    copies: Sequence[Features] = ()
    transform: FmllrTransform | None = None

    def vectors(self) -> Floats:
        plain = fetched(self.features).vectors()
        return self.transform.apply(plain) if self.transform else plain


def flat_pass(batch: Sequence[Example], model: AcousticModel, scale: float) -> GmmStats:
    """Baum-Welch over the likeliest words without pauses; at `scale` 0, an even segmentation."""
    weighed = []
    for example in batch:
        vectors = example.vectors()
        if (state_path := _even_route(model, example)) is not None:
            if scale:
                scores, change = with_filler_column(model.score(vectors)), spectral_change(vectors)
                posteriors = occupancy(model, scores, change, state_path, scale, _FAR)
            else:
                posteriors = Occupancy.certain(state_path)
            weighed.append(([vectors], posteriors))
    return _gathered(model, weighed)


def full_pass(batch: Sequence[Example], model: AcousticModel) -> GmmStats:
    """Baum-Welch, along the pronunciations and pauses that the best path takes."""
    weighed = []
    for example in batch:
        vectors = example.vectors()
        scores = _scores(model, vectors, example.transcript)
        if alignment := align(model, scores, example.transcript):
            change = spectral_change(vectors)
            posteriors = occupancy(model, scores, change, alignment.state_path, TRAINING_SCALE)
            weighed.append(([vectors, *(copy.vectors() for copy in example.copies)], posteriors))
    return _gathered(model, weighed)


def speaker_pass(own: Sequence[Example], model: AcousticModel) -> FmllrTransform | None:
    return speaker_fmllr(model, [(example.features, example.transcript) for example in own])


def context_pass(batch: Sequence[Example], model: AcousticModel) -> dict[Context, Floats]:
    """The moments of each place of a unit, in each context in which it was heard."""
    moments: dict[Context, Floats] = {}
    for context, sums in _heard_contexts(batch, model):
        moments[context] = moments[context] + sums if context in moments else sums
    return moments


def _heard_contexts(
    batch: Sequence[Example], model: AcousticModel
) -> Iterator[tuple[Context, Floats]]:
    pause = model.contexts_of([SILENCE])
    for example in batch:
        vectors = example.vectors()
        alignment = align(model, _scores(model, vectors, example.transcript), example.transcript)
        if alignment is None:
            continue
        chain, positions = alignment.state_path
        contexts = pause * (len(chain) // len(pause))
        for word in alignment.words:
            if chain[start := positions[word.start]] < model.states:
                phrase, variant, number = word.label
                own = model.contexts_of(example.transcript[phrase][variant].words[number])
                contexts[start : start + len(own)] = own
        terms = sum((expand(copy.vectors()) for copy in example.copies), expand(vectors))
        sums = np.add.reduceat(terms, np.flatnonzero(np.diff(positions, prepend=-1)), dtype=float)
        rows = zip(contexts, sums, chain, strict=True)
        yield from ((context, own) for context, own, state in rows if state < model.states)


def _scores(model: AcousticModel, vectors: Floats, transcript: Transcript) -> Floats:
    """Of a large model, a sentence needs few states; the columns of the others are never read."""
    if model.weights.size < _MANY_GAUSSIANS:
        return with_filler_column(model.score(vectors))
    words = [(SILENCE,), *(word for variants in transcript for v in variants for word in v.words)]
    needed = np.array(sorted({*(s for word in words for s in model.states_of(word)), model.states}))
    scores = np.empty((len(vectors), model.states + 1), np.float32)
    scores[:, needed] = with_filler_column(model.score(vectors, needed[:-1]))
    return scores


def _gathered(
    model: AcousticModel, weighed: Sequence[tuple[Sequence[Floats], Occupancy]]
) -> GmmStats:
    pairs = [(vectors, posteriors) for versions, posteriors in weighed for vectors in versions]
    if not pairs:
        return GmmStats.empty(model)
    evidence = WeightedFrames.joined(
        [_weighted_frames(vectors, posteriors) for vectors, posteriors in pairs]
    )
    return accumulate(
        model, evidence, np.concatenate([posteriors.chain for _, posteriors in pairs])
    )


def _weighted_frames(vectors: Floats, occupancy: Occupancy) -> WeightedFrames:
    frames, offsets = np.nonzero(occupancy.posteriors > _LEAST_POSTERIOR)
    states = occupancy.chain[occupancy.first[frames] + offsets]
    return WeightedFrames(
        vectors[frames], states, occupancy.posteriors[frames, offsets].astype(np.float32)
    )


def _even_route(model: AcousticModel, example: Example) -> StatePath | None:
    """Share the loud part equally among the transcript's states, and the rest among silence's."""
    pause, frames = model.states_of((SILENCE,)), len(example.features)
    said = [s for phrase in example.transcript for w in phrase[0].words for s in model.states_of(w)]
    loud = np.flatnonzero(energy_vad(fetched(example.features).loudness))
    start, end = (loud[0], loud[-1] + 1) if len(loud) > len(said) else (0, frames)
    start, end = max(start, len(pause)), min(end, frames - len(pause))
    if not said or end - start < len(said):
        return None
    parts = zip(
        pairwise([0, len(pause), len(pause) + len(said), 2 * len(pause) + len(said)]),
        (start, end - start, frames - end),
        strict=True,
    )
    positions = [a + np.arange(length) * (b - a) // length for (a, b), length in parts]
    return StatePath(np.array([*pause, *said, *pause], np.int32), np.concatenate(positions))
