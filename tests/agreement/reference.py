"""The definition, written plainly and slowly."""

import random
from itertools import pairwise

from corpus_tools import Segment, Tier


def levenshtein(a, b):
    row = list(range(len(b) + 1))
    for i, one in enumerate(a, 1):
        before, row = row, [i]
        for j, other in enumerate(b, 1):
            row.append(min(before[j] + 1, row[-1] + 1, before[j - 1] + (one != other)))
    return row[-1]


def distance(a, b, substitution="sum", spelling=0, costs=None):
    def weight(one, other):
        return (costs or {}).get((one, other), (costs or {}).get((other, one), one != other))

    def pair(x, y):
        offsets, lengths = abs(x.start - y.start) + abs(x.end - y.end), x.duration + y.duration
        if substitution == "ratio" and x.label != y.label:
            return offsets / lengths if lengths else float("inf") if offsets else 0
        letters = spelling and spelling * levenshtein(x.label, y.label)
        return offsets + weight(x.label, y.label) * lengths + letters

    def drop(x, at):
        own = weight(x.label, None) * x.duration + spelling * len(x.label)
        return abs(x.start - at) + abs(x.end - at) + own

    a, b = a.segments, b.segments
    best = {(0, 0): 0.0}
    for i in range(len(a) + 1):
        for j in range(not i, len(b) + 1):
            ways = [best[i - 1, j - 1] + pair(a[i - 1], b[j - 1])] if i and j else []
            ways += [best[i - 1, j] + drop(a[i - 1], b[j - 1].end if j else 0)] if i else []
            ways += [best[i, j - 1] + drop(b[j - 1], a[i - 1].end if i else 0)] if j else []
            best[i, j] = min(ways)
    return best[len(a), len(b)]


def tier_of(edges, labels):
    return Tier("t", [Segment(a, b, x) for (a, b), x in zip(pairwise(edges), labels, strict=True)])


def random_pair(seed, most=45):
    """Tiers over one span: even or in bursts, and unrelated or one a shifted copy of the other."""
    chance = random.Random(seed)
    span, inventory = (
        chance.choice([0.5, 4, 60]),
        chance.choice([["a"], ["a", "bc"], list("abcdefgh")]),
    )

    def inner():
        centres = [chance.uniform(0, span) for _ in range(chance.choice([1, 3, 40]))]
        spread = span * chance.choice([0.003, 0.05, 0.3])
        return [chance.gauss(chance.choice(centres), spread) for _ in range(chance.randrange(most))]

    first = inner()
    shift = span * chance.choice([0.001, 0.02, 0.2])
    second = [time + shift for time in first] if (is_copy := chance.random() < 0.5) else inner()
    labels = [chance.choices(inventory, k=most + 1) for _ in range(2)]
    return [
        tier_of(
            [0, *sorted(min(max(round(t, 3), 0), span) for t in times), span], own[: len(times) + 1]
        )
        for times, own in ((first, labels[0]), (second, labels[not is_copy]))
    ]
