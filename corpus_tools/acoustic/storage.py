"""The model file: a NumPy archive of plain arrays, with a format version and no pickle."""

import zipfile
import zlib
from pathlib import Path

import numpy as np

from corpus_tools.acoustic.model import MUSIC, SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.audio.features import DIMENSIONS
from corpus_tools.files import replacing
from lexicon import InputError

FORMAT_VERSION = 1
MAX_MODEL_BYTES = 2**30
_PARAMETERS = ("weights", "means", "variances", "stay")


def save_model(model: AcousticModel, path: Path) -> None:
    parameters = {name: getattr(model, name).astype("<f4") for name in _PARAMETERS}
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez(file, version=FORMAT_VERSION, units=np.array(model.units), **parameters)


def load_model(path: Path) -> AcousticModel:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_MODEL_BYTES:
                raise InputError(f"{path} is larger than the limit of 1 GB for a model.")
        with np.load(path, allow_pickle=False) as arrays:
            if (version := int(arrays["version"])) > FORMAT_VERSION:
                raise InputError(
                    f"{path} has model format {version}, and this garsynas reads up to "
                    f"{FORMAT_VERSION}. Upgrade garsynas."
                )
            parameters = (arrays[name].astype(np.float32) for name in _PARAMETERS)
            model = AcousticModel(tuple(map(str, arrays["units"])), *parameters)
        _check(model)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, TypeError, EOFError) as error:
        raise InputError(
            f"{path} is not a garsynas model, or is damaged. Use the model.npz of a built corpus."
        ) from error
    return model


def _check(model: AcousticModel) -> None:
    states, gaussians = model.weights.shape
    consistent = (
        states == STATES_PER_UNIT * len(model.units)
        and {SILENCE, MUSIC} <= set(model.units)
        and model.means.shape == model.variances.shape == (states, gaussians, DIMENSIONS)
        and model.stay.shape == (states,)
        and all(np.isfinite(getattr(model, name)).all() for name in _PARAMETERS)
        and model.variances.min() > 0
        and 0 < model.stay.min() <= model.stay.max() < 1
    )
    if not consistent:
        raise ValueError("the model's arrays do not fit together")
