import io

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from corpus_tools import InputError
from corpus_tools.audio import reading
from corpus_tools.audio.reading import Signal, excerpts, open_audio, write_wav
from corpus_tools.features.mfcc import extract_features
from tests.helpers import SAMPLE

SPEECH, RATE = soundfile.read(SAMPLE / "diena.flac", start=60_000, stop=160_000, dtype="float32")


def likeness(a, b):
    return np.corrcoef(a.cepstra[:600].ravel(), b.cepstra[:600].ravel())[0, 1]


@pytest.mark.parametrize("rate", [11_025, 22_050, 44_100, 96_000])
def test_features_hardly_depend_on_rate_or_level(rate):
    other = extract_features(Signal(signal.resample_poly(SPEECH, rate, RATE) / 50, rate))
    assert len(other) in (624, 625)
    assert likeness(other, extract_features(Signal(SPEECH, RATE))) > 0.995


def test_mel_power_agrees_with_a_frame_by_frame_reference():
    hertz = np.arange(129) * RATE / 256
    edges = 700 * (np.geomspace(1 + 80 / 700, 1 + 5300 / 700, 26) - 1)
    rising = (hertz - edges[:-2, None]) / np.diff(edges)[:-1, None]
    falling = (edges[2:, None] - hertz) / np.diff(edges)[1:, None]
    filters = np.clip(np.minimum(rising, falling), 0, None)
    window = np.sin(np.pi * np.arange(1, 257) / 257) ** 1.7 / 256
    for frame in (1, 77, 300):
        centre = frame * 160 + 80
        piece = SPEECH[centre - 128 : centre + 128].astype(float)
        expected = filters @ np.abs(np.fft.rfft((piece - piece.mean()) * window)) ** 2
        np.testing.assert_allclose(
            extract_features(Signal(SPEECH, RATE)).power[frame], expected, rtol=2e-3
        )


@pytest.mark.parametrize("block", [97, 4096])
def test_block_size_changes_nothing(monkeypatch, block):
    whole = extract_features(Signal(SPEECH, 11_025)).power
    monkeypatch.setattr(reading, "_BLOCK_SAMPLES", block)
    np.testing.assert_allclose(extract_features(Signal(SPEECH, 11_025)).power, whole, rtol=1e-3)


@given(st.integers(0, 600), st.integers(1, 100))
def test_vectors_of_a_part_are_a_part_of_the_vectors(start, length):
    features = extract_features(Signal(SPEECH, RATE))
    np.testing.assert_array_equal(
        features.vectors(start, start + length), features.vectors()[start : start + length]
    )


@given(st.lists(st.integers(0, 700_000), min_size=2, max_size=10))
def test_excerpts_are_slices(edges):
    samples, edges = np.arange(600_000, dtype="float32"), sorted(edges)
    spans = list(zip(edges[::2], edges[1::2], strict=False))
    found = excerpts(Signal(samples, 8000), [(start / 8000, end / 8000) for start, end in spans])
    for (start, end), excerpt in zip(spans, found, strict=True):
        np.testing.assert_array_equal(excerpt, samples[start:end])


def test_written_audio_keeps_16_bit_samples_and_clips_the_rest(tmp_path):
    write_wav(tmp_path / "a.wav", np.array([-2, -1, -1 / 32768, 12345 / 32768, 1, 3]), 8000)
    samples, _ = soundfile.read(tmp_path / "a.wav", dtype="int16")
    assert samples.tolist() == [-32768, -32768, -1, 12345, 32767, 32767]


def as_mp3(samples):
    file = io.BytesIO()
    soundfile.write(
        file, samples, RATE, format="MP3", bitrate_mode="VARIABLE", compression_level=0.3
    )
    return file.getvalue()


@pytest.mark.parametrize(
    ("change", "copies"),
    [
        (lambda data: data, 1),
        (lambda data: data + b"TAG" + bytes(125) + data, 2),
        (lambda data: data[1500:-30], 1),
    ],
    ids=["whole", "joined", "cut out of a stream"],
)
def test_an_mp3_is_read_to_its_real_end(tmp_path, change, copies):
    loud_first = np.concatenate(
        [np.random.default_rng(0).uniform(-0.5, 0.5, RATE), SPEECH, np.zeros(4 * RATE)]
    )
    (tmp_path / "a.mp3").write_bytes(change(as_mp3(loud_first)))
    read = sum(map(len, open_audio(tmp_path / "a.mp3").blocks()))
    assert read == pytest.approx(copies * len(loud_first), abs=RATE / 4)


def test_joined_ogg_files_are_read_whole(tmp_path):
    soundfile.write(tmp_path / "a.ogg", SPEECH, RATE)
    (tmp_path / "a.ogg").write_bytes(2 * (tmp_path / "a.ogg").read_bytes())
    assert sum(map(len, open_audio(tmp_path / "a.ogg").blocks())) == 2 * len(SPEECH)


def test_a_truncated_file_is_named_with_the_place(tmp_path):
    (tmp_path / "a.flac").write_bytes((SAMPLE / "diena.flac").read_bytes()[:400_000])
    with pytest.raises(InputError, match=r"a\.flac is damaged or cut short somewhere after \d+ s"):
        extract_features(open_audio(tmp_path / "a.flac"))


def test_audio_past_the_limits_is_refused_from_its_header():
    with pytest.raises(InputError, match="limit of 8 hours"):
        reading.check_size("a.wav", 16_000, 9 * 3600 * 16_000)
    with pytest.raises(InputError, match="100 Hz"):
        reading.check_size("a.wav", 100, 1000)
