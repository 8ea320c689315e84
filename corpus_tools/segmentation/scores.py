"""Score a recording block by block, and each block only once.

A model that had learned from a misread word would vouch for it. So the blocks are dealt into
folds, and each is heard through a model that has learned from the other folds alone.
"""

from collections.abc import Sequence

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.adaptation import AdaptedFeatures
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.decoding.phone_loop import FrameScores, PhoneLoop

BLOCK_FRAMES = 2000
_MOST_BYTES_KEPT = 2**27


def count_blocks(frames: int) -> int:
    return -(-frames // BLOCK_FRAMES)


class BlockScorer:
    """Block *b* is heard through model *b*, counted round.

    Args:
        blocks: To hear only these blocks, as if joined end to end.
    """

    def __init__(
        self,
        models: Sequence[AcousticModel],
        features: AdaptedFeatures,
        blocks: Sequence[int] | None = None,
    ) -> None:
        self.features = features
        self.blocks = range(count_blocks(len(features))) if blocks is None else blocks
        self._ears = [(model, PhoneLoop(model)) for model in models]
        self._kept: dict[int, FrameScores] = {}
        self._room = _MOST_BYTES_KEPT // (4 * BLOCK_FRAMES * models[0].states)

    def __len__(self) -> int:
        last = len(self.features) - self.blocks[-1] * BLOCK_FRAMES
        return BLOCK_FRAMES * (len(self.blocks) - 1) + min(last, BLOCK_FRAMES)

    def hear(self, start: int, end: int) -> FrameScores:
        parts = []
        for index in range(start // BLOCK_FRAMES, count_blocks(end)):
            own = slice(max(start - index * BLOCK_FRAMES, 0), end - index * BLOCK_FRAMES)
            llr, silence, speech_llr = self._block(self.blocks[index])
            parts.append(FrameScores(llr[own], silence[own], speech_llr[own]))
        return (
            FrameScores(*map(np.concatenate, zip(*parts, strict=True))) if parts[1:] else parts[0]
        )

    def _block(self, block: int) -> FrameScores:
        if block not in self._kept:
            # The first blocks stay, as the next reader starts from them; the last two move on.
            if len(self._kept) > self._room + 1:
                del self._kept[list(self._kept)[-2]]
            model, phone_loop = self._ears[block % len(self._ears)]
            self._kept[block] = phone_loop.decode(model.score(block_vectors(self.features, block)))
        return self._kept[block]


def block_vectors(features: AdaptedFeatures, block: int) -> Floats:
    return features.vectors(block * BLOCK_FRAMES, (block + 1) * BLOCK_FRAMES)
