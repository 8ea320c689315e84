"""Train the GMM and the network, and a copy of both without each group of Lithuanians."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from corpus_tools._util.arrays import Floats
from corpus_tools.acoustic.gmm import AcousticModel
from corpus_tools.acoustic.network import PhoneNetwork
from corpus_tools.parallel.pool import Workers
from corpus_tools.starter.common_voice import TrainingClip, load_samples
from corpus_tools.starter.gmm import foreign_gmm, lithuanian_gmm, music_examples, read_example
from corpus_tools.starter.network import labelled, trained, voices_of
from corpus_tools.training.backpropagation import Schedule
from corpus_tools.training.baum_welch import Example
from corpus_tools.training.conditions import Backgrounds
from corpus_tools.training.scenes import HOP, LabelledClip
from corpus_tools.training.sounds import RATE, unit

OTHER_SPEAKERS = "others"
# The network first learns enough to improve its own labels, then the other languages, and then all
# with Lithuanian. Twice the updates in the last stage did no better on speakers left out.
_FIRST = Schedule(updates=1500, rate=3e-3, dropout=0.05)
_FOREIGN = Schedule(updates=7000, rate=2.5e-3, dropout=0.12)
_HELD_OUT = Schedule(updates=1000, rate=1e-3, dropout=0.12)
_FINAL = Schedule(updates=1500, rate=1e-3, dropout=0.12)
# In that last stage a Lithuanian clip is drawn this many times as often as another.
_LITHUANIAN_WEIGHT = 8
# So many of the speakers with the most clips are each a group, and the rest are one more.
_SINGLE_SPEAKER_GROUPS = 2


class Acoustics(NamedTuple):
    """A GMM-HMM, and the network that was trained on its alignments."""

    gmm: AcousticModel
    network: PhoneNetwork


@dataclass(frozen=True)
class TrainingData:
    """The clips with their features and their voices, and the recorded music by its name."""

    examples: Mapping[TrainingClip, Example]
    voices: Mapping[TrainingClip, Sequence[Floats]]
    music: Mapping[str, Floats]

    @classmethod
    def read(
        cls, clips: Sequence[TrainingClip], music: Sequence[Path], workers: Workers
    ) -> "TrainingData":
        return cls(
            dict(zip(clips, workers.map(read_example, clips), strict=True)),
            dict(zip(clips, workers.map(voices_of, clips), strict=True)),
            {path.stem: unit(load_samples(path, RATE)) for path in music},
        )

    @property
    def foreign(self) -> list[TrainingClip]:
        return [clip for clip in self.examples if clip.language != "lt"]

    @property
    def native(self) -> list[TrainingClip]:
        return [clip for clip in self.examples if clip.language == "lt"]

    def without(self, names: Collection[str]) -> "TrainingData":
        """Leave out music by its name, and clips by `TrainingClip.names`."""
        kept = {clip: own for clip, own in self.examples.items() if clip.names.isdisjoint(names)}
        voices = {clip: self.voices[clip] for clip in kept}
        return TrainingData(kept, voices, {n: m for n, m in self.music.items() if n not in names})

    def groups(self) -> dict[str, list[str]]:
        """Divide the Lithuanian speakers into groups, each under its name."""
        counts = Counter(clip.speaker for clip in self.native)
        busiest = sorted(counts, key=lambda speaker: (-counts[speaker], speaker))
        groups = {speaker: [speaker] for speaker in busiest[:_SINGLE_SPEAKER_GROUPS]}
        others = busiest[_SINGLE_SPEAKER_GROUPS:]
        return groups | ({OTHER_SPEAKERS: others} if others else {})

    def labelled(
        self, clips: Sequence[TrainingClip], gmm: AcousticModel, network: PhoneNetwork | None
    ) -> list[LabelledClip]:
        return [
            voice
            for clip in clips
            for voice in labelled(gmm, network, self.examples[clip], self.voices[clip])
        ]

    def backgrounds(self, talkers: Sequence[LabelledClip]) -> Backgrounds:
        talk = [one.samples[one.speech[0] * HOP : one.speech[1] * HOP] for one in talkers]
        return Backgrounds.around(talk, list(self.music.values()))


def train_acoustics(
    data: TrainingData,
    reserved: Collection[str],
    effort: float,
    workers: Workers,
    progress: Callable[[str], None],
) -> tuple[Acoustics, dict[str, Acoustics]]:
    """Train on all the data, and without each group. Only the first ever hears `reserved`."""
    usual, tunes = data.without(reserved), music_examples()

    def others(own: TrainingData) -> list[Example]:
        return [*(own.examples[clip] for clip in own.foreign), *tunes]

    def with_gmm(own: TrainingData, start: AcousticModel) -> tuple[TrainingData, AcousticModel]:
        native = [own.examples[clip] for clip in own.native]
        return own, lithuanian_gmm(start, others(own), native, workers)

    foreign = foreign_gmm(others(usual), workers, progress)
    progress("Training the network on the other languages")
    network = _foreign_network(usual, foreign, effort)

    progress("Training with the Lithuanian speech")
    of_all = foreign_gmm(others(data), workers, progress) if reserved else foreign
    groups = usual.groups()
    jobs = [(*with_gmm(data, of_all), _FINAL)]
    jobs += [(*with_gmm(usual.without(own), foreign), _HELD_OUT) for own in groups.values()]
    final, *held_out = workers.map(partial(_with_lithuanian, start=network, effort=effort), jobs)
    return final, dict(zip(groups, held_out, strict=True))


def _foreign_network(data: TrainingData, gmm: AcousticModel, effort: float) -> PhoneNetwork:
    clips = data.labelled(data.foreign, gmm, None)
    backgrounds = data.backgrounds(clips)
    network = trained(None, clips, backgrounds, _FIRST.scaled(effort))
    clips = data.labelled(data.foreign, gmm, network)
    return trained(network, clips, backgrounds, _FOREIGN.scaled(effort))


def _with_lithuanian(
    job: tuple[TrainingData, AcousticModel, Schedule], start: PhoneNetwork, effort: float
) -> Acoustics:
    data, gmm, schedule = job
    foreign, native = (data.labelled(clips, gmm, start) for clips in (data.foreign, data.native))
    clips = [*foreign, *native * _LITHUANIAN_WEIGHT]
    return Acoustics(gmm, trained(start, clips, data.backgrounds(foreign), schedule.scaled(effort)))
