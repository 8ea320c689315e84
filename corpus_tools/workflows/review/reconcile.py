"""Make a sentence's tiers agree again after a person's edit, and move nothing that they set."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from difflib import SequenceMatcher

from corpus_tools.annotation.markers import MARKERS, PAUSE_MARKER, SILENCE_MARKER
from corpus_tools.annotation.model import Segment, Tier
from corpus_tools.annotation.sentence_tiers import PHONES, SYLLABLES, WORDS, SentenceTiers

# Aligns a word's label inside its interval.
WordAligner = Callable[[Segment], SentenceTiers]

# Any gap can be given these again. A breath cannot, so it is kept like a word.
_PAUSES = PAUSE_MARKER, SILENCE_MARKER


def has_manual_boundaries(original: SentenceTiers, edited: SentenceTiers) -> bool:
    """Whether the edit does more than retype, blank or join words."""
    return (
        not set(edited.words.boundaries).issubset(original.words.boundaries)
        or edited.syllables != original.syllables
        or edited.phones != original.phones
    )


def transcript_of(words: Tier) -> str:
    """The text of a words tier without its pauses, which the aligner finds again."""
    return " ".join(words.without(*_PAUSES).labels)


def retype_words(words: Tier, text: str) -> Tier:
    """Put a new text into the old words' intervals, and add no boundary.

    Where the two texts differ in their number of words, one interval takes several words. A
    deleted word leaves a gap.
    """
    old = words.without(*MARKERS)
    new = [word for word in text.split() if word not in MARKERS]
    segments: list[Segment] = []
    leading: list[str] = []
    differences = SequenceMatcher(None, old.labels, new, autojunk=False).get_opcodes()
    for operation, old_start, old_end, new_start, new_end in differences:
        intervals, labels = old.segments[old_start:old_end], new[new_start:new_end]
        if len(intervals) == len(labels):
            segments += [replace(s, label=x) for s, x in zip(intervals, labels, strict=True)]
        elif operation == "replace":
            segments.append(Segment(intervals[0].start, intervals[-1].end, " ".join(labels)))
        elif operation == "insert" and segments:
            segments[-1] = replace(segments[-1], label=" ".join([segments[-1].label, *labels]))
        elif operation == "insert":
            leading += labels
    if leading and segments:
        segments[0] = replace(segments[0], label=" ".join([*leading, segments[0].label]))
    markers = [
        marker
        for marker in words.segments
        if marker.label in MARKERS and not any(marker.overlap(word) for word in segments)
    ]
    return Tier(words.name, sorted([*segments, *markers], key=lambda segment: segment.start))


def reconcile_tiers(
    original: SentenceTiers, edited: SentenceTiers, duration: float, align: WordAligner
) -> SentenceTiers:
    """Make every boundary of a word a boundary of its syllables and phones again.

    A boundary that was moved in one tier moves in the others. A word that no longer fits its
    phones is then aligned again inside its own interval, unless those phones are the person's.

    Args:
        duration: The length of the sentence's audio, in seconds.
    """
    moves: dict[float, float] = {}
    for old, new in zip(original.aligned, edited.aligned, strict=True):
        moves.update(_moved_boundaries(old, new))
    before = original.map(lambda tier: _move_boundaries(tier, moves))
    now = edited.map(lambda tier: _fill_pauses(_move_boundaries(tier, moves), duration))
    parts = [_reconcile_word(word, before, now, align) for word in now.words.segments]
    return SentenceTiers(
        words=Tier(WORDS, [s for part in parts for s in part.words.segments]),
        syllables=Tier(SYLLABLES, [s for part in parts for s in part.syllables.segments]),
        phones=Tier(PHONES, [s for part in parts for s in part.phones.segments]),
        others=edited.others,
    )


def _reconcile_word(
    word: Segment, before: SentenceTiers, now: SentenceTiers, align: WordAligner
) -> SentenceTiers:
    """The three tiers over one interval of the words tier."""
    as_edited = SentenceTiers(
        Tier(WORDS, [word]), now.syllables.crop(*word.span), now.phones.crop(*word.span)
    )
    has_manual_phones = (
        _speech_in(now.phones, word).labels != _speech_in(before.phones, word).labels
    )
    if has_manual_phones:
        return as_edited
    if word.label in MARKERS:
        return SentenceTiers(Tier(WORDS, [word]), Tier(SYLLABLES, [word]), Tier(PHONES, [word]))
    is_same_word = _speech_in(before.words, word).labels == [word.label]
    if is_same_word and _nests_in(now.syllables, word) and _nests_in(now.phones, word):
        return as_edited
    return align(word)


def _speech_in(tier: Tier, word: Segment) -> Tier:
    """The segments other than pauses whose middles lie in the word."""
    return Tier(tier.name, [s for s in tier.segments if word.contains(s.middle)]).without(*_PAUSES)


def _nests_in(tier: Tier, word: Segment) -> bool:
    """Whether the word's segments in this tier start and end exactly with it."""
    inside = _speech_in(tier, word).segments
    return bool(inside) and (inside[0].start, inside[-1].end) == word.span


def _moved_boundaries(old: Tier, new: Tier) -> Iterator[tuple[float, float]]:
    """The old and the new time of each boundary that has moved. Segments are paired by label."""
    removed = set(old.boundaries) - set(new.boundaries)
    added = set(new.boundaries) - set(old.boundaries)
    differences = SequenceMatcher(None, old.labels, new.labels, autojunk=False).get_opcodes()
    for _, old_start, old_end, new_start, new_end in differences:
        were, are = old.segments[old_start:old_end], new.segments[new_start:new_end]
        if len(were) != len(are):
            continue
        for was, now in zip(were, are, strict=True):
            for old_time, new_time in zip(was.span, now.span, strict=True):
                if old_time in removed and new_time in added:
                    yield old_time, new_time


def _move_boundaries(tier: Tier, moves: Mapping[float, float]) -> Tier:
    """Give inner boundaries their new times, except one that would pass a neighbour."""
    times = tier.boundaries
    new_time = {time: time for time in times}
    for earlier, time, later in zip(times, times[1:], times[2:], strict=False):
        if time in moves and new_time[earlier] < moves[time] < later:
            new_time[time] = moves[time]
    moved = [Segment(new_time[s.start], new_time[s.end], s.label) for s in tier.segments]
    return Tier(tier.name, moved)


def _fill_pauses(tier: Tier, duration: float) -> Tier:
    """Cover the time from 0 to `duration`: one pause in each gap, and silence at the ends."""
    segments: list[Segment] = []
    reached = 0.0
    for segment in tier.without(*_PAUSES).segments:
        if segment.start >= duration:
            continue
        if segment.start > reached:
            label = PAUSE_MARKER if segments else SILENCE_MARKER
            segments.append(Segment(reached, segment.start, label))
        segments.append(segment.clip(0.0, duration))
        reached = segments[-1].end
    if reached < duration:
        segments.append(Segment(reached, duration, SILENCE_MARKER))
    return Tier(tier.name, segments)
