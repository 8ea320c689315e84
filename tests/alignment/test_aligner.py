import numpy as np
import pytest

from corpus_tools import InputError
from corpus_tools.alignment.aligner import align_clips
from corpus_tools.alignment.clips import make_clip
from corpus_tools.features.mfcc import BANDS, Features
from corpus_tools.transcripts.languages import ByDictionary
from tests.acoustic.toy import toy_model

LANGUAGE = ByDictionary({"cab": [["c", "a", "b"]]})


def noise(frames):
    return Features(np.random.default_rng(0).random((frames, BANDS), "f4"), seconds=frames / 100)


@pytest.mark.parametrize(
    ("frames", "text", "severity", "reason"),
    [
        (8, "cab", "error", "0.08 s of sound cannot hold its words. Check that the two match."),
        (50, "taxi", "warning", "none of its words is in the dictionary."),
    ],
)
def test_a_problem_is_told_with_and_without_the_clips_name(frames, text, severity, reason):
    clip = make_clip("a.lab", "", noise(frames), text, LANGUAGE)
    (result,) = align_clips(toy_model(np.random.default_rng(0)), [clip])
    assert (result.problem.file, result.problem.severity) == ("a.lab", severity)
    assert bool(result.tiers) == (severity == "warning")
    assert result.reason_without_name == reason
    assert result.as_aligned().reason == f"a.lab: {reason}"


def test_a_text_without_words_is_refused_with_its_file_and_a_remedy():
    with pytest.raises(InputError) as caught:
        make_clip("a.lab", "", noise(50), "…", LANGUAGE)
    assert str(caught.value) == "a.lab has no words. Put the text that was said in it."
    assert caught.value.diagnostic.file == "a.lab"
