import pickle
import subprocess
import sys
import tracemalloc
from dataclasses import dataclass

import numpy as np
import pytest
import soundfile
from scipy import signal, special

from corpus_tools.audio.reading import Signal, open_audio
from corpus_tools.encoder.mel import log_mel, mel_power
from corpus_tools.encoder.whisper import load_encoder
from corpus_tools.features.mfcc import extract_features
from tests.helpers import SAMPLE

RATE = 16_000


@pytest.fixture(scope="module")
def speech():
    """Synthetic speech, at Whisper's own rate."""
    samples, rate = soundfile.read(SAMPLE / "rytas.flac", dtype="float32")
    return signal.resample_poly(samples, RATE, rate)


@dataclass
class InBlocks:
    samples: np.ndarray
    rate: int
    size: int

    def blocks(self):
        return (self.samples[at : at + self.size] for at in range(0, len(self.samples), self.size))


def plain_log_mel(samples, frames):
    def to_hertz(mel):
        return mel * 200 / 3 if mel < 15 else 1000 * 6.4 ** ((mel - 15) / 27)

    edges = [to_hertz(mel) for mel in np.linspace(0, 15 + 27 * np.log(8) / np.log(6.4), 82)]
    hertz, filters = np.arange(201) * 40, []
    for low, peak, high in zip(edges, edges[1:], edges[2:], strict=False):
        triangle = np.minimum((hertz - low) / (peak - low), (high - hertz) / (high - peak))
        filters.append(triangle.clip(0) * 2 / (high - low))
    padded, hann = np.pad(samples, (200, 1000)), signal.get_window("hann", 400)
    spectra = [np.fft.rfft(padded[160 * at : 160 * at + 400] * hann) for at in range(frames)]
    logs = np.log10((np.abs(spectra) ** 2 @ np.transpose(filters)).clip(1e-10))
    return (logs.clip(logs.max() - 8) + 4) / 4


def plain_encoder(folder, mel, layers, heads=6):
    from safetensors import safe_open

    with safe_open(folder / "model.safetensors", "numpy") as file:
        keys = [key for key in list(file.keys()) if key.startswith("model.encoder.")]
        weights = {key.removeprefix("model.encoder."): file.get_tensor(key) for key in keys}

    def gelu(x):
        return x * special.ndtr(x)

    def standard(x):
        return (x - x.mean(axis=1, keepdims=True)) / np.sqrt(x.var(axis=1, keepdims=True) + 1e-5)

    def norm(x, name):
        return standard(x) * weights[f"{name}.weight"] + weights[f"{name}.bias"]

    def linear(x, name):
        return x @ weights[f"{name}.weight"].T + weights.get(f"{name}.bias", 0)

    def convolve(x, name):
        padded, kernel = np.pad(x, ((1, 1), (0, 0))), weights[f"{name}.weight"]
        taps = [padded[tap : tap + len(x)] @ kernel[:, :, tap].T for tap in range(3)]
        return gelu(sum(taps) + weights[f"{name}.bias"])

    x = convolve(convolve(mel, "conv1"), "conv2")[::2]
    x = x + weights["embed_positions.weight"][: len(x)]
    for layer in (f"layers.{number}" for number in range(layers)):
        normed = norm(x, f"{layer}.self_attn_layer_norm")
        parts = [np.hsplit(linear(normed, f"{layer}.self_attn.{p}_proj"), heads) for p in "qkv"]
        mixed = [
            special.softmax(q @ k.T / np.sqrt(q.shape[1]), axis=1) @ v
            for q, k, v in zip(*parts, strict=True)
        ]
        x = x + linear(np.hstack(mixed), f"{layer}.self_attn.out_proj")
        wide = gelu(linear(norm(x, f"{layer}.final_layer_norm"), f"{layer}.fc1"))
        x = x + linear(wide, f"{layer}.fc2")
    return standard(x)


@pytest.mark.parametrize(("asked", "run"), [(None, 3), (1, 1)])
def test_a_clip_agrees_with_plain_numpy(tiny, speech, asked, run):
    clip = speech[2 * RATE : 4 * RATE]
    features = load_encoder(tiny.folder, layers=asked, int8=False).encode(Signal(clip, RATE))
    assert features.dtype == np.float16 and features.shape == (101, 384)
    expected = plain_encoder(tiny.folder, plain_log_mel(clip, 201), run)
    np.testing.assert_allclose(features, expected, atol=2e-3, rtol=2e-3)


def test_integers_stay_close_to_floats(tiny, speech):
    clip = Signal(speech[2 * RATE : 4 * RATE], RATE)
    encoders = [load_encoder(tiny.folder, int8=int8) for int8 in (True, False)]
    rough, exact = (encoder.encode(clip).astype(np.float32) for encoder in encoders)
    assert not np.array_equal(rough, exact) and (rough * exact).mean() > 0.97
    assert encoders[0].fingerprint != encoders[1].fingerprint


def test_windows_join_without_a_slip_in_time(tiny, speech):
    samples = speech[: 23 * RATE]
    encoder = load_encoder(tiny.folder, layers=1, int8=False)
    features = encoder.encode(Signal(samples, RATE))
    mel = np.concatenate(list(mel_power(Signal(samples, RATE), 80)))
    assert len(features) == 23 * 50 + 1
    # Each window's start, and the frames on either side of a join, in encoder frames.
    for start, end, kept in [(0, 500, 474), (450, 950, 475), (450, 950, 924), (900, 1151, 925)]:
        expected = plain_encoder(tiny.folder, log_mel(mel[2 * start : 2 * end]), 1)
        np.testing.assert_allclose(features[kept], expected[kept - start], atol=5e-3, rtol=2e-3)


@pytest.mark.parametrize("rate", [8000, 11_025, 22_050, 44_100, 48_000])
def test_the_spectrum_is_the_same_at_any_rate(speech, rate):
    clip = signal.resample_poly(signal.resample_poly(speech[: 5 * RATE], 2, 5), 5, 2)
    audio = Signal(signal.resample_poly(clip, rate, RATE), rate)
    mel = log_mel(np.concatenate(list(mel_power(audio, 80))))
    assert np.abs(mel - plain_log_mel(clip, 501)).mean() < 0.003


@pytest.mark.parametrize("rate", [11_025, 16_000, 44_101])
def test_a_mel_frame_is_centred_on_its_time_long_into_the_audio(rate):
    click = np.zeros(61 * rate, np.float32)
    click[60 * rate] = 1
    power = np.concatenate(list(mel_power(Signal(click, rate), 80))).sum(axis=1)
    assert np.average(np.arange(len(power)), weights=power) == pytest.approx(6000, abs=0.01)


def test_the_sizes_of_the_blocks_change_nothing(speech):
    whole, *others = (
        np.concatenate(list(mel_power(InBlocks(speech[:70_000], 11_025, size), 80)))
        for size in (70_000, 22_050, 97)
    )
    assert all(np.array_equal(whole, other) for other in others)


@pytest.mark.parametrize(("samples", "frames"), [(0, 0), (1, 2), (320, 2), (321, 3), (4799, 16)])
def test_every_mfcc_frame_has_an_encoder_frame(tiny, samples, frames):
    silence = Signal(np.zeros(samples, np.float32), RATE)
    features = tiny.encode(silence)
    assert features.shape == (frames, tiny.dims) and np.isfinite(features).all()
    assert all((at + 1) // 2 < frames for at in range(len(extract_features(silence))))


def test_audio_without_a_sample_has_no_frame(tiny, speech):
    assert tiny.encode(Signal(speech[:0], RATE)).shape == (0, tiny.dims)


def test_memory_does_not_grow_with_the_audio(tiny, speech):
    encoder, peaks = load_encoder(tiny.folder, layers=1), []
    encoder.encode(Signal(speech[:RATE], RATE))
    for seconds in (30, 90):
        audio = InBlocks(np.resize(speech, seconds * RATE), RATE, RATE)
        tracemalloc.start()
        assert sum(map(len, encoder.blocks(audio))) == 50 * seconds + 1
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]


def test_another_process_gives_the_same_bytes_and_no_noise(tiny, speech, tmp_path):
    soundfile.write(tmp_path / "clip.flac", speech[: 2 * RATE], RATE)
    audio = open_audio(tmp_path / "clip.flac")
    assert len(pickle.dumps(tiny)) < 1000
    program = (
        "import pickle, sys; encoder, audio = pickle.load(sys.stdin.buffer); "
        "sys.stdout.buffer.write(encoder.encode(audio).tobytes())"
    )
    result = subprocess.run(
        [sys.executable, "-c", program],
        input=pickle.dumps((tiny, audio)),
        capture_output=True,
        cwd=SAMPLE.parent,
    )
    assert not result.stderr
    assert result.stdout == tiny.encode(audio).tobytes()
