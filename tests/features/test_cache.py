import numpy as np

from corpus_tools.features.cache import FeatureCache, fetched
from corpus_tools.features.mfcc import BANDS, Features


def test_short_and_long_clips_come_back_unchanged_and_leave_no_file(tmp_path):
    random = np.random.default_rng(0)
    clips = [Features(random.random((n, BANDS), "f4"), seconds=n / 100) for n in (7, 2500, 1, 90)]
    with FeatureCache.temporary(tmp_path) as cache:
        stored = cache.store(clips[:3]) + cache.store(clips[3:])
        for clip, cached in zip(clips, stored, strict=True):
            assert (len(cached), fetched(cached).seconds) == (len(clip), clip.seconds)
            np.testing.assert_array_equal(fetched(cached).power, clip.power)
    assert not list(tmp_path.iterdir())
