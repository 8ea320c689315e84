import pytest

from corpus_tools.transcripts.connected_speech import with_sandhi
from corpus_tools.transcripts.languages import Lithuanian, read_transcript
from corpus_tools.transcripts.rivals import coarse, rivals_of, units_of_word
from lexicon import Overrides


def sounds(text, phrase):
    line = with_sandhi(read_transcript(text, Lithuanian(Overrides())))
    return [" ".join(choice.words[0].units) for choice in line.phrases[phrase].choices]


@pytest.mark.parametrize(
    ("text", "phrase", "expected"),
    [
        ("konversija į eurus", 1, ["i:", "a", "j'"]),
        ("įsijunkite į darbą", 1, ["i:", "e", "j'"]),
        ("vyko į miestą", 1, ["i:", "j'"]),
        ("eis į miestą", 1, ["i:"]),
        ("tas žmogus", 0, ["t a s", "t a z2"]),
        ("kas bus", 0, ["k a s", "k a z"]),
        ("tas namas", 0, ["t a s"]),
    ],
)
def test_a_words_edge_may_merge_with_its_neighbour(text, phrase, expected):
    assert sounds(text, phrase) == expected


@pytest.mark.parametrize(
    "word", ["vyriausybė", "namas", "medžio", "kalbėjo", "geriausiai", "miestuose", "dirbti", "ji"]
)
def test_a_rival_is_said_as_the_lexicon_says_it(word):
    rivals = rivals_of(word, units_of_word(word))
    assert len(rivals) > 4
    for rival in rivals:
        assert coarse(rival.units) == coarse(units_of_word(rival.spellings[0]))
        assert coarse(rival.units) != coarse(units_of_word(word))


def test_rivals_keep_a_users_stem_and_group_the_forms_that_sound_alike():
    own = ("z", *units_of_word("sodybos")[1:])
    rivals = {rival.spellings: rival.units for rival in rivals_of("sodybos", own)}
    (alike,) = (spellings for spellings in rivals if "sodybą" in spellings)
    assert set(alike) == {"sodyba", "sodybą"}
    assert rivals[alike] == (*own[:-2], "a")
