"""Score a recording block by block, against the phone loop.

A model that had been adapted on a misread word would vouch for it. So the blocks are dealt into
folds, and each is scored by a model that was adapted on the other folds alone.
"""

from collections.abc import Sequence

import numpy as np

from corpus_tools.acoustic.adaptation import AdaptedFeatures, FmllrTransform
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.acoustic.network import PhoneNetwork
from corpus_tools.acoustic.network_scorer import NetworkScorer
from corpus_tools.acoustic.scorer import GmmScorer, StateScorer, WeightedScorers
from corpus_tools.decoding.phone_loop import FrameScores, PhoneLoop
from corpus_tools.features.mfcc import DIMENSIONS, Features
from corpus_tools.segmentation.settings import BlockSettings


def count_blocks(frames: int, settings: BlockSettings) -> int:
    return -(-frames // settings.frames)


class BlockScorer:
    """Gives the `FrameScores` of any range of frames, and caches those of recent blocks.

    Args:
        model: Its HMM topology is that of the phone loop.
        scorers: One for each fold. Block *b* is in fold *b* modulo their number.
        blocks: To score only these blocks, as if they were joined end to end.
    """

    def __init__(
        self,
        model: AcousticModel,
        scorers: Sequence[StateScorer],
        settings: BlockSettings,
        blocks: Sequence[int] | None = None,
    ) -> None:
        self.blocks = range(count_blocks(len(scorers[0]), settings)) if blocks is None else blocks
        self.block_frames = settings.frames
        self._scorers, self._phone_loop = scorers, PhoneLoop(model)
        self._cache: dict[int, FrameScores] = {}
        block_bytes = np.float32().nbytes * settings.frames * model.states
        self._cache_size = settings.cache_bytes // block_bytes + 2

    def __len__(self) -> int:
        size = self.block_frames
        last = len(self._scorers[0]) - self.blocks[-1] * size
        return size * (len(self.blocks) - 1) + min(last, size)

    def scores(self, start: int, end: int) -> FrameScores:
        size, parts = self.block_frames, []
        for index in range(start // size, -(-end // size)):
            own = slice(max(start - index * size, 0), end - index * size)
            llr, silence, speech_llr = self._block(self.blocks[index])
            parts.append(FrameScores(llr[own], silence[own], speech_llr[own]))
        if len(parts) == 1:
            return parts[0]
        return FrameScores(*map(np.concatenate, zip(*parts, strict=True)))

    def _block(self, block: int) -> FrameScores:
        if block not in self._cache:
            # The first blocks stay, as the next pass starts from them; the last two move on.
            if len(self._cache) >= self._cache_size:
                del self._cache[list(self._cache)[-2]]
            scorer, start = self._scorers[block % len(self._scorers)], block * self.block_frames
            scores = scorer.scores(start, start + self.block_frames)
            self._cache[block] = self._phone_loop.decode(scores)
        return self._cache[block]


def unadapted_scorer(
    model: AcousticModel, network: PhoneNetwork | None, features: Features
) -> StateScorer:
    """Score a new voice: by the network alone, or by the Gaussians if there is none."""
    if network:
        return NetworkScorer(network, model, features, cached_blocks=0)
    return GmmScorer(model, AdaptedFeatures(features, FmllrTransform.identity(DIMENSIONS)))


def hybrid_scorer(
    models: Sequence[AcousticModel],
    features: AdaptedFeatures,
    network: NetworkScorer | None,
    settings: BlockSettings,
) -> BlockScorer:
    """Score by the network and the Gaussians together; `models` has the GMM of each fold."""
    scorers: list[StateScorer] = [GmmScorer(model, features) for model in models]
    if network is not None:
        scorers = [WeightedScorers([(settings.gmm_weight, gmm), (1, network)]) for gmm in scorers]
    return BlockScorer(models[0], scorers, settings)
