"""Build simulated bulletins from spoiled scripts, and note the evidence beside the truth."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from corpus_tools._util.arrays import Flags
from corpus_tools.acoustic.adaptation import AdaptedFeatures
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.acoustic.network import PhoneNetwork
from corpus_tools.diarization.voices import shipped_voice_model
from corpus_tools.segmentation.adaptation import AdaptedModels, adapt_recording
from corpus_tools.segmentation.pipeline import measure_recording
from corpus_tools.segmentation.settings import SegmentationSettings
from corpus_tools.training.augmentation import Backgrounds
from corpus_tools.training.scenes import LabelledClip
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.transcripts.words import Line
from corpus_tools.verification.classifier import TEXT_KINDS, ErrorKind, Evidence, WordEdit
from lexicon import Overrides
from recipes.bulletins import Bulletin, simulate_bulletin
from recipes.common_voice import TrainingClip
from recipes.slips import Slip, any_slip

# The share of a script's sentences that are spoiled: from a faithful script to a stenogram.
_SPOILED_SHARES = (0.1, 0.3, 0.5, 0.7)
# The range of a bulletin's lines, the fewest worth a bulletin, and the most words in a list's.
_LINES, _FEWEST_LINES, _LIST_WORDS = (25, 110), 8, 2
_LANGUAGE = Lithuanian(Overrides())


class Trial(NamedTuple):
    """One sentence's evidence, and which of the verifier's hypotheses are true of it.

    Attributes:
        kind: What is wrong with it, if anything.
        true_words: The error's places and kind, (words, `TEXT_KINDS`), unless a rival was said.
        true_rivals: The edits that give what was said.
        wrong_ends: Whether its start was cut wrongly, and its end.
    """

    clip: TrainingClip
    kind: ErrorKind | None
    evidence: Evidence
    true_words: Flags
    true_rivals: Flags
    wrong_ends: Flags

    @property
    def is_lithuanian(self) -> bool:
        return self.clip.language == "lt"


class TrialClip(NamedTuple):
    """A clip that the network has not heard, in its voices."""

    clip: TrainingClip
    voices: Sequence[LabelledClip]


def programmes(readings: Sequence[TrialClip], random: Generator) -> Iterator[list[TrialClip]]:
    """Choose what each bulletin holds, without end: Lithuanian and another language by turns.

    A speaker's sentences stay together, as in a story. Lines of a word or two make lists.
    """
    pools = defaultdict(list)
    for one in readings:
        pools[one.clip.language, len(one.clip.words.split()) <= _LIST_WORDS].append(one)
    native = pools.pop(("lt", False))
    foreign = [pool for pool in pools.values() if len(pool) >= _FEWEST_LINES]
    # By the root of its size, so that a large pool is drawn more often but does not rule.
    chances = np.sqrt([len(pool) for pool in foreign])
    while True:
        other = (
            foreign[random.choice(len(foreign), p=chances / chances.sum())] if foreign else native
        )
        for pool in (native, other):
            speakers = random.permutation(sorted({one.clip.speaker for one in pool})).tolist()
            shuffled = [pool[index] for index in random.permutation(len(pool))]
            in_turn = sorted(shuffled, key=lambda one: speakers.index(one.clip.speaker))
            yield in_turn[: random.integers(*_LINES)]


def simulated_trials(
    job: tuple[int, Sequence[TrialClip]],
    backgrounds: Backgrounds,
    gmm: AcousticModel,
    network: PhoneNetwork,
) -> list[Trial]:
    """Broadcast a numbered programme, every third in its raised voices, and run its trials."""
    number, readings = job
    random = np.random.default_rng(number)
    voices = [one.voices[-1 if number % 3 == 2 else 0] for one in readings]
    bulletin = simulate_bulletin(voices, backgrounds, random)
    return run_trials(bulletin, [one.clip for one in readings], gmm, network, random)


def run_trials(
    bulletin: Bulletin,
    clips: Sequence[TrainingClip],
    gmm: AcousticModel,
    network: PhoneNetwork,
    random: Generator,
) -> list[Trial]:
    """Spoil some of a bulletin's true texts, and measure it by that script as a build does."""
    settings, said = SegmentationSettings(), [clip.words.split() for clip in clips]
    vocabulary, share = [word for own in said for word in own], random.choice(_SPOILED_SHARES)
    slips = [any_slip(own, vocabulary, random) if random.random() < share else None for own in said]
    written = [slip.words if slip else own for slip, own in zip(slips, said, strict=True)]
    lines = [Line(text, _LANGUAGE.phrases(text)) for text in map(" ".join, written)]
    stats = adapt_recording(bulletin.features, lines, gmm, network, settings)
    gmms = AdaptedModels.from_folds(gmm, stats.folds, settings)
    features = AdaptedFeatures(bulletin.features, stats.transform)
    measured = measure_recording(features, lines, gmms, network, shipped_voice_model(), settings)
    trials = []
    for n, evidence in (measured.evidence or {}).items():
        # A lone letter may have been read as several words, which would shift the positions.
        if len(evidence.words) == len(written[n]):
            wrong_ends = np.array(bulletin.wrong_ends(n, measured.aligned[n].cut))
            trials.append(_trial(clips[n], evidence, slips[n], said[n], wrong_ends))
    return trials


def _trial(
    clip: TrainingClip,
    evidence: Evidence,
    slip: Slip | None,
    said: Sequence[str],
    wrong_ends: Flags,
) -> Trial:
    words = np.zeros((len(evidence.words), TEXT_KINDS), bool)
    rivals = np.zeros(len(evidence.edits), bool)
    if slip:
        rivals[:] = [_mends(edit, slip.words, said) for edit in evidence.edits]
        words[slip.places, slip.kind] = not rivals.any()
    kind = slip.kind if slip else ErrorKind.CUT if wrong_ends.any() else None
    # The edits themselves are not learned from, and would fill the memory.
    return Trial(clip, kind, evidence._replace(edits=()), words, rivals, wrong_ends)


def _mends(edit: WordEdit, written: Sequence[str], said: Sequence[str]) -> bool:
    before, after = written[: edit.place], written[edit.place + (edit.kind != "added") :]
    return any([*before, *word.split(), *after] == list(said) for word in edit.spellings)
