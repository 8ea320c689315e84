"""Features from the first layers of Whisper's encoder (Radford et al. 2023).

There are 50 frames a second, and frame *i* is centred on exactly *i* / 50 s. That is the boundary
between MFCC frames 2*i* - 1 and 2*i*, so MFCC frame *j* lies within frame (*j* + 1) // 2. The last
frame is centred at or just after the end: *s* seconds give ceil(50 *s*) + 1 frames.
"""

import hashlib
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.audio.reading import Audio
from corpus_tools.encoder.checkpoint import Config, digest, read_config, read_weights
from corpus_tools.encoder.hub import model_folder
from corpus_tools.encoder.mel import MEL_RATE, log_mel, mel_power
from corpus_tools.encoder.runtime import Network, gpu_providers, import_extra
from corpus_tools.features.mfcc import Features
from lexicon.errors import Diagnostic, InputError

ENCODER_RATE = 50

_STRIDE = MEL_RATE // ENCODER_RATE
# In mel frames. Attention costs more a second in a longer window: 10 s run a quarter faster than
# Whisper's 30 s, and a linear phone classifier loses under a point by it (at 6 s, more). The margin
# at each inner edge gives context and is dropped. A short rest has too little context of its own,
# so it joins the last window.
_WINDOW, _MARGIN, _SHORTEST_REST = 10 * MEL_RATE, MEL_RATE // 2, 3 * MEL_RATE
# Raise this when a change to the code changes the features.
_FEATURES_VERSION = 1


@dataclass(frozen=True)
class Encoder:
    """A pretrained speech encoder, as `load_encoder` gives it.

    It holds no weights, so it is cheap to send to a worker, which reads them from `folder` once.

    Attributes:
        folder: Where the model's files are.
        config: The sizes of the whole encoder.
        layers: How many of its layers are run.
        threads: How many threads run them on a CPU.
        int8: Whether the linear layers multiply 8-bit integers instead of floats.
        fingerprint: A hash of the weights that are used and the settings that shape the features.
    """

    folder: Path
    config: Config = field(repr=False)
    layers: int
    threads: int
    int8: bool
    fingerprint: str

    @property
    def dims(self) -> int:
        return self.config.dims

    def encode(self, audio: Audio) -> Floats:
        """The features of all the audio, as float16 of the shape (frames, dims).

        Each frame has a mean of 0 and a variance of 1. Audio without a sample has no frame.
        """
        # A bytearray grows in place, where joining arrays would need the memory twice.
        kept = bytearray()
        for block in self.blocks(audio):
            kept += block.astype(np.float16).tobytes()
        return np.frombuffer(kept, np.float16).reshape(-1, self.dims)

    def added_to(self, features: Features, audio: Audio) -> Features:
        """Give the features of some audio its encoding as well."""
        return replace(features, encoded=self.encode(audio))

    def blocks(self, audio: Audio) -> Iterator[Floats]:
        """The features in consecutive float32 blocks (frames, dims), in constant memory."""
        network = _network(self)
        for power, wanted in _windows(mel_power(audio, self.config.bands)):
            yield network(log_mel(power))[wanted]


def load_encoder(
    name: str | os.PathLike[str],
    *,
    layers: int | None = None,
    threads: int = 1,
    int8: bool | None = None,
) -> Encoder:
    """Find and check a Whisper model. Each process reads a model once, and keeps it.

    Args:
        name: A name on the Hugging Face hub, such as "openai/whisper-base", which is downloaded
            the first time; or a folder with config.json and model.safetensors.
        layers: How many layers to run. By default two thirds of them, rounded: the last layers
            tell phones apart less well.
        threads: How many threads each process uses for it on a CPU.
        int8: Multiply 8-bit integers, which on a CPU is about 1.5 times as fast and changes the
            features a little. By default it is done unless the runtime was built for a GPU.

    Raises:
        InputError: The extra `neural` is not installed, or the model cannot be had or used.
    """
    if threads < 1:
        raise ValueError(f"threads is {threads}, not 1 or more")
    import_extra()
    folder, label = model_folder(name), os.fspath(name)
    config = read_config(folder, label)
    layers = round(2 * config.layers / 3) if layers is None else layers
    if not 1 <= layers <= config.layers:
        raise ValueError(f"layers is {layers}, not from 1 to {config.layers}")
    int8 = not gpu_providers() if int8 is None else int8
    return _checked_encoder(folder, label, config, layers, threads, int8)


@cache
def _checked_encoder(
    folder: Path, name: str, config: Config, layers: int, threads: int, int8: bool
) -> Encoder:
    weights = read_weights(folder, name, config, layers)
    return Encoder(
        folder, config, layers, threads, int8, _fingerprint(weights, config, layers, int8)
    )


@cache
def _network(encoder: Encoder) -> Network:
    import_extra()
    folder, config, layers = encoder.folder, encoder.config, encoder.layers
    weights = read_weights(folder, str(folder), config, layers)
    if _fingerprint(weights, config, layers, encoder.int8) != encoder.fingerprint:
        cause = "the model is no longer the one that was loaded"
        remedy = "Start again, with the same files on every computer that takes part"
        raise InputError(Diagnostic(cause, file=str(folder), remedy=remedy))
    return Network(
        weights, heads=config.heads, layers=layers, threads=encoder.threads, int8=encoder.int8
    )


def _fingerprint(weights: dict[str, Floats], config: Config, layers: int, int8: bool) -> str:
    settings = (_FEATURES_VERSION, config.heads, layers, int8, _WINDOW, _MARGIN, _SHORTEST_REST)
    return hashlib.sha256(f"{digest(weights)} {settings}".encode()).hexdigest()[:16]


def _windows(blocks: Iterable[Floats]) -> Iterator[tuple[Floats, slice]]:
    """Overlapping windows of mel frames, each with the encoder frames to keep from it."""
    held: Floats | None = None
    first = 0
    for block in blocks:
        held = block if held is None else np.concatenate([held, block])
        while len(held) >= _WINDOW + _SHORTEST_REST:
            yield held[:_WINDOW], slice(first, (_WINDOW - _MARGIN) // _STRIDE)
            held, first = held[_WINDOW - 2 * _MARGIN :], _MARGIN // _STRIDE
    if held is not None:
        yield held, slice(first, None)
