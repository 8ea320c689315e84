"""A build's settings. Those that are not given again stay as the corpus has them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from corpus_tools._util.checksums import checksum, digest
from corpus_tools._util.files import shown, write_bytes
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.corpus.layout import MODEL, OWN_FILES
from corpus_tools.corpus.store import Stored
from corpus_tools.models.file import Model
from corpus_tools.models.loading import STARTING_MODEL
from corpus_tools.segmentation.settings import DEFAULT_CAUTION, SegmentationSettings
from corpus_tools.verification.classifier import MisreadingClassifier
from lexicon import InputError, Overrides, read_overrides
from lexicon.errors import Diagnostic


@dataclass(frozen=True)
class Settings:
    """`described` is what corpus.json says of them; `files` are the user's own lists."""

    model: AcousticModel
    classifier: MisreadingClassifier
    segmentation: SegmentationSettings
    overrides: Overrides
    files: dict[str, Path]
    described: dict[str, Any]

    @property
    def fingerprint(self) -> str:
        lists = {kind: checksum(path) for kind, path in self.files.items()}
        return digest(self.described.get("model_fingerprint"), self.segmentation.caution, lists)

    def keep_files(self, root: Path) -> None:
        for kind, path in self.files.items():
            write_bytes(root / OWN_FILES[kind], path.read_bytes())


def choose_settings(
    stored: Stored,
    model: tuple[Model, str] | None,
    given: dict[str, Path | None],
    caution: float | None,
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
    segmentation = SegmentationSettings(caution=caution)
    classifier = classifier_of(start, str(described["model"]))
    overrides = read_overrides(**files)
    return Settings(start.acoustic, classifier, segmentation, overrides, files, described)


def classifier_of(model: Model, name: str) -> MisreadingClassifier:
    """Only a model that has one can serve a build. Errors call the model `name`."""
    if model.language != "lt" or model.critic is None:
        cause = "is not a model of Lithuanian in the usual units, which a build needs"
        raise InputError(Diagnostic(cause, file=name, style="predicate"))
    return model.critic
