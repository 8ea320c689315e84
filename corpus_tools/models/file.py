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
from lexicon.errors import Diagnostic, InputError

FORMAT_VERSION, OLDEST_VERSION = 3, 2
# Unpacked, so that a small archive cannot fill the memory.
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

    Attributes:
        acoustic: The GMM-HMM.
        critic: The misreading classifier, which only a Lithuanian model in the default units has.
        dictionary: The user's pronunciations that it was trained with.
        scheme: Its unit set.
        sentences: How often each sentence occurred in training, which gives it a vocabulary.
    """

    acoustic: AcousticModel
    language: str = "lt"
    critic: MisreadingClassifier | None = None
    dictionary: Mapping[str, Sequence[Sequence[str]]] = field(default_factory=dict)
    scheme: Scheme = field(default_factory=Scheme)
    sentences: Mapping[str, int] = field(default_factory=dict)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model to a file, atomically. Equal models give equal bytes."""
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
        """Read a model that `save` wrote, in this format version or an older one.

        Raises:
            InputError: If the file is unreadable, damaged, too large or of another version.
        """
        try:
            with zipfile.ZipFile(path) as archive:
                if sum(member.file_size for member in archive.infolist()) > MAX_MODEL_BYTES:
                    raise _refusal(path, "is larger than the limit of 1 GB for a model")
            with np.load(path, allow_pickle=False) as arrays:
                _check_version(int(arrays["version"]), path)
                model = _from_arrays(arrays)
            _check(model)
        except OSError as error:
            raise _refusal(path, f"cannot be read: {error.strerror}") from error
        except (
            zipfile.BadZipFile,
            zlib.error,
            LookupError,
            ValueError,
            TypeError,
            EOFError,
        ) as error:
            remedy = "Use one that `garsynas train` wrote, or the model.npz of a built corpus"
            raise _refusal(path, "is not a garsynas model, or is damaged", remedy) from error
        return model


def _refusal(path: str | os.PathLike[str], cause: str, remedy: str = "") -> InputError:
    return InputError(Diagnostic(cause, file=str(path), remedy=remedy, style="predicate"))


def _as_bytes(value: object) -> Ints:
    """Encode a value as JSON in an array of bytes, which needs no pickle."""
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return np.frombuffer(text.encode(), np.uint8)


def _check_version(version: int, path: str | os.PathLike[str]) -> None:
    if not OLDEST_VERSION <= version <= FORMAT_VERSION:
        remedy = "Upgrade garsynas" if version > FORMAT_VERSION else "Train it again"
        readable = f"{OLDEST_VERSION} to {FORMAT_VERSION}"
        raise _refusal(
            path, f"has model format {version}, but this garsynas reads {readable}", remedy
        )


def _from_arrays(arrays: Mapping[str, Any]) -> Model:
    weights, means, variances, self_loop_prob = (
        arrays[name].astype(np.float32) for name in _PARAMETERS
    )
    tree = Tree(*(arrays[name] for name in _TREE)) if "nodes" in arrays else None
    # Format 2 has neither a scheme nor sentences.
    name, kept = json.loads(arrays["scheme"].tobytes()) if "scheme" in arrays else (USUAL, [])
    sentences = json.loads(arrays["sentences"].tobytes()) if "sentences" in arrays else []
    classifier = None
    if "hidden" in arrays:
        classifier = MisreadingClassifier(*(arrays[name] for name in _CLASSIFIER))
    units = tuple(map(str, arrays["units"]))
    return Model(
        AcousticModel(units, weights, means, variances, self_loop_prob, tree),
        str(arrays["language"]),
        classifier,
        dict(json.loads(arrays["dictionary"].tobytes())),
        Scheme(parse_units(str(name))[0], [(unit, count, tuple(own)) for unit, count, own in kept]),
        {str(text): int(count) for text, count in sentences},
    )


def _check(model: Model) -> None:
    """Raise ValueError unless the arrays fit together, for the compiled loops check no index."""
    acoustic, classifier = model.acoustic, model.critic
    states, gaussians = acoustic.weights.shape
    phone_states = STATES_PER_UNIT * len(acoustic.units)
    consistent = (
        SILENCE in acoustic.units
        and acoustic.means.shape == acoustic.variances.shape == (states, gaussians, DIMENSIONS)
        and acoustic.self_loop_prob.shape == (states,)
        and all(np.isfinite(getattr(acoustic, name)).all() for name in _PARAMETERS.values())
        and acoustic.variances.min() > 0
        and 0 < acoustic.self_loop_prob.min() <= acoustic.self_loop_prob.max() < 1
        and (
            _is_valid_tree(acoustic.tree, phone_states, states)
            if acoustic.tree
            else states == phone_states
        )
        and (
            classifier is None
            or classifier.hidden.shape == (MEASURES + 1, len(classifier.output) - 1)
        )
    )
    if not consistent:
        raise ValueError("the model's arrays do not fit together")


def _is_valid_tree(tree: Tree, phone_states: int, states: int) -> bool:
    """Check that every node and state is referred to once, and a node only from a later one."""
    references = np.sort(np.concatenate([tree.roots, tree.nodes[:, 2:].ravel()]))
    return bool(
        len(tree.roots) == phone_states == STATES_PER_UNIT * tree.questions.shape[1]
        and np.array_equal(references, np.arange(-states, len(tree.nodes)))
        and (tree.nodes[:, 2:].max(axis=1) < np.arange(len(tree.nodes))).all()
        and (tree.nodes[:, 1] < len(tree.questions)).all()
    )
