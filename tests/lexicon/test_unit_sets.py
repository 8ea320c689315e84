import pytest

from lexicon import choose_units

TEXT = "vaikai vaikai vaikai vaidmenį menas menė mena"


def kept(chosen):
    return [row.syllable for row in chosen.syllables if row.kept]


def test_h1_counts_in_the_lexicon_and_h2_in_the_text():
    assert kept(choose_units(TEXT, counting="H_1", threshold=2)) == ["me"]
    assert kept(choose_units(TEXT, counting="H_2", threshold=2)) == ["vai", "kai", "me"]


def test_size_and_coverage():
    chosen = choose_units(TEXT, size=2)
    assert kept(chosen) == ["vai", "kai"]
    assert chosen.coverage == chosen.syllables[1].coverage == 7 / 15
    assert chosen.syllables[-1].coverage == 1


@pytest.mark.parametrize(
    ("options", "units"),
    [
        ({}, "vai d' me n' i:"),
        ({"rewriting": "P"}, "vai d' m' e n' i:"),
        ({"form": "M"}, "vai d me n i:"),
        ({"form": "K"}, "vai PLOSIVE me NASAL VOWEL"),
    ],
)
def test_a_syllable_that_is_not_kept_is_rewritten(options, units):
    assert choose_units(TEXT, threshold=2, **options).lexicon["vaidmenį"] == [tuple(units.split())]


def test_a_syllable_in_context_sees_only_the_nearest_phonemes():
    chosen = choose_units("pamaina", threshold=0, context=True)
    assert chosen.lexicon["pamaina"][0][1] == "a-mai+n"


def test_a_longer_part_goes_before_a_commoner_one():
    text = "tara " * 5 + "stabas " * 2 + "stakta"
    assert choose_units(text + " stambus", threshold=1).lexicon["stambus"][0][:2] == ("sta", "m")
