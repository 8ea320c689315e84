"""Make the sample corpus with espeak-ng. From the project's root: python -m sample_corpus.make"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import soundfile

from benchmarks.splicing import Event, jingle, read, speak, trim, write_bulletin
from corpus_tools import Segment, Tier, slice_recording
from corpus_tools._util.arrays import Floats
from corpus_tools.annotation.files import write_annotation
from corpus_tools.annotation.model import Annotation

FOLDER = Path(__file__).parent

# A line is a kind of event, what the script says, and what is said if that differs.
# The news is invented.
BULLETINS = {
    ("rytas", "lt+f3"): """
        music
        read | Labas rytas, klausotės žinių.
        read | Nuo 2025 m. kovo 1 d. miesto biblioteka dirbs ilgiau. \
            | Nuo du tūkstančiai dvidešimt penktų metų kovo pirmos dienos miesto biblioteka \
            dirbs ilgiau.
        read | Skaitytojų per metus padaugėjo 14 proc. \
            | Skaitytojų per metus padaugėjo keturiolika procentų.
        unscripted | | Mes labai džiaugiamės, nes žmonės vėl grįžta prie popierinių knygų.
        read | Naujoje skaitykloje telpa 120 lankytojų. \
            | Naujoje skaitykloje telpa šimtas dvidešimt lankytojų.
        unread | Vakare senamiestyje bus ribojamas eismas.
        read | Dieną oras sušils iki 5 laipsnių. | Dieną oras sušils iki penkių laipsnių.
        read | Pajūryje pūs stiprus vakarų vėjas.
        music
    """,
    ("diena", "lt"): """
        music
        read | Vidudienio žinios prasideda nuo mokslo naujienų.
        read | Ežero dugne rasti 3 seni luotai. | Ežero dugne rasti trys seni luotai.
        read | Manoma, kad jie išskobti XV a. pabaigoje. \
            | Manoma, kad jie išskobti penkiolikto amžiaus pabaigoje.
        misread | Radinius saugos krašto muziejus. | Radinius saugos universiteto muziejus.
        read | Paroda atidaroma šeštadienį 10 val. | Paroda atidaroma šeštadienį dešimtą valandą.
        read | Lankytojai galės pamatyti ir žvejų įrankius.
        read | Bilietas kainuos 4 eurus. | Bilietas kainuos keturis eurus.
        music
    """,
    ("vakaras", "lt+m3"): """
        music
        read | Vakaro laidoje apžvelgiame sporto įvykius.
        read | Krepšinio rungtynės baigėsi 87:79. \
            | Krepšinio rungtynės baigėsi aštuoniasdešimt septyni septyniasdešimt devyni.
        read | Šeimininkai pakilo į 2-ąją vietą. | Šeimininkai pakilo į antrąją vietą.
        unscripted | | Atsiprašome už trumpą ryšio sutrikimą, tuoj tęsime.
        read | Bėgikai sekmadienį įveiks 21 km. \
            | Bėgikai sekmadienį įveiks dvidešimt vieną kilometrą.
        read | Trasa drieksis palei upę ir per pušyną.
        read | Ačiū, kad klausėtės, linkime ramaus vakaro.
        music
    """,
}


def parse_event(line: str, voice: str) -> Event:
    kind, script, said = [*(" ".join(part.split()) for part in line.split("|")), "", ""][:3]
    if kind == "music":
        return Event(kind, samples=jingle(2.5))
    if kind == "unread":
        return Event(kind, script)
    if kind == "unscripted":
        return Event(kind, samples=trim(speak(said, "lt+m7")))
    return replace(read(script, speak(said or script, voice), said), kind=kind)


def annotate(samples: Floats, rate: int, script: str) -> Annotation:
    """The aligner's word and phone tiers over a whole recording."""
    tiers: dict[str, list[Segment]] = {"words": [], "phones": []}
    for sentence in slice_recording(samples, rate, script):
        offset = sentence.start or 0.0
        for tier in (tier for tier in sentence.tiers if tier.name in tiers):
            tiers[tier.name] += [
                Segment(round(offset + s.start, 2), round(offset + s.end, 2), s.label)
                for s in tier.segments
                if s.label not in ("_tyla", "_pauze")
            ]
    return Annotation([Tier(*tier) for tier in tiers.items()], end=len(samples) / rate)


def main() -> None:
    for seed, ((stem, voice), lines) in enumerate(BULLETINS.items()):
        events = [parse_event(line, voice) for line in lines.strip().splitlines()]
        write_bulletin(FOLDER / f"{stem}.flac", FOLDER / "truth" / f"{stem}.tsv", events, seed=seed)

    # Two opinions on one recording: the aligner's, and the aligner's through loud hiss.
    samples, rate = soundfile.read(FOLDER / "rytas.flac")
    script = (FOLDER / "rytas.txt").read_text("utf-8")
    hiss = np.random.default_rng(0).standard_normal(len(samples)) * samples.std() / 5
    for name, heard in (("clear", samples), ("noisy", samples + hiss)):
        path = FOLDER / "annotations" / name / "rytas.TextGrid"
        path.parent.mkdir(parents=True, exist_ok=True)
        write_annotation(annotate(heard, rate, script), path)


if __name__ == "__main__":
    main()
