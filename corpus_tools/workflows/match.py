"""Template matching by DTW, of folders and of utterances in memory."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.files import AnyPath, stem_key
from corpus_tools.alignment.utterances import Utterance
from corpus_tools.annotation.markers import MARKERS
from corpus_tools.audio.reading import Audio, checked_signal, open_audio
from corpus_tools.importers.sounds import find_sounds
from corpus_tools.matching import decisions
from corpus_tools.matching.dtw import Warping
from corpus_tools.matching.patterns import LPC_RATE, Analysis, FeatureKind, Formants
from corpus_tools.matching.templates import Matcher, SpokenWord
from corpus_tools.recognition.transcriptions import as_words
from lexicon import InputError
from lexicon.errors import Diagnostic, check_choices
from lexicon.io.decoding import read_text

Words = AnyPath | Iterable[Utterance]


class Matching:
    """The result of `match`.

    Attributes:
        matches: By each test's stem, or by its place from "1".
        saved: The share of all comparisons that was not made.
        problems: Inputs that could not be used, each with its cause.
        warnings: What else is worth knowing.
    """

    def __init__(
        self, matcher: Matcher, tests: Sequence[SpokenWord], diagnostics: Diagnostics
    ) -> None:
        self._matcher, self._tests = matcher, {test.name: test for test in tests}
        self.matches: dict[str, decisions.Match] = {}
        compared = 0
        for test in tests:
            chosen = matcher.candidates(test)
            compared += len(chosen)
            distances = matcher.distances(test, chosen).tolist()
            found = decisions.nearest_template(test, matcher.templates, distances, _key)
            self.matches[test.name] = found
            if not found.label:
                diagnostics.add(
                    Diagnostic(
                        "no template can be warped to it",
                        file=test.name,
                        remedy="Try --warping sakoe-chiba",
                    )
                )
        self.saved = 1 - compared / max(len(tests) * len(matcher.templates), 1)
        self.problems, self.warnings = list(diagnostics.problems), list(diagnostics.warnings)

    @property
    def accuracy(self) -> float | None:
        """The share of the tests with a text that got it as their label."""
        return decisions.accuracy(self.matches.values(), _key)

    def equal_error(self) -> tuple[float, float] | None:
        """Give the equal error rate (EER) and its threshold; None without two speakers.

        Each test claims to be each speaker in turn.
        """
        genuine, impostors = decisions.verification_trials(self.matches.values())
        return decisions.equal_error(genuine, impostors) if genuine and impostors else None

    def write_figure(self, test: str, path: AnyPath) -> None:
        """Draw a test's DTW path against its template, as PNG, SVG or PDF."""
        from corpus_tools.reports.paths import write_path_figure

        if test not in self.matches or not self.matches[test].label:
            raise InputError(Diagnostic(f'There is no matched test "{test}"'))
        template = next(t for t in self._matcher.templates if t.name == self.matches[test].template)
        write_path_figure(Path(path), self._matcher, self._tests[test], template)


class _Word(NamedTuple):
    name: str
    label: str
    speaker: str
    audio: Audio


def match(
    templates: Words,
    tests: Words,
    *,
    features: FeatureKind = "mfcc",
    formants: Formants | None = None,
    warping: Warping = "sakoe-chiba",
    band: float = 0.5,
    endpoints: bool = True,
    pruning: float | None = None,
    other_speakers: bool = False,
) -> Matching:
    """Label each test with the text of its nearest template, by dynamic time warping (DTW).

    Args:
        templates: A folder of words with their texts, or utterances in memory.
        tests: The same; their texts are optional.
        features: "mfcc", "mel", "lpc" or "formants".
        formants: The settings of the "formants" features.
        warping: The local constraints: "sakoe-chiba", "itakura" or "linear".
        band: How far a path may stray from the diagonal, as a share of the template's length.
        endpoints: Cut the silence off each word first.
        pruning: Keep each word's shortest take, and compare it only with tests up to this many
            times as long.
        other_speakers: Compare no test with its own speaker's templates.
    """
    check_choices((warping, Warping))
    if not (band > 0 and (pruning is None or pruning >= 1)):
        raise ValueError("the band must be over 0, and the pruning 1 or more")
    diagnostics = Diagnostics()
    words = list(_read_words(templates, diagnostics, needs_text=True))
    rate = min([LPC_RATE, *(word.audio.rate for word in words)])
    analysis = Analysis(features, formants or Formants(), endpoints, rate)
    if not (known := list(_analysed(words, analysis, diagnostics))):
        raise InputError(Diagnostic("\n".join([*diagnostics.problems, "There is no template"])))
    matcher = Matcher(known, analysis, warping, float(band), pruning, other_speakers)
    return Matching(
        matcher,
        list(_analysed(_read_words(tests, diagnostics, needs_text=False), analysis, diagnostics)),
        diagnostics,
    )


@lru_cache(2**14)
def _key(label: str) -> str:
    """Reduce a label to what scoring compares: no case, punctuation or markers."""
    return " ".join(word.label for word in as_words(label).segments)


def _analysed(
    words: Iterable[_Word], analysis: Analysis, diagnostics: Diagnostics
) -> Iterator[SpokenWord]:
    for word in words:
        try:
            pattern = analysis.pattern(
                word.audio, getattr(word.audio, "name", f"Utterance {word.name}")
            )
            yield SpokenWord(word.name, word.label, word.speaker, pattern)
        except InputError as error:
            diagnostics.add(error.diagnostic)


def _read_words(source: Words, diagnostics: Diagnostics, *, needs_text: bool) -> Iterator[_Word]:
    if not isinstance(source, str | os.PathLike):
        for number, one in enumerate(source, 1):
            if needs_text and not one.text.strip():
                raise InputError(
                    Diagnostic("has no text", file=f"Template {number}", style="predicate")
                )
            sound = checked_signal(one.samples, one.rate, f"Utterance {number}")
            yield _Word(str(number), one.text.strip(), one.speaker, sound)
        return
    sounds = find_sounds(Path(source), diagnostics)
    beside = (
        path for folder in {sound.path.parent for sound in sounds} for path in folder.iterdir()
    )
    texts = {
        stem_key(path): path for path in sorted(beside) if path.suffix.lower() in (".lab", ".txt")
    }
    for name, speaker, path in sounds:
        try:
            text = read_text(texts[stem_key(path)]) if stem_key(path) in texts else ""
            label = " ".join(word for word in text.split() if word not in MARKERS)
            if needs_text and not label:
                cause = f"has no label: expected one in {path.stem}.txt beside it"
                raise InputError(Diagnostic(cause, file=str(path), style="predicate"))
            yield _Word(name, label, speaker, open_audio(path))
        except InputError as error:
            diagnostics.add(error.diagnostic)
