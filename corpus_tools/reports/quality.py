"""What the report says of the sound: each measure's spread, and the sentences that stand out."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from corpus_tools.corpus.records import Entry

# Enough to listen through, and few enough to keep the page of a large corpus light.
_MOST_LISTED = 100
_QUANTILES = 0, 0.05, 0.5, 0.95, 1


class Measure(NamedTuple):
    """A field of the manifest, with its name in words and the format of its values."""

    field: str
    title: str
    pattern: str

    def of(self, entry: Entry) -> float | None:
        value: float | None = getattr(entry, self.field)
        return value

    def shown(self, entry: Entry) -> str:
        return self.pattern.format(self.of(entry))

    def quantiles(
        self, entries: Iterable[Entry], shares: Sequence[float] = _QUANTILES
    ) -> list[str]:
        """By the nearest rank, so each is some sentence's value. Empty if none is measured."""
        values = sorted(value for entry in entries if (value := self.of(entry)) is not None)
        ranks = (round(share * (len(values) - 1)) for share in shares)
        return [self.pattern.format(values[rank]) for rank in ranks] if values else []


SNR, BANDWIDTH, CLIPPING, MUSIC, OVERLAP, SPEAKING_RATE = SHOWN_MEASURES = (
    Measure("snr", "SNR", "{:.1f} dB"),
    Measure("bandwidth", "bandwidth", "{:.0f} Hz"),
    Measure("clipping", "clipping", "{:.2%}"),
    Measure("music", "music", "{:.0%}"),
    Measure("overlap", "overlap", "{:.0%}"),
    Measure("speaking_rate", "speaking rate", "{:.1f} syllables/s"),
)


class Flag(NamedTuple):
    """A mark on the sentences that pass a limit: an upper one if `sign` is 1, a lower if -1."""

    label: str
    measure: Measure
    sign: int
    limit: float

    @property
    def option(self) -> str:
        """The filter of `export` that leaves out just these sentences."""
        return f"--{'max' if self.sign > 0 else 'min'}-{self.measure.field} {self.limit:g}"

    def excess(self, entry: Entry) -> float:
        value = self.measure.of(entry)
        return 0.0 if value is None else self.sign * (value - self.limit)


# The limits only choose what the report points out. Those for music and overlap lie between the
# clean sentences and the mixtures of `benchmarks.quality`, and that for the SNR between its
# mixtures at 10 and 20 dB. A channel at 8 kHz reaches 4000 Hz, and a little more once it is
# resampled. One clipped sample in a thousand is well over the few that share a peak by chance.
FLAGS = (
    Flag("music", MUSIC, 1, 0.2),
    Flag("another voice", OVERLAP, 1, 0.2),
    Flag("clipping", CLIPPING, 1, 0.001),
    Flag("low SNR", SNR, -1, 15),
    Flag("narrow band", BANDWIDTH, -1, 4500),
)


class Flagged(NamedTuple):
    """How many sentences have a flag, and the worst of them, worst first."""

    flag: Flag
    total: int
    worst: Sequence[Entry]


def flagged(entries: Sequence[Entry]) -> list[Flagged]:
    """For each flag that some of the entries have."""
    groups = []
    for flag in FLAGS:
        if own := [entry for entry in entries if flag.excess(entry) > 0]:
            worst = sorted(own, key=flag.excess, reverse=True)[:_MOST_LISTED]
            groups.append(Flagged(flag, len(own), worst))
    return groups


def flags_of(entry: Entry) -> str:
    return ", ".join(flag.label for flag in FLAGS if flag.excess(entry) > 0)


def measures_of(entry: Entry) -> str:
    """All that was measured of one sentence, in a line."""
    known = (one for one in SHOWN_MEASURES if one.of(entry) is not None)
    return " · ".join(f"{one.title} {one.shown(entry)}" for one in known)


def medians_of(entries: Sequence[Entry]) -> str:
    """The medians in a line, without the shares, whose median is nearly always 0."""
    return " · ".join(
        f"{one.title} {median}"
        for one in (SNR, BANDWIDTH, SPEAKING_RATE)
        for median in one.quantiles(entries, [0.5])
    )
