import pickle

import pytest

from corpus_tools._util.diagnostics import Diagnostics, filed_under, finding_from
from lexicon.errors import Diagnostic, Fault, InputError, naming

EMPTY = Diagnostic("is empty", file="a.wav", remedy="Copy it again", style="predicate")


def test_a_fault_keeps_its_parts_when_it_is_named():
    with pytest.raises(InputError) as caught, naming("a.tsv"):
        raise Fault(3, "the speaker is missing", "Fill it in")
    assert caught.value.diagnostic == Diagnostic(
        "the speaker is missing", file="a.tsv", place="line 3", remedy="Fill it in"
    )
    assert str(caught.value) == "a.tsv, line 3: the speaker is missing. Fill it in."


def test_several_diagnostics_come_back_whole_from_a_worker():
    closing = Diagnostic("Nothing was aligned")
    error = pickle.loads(pickle.dumps(InputError(EMPTY, closing)))
    assert error.diagnostics == [EMPTY, closing]
    message = "a.wav is empty. Copy it again.\nNothing was aligned."
    assert str(error) == str(error.diagnostic) == message


def test_another_file_s_name_leaves_the_message_whole():
    assert str(EMPTY.within("list.txt")) == "list.txt: a.wav is empty. Copy it again."
    finding = finding_from(filed_under(EMPTY, "audio", "clips/a.wav"))
    assert (finding.check, finding.file, finding.message) == ("audio", "clips/a.wav", str(EMPTY))


def test_errors_and_warnings_are_kept_apart():
    diagnostics, warning = Diagnostics(), Diagnostic("It is quiet", severity="warning")
    diagnostics.add(warning, EMPTY)
    assert (diagnostics.found, diagnostics.errors) == ([warning, EMPTY], [EMPTY])
    assert (diagnostics.problems, diagnostics.warnings) == ([str(EMPTY)], ["It is quiet."])
