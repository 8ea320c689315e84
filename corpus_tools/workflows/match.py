"""Template matching, of folders and of sound in memory."""

import math
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.files import AnyPath, stem_key
from corpus_tools.alignment.utterances import Utterance
from corpus_tools.annotation.markers import MARKERS
from corpus_tools.audio.reading import Audio, checked_signal, open_audio
from corpus_tools.importers.sounds import find_sounds
from corpus_tools.matching.dtw import Warping
from corpus_tools.matching.patterns import PAPERS_RATE, Analysis, FeatureKind, Formants
from corpus_tools.matching.templates import Matcher, SpokenWord, equal_error
from corpus_tools.recognition.transcriptions import as_words
from lexicon import InputError
from lexicon.errors import check_choices
from lexicon.io.decoding import read_text

Words = AnyPath | Iterable[Utterance]


@dataclass(frozen=True, kw_only=True)
class Match:
    """What one test is nearest to.

    Attributes:
        template: Its name. The label is empty if no template can be warped to the test.
        expected: The test's own text, if it has one.
        speaker: The test's speaker, which in a tree is its folder.
        speakers: Its distance from each speaker's nearest template; of its own text, if it has one.
    """

    label: str
    template: str
    distance: float
    expected: str
    speaker: str
    speakers: dict[str, float]


class Matching:
    """What `match` found.

    Attributes:
        matches: By each test's stem, or by its place from "1".
        saved: The share of all comparisons that was not made.
    """

    def __init__(
        self, matcher: Matcher, tests: Sequence[SpokenWord], diagnostics: Diagnostics
    ) -> None:
        self._matcher, self._tests = matcher, {test.name: test for test in tests}
        self.problems, self.warnings = diagnostics.problems, diagnostics.warnings
        self.matches: dict[str, Match] = {}
        compared = 0
        for test in tests:
            compared += len(chosen := matcher.candidates(test))
            self.matches[test.name] = self._match(test, matcher.distances(test, chosen).tolist())
            if not self.matches[test.name].label:
                self.problems.append(
                    f"{test.name}: no template can be warped to it. Try --warping sakoe-chiba."
                )
        self.saved = 1 - compared / max(len(tests) * len(matcher.templates), 1)

    @property
    def accuracy(self) -> float | None:
        """The share of the tests with a text that got it as their label."""
        known = [
            _key(one.label) == _key(one.expected) for one in self.matches.values() if one.expected
        ]
        return sum(known) / len(known) if known else None

    def equal_error(self) -> tuple[float, float] | None:
        """The rate and its threshold, when each test claims to be each speaker in turn."""
        trials = [
            (who == one.speaker, d)
            for one in self.matches.values()
            for who, d in one.speakers.items()
        ]
        genuine, impostors = (
            [d for is_own, d in trials if is_own == wanted] for wanted in (True, False)
        )
        return equal_error(genuine, impostors) if genuine and impostors else None

    def write_figure(self, test: str, path: AnyPath) -> None:
        """Draw a test's path against its template, as PNG, SVG or PDF."""
        from corpus_tools.reports.paths import write_path_figure

        if test not in self.matches or not self.matches[test].label:
            raise InputError(f'There is no matched test "{test}".')
        template = next(t for t in self._matcher.templates if t.name == self.matches[test].template)
        write_path_figure(Path(path), self._matcher, self._tests[test], template)

    def _match(self, test: SpokenWord, distances: Sequence[float]) -> Match:
        templates, speakers = self._matcher.templates, dict[str, float]()
        for template, distance in zip(templates, distances, strict=True):
            if _key(test.label) in ("", _key(template.label)):
                speakers[template.speaker] = min(distance, speakers.get(template.speaker, math.inf))
        nearest, least = templates[int(np.argmin(distances))], min(distances)
        label, name = (nearest.label, nearest.name) if math.isfinite(least) else ("", "")
        return Match(
            label=label,
            template=name,
            distance=least,
            expected=test.label,
            speaker=test.speaker,
            speakers=speakers,
        )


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
    """Name each test by its nearest template. Each is a folder, or utterances in memory.

    Args:
        formants: The settings of the "formants" features.
        warping: "sakoe-chiba", "itakura" or "linear".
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
    words = list(_words(templates, diagnostics, needs_text=True))
    rate = min([PAPERS_RATE, *(word.audio.rate for word in words)])
    analysis = Analysis(features, formants or Formants(), endpoints, rate)
    if not (known := list(_takes(words, analysis, diagnostics))):
        raise InputError("\n".join([*diagnostics.problems, "There is no template."]))
    matcher = Matcher(known, analysis, warping, float(band), pruning, other_speakers)
    return Matching(
        matcher,
        list(_takes(_words(tests, diagnostics, needs_text=False), analysis, diagnostics)),
        diagnostics,
    )


@lru_cache(2**14)
def _key(label: str) -> str:
    return " ".join(word.label for word in as_words(label).segments)


def _takes(
    words: Iterable[_Word], analysis: Analysis, diagnostics: Diagnostics
) -> Iterator[SpokenWord]:
    for word in words:
        try:
            pattern = analysis.pattern(
                word.audio, getattr(word.audio, "name", f"Utterance {word.name}")
            )
            yield SpokenWord(word.name, word.label, word.speaker, pattern)
        except InputError as error:
            diagnostics.problems.append(str(error))


def _words(source: Words, diagnostics: Diagnostics, *, needs_text: bool) -> Iterator[_Word]:
    if not isinstance(source, str | os.PathLike):
        for number, one in enumerate(source, 1):
            if needs_text and not one.text.strip():
                raise InputError(f"Template {number} has no text.")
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
                raise InputError(f"{path} has no label: expected one in {path.stem}.txt beside it.")
            yield _Word(name, label, speaker, open_audio(path))
        except InputError as error:
            diagnostics.problems.append(str(error))
