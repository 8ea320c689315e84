"""Build Lithuanian speech corpora from long recordings and their scripts.

Only the names in ``__all__`` are public; the submodules may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from corpus_tools.annotation.model import Segment, Tier
    from corpus_tools.api import build_corpus, slice_recording
    from corpus_tools.corpus.judging import Status
    from corpus_tools.corpus.manifest import Corpus, Entry, Recording
    from corpus_tools.corpus.slicing import Sentence
    from corpus_tools.corpus.splits import Split
    from lexicon import InputError

__all__ = [
    "Corpus",
    "Entry",
    "InputError",
    "Recording",
    "Segment",
    "Sentence",
    "Split",
    "Status",
    "Tier",
    "build_corpus",
    "slice_recording",
]

# Imported on first use, so that the command line starts without numba and scipy.
_HOMES = {
    name: module
    for module, names in {
        "corpus_tools.annotation.model": "Segment Tier",
        "corpus_tools.api": "build_corpus slice_recording",
        "corpus_tools.corpus.judging": "Status",
        "corpus_tools.corpus.manifest": "Corpus Entry Recording",
        "corpus_tools.corpus.slicing": "Sentence",
        "corpus_tools.corpus.splits": "Split",
        "lexicon": "InputError",
    }.items()
    for name in names.split()
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
