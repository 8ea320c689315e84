"""Are the speakers right? python -m benchmarks.speakers

Each language's Common Voice speakers take turns in three spliced programmes that name nobody. The
Lithuanian ones are built whole, in each simulated condition, with the shipped voice model, which
has heard no Lithuanian. The other languages' true cuts are grouped by a model that has not heard
that language. It needs espeak-ng, ffmpeg and festvox-ru.
"""

import resource
import shutil
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median

import numpy as np
import soundfile

from benchmarks import russian
from benchmarks.conditions import CONDITIONS, Bulletin
from benchmarks.harness import DATA, GARSYNAS, WORK, print_table, require_data, run
from benchmarks.models import LITHUANIANS, model_path, train_models
from benchmarks.scorers.cuts import TrueEvent
from benchmarks.scorers.speakers import b_cubed, leaked
from benchmarks.splicing import RATE, trim
from corpus_tools import build_corpus, slice_recording
from corpus_tools.annotation.model import Segment, Tier
from corpus_tools.diarization.naming import Spoken, name_speakers
from corpus_tools.diarization.plda import Voice
from corpus_tools.diarization.supervectors import UNITS
from corpus_tools.diarization.turns import Utterance
from corpus_tools.diarization.voices import VoiceModel, shipped_voice_model
from corpus_tools.parallel.pool import Workers, reproducible_arithmetic
from recipes.common_voice import TrainingClip, load_samples, read_clips, respell_by_ear
from recipes.speakers.examples import AlignedClip
from recipes.speakers.fitting import fit_voice_model
from recipes.speakers.recipe import aligned_clips, training_examples

_PROGRAMMES, _LONGEST_TURN, _ORDERS = 3, 5, 3
# Languages in which many speakers have several sentences. Two are left out at a time.
_FOLDS = (("cs", "ro"), ("eo", "lv"), ("ru", "sl"))
_SENTENCES = 100_000
_FOLDER = WORK / "speakers"
_TROUBLES: dict[str, Callable[[Bulletin], Bulletin]] = {"clean": lambda one: one, **CONDITIONS}


def programmes(speakers: Sequence[str], seed: int, longest_turn: int) -> list[list[int]]:
    """Deal the sentences, by their numbers, into turns, and the turns into programmes."""
    random, by_speaker, turns = np.random.default_rng(seed), defaultdict(list), []
    for number in random.permutation(len(speakers)).tolist():
        by_speaker[speakers[number]].append(number)
    for own in by_speaker.values():
        while own:
            length = int(random.integers(1, longest_turn + 1))
            turns.append(own[:length])
            del own[:length]
    order = random.permutation(len(turns))
    return [[n for turn in order[first::_PROGRAMMES] for n in turns[turn]] for first in range(3)]


def spliced(clips: Sequence[TrainingClip], gains: Sequence[float] = ()) -> Bulletin:
    """Join clips with pauses and a faint hiss. `gains` are each one's decibels."""
    random, parts, events, at = np.random.default_rng(0), [], [], 0
    for clip, gain in zip(clips, gains or [0.0] * len(clips), strict=True):
        pause = np.zeros(int(random.uniform(0.3, 0.7) * RATE))
        speech = trim(load_samples(clip.path, RATE)) * 10 ** (gain / 20)
        parts += [pause, speech]
        at += len(pause) + len(speech)
        text = f"{clip.words.capitalize()}."
        events.append(TrueEvent("read", ((at - len(speech)) / RATE, at / RATE), text, clip.words))
    samples = np.concatenate([*parts, np.zeros(RATE // 2)])
    return Bulletin(samples + random.normal(0, 3e-4, len(samples)), events)


def built_scores(clips: Sequence[TrainingClip], trouble: str, seed: int, turn: int) -> list[float]:
    """B-cubed precision, recall and F, the groups, and the share of sentences leaked."""
    shutil.rmtree(_FOLDER, ignore_errors=True)
    (_FOLDER / "source").mkdir(parents=True)
    order = programmes([clip.speaker for clip in clips], seed, turn)
    for number, own in enumerate(order):
        samples, events = _TROUBLES[trouble](spliced([clips[n] for n in own]))
        path = _FOLDER / "source" / f"programme{number}.wav"
        soundfile.write(path, samples * 0.7 / np.abs(samples).max(), RATE)
        path.with_suffix(".txt").write_text("\n\n".join(e.script for e in events), "utf-8")
    entries = build_corpus(_FOLDER / "source", _FOLDER / "corpus").entries
    pairs = zip((clips[n].speaker for own in order for n in own), entries, strict=True)
    voices, found = zip(*((voice, entry) for voice, entry in pairs if entry.cut), strict=True)
    groups = [entry.speaker for entry in found]
    score, lost = b_cubed(voices, groups), leaked(voices, [entry.split for entry in found])
    return [*score, score.f, len(set(groups)), lost / len(found)]


def one_reader(clips: Sequence[TrainingClip], trouble: str, stem: str) -> float:
    """The share of one person's sentences in their largest group. Their level changes twice."""
    gains = [(0.0, -12.0, 6.0)[3 * n // len(clips)] for n in range(len(clips))]
    samples, events = _TROUBLES[trouble](spliced(clips, gains))
    script = "\n\n".join(event.script for event in events)
    sentences = slice_recording(samples, RATE, script, model=model_path(stem))
    counts = Counter(one.speaker for one in sentences if one.start is not None)
    return max(counts.values()) / counts.total()


def long_reading() -> list[TrainingClip]:
    """About a quarter of an hour of one Russian man, in Lithuanian spelling."""
    texts = [(name, respell_by_ear(" ".join(own), "ru")) for name, own in russian.sentences()[:100]]
    return [
        TrainingClip(russian.VOICE / "wav" / f"{n}.wav", "ru", "", "", text) for n, text in texts
    ]


def lithuanian(clips: Sequence[TrainingClip]) -> None:
    readers = {s: [c for c in clips if c.speaker in LITHUANIANS[s]] for s in list(LITHUANIANS)[:2]}
    readers["russian"], rows = long_reading(), []
    cases = [("clean, every turn one sentence", "clean", 1)]
    for name, trouble, turn in [*((name, name, _LONGEST_TURN) for name in _TROUBLES), *cases]:
        scores = np.mean([built_scores(clips, trouble, seed, turn) for seed in range(_ORDERS)], 0)
        alone = [f"{one_reader(own, trouble, s):.0%}" for s, own in readers.items() if turn > 1]
        figures = [*(f"{x:.2f}" for x in scores[:3]), f"{scores[3]:.0f}", f"{scores[4]:.1%}"]
        rows.append([name, *figures, ", ".join(alone)])
    print_table(["14 voices", "Precision", "Recall", "F", "Groups", "Leaked", "One reader"], rows)


def other_languages(clips: Sequence[TrainingClip]) -> None:
    with Workers() as workers:
        aligned = aligned_clips(clips, workers)
        examples = training_examples(aligned, workers)
    rows = []
    for fold in _FOLDS:
        model = fit_voice_model([one for one in examples if one.language not in fold])
        for language in fold:
            own = [one for one in aligned if one.clip.language == language]
            speakers, voices = [one.clip.speaker for one in own], [_voice(x, model) for x in own]
            scores = []
            for seed in range(_ORDERS):
                order = programmes(speakers, seed, _LONGEST_TURN)
                spoken = [Spoken(str(p), Utterance(voices[n])) for p in range(3) for n in order[p]]
                truth = [speakers[n] for programme in order for n in programme]
                score = b_cubed(truth, name_speakers(spoken, model.between))
                scores.append([*score, score.f])
            rows.append([language, len(set(speakers)), *(f"{x:.2f}" for x in np.mean(scores, 0))])
    print_table(["Language", "Voices", "Precision", "Recall", "F"], rows)


def _voice(clip: AlignedClip, model: VoiceModel) -> Voice:
    phones = [Segment(n / 100, (n + 1) / 100, UNITS[unit]) for n, unit in enumerate(clip.units)]
    return model.voice_of(clip.voices[0].astype(np.float32), RATE, [Tier("phones", phones)])


def grouping_cost(speakers: int, sentences_a_recording: int) -> list[str]:
    """Group vectors that are drawn from the model itself; return the seconds and the peak MB."""
    random, between = np.random.default_rng(0), shipped_voice_model().between
    means = random.normal(size=(speakers, len(between))) * np.sqrt(between)
    turn = min(_LONGEST_TURN, sentences_a_recording)
    truth = random.integers(speakers, size=_SENTENCES // turn).repeat(turn)
    spoken = [
        Spoken(str(n // sentences_a_recording), Utterance(Voice(vector.astype(np.float32), 1.0)))
        for n, vector in enumerate(means[s] + random.normal(size=len(between)) for s in truth)
    ]
    started = time.perf_counter()
    with reproducible_arithmetic():
        name_speakers(spoken, between)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return [f"{time.perf_counter() - started:.0f}", f"{megabytes:.0f}"]


def costs() -> None:
    rows = []
    for shape in ((500, 50), (20, 5000), (5000, 1)):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            rows.append([*shape, *pool.submit(grouping_cost, *shape).result()])
    print_table(["Speakers", "Sentences a recording", "Seconds", "Peak MB"], rows)

    source, ratios = _FOLDER / "hour", []
    source.mkdir(parents=True, exist_ok=True)
    for copy in range(15):
        for path in (DATA / "bulletins" / "clean" / "source").glob("many_readers.*"):
            shutil.copy(path, source / f"{copy}{path.suffix}")
    for _ in range(5):
        seconds = []
        for flag in ("--diarize", "--no-diarize"):
            shutil.rmtree(_FOLDER / "corpus", ignore_errors=True)
            seconds.append(run([*GARSYNAS, "build", source, _FOLDER / "corpus", flag]).seconds)
        ratios.append(seconds[0] / seconds[1])
    print(
        f"A build takes {median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f}) times as long"
    )


def main() -> None:
    require_data("bulletins")
    train_models()
    costs()
    clips = read_clips(DATA / "commonvoice")
    lithuanian([clip for clip in clips if clip.language == "lt"])
    other_languages([clip for clip in clips if clip.language != "lt"])


if __name__ == "__main__":
    main()
