import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from corpus_tools.acoustic.adaptation import AdaptedFeatures, FmllrTransform
from corpus_tools.features.mfcc import BANDS, DIMENSIONS, Features

FRAMES = 60
PLAIN = Features(np.random.default_rng(0).uniform(0.1, 9, (FRAMES, BANDS)).astype(np.float32))


@given(st.sets(st.integers(1, FRAMES - 1), max_size=5), st.integers(0, 59), st.integers(1, 80))
def test_each_frame_gets_the_transform_of_its_own_stretch(starts, first, length):
    random = np.random.default_rng(1)
    transforms = {
        start: FmllrTransform(random.normal(size=(DIMENSIONS, DIMENSIONS + 1)))
        for start in (0, *sorted(starts))
    }
    adapted = AdaptedFeatures(PLAIN, transforms[0], list(transforms.items())[1:])
    expected = [
        transforms[max(s for s in transforms if s <= frame)].apply(PLAIN.vectors()[frame])
        for frame in range(first, min(first + length, FRAMES))
    ]
    np.testing.assert_allclose(adapted.vectors(first, first + length), expected, atol=1e-6)
