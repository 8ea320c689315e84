import csv
import html
import json
import os
import re
import subprocess
from pathlib import Path

import soundfile
from click.testing import CliRunner

from benchmarks.splicing import RATE, Event
from corpus_tools._util.checksums import checksum
from corpus_tools.cli import main

ROOT = Path(__file__).parent.parent
SAMPLE = ROOT / "sample_corpus"


def garsynas(*arguments, stdin=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)


def in_browser(page, expression):
    """The value of a JavaScript expression, which may await, at the end of the page."""
    probe = page.with_name("probe.html")
    script = f"document.body.dataset.found = JSON.stringify({expression})"
    probe.write_text(f"{page.read_text('utf-8')}<script>(async () => {script})()</script>", "utf-8")
    flags = "headless disable-gpu no-first-run disable-background-networking disable-sync dump-dom"
    flags += " disable-component-update virtual-time-budget=20000"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = ["chromium", *(f"--{flag}" for flag in flags.split())]
    command += [f"--user-data-dir={page.parent / 'profile'}", probe.as_uri()]
    shown = subprocess.run(command, capture_output=True, timeout=90).stdout.decode()
    return json.loads(html.unescape(re.search('data-found="([^"]*)"', shown)[1]))


def seconds_played(selector):
    return f"""await new Promise((done) => {{
        player.onloadedmetadata = () => done(player.duration);
        document.querySelector("{selector}").click();
    }})"""


def manifest(folder):
    return list(map(json.loads, (folder / "manifest.jsonl").read_text("utf-8").splitlines()))


def rewrite_manifest(folder, changes):
    """Set the fields that `changes` has for each id, as if a build had written them."""
    lines = (line | changes.get(line["id"], {}) for line in manifest(folder))
    path = folder / "manifest.jsonl"
    old = checksum(path)
    path.write_text("".join(f"{json.dumps(line)}\n" for line in lines))
    sums = folder / "checksums.sha256"
    sums.write_text(sums.read_text("utf-8").replace(old, checksum(path)), "utf-8")


def files_of(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }


def truth_rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def is_cut_right(start, end, row, rows, slack=0.08):
    """The cut holds all of the row's sound, and none of any other row's."""
    if start is None:
        return False
    touched = [
        other
        for other in rows
        if other["start"]
        and start < float(other["end"]) - slack
        and end > float(other["start"]) + slack
    ]
    return (
        touched == [row]
        and start <= float(row["start"]) + slack
        and end >= float(row["end"]) - slack
    )


def sample_events(stem, kind="read"):
    """Take a sample bulletin apart again, so that a test can splice it otherwise."""
    samples, _ = soundfile.read(SAMPLE / f"{stem}.flac")
    return [
        Event(
            kind,
            row["script"],
            row["said"],
            samples[int(float(row["start"]) * RATE) : int(float(row["end"]) * RATE)],
        )
        for row in truth_rows(SAMPLE / "truth" / f"{stem}.tsv")
        if row["kind"] == kind
    ]
