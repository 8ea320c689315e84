"""A recording's overview: the TextGrid that shows where each of its sentences was cut."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from corpus_tools.annotation.model import Segment, Tier, tier_named
from corpus_tools.corpus.layout import REJECTED
from corpus_tools.corpus.records import Entry, Recording

SENTENCES, IDS, STATUS = OVERVIEW_TIERS = "sentences", "ids", "status"
# Speech that the script lacks. It is shown, but an edit to it is not read back.
UNSCRIPTED = "unscripted"


@dataclass(frozen=True)
class OverviewTiers:
    """The tiers of an overview that a person may edit. Iterating gives them in the file's order.

    As written, each has one interval a sentence, at the same times.
    """

    sentences: Tier
    ids: Tier
    status: Tier

    @classmethod
    def of(cls, tiers: Sequence[Tier]) -> Self:
        """Pick the tiers by their names; `KeyError` if one is not there."""
        return cls(tier_named(tiers, SENTENCES), tier_named(tiers, IDS), tier_named(tiers, STATUS))

    def __iter__(self) -> Iterator[Tier]:
        return iter((self.sentences, self.ids, self.status))


def draw_overview(entries: Iterable[Entry]) -> OverviewTiers:
    """Where two cuts overlap, the later one is drawn from where the earlier one ends."""
    sentences, ids, statuses = [], [], []
    reached = 0.0
    for (start, end), _, entry in sorted((e.cut, e.id, e) for e in entries if e.cut):
        if end <= reached:
            continue
        span = max(start, reached), end
        sentences.append(Segment(*span, entry.script))
        ids.append(Segment(*span, entry.id))
        statuses.append(Segment(*span, REJECTED if entry.rejected else entry.status.value))
        reached = end
    return OverviewTiers(Tier(SENTENCES, sentences), Tier(IDS, ids), Tier(STATUS, statuses))


def overview_eaf(recording: Recording) -> str:
    """The path of the ELAN file that a person may edit in place of the overview."""
    return recording.overview.removesuffix("TextGrid") + "eaf"
