import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.harness import DATA
from lexicon import InputError, explain, hyphenate, make_lexicon, syllabify, transcribe
from lexicon.phonetics.alphabets import phones_by_symbol
from lexicon.spelling import LETTERS, without_accents

ACCENTED = st.lists(
    st.sampled_from([*LETTERS, "a\u0303", "e\u0301", "i\u0300", "r\u0303"]), min_size=1, max_size=30
).map("".join)


@pytest.mark.needs("data")
def test_the_examples_of_the_dissertation():
    lines = (DATA / "text" / "lrn_examples.tsv").read_text("utf-8").splitlines()
    examples = dict(line.split("\t") for line in lines)
    assert len(examples) > 70
    assert {word: " ".join(transcribe(word)) for word in examples} == examples
    untyped = [w for w in examples if " ".join(transcribe(without_accents(w))) == examples[w]]
    assert len(untyped) > 0.9 * len(examples)


@pytest.mark.parametrize(
    ("word", "phonemes"),
    [
        ("geriausią", "g' e r' eu s' e:"),
        ("iššūkis", "i s2 u: k' i s"),
        ("pusšimtis", "p u s2' im' t' i s"),
        ("kad", "k a t"),
        ("dirbti", "d' ir' p' t' i"),
        ("ieškoti", "j' ie s2 k o: t' i"),
        ("dangų", "d aw g u:"),
        ("pianinas", "p' i j' a n' i n a s"),
        ("klientas", "k' l' i j' en t a s"),
        ("biblioteka", "b' i b' l' i j' o t' e k a"),
        ("paupys", "p a u p' i: s"),
        ("sportininkas", "s p o r' t' i n' iw k a s"),
        ("organizuotojo", "o r g a n' i z uo t o: j' o:"),
        ("europa", "eu r o p a"),
        ("norėjo", "n o: r' e3: j' o:"),
        ("Wax", "v a k s"),
        ("Москва", "m o: s k v a"),
    ],
)
def test_the_rules(word, phonemes):
    assert transcribe(word, phone_set="MD") == phonemes.split()


@pytest.mark.parametrize(
    "split",
    [
        "na-mas",
        "a-plan-ky-ti",
        "i-šau-gin-tas",
        "a-tme-tė",
        "u-žda-riu-si",
        "ne-iš-lei-do",
        "ne-už-deng-tais",
        "su-im-ti",
        "pus-fi-na-lio",
        "pus-me-čio",
        "spe-ci-a-li-stai",
        "laik-ro-dis",
        "pa-ė-mė",
        "a-te-i-zmas",
        "nuo",
        "suo-las",
        "pauk-štis",
    ],
)
def test_syllables(split):
    assert syllabify(split.replace("-", "")) == split.split("-")


@pytest.mark.parametrize(
    ("word", "units"),
    [
        ("apgadintas", "ab ga din tas"),
        ("aplinkosauga", "a pliw ko sau ga"),
        ("remiančiai", "re mian' čiai"),
    ],
)
def test_syllables_as_units_show_their_context(word, units):
    assert make_lexicon(word, units="syllables")[word] == [tuple(units.split())]


@pytest.mark.parametrize(
    "split", ["ap-lan-ky-ti", "iš-au-gin-tas", "at-me-tė", "už-da-ry-ti", "a-to-mas"]
)
def test_prefixes_can_be_kept_whole(split):
    assert syllabify(split.replace("-", ""), prefixes=True) == split.split("-")


def test_hyphenating_changes_nothing_else():
    assert (
        hyphenate("„VÌLNIUS“,  Wałęsa, 2-ąją\nproc. LRT")
        == "„VÌL-NIUS“,  Wa-łę-sa, 2-ąją\nproc. LRT"
    )


@pytest.mark.parametrize(
    ("phone_set", "phonemes"),
    [
        ("MKD", "k ar'1 s2' t' i s"),
        ("MD", "k ar' s2' t' i s"),
        ("KD", "k ar1 s2 t i s"),
        ("D", "k ar s2 t i s"),
        ("MK", "k a r'1 s2' t' i s"),
        ("K", "k a r1 s2 t i s"),
    ],
)
def test_phone_sets(phone_set, phonemes):
    assert transcribe("kar̃štis", phone_set=phone_set) == phonemes.split()


@pytest.mark.parametrize(
    ("word", "sampa", "ipa"),
    [
        ("dañgų", "d a ^N. g u:", "d ˈɐŋ̌ˑ ɡ uː"),
        ("žolė̃", "Z o: l' ^E:", "ʒ oː lʲ ˈe\u030cː"),
        ("jáučiai", "j \"au tS' ei", "j ˈa\u0302ˑʊ t͡ʃʲ ɛɪ"),
        ("píenas", "p' \"ie n a s", "pʲ ˈi\u0302ɛ n ɐ s"),
    ],
)
def test_alphabets(word, sampa, ipa):
    assert transcribe(word, alphabet="sampa") == sampa.split()
    assert transcribe(word, alphabet="ipa") == ipa.split()


@pytest.mark.parametrize(
    ("name", "as_if"),
    [("Schmidt", "šmit"), ("Quentin", "kventin"), ("Cambridge", "kambridž"), ("Müller", "miuler")],
)
def test_foreign_names(name, as_if):
    assert transcribe(name, phone_set="D") == transcribe(as_if, phone_set="D")


def test_a_foreign_name_has_variants():
    assert len(make_lexicon("Trump")["trump"]) == 2


def test_explain_names_the_rules_that_fired_and_no_others():
    text = explain("apgadintas")
    assert "voicing: an obstruent is voiced" in text
    assert "known stem" in text
    assert "velar" not in text


@given(ACCENTED, st.sampled_from(["lrn", "sampa", "ipa"]), st.sampled_from(["MKD", "MK", "K", "D"]))
def test_any_word_is_written_in_the_alphabet(word, alphabet, phone_set):
    symbols = transcribe(word, alphabet=alphabet, phone_set=phone_set)
    assert set(symbols) <= set(phones_by_symbol(alphabet))


@given(st.text(LETTERS + "wxqöé", min_size=1, max_size=30), st.booleans())
def test_syllables_make_up_their_word(word, prefixes):
    syllables = syllabify(word, prefixes=prefixes)
    assert "".join(syllables) == word
    assert all(syllables)


def test_a_word_needs_letters():
    with pytest.raises(InputError, match="no letters"):
        transcribe("12")
