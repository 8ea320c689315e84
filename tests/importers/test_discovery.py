import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus_tools import InputError
from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools.corpus.splits import assign_splits
from corpus_tools.importers.discovery import find_sources, with_speakers
from corpus_tools.importers.naming import identified
from corpus_tools.importers.speaker_table import read_speakers


def sources_of(folder, *stems, table=None):
    for stem in stems:
        (folder / stem).parent.mkdir(parents=True, exist_ok=True)
        (folder / f"{stem}.WAV").touch()
        (folder / f"{stem}.txt").touch()
    if table:
        (folder / "Speakers.csv").write_text(table, "utf-8")
    findings = Diagnostics()
    sources = with_speakers(find_sources(folder, findings), folder, None, findings)
    return identified(sources, []), findings


def test_speakers_come_from_the_table_then_the_folder_then_the_name(tmp_path):
    table = "recording,speaker\nona/a.wav,Rūta\nniekas,X\n"
    sources, findings = sources_of(tmp_path, "ona/a", "ona/2024/b", "c.1", table=table)
    assert {s.name: s.speaker for s in sources} == {"a": "Rūta", "b": "ona", "c.1": "c.1"}
    assert len(findings.warnings) == 3 and '"niekas"' in findings.warnings[-1]


def test_names_and_keys_never_clash(tmp_path):
    stems = ("ona/01", "jonas/01", "ona-01", "žinios 1", "zinios-1", "日", "#")
    sources, _ = sources_of(tmp_path, *stems)
    assert len({s.name for s in sources}) == len({s.prefix for s in sources}) == len(stems)
    assert all(re.fullmatch("RA_[a-z0-9_-]+", s.prefix) for s in sources)


def test_adding_recordings_changes_no_key(tmp_path):
    before, _ = sources_of(tmp_path, "ona/01", "m")
    after, _ = sources_of(tmp_path, "jonas/01", "a")
    assert {(s.audio, s.prefix) for s in before} < {(s.audio, s.prefix) for s in after}


def test_what_cannot_be_paired_is_named(tmp_path):
    for name in ("a.mp3", "b.m4a", "b.txt", "c.txt", "d.wav", "d.pdf", "._a.wav", "README.txt"):
        (tmp_path / name).touch()
    (tmp_path / "loop").symlink_to(tmp_path)
    _, findings = sources_of(tmp_path, "a")
    assert [problem.split()[0] for problem in findings.problems] == ["a.mp3", "d.wav"]
    assert "d.pdf as plain text" in findings.problems[1]
    assert [warning.split()[0] for warning in findings.warnings] == ["c.txt"]


@pytest.mark.parametrize(
    "table",
    [
        "recording\tspeaker\nrytas\tOna, jaun.\n",
        'Diktoriai 2026\r\n\r\nSpeaker;Gender;File\r\n"Ona, jaun.";f;RYTAS.mp3\r\n;;\r\n',
        'rytas, "Ona, jaun."',
    ],
)
def test_tables_as_they_are_saved(tmp_path, table):
    (tmp_path / "t").write_bytes(table.encode("utf-16"))
    assert read_speakers(tmp_path / "t") == {"rytas": "Ona, jaun."}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("recording,speaker\na,X\nb,\n", "line 3: the speaker is missing"),
        ("a,X\nA.wav,Y\n", "line 2: .* another speaker"),
        ("a,b,c\n", "columns named"),
    ],
)
def test_a_bad_table_is_named_with_its_line(tmp_path, table, message):
    (tmp_path / "t").write_text(table)
    with pytest.raises(InputError, match=message):
        read_speakers(tmp_path / "t")


def test_a_name_in_another_letter_case_is_the_same_speaker(tmp_path):
    (tmp_path / "t").write_text("a,Ona\nb,ONA")
    assert read_speakers(tmp_path / "t") == {"a": "Ona", "b": "Ona"}


def test_equal_speakers_split_eight_to_one_to_one():
    splits = list(assign_splits({f"s{n}": 60 for n in range(30)}).values())
    assert [splits.count(name) for name in ("train", "development", "evaluation")] == [24, 3, 3]


@given(st.dictionaries(st.text("abc", max_size=3), st.floats(0, 1000), min_size=1))
def test_every_set_that_can_have_speech_has_some(seconds):
    splits = assign_splits(seconds)
    heard = [speaker for speaker in seconds if seconds[speaker] > 0]
    assert {splits[s] for s in heard} == set(["train", "evaluation", "development"][: len(heard)])
    assert assign_splits(dict(reversed(seconds.items()))) == splits
