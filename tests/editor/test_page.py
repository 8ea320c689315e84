"""Drive the page in Chromium, by keys and by dragging, and read the files afterwards."""

import numpy as np
import pytest
import soundfile

from corpus_tools import build_corpus, compare_annotators, export_corpus, read_annotation, validate
from tests.helpers import SAMPLE, files_of, rewrite_manifest

expect = pytest.importorskip("playwright.sync_api", reason="needs Playwright").expect
pytestmark = pytest.mark.needs("chromium")
DOUBTED, MISSING = "RA_diena_0004", "RA_rytas_0005"
# A first mend may wait for the inner loops to be compiled.
expect.set_options(timeout=60_000)


class Tab:
    def __init__(self, page):
        self.page = page

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def type(self, key, field, text, then="Enter"):
        self.press(key)
        expect(self.page.locator(field)).to_be_focused()
        self.page.keyboard.insert_text(text)
        self.press(*filter(None, [then]))

    def shows(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text)

    def go_to(self, id, show="all"):
        self.page.select_option("#show", show)
        self.page.click(f"li[data-id='{id}']")
        self.shows("#place", id)

    def point(self, time, lane=None):
        """On the waveform, or in a tier that is counted from the lowest."""
        canvas = self.page.locator("#canvas")
        box, (start, end) = (
            canvas.bounding_box(),
            map(canvas.get_attribute, ("data-start", "data-end")),
        )
        share = (time - float(start)) / (float(end) - float(start))
        y = 50 if lane is None else box["height"] - 26 * (lane + 0.5)
        return box["x"] + share * box["width"], box["y"] + y

    def drag(self, time, to, lane=None):
        self.page.mouse.move(*self.point(time, lane))
        self.page.mouse.down()
        self.page.mouse.move(*self.point(to, lane), steps=3)
        self.page.mouse.up()

    def has_played(self, seconds):
        script = "(s) => player.played.length && Math.abs(player.duration - s) < 0.02"
        for _ in range(400):
            if self.page.evaluate(script, seconds):
                return True
            self.page.wait_for_timeout(25)
        return False


@pytest.fixture
def tab(browser):
    """Opens pages, none of which may fail or ask anything of another address."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 680}), []

    def opened(running):
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("request", lambda r: running.address[:20] in r.url or faults.append(r.url))
        page.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        page.goto(running.address)
        page.wait_for_selector("#words button")
        return Tab(page)

    yield opened
    context.close()
    assert faults == []


def tier(path, name):
    return read_annotation(path).select([name]).tiers[0]


def test_one_key_takes_what_was_heard_and_one_undoes_it(corpus, edit, tab):
    heard = "radinius saugos miesto muziejus"
    rewrite_manifest(corpus, {DOUBTED: {"heard": heard}})
    before, running = files_of(corpus / "review"), edit()
    page, (doubt,) = tab(running), running.saved()[DOUBTED]["doubts"]
    assert page.has_played(3.2)
    page.shows("#words .doubted", "krašto")
    page.shows("#heard ins", "miesto")
    page.press("d")
    assert page.has_played(doubt["end"] - doubt["start"] + 0.24)

    page.press("h")
    page.shows("#place", MISSING)
    line = running.saved()[DOUBTED]
    assert (line["text"], line["status"], line["doubts"]) == (heard, "accepted", [])
    assert "miesto" in tier(corpus / "sentences" / f"{DOUBTED}.TextGrid", "words").labels
    assert "Radinius saugos miesto muziejus." in (corpus / "report.html").read_text("utf-8")

    page.press("u")
    page.shows("#message", "Undone")
    assert running.saved()[DOUBTED]["heard"] == heard
    assert files_of(corpus / "review") == before
    page.press("y", "r", "?")
    page.shows("dialog", "Redo")
    line = running.saved()[DOUBTED]
    assert (line["text"], line["rejected"]) == (heard, [15.44, 18.64])
    assert validate(corpus) == []


def test_a_typed_text_and_a_comment_stay_text_and_outlast_a_rebuild(corpus, edit, tab):
    page, comment = tab(running := edit()), '<img src=x onerror="boom()"> & co'
    page.type("e", "#text", "miesto")
    page.shows("#words", "saugos miesto muziejus")
    page.go_to("RA_rytas_0001")
    page.type("c", "#comment", comment, then=None)
    page.page.click("text=Skip")
    page.shows("li[data-id=RA_rytas_0001]", comment)
    page.type("/", "#search", "ONERROR")
    page.shows("#count", "1 of 1 sentence")
    running.stop()
    entries = {e.id: e for e in build_corpus(SAMPLE, corpus, caution=0.4, jobs=1).entries}
    assert entries[DOUBTED].text == "radinius saugos miesto muziejus"
    assert (entries["RA_rytas_0001"].comment, entries["RA_rytas_0001"].corrected) == (comment, ())
    assert "<img src=x" not in (corpus / "report.html").read_text("utf-8")


def test_a_cut_and_a_boundary_are_dragged(corpus, edit, tab):
    page, path = tab(running := edit()), corpus / "review" / f"{DOUBTED}.TextGrid"
    page.drag(18.64, 18.84)
    page.shows("#place", "by a person: cut")
    line = running.saved()[DOUBTED]
    assert (line["start"], line["end"], line["status"]) == (15.44, pytest.approx(18.84), "review")
    whole, rate = soundfile.read(SAMPLE / "diena.flac")
    cut = soundfile.read(path.with_suffix(".wav"))[0]
    assert (cut == whole[round(15.44 * rate) : round(line["end"] * rate)]).all()

    old = tier(path, "words").segments[1].end
    page.drag(15.44 + old, 15.44 + old - 0.03, lane=2)
    page.shows("#place", "boundaries")
    running.saved()
    new = tier(path, "words").segments[1].end
    assert new == pytest.approx(old - 0.03, abs=0.006)
    assert new in tier(path, "phones").boundaries and new in tier(path, "syllables").boundaries


def test_a_sentence_is_split_and_merged_again(corpus, edit, tab):
    page, first = tab(running := edit()), "RA_rytas_0001"
    page.go_to(first)
    page.press("ArrowRight", "ArrowRight", "ArrowRight", "b")
    page.shows("#message", "Split in two")
    one, other = [line for line in running.saved().values() if line["recording"] == "rytas"][:2]
    assert (one["text"], other["text"]) == ("labas rytas", "klausotės žinių")
    assert (one["start"], one["end"], other["end"]) == (3.23, other["start"], 6.24)
    page.press("m")
    page.shows("#words", "rytas klausotės")
    lines = running.saved()
    assert (lines[first]["end"], lines[other["id"]]["status"]) == (6.24, "missing")
    page.press("u", "u")
    expect(page.page.locator("#place")).not_to_contain_text("by a person")
    assert other["id"] not in running.saved() and validate(corpus) == []


def test_a_lost_sentence_is_found_and_unscripted_speech_is_typed_in(corpus, edit, tab):
    lost, nothing = "RA_diena_0005", dict.fromkeys(["start", "end"])
    rewrite_manifest(
        corpus, {lost: {**nothing, "status": "missing", "reason": "?", "confidence": 0}}
    )
    page = tab(running := edit())
    page.go_to(lost, "missing")
    page.press("f")
    page.shows("#message", "It seems to be at 0:18")
    page.press("Enter")
    page.shows("#place", "accepted")
    line = running.saved()[lost]
    assert (line["start"], line["end"]) == pytest.approx((18.64, 22.6), abs=0.15)

    page.page.select_option("#show", "unscripted")
    page.shows("#place", "unscripted")
    page.type("e", "#text", "Kažką pasakė 2 kartus.")
    page.shows("#words", "kartus")
    (added,) = (line for line in running.saved().values() if "kažką" in line["text"])
    assert added["recording"] == "rytas"
    assert (added["start"], added["end"]) == pytest.approx((17.98, 23.38), abs=0.015)
    assert (corpus / "sentences" / f"{added['id']}.wav").is_file()


def test_a_word_and_a_speaker_are_mended_in_the_whole_corpus(corpus, edit, tab):
    page = tab(running := edit())
    page.type("p", "[name=word]", "vakaro", then=None)
    page.shows("dialog output", "in 2 sentences")
    page.page.fill("[name=spoken]", "vokarõ")
    page.shows("dialog output", "v o")
    page.press("Enter")
    page.shows("#message", "new phones in 2 sentences")
    assert "corrected" not in running.saved()["RA_vakaras_0001"]
    phones = tier(corpus / "sentences" / "RA_vakaras_0001.TextGrid", "phones").labels
    assert phones[2].startswith("o") and phones[6] == "o:1"
    assert f"vakaro\t{' '.join(phones[1:7])}\n" in (corpus / "lexicon/phonemes.dict").read_text(
        "utf-8"
    )

    page.type("t", "[name=old]", "ir", then=None)
    page.page.fill("[name=new]", "bei")
    page.shows("dialog .scrolling", "2 sentences")
    page.page.uncheck("dialog [type=checkbox] >> nth=0")
    page.page.click("dialog button.main")
    page.shows("#message", "fits the sound poorly")
    assert [id for id, line in running.saved().items() if " bei " in line["text"]] == [
        "RA_vakaras_0005"
    ]

    page.press("k")
    page.page.fill("[aria-label=synthetic-default]", "Jonas")
    page.page.fill("[aria-label=synthetic-m3]", "jonas")
    page.press("Enter")
    page.shows("#place", "Jonas")
    running.stop()
    entries = build_corpus(SAMPLE, corpus, jobs=1).entries
    assert len({(e.speaker, e.split) for e in entries if e.recording != "rytas"}) == 1
    assert (
        tier(corpus / "sentences" / "RA_vakaras_0001.TextGrid", "phones").labels[1:7] == phones[1:7]
    )


def test_a_second_tab_is_told_of_a_conflict_and_keeps_what_was_typed(edit, tab):
    running = edit()
    first, second = tab(running), tab(running)
    second.page.route("**/api/state", lambda route: route.abort())
    second.type("e", "#text", "kaimo", then=None)
    first.type("e", "#text", "miesto")
    first.shows("#words", "miesto")
    second.press("Enter")
    second.shows("#message", "changed in another tab")
    second.shows("#words", "miesto")
    assert "kaimo" in second.page.input_value("#text")
    assert "miesto" in running.saved()[DOUBTED]["text"]

    first.type("e", "#text", " taip", then=None)
    second.press("Enter")
    first.shows("#words", "kaimo")
    first.press("Enter")
    first.shows("#message", "While you typed, it was changed elsewhere")
    assert "kaimo" in running.saved()[DOUBTED]["text"]


def test_what_is_typed_before_its_field_opens_is_text_and_no_command(edit, tab):
    page = tab(running := edit())
    page.press("Enter", "e", *" rasa")
    expect(page.page.locator("#text")).to_have_value(
        "vakare senamiestyje bus ribojamas eismas rasa"
    )
    assert "corrected" not in running.saved()[MISSING]


def test_an_audit_states_the_error_rate(corpus, edit, tab, tmp_path):
    page = tab(running := edit())
    page.press("q", "Enter", "Enter", "x", "Enter")
    page.shows("#banner", "heard 4 of the automatically accepted sentences")
    running.saved()
    export_corpus(corpus, tmp_path / "out", toolkits=[])
    for path in (corpus / "report.html", tmp_path / "out" / "description.md"):
        assert "1 wrong: an error rate of 25.0% (95% interval 4.6% to 69.9%)" in path.read_text(
            "utf-8"
        )


def test_two_annotators_work_unseen_and_one_is_picked(corpus, edit, tab):
    before, ona, jonas = (
        files_of(corpus),
        tab(edit("--annotator", "Ona")),
        edit("--annotator", "Jonas"),
    )
    first, second = jonas.ask("listed", show="todo")[:2]
    ona.press("Enter")
    ona.shows("#place", second)
    start, old, _ = jonas.ask("sentence", id=second)["tiers"][0]["segments"][0]
    ona.drag(old, old - 0.1, lane=0)
    ona.shows("#place", "done")
    shown = jonas.ask("sentence", id=second)
    assert shown["tiers"][2]["segments"][0][1] == old and "annotations" not in shown
    page = tab(jonas)
    page.press("Enter", "Enter", "r")
    page.shows("#count", "3 of")
    assert {k: v for k, v in files_of(corpus).items() if "annotators" not in str(k)} == before
    folders = [corpus / "annotators" / name for name in ("Jonas", "Ona")]
    assert sum(compare_annotators(folders).table("pairs")["distance"]) == pytest.approx(
        0.2, abs=0.02
    )

    judge = tab(running := edit())
    judge.page.select_option("#show", "disagreements")
    judge.shows("#place", second)
    judge.press("2")
    judge.shows("#place", first)
    assert "boundaries" in running.saved()[second]["corrected"]
    picked = tier(corpus / "sentences" / f"{second}.TextGrid", "words").segments[0].end
    assert picked == pytest.approx(old - 0.1 - start, abs=0.01)


def test_the_fft_is_numpys(edit, tab):
    values = [3, -1, 4, 1, -5, 9, 2, -6]
    script = """async (values) => {
        const parts = [Float32Array.from(values), new Float32Array(values.length)];
        (await import("./spectrogram.js")).fft(...parts);
        return parts.map((part) => [...part]);
    }"""
    real, imaginary = np.array(tab(edit()).page.evaluate(script, values))
    assert real + 1j * imaginary == pytest.approx(np.fft.fft(values), abs=1e-4)
