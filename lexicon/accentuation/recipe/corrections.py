"""What phonology-engine lacks or gets wrong. These accents are model-labelled."""

from collections.abc import Sequence

from lexicon.accentuation.analysis import analyses
from lexicon.accentuation.stems import Stem, StemTable
from lexicon.spelling import detach_accents, unmarked

# Each of these comes before any other reading of its letters.
_PREPOSITIONS = """
añt anót anàpus apiè apliñk artì bè dė̃l dėkà į̃ ikì ìš lìg lìgi liñk nuõ pagal̃ paleĩ pàs pasàk
paskuĩ per̃ põ priè priẽš prõ sù sulìg šalià šiàpus tar̃p tiẽs ùž užúot viẽtoj vir̃š
"""
_CONJUNCTIONS_AND_PARTICLES = """
antaĩ ar̃ arbà ar̃gi beĩ beñt bèt bètgi bū́tent dár gál gì ir̃ ir̃gi jaũ jéi jéigu jóg jùk kàd kaĩ
kaĩp kõl laĩ lýg nà nè nė̃ nebè nebeñt negù neĩ nejaũ nès nèt nètgi nórs õ pàt štaĩ tačiaũ tàd taĩ
taĩgi taĩp tar̃si tè tegù tegùl tìk tõl vė̃l vìs vìsgi vistíek võs šíek tíek kíek
"""
_PRONOUNS = """
jinaĩ jisaĩ šitaĩ tasaĩ abíems vìską vìsko vìskam màno tàvo sàvo kẽleta kẽletos pačiõs pãčio
"""
_LETTER_NAMES = """
ã bė̃ cė̃ čė̃ dė̃ ẽ ė̃ èf gė̃ hà ì ỹ jòt kà el̃ em̃ eñ pė̃ kū̃ er̃ ès èš tė̃ ù ū̃ vė̃ ìks zė̃ žė̃ ą̃ ę̃ ų̃
ìgrek dvìguba
"""
_OTHERS = """
nãtŏ áutŏ vìdeŏ fòtŏ unèskŏ šòu pliùs mìnus età per̃nelyg angliẽs anglìs añglį
"""
# These compete with their homographs by frequency.
_ADVERBS = "namõ"
_WORDS = f"{_PREPOSITIONS} {_CONJUNCTIONS_AND_PARTICLES} {_PRONOUNS} {_LETTER_NAMES} {_OTHERS}"

# A stem, its paradigm and its class. It replaces the teacher's stem of that paradigm.
_STEMS = """
gãl present-i 4, tùr present-i 4, añgl i-is 4, klìp n-as 2, sèrver n-is 1, tiñk-lap n-is 1,
lŏgŏtìp n-as 2, eurŏvìzij n-ia 1, hŏlŏkáust n-as 1, mèdij n-ia 1, siñgl n-as 1, pãvar n-a 3,
kŏrŏnavìrus n-as 1, tinklãlaid n-ė 1, prŏgramė̃l n-ė 2, mẽr n-ė 2, nausė́d n-a 1,
bòiler n-is 1
"""


def correct(stems: Sequence[Stem]) -> list[Stem]:
    given = [Stem(marked, "word-", 1) for marked in detach_accents(f"{_WORDS} {_ADVERBS}").split()]
    for entry in detach_accents(_STEMS).split(","):
        marked, paradigm, accent_class = entry.split()
        given.append(Stem(marked, paradigm, int(accent_class)))
    replaced = {(unmarked(stem.marked), stem.paradigm) for stem in given}
    return [s for s in stems if (unmarked(s.marked), s.paradigm) not in replaced] + given


def rank_homographs(stems: Sequence[Stem]) -> list[Stem]:
    """Weigh each listed word above whatever else is spelled like it."""
    table = StemTable.of(stems, {})
    listed = {unmarked(marked) for marked in detach_accents(_WORDS).split()}

    def ranked(stem: Stem) -> Stem:
        letters = unmarked(stem.marked)
        if stem.paradigm != "word-" or letters not in listed:
            return stem
        others = (found for found in analyses(letters, table) if found.stem.paradigm != "word-")
        return stem._replace(weight=max([stem.weight, *(found.weight + 1 for found in others)]))

    return list(map(ranked, stems))
