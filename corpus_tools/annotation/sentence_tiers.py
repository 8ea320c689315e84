"""The tiers that every aligned sentence has."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from corpus_tools.annotation.model import Tier, tier_named

WORDS, SYLLABLES, PHONES = SENTENCE_TIERS = "words", "syllables", "phones"


@dataclass(frozen=True)
class SentenceTiers:
    """A sentence's tiers by name. Iterating gives them in the order of its TextGrid.

    Attributes:
        others: The tiers that a person has added.
    """

    words: Tier
    syllables: Tier
    phones: Tier
    others: tuple[Tier, ...] = ()

    @classmethod
    def of(cls, tiers: Sequence[Tier]) -> Self:
        """Pick the tiers by their names; `KeyError` if one of the three is not there."""
        return cls(
            words=tier_named(tiers, WORDS),
            syllables=tier_named(tiers, SYLLABLES),
            phones=tier_named(tiers, PHONES),
            others=tuple(tier for tier in tiers if tier.name not in SENTENCE_TIERS),
        )

    @classmethod
    def empty(cls) -> Self:
        return cls(Tier(WORDS, []), Tier(SYLLABLES, []), Tier(PHONES, []))

    @property
    def aligned(self) -> tuple[Tier, Tier, Tier]:
        """The three that the aligner writes: words, syllables and phones."""
        return self.words, self.syllables, self.phones

    def map(self, change: Callable[[Tier], Tier]) -> "SentenceTiers":
        """Change each of the three aligned tiers alike, and leave the others out."""
        return SentenceTiers(change(self.words), change(self.syllables), change(self.phones))

    def __iter__(self) -> Iterator[Tier]:
        return iter((*self.aligned, *self.others))
