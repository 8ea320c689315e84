import io

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from corpus_tools import InputError
from corpus_tools.audio import reading
from corpus_tools.audio.reading import Signal, excerpts, open_audio, write_wav
from corpus_tools.features.mfcc import extract_features
from tests.helpers import SAMPLE

SPEECH, RATE = soundfile.read(SAMPLE / "diena.flac", start=60_000, stop=160_000, dtype="float32")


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
