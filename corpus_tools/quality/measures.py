"""The measures of one sentence's sound."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.annotation.model import Tier, tier_named
from corpus_tools.annotation.sentence_tiers import PHONES, SYLLABLES, WORDS
from corpus_tools.quality.bandwidth import speech_bandwidth
from corpus_tools.quality.clipping import clipped_share
from corpus_tools.quality.cues import HIGHEST_HZ, frame_classes, frame_cues, speech_power
from corpus_tools.quality.network import (
    MUSIC,
    OUTPUTS,
    OVERLAP,
    SNR,
    SNR_UNIT_DB,
    shipped_network,
    with_context,
)
from corpus_tools.quality.phone_classes import spoken
from corpus_tools.quality.spectrogram import BAND_HZ, Spectrogram, spectrogram

# In decibels. Above the ceiling, a speaker's own breath and echo hide the noise.
SNR_FLOOR, SNR_CEILING = -10.0, 40.0
# The log odds at which a frame counts. They are above even, as most sentences have neither.
_LEAST_LOG_ODDS = 0.5
# The power of a sound 200 dB under full scale, which is silence.
_SILENCE = 1e-20


@dataclass(frozen=True)
class Quality:
    """How one sentence sounds. All but `speaking_rate` are estimates.

    Attributes:
        snr: Decibels of the speech over all else: noise, music and other voices. The speaker's own
            echo counts as speech. From `SNR_FLOOR` (-10) to `SNR_CEILING` (40).
        bandwidth: The highest frequency that carries speech, in hertz.
        clipping: The share of the samples that were clipped.
        music: The share of the time with music under the speech.
        overlap: The share of the time in which another voice speaks.
        speaking_rate: Syllables a second, from the first word to the last.
    """

    snr: float
    bandwidth: float
    clipping: float
    music: float
    overlap: float
    speaking_rate: float


def measure_quality(samples: Floats, rate: int, tiers: Sequence[Tier]) -> Quality:
    """Measure a cut sentence, given as finite mono samples with the shape (samples,).

    `tiers` are its words, syllables and phones, in seconds from the first sample. Without a tier of
    syllables the speaking rate is 0. Silence has the lowest SNR and no bandwidth.
    """
    samples = np.ascontiguousarray(samples, np.float32)
    spectrum = spectrogram(samples, rate)
    classes, around = frame_classes(spectrum, tier_named(tiers, PHONES).segments)
    power = speech_power(spectrum, classes)
    speaking_rate = round(_speaking_rate(tiers), 2)
    if power < _SILENCE:
        return Quality(SNR_FLOOR, 0.0, 0.0, 0.0, 0.0, speaking_rate)
    outputs = shipped_network().outputs(frame_cues(spectrum, around, power))
    _, smoothed, means = with_context(outputs).T.reshape(-1, len(OUTPUTS), len(outputs))
    present = smoothed > _LEAST_LOG_ODDS
    snr = _with_high_noise(float(means[SNR, 0]) * SNR_UNIT_DB, spectrum, power)
    return Quality(
        snr=round(min(max(snr, SNR_FLOOR), SNR_CEILING), 1) + 0.0,  # The sum turns -0.0 into 0.0.
        bandwidth=float(min(round(speech_bandwidth(spectrum, classes)), rate // 2)),
        clipping=round(clipped_share(samples), 4),
        music=round(int(np.count_nonzero(present[MUSIC])) / len(outputs), 2),
        overlap=round(int(np.count_nonzero(present[OVERLAP])) / len(outputs), 2),
        speaking_rate=speaking_rate,
    )


def _with_high_noise(snr: float, spectrum: Spectrogram, power: float) -> float:
    """Lower an SNR by the steady noise above `HIGHEST_HZ`, which the network does not see."""
    high = spectrum.bands[:, round(HIGHEST_HZ / BAND_HZ) :]
    if not high.size:
        return snr
    # Speech reaches so high only in fricatives, so the lower quartile is noise.
    noise = float(np.sort(high.sum(axis=1))[len(high) // 4])
    ratio = 10 ** (-min(max(snr, SNR_FLOOR), 2 * SNR_CEILING) / 10)
    return -10 * math.log10(ratio + noise * (1 + ratio) / power)


def _speaking_rate(tiers: Sequence[Tier]) -> float:
    words = spoken(tier_named(tiers, WORDS).segments)
    if not words or words[-1].end <= words[0].start:
        return 0.0
    syllables = sum(len(spoken(tier.segments)) for tier in tiers if tier.name == SYLLABLES)
    return float(syllables / (words[-1].end - words[0].start))
