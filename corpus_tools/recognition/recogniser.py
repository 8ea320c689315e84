"""Token passing over a network, with adaptation to each speaker from a first hearing."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np

from corpus_tools._util.arrays import Ints
from corpus_tools.acoustic.adaptation import AdaptedFeatures, FmllrTransform, estimate_fmllr
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.annotation.model import Segment, Tier
from corpus_tools.decoding.forced import Transcript
from corpus_tools.decoding.graph import Graph
from corpus_tools.decoding.viterbi import Search
from corpus_tools.features.cache import CachedFeatures, fetched
from corpus_tools.features.mfcc import DIMENSIONS, FRAME_RATE, Features
from corpus_tools.recognition import networks
from corpus_tools.recognition.bigram import Bigram

USUAL_BEAM, USUAL_WEIGHT = 200.0, 9.0
_WORD_PENALTY, _WORD_PENALTY_WITH_BIGRAM, _UNIT_PENALTY = 70.0, 12.0, 10.0
_MOST_TOKENS = 5000
# A beam no wider than the penalty would let no word begin.
_LEAST_ROOM = 40.0
_BLOCK_FRAMES = 3000
_FEWEST_TO_ADAPT, _ENOUGH_TO_ADAPT = 10 * FRAME_RATE, 120 * FRAME_RATE


@dataclass(frozen=True, eq=False)
class Recogniser:
    """Of a word loop if it has a `lexicon`, of `entries` if it has those, and else of units."""

    model: AcousticModel
    lexicon: networks.Spellings = field(default_factory=dict)
    entries: Mapping[str, Transcript] = field(default_factory=dict)
    bigram: Bigram | None = None
    penalty: float | None = None
    weight: float = USUAL_WEIGHT
    beam: float = USUAL_BEAM
    adapts: bool = True

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A worker builds the graph itself."""
        return type(self), tuple(getattr(self, own.name) for own in fields(self))

    @property
    def _penalty(self) -> float:
        of_words = _WORD_PENALTY_WITH_BIGRAM if self.bigram else _WORD_PENALTY
        usual = of_words if self.lexicon else _UNIT_PENALTY
        return usual if self.penalty is None else self.penalty

    @cached_property
    def graph(self) -> Graph[str | None]:
        if self.entries:
            return networks.choice(self.model, self.entries)
        if self.lexicon:
            return networks.word_loop(
                self.model, self.lexicon, self.bigram, self.weight, self._penalty
            )
        return networks.unit_loop(self.model, self._penalty)

    def recognise(self, clips: Sequence[tuple[str, Features | CachedFeatures]]) -> list[Tier]:
        """Each clip comes with its speaker."""
        voices = defaultdict(list)
        for speaker, features in clips:
            voices[speaker].append(features)
        transforms = {speaker: self._transform(own) for speaker, own in voices.items()}
        paths = (self._path(AdaptedFeatures(fetched(own), transforms[who])) for who, own in clips)
        return [Tier("words", self._words(path)) for path in paths]

    def _transform(self, clips: Sequence[Features | CachedFeatures]) -> FmllrTransform:
        frames, plain = sum(map(len, clips)), FmllrTransform.identity(DIMENSIONS)
        if frames < _FEWEST_TO_ADAPT or not self.adapts:
            return plain
        chosen = map(fetched, clips[:: 1 + frames // _ENOUGH_TO_ADAPT])
        sample = [own.part(0, _ENOUGH_TO_ADAPT / FRAME_RATE) for own in chosen]
        paths = [self._path(AdaptedFeatures(own, plain), must_end=False) for own in sample]
        vectors = np.concatenate([own.vectors() for own in sample])
        return estimate_fmllr(self.model, vectors, self.graph.states[np.concatenate(paths)], plain)

    def _path(self, features: AdaptedFeatures, *, must_end: bool = True) -> Ints:
        """If no word ends within the beam, a choice is searched in full and a loop left open."""
        usual = max(self.beam, max(self._penalty, 0) + _LEAST_ROOM)
        for beam in (usual, np.inf) if self.entries and must_end else (usual,):
            search = Search(self.graph, beam, _MOST_TOKENS if beam == usual else 2**31)
            for start in range(0, len(features), _BLOCK_FRAMES):
                scores = self.model.score(features.vectors(start, start + _BLOCK_FRAMES))
                search.advance(
                    scores if self.lexicon or self.entries else self.model.by_phone_state(scores)
                )
            unfinished = search.best_path()
            if path := search.finish():
                return path.nodes
        return unfinished.nodes

    def _words(self, path: Ints) -> list[Segment]:
        words, start = [], 0
        for visit in self.graph.visits(path):
            if visit.label:
                words.append(Segment(start / FRAME_RATE, visit.end / FRAME_RATE, visit.label))
            start = start if visit.label is None else visit.end
        return words
