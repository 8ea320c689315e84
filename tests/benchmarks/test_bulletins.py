from dataclasses import replace

import pytest

from benchmarks.bulletins import splice
from benchmarks.harness import DATA, score_cuts
from benchmarks.models import LITHUANIANS
from corpus_tools import build_corpus
from recipes.common_voice import read_table_of


@pytest.mark.needs("data")
def test_spliced_bulletins_can_be_built_and_scored(tmp_path):
    clips = list(read_table_of(DATA / "commonvoice" / "lt" / "sentences.tsv"))
    readers = [[clip for clip in clips if clip.speaker in who] for who in LITHUANIANS.values()]
    interview = replace(readers[0][-1], language="pl", speaker="guest")
    splice([interview, *(clip for own in readers for clip in own[:3])], tmp_path)
    assert {path.stem for path in tmp_path.glob("hard/source/*.flac")} == set(LITHUANIANS)
    build_corpus(tmp_path / "clean" / "source", tmp_path / "out", jobs=1)
    counts = score_cuts(tmp_path / "clean" / "truth", tmp_path / "out" / "manifest.jsonl")
    assert counts["read cut right"] == counts["read"] == 9
