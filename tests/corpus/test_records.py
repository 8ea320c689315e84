"""The stored records: their names are file formats, and people may have changed their values."""

import json
import shutil
from dataclasses import MISSING, dataclass, fields

import pytest

from corpus_tools import Doubt, InputError
from corpus_tools._util.json import record_from
from corpus_tools.corpus.records import Entry, Recording, as_json, entry_from, recording_from
from corpus_tools.corpus.store import open_corpus
from corpus_tools.workflows.align.textgrids import Row
from lexicon.errors import Fault
from tests.helpers import ROOT, manifest

STORED = ROOT / "tests" / "stored"
LINE = json.loads((STORED / "corpus-2" / "manifest.jsonl").read_bytes())
SOURCE = json.loads((STORED / "corpus-2" / "corpus.json").read_bytes())["sources"][0]
NEW = {"heard": None, "doubts": []} | dict.fromkeys(
    ["snr", "bandwidth", "clipping", "music", "overlap", "speaking_rate"]
)
DOUBT = {"kind": "dropped", "word": "labas", "index": 0, "start": 0, "end": 0.5, "heard": ""}


def schema(name):
    return json.loads((ROOT / "schemas" / f"{name}.schema.json").read_bytes())


def required(kind):
    return [field.name for field in fields(kind) if field.default is MISSING]


def test_the_stored_names_stay():
    assert (
        " ".join(required(Entry))
        == "id recording script text speaker start end status reason confidence split"
    )
    assert {"corrected", "rejected"} <= set(Entry.__dataclass_fields__)
    assert " ".join(required(Recording)) == "name audio script speaker duration unscripted"
    optional = {"kind", "prefix", "last_number", "fingerprint", "problem", "warnings"}
    assert optional <= set(Recording.__dataclass_fields__)
    assert Row._fields == ("file", "status", "confidence", "seconds", "reason")


def test_the_schemas_have_the_fields_of_the_dataclasses():
    source = schema("corpus")["properties"]["sources"]["items"]
    for kind, described in ((Entry, schema("manifest")), (Recording, source)):
        assert list(described["properties"]) == [field.name for field in fields(kind)]
        assert described["required"] == required(kind)


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_corpus_opens_whole(version):
    folder = STORED / f"corpus-{version}"
    corpus = open_corpus(folder).corpus
    lines = [json.dumps(as_json(entry)) for entry in corpus.entries]
    assert lines == [json.dumps(line | NEW) for line in manifest(folder)]
    (source,) = json.loads((folder / "corpus.json").read_bytes())["sources"]
    assert source.items() <= as_json(corpus.recordings[0]).items()


def test_whole_numbers_are_written_as_they_were_read():
    line = LINE | NEW | {"start": 0, "confidence": 1, "doubts": [DOUBT], "snr": 40}
    assert json.dumps(as_json(entry_from(line))) == json.dumps(line)
    source = SOURCE | {"duration": 9, "unscripted": [{"start": 0, "end": 2.0, "label": "music"}]}
    assert json.dumps(as_json(recording_from(source))) == json.dumps(source)


@pytest.mark.parametrize(
    ("change", "name", "value"),
    [
        ({"note": "mine", "duration": 1}, "end", LINE["end"]),
        ({"confidence": 7}, "confidence", 7),
        ({"confidence": True}, "confidence", 1),
        ({"confidence": True, "doubts": [DOUBT]}, "doubts", (Doubt(**DOUBT),)),
        ({"corrected": [1]}, "corrected", ("1",)),
        ({"rejected": ["1", 2]}, "rejected", (1.0, 2.0)),
    ],
)
def test_a_line_that_can_be_used_opens_though_it_breaks_the_schema(change, name, value):
    assert getattr(entry_from(LINE | change), name) == value


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ([], 'the "id" of the sentence is missing'),
        ({k: v for k, v in LINE.items() if k != "end"}, 'the "end" of the sentence is missing'),
        (LINE | {"start": "1.5"}, 'the "start" of the sentence is of a wrong kind'),
        (LINE | {"text": "\ud800"}, 'the "text" of the sentence is of a wrong kind'),
        (LINE | {"snr": "high"}, 'the "snr" of the sentence is of a wrong kind'),
        (LINE | {"doubts": "none"}, 'the "doubts" of the sentence is of a wrong kind'),
        (LINE | {"doubts": [{}]}, 'the "kind" of a doubt is missing'),
        (LINE | {"doubts": [DOUBT | {"kind": "odd"}]}, 'the "kind" of a doubt is of a wrong kind'),
        (LINE | {"status": "good"}, "'good' is not a valid Status"),
        (LINE | {"id": "../RA"}, 'the id or the times of "../RA" are damaged'),
        (LINE | {"start": None}, 'the id or the times of "RA_rytas_0001" are damaged'),
        (LINE | {"rejected": [1]}, 'the id or the times of "RA_rytas_0001" are damaged'),
    ],
)
def test_a_damaged_line_is_named(tmp_path, line, cause):
    shutil.copy(STORED / "corpus-2" / "corpus.json", tmp_path)
    (tmp_path / "manifest.jsonl").write_text(f"{json.dumps(LINE)}\n{json.dumps(line)}\n")
    with pytest.raises(InputError) as caught:
        open_corpus(tmp_path)
    found = caught.value.diagnostic
    assert found.file == (tmp_path / "manifest.jsonl").as_posix()
    assert (found.place, found.cause) == ("line 2", cause)


def test_a_new_optional_field_needs_only_the_dataclass():
    @dataclass(frozen=True, kw_only=True)
    class Later(Entry):
        added: float | None = None

    assert "added" not in as_json(record_from(LINE, Later, "the sentence"))
    assert as_json(record_from(LINE | {"added": 2.5}, Later, "the sentence"))["added"] == 2.5
    with pytest.raises(Fault, match='the "added" of the sentence is of a wrong kind'):
        record_from(LINE | {"added": "loud"}, Later, "the sentence")
