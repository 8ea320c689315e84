"""The README and the tutorial work as typed, and the docs point at things that exist."""

import doctest
import os
import re
import shlex
import shutil
import subprocess

import pytest

from tests.helpers import ROOT, SAMPLE, garsynas

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md")), SAMPLE / "README.md"]


def examples_of(page):
    """Each command, with the output that a `console` block shows for it, or else None."""
    for kind, block in re.findall(r"^```(sh|console)\n(.*?)^```", page, re.M | re.S):
        if kind == "sh":
            yield from ((line, None) for line in block.splitlines())
        else:
            for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
                yield example.split("\n", 1)


def output_of(line):
    """Run a pipeline, with garsynas in this process to save its start-up."""
    output = ""
    for command in line.split(" | "):
        program, *arguments = shlex.split(command, comments=True)
        if program == "cd":
            os.chdir(*arguments)
        elif program == "garsynas":
            result = garsynas(*arguments, stdin=output)
            assert result.exit_code == 0, f"{line}\n{result.output}"
            output = result.stdout
        else:
            output = subprocess.check_output(command, shell=True, input=output, encoding="utf-8")
    return output


@pytest.mark.parametrize("name", ["README.md", "docs/tutorial.md"])
def test_the_commands_work_as_typed(name, tmp_path, monkeypatch):
    shutil.copytree(SAMPLE, tmp_path / SAMPLE.name)
    monkeypatch.chdir(tmp_path)
    examples = list(examples_of((ROOT / name).read_text("utf-8")))
    assert sum("garsynas " in line for line, _ in examples) >= 5
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    for line, shown in examples:
        if line.startswith("pip install"):
            continue
        output = output_of(line)
        if shown is not None:
            assert doctest.OutputChecker().check_output(shown, output, flags), f"{line}\n{output}"


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page)):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            assert not anchor or anchor in anchors_of(target), f"{page.name}: {path}#{anchor}"


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [p.name for p in ROOT.glob("docs/*.md") if f"(docs/{p.name})" not in readme] == []


@pytest.mark.parametrize("package", ["lexicon", "corpus_tools"])
def test_the_map_of_the_code_has_every_folder(package):
    page = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    listed = re.search(rf"^{package}/.*\n((?:  .*\n)+)", page, re.M)[1]
    folders = {path.parent.name for path in (ROOT / package).glob("*/__init__.py")}
    assert set(re.findall(r"^  (\w+)/", listed, re.M)) == folders
