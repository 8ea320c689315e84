"""The Lithuanian tasks of `benchmarks.recognition`, on the 100 sentences of Common Voice.

No starting model here has heard the speakers that it is tested on. The settings were chosen on
reader A.
"""

import shutil
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import soundfile

from benchmarks.harness import DATA, print_table
from benchmarks.models import LITHUANIANS, model_path, train_models
from corpus_tools import (
    Model,
    Scores,
    Utterance,
    align_utterances,
    build_corpus,
    recognize,
    score,
    train_corpus,
)
from lexicon import normalize
from lexicon.rivals import shared_length
from recipes.common_voice import TrainingClip, read_table_of

COLUMNS = {"reader_a": "Reader A", "reader_b": "Reader B", "many_readers": "12 others"}
FOLDS = 3
# So many lines of news add about 4,400 words to the sentences' own.
NEWS_LINES = 600
ENCODER = "openai/whisper-base"
# In letters: the longest short word, the longest ending, and the shortest command.
SHORT, ENDING, COMMAND = 3, 4, 5
# Seconds of a sentence's own silence that are put on each side of a word that is cut from it.
MARGIN = 0.2


class Trial(NamedTuple):
    """Folders to train and to test on, the model to start from, and where the trained one goes."""

    training: Path
    test: Path
    start: Path
    model: Path

    @property
    def corpus(self) -> Path:
        return self.model.with_name("corpus")


Settings = Callable[[Trial], dict[str, Any]]


def sentences(folder: Path) -> None:
    trials, (small, large, news) = _trained(folder), _vocabularies()
    for trial in (trial for own in trials.values() for trial in own):
        build_corpus(trial.training, trial.corpus, model=trial.start, jobs=1)
    sizes = (f"{len(small):,} words", small), (f"{len(large):,} words", large)
    rows: dict[str, Settings] = {}
    for size, words in sizes:
        rows |= _acoustic_rows(size, words)
    size = sizes[1][0]
    rows |= {
        f"{size}, `--beam 400`": lambda _: {"vocabulary": large, "beam": 400},
        f"{size}, bigram of the news": lambda _: {"vocabulary": large, "text": news, "order": 2},
        f"{size}, trigram of the news": lambda _: {"vocabulary": large, "text": news},
    }
    results = _table(trials, rows)
    shown = [name for size, _ in sizes for name in (f"{size}, no network", size)]
    counts = [sum(map(_errors, results[name]), Counter[str]()) for name in shown]
    kinds = sorted({kind for own in counts for kind in own})
    print_table(("Errors", *shown), [(kind, *(own[kind] for own in counts)) for kind in kinds])


def with_encoder(folder: Path) -> None:
    def settings(words: list[str]) -> Settings:
        return lambda trial: {"vocabulary": words, "encoder": ENCODER, "corpus": trial.training}

    rows = {f"{len(words):,} words, encoder": settings(words) for words in _vocabularies()[:2]}
    _table(_trained(folder), rows)


def commands(_: Path) -> None:
    """Recognise words that are cut from the sentences, with the starting model as it is."""
    train_models()
    rows: dict[str, list[str]] = defaultdict(list)
    for group in COLUMNS:
        model = Model.load(model_path(group))
        said = [word for clip in _clips(group) for word in _cut_words(clip, model)]
        texts = {str(number): one.text for number, one in enumerate(said, 1)}
        rows["Words"].append(str(len(said)))
        for name, own in (("No network", replace(model, network=None)), ("Default", model)):
            heard = recognize(said, model=own, vocabulary=texts.values(), isolated=True)
            rows[name].append(_accuracy(score(texts, heard.texts)))
    print_table(("Isolated words, ZT", *COLUMNS.values()), [(n, *own) for n, own in rows.items()])


def _acoustic_rows(size: str, words: list[str]) -> dict[str, Settings]:
    return {
        size: lambda _: {"vocabulary": words},
        f"{size}, `build`": lambda trial: {
            "vocabulary": words,
            "model": trial.corpus / "model.npz",
        },
        f"{size}, no network": lambda trial: {
            "vocabulary": words,
            "model": replace(Model.load(trial.model), network=None),
        },
        f"{size}, `--no-adapt`": lambda _: {"vocabulary": words, "adapt": False},
    }


def _clips(group: str) -> list[TrainingClip]:
    table = read_table_of(DATA / "commonvoice" / "lt" / "sentences.tsv")
    return [clip for clip in table if clip.speaker in LITHUANIANS[group]]


def _vocabularies() -> tuple[list[str], list[str], list[str]]:
    """List the sentences' words; those with the words of the news; and the lines of the news."""
    news = (DATA / "text" / "news.txt").read_text("utf-8").splitlines()[:NEWS_LINES]
    own = {word for group in COLUMNS for clip in _clips(group) for word in clip.words.split()}
    return sorted(own), sorted(own | {w for line in news for w in normalize(line).split()}), news


def _trained(folder: Path) -> dict[str, list[Trial]]:
    train_models()
    trials = defaultdict(list)
    for number, (group, training, test) in enumerate(_splits()):
        own = folder / str(number)
        trial = Trial(own / "training", own / "test", model_path(group), own / "model.npz")
        for part, clips in ((trial.training, training), (trial.test, test)):
            for clip in clips:
                (speaker := part / clip.speaker).mkdir(parents=True, exist_ok=True)
                copy = Path(shutil.copy(clip.path, speaker))
                copy.with_suffix(".txt").write_text(clip.words, "utf-8")
        train_corpus(trial.training, trial.model, model=trial.start, jobs=1)
        trials[group].append(trial)
    return trials


def _splits() -> Iterator[tuple[str, list[TrainingClip], list[TrainingClip]]]:
    """Cross-validate each reader. The others have too little, so reader A trains their model."""
    for group in ("reader_a", "reader_b"):
        clips = _clips(group)
        for test in (clips[fold::FOLDS] for fold in range(FOLDS)):
            yield group, [clip for clip in clips if clip not in test], test
    yield "many_readers", _clips("reader_a"), _clips("many_readers")


def _table(trials: dict[str, list[Trial]], rows: dict[str, Settings]) -> dict[str, list[Scores]]:
    results = {
        name: [_tested(trials[group], settings) for group in COLUMNS]
        for name, settings in rows.items()
    }
    words = ("Words", *(own.total.words for own in next(iter(results.values()))))
    cells = [(name, *map(_accuracy, own)) for name, own in results.items()]
    print_table(("Sentences, ZT", *COLUMNS.values()), [words, *cells])
    return results


def _tested(trials: Sequence[Trial], settings: Settings) -> Scores:
    said, heard = dict[str, str](), dict[str, str]()
    for trial in trials:
        said |= {path.stem: path.read_text("utf-8") for path in trial.test.glob("*/*.txt")}
        heard |= recognize(trial.test, **{"model": trial.model, "jobs": 1, **settings(trial)}).texts
    return score(said, heard)


def _accuracy(scores: Scores) -> str:
    return f"{scores.total.zt:.1f} ± {scores.total.margin():.1f}"


def _errors(scores: Scores) -> Counter[str]:
    """Count the errors by kind, and apart from that those at a sentence's edge."""
    counts = Counter[str]()
    for pairs in (one.pairs for one in scores.utterances.values()):
        for place, (said, heard) in enumerate(pairs):
            if said != heard:
                counts.update(["All", _kind(said, heard)])
                counts["Of all, at a sentence's first or last word"] += place in (0, len(pairs) - 1)
    return counts


def _kind(said: str | None, heard: str | None) -> str:
    length = "Short" if len(said or heard or "") <= SHORT else "Longer"
    if not (said and heard):
        return f"{length} word {'deleted' if said else 'inserted'}"
    stem = shared_length(said, heard)
    if stem >= SHORT and max(len(said), len(heard)) - stem <= ENDING:
        return "Ending wrong"
    return f"{length} word replaced"


def _cut_words(clip: TrainingClip, model: Model) -> Iterator[Utterance]:
    samples, rate = soundfile.read(clip.path)
    (aligned,) = align_utterances([Utterance(samples, rate, clip.words)], model=model)
    words = [word for word in aligned.tiers[0].segments if word.label in clip.words.split()]
    first = round(words[0].start * rate)
    silence = list(samples[max(first - round(MARGIN * rate), 0) : first])
    for word in (word for word in words if len(word.label) >= COMMAND):
        cut = samples[round(word.start * rate) : round(word.end * rate)]
        yield Utterance([*silence, *cut, *silence[::-1]], rate, word.label, clip.speaker)
