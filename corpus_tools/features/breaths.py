"""Find a breath within a pause: a soft hump of noise in the range of the formants."""

import numpy as np

from corpus_tools._util.arrays import Floats, moving_mean, runs

# Mel bands, about 80 to 400 and 900 to 3,600 Hz.
_VOICE_BANDS, _BREATH_BANDS = slice(0, 3), slice(9, 20)
_SMOOTHING = 5
_OVER_NOISE_DB = 5.0
_UNDER_SPEECH_DB = (6, 45)
_SHARPEST_PEAK_DB = 8
_OVER_VOICE_DB = -3
SHORTEST_FRAMES, _LONGEST_FRAMES = 19, 120


class BreathFinder:
    """For one sentence, given the mel power of its frames."""

    def __init__(self, power: Floats) -> None:
        voice, breath = (
            10 * np.log10(moving_mean(power[:, bands].sum(axis=1), _SMOOTHING) + 1e-14)
            for bands in (_VOICE_BANDS, _BREATH_BANDS)
        )
        ranked = np.sort([voice, breath], axis=1)
        (voice_floor, floor), peak = ranked[:, len(power) // 20], ranked[1, -1 - len(power) // 10]
        # After digital silence, anything at all would stand out.
        floor = max(floor, peak - _UNDER_SPEECH_DB[1])
        self._rise, self._voice_rise = breath - floor, voice - voice_floor
        self._highest = peak - floor - _UNDER_SPEECH_DB[0]

    def find(self, start: int, end: int, *, certain: bool = False) -> tuple[int, int] | None:
        """The frames of a breath between `start` and `end`; if `certain`, the likeliest ones."""
        rise = self._rise[start:end]
        humps = sorted(runs(rise > _OVER_NOISE_DB), key=lambda hump: hump[0] - hump[1])
        for first, last in humps:
            if last - first >= SHORTEST_FRAMES and (
                certain or self._is_breath(start + first, start + last)
            ):
                return start + first, start + last
        return (start, end) if certain else None

    def _is_breath(self, start: int, end: int) -> bool:
        rise = self._rise[start:end]
        quarters = [part.mean() for part in np.array_split(rise, 4)]
        middle = np.sort(rise)[len(rise) // 2]
        return bool(
            end - start <= _LONGEST_FRAMES
            and middle < self._highest
            # An echo only fades, a click has a sharp peak, and a hum or a voice is strong below.
            and max(quarters[1:]) > quarters[0]
            and rise[2:-2].max() - middle < _SHARPEST_PEAK_DB
            and rise.mean() - self._voice_rise[start:end].mean() > _OVER_VOICE_DB
        )
