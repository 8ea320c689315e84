"""Find a breath within a pause: a soft hump of noise in the range of the formants."""

import numpy as np

from corpus_tools._util.arrays import Floats, moving_mean, runs

# Mel bands: about 80 to 400 Hz for voicing, and 900 to 3,600 Hz for breath noise.
_VOICE_BANDS, _BREATH_BANDS = slice(0, 3), slice(9, 20)
# The width of the moving mean over the bands' power.
_SMOOTHING_FRAMES = 5
# Keeps the logarithm of digital silence finite.
_POWER_FLOOR = 1e-14
# The noise floor is the level of the quietest twentieth of the frames, and the speech level that
# of the loudest tenth.
_NOISE_ONE_IN, _SPEECH_ONE_IN = 20, 10
# A breath stands this far over the noise floor, and within this range under the speech level.
_OVER_NOISE_DB = 5.0
_MIN_UNDER_SPEECH_DB, _MAX_UNDER_SPEECH_DB = 6, 45
# A peak this far over the stretch's median is a click.
_SHARPEST_PEAK_DB = 8
# The breath bands must rise nearly as much as the voice bands, or it is a hum or a voice.
_OVER_VOICE_DB = -3
# A breath lasts about 0.2 to 1.2 s.
SHORTEST_FRAMES, _LONGEST_FRAMES = 19, 120


class BreathFinder:
    """Finds breaths in the pauses of one sentence, from its mel power (frames, BANDS)."""

    def __init__(self, power: Floats) -> None:
        voice, breath = (
            10
            * np.log10(moving_mean(power[:, bands].sum(axis=1), _SMOOTHING_FRAMES) + _POWER_FLOOR)
            for bands in (_VOICE_BANDS, _BREATH_BANDS)
        )
        ranked = np.sort([voice, breath], axis=1)
        voice_floor, floor = ranked[:, len(power) // _NOISE_ONE_IN]
        peak = ranked[1, -1 - len(power) // _SPEECH_ONE_IN]
        # After digital silence, anything at all would stand out.
        floor = max(floor, peak - _MAX_UNDER_SPEECH_DB)
        self._rise, self._voice_rise = breath - floor, voice - voice_floor
        self._highest = peak - floor - _MIN_UNDER_SPEECH_DB

    def find(self, start: int, end: int, *, certain: bool = False) -> tuple[int, int] | None:
        """Return the first and end frame of the longest breath from `start` to `end`, or None.

        With `certain`, the transcript says that there is one: the longest stretch of noise is
        returned whatever its shape, or else the whole pause.
        """
        rise = self._rise[start:end]
        humps = sorted(runs(rise > _OVER_NOISE_DB), key=lambda hump: hump[0] - hump[1])
        for first, last in humps:
            if last - first >= SHORTEST_FRAMES and (
                certain or self._is_breath(start + first, start + last)
            ):
                return start + first, start + last
        return (start, end) if certain else None

    def _is_breath(self, start: int, end: int) -> bool:
        """Tell whether a stretch of noise has the length, level and shape of a breath."""
        rise = self._rise[start:end]
        quarters = [part.mean() for part in np.array_split(rise, 4)]
        median = np.sort(rise)[len(rise) // 2]
        return bool(
            end - start <= _LONGEST_FRAMES
            and median < self._highest
            # An echo only fades, a click has a sharp peak, and a hum or a voice is strong below.
            and max(quarters[1:]) > quarters[0]
            and rise[2:-2].max() - median < _SHARPEST_PEAK_DB
            and rise.mean() - self._voice_rise[start:end].mean() > _OVER_VOICE_DB
        )
