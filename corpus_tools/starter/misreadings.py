"""Train the misreading classifier, on right transcripts and on ones that are spoiled on purpose."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import optimize

from corpus_tools._util.arrays import Floats, logistic
from corpus_tools.acoustic.adaptation import map_adapt
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.decoding.forced import Transcript, Variant, align
from corpus_tools.decoding.phone_loop import FrameScores, PhoneLoop
from corpus_tools.parallel.pool import Workers
from corpus_tools.training.baum_welch import Example, full_pass, speaker_pass
from corpus_tools.training.trainer import Trainer
from corpus_tools.verification.classifier import MisreadingClassifier
from corpus_tools.verification.gop import MEASURES, gop_costs, measure_words

# Of the rightly read words that it learns from, the misreading classifier doubts this share.
FALSE_ALARMS = 0.004

_GROUPS = 3
_COPIES = (1, 3, 5, 7)
_OWN_PRIOR_FRAMES, _OTHERS_PRIOR_FRAMES = 20, 60
_SHORT_WORD_UNITS = 4
_SPOILINGS = 2
_HIDDEN = 16
_WEIGHT_DECAY = 3.0


def train_classifier(
    foreign: AcousticModel, examples: Sequence[Example], workers: Workers
) -> MisreadingClassifier:
    """Each group of speakers is treated as `build` treats a recording, clean and distorted."""
    random = np.random.default_rng(0)
    words = [phrase[0] for example in examples for phrase in example.transcript]
    right: list[Floats] = []
    wrong: list[Floats] = []
    for own, others in _groups(examples):
        model = (
            Trainer(others, workers).map_adapt(foreign, _OTHERS_PRIOR_FRAMES) if others else foreign
        )
        copies = [[replace(e, features=e.copies[n], copies=()) for e in own] for n in _COPIES]
        for recording in ([replace(example, copies=()) for example in own], *copies):
            heard = list(_heard(model, recording))
            usual = float(np.median([gop_cost for _, _, gop_cost in heard]))
            for scores, transcript, _ in heard:
                measured = partial(_measured, model, scores, usual)
                right.append(measured(transcript))
                wrong += (
                    measured(text)[at : at + 1] for text, at in _spoiled(transcript, words, random)
                )
    return _fitted(np.concatenate(right), np.concatenate(wrong), random)


def _measured(model: AcousticModel, scores: FrameScores, usual: float, text: Transcript) -> Floats:
    alignment = align(model, scores.llr, text)
    return measure_words(model, scores, alignment, usual) if alignment else np.zeros((0, MEASURES))


def _groups(examples: Sequence[Example]) -> Iterator[tuple[list[Example], list[Example]]]:
    speakers = [example.speaker for example in examples]
    busiest = sorted(set(speakers), key=lambda speaker: (-speakers.count(speaker), speaker))
    groups = [min(busiest.index(speaker), _GROUPS - 1) for speaker in speakers]
    for group in sorted(set(groups)):
        own = [example for example, number in zip(examples, groups, strict=True) if number == group]
        yield own, [e for e, number in zip(examples, groups, strict=True) if number != group]


def _heard(
    model: AcousticModel, recording: Sequence[Example]
) -> Iterator[tuple[FrameScores, Transcript, float]]:
    """Each sentence as heard by a model adapted to the other half, and its words' mean GOP cost."""
    transform = speaker_pass(recording, model)
    recording = [replace(example, transform=transform) for example in recording]
    for half in (0, 1):
        adapted = map_adapt(model, full_pass(recording[1 - half :: 2], model), _OWN_PRIOR_FRAMES)
        phone_loop = PhoneLoop(adapted)
        for example in recording[half::2]:
            scores = phone_loop.decode(adapted.score(example.vectors()))
            if alignment := align(model, scores.llr, example.transcript):
                gop_cost = gop_costs(scores.llr, alignment)
                in_words = [gop_cost[word.start : word.end] for word in alignment.words]
                yield scores, example.transcript, float(np.concatenate(in_words).mean())


def _spoiled(
    transcript: Transcript, words: Sequence[Variant], random: np.random.Generator
) -> Iterator[tuple[Transcript, int]]:
    """A short or a long word is changed, put in or taken out; and where to look for it."""
    said = list(transcript)
    for is_short in (True, False) * _SPOILINGS:
        pool = [word for word in words if (len(word.words[0]) <= _SHORT_WORD_UNITS) == is_short]
        other = [pool[random.integers(len(pool))]]
        at = int(random.integers(len(said) + 1))
        yield [*said[:at], other, *said[at:]], at
        places = [index for index, phrase in enumerate(said) if phrase[0] in pool]
        if places and len(said) > 1:
            at = int(random.choice(places))
            yield [*said[:at], *said[at + 1 :]], min(at, len(said) - 2)
            if other != said[at]:
                yield [*said[:at], other, *said[at + 1 :]], at


def _fitted(right: Floats, wrong: Floats, random: np.random.Generator) -> MisreadingClassifier:
    measures = np.concatenate([right, wrong])
    is_wrong = np.arange(len(measures)) >= len(right)
    weights = np.where(is_wrong, len(right) / len(wrong) / 3, 1.0)
    centre, spread = measures.mean(axis=0), measures.std(axis=0) + 1e-9
    inputs = np.column_stack([(measures - centre) / spread, np.ones(len(measures))])

    def unpacked(values: Floats) -> tuple[Floats, Floats]:
        return values[: -_HIDDEN - 1].reshape(-1, _HIDDEN), values[-_HIDDEN - 1 :]

    def loss_and_slope(values: Floats) -> tuple[float, Floats]:
        hidden, output = unpacked(values)
        layer = np.maximum(inputs @ hidden, 0)
        odds = layer @ output[:-1] + output[-1]
        loss = weights @ (np.logaddexp(0, odds) - is_wrong * odds)
        error = weights * (logistic(odds) - is_wrong)
        back = inputs.T @ (np.outer(error, output[:-1]) * (layer > 0))
        slope = np.concatenate([back.ravel(), error @ layer, [error.sum()]])
        return loss + _WEIGHT_DECAY * values @ values / 2, slope + _WEIGHT_DECAY * values

    start = random.normal(0, 0.3, (inputs.shape[1] + 1) * _HIDDEN + 1)
    found = optimize.minimize(
        loss_and_slope, start, jac=True, method="L-BFGS-B", options={"maxiter": 300}
    )
    hidden, output = unpacked(found.x)
    scaled = hidden[:-1] / spread[:, None]
    classifier = MisreadingClassifier(np.vstack([scaled, hidden[-1] - centre @ scaled]), output)
    output[-1] -= np.quantile(classifier.log_odds(right), 1 - FALSE_ALARMS)
    return classifier
