import re
import shutil
from dataclasses import replace

import pytest

from corpus_tools import Doubt, Status, build_corpus
from corpus_tools.corpus.records import MEASURES
from corpus_tools.corpus.store import open_corpus
from corpus_tools.reports.corpus import write_report
from tests.helpers import in_browser, manifest, seconds_played


def report_of(built, folder, changes):
    """The page of a corpus that has the sample's first sentence once for each change."""
    corpus = open_corpus(built).corpus
    first = corpus.entries[0]
    entries = [replace(first, id=f"RA_{n}", **change) for n, change in enumerate(changes)]
    write_report(folder, replace(corpus, entries=entries))
    return (folder / "report.html").read_text("utf-8")


def test_doubtful_sentences_come_first_and_every_link_leads_to_a_file(built):
    page = (built / "report.html").read_text("utf-8")
    doubtful = next(line for line in manifest(built) if line["status"] == "review")
    assert page.index(f'src="review/{doubtful["id"]}.wav"') < page.index('class="timeline"')
    links = re.findall(r'(?:src|href)="([^#"]+)"', page)
    assert len(links) > 19 and all((built / link).is_file() for link in links)


def test_a_users_text_stays_text(source, tmp_path):
    with (source / "rytas.txt").open("a", encoding="utf-8") as script:
        script.write('\n<img src=x onerror="alert(1)"> & {{ kita }}.')
    (source / "speakers.csv").write_text("rytas,<b>Ona</b>")
    build_corpus(source, tmp_path / "out")
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "<img" not in page and "<b>Ona" not in page
    assert "&lt;img src=x" in page and "{{ kita }}" in page


def test_the_doubted_come_worst_first_with_what_was_heard(built, tmp_path):
    doubt = Doubt(kind="changed", word="<u>", index=1, start=1, end=1.5, heard="<s>")
    doubted = {"status": Status.REVIEW, "text": "a <u> c d", "snr": 7.5}
    heard = {"confidence": 0.1, "heard": "a <s> c e d", "doubts": (doubt,)}
    page = report_of(built, tmp_path, [doubted | {"confidence": 0.3}, doubted | heard])
    assert page.index('id="RA_1"') < page.index('id="RA_0"') and page.count("Heard as") == 1
    assert "a <del>&lt;u&gt;</del> <ins>&lt;s&gt;</ins> c <ins>e</ins> d<" in page
    assert "<u>" not in page and "review/RA_1.wav#t=0.75,1.75" in page
    assert "SNR 7.5 dB" in page.partition('id="quality"')[0]


def test_the_spread_and_the_worst_of_the_accepted(built, tmp_path):
    page = report_of(built, tmp_path, [{"music": n / 1000} for n in range(1001)])
    section = page.partition('id="quality"')[2].partition("</section>")[0]
    row = re.search("<td>music</td>.*", section)[0]
    assert re.findall(r"\d+%", row) == ["0%", "5%", "50%", "95%", "100%"]
    assert "<b>800</b> with music" in section and "--max-music 0.2" in section
    assert re.findall(r"RA_(\d+)\.wav", section) == [str(n) for n in range(1000, 900, -1)]
    assert page.count("</td><td>music</td>") == 800


def test_sentences_without_measures_are_counted(built, tmp_path):
    page = report_of(built, tmp_path, [dict.fromkeys(MEASURES)] * 2)
    assert "Not measured: 2 sentences" in page and "Median" not in page and "None" not in page


@pytest.mark.needs("chromium")
def test_a_click_in_a_browser_loads_the_sentence(built, tmp_path):
    shutil.copy(built / "report.html", tmp_path)
    (tmp_path / "sentences").symlink_to(built / "sentences")
    first = manifest(built)[0]
    played = in_browser(tmp_path / "report.html", seconds_played(".timeline a"))
    assert played == pytest.approx(first["end"] - first["start"], abs=0.005)


@pytest.mark.needs("chromium")
def test_a_doubt_is_played_from_just_before_its_place(built, tmp_path):
    doubt = Doubt(kind="changed", word="rytas", index=1, start=1, end=1.5)
    report_of(built, tmp_path, [{"status": Status.REVIEW, "doubts": (doubt,)}])
    (tmp_path / "review").mkdir()
    shutil.copy(built / "sentences" / "RA_rytas_0001.wav", tmp_path / "review" / "RA_0.wav")
    position = f"({seconds_played('#review a.play')}, player.currentTime)"
    assert in_browser(tmp_path / "report.html", position) == pytest.approx(0.75, abs=0.05)
