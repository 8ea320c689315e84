"""Grow the decision tree: split the contexts of a place where that raises the likelihood most."""

import heapq
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, Ints
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.tree import LEFT, RIGHT, Tree

_FEWEST_FRAMES = 150
_VARIANCE_FLOOR = 0.05

Context = tuple[int, int, int]


@dataclass
class _Branch:
    """Some contexts of one place, and once split, the side and question that part them."""

    members: Ints
    test: tuple[int, int] | None = None
    children: tuple["_Branch", ...] = ()


def grow_tree(
    moments: Mapping[Context, Floats], questions: Flags, states: int
) -> tuple[Tree, Floats]:
    """A tree of up to `states` leaves, and each leaf's moments.

    Args:
        moments: For each place with its left and right unit: a count, sums and sums of squares.
        questions: Each row is a set of units.
    """
    contexts, table = np.array(sorted(moments)), np.array([moments[c] for c in sorted(moments)])
    floor = _VARIANCE_FLOOR * _variances(table.sum(axis=0))
    places = range(STATES_PER_UNIT * questions.shape[1])
    roots = [_Branch(np.flatnonzero(contexts[:, 0] == place)) for place in places]
    best_first: list[tuple[float, int, int, Flags, _Branch]] = []
    order = count()

    def consider(branch: _Branch) -> None:
        own = table[branch.members]
        answers = np.vstack([questions[:, contexts[branch.members, 1 + s]] for s in (LEFT, RIGHT)])
        yes, whole = answers @ own, own.sum(axis=0)
        allowed = np.flatnonzero(np.minimum(yes[:, 0], whole[0] - yes[:, 0]) >= _FEWEST_FRAMES)
        if len(allowed):
            gains = _likelihood(yes[allowed], floor) + _likelihood(whole - yes[allowed], floor)
            best, gain = allowed[np.argmax(gains)], gains.max() - _likelihood(whole, floor)
            heapq.heappush(best_first, (-gain, next(order), int(best), answers[best], branch))

    for root in roots:
        consider(root)
    for _ in range(states - len(roots)):
        if best_first:
            _, _, test, answers, branch = heapq.heappop(best_first)
            branch.test = divmod(test, len(questions))
            branch.children = _Branch(branch.members[answers]), _Branch(branch.members[~answers])
            for child in branch.children:
                consider(child)
    return _flattened(roots, questions, table)


def clustered_questions(model: AcousticModel) -> Flags:
    """For a language without phone features: every group that clustering the units forms."""
    from scipy.cluster.hierarchy import linkage

    means = (model.weights[..., None] * model.means).sum(axis=1)
    means /= np.sqrt(model.variances.reshape(-1, means.shape[1]).mean(axis=0))
    centres = [means[model.states_in(unit)].mean(axis=0) for unit in model.units]
    groups = list(np.eye(len(centres), dtype=bool))
    for first, second in linkage(centres, "ward")[:-1, :2].astype(int):
        groups.append(groups[first] | groups[second])
    return np.array(groups)


def _flattened(roots: list[_Branch], questions: Flags, table: Floats) -> tuple[Tree, Floats]:
    nodes: list[tuple[int, ...]] = []
    leaves: list[Floats] = []

    def refer_to(branch: _Branch) -> int:
        if branch.test is None:
            leaves.append(table[branch.members].sum(axis=0))
            return ~(len(leaves) - 1)
        children = [refer_to(child) for child in branch.children]
        nodes.append((*branch.test, *children))
        return len(nodes) - 1

    references = np.array([refer_to(root) for root in roots], np.int32)
    return Tree(questions, np.array(nodes, np.int32).reshape(-1, 4), references), np.array(leaves)


def _variances(moments: Floats) -> Floats:
    means, squares = np.split(moments[..., 1:] / moments[..., :1], 2, axis=-1)
    return np.asarray(squares - means**2)


def _likelihood(moments: Floats, floor: Floats) -> Floats:
    """Of frames under their own Gaussian, less a constant for each frame."""
    spread = np.log(np.maximum(_variances(moments), floor)).sum(axis=-1)
    return np.asarray(-moments[..., 0] * spread / 2)
