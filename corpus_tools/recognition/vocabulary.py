"""Make a recogniser from a model and the user's choice of vocabulary and language model."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.wording import a_few
from corpus_tools.models.file import Model
from corpus_tools.recognition.bigram import Bigram
from corpus_tools.recognition.recogniser import USUAL_BEAM, USUAL_WEIGHT, Recogniser
from corpus_tools.transcripts.languages import Language, read_transcript
from corpus_tools.transcripts.words import Line
from lexicon import InputError
from lexicon.errors import Diagnostic

# Far above any useful weight or penalty, and low enough to keep a path's cost finite.
_MAX_SETTING = 1e6


@dataclass(frozen=True, kw_only=True)
class Task:
    """What to recognise, and how; `recognize` explains the fields.

    `vocabulary` has lines of text. `bigram` is True for the bigram of the training text.
    """

    vocabulary: Sequence[str] | None = None
    isolated: bool = False
    unit_loop: bool = False
    bigram: Bigram | bool = False
    penalty: float | None = None
    weight: float = USUAL_WEIGHT
    beam: float = USUAL_BEAM
    adapt: bool = True

    def __post_init__(self) -> None:
        if len([mode for mode in (self.isolated, self.unit_loop, self.bigram) if mode]) > 1:
            raise ValueError("isolated entries, a unit loop and a bigram exclude one another")
        if not (
            self.beam > 0
            and 0 <= self.weight < _MAX_SETTING
            and abs(self.penalty or 0) < _MAX_SETTING
        ):
            raise ValueError("the beam, the weight or the penalty is out of range")


def make_recogniser(
    model: Model, language: Language, task: Task, diagnostics: Diagnostics
) -> Recogniser:
    """Pronounce the vocabulary, and warn of the words that have no pronunciation."""
    lexicon, entries, bigram = {}, {}, None
    lines = [] if task.unit_loop else _lines(model, language, task)
    if task.isolated:
        usable = (line for line in lines if not any(w.is_unknown for w in line.likeliest_words))
        entries = {
            " ".join(line.known_words): line.transcript for line in usable if line.known_words
        }
    else:
        words = sorted({word for line in lines for word in line.known_words})
        lexicon = {
            word: own for word in words if (own := list(filter(None, language.spellings(word))))
        }
    if not (task.unit_loop or lexicon or entries):
        raise InputError(
            Diagnostic(
                "There are no words to recognise",
                remedy="Name a list with --vocabulary, whose words the dictionary has, or use a "
                "model that `garsynas train` made",
            )
        )
    if task.bigram is True and not model.sentences:
        raise InputError(
            Diagnostic(
                "The model holds no training text to make a bigram from", remedy="Give an ARPA file"
            )
        )
    if task.bigram:
        bigram = (
            Bigram.of_sentences(model.sentences, lexicon) if task.bigram is True else task.bigram
        )
    if unknown := sorted({w.text for line in lines for w in line.likeliest_words if w.is_unknown}):
        cause = f"Not in the dictionary, so left out: {a_few(unknown)}"
        diagnostics.add(Diagnostic(cause, severity="warning"))
    return Recogniser(
        model.acoustic, lexicon, entries, bigram, task.penalty, task.weight, task.beam, task.adapt
    )


def _lines(model: Model, language: Language, task: Task) -> list[Line]:
    """Read the vocabulary that was given, or else the ARPA file's, or else the model's."""
    texts: Iterable[str]
    if task.vocabulary is not None:
        texts = task.vocabulary
    elif isinstance(task.bigram, Bigram):
        texts = task.bigram.words
    elif task.isolated and model.sentences:
        texts = model.sentences
    else:
        texts = [*(word for text in model.sentences for word in text.split()), *language.dictionary]
    return [read_transcript(text, language) for text in sorted(set(texts))]
