"""Score a recording again, with a classifier learned from its own first decoding.

The network knows many voices a little. A linear discriminant on top of it learns this voice and
this room, and also makes use of a pretrained encoder, which has never seen our phone states.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import pairwise

import numpy as np

from corpus_tools._util.arrays import Floats, Ints
from corpus_tools.acoustic.discriminant import (
    UNLABELLED,
    DiscriminantStats,
    LinearDiscriminant,
    class_sums,
)
from corpus_tools.acoustic.gmm import SILENCE, AcousticModel
from corpus_tools.acoustic.network import FRAMES_A_STEP
from corpus_tools.acoustic.network_scorer import NetworkScorer
from corpus_tools.features.mfcc import BANDS, cosines
from corpus_tools.segmentation.scores import BlockScorer
from corpus_tools.segmentation.search import DecodeResult, beyond_chance, frames_in_words
from corpus_tools.segmentation.settings import SegmentationSettings
from corpus_tools.verification.gop import speech_level


class SelfTrainedScorer:
    """Adds the discriminant's scores to those of the first pass, a whole block at a time.

    A long recording is divided into sections, and each section's blocks are dealt into folds. No
    block is scored by what its own labels taught, so a misread word cannot vouch for itself.

    Where `speakers` numbers each frame's speaker, the embeddings are adapted to each of them: their
    mean deviation from the states' means is subtracted, as in fMLLR with an offset alone.
    """

    def __init__(
        self,
        first_pass: BlockScorer,
        network: NetworkScorer,
        decoded: DecodeResult,
        speakers: Ints | None,
        model: AcousticModel,
        settings: SegmentationSettings,
    ) -> None:
        self._first_pass, self._network = first_pass, network
        self._settings, self._size = settings.self_training, first_pass.block_frames
        states = _trusted_states(decoded, network.features.loudness, model, settings)
        self._labels: Ints = np.where(states == UNLABELLED, UNLABELLED, network.columns[states])
        blocks = len(first_pass.blocks)
        sections = -(-blocks // self._settings.section_blocks)
        self._section_blocks = -(-blocks // sections)
        self._speakers = speakers
        self._offsets: dict[int, Floats | None] = {}
        self._discriminants: dict[int, list[tuple[LinearDiscriminant, float]]] = {}

    def __len__(self) -> int:
        return len(self._first_pass)

    def scores(self, start: int, end: int) -> Floats:
        block = start // self._size
        if (section := block // self._section_blocks) not in self._discriminants:
            self._discriminants[section] = self._fit(section)
        discriminants = self._discriminants[section]
        discriminant, weight = discriminants[block % len(discriminants)]
        steps = discriminant.log_likelihoods(self._adapted(block)) * np.float32(weight)
        llr = self._first_pass.scores(start, min(end, len(self))).llr
        return llr + self._network.by_frame(steps, len(llr))

    def _fit(self, section: int) -> list[tuple[LinearDiscriminant, float]]:
        """Estimate each fold's discriminant from the other folds, and the weight that it earns."""
        own, first = self._settings, section * self._section_blocks
        blocks = self._first_pass.blocks[first : first + self._section_blocks]
        self._offsets[section] = self._speaker_offsets(blocks)
        folds = min(own.folds, len(blocks))
        stats = [
            reduce(DiscriminantStats.plus, (self._stats(b) for b in blocks if b % folds == fold))
            for fold in range(folds)
        ]
        total = reduce(DiscriminantStats.plus, stats)
        is_encoded = self._network.features.encoded is not None
        most, half_steps = own.encoder_weight if is_encoded else own.weight
        fitted = []
        for others in map(total.without, stats):
            steps = float(others.counts.sum())
            discriminant = LinearDiscriminant.estimate(others, own.prior_steps, own.ridge)
            fitted.append((discriminant, most * steps / (steps + half_steps)))
        return fitted

    def _stats(self, block: int) -> DiscriminantStats:
        start, end = self._frames(block)
        scores = self._network.output(start, end).log_likelihoods + self._network.network.log_priors
        return DiscriminantStats.of(
            self._adapted(block), self._labels[start:end:FRAMES_A_STEP], scores
        )

    def _speaker_offsets(self, blocks: Sequence[int]) -> Floats | None:
        """Of the shape (speakers, dims); None if these blocks have only one speaker."""
        start, end = self._frames(blocks[0])[0], self._frames(blocks[-1])[1]
        if self._speakers is None or not np.ptp(self._speakers[start:end]):
            return None
        shape = int(self._speakers.max()) + 1, len(self._network.network.log_priors)
        counts, by_state, by_speaker = np.zeros(shape, np.float32), [], []
        for block in blocks:
            steps = slice(*self._frames(block), FRAMES_A_STEP)
            rows, states = self._embeddings(block), self._labels[steps]
            speakers = np.where(states == UNLABELLED, UNLABELLED, self._speakers[steps])
            by_state.append(class_sums(rows, states, shape[1]))
            by_speaker.append(class_sums(rows, speakers, shape[0]))
            np.add.at(counts, (speakers, states), states != UNLABELLED)
        means = np.sum(by_state, axis=0) / np.maximum(counts.sum(axis=0), 1)[:, None]
        steps_of = counts.sum(axis=1, keepdims=True) + self._settings.speaker_prior_steps
        return np.asarray((np.sum(by_speaker, axis=0) - counts @ means) / steps_of)

    def _adapted(self, block: int) -> Floats:
        embeddings, offsets = self._embeddings(block), self._offsets[block // self._section_blocks]
        if offsets is not None and self._speakers is not None:
            embeddings -= offsets[self._speakers[slice(*self._frames(block), FRAMES_A_STEP)]]
        return embeddings

    def _embeddings(self, block: int) -> Floats:
        """The network's last layer, its input as MFCCs, and an encoder's features; a row a step."""
        start, end = self._frames(block)
        inputs, hidden, _ = self._network.output(start, end)
        cepstra = (inputs.reshape(-1, BANDS) @ cosines()).reshape(len(inputs), -1)
        # The square root makes rectified units more nearly Gaussian.
        columns = [cepstra, np.sqrt(hidden)]
        if (encoded := self._network.features.encoded) is not None:
            # The encoder's frames are centred on the two ends of a step.
            ends = encoded.take(start // FRAMES_A_STEP + np.arange(len(hidden) + 1), 0, mode="clip")
            columns.append(np.add(ends[:-1], ends[1:], dtype=np.float32))
        return np.hstack(columns)

    def _frames(self, block: int) -> tuple[int, int]:
        return block * self._size, min((block + 1) * self._size, len(self))


def _trusted_states(
    decoded: DecodeResult, loudness: Floats, model: AcousticModel, settings: SegmentationSettings
) -> Ints:
    """Each frame's state in the words that fit and in pauses, and `UNLABELLED` elsewhere.

    A soft sound in a short gap between two sentences is labelled silence whatever it sounds like,
    which teaches that a voice or a tune behind the reader is background.
    """
    own, found = settings.boundaries, beyond_chance(decoded.hypotheses, settings.search)
    is_pause = decoded.silence.copy()
    for earlier, later in pairwise(found):
        if later.start - earlier.end < own.longest_pause:
            level = speech_level(loudness[earlier.start : earlier.end])
            gap = slice(earlier.end, later.start)
            is_pause[gap] |= loudness[gap] < level - own.background_db
    silence = model.states_in(SILENCE)
    is_pause |= np.isin(decoded.states, silence)
    # Silence has no beginning, middle and end, so its states take its frames by turns.
    pauses = np.where(is_pause, np.resize(silence, len(is_pause)), UNLABELLED)
    is_trusted = frames_in_words(found, decoded.llr, settings.search.trusted_gop_cost)
    return np.where(is_trusted, decoded.states, pauses)
