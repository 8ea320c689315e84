import xml.etree.ElementTree as ElementTree

import pytest

from lexicon import (
    InputError,
    format_lexicon,
    hyphenate,
    make_lexicon,
    normalize,
    read_lexicon,
    read_overrides,
    stress,
    transcribe,
)

TEXT = "Kasa įvedė dangų, geriausią karštą žolę, aukštus iššūkius ir pieną džiaugsmui"


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "file").write_text(text, encoding)
        return tmp_path / "file"

    return save


@pytest.mark.parametrize("alphabet", ["lrn", "sampa", "ipa"])
@pytest.mark.parametrize("phone_set", ["MKD", "MK"])
@pytest.mark.parametrize("kind", ["kaldi", "htk", "sphinx", "pls"])
def test_every_format_and_alphabet_reads_back(saved, kind, phone_set, alphabet):
    written = make_lexicon(TEXT, alphabet=alphabet, phone_set=phone_set)
    path = saved(format_lexicon(written, kind))
    assert read_lexicon(path) == make_lexicon(TEXT)


@pytest.mark.parametrize(
    "text",
    [
        "žolė\tz2 o: l' e3:\n",
        "# names\nŽOLĖ [žolė] 0.5 z2 o: l' e3: sp\nSENT-END [] sil\n",
        "\\305\\276ol\\304\\227 z2 o: l' e3:\n",
        "žolė\t0.99\t0.1\t1.0\t1.0\tz2 o: l’ e3:\n<unk>\tspn\n",
        ";;; comment\nžolė(2) z2 o: l' e3:\n",
        "žolė;Z o: l' E:;\n;;\n",
        '<lexicon alphabet="ipa"><lexeme><grapheme>žolė</grapheme>'
        "<phoneme>ʒoː.lʲeː</phoneme></lexeme></lexicon>",
    ],
)
def test_dictionaries_as_other_tools_write_them(saved, text):
    assert read_lexicon(saved(text)) == {"žolė": [("z2", "o:", "l'", "e3:")]}


def test_pls_keeps_text_as_text():
    root = ElementTree.fromstring(format_lexicon({"<a&b>": [['"a']]}, "pls"))
    assert root.tag == "{http://www.w3.org/2005/01/pronunciation-lexicon}lexicon"
    assert [element.text for element in root[0]] == ["<a&b>", '"a']


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ir ir\ndu d U\n", 'line 2: "U" is not'),
        ("ir ir\ndu\n", "line 2: .*no phonemes"),
        ("<lexicon>\n<lexeme>", "line 2: the XML is broken"),
        (
            "<lexicon>\n<lexeme><grapheme>a</grapheme><phoneme>Q</phoneme></lexeme></lexicon>",
            'line 2: "Q"',
        ),
    ],
)
def test_a_bad_dictionary_line_is_named(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_overrides(dictionary=saved(text))


def test_a_dictionary_keeps_variants_in_order_and_finds_their_syllables(saved):
    overrides = read_overrides(dictionary=saved("George\tdz2 o r dz2 a s\ngeorge dz2 o r c2\n"))
    found = make_lexicon("George", units="syllables", overrides=overrides)
    assert found == {"george": [("džor", "džas"), ("džorč",)]}


def test_a_typed_accent_beats_a_dictionary_that_disagrees(saved):
    overrides = read_overrides(dictionary=saved("kasa k a z a0\n"))
    assert transcribe("kasà", overrides=overrides) == ["k", "a", "z", "a0"]
    assert transcribe("kãsa", overrides=overrides) == ["k", "a:1", "s", "a"]


def test_exceptions_override_stress_syllables_names_and_readings(saved):
    lines = (
        "# mine\nnamàs\nvies-nia\nSarkozy = sarkŏzì\nVRK\trinkimų komisija\n3 d. = tris dienas\n"
    )
    overrides = read_overrides(exceptions=saved(lines, "utf-16"))
    assert stress("Namas Sarkozy", overrides=overrides) == "Namàs Sarkozỳ"
    assert hyphenate("viesnia", overrides=overrides) == "vies-nia"
    assert transcribe("Sarkozy", overrides=overrides) == ["s", "ar", "k", "o", "z'", "i0"]
    assert normalize("VRK, 3 d.", overrides=overrides) == "rinkimų komisija tris dienas"


def test_an_exception_in_capitals_leaves_the_ordinary_word_alone(saved):
    overrides = read_overrides(exceptions=saved("DU = darbo užmokestis  # pay\n"))
    assert normalize("du gavo DU", overrides=overrides) == "du gavo darbo užmokestis"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a b c", "put a tab"),
        ("x = 12", '"1" cannot'),
        ("x =", "write what"),
        ("ar\ta r a", "these look"),
    ],
)
def test_a_bad_exception_is_named(saved, line, cause):
    with pytest.raises(InputError, match=f"line 2: {cause}"):
        read_overrides(exceptions=saved(f"namàs\n{line}\n"))
