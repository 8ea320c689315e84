"""The stages of the starting model's training: Gaussians, teacher, network and verifier.

The verifier must learn what the network makes of voices that it has never heard. So the network is
first trained without the Lithuanians and some other speakers, who then read the verifier's trials.
Only after that does it learn from everybody.
"""

import zlib
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.acoustic.network import FRAMES_A_STEP, PhoneNetwork
from corpus_tools.audio.reading import Signal
from corpus_tools.encoder.whisper import Encoder
from corpus_tools.models.file import Model
from corpus_tools.parallel.pool import Workers
from corpus_tools.training.augmentation import Backgrounds
from corpus_tools.training.baum_welch import Example
from corpus_tools.training.optimization import Schedule
from corpus_tools.training.scenes import HOP
from corpus_tools.training.sounds import RATE, unit
from recipes.common_voice import TrainingClip, leave_out, load_samples
from recipes.gmm import foreign_gmm, lithuanian_gmm, music_examples, read_example
from recipes.network import Lessons, distilled, lessons_of, scenes_of, voices_of
from recipes.teacher import Teacher, teacher_inputs, train_teacher, worst_word_cost
from recipes.trials import Trial, TrialClip, programmes, simulated_trials
from recipes.verifier import fit_verifier

OTHER_SPEAKERS = "others"
# The network's two stages, each with the hours of scenes that it draws from.
_FIRST, _FIRST_HOURS = Schedule(updates=20_000, rate=4e-3, weight_decay=0.05), 70
_FINAL, _FINAL_HOURS = Schedule(updates=8000, rate=2e-3, weight_decay=0.05), 60
_BULLETINS = 480
# One in so many of Common Voice's other speakers reads trials, and so do these two studio voices.
_TRIAL_SPEAKERS, _TRIAL_VOICES = 4, ("asterisk-es", "asterisk-it")
# In nats a frame. If the teacher finds a word worse than this, its respelling is no right text.
_MOST_TRIAL_COST = 1.6
# A speaker with more clips than this is not put behind others, where one voice would be too common.
_MOST_TALK_CLIPS = 100
# So many of the Lithuanians with the most clips are each a group, and the rest are one more.
_SINGLE_SPEAKER_GROUPS = 2


class TrainingData(NamedTuple):
    """Common Voice's clips, the other speech, and sounds at `RATE`; the music is by its name."""

    common_voice: Sequence[TrainingClip]
    other_speech: Sequence[TrainingClip] = ()
    music: Mapping[str, Floats] = {}
    noises: Sequence[Floats] = ()
    rooms: Sequence[Floats] = ()


def train_starting_model(
    data: TrainingData,
    encoder: Encoder,
    workers: Workers,
    reserved: Collection[str] = (),
    effort: float = 1.0,
    progress: Callable[[str], None] = lambda _: None,
    with_held_out: bool = False,
) -> tuple[Model, dict[str, Model]]:
    """Train the model and, `with_held_out`, one without each group of Lithuanian speakers.

    Only the teacher of such a model has heard the group.

    Args:
        reserved: Clips and music that are likewise kept from those, to measure them on.
        effort: A factor on the length of training.
    """
    clips, usual = [*data.common_voice, *data.other_speech], leave_out(data.common_voice, reserved)
    voices = dict(zip(clips, workers.map(_voices_of, clips), strict=True))
    music = [piece for name, piece in data.music.items() if name not in reserved]
    talk = [unit(voices[clip][0]) for clip in usual if not _reads_trials(clip, usual)]
    backgrounds = Backgrounds(talk, music, data.noises, data.rooms)
    examples = {clip: read_example(clip, backgrounds) for clip in data.common_voice}
    examples |= zip(data.other_speech, workers.map(read_example, data.other_speech), strict=True)

    def gmm_of(own: Sequence[TrainingClip]) -> AcousticModel:
        native = [examples[clip] for clip in own if clip.language == "lt"]
        return lithuanian_gmm(foreign, _foreign(own, examples), native, workers)

    foreign = foreign_gmm(_foreign(usual, examples), workers, progress)
    gmm = gmm_of(data.common_voice)

    progress("Training the teacher")
    encodings = workers.map(partial(_encoding, encoder), [voices[clip][0] for clip in clips])
    inputs = {c: teacher_inputs(examples[c], own) for c, own in zip(clips, encodings, strict=True)}
    teacher = train_teacher({c: examples[c] for c in clips if c.words}, inputs, gmm, effort)
    lessons = lessons_of({clip: teacher.posteriors(inputs.pop(clip)) for clip in clips}, voices)

    progress("Training the network")
    allowed = leave_out(list(lessons.voices), reserved)
    readers = {clip for clip in allowed if _reads_trials(clip, usual)}
    heard = {clip: lessons.voices[clip] for clip in allowed if clip not in readers}
    backgrounds = Backgrounds(_talk(lessons, heard), music, data.noises, data.rooms)
    scenes = scenes_of(heard, backgrounds, _FIRST_HOURS * effort, workers)
    first = distilled(None, scenes, lessons.targets, _FIRST.scaled(effort))

    progress("Training the verifier")
    readings = _readings({c: examples[c] for c in allowed if c in readers}, lessons, teacher, gmm)
    trials = _trials(readings, backgrounds, foreign, first, effort, workers)

    progress("Training the network on all the speech")
    backgrounds = Backgrounds(
        backgrounds.voices, list(data.music.values()), data.noises, data.rooms
    )
    scenes = scenes_of(lessons.voices, backgrounds, _FINAL_HOURS * effort, workers)
    final = distilled(first, scenes, lessons.targets, _FINAL.scaled(effort))

    held_out = {}
    for name, speakers in _groups(usual).items() if with_held_out else ():
        verifier = fit_verifier([t for t in trials if t.clip.speaker not in speakers], effort)
        held_out[name] = Model(gmm_of(leave_out(usual, speakers))).with_network(first, verifier)
    return Model(gmm).with_network(final, fit_verifier(trials, effort)), held_out


def _voices_of(clip: TrainingClip) -> list[Floats]:
    return voices_of(clip, load_samples(clip.path, RATE).astype(np.float32))


def _encoding(encoder: Encoder, samples: Floats) -> Floats:
    return encoder.encode(Signal(samples, RATE))


def _foreign(
    clips: Sequence[TrainingClip], examples: Mapping[TrainingClip, Example]
) -> list[Example]:
    return [*(examples[clip] for clip in clips if clip.language != "lt"), *music_examples()]


def _reads_trials(clip: TrainingClip, common_voice: Collection[TrainingClip]) -> bool:
    if clip.language == "lt" or clip.speaker in _TRIAL_VOICES:
        return True
    return zlib.crc32(clip.speaker.encode()) % _TRIAL_SPEAKERS == 0 and clip in common_voice


def _talk(lessons: Lessons, clips: Collection[TrainingClip]) -> list[Floats]:
    """The speech, without its pauses, of the speakers who have so few clips that they are many."""
    counts = Counter(clip.speaker for clip in clips)
    voices = (lessons.voices[clip][0] for clip in clips if counts[clip.speaker] < _MOST_TALK_CLIPS)
    return [one.samples[one.speech[0] * HOP : one.speech[1] * HOP] for one in voices]


def _readings(
    examples: Mapping[TrainingClip, Example], lessons: Lessons, teacher: Teacher, gmm: AcousticModel
) -> list[TrialClip]:
    readings = []
    for clip, example in examples.items():
        voices = lessons.voices[clip]
        scores = teacher.log_likelihoods(lessons.targets[voices[0].labels[::FRAMES_A_STEP]])
        if clip.language == "lt" or worst_word_cost(gmm, example, scores) < _MOST_TRIAL_COST:
            readings.append(TrialClip(clip, voices))
    return readings


def _trials(
    readings: Sequence[TrialClip],
    backgrounds: Backgrounds,
    gmm: AcousticModel,
    network: PhoneNetwork,
    effort: float,
    workers: Workers,
) -> list[Trial]:
    count = max(round(_BULLETINS * effort), 2)
    jobs = list(enumerate(islice(programmes(readings, np.random.default_rng(0)), count)))
    run = partial(simulated_trials, backgrounds=backgrounds, gmm=gmm, network=network)
    return [trial for own in workers.map(run, jobs) for trial in own]


def _groups(clips: Sequence[TrainingClip]) -> dict[str, list[str]]:
    """Divide the Lithuanian speakers into groups, each under its name."""
    counts = Counter(clip.speaker for clip in clips if clip.language == "lt")
    busiest = sorted(counts, key=lambda speaker: (-counts[speaker], speaker))
    groups = {speaker: [speaker] for speaker in busiest[:_SINGLE_SPEAKER_GROUPS]}
    others = busiest[_SINGLE_SPEAKER_GROUPS:]
    return groups | ({OTHER_SPEAKERS: others} if others else {})
