"""The records of a corpus, and the two JSON files that store them."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, fields
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from corpus_tools._util.files import write_text
from corpus_tools._util.json import field_of
from corpus_tools.annotation.model import Segment
from corpus_tools.annotation.status import Status
from corpus_tools.corpus import layout
from corpus_tools.corpus.splits import Split
from lexicon.errors import Fault

FIRST_SERIES = "RA"
ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]*")
_NUMBER, _TIME = (int, float), (int, float, type(None))
_STRETCH: dict[str, Any] = {"start": _NUMBER, "end": _NUMBER, "label": str}


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One line of the manifest; `schemas/manifest.schema.json` describes the fields."""

    id: str
    recording: str
    script: str
    text: str
    speaker: str
    start: float | None
    end: float | None
    status: Status
    reason: str
    confidence: float
    split: Split
    corrected: tuple[str, ...] = ()
    rejected: tuple[float, ...] = ()

    @property
    def duration(self) -> float:
        return 0.0 if self.start is None or self.end is None else self.end - self.start

    @property
    def cut(self) -> tuple[float, float] | None:
        """Where its files were cut, if it has any."""
        if self.rejected:
            return self.rejected[0], self.rejected[1]
        return None if self.start is None or self.end is None else (self.start, self.end)

    @property
    def stem(self) -> str:
        """Its files' path in the corpus, without an extension."""
        waiting = layout.REJECTED if self.rejected else layout.REVIEW
        return f"{layout.ACCEPTED if self.status is Status.ACCEPTED else waiting}/{self.id}"

    @property
    def files(self) -> list[str]:
        return [self.stem + suffix for suffix in (".wav", ".txt", ".TextGrid")] if self.cut else []


@dataclass(frozen=True, kw_only=True)
class Recording:
    """A source recording; `schemas/corpus.schema.json` describes the fields."""

    name: str
    audio: str
    script: str
    speaker: str
    duration: float
    unscripted: Sequence[Segment]
    kind: str = "script"
    prefix: str = ""
    last_number: int = 0
    fingerprint: str = ""
    problem: str = ""
    warnings: tuple[str, ...] = ()

    @property
    def overview(self) -> str:
        """The path of its TextGrid in the corpus; empty if it is only one sentence."""
        is_long = self.duration and self.kind != "sentences"
        return f"{layout.RECORDINGS}/{self.name}.TextGrid" if is_long else ""


@dataclass(frozen=True, kw_only=True)
class Corpus:
    """What a build made.

    Attributes:
        entries: Every sentence of every script, in order.
        recordings: The recordings that they came from.
        problems: Inputs that could not be used, each with its cause.
        warnings: What else is worth knowing.
    """

    entries: Sequence[Entry]
    recordings: Sequence[Recording]
    problems: Sequence[str]
    warnings: Sequence[str]


def as_json(record: Entry | Recording | Segment) -> dict[str, Any]:
    """Without the optional fields that are unset."""
    values = {field: getattr(record, field.name) for field in fields(record)}
    return {
        field.name: list(map(as_json, value)) if field.name == "unscripted" else value
        for field, value in values.items()
        if field.default is MISSING or value != field.default
    }


def entry_from(record: Any) -> Entry:
    def get(name: str, kind: type | tuple[type, ...], *default: object) -> Any:
        return field_of(record, name, kind, "the sentence", *default)

    texts = {
        name: get(name, str) for name in ("id", "recording", "script", "text", "speaker", "reason")
    }
    try:
        status, split = Status(get("status", str)), Split(get("split", str))
        rejected = tuple(map(float, get("rejected", list, [])))
    except (ValueError, TypeError) as error:
        raise Fault(0, str(error)) from error
    entry = Entry(
        **texts, status=status, split=split, start=get("start", _TIME), end=get("end", _TIME),
        confidence=get("confidence", _NUMBER), rejected=rejected,
        corrected=tuple(map(str, get("corrected", list, []))),
    )  # fmt: skip
    is_placed = entry.start is not None and entry.end is not None
    if (
        not ID.fullmatch(entry.id)
        or len(rejected) not in (0, 2)
        or is_placed == (status is Status.MISSING)
    ):
        raise Fault(0, f'the id or the times of "{entry.id[:60]}" are damaged')
    return entry


def recording_from(record: Any) -> Recording:
    def get(name: str, kind: type | tuple[type, ...], *default: object) -> Any:
        return field_of(record, name, kind, "a source", *default)

    stretches = [
        Segment(**{name: field_of(one, name, kind, "a stretch") for name, kind in _STRETCH.items()})
        for one in get("unscripted", list)
    ]
    recording = Recording(
        **{name: get(name, str) for name in ("name", "audio", "script", "speaker")},
        **{name: get(name, str, "") for name in ("prefix", "fingerprint", "problem")},
        duration=get("duration", _NUMBER), unscripted=stretches, kind=get("kind", str, "script"),
        last_number=get("last_number", int, 0), warnings=tuple(map(str, get("warnings", list, []))),
    )  # fmt: skip
    if Path(recording.name).name != recording.name or not ID.fullmatch(recording.prefix or "R"):
        raise Fault(0, f'the name or the prefix of "{recording.name[:60]}" is damaged')
    return recording


def write_records(path: Path, corpus: Corpus, settings: Mapping[str, object]) -> None:
    lines = (json.dumps(as_json(entry), ensure_ascii=False) + "\n" for entry in corpus.entries)
    write_text(path / layout.MANIFEST, "".join(lines))
    description = {
        "format": layout.FORMAT,
        "version": layout.FORMAT_VERSION,
        "garsynas": version("garsynas"),
        "settings": {"alphabet": "lrn", "phone_set": "MKD", **settings},
        "sources": list(map(as_json, corpus.recordings)),
        "problems": corpus.problems,
        "warnings": corpus.warnings,
    }
    text = json.dumps(description, ensure_ascii=False, indent=1) + "\n"
    write_text(path / layout.DESCRIPTION, text)


class Built(NamedTuple):
    recording: Recording
    entries: Sequence[Entry]


def place_in_time(entries: list[Entry], entry: Entry) -> None:
    """Put in a sentence that the script does not have."""
    earlier = [
        n for n, other in enumerate(entries, 1) if other.cut and entry.cut and other.cut < entry.cut
    ]
    entries.insert(max(earlier, default=0), entry)
