import re
import shutil

import pytest

from corpus_tools import build_corpus
from tests.helpers import in_browser, manifest, seconds_played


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


@pytest.mark.needs("chromium")
def test_a_click_in_a_browser_loads_the_sentence(built, tmp_path):
    shutil.copy(built / "report.html", tmp_path)
    (tmp_path / "sentences").symlink_to(built / "sentences")
    first = manifest(built)[0]
    played = in_browser(tmp_path / "report.html", seconds_played(".timeline a"))
    assert played == pytest.approx(first["end"] - first["start"], abs=0.005)
