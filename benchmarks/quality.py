"""Measure the sound quality of sentences whose background is simulated, and so known.

python -m benchmarks.quality [--retrain]

The network has heard neither these languages nor any real music. --retrain first trains it anew on
the other languages, which takes some minutes. Needs espeak-ng and ffmpeg.
"""

import io
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import click
import numpy as np
import soundfile
from scipy import signal

from benchmarks.harness import DATA, print_table, require_data
from corpus_tools import Utterance, align_utterances
from corpus_tools._util.arrays import Floats
from corpus_tools.annotation.model import Tier
from corpus_tools.parallel.pool import Workers
from corpus_tools.quality.measures import Quality, measure_quality
from corpus_tools.quality.network import SHIPPED_NETWORK
from corpus_tools.training.sounds import RATE, unit
from recipes.common_voice import load_samples, read_table_of
from recipes.quality.fitting import train_network
from recipes.quality.mixtures import Sentence

TEST_LANGUAGES = ("lt", "it")
TRAINING_LANGUAGES = ("cs", "eo", "et", "lv", "pl", "ro", "ru", "sl")
_EXAMPLES, _EPOCHS = 30_000, 12


@dataclass(frozen=True)
class Cut:
    """A sentence as `build` cuts it, with speech of unit power and all else of power `noise`."""

    samples: Floats
    tiers: Sequence[Tier]
    noise: float
    rate: int = RATE
    clipped: float = 0.0


def aligned_sentences(languages: Sequence[str]) -> list[Sentence]:
    tables = (DATA / "commonvoice" / language / "sentences.tsv" for language in languages)
    clips = [clip for table in tables for clip in read_table_of(table)]
    sounds = [load_samples(clip.path, RATE).astype(np.float32) for clip in clips]
    aligned = align_utterances(
        Utterance(sound, RATE, clip.words, clip.speaker)
        for sound, clip in zip(sounds, clips, strict=True)
    )
    pairs = zip(sounds, aligned, strict=True)
    return [Sentence(sound, one.tiers) for sound, one in pairs if one.tiers]


def cut(sentence: Sentence, pause: float) -> Cut:
    first, last = sentence.span
    start, end = max(first - int(pause * RATE), 0), last + int(pause * RATE)
    shift = start / RATE
    tiers = [
        Tier(t.name, [replace(s, start=s.start - shift, end=s.end - shift) for s in t.segments])
        for t in sentence.tiers
    ]
    speech, noise = sentence.powers()
    return Cut(sentence.samples[start:end] / np.float32(speech**0.5), tiers, noise / speech)


def conditions(cuts: Sequence[Cut]) -> Iterator[tuple[str, Callable[[Cut], Cut]]]:
    random = np.random.default_rng(0)

    def under(sound: Floats, decibels: float, one: Cut, share: float = 1) -> Cut:
        start = random.integers(len(sound) - len(one.samples))
        added = unit(sound[start : start + len(one.samples)]) * np.float32(10 ** (-decibels / 20))
        added[int(share * len(added)) :] = 0
        return replace(one, samples=one.samples + added, noise=one.noise + float(added.var()))

    def talker() -> Floats:
        return np.concatenate([cuts[i].samples for i in random.permutation(len(cuts))])

    white = random.standard_normal(60 * RATE)
    rumble = signal.sosfilt(signal.butter(1, [80, 300], "bandpass", fs=RATE, output="sos"), white)
    pieces = [load_samples(path, RATE) for path in sorted((DATA / "music").glob("*.ogg"))]
    yield "as recorded", lambda one: one
    for decibels in (0, 10, 25):
        yield f"white noise, {decibels} dB down", partial(under, white, decibels)
    yield "rumble, 10 dB down", partial(under, rumble, 10)
    for number, piece in enumerate(pieces, 1):
        for decibels in (0, 10, 20):
            yield f"music {number}, {decibels} dB down", partial(under, piece, decibels)
    yield "music 2 under half, 10 dB down", partial(under, pieces[1], 10, share=0.5)
    for decibels in (5, 12, 20):
        yield f"one voice, {decibels} dB down", partial(under, talker(), decibels)
    yield "one voice under half, 10 dB down", partial(under, talker(), 10, share=0.5)
    yield (
        "four voices, 10 dB down",
        partial(under, np.sum([talker() for _ in range(4)], axis=0), 10),
    )
    yield "echo of 0.6 s", partial(_in_a_room, random=random)
    yield "telephone, at 16 kHz", partial(_by_telephone, rate=RATE)
    yield "telephone, at 44.1 kHz", partial(_by_telephone, rate=44_100)
    yield "mu-law", _as_mu_law
    yield "2% clipped, scaled down", _clipped
    yield "2% clipped, then MP3", lambda one: _as_mp3(_clipped(one))


def _in_a_room(one: Cut, random: np.random.Generator) -> Cut:
    decay = np.logspace(0, -3, int(0.6 * RATE))
    response = random.standard_normal(len(decay)) * decay
    response *= 0.7 / np.linalg.norm(response)
    response[0] = 1
    return replace(one, samples=signal.fftconvolve(one.samples, response)[: len(one.samples)])


def _by_telephone(one: Cut, rate: int) -> Cut:
    band = signal.butter(6, [300, 3400], "bandpass", fs=8000, output="sos")
    narrow = signal.sosfilt(band, signal.resample_poly(one.samples, 8000, RATE))
    # The filter changes the recorded noise by an amount that is not known.
    return replace(one, samples=signal.resample_poly(narrow, rate, 8000), rate=rate, noise=np.nan)


def _as_mu_law(one: Cut) -> Cut:
    samples = one.samples / np.abs(one.samples).max() / 2
    soundfile.write(coded := io.BytesIO(), samples, RATE, "ULAW", format="WAV")
    return replace(one, samples=soundfile.read(io.BytesIO(coded.getvalue()))[0], noise=np.nan)


def _clipped(one: Cut) -> Cut:
    limit = np.quantile(np.abs(one.samples), 0.98)
    return replace(one, samples=np.clip(one.samples / limit, -1, 1) * 0.3, clipped=0.02)


def _as_mp3(one: Cut) -> Cut:
    data = one.samples.astype(np.float32).tobytes()
    raw = ["-f", "f32le", "-ac", "1", "-ar", str(RATE)]
    for options in ([*raw, "-i", "-", "-b:a", "64k", "-f", "mp3"], ["-i", "-", *raw]):
        command = ["ffmpeg", "-v", "error", *options, "-"]
        data = subprocess.run(command, input=data, capture_output=True, check=True).stdout
    # Through a pipe, the delay of the coder and decoder stays in.
    return replace(one, samples=np.frombuffer(data, np.float32)[1105:])


def row(name: str, cuts: Sequence[Cut]) -> list[str]:
    found = [measure_quality(one.samples, one.rate, one.tiers) for one in cuts]
    truth = -10 * np.log10(np.maximum([one.noise for one in cuts], 1e-4))
    snr = np.array([quality.snr for quality in found])
    known = not np.isnan(truth).any()
    return [
        name,
        f"{np.median(truth):z.1f}" if known else "",
        f"{np.median(snr):.1f}",
        f"{np.mean(np.abs(snr - truth) <= 3):.0%}" if known else "",
        *(f"{np.mean(_values(found, field)):.2f}" for field in ("music", "overlap")),
        "{:.0f} ({:.0f} to {:.0f})".format(
            *np.percentile(_values(found, "bandwidth"), [50, 5, 95])
        ),
        f"{np.mean(_values(found, 'clipping')):.4f}",
    ]


def _values(found: Sequence[Quality], field: str) -> list[float]:
    return [getattr(quality, field) for quality in found]


def report(sentences: Sequence[Sentence]) -> None:
    pauses = (0.0, 0.03, 0.1, 0.2, 0.4)
    cuts = [cut(one, pauses[number % len(pauses)]) for number, one in enumerate(sentences)]
    header = ["Simulated", "True SNR", "SNR", "Within 3 dB", "Music", "Overlap"]
    print(f"{len(cuts)} sentences. SNR and bandwidth (5% to 95%) are medians, the shares means.\n")
    # Memory and threads are then set up as in a build.
    with Workers(1):
        rows = [row(name, list(map(change, cuts))) for name, change in conditions(cuts)]
        print_table([*header, "Bandwidth", "Clipping"], rows)
        for rate in (RATE, 48_000):
            print(f"{_seconds_an_hour(cuts, rate):.1f} CPU seconds an hour of audio at {rate} Hz")


def _seconds_an_hour(cuts: Sequence[Cut], rate: int) -> float:
    sounds = [signal.resample_poly(one.samples, rate, RATE).astype(np.float32) for one in cuts]
    started = time.process_time()
    for samples, one in zip(sounds, cuts, strict=True):
        measure_quality(samples, rate, one.tiers)
    return (time.process_time() - started) / (sum(map(len, sounds)) / rate / 3600)


@click.command(help=__doc__)
@click.option("--retrain", is_flag=True, help="First train the network and overwrite its file.")
def main(retrain: bool) -> None:
    require_data()
    if retrain:
        network = train_network(aligned_sentences(TRAINING_LANGUAGES), _EXAMPLES, _EPOCHS)
        network.save(SHIPPED_NETWORK)
    report(aligned_sentences(TEST_LANGUAGES))


if __name__ == "__main__":
    main()
