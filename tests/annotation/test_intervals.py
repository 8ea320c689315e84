"""The interval operations, against sets of whole numbers."""

from hypothesis import given
from hypothesis import strategies as st

from corpus_tools import Segment, Tier

spans = st.lists(st.integers(0, 30), min_size=2, max_size=2).map(sorted)


def cells(start, end):
    return set(range(int(start), int(end)))


@given(spans, spans, st.integers(-5, 35))
def test_a_segment_behaves_as_the_set_of_its_instants(one, other, time):
    a, b = Segment(*one, "a", 0.5), Segment(*other, "b")
    assert a.overlap(b) == b.overlap(a) == len(cells(*one) & cells(*other))
    assert a.contains(time) == (time in cells(*one))
    assert cells(*a.clip(*other).span) == cells(*one) & cells(*other)
    assert a.clip(*other).is_within(*other)
    assert cells(*a.shift(time).span) == {cell + time for cell in cells(*one)}
    assert a.shift(time).shift(-time) == a


@given(st.lists(spans, max_size=6), spans)
def test_a_cropped_tier_keeps_exactly_what_lies_in_the_window(own, window):
    tier = Tier("words", [Segment(*span, str(number)) for number, span in enumerate(own)])
    shared = {str(number): cells(*span) & cells(*window) for number, span in enumerate(own)}
    cropped = {segment.label: cells(*segment.span) for segment in tier.crop(*window).segments}
    assert cropped == {label: inside for label, inside in shared.items() if inside}
