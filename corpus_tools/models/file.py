"""The model file: a NumPy archive of plain arrays, with a format version and no pickle."""

import json
import os
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from corpus_tools._util.arrays import Ints
from corpus_tools._util.files import replacing
from corpus_tools.acoustic.boundaries import BoundaryModel
from corpus_tools.acoustic.gmm import SILENCE, STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.network import INPUTS, TAPS, PhoneNetwork
from corpus_tools.acoustic.schemes import USUAL, Scheme, parse_units
from corpus_tools.acoustic.tree import Tree
from corpus_tools.features.mfcc import DIMENSIONS
from corpus_tools.verification.classifier import TEXT_KINDS, MisreadingClassifier, Verifier
from corpus_tools.verification.words import CUT_INPUTS, RIVAL_INPUTS, WORD_INPUTS
from lexicon.errors import Diagnostic, InputError

# A model without a network is still written as format 3, which earlier releases read.
FORMAT_VERSION, _VERSION_WITHOUT_NETWORK, OLDEST_VERSION = 5, 3, 2
# Unpacked, so that a small archive cannot fill the memory.
MAX_MODEL_BYTES = 2**30
# The arrays' names are part of the file format: each stands beside the field that it fills.
_PARAMETERS = {
    "weights": "weights", "means": "means", "variances": "variances", "stay": "self_loop_prob",
}  # fmt: skip
_CLASSIFIER = ("hidden", "output")
_CLASSIFIERS = {"": "critic", "rival_": "rival_classifier", "cut_": "cut_classifier"}
_NETWORK = {"network_first": "first", "network_hidden": "hidden", "network_last": "last"}
# The inputs of the classifiers of earlier formats. Those are kept as they are, but no longer run.
_EARLIER_INPUTS = {3: (20, 0, 0), 4: (25, 23, 18)}
_FORMAT_4_DILATIONS = (1, 2, 3)
_LARGEST_DILATION = 100
_TREE = ("questions", "nodes", "roots")
# Earlier releases pass over these, so they need no new format.
_BOUNDARIES = {"boundary_means": "means", "boundary_variances": "variances"}


@dataclass(frozen=True, eq=False)
class Model:
    """A trained model. Of its fields only `language` is public: "lt", or "other".

    Attributes:
        acoustic: The GMM-HMM.
        critic: The verifier's classifier of words. Only a Lithuanian model in the default units
            has it, and the last three fields; one of format 2 or 3 has it alone.
        dictionary: The user's pronunciations that it was trained with.
        scheme: Its unit set.
        sentences: How often each sentence occurred in training, which gives it a vocabulary.
        network: The phone network.
        rival_classifier: With `cut_classifier`, the rest of the verifier.
    """

    acoustic: AcousticModel
    language: str = "lt"
    critic: MisreadingClassifier | None = None
    dictionary: Mapping[str, Sequence[Sequence[str]]] = field(default_factory=dict)
    scheme: Scheme = field(default_factory=Scheme)
    sentences: Mapping[str, int] = field(default_factory=dict)
    network: PhoneNetwork | None = field(default=None, kw_only=True)
    rival_classifier: MisreadingClassifier | None = field(default=None, kw_only=True)
    cut_classifier: MisreadingClassifier | None = field(default=None, kw_only=True)

    @property
    def verifier(self) -> Verifier | None:
        """The three classifiers, unless they were made for the measures of an earlier format."""
        if self.critic and self.rival_classifier and self.cut_classifier:
            verifier = Verifier(self.critic, self.rival_classifier, self.cut_classifier)
            return verifier if self.critic.output.ndim == 2 else None
        return None

    @property
    def _version(self) -> int:
        """The earliest format that can hold it."""
        if not self.network:
            return _VERSION_WITHOUT_NETWORK
        is_earlier = not self.verifier and self.network.dilations == _FORMAT_4_DILATIONS
        return 4 if is_earlier else FORMAT_VERSION

    def with_network(self, network: PhoneNetwork, verifier: Verifier) -> "Model":
        """Return a copy with a network, and the verifier that was trained on its scores."""
        words, rivals, cuts = verifier
        return replace(
            self, network=network, critic=words, rival_classifier=rivals, cut_classifier=cuts
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model to a file, atomically. Equal models give equal bytes."""
        acoustic = self.acoustic
        arrays = {name: getattr(acoustic, own).astype("<f4") for name, own in _PARAMETERS.items()}
        if acoustic.tree:
            arrays |= {name: getattr(acoustic.tree, name) for name in _TREE}
        for name, own in _BOUNDARIES.items() if acoustic.boundaries else ():
            arrays[name] = getattr(acoustic.boundaries, own).astype("<f4")
        for prefix, own in _CLASSIFIERS.items():
            for name, layer in zip(_CLASSIFIER, getattr(self, own) or (), strict=False):
                arrays[prefix + name] = layer.astype("<f4")
        if network := self.network:
            arrays |= {name: getattr(network, own).astype("<f2") for name, own in _NETWORK.items()}
            arrays["network_priors"] = network.log_priors.astype("<f4")
            arrays["network_dilations"] = np.array(network.dilations, "<i4")
            arrays["network_units"] = np.array(network.units)
        with replacing(Path(path)) as temporary, temporary.open("wb") as file:
            np.savez(
                file,
                version=self._version,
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
    classifiers = {
        own: MisreadingClassifier(*(arrays[prefix + name] for name in _CLASSIFIER))
        for prefix, own in _CLASSIFIERS.items()
        if f"{prefix}hidden" in arrays
    }
    network = None
    if "network_units" in arrays:
        layers = {own: arrays[name].astype(np.float32) for name, own in _NETWORK.items()}
        priors = arrays["network_priors"].astype(np.float32)
        dilations = tuple(map(int, arrays.get("network_dilations", _FORMAT_4_DILATIONS)))
        network = PhoneNetwork(
            tuple(map(str, arrays["network_units"])),
            **layers,
            log_priors=priors,
            dilations=dilations,
        )
    boundaries = None
    if "boundary_means" in arrays:
        boundaries = BoundaryModel(*(arrays[name].astype(np.float32, "C") for name in _BOUNDARIES))
    units = tuple(map(str, arrays["units"]))
    return Model(
        AcousticModel(units, weights, means, variances, self_loop_prob, tree, boundaries),
        str(arrays["language"]),
        classifiers.get("critic"),
        dict(json.loads(arrays["dictionary"].tobytes())),
        Scheme(parse_units(str(name))[0], [(unit, count, tuple(own)) for unit, count, own in kept]),
        {str(text): int(count) for text, count in sentences},
        network=network,
        rival_classifier=classifiers.get("rival_classifier"),
        cut_classifier=classifiers.get("cut_classifier"),
    )


def _check(model: Model) -> None:
    """Raise ValueError unless the arrays fit together, for the compiled loops check no index."""
    acoustic = model.acoustic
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
        and _is_valid_boundary_model(acoustic.boundaries, len(acoustic.units))
        and _has_valid_classifiers(model)
        and (model.network is None or _is_valid_network(model.network, acoustic.units))
    )
    if not consistent:
        raise ValueError("the model's arrays do not fit together")


def _is_valid_boundary_model(model: BoundaryModel | None, units: int) -> bool:
    return model is None or bool(
        model.means.shape == (STATES_PER_UNIT * units, units, DIMENSIONS)
        and model.variances.shape == (STATES_PER_UNIT * units, DIMENSIONS)
        and np.isfinite(model.means).all()
        and 0 < model.variances.min() <= model.variances.max() < np.inf
    )


def _has_valid_classifiers(model: Model) -> bool:
    inputs = _EARLIER_INPUTS.get(model._version, (WORD_INPUTS, RIVAL_INPUTS, CUT_INPUTS))
    outputs = [(TEXT_KINDS,), (1,), (1,)] if model.verifier else [()] * len(_CLASSIFIERS)
    classifiers = (getattr(model, own) for own in _CLASSIFIERS.values())
    return all(
        own is None
        or (
            own.hidden.shape == (measures + 1, len(own.output) - 1)
            and own.output.shape[1:] == hypotheses
            and all(np.isfinite(layer).all() for layer in own)
        )
        for own, measures, hypotheses in zip(classifiers, inputs, outputs, strict=True)
    )


def _is_valid_network(network: PhoneNetwork, units: Sequence[str]) -> bool:
    width, states = network.width, STATES_PER_UNIT * len(network.units)
    arrays = network.first, network.hidden, network.last, network.log_priors
    shapes = (
        (INPUTS + 1, width),
        (len(network.dilations), TAPS * width + 1, width),
        (width + 1, states),
    )
    return (
        [array.shape for array in arrays] == [*shapes, (states,)]
        and all(np.isfinite(array).all() for array in arrays)
        and all(0 < dilation <= _LARGEST_DILATION for dilation in network.dilations)
        and set(units) <= set(network.units)
    )


def _is_valid_tree(tree: Tree, phone_states: int, states: int) -> bool:
    """Check that every node and state is referred to once, and a node only from a later one."""
    references = np.sort(np.concatenate([tree.roots, tree.nodes[:, 2:].ravel()]))
    return bool(
        len(tree.roots) == phone_states == STATES_PER_UNIT * tree.questions.shape[1]
        and np.array_equal(references, np.arange(-states, len(tree.nodes)))
        and (tree.nodes[:, 2:].max(axis=1) < np.arange(len(tree.nodes))).all()
        and (tree.nodes[:, 1] < len(tree.questions)).all()
    )
