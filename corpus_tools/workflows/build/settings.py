"""A build's settings. Those that are not given again stay as the corpus has them."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools._util.checksums import checksum, digest
from corpus_tools._util.files import AnyPath, shown, write_bytes
from corpus_tools.corpus.layout import MODEL, OWN_FILES
from corpus_tools.corpus.store import Stored
from corpus_tools.diarization.voices import shipped_voice_model
from corpus_tools.encoder.whisper import Encoder, load_encoder
from corpus_tools.models.file import Model
from corpus_tools.models.loading import STARTING_MODEL, choose_language, load_model
from corpus_tools.segmentation.pipeline import SegmentationModel
from corpus_tools.segmentation.settings import DEFAULT_CAUTION, SegmentationSettings
from corpus_tools.transcripts.languages import Language, Lithuanian
from corpus_tools.verification.classifier import Verifier
from lexicon import InputError, read_overrides
from lexicon.errors import Diagnostic
from lexicon.overrides import with_spoken

# The name that makes a corpus go on without its encoder.
NO_ENCODER = "none"


@dataclass(frozen=True)
class Settings:
    """`described` is what corpus.json says of them; `files` are the user's own lists."""

    model: SegmentationModel
    encoder: Encoder | None
    segmentation: SegmentationSettings
    language: Language
    files: dict[str, Path]
    described: dict[str, Any]

    @property
    def fingerprint(self) -> str:
        lists = {kind: checksum(path) for kind, path in self.files.items()}
        parts = [self.described.get("model_fingerprint"), self.segmentation.caution, lists]
        optional = "encoder_fingerprint", "pronounced", "max_seconds"
        parts += filter(None, map(self.described.get, optional))
        return digest(*parts, *["diarize"] * self.diarize, *map(np.ndarray.tobytes, self._weights))

    @property
    def _weights(self) -> list[Floats]:
        """Those that decide a result and that `model_fingerprint` does not stand for."""
        acoustic, network, verifier, _ = self.model
        weights = [layer for classifier in verifier for layer in classifier]
        weights += [network.first, network.hidden, network.last] if network else []
        return weights if self.described.get("model") else [*weights, acoustic.means]

    @property
    def diarize(self) -> bool:
        return self.model.voices is not None

    def with_kept_encoder(self) -> "Settings":
        """Load the encoder that the corpus was built with, unless one was named again."""
        name = self.described.get("encoder")
        if self.encoder or not name:
            return self
        # Of a folder only the last name is kept, as a corpus holds no absolute path.
        if "/" not in name:
            cause = f'The corpus was built with the encoder in a folder named "{name}"'
            remedy = f"Name it again with --encoder, or go on without it by --encoder {NO_ENCODER}"
            raise InputError(Diagnostic(cause, remedy=remedy))
        try:
            return replace(self, encoder=load_encoder(name))
        except InputError as error:
            cause = f"The corpus was built with the encoder {name}"
            remedy = f"To go on without it, add --encoder {NO_ENCODER}"
            raise InputError(*error.diagnostics, Diagnostic(cause, remedy=remedy)) from error

    def keep_files(self, root: Path) -> None:
        for kind, path in self.files.items():
            write_bytes(root / OWN_FILES[kind], path.read_bytes())


def choose_settings(
    stored: Stored,
    model: tuple[Model, str] | None,
    given: dict[str, Path | None],
    caution: float | None,
    encoder: AnyPath | None,
    diarize: bool | None,
    max_seconds: float | None,
) -> Settings:
    """`model` comes with its name. If an earlier one is not given again, the corpus's stands in."""
    old = stored.settings
    files = {kind: path for kind in OWN_FILES if (path := given[kind] or stored.own_file(kind))}
    names = {
        kind: shown(Path(path.name)) if path else old.get(kind) for kind, path in given.items()
    }
    caution = float(old.get("caution", DEFAULT_CAUTION) if caution is None else caution)
    described = {"model": model[1] if model else old.get("model"), **names, "caution": caution}
    if model:
        described["model_fingerprint"] = digest(model[0].acoustic.coefficients.tobytes())
        start = model[0]
    else:
        if old.get("model_fingerprint"):
            described["model_fingerprint"] = old["model_fingerprint"]
        start = Model.load(stored.path / MODEL if old.get("model") else STARTING_MODEL)
    # Zero lifts an earlier limit.
    if max_seconds := old.get("max_seconds") if max_seconds is None else max_seconds:
        described |= {"max_seconds": float(max_seconds)} if max_seconds != math.inf else {}
    segmentation = SegmentationSettings(caution=caution, max_seconds=max_seconds or math.inf)
    if stored.corpus.recordings and start.language != old.get("language", "lt"):
        cause = "is of another language than the corpus"
        raise _unsuited(str(described["model"]), cause, "Build into a new folder")
    if start.language != "lt":
        described |= {"language": start.language, "alphabet": None, "phone_set": None}
    loaded = load_encoder(encoder) if encoder is not None and encoder != NO_ENCODER else None
    if loaded:
        name = shown(Path(loaded.folder.name)) if Path(str(encoder)).is_dir() else encoder
        described |= {"encoder": name, "encoder_fingerprint": loaded.fingerprint}
    elif encoder is None:
        described |= {key: old[key] for key in ("encoder", "encoder_fingerprint") if key in old}
    if diarize is None:
        # A corpus from before there was diarisation keeps its speakers.
        diarize = bool(old.get("diarize", not old and start.language == "lt"))
    described |= {"diarize": diarize, "renamed": stored.renamed, "pronounced": stored.pronounced}
    parts = segmentation_model(start, str(described["model"]), diarize, has_encoder=bool(loaded))
    language = build_language(start, files.get("dictionary"), files.get("exceptions"))
    if isinstance(language, Lithuanian):
        language = Lithuanian(with_spoken(language.overrides, stored.pronounced))
    return Settings(parts, loaded, segmentation, language, files, described)


def build_language(
    model: Model, dictionary: AnyPath | None, exceptions: AnyPath | None
) -> Language:
    if model.language == "lt":
        return Lithuanian(read_overrides(dictionary=dictionary, exceptions=exceptions))
    return choose_language(model, dictionary, exceptions)


def segmentation_model(
    model: Model, name: str, diarize: bool, *, has_encoder: bool
) -> SegmentationModel:
    """Take the parts that a build needs. Errors call the model `name`.

    A model of format 2 to 4 has no verifier for today's measures, so it takes the package's, with
    the network that goes with it. One of another language takes the verifier alone.
    """
    if model.language != "lt":
        if diarize or has_encoder:
            cause = "is not Lithuanian, as the models behind --diarize and --encoder are"
            raise _unsuited(name, cause, "Leave those out; a speaker table can name the speakers")
        return SegmentationModel(model.acoustic, None, cast("Verifier", load_model(None).verifier))
    current = model if model.verifier or not model.critic else Model.load(STARTING_MODEL)
    network, verifier = current.network, current.verifier
    if not (network and verifier and set(model.acoustic.units) <= set(network.units)):
        raise _unsuited(name, "is not in the usual units of Lithuanian, which a build needs")
    voices = shipped_voice_model() if diarize else None
    return SegmentationModel(model.acoustic, network, verifier, voices)


def _unsuited(model: str, cause: str, remedy: str = "") -> InputError:
    return InputError(Diagnostic(cause, file=model, remedy=remedy, style="predicate"))
