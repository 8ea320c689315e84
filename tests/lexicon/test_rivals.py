import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.rivals import MAX_RIVALS, SHORT_WORDS, rival_forms
from lexicon.spelling import LETTERS


def rivals(word, kind="ending"):
    return [rival.text for rival in rival_forms(word) if rival.kind == kind]


@pytest.mark.parametrize(
    "paradigm",
    [
        "namas namo namui namą namu name namai namų namams namus namais namuose",
        "medis medžio medžiui medį medžiu medyje medžiai medžių medžiams medžius medžiais",
        "naktis nakties naktį naktimi naktyje naktys naktims naktimis",
        "mokytojas mokytojo mokytojui mokytoją mokytojai mokytojų mokytoja mokytojos",
        "žmogus žmogaus žmogui žmogų žmonės žmonių žmonėms žmones",
        "naujas naujo naują nauja naujos nauji naujų naujai",
        "kuris kurio kuriam kurį kuriuo kurie kurių kuriuos kuri kurios kurią kurioje",
        "aš manęs man mane manimi",
        "du dvi dviejų dviem",
        "penki penkių penkiems penkis penkios penkias",
        "yra buvo bus būtų būti",
    ],
)
def test_the_common_forms_of_a_paradigm_are_rivals_of_each_other(paradigm):
    forms = set(paradigm.split())
    for form in forms:
        assert forms - set(rivals(form)) == {form}


@pytest.mark.parametrize(
    "forms",
    [
        "sako sakė sakyti sakys sakau sakome",
        "dalyvauja dalyvavo dalyvauti dalyvaus",
        "randa rado rasti ras",
        "renka rinko rinkti",
        "kelti kelia kėlė",
        "pareiškė pareiškia pareikšti",
        "ateina atėjo ateiti ateis",
        "juokiasi juokėsi juoktis",
    ],
)
def test_a_verb_has_its_other_tenses_and_persons(forms):
    word, *others = forms.split()
    assert set(others) <= set(rivals(word))


def test_a_participle_has_its_other_cases():
    assert {"priimtas", "priimto", "priimta", "priimtos"} <= set(rivals("priimtą"))


@pytest.mark.parametrize(
    ("plain", "negative"),
    [
        ("pritarė", "nepritarė"),
        ("yra", "nėra"),
        ("buvo", "nebuvo"),
        ("eina", "neina"),
        ("juokiasi", "nesijuokia"),
        ("svarbus", "nesvarbus"),
        ("neša", "neneša"),
    ],
)
def test_a_negation_is_gained_and_lost(plain, negative):
    assert rivals(plain, "negation") == [negative]
    assert rivals(negative, "negation") == [plain]


def test_a_prefix_is_gained_and_lost():
    assert "pasakė" in rivals("sakė", "prefix")
    assert rivals("pasakė", "prefix") == ["sakė"]
    assert rivals("nepasakė", "prefix") == ["nesakė"]
    assert rivals("nusijuokia", "prefix") == ["juokiasi"]


@pytest.mark.parametrize("word", ["vyriausybė", "nervas", "penktas", "kuris"])
def test_other_words_get_no_negation_or_prefix(word):
    assert {rival.kind for rival in rival_forms(word)} == {"ending"}


def test_an_unknown_name_declines_by_its_ending():
    assert {"zelenskio", "zelenskiui", "zelenskį", "zelenskiu"} <= set(rivals("zelenskis"))


@pytest.mark.parametrize("word", ["ir", "kad", "apie", "tačiau", ""])
def test_a_word_that_does_not_inflect_has_no_rivals(word):
    assert rival_forms(word) == []


def test_a_common_case_comes_before_a_rare_one():
    found = rivals("namas")
    assert found.index("namo") < found.index("namuose")


def test_a_typed_accent_is_ignored():
    assert rival_forms("nãmas") == rival_forms("namas")


@given(
    st.sampled_from(["", "ne", "pasi", "nebe"]),
    st.text(LETTERS + "wö", max_size=6),
    st.sampled_from(["", "as", "ė", "ti", "osi", "iančių"]),
)
def test_rivals_are_few_distinct_and_never_the_word(prefix, stem, ending):
    word = prefix + stem + ending
    texts = [rival.text for rival in rival_forms(word)]
    assert len(set(texts)) == len(texts) <= MAX_RIVALS
    assert word not in texts
    assert all(text.isalpha() for text in texts)


def test_short_words_are_distinct():
    assert len(set(SHORT_WORDS)) == len(SHORT_WORDS)
