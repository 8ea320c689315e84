"""The measures, on synthetic sentences to which something known has been done."""

import io
from dataclasses import astuple

import numpy as np
import pytest
import soundfile
from scipy import signal

from corpus_tools import Segment, Tier, read_annotation
from corpus_tools.quality.clipping import clipped_share
from corpus_tools.quality.measures import Quality, measure_quality

RATE = 16_000
RATES = [8000, 11_025, 16_000, 22_050, 44_100, 48_000]


@pytest.fixture(scope="module")
def sentences(built):
    """Two by each of three voices, as samples and tiers."""
    names = ("rytas", "diena", "vakaras")
    paths = [path for name in names for path in sorted(built.glob(f"sentences/*{name}*.wav"))[:2]]
    return [
        (soundfile.read(p)[0], read_annotation(p.with_suffix(".TextGrid")).tiers) for p in paths
    ]


def medians(sentences, change, rate=RATE):
    found = [astuple(measure_quality(change(x, tiers), rate, tiers)) for x, tiers in sentences]
    return Quality(*np.median(found, axis=0))


def mixed(samples, tiers, sound, decibels, rate=RATE):
    """Add a sound so far under the power of the words."""
    words = [s for s in tiers[0].segments if not s.label.startswith("_")]
    speech = np.concatenate([samples[int(s.start * rate) : int(s.end * rate)] for s in words])
    sound = np.resize(sound, len(samples))
    return samples + sound * speech.std() / sound.std() / 10 ** (decibels / 20)


def chords():
    """Major triads of plucked strings, two a second."""
    time = np.arange(RATE // 2) / RATE
    notes = [196 * 2 ** ((root + np.array([0, 4, 7])) / 12) for root in (0, 5, 7, 2)]
    tones = [
        sum(np.sin(2 * np.pi * n * hz * time) / n for hz in triad for n in range(1, 7))
        for triad in notes
    ]
    return np.concatenate([tone * np.exp(-2 * time) for tone in tones])


def one_word(seconds):
    names = (("words", "a"), ("syllables", "a"), ("phones", "a"))
    return [Tier(name, [Segment(0, seconds, label)]) for name, label in names]


@pytest.mark.parametrize("rate", RATES)
def test_clean_speech_has_nothing_at_any_rate(sentences, rate):
    found = medians(sentences, lambda x, _: signal.resample_poly(x, rate, RATE), rate)
    assert found.snr > 30 and found.clipping == found.music == found.overlap == 0
    assert found.bandwidth == pytest.approx(min(rate, RATE) / 2, rel=0.1)


@pytest.mark.parametrize(("rate", "decibels"), [(RATE, 0), (RATE, 20), *((r, 10) for r in RATES)])
def test_the_snr_in_white_noise(sentences, rate, decibels):
    noise = np.random.default_rng(0).standard_normal(10 * rate)

    def noisy(samples, tiers):
        return mixed(signal.resample_poly(samples, rate, RATE), tiers, noise, decibels, rate)

    found = medians(sentences, noisy, rate)
    assert found.snr == pytest.approx(decibels, abs=3)
    assert found.music == found.overlap == 0


def test_music_is_told_from_another_voice(sentences):
    music = medians(sentences, lambda x, tiers: mixed(x, tiers, chords(), 10))
    assert music.music > 0.8 and music.overlap < 0.1
    # Held notes are taken for louder than they are, so this is looser than the test in noise.
    assert 4 < music.snr < 14
    other = np.concatenate([x[RATE // 2 : -RATE // 2] for x, _ in sentences[:2]])
    voice = medians(sentences[2:], lambda x, tiers: mixed(x, tiers, other, 10))
    assert voice.overlap > 0.5 and voice.music < 0.1 and voice.snr < 20


def test_music_under_half_of_a_sentence(sentences):
    def half(samples, tiers):
        whole = mixed(samples, tiers, chords(), 10)
        return np.where(np.arange(len(samples)) < len(samples) / 2, whole, samples)

    assert medians(sentences, half).music == pytest.approx(0.5, abs=0.15)


@pytest.mark.parametrize("rate", [RATE, 44_100])
@pytest.mark.parametrize("edge", [3400, 5000, 7000])
def test_the_bandwidth_behind_a_sharp_filter(sentences, rate, edge):
    taps = signal.firwin(401, edge, fs=RATE)
    found = medians(
        sentences,
        lambda x, _: signal.resample_poly(signal.fftconvolve(x, taps, "same"), rate, RATE),
        rate,
    )
    assert found.bandwidth == pytest.approx(edge, abs=250)


def test_the_bandwidth_behind_a_gentle_filter_is_not_that_of_the_codec(sentences):
    band = signal.butter(8, [300, 3000], "bandpass", fs=RATE, output="sos")

    def by_telephone(samples, _):
        return signal.resample_poly(signal.resample_poly(signal.sosfilt(band, samples), 1, 2), 2, 1)

    assert medians(sentences, by_telephone).bandwidth == pytest.approx(3000, abs=400)


def coded(samples, subtype):
    soundfile.write(data := io.BytesIO(), samples, RATE, subtype, format="WAV")
    return soundfile.read(io.BytesIO(data.getvalue()))[0]


@pytest.mark.parametrize("share", [0.002, 0.02, 0.2])
def test_clipping_is_counted_wherever_the_limit_lay(sentences, share):
    for samples, _ in sentences:
        limit = np.quantile(np.abs(samples), 1 - share)
        assert clipped_share(samples.clip(-limit, limit)) == pytest.approx(share, rel=0.1)
        one_sided = np.mean(samples >= limit)
        assert clipped_share(np.minimum(samples, limit)) == pytest.approx(one_sided, abs=1e-4)


@pytest.mark.parametrize("subtype", ["ULAW", "ALAW", "PCM_U8"])
def test_coarse_steps_are_not_clipping_and_do_not_hide_it(sentences, subtype):
    for samples, _ in sentences:
        assert clipped_share(coded(samples, subtype)) < 0.0005
        limit = np.quantile(np.abs(samples), 0.98)
        clipped = coded(0.8 * (samples / limit).clip(-1, 1), subtype)
        assert clipped_share(clipped) == pytest.approx(0.02, abs=0.006)


def test_the_gain_changes_nothing(sentences):
    samples, tiers = sentences[0]
    samples = mixed(samples, tiers, chords(), 10)
    found = {measure_quality(samples * gain, RATE, tiers) for gain in (2**-8, 1, 2**15)}
    assert len(found) == 1


def test_the_speaking_rate_has_the_inner_pauses_but_not_the_outer():
    labels = ["_tyla", "la", "bas", "_pauze", "tau", "_tyla"]
    tier = [Segment(n / 4, (n + 1) / 4, label) for n, label in enumerate(labels)]
    tiers = [Tier(name, tier) for name in ("words", "syllables", "phones")]
    assert measure_quality(np.zeros(24_000), RATE, tiers).speaking_rate == 3


@pytest.mark.parametrize("level", [0, 0.25])
def test_silence_and_an_offset_have_no_speech(level):
    found = measure_quality(np.full(RATE, level), RATE, one_word(1))
    assert (found.bandwidth, found.clipping) == (0, 0)
    assert level or found == Quality(-10, 0, 0, 0, 0, 1)


@pytest.mark.parametrize("rate", [4000, *RATES])
@pytest.mark.parametrize("seconds", [0, 0.001, 0.064, 0.1, 0.2, 0.35])
def test_very_short_sound_gives_numbers_in_range(rate, seconds):
    noise = np.random.default_rng(0).normal(0, 0.1, round(seconds * rate))
    for tiers in (one_word(seconds), [Tier(tier.name, []) for tier in one_word(1)]):
        found = measure_quality(noise, rate, tiers)
        assert -10 <= found.snr <= 40 and 0 <= found.bandwidth <= rate / 2
        assert all(0 <= share <= 1 for share in (found.clipping, found.music, found.overlap))
        assert 0 <= found.speaking_rate < np.inf
