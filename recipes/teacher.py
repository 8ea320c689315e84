"""Train a teacher on a pretrained encoder's features, and let it label speech of any language.

The teacher is a small TDNN over Whisper's encoder. It is told each clip's language, so it learns
how each language says the Lithuanian units that it was respelled in. When it labels, it is always
told "Lithuanian". Its posteriors are then the targets of the shipped network, which is knowledge
distillation (Hinton, Vinyals and Dean 2015) and needs no transcript.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.gmm import MUSIC, SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.network import FRAMES_A_STEP, PhoneNetwork, spliced
from corpus_tools.acoustic.units import all_units
from corpus_tools.decoding.forced import align, with_filler_column
from corpus_tools.features.cache import fetched
from corpus_tools.training.baum_welch import Example
from corpus_tools.training.network import RUN_STEPS, RUNS, Runs, random_network, train_network
from corpus_tools.training.optimization import Schedule
from corpus_tools.verification.gop import gop_costs
from recipes.common_voice import TrainingClip

_WIDTH, _DILATIONS, _DROPOUT = 256, (1, 2), 0.15
# The first teacher only improves the Gaussians' alignments, on which the second is trained.
_SCHEDULES = (Schedule(updates=300, rate=3e-3), Schedule(updates=900, rate=3e-3, weight_decay=0.3))
# Log likelihoods of Gaussians vary about this much more than those of a network.
_NETWORK_WEIGHT = 3
# A Lithuanian clip is drawn this many times as often as another.
_LITHUANIAN_WEIGHT = 3
# In steps: a speaker with more speech than these 6 minutes is drawn as if there were no more.
_MOST_SPEAKER_STEPS = 18_000
# The language is a one-hot input of this height, as a 1 would be lost among a thousand others.
_MOST_LANGUAGES, _LANGUAGE_GAIN = 32, 8


class Teacher(NamedTuple):
    """A network whose input is a step's encoding, its spliced frames and one of `languages`."""

    network: PhoneNetwork
    languages: Sequence[str]

    def posteriors(self, encoded: Floats, language: str = "lt") -> Floats:
        """Label the rows of `teacher_inputs` as speech of a language; (steps, phone states)."""
        inputs = _with_language(encoded, np.full(len(encoded), self.languages.index(language)))
        return self.network.posteriors(self.network.embed(inputs))

    def log_likelihoods(self, posteriors: Floats) -> Floats:
        """Divide posteriors by the states' priors."""
        return np.asarray(np.log(posteriors + 1e-12) - self.network.log_priors)


def teacher_inputs(example: Example, encoded: Floats) -> Floats:
    """Join an encoder's frames, which lie at the ends of the steps, with the spliced frames."""
    frames = spliced(fetched(example.features).log_mel())
    ends = encoded.take(range(len(frames) + 1), axis=0, mode="clip").astype(np.float32)
    return np.hstack([(ends[:-1] + ends[1:]) / 2, frames], dtype=np.float16)


def train_teacher(
    examples: Mapping[TrainingClip, Example],
    inputs: Mapping[TrainingClip, Floats],
    gmm: AcousticModel,
    effort: float,
) -> Teacher:
    """Train on the forced alignments of `examples`, align them again, and train anew."""
    random, teacher = np.random.default_rng(0), None
    languages = sorted({clip.language for clip in examples})
    columns = inputs[next(iter(examples))].shape[1] + _MOST_LANGUAGES
    for schedule in _SCHEDULES:
        aligned = {
            clip: forced_states(gmm, example, _scores(teacher, inputs[clip], clip.language))
            for clip, example in examples.items()
        }
        states = {clip: own for clip, own in aligned.items() if own is not None}
        start = random_network(all_units(), _WIDTH, _DILATIONS, random, columns)
        batches = _batches(states, inputs, languages, random)
        network = train_network(start, batches, schedule.scaled(effort), _DROPOUT)
        teacher = Teacher(network, languages)
    assert teacher
    return teacher


def forced_states(gmm: AcousticModel, example: Example, steps: Floats | None) -> Ints | None:
    """Align a clip by the Gaussians and a network's log likelihoods, (steps, states), if any."""
    scores = gmm.score(example.vectors())
    if steps is not None:
        scores += _NETWORK_WEIGHT * np.repeat(steps, FRAMES_A_STEP, axis=0)[: len(scores)]
    alignment = align(gmm, with_filler_column(scores), example.transcript)
    return alignment.state_path.states if alignment and alignment.words else None


def worst_word_cost(gmm: AcousticModel, example: Example, log_likelihoods: Floats) -> float:
    """Find the GOP cost of the word that fits a network's scores, (steps, states), worst."""
    scores = with_filler_column(np.repeat(log_likelihoods, FRAMES_A_STEP, axis=0))
    if not (alignment := align(gmm, scores, example.transcript)) or not alignment.words:
        return np.inf
    costs = gop_costs(scores, alignment)
    return max(float(costs[word.start : word.end].mean()) for word in alignment.words)


def state_targets() -> Floats:
    """Give the target posteriors of each phone state, (states, states).

    Silence and music have no beginning, middle and end, so their states share each label.
    """
    targets = np.eye(STATES_PER_UNIT * len(all_units()), dtype=np.float32)
    for first in (STATES_PER_UNIT * all_units().index(unit) for unit in (SILENCE, MUSIC)):
        own = slice(first, first + STATES_PER_UNIT)
        targets[own, own] = 1 / STATES_PER_UNIT
    return targets


def draws(steps: Mapping[TrainingClip, int]) -> dict[TrainingClip, float]:
    """Weigh clips of so many steps, so that Lithuanian counts more and no one speaker too much."""
    of_speaker: dict[str, int] = {}
    for clip, count in steps.items():
        of_speaker[clip.speaker] = of_speaker.get(clip.speaker, 0) + count
    return {
        clip: min(_MOST_SPEAKER_STEPS / of_speaker[clip.speaker], 1)
        * (_LITHUANIAN_WEIGHT if clip.language == "lt" else 1)
        for clip in steps
    }


def _scores(teacher: Teacher | None, inputs: Floats, language: str) -> Floats | None:
    if teacher is None:
        return None
    return teacher.log_likelihoods(teacher.posteriors(inputs, language))


def _batches(
    states: Mapping[TrainingClip, Ints],
    inputs: Mapping[TrainingClip, Floats],
    languages: Sequence[str],
    random: Generator,
) -> Iterator[Runs]:
    steps = {clip: len(inputs[clip]) for clip in states}
    counts, targets = list(steps.values()), state_targets()
    rows = np.concatenate([inputs[clip] for clip in states])
    # Each step has the states of its two frames.
    pairs = np.concatenate([np.resize(own, (steps[c], FRAMES_A_STEP)) for c, own in states.items()])
    spoken = np.repeat([languages.index(clip.language) for clip in states], counts)
    ends = np.cumsum(np.repeat(list(draws(steps).values()), counts))
    while True:
        starts = np.searchsorted(ends, random.uniform(0, ends[-1], (RUNS, 1)))
        chosen = (starts + np.arange(RUN_STEPS)) % len(rows)
        yield Runs(_with_language(rows[chosen], spoken[chosen]), targets[pairs[chosen]].mean(2))


def _with_language(rows: Floats, languages: Ints) -> Floats:
    marks = np.eye(_MOST_LANGUAGES, dtype=np.float32)[languages] * np.float32(_LANGUAGE_GAIN)
    return np.concatenate([rows, marks], axis=-1, dtype=np.float32)
