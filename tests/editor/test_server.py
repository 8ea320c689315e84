"""What the server refuses, and that nothing it has answered for is lost."""

import json
import shutil
import socket
import threading
from urllib.parse import urlsplit

import numpy as np
import pytest
import soundfile
from statsmodels.stats.proportion import proportion_confint

from corpus_tools import InputError, build_corpus, export_corpus, review_corpus, validate
from corpus_tools.audio.reading import excerpts, open_audio
from corpus_tools.corpus.audit import Audit
from corpus_tools.corpus.journal import pending_actions
from corpus_tools.corpus.transaction import staging
from corpus_tools.editor import requests
from corpus_tools.editor.actions import CorpusEditor
from corpus_tools.editor.errors import ConflictError
from corpus_tools.editor.session import Session
from corpus_tools.editor.sources import Sources
from corpus_tools.workflows.review.saving import save_journal
from tests.helpers import SAMPLE, files_of, garsynas, manifest

DOUBTED, MENDED = "RA_diena_0004", "radinius saugos miesto muziejus"


class Local:
    """An editor without a server or a saver, as if it were killed after each action."""

    def __init__(self, corpus, source=SAMPLE):
        self.session = Session(corpus)
        self.editor = CorpusEditor(self.session, Sources(source, self.session), lambda: None)

    def do(self, kind, id=DOUBTED, **details):
        with self.session.fresh():
            version = self.session.current(id).version
        return self.editor.act(kind(id=id, version=version, **details))


def line_of(corpus, id=DOUBTED):
    return next(line for line in manifest(corpus) if line["id"] == id)


def test_only_our_own_page_is_answered(edit):
    running = edit()
    address = urlsplit(running.address)
    root, sentence = f"http://{address.netloc}", json.dumps({"id": DOUBTED}).encode()
    status, headers, _ = running.fetch("")
    assert address.hostname == "127.0.0.1" and status == 200
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert running.fetch("api/sentence", sentence, Origin=root)[0] == 200
    refused = [
        running.fetch(f"{root}/"),
        running.fetch(f"{root}{address.path[:-2]}/api/sentence", sentence),
        running.fetch("api/sentence", sentence, Host=f"example.test:{address.port}"),
        running.fetch("api/sentence", sentence, Origin="http://example.test"),
        running.fetch("api/act", b"{}", **{"Content-Length": str(2**20 + 1)}),
        running.fetch("%2e%2e/server.py"),
        running.fetch("api/act"),
        running.fetch("api/act", b'{"do": "judge"'),
        running.fetch("api/act", b'{"do": "add", "recording": "diena", "start": -1}'),
        running.fetch("api/sentence", b'{"id": "@x"}'),
        running.fetch("api/sound", b'{"id": "../model.npz"}'),
        running.fetch("api/window", b'{"recording": "diena", "start": 0, "end": 9000}'),
    ]
    assert [one[0] for one in refused] == [*[403] * 4, 413, 404, 405, *[400] * 3, 409, 422]


def test_a_busy_port_and_a_bad_name_are_errors(corpus):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = garsynas("edit", corpus, "--no-browser", "--port", taken.getsockname()[1])
    assert done.exit_code == 1 and "cannot be used" in done.stderr
    assert "annotator's name" in garsynas("edit", corpus, "--annotator", "../x").stderr
    assert "not a corpus" in garsynas("edit", SAMPLE).stderr


def test_a_killed_editor_leaves_the_corpus_up_to_date(edit):
    running = edit()
    version = running.ask("sentence", id=DOUBTED)["version"]
    assert running.ask("act", do="retype", id=DOUBTED, version=version, text=MENDED)["ids"]
    running.process.kill()
    assert running.saved()[DOUBTED]["text"] == MENDED


@pytest.mark.parametrize("command", ["review", "build", "export"])
def test_any_later_command_saves_what_was_left_in_the_journal(corpus, tmp_path, command):
    Local(corpus).do(requests.Retype, text=MENDED)
    assert [finding.check for finding in validate(corpus)] == ["edited"]
    assert Local(corpus).session.entry(DOUBTED).text == MENDED != line_of(corpus)["text"]
    if command == "review":
        review_corpus(corpus)
    elif command == "build":
        build_corpus(SAMPLE, corpus, caution=0.6, jobs=1)
    else:
        export_corpus(corpus, tmp_path / "out", toolkits=[])
    assert line_of(corpus)["text"] == MENDED and validate(corpus) == []


def test_the_editor_writes_the_bytes_that_review_does(corpus, built, tmp_path):
    Local(corpus).do(requests.Retype, text=MENDED)
    save_journal(corpus)
    other = shutil.copytree(built, tmp_path / "other")
    (other / "review" / f"{DOUBTED}.txt").write_text(MENDED, "utf-8")
    review_corpus(other)
    ours, theirs = (
        {k: v for k, v in files_of(one).items() if not str(k).startswith(("edited", ".journal"))}
        for one in (corpus, other)
    )
    assert ours == theirs


def test_a_build_and_an_editor_beside_it_both_keep_their_work(corpus):
    local, done = Local(corpus), []

    def meanwhile(stage, *_):
        if stage == "Cutting sentences" and not done:
            done.append(local.do(requests.Retype, text=MENDED))
            local.editor.act(requests.Comment(id="RA_rytas_0001", was="", comment="gerai"))

    built = build_corpus(SAMPLE, corpus, caution=0.6, jobs=1, progress=meanwhile)
    assert line_of(corpus)["text"] == MENDED and not pending_actions(corpus)
    first = next(entry for entry in built.entries if entry.id == "RA_rytas_0001")
    with local.session.fresh():
        assert local.session.entry(first.id) == first and first.comment == "gerai"
    local.editor.act(requests.Revert(action=done[0].action))
    save_journal(corpus)
    assert line_of(corpus)["status"] == "review" and validate(corpus) == []


def test_a_command_waits_for_the_journal_to_be_saved(corpus):
    Local(corpus).do(requests.Judge, verdict="accept")
    saving = threading.Thread(target=save_journal, args=[corpus])
    saving.start()
    while saving.is_alive() and not (corpus / ".garsynas-build").exists():
        pass
    with staging(corpus):
        assert line_of(corpus)["status"] == "accepted"
    saving.join()


def test_saving_makes_the_editor_read_nothing_again(corpus):
    local = Local(corpus)
    for verdict in ("accept", "reject"):
        local.do(requests.Judge, verdict=verdict)
        save_journal(corpus)
    with local.session.fresh():
        assert local.session.loads == 1 and local.session.current(DOUBTED).entry.rejected


def test_edits_in_praat_are_taken_in_or_left_and_never_undone_unseen(corpus):
    local, overview = Local(corpus), corpus / "recordings" / "diena.TextGrid"
    action = local.do(requests.Judge, "RA_diena_0001", verdict="reject").action
    overview.write_text(overview.read_text("utf-8").replace("luotai", "laivai"), "utf-8")
    (corpus / "review" / f"{DOUBTED}.txt").write_text(MENDED, "utf-8")
    local.do(requests.Judge, verdict="accept")
    save_journal(corpus)
    assert line_of(corpus)["text"] == MENDED
    assert [entry.id for entry in review_corpus(corpus).entries] == ["RA_diena_0002"]
    assert line_of(corpus, "RA_diena_0001")["rejected"]
    review_corpus(corpus, accept=["RA_diena_0001"])
    with pytest.raises(ConflictError):
        local.editor.act(requests.Revert(action=action))


def test_a_stale_window_of_a_sentence_does_not_undo_its_acceptance(corpus):
    window = (path := corpus / "review" / f"{DOUBTED}.TextGrid").read_bytes()
    review_corpus(corpus, accept=[DOUBTED])
    path.write_bytes(window)
    review_corpus(corpus)
    assert line_of(corpus)["status"] == "accepted"


@pytest.mark.parametrize(
    ("kind", "details", "message"),
    [
        (requests.Retype, {"text": " "}, "text is empty"),
        (requests.Retype, {"text": "nebeprisikiškiakopūstelis " * 40}, "cannot hold"),
        (requests.Cut, {"start": 15, "end": 19}, "--source"),
        (requests.Cut, {"start": 17, "end": 16}, "must lie in the recording"),
        (requests.Move, {"tier": "words", "index": 1, "time": 99}, "between its neighbours"),
        (requests.Relabel, {"tier": "phones", "index": 999, "label": "a"}, "no such place"),
        (requests.Judge, {"id": "RA_rytas_0005", "verdict": "accept"}, "has no place"),
        (requests.Merge, {"id": "RA_diena_0007"}, "No sentence is said after"),
    ],
)
def test_a_refused_request_changes_nothing(corpus, kind, details, message):
    with pytest.raises(InputError, match=message):
        Local(corpus, None).do(kind, **details)
    assert pending_actions(corpus) == []


@pytest.mark.parametrize("suffix", ["wav", "mp3"])
def test_a_stretch_of_a_source_is_what_reading_it_through_gives(source, tmp_path, suffix):
    samples, rate = soundfile.read(source / "rytas.flac")
    (source / "rytas.flac").unlink()
    soundfile.write(path := source / f"rytas.{suffix}", np.column_stack([samples, -samples]), rate)
    (recording,) = build_corpus(source, tmp_path / "corpus", jobs=1).recordings
    sources = Sources(source, Session(tmp_path / "corpus"))
    for span in [(20.01, 25), (3, 4.5), (31, 50)]:
        (expected,) = excerpts(open_audio(path), [span])
        np.testing.assert_allclose(sources.sound(recording, *span).samples, expected, atol=2e-5)
    soundfile.write(path, samples[::-1], rate)
    with pytest.raises(InputError, match="not the recording that the corpus was built from"):
        sources.sound(recording, 3, 4)


def test_a_lost_model_does_not_hold_up_the_journal(corpus):
    Local(corpus).editor.act(requests.Comment(id=DOUBTED, was="", comment="triukšmas"))
    (corpus / "model.npz").unlink()
    build_corpus(SAMPLE, corpus, jobs=1)
    assert line_of(corpus)["comment"] == "triukšmas" and validate(corpus) == []


def test_a_cut_into_a_neighbour_and_a_merge_of_unlike_sentences_are_warned_of(corpus):
    local = Local(corpus)
    (start,) = (line["start"] for line in manifest(corpus) if line["id"] == "RA_diena_0005")
    warning = local.do(requests.Cut, start=15.44, end=19.54).warnings[-1]
    assert f"shares {19.54 - start:.2f} s with RA_diena_0005" in warning
    local.editor.act(requests.Reassign(id="RA_rytas_0004", speaker="Ona"))
    warnings = " ".join(local.do(requests.Merge, "RA_rytas_0003").warnings)
    assert "was Ona's" in warnings and "6.2 s lay between" in warnings
    local.do(requests.Merge, "RA_diena_0003")
    assert local.session.entry("RA_rytas_0003").status == "review"
    assert "krašto" in local.session.entry("RA_diena_0003").reason


@pytest.mark.parametrize(("heard", "wrong"), [(1, 0), (50, 0), (200, 3), (9, 9)])
def test_the_audits_interval_is_that_of_statsmodels(heard, wrong):
    audit = Audit(heard, wrong)
    assert audit.interval == pytest.approx(
        proportion_confint(wrong, heard, method="wilson"), abs=1e-4
    )
    total = heard + audit.more_to_halve
    low, high = proportion_confint(wrong / heard * total, total, method="wilson")
    assert 0.4 < (high - low) / (audit.interval[1] - audit.interval[0]) < 0.501


@pytest.mark.parametrize(
    "words",
    [
        ["C", "--accept", DOUBTED, "RA_diena_0001", "--reject", "RA_diena_0002"],
        ["--reject=RA_diena_0002", "--accept", DOUBTED, "RA_diena_0001", "C"],
        ["--accept", DOUBTED, "--accept", "RA_diena_0001", "C", "--reject", "RA_diena_0002"],
    ],
)
def test_review_takes_several_ids_and_counts_the_rejected_apart(corpus, words):
    done = garsynas("review", *(corpus if word == "C" else word for word in words))
    assert "changes to 3 sentences" in done.stdout
    report = (corpus / "report.html").read_text("utf-8")
    assert "<b>1</b> missing" in report and "<b>1</b> rejected" in report
