import numpy as np
import pytest

from corpus_tools import InputError, Segment, Tier, segment_distance
from corpus_tools.agreement.lattice import Band
from tests.agreement.reference import distance, levenshtein, random_pair, tier_of

A = tier_of([0, 0.1, 0.2, 0.4, 0.5], "stOp")
B = tier_of([0, 0.12, 0.4, 0.5], "sop")
COSTS = {("a", "b"): 0.1, ("c", "d"): 9, ("a", None): 0.2, ("b", None): 12, ("bc", None): 20}


def test_the_worked_example():
    found = segment_distance(A, B)
    assert (found.distance, found.per_second) == (0.78, 1.56)
    assert [e.operation for e in found.edits] == ["match", "deletion", "substitution", "match"]
    assert [e.cost for e in found.edits] == pytest.approx([0.02, 0.2, 0.56, 0])
    assert (found.matches, found.substitutions, found.deletions, found.insertions) == (2, 1, 1, 0)


@pytest.mark.parametrize(
    "form", [{}, {"substitution": "ratio"}, {"spelling": 1}, {"costs": COSTS}], ids=str
)
def test_equal_to_the_quadratic_reference_symmetric_and_zero_on_itself(form):
    for seed in range(300):
        a, b = random_pair(seed)
        found = segment_distance(a, b, **form)
        assert found.distance == pytest.approx(distance(a, b, **form), abs=1e-7), seed
        assert segment_distance(b, a, **form).distance == pytest.approx(found.distance, abs=1e-7)
        assert segment_distance(a, a, **form).distance == 0
        assert [edit.a for edit in found.edits if edit.a] == a.segments


def test_without_times_it_is_levenshtein():
    for seed in range(100):
        a, b = random_pair(seed)
        labels = ([segment.label for segment in tier.segments] for tier in (a, b))
        assert segment_distance(a, b, timed=False).distance == levenshtein(*labels)
    words = tier_of([0, 1, 2], ["labas", "rytas"]), tier_of([0, 2], ["ratas"])
    assert segment_distance(*words, timed=False, spelling=1).distance == 6


def test_the_band_grows_in_step_with_the_tiers():
    chance = np.random.default_rng(0)
    for count in (1000, 100_000):
        a, b = (np.sort([0, *chance.uniform(0, count / 10, count), count / 10]) for _ in "ab")
        assert Band.around(a, b, 0.1).first[-1] < 20 * count


def test_gaps_unequal_ends_and_points():
    short = Tier("t", [Segment(0, 1, "a"), Segment(1, 1.5, " "), Segment(2, 3, "b")])
    found = segment_distance(short, tier_of([0, 1, 2, 4], ["a", "", "b"]))
    assert [(e.a.label, e.operation) for e in found.edits] == [
        ("a", "match"), ("", "match"), ("b", "match"), ("", "deletion"),
    ]  # fmt: skip
    assert found.distance == 1 + 2
    one, other = (Tier("p", [Segment(t, t, "H") for t in (0, at, 3)], "point") for at in (1, 1.25))
    assert (segment_distance(one, other).distance, segment_distance(one, other).matches) == (0.5, 3)
    assert segment_distance(Tier("t", []), Tier("t", [])).distance == 0


def test_an_overlap_is_named():
    with pytest.raises(InputError, match=r'"b" starts at 0.5 s, before "a" ends at 1 s'):
        segment_distance(Tier("t", [Segment(0, 1, "a"), Segment(0.5, 2, "b")]), A)


def test_like_phones_cost_less():
    def cost(label):
        one, other = tier_of([0, 0.5], ["t"]), tier_of([0, 0.5], [label])
        return segment_distance(one, other, costs="features").distance

    assert 0 < cost("t'") < cost("d'") < cost("k") < cost("m") < cost("a:") == 1


def test_a_boundary_moved_across_a_change_of_sound_costs_more():
    time = np.arange(8000) / 16000
    sound = np.concatenate([np.sin(2 * np.pi * hertz * time) for hertz in (300, 2000)])
    sound += np.random.default_rng(0).normal(0, 0.01, len(sound))

    def added(first, second):
        tiers = [tier_of([0, at, 1], "ab") for at in (first, second)]
        heard = segment_distance(*tiers, acoustic=1, audio=(sound, 16000))
        return heard.distance - segment_distance(*tiers).distance

    assert added(0.5, 0.5) == 0
    assert added(0.5, 0.6) > 2 * added(0.2, 0.3) > 0
