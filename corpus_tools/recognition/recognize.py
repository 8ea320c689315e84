"""Recognise speech in files, or in utterances in memory."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from corpus_tools._util.diagnostics import Diagnostics
from corpus_tools._util.files import AnyPath
from corpus_tools.alignment.utterances import Utterance, features_of
from corpus_tools.annotation.model import Tier
from corpus_tools.audio.reading import open_audio
from corpus_tools.features.mfcc import Features, audible_features
from corpus_tools.importers.sounds import Sound, find_sounds
from corpus_tools.models.loading import DictionarySource, ModelSource, choose_language, load_model
from corpus_tools.parallel.batches import batches_of
from corpus_tools.parallel.pool import Workers
from corpus_tools.recognition.bigram import read_arpa
from corpus_tools.recognition.recogniser import USUAL_BEAM, USUAL_WEIGHT, Recogniser
from corpus_tools.recognition.vocabulary import Task, make_recogniser
from lexicon import InputError
from lexicon.errors import Diagnostic
from lexicon.io.decoding import read_text


@dataclass(frozen=True, kw_only=True)
class Recognition:
    """The result of `recognize`.

    Attributes:
        words: Each recording's words with their times: by its stem, or by its place from "1".
        problems: Inputs that could not be used, each with its cause.
        warnings: What else is worth knowing.
    """

    words: dict[str, Tier]
    problems: Sequence[str]
    warnings: Sequence[str]

    @property
    def texts(self) -> dict[str, str]:
        return {name: " ".join(s.label for s in tier.segments) for name, tier in self.words.items()}


def recognize(
    audio: AnyPath | Iterable[Utterance],
    *,
    model: ModelSource = None,
    dictionary: DictionarySource = None,
    exceptions: AnyPath | None = None,
    vocabulary: AnyPath | Iterable[str] | None = None,
    isolated: bool = False,
    unit_loop: bool = False,
    bigram: bool | AnyPath = False,
    penalty: float | None = None,
    weight: float = USUAL_WEIGHT,
    beam: float = USUAL_BEAM,
    adapt: bool = True,
    jobs: int | None = None,
) -> Recognition:
    """Recognise a recording, a folder of them, or utterances in memory, whose texts are ignored.

    Args:
        vocabulary: A file or lines of words; by default the model's training text and dictionary.
        isolated: Each recording is one line of the vocabulary, or one training transcript.
        unit_loop: Recognise the model's units in any order, instead of words.
        bigram: True for that of the training text, or the path of an ARPA file.
        penalty: The insertion penalty of a word or unit, in nats; more gives fewer insertions.
        weight: The language model weight, which multiplies the bigram's costs.
        beam: The beam width in nats; a wider one is slower and loses fewer paths.
        adapt: Adapt by fMLLR to each speaker who has ten seconds of speech or more.
    """
    loaded, diagnostics = load_model(model), Diagnostics()
    if isinstance(vocabulary, str | os.PathLike):
        vocabulary = read_text(Path(vocabulary)).split("\n")
    task = Task(
        vocabulary=None if vocabulary is None else list(vocabulary),
        isolated=isolated, unit_loop=unit_loop,
        bigram=bigram if isinstance(bigram, bool) else read_arpa(Path(bigram)),
        penalty=penalty, weight=weight, beam=beam, adapt=adapt,
    )  # fmt: skip
    language = choose_language(loaded, dictionary, exceptions)
    recogniser = make_recogniser(loaded, language, task, diagnostics)
    with Workers(jobs) as workers:
        if isinstance(audio, str | os.PathLike):
            sounds = find_sounds(Path(audio), diagnostics)
            batches = batches_of(sounds, lambda sound: sound.speaker, lambda sound: sound.path)
            parts = list(workers.map(partial(_recognize_files, recogniser=recogniser), batches))
            heard = {name: tier for own, _ in parts for name, tier in own.items()}
            diagnostics.add(*(problem for _, problems in parts for problem in problems))
            words = {sound.name: heard[sound.name] for sound in sounds if sound.name in heard}
        else:
            clips = [
                (one.speaker, features_of(one, f"Utterance {n}")) for n, one in enumerate(audio, 1)
            ]
            words = {str(n): tier for n, tier in enumerate(recogniser.recognise(clips), 1)}
    return Recognition(words=words, problems=diagnostics.problems, warnings=diagnostics.warnings)


def _recognize_files(
    sounds: Sequence[Sound], recogniser: Recogniser
) -> tuple[dict[str, Tier], list[Diagnostic]]:
    clips: dict[str, tuple[str, Features]] = {}
    problems = []
    for sound in sounds:
        try:
            clips[sound.name] = (
                sound.speaker,
                audible_features(open_audio(sound.path), str(sound.path)),
            )
        except InputError as error:
            problems.append(error.diagnostic)
    return dict(zip(clips, recogniser.recognise(list(clips.values())), strict=True)), problems
