"""Read and check a Whisper model in the Hugging Face layout: config.json and model.safetensors."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from corpus_tools._util.arrays import Floats
from lexicon.errors import Diagnostic, InputError

CONFIG, WEIGHTS = "config.json", "model.safetensors"
USE_WHISPER = (
    f"Name a Whisper model, such as openai/whisper-base, or a folder with its {CONFIG} "
    f"and {WEIGHTS}"
)
# Every Whisper model has positional embeddings for 30 s.
POSITIONS = 1500

_PICKLE_SUFFIXES = (".bin", ".pt", ".pth", ".ckpt", ".pkl")
_SIZE_KEYS = (
    "d_model",
    "encoder_layers",
    "encoder_attention_heads",
    "encoder_ffn_dim",
    "num_mel_bins",
)


@dataclass(frozen=True)
class Config:
    """The sizes of an encoder."""

    dims: int
    layers: int
    heads: int
    feed_forward_dims: int
    bands: int


def read_config(folder: Path, name: str) -> Config:
    """Errors call the model `name`."""
    if not (folder / CONFIG).exists():
        raise InputError(Diagnostic(f"there is no {CONFIG}", file=name, remedy=USE_WHISPER))
    try:
        stated = json.loads((folder / CONFIG).read_bytes())
    except OSError as error:
        raise _damaged(folder, name, f"{CONFIG} cannot be read ({error.strerror})") from error
    except (ValueError, RecursionError) as error:
        raise _damaged(folder, name, f"{CONFIG} is not valid JSON") from error
    if not isinstance(stated, dict) or "model_type" not in stated:
        raise _damaged(folder, name, f"{CONFIG} gives no model_type")
    if stated["model_type"] != "whisper":
        cause = f"this is a model of the type {stated['model_type']!r}, not Whisper"
        raise InputError(Diagnostic(cause, file=name, remedy=USE_WHISPER))
    if (activation := stated.get("activation_function", "gelu")) != "gelu":
        cause = f"this model uses the activation {activation!r}, not Whisper's GELU"
        raise InputError(Diagnostic(cause, file=name, remedy=USE_WHISPER))
    for key in _SIZE_KEYS:
        if type(stated.get(key)) is not int or stated[key] < 1:
            raise _damaged(folder, name, f"{CONFIG} gives no positive whole number as {key}")
    config = Config(*(stated[key] for key in _SIZE_KEYS))
    if config.dims % config.heads:
        raise _damaged(folder, name, f"{CONFIG} gives heads that do not divide d_model")
    return config


def read_weights(folder: Path, name: str, config: Config, layers: int) -> dict[str, Floats]:
    """The float32 tensors of the first `layers` layers, by their names within the encoder."""
    weights = {}
    with _opened(folder, name) as file:
        stored = {key.removeprefix("model."): key for key in file.keys()}  # noqa: SIM118 - no dict
        for tensor, shape in _shapes(config, layers):
            key = stored.get(f"encoder.{tensor}")
            if key is None or tuple(file.get_slice(key).get_shape()) != shape:
                cause = f"{WEIGHTS} has no encoder.{tensor} of the shape that {CONFIG} implies"
                raise _damaged(folder, name, cause)
            if (kind := file.get_slice(key).get_dtype()) not in ("F16", "F32", "F64"):
                cause, remedy = f"the weights are of the type {kind}", "Save them as F32 or F16"
                raise InputError(Diagnostic(cause, file=name, remedy=remedy))
            weights[tensor] = np.asarray(file.get_tensor(key), np.float32)
            if not np.isfinite(weights[tensor]).all():
                raise _damaged(folder, name, f"{key} holds numbers that are not finite")
    return weights


def digest(weights: dict[str, Floats]) -> str:
    """A hash of the values, which is the same wherever and with whatever else they are stored."""
    hashed = hashlib.sha256()
    for tensor in weights.values():
        hashed.update(np.ascontiguousarray(tensor, "<f4").data)
    return hashed.hexdigest()


@contextmanager
def _opened(folder: Path, name: str) -> Iterator[Any]:
    from safetensors import SafetensorError, safe_open

    if not (folder / WEIGHTS).exists():
        raise InputError(_no_weights(folder, name))
    try:
        with safe_open(folder / WEIGHTS, "numpy") as file:
            yield file
    except SafetensorError as error:
        raise _damaged(folder, name, f"{WEIGHTS} is damaged or cut short") from error
    except OSError as error:
        raise _damaged(folder, name, f"{WEIGHTS} cannot be read") from error


def _no_weights(folder: Path, name: str) -> Diagnostic:
    if (folder / f"{WEIGHTS}.index.json").exists():
        cause, remedy = "the weights are split into several files", f"Save them as one {WEIGHTS}"
    elif any(path.suffix in _PICKLE_SUFFIXES for path in folder.glob("*")):
        cause = "the weights are only in a pickle file, which is not read because it can run code"
        remedy = f"Download the model's {WEIGHTS} into the folder"
    else:
        cause, remedy = f"there is no {WEIGHTS}", USE_WHISPER
    return Diagnostic(cause, file=name, remedy=remedy)


def _damaged(folder: Path, name: str, cause: str) -> InputError:
    remedy = "Copy or download the model again"
    # The hub's cache keeps a model's files in models--OWNER--NAME/snapshots/COMMIT.
    if folder.parent.name == "snapshots":
        remedy = f"Delete {folder.parent.parent}, so that the model is downloaded again"
    return InputError(Diagnostic(cause, file=name, remedy=remedy))


def _shapes(config: Config, layers: int) -> Iterator[tuple[str, tuple[int, ...]]]:
    dims, wide = config.dims, config.feed_forward_dims
    yield "embed_positions.weight", (POSITIONS, dims)
    for module, inputs in (("conv1", config.bands), ("conv2", dims)):
        yield f"{module}.weight", (dims, inputs, 3)
        yield f"{module}.bias", (dims,)
    modules = {
        "self_attn_layer_norm": (dims,),
        **{f"self_attn.{part}_proj": (dims, dims) for part in ("q", "k", "v", "out")},
        "final_layer_norm": (dims,),
        "fc1": (wide, dims),
        "fc2": (dims, wide),
    }
    for layer in range(layers):
        for module, shape in modules.items():
            yield f"layers.{layer}.{module}.weight", shape
            if module != "self_attn.k_proj":
                yield f"layers.{layer}.{module}.bias", shape[:1]
