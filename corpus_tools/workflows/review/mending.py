"""Make a sentence's tiers agree again after a person's edit, and move nothing that they set."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from corpus_tools.annotation.markers import MARKERS, PAUSE_MARKER, SILENCE_MARKER
from corpus_tools.annotation.model import Segment, Tier

# Aligns a text between two times, and gives words, syllables and phones.
Aligner = Callable[[str, float, float], Sequence[Tier]]
_Span = tuple[float, float]


def is_set_by_hand(original: Sequence[Tier], tiers: Sequence[Tier]) -> bool:
    """Whether more was done than to retype, blank or join words."""
    return not _times(tiers[0]) <= _times(original[0]) or tiers[1:3] != original[1:3]


def text_of(words: Tier) -> str:
    """Without the pauses, which the aligner finds again."""
    return " ".join(
        s.label for s in words.segments if s.label not in (PAUSE_MARKER, SILENCE_MARKER)
    )


def retyped(words: Tier, text: str) -> Tier:
    """Put a new text into the old words' intervals."""
    said = [segment for segment in words.segments if segment.label not in MARKERS]
    new = [word for word in text.split() if word not in MARKERS]
    segments, waiting = [], list[str]()
    for kind, i, end, j, last in SequenceMatcher(
        None, [s.label for s in said], new, False
    ).get_opcodes():
        if kind == "equal" or end - i == last - j:
            segments += [replace(s, label=x) for s, x in zip(said[i:end], new[j:last], strict=True)]
        elif kind == "replace":
            segments.append(Segment(said[i].start, said[end - 1].end, " ".join(new[j:last])))
        elif kind == "insert" and segments:
            segments[-1] = replace(segments[-1], label=" ".join([segments[-1].label, *new[j:last]]))
        else:
            waiting += new[j:last]
    if waiting and segments:
        segments[0] = replace(segments[0], label=" ".join([*waiting, segments[0].label]))
    pauses = [
        p
        for p in words.segments
        if p.label in MARKERS and not any(_overlap(p, s) for s in segments)
    ]
    return Tier(words.name, sorted([*segments, *pauses], key=lambda segment: segment.start))


def mended(
    original: Sequence[Tier], tiers: Sequence[Tier], duration: float, align: Aligner
) -> list[Tier]:
    """A boundary that moved in one tier moves in the others; a word that no longer fits its
    phones gets new ones, within its own interval, unless those phones are the person's."""
    moves = {
        old: new for pair in zip(original, tiers[:3], strict=False) for old, new in _moves(*pair)
    }
    before = [_followed(tier, moves) for tier in original[:3]]
    words, *lower = (_filled(_followed(tier, moves), duration) for tier in tiers[:3])
    parts: list[list[Segment]] = [[], [], []]
    for word in words.segments:
        syllables, phones = (_within(tier, word) for tier in lower)
        labels, old_labels = ([s.label for s in _within(t, word)] for t in (lower[1], before[2]))
        is_nested = all(
            own and (own[0].start, own[-1].end) == _span(word) for own in (syllables, phones)
        )
        is_same_word = [s.label for s in _within(before[0], word)] == [word.label]
        if word.label in MARKERS and labels == old_labels:
            own = [[word]] * 3
        elif (
            word.label not in MARKERS and labels == old_labels and not (is_nested and is_same_word)
        ):
            own = [list(tier.segments) for tier in align(word.label, word.start, word.end)]
        else:
            own = [[word], _clipped(lower[0], word), _clipped(lower[1], word)]
        for part, segments in zip(parts, own, strict=True):
            part += segments
    return [*(Tier(t.name, part) for t, part in zip(tiers, parts, strict=False)), *tiers[3:]]


def without_pauses(tiers: Sequence[Tier], start: float, end: float) -> list[Tier]:
    """Stretch the speech over the whole span, as a person has said that it is all speech."""
    said = [segment for segment in tiers[0].segments if segment.label not in MARKERS]
    first, last = said[0].start, said[-1].end
    return [
        Tier(
            tier.name,
            [
                Segment(
                    start if s.start == first else s.start, end if s.end == last else s.end, s.label
                )
                for s in tier.segments
                if first <= s.start < last
            ],
        )
        for tier in tiers
    ]


def _times(tier: Tier) -> set[float]:
    return {time for segment in tier.segments for time in _span(segment)}


def _span(segment: Segment) -> _Span:
    return segment.start, segment.end


def _overlap(one: Segment, other: Segment) -> bool:
    return min(one.end, other.end) > max(one.start, other.start)


def _moves(old: Tier, new: Tier) -> Iterator[_Span]:
    """Each boundary that has moved, with its new time."""
    before, after = ([segment.label for segment in tier.segments] for tier in (old, new))
    pairs = [
        pair
        for _, i, end, j, last in SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
        if end - i == last - j
        for pair in zip(old.segments[i:end], new.segments[j:last], strict=True)
    ]
    gone, come = _times(old) - _times(new), _times(new) - _times(old)
    for was, now in pairs:
        yield from (
            (a, b) for a, b in zip(_span(was), _span(now), strict=True) if a in gone and b in come
        )


def _followed(tier: Tier, moves: dict[float, float]) -> Tier:
    """As it was, if following would turn a segment inside out."""
    times = sorted(_times(tier))
    taken: dict[float, float] = {}
    for earlier, time, later in zip(times, times[1:], times[2:], strict=False):
        if time in moves and taken.get(earlier, earlier) < moves[time] < later:
            taken[time] = moves[time]
    moved = [
        Segment(taken.get(s.start, s.start), taken.get(s.end, s.end), s.label)
        for s in tier.segments
    ]
    return Tier(tier.name, moved)


def _filled(tier: Tier, duration: float) -> Tier:
    """Gaps become pauses, and pauses that meet become one."""
    segments: list[Segment] = []
    said = [
        s
        for s in tier.segments
        if s.label not in (PAUSE_MARKER, SILENCE_MARKER) and s.start < duration
    ]
    for segment in (*said, Segment(duration, duration, "")):
        reached = segments[-1].end if segments else 0.0
        if segment.start > reached:
            is_edge = not segments or not segment.label
            segments.append(
                Segment(reached, segment.start, SILENCE_MARKER if is_edge else PAUSE_MARKER)
            )
        if segment.label:
            segments.append(
                Segment(max(segment.start, 0), min(segment.end, duration), segment.label)
            )
    return Tier(tier.name, segments)


def _within(tier: Tier, word: Segment) -> list[Segment]:
    """The speech whose middle lies in the word."""
    inside = (s for s in tier.segments if word.start <= (s.start + s.end) / 2 < word.end)
    return [segment for segment in inside if segment.label not in (PAUSE_MARKER, SILENCE_MARKER)]


def _clipped(tier: Tier, word: Segment) -> list[Segment]:
    touching = (segment for segment in tier.segments if _overlap(segment, word))
    return [Segment(max(s.start, word.start), min(s.end, word.end), s.label) for s in touching]
