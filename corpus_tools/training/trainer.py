"""Train a model: from a flat start or from another model, to a size that the data can fill."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import groupby

import numpy as np

from corpus_tools._util.arrays import Flags, Floats
from corpus_tools.acoustic.adaptation import map_adapt
from corpus_tools.acoustic.estimation import flat_model, reestimate, retied, split_gaussians
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.stats import GmmStats
from corpus_tools.acoustic.tying import Context, clustered_questions, grow_tree
from corpus_tools.features.mfcc import FRAME_RATE
from corpus_tools.parallel.pool import Workers
from corpus_tools.training.baum_welch import (
    Example,
    context_pass,
    flat_pass,
    full_pass,
    speaker_pass,
)

MOST_GAUSSIANS, MOST_GAUSSIANS_TIED = 32, 16
MOST_STATES = 2000

# Starting with scores turned far down lets every segmentation compete before one wins.
_ANNEALING = (0, 0.03, 0.05, 0.08, 0.12, 0.2)
_PASSES, _PASSES_AFTER_SPLIT = 4, 3
_FRAMES_FOR_TRIPHONES = 60 * 60 * FRAME_RATE
_FRAMES_A_TIED_STATE = 800
# On a few minutes, few Gaussians give the best boundaries; beyond that, many recognise better.
_FEW_MINUTES_FRAMES = 12 * 60 * FRAME_RATE
_FRAMES_A_GAUSSIAN, _FRAMES_A_GAUSSIAN_AT_FIRST = 20, 200
_START_PRIOR_FRAMES = 5
_BATCH_FRAMES = 6000
_FLAT_START_FRAMES = 20 * 60 * FRAME_RATE


@dataclass(frozen=True)
class Size:
    """`states` counts tied triphone states; no more than three a unit means monophones."""

    states: int
    gaussians: int

    @classmethod
    def for_data(cls, frames: int, units: int, triphones: bool | None = None) -> "Size":
        states, most = STATES_PER_UNIT * units, MOST_GAUSSIANS
        if frames >= _FRAMES_FOR_TRIPHONES if triphones is None else triphones:
            states = max(min(frames // _FRAMES_A_TIED_STATE, MOST_STATES), 2 * states)
            most = MOST_GAUSSIANS_TIED
        needed = _FRAMES_A_GAUSSIAN if frames > _FEW_MINUTES_FRAMES else _FRAMES_A_GAUSSIAN_AT_FIRST
        affordable = max(frames // states // needed, 1)
        return cls(states, min(2 ** (affordable.bit_length() - 1), most))


class Trainer:
    """The result depends on the examples and their order, never on the workers."""

    def __init__(
        self,
        examples: Sequence[Example],
        workers: Workers,
        progress: Callable[[str], None] = lambda _: None,
    ) -> None:
        self._examples = list(examples)
        self._workers = workers
        self._progress = progress

    @property
    def frames(self) -> int:
        return sum(len(example.features) for example in self._examples)

    def flat_start(self, units: Sequence[str]) -> AcousticModel:
        """Monophones of one Gaussian, from a sample of a large corpus."""
        self._progress("Starting flat")
        sample = self._examples[:: 1 + self.frames // _FLAT_START_FRAMES]
        model = flat_model(units, np.concatenate([example.vectors() for example in sample]))
        for scale in _ANNEALING:
            parts = self._workers.map(
                partial(flat_pass, model=model, scale=scale), _batches(sample)
            )
            model = self._reestimated(model, reduce(GmmStats.plus, parts))
        return self._refined(model, _PASSES)[0]

    def adapt_speakers(self, model: AcousticModel) -> None:
        """From now on, see each speaker through a transform that suits `model`."""
        self._progress("Adapting to the speakers")
        ordered = sorted(self._examples, key=lambda example: example.speaker)
        speakers = [list(own) for _, own in groupby(ordered, lambda example: example.speaker)]

        adapted = self._workers.map(partial(speaker_pass, model=model), speakers)
        self._examples = [
            replace(example, transform=transform)
            for own, transform in zip(speakers, adapted, strict=True)
            for example in own
        ]

    def relearn(self, examples: Sequence[Example]) -> None:
        """Go on with other transcripts, and keep what is known of the speakers."""
        known = {example.speaker: example.transform for example in self._examples}
        self._examples = [replace(one, transform=known[one.speaker]) for one in examples]

    def map_adapt(
        self, start: AcousticModel, prior_frames: float = _START_PRIOR_FRAMES
    ) -> AcousticModel:
        """Keep a model's shape, and move its Gaussians as far as the data warrants."""
        self._progress("Adapting the model")
        model = start
        for _ in range(2):
            model = map_adapt(start, self._statistics(model), prior_frames)
        return model

    def grow(
        self,
        aligner: AcousticModel,
        size: Size,
        questions: Flags | None,
        alone: Collection[str] = (),
    ) -> AcousticModel:
        """A new model from `aligner`'s alignments. Without `questions`, clustering gives them.

        The units that are to stand `alone` get no context.
        """
        self._progress(f"Training {size.states} states")
        moments: dict[Context, Floats] = {}
        blind = {aligner.index[unit] for unit in alone}
        for part in self._workers.map(
            partial(context_pass, model=aligner), _batches(self._examples)
        ):
            for (place, *sides), own in part.items():
                context = (
                    (place, 0, 0)
                    if place // STATES_PER_UNIT in blind
                    else (place, sides[0], sides[1])
                )
                moments[context] = moments.get(context, 0) + own
        if questions is None:
            questions = clustered_questions(aligner)
        tree, leaves = grow_tree(moments, questions, size.states)
        statistics = GmmStats(leaves[:, None], np.zeros(len(leaves)))
        model = self._reestimated(retied(aligner, tree), statistics)
        return self.mix(model, size.gaussians)

    def mix(self, model: AcousticModel, gaussians: int) -> AcousticModel:
        """Double the Gaussians of a state until it has as many as `gaussians` allows."""
        model, statistics = self._refined(model, 2 if model.tree else 1)
        while 2 * model.weights.shape[1] <= gaussians:
            self._progress(f"Training {2 * model.weights.shape[1]} Gaussians a state")
            model = split_gaussians(model, statistics)
            model, statistics = self._refined(model, _PASSES_AFTER_SPLIT)
        return model

    def _refined(self, model: AcousticModel, passes: int) -> tuple[AcousticModel, GmmStats]:
        for _ in range(passes):
            statistics = self._statistics(model)
            model = self._reestimated(model, statistics)
        return model, statistics

    def _reestimated(self, model: AcousticModel, statistics: GmmStats) -> AcousticModel:
        return reestimate(model, statistics) if statistics.moments.any() else model

    def _statistics(self, model: AcousticModel) -> GmmStats:
        parts = self._workers.map(partial(full_pass, model=model), _batches(self._examples))
        return reduce(GmmStats.plus, parts)


def _batches(examples: Sequence[Example]) -> list[Sequence[Example]]:
    ends = np.cumsum([len(example.features) for example in examples]) // _BATCH_FRAMES
    return [
        [examples[i] for i in own] for _, own in groupby(range(len(examples)), ends.__getitem__)
    ]
