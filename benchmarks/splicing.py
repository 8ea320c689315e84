"""Splice spoken sentences into a bulletin whose right answer is known."""

import io
import re
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

from corpus_tools._util.arrays import Floats, runs

RATE = 16_000
_SPEECH_LEVEL = 0.06


@dataclass(frozen=True)
class Event:
    """`kind` is read, misread, unread, unscripted or music. `samples` hold no outer silence."""

    kind: str
    script: str = ""
    said: str = ""
    samples: Floats = field(default_factory=lambda: np.zeros(0))


def read(text: str, samples: Floats, said: str | None = None) -> Event:
    return Event("read", text, said or text, trim(samples))


def speak(text: str, voice: str = "lt", words_a_minute: int = 160) -> Floats:
    """Synthetic speech from espeak-ng."""
    command = ["espeak-ng", "-v", voice, "-s", str(words_a_minute), "--stdout", "--stdin"]
    wave = subprocess.run(command, input=text.encode(), capture_output=True, check=True).stdout
    samples, rate = soundfile.read(io.BytesIO(wave))
    return np.asarray(signal.resample_poly(samples, RATE, rate))


def trim(samples: Floats) -> Floats:
    """Keep what lies between the first and last loud stretch, at a standard level."""
    hop = RATE // 100
    voice = signal.sosfilt(signal.butter(2, 150, "highpass", fs=RATE, output="sos"), samples)
    power = np.mean(voice[: len(voice) // hop * hop].reshape(-1, hop) ** 2, axis=1)
    threshold = max(np.percentile(power, 95) / 500, 4 * np.percentile(power, 10))
    loud = [(start, end) for start, end in runs(power > threshold) if end - start >= 8]
    # A knock or a breath stands apart from the speech, and is short and weak.
    strong = np.flatnonzero(power > np.percentile(power, 95) / 10)
    loud = [
        (start, end)
        for start, end in loud
        if end - start >= 20 or (end > strong[0] - 25 and start < strong[-1] + 25)
    ]
    kept = samples[max(loud[0][0] - 4, 0) * hop : (loud[-1][1] + 4) * hop]
    return np.asarray(kept * _SPEECH_LEVEL / kept.std())


def jingle(seconds: float) -> Floats:
    """Bells over a held chord; on purpose unlike the music that the starting model trains on."""
    time = np.arange(int(seconds * RATE)) / RATE
    melody = 523.25 * 2 ** (np.array([0, 4, 7, 12, 9, 5, 7, 2])[(time * 4).astype(int) % 8] / 12)
    struck = np.exp(-6 * (time % 0.25))
    phase = 2 * np.pi * melody * time
    chord = sum(signal.sawtooth(2 * np.pi * pitch * time) for pitch in (130.8, 196.0, 329.6))
    tune = (struck * np.sin(phase + 2 * struck * np.sin(3.5 * phase)) + 0.15 * chord) * np.minimum(
        (seconds - time) / 0.3, 1
    )
    return np.asarray(tune * _SPEECH_LEVEL / tune.std())


def misread(event: Event, word: str, random: np.random.Generator) -> Event:
    """Put another word in the script for one of the longer words that were said."""
    places = list(re.finditer(r"\w{5,}", event.script))
    if not places:
        return event
    place = places[random.integers(len(places))]
    word = word.title() if place[0].istitle() else word
    script = event.script[: place.start()] + word + event.script[place.end() :]
    return replace(event, kind="misread", script=script)


def write_bulletin(
    audio: Path,
    truth: Path,
    events: Sequence[Event],
    *,
    seed: int = 0,
    pauses: tuple[float, float] = (0.25, 0.8),
    hiss_db: float = -50,
    bed: Floats | None = None,
) -> None:
    """Write a recording, its script beside it, and a table of the answers.

    `bed` is music that plays throughout, 18 dB under the speech.
    """
    random = np.random.default_rng(seed)
    parts, rows, position = [], [["kind", "start", "end", "script", "said"]], 0
    for event in events:
        times = ["", ""]
        if len(event.samples):
            pause = np.zeros(int(random.uniform(*pauses) * RATE))
            parts += [pause, event.samples]
            position += len(pause) + len(event.samples)
            times = [f"{edge / RATE:.2f}" for edge in (position - len(event.samples), position)]
        rows.append([event.kind, *times, event.script, event.said])
    mix = np.concatenate([*parts, np.zeros(RATE // 2)])
    mix += random.standard_normal(len(mix)) * _SPEECH_LEVEL * 10 ** (hiss_db / 20)
    if bed is not None:
        mix += np.resize(bed, len(mix)) * _SPEECH_LEVEL / bed.std() / 8

    for path in (audio, truth):
        path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(audio, np.clip(mix, -1, 1), RATE)
    lines = [event.script for event in events if event.script]
    paragraphs = (" ".join(lines[start : start + 4]) for start in range(0, len(lines), 4))
    audio.with_suffix(".txt").write_text("\n\n".join(paragraphs) + "\n", "utf-8")
    with truth.open("w", encoding="utf-8", newline="") as file:
        file.writelines("\t".join(row) + "\n" for row in rows)
