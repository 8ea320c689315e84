"""The model file: a NumPy archive of plain arrays, with a format version and no pickle."""

import json
import os
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from corpus_tools._util.arrays import Ints
from corpus_tools._util.files import replacing
from corpus_tools.acoustic.gmm import SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.schemes import USUAL, Scheme, parse_units
from corpus_tools.acoustic.tree import Tree
from corpus_tools.features.mfcc import DIMENSIONS
from corpus_tools.verification.classifier import MisreadingClassifier
from corpus_tools.verification.gop import MEASURES
from lexicon import InputError

FORMAT_VERSION, OLDEST_VERSION = 3, 2
MAX_MODEL_BYTES = 2**30
# The arrays' names are part of the file format: each stands beside the field that it fills.
_PARAMETERS = {
    "weights": "weights", "means": "means", "variances": "variances", "stay": "self_loop_prob",
}  # fmt: skip
_CLASSIFIER = ("hidden", "output")
_TREE = ("questions", "nodes", "roots")


@dataclass(frozen=True, eq=False)
class Model:
    """A trained model. Of its fields only `language` is public: "lt", or "other".

    It carries the user's dictionary, and how often it heard each sentence, which gives it a
    vocabulary. A Lithuanian one in the usual units also has the critic of words.
    """

    acoustic: AcousticModel
    language: str = "lt"
    critic: MisreadingClassifier | None = None
    dictionary: Mapping[str, Sequence[Sequence[str]]] = field(default_factory=dict)
    scheme: Scheme = field(default_factory=Scheme)
    sentences: Mapping[str, int] = field(default_factory=dict)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Equal models give equal bytes."""
        acoustic = self.acoustic
        arrays = {name: getattr(acoustic, own).astype("<f4") for name, own in _PARAMETERS.items()}
        if acoustic.tree:
            arrays |= {name: getattr(acoustic.tree, name) for name in _TREE}
        if self.critic:
            arrays |= {
                name: layer.astype("<f4")
                for name, layer in zip(_CLASSIFIER, self.critic, strict=True)
            }
        with replacing(Path(path)) as temporary, temporary.open("wb") as file:
            np.savez(
                file,
                version=FORMAT_VERSION,
                language=self.language,
                units=np.array(acoustic.units),
                dictionary=_as_bytes(self.dictionary),
                scheme=_as_bytes([self.scheme.name, self.scheme.kept]),
                sentences=_as_bytes(sorted(self.sentences.items())),
                **arrays,
            )

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Model":
        try:
            with zipfile.ZipFile(path) as archive:
                if sum(member.file_size for member in archive.infolist()) > MAX_MODEL_BYTES:
                    raise InputError(f"{path} is larger than the limit of 1 GB for a model.")
            with np.load(path, allow_pickle=False) as arrays:
                _check_version(int(arrays["version"]), path)
                model = _from_arrays(arrays)
            _check(model)
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}.") from error
        except (
            zipfile.BadZipFile,
            zlib.error,
            LookupError,
            ValueError,
            TypeError,
            EOFError,
        ) as error:
            raise InputError(
                f"{path} is not a garsynas model, or is damaged. Use one that `garsynas train` "
                "wrote, or the model.npz of a built corpus."
            ) from error
        return model


def _as_bytes(value: object) -> Ints:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return np.frombuffer(text.encode(), np.uint8)


def _check_version(version: int, path: str | os.PathLike[str]) -> None:
    if not OLDEST_VERSION <= version <= FORMAT_VERSION:
        advice = "Upgrade garsynas" if version > FORMAT_VERSION else "Train it again"
        raise InputError(
            f"{path} has model format {version}, but this garsynas reads "
            f"{OLDEST_VERSION} to {FORMAT_VERSION}. {advice}."
        )


def _from_arrays(arrays: Mapping[str, Any]) -> Model:
    weights, means, variances, self_loop_prob = (
        arrays[name].astype(np.float32) for name in _PARAMETERS
    )
    tree = Tree(*(arrays[name] for name in _TREE)) if "nodes" in arrays else None
    # Format 2 has neither a scheme nor sentences.
    name, kept = json.loads(arrays["scheme"].tobytes()) if "scheme" in arrays else (USUAL, [])
    sentences = json.loads(arrays["sentences"].tobytes()) if "sentences" in arrays else []
    return Model(
        AcousticModel(
            tuple(map(str, arrays["units"])), weights, means, variances, self_loop_prob, tree
        ),
        str(arrays["language"]),
        MisreadingClassifier(*(arrays[name] for name in _CLASSIFIER))
        if "hidden" in arrays
        else None,
        dict(json.loads(arrays["dictionary"].tobytes())),
        Scheme(parse_units(str(name))[0], [(unit, count, tuple(own)) for unit, count, own in kept]),
        {str(text): int(count) for text, count in sentences},
    )


def _check(model: Model) -> None:
    """The compiled loops check no index, so a damaged file must not reach them."""
    acoustic, critic = model.acoustic, model.critic
    (states, gaussians), places = acoustic.weights.shape, STATES_PER_UNIT * len(acoustic.units)
    consistent = (
        SILENCE in acoustic.units
        and acoustic.means.shape == acoustic.variances.shape == (states, gaussians, DIMENSIONS)
        and acoustic.self_loop_prob.shape == (states,)
        and all(np.isfinite(getattr(acoustic, name)).all() for name in _PARAMETERS.values())
        and acoustic.variances.min() > 0
        and 0 < acoustic.self_loop_prob.min() <= acoustic.self_loop_prob.max() < 1
        and (_is_sound(acoustic.tree, places, states) if acoustic.tree else states == places)
        and (critic is None or critic.hidden.shape == (MEASURES + 1, len(critic.output) - 1))
    )
    if not consistent:
        raise ValueError("the model's arrays do not fit together")


def _is_sound(tree: Tree, places: int, states: int) -> bool:
    """Every node and state is referred to once, and a node only from a later one."""
    references = np.sort(np.concatenate([tree.roots, tree.nodes[:, 2:].ravel()]))
    return bool(
        len(tree.roots) == places == STATES_PER_UNIT * tree.questions.shape[1]
        and np.array_equal(references, np.arange(-states, len(tree.nodes)))
        and (tree.nodes[:, 2:].max(axis=1) < np.arange(len(tree.nodes))).all()
        and (tree.nodes[:, 1] < len(tree.questions)).all()
    )
