"""Tree-based state tying for triphones (Young, Odell and Woodland 1994)."""

import heapq
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count

import numpy as np

from corpus_tools._util.arrays import Flags, Floats, Ints
from corpus_tools.acoustic.gmm import STATES_PER_UNIT, AcousticModel
from corpus_tools.acoustic.tree import LEFT, RIGHT, Tree

# The least occupancy of a leaf, in frames, so that every tied state can be estimated.
_FEWEST_FRAMES = 150
# As a share of the variance of all frames: a leaf of near-equal frames must not gain without bound.
_VARIANCE_FLOOR = 0.05

# A phone state, and the indices of the units to its left and right.
Context = tuple[int, int, int]


@dataclass
class _Branch:
    """Some contexts of one phone state and, once split, the side and question that divide them."""

    members: Ints
    test: tuple[int, int] | None = None
    children: tuple["_Branch", ...] = ()


def grow_tree(
    moments: Mapping[Context, Floats], questions: Flags, states: int
) -> tuple[Tree, Floats]:
    """Grow the trees greedily, always making the split that raises the likelihood most.

    Args:
        moments: For each context, its occupancy and sums of x and x², (1 + 2 × dims,).
        questions: Each row is a set of units, (questions, units).
        states: The most leaves that all the trees may have together.

    Returns:
        The tree, and each leaf's moments, (leaves, 1 + 2 × dims).
    """
    contexts, table = np.array(sorted(moments)), np.array([moments[c] for c in sorted(moments)])
    floor = _VARIANCE_FLOOR * _variances(table.sum(axis=0))
    phone_states = range(STATES_PER_UNIT * questions.shape[1])
    roots = [_Branch(np.flatnonzero(contexts[:, 0] == phone_state)) for phone_state in phone_states]
    best_first: list[tuple[float, int, int, Flags, _Branch]] = []
    order = count()

    def consider(branch: _Branch) -> None:
        """Queue the branch's best split, if any leaves enough frames on both sides."""
        member_moments = table[branch.members]
        answers = np.vstack([questions[:, contexts[branch.members, 1 + s]] for s in (LEFT, RIGHT)])
        yes, whole = answers @ member_moments, member_moments.sum(axis=0)
        allowed = np.flatnonzero(np.minimum(yes[:, 0], whole[0] - yes[:, 0]) >= _FEWEST_FRAMES)
        if len(allowed):
            gains = _log_likelihood(yes[allowed], floor) + _log_likelihood(
                whole - yes[allowed], floor
            )
            best, gain = allowed[np.argmax(gains)], gains.max() - _log_likelihood(whole, floor)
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
    """Derive questions, (questions, units), for a language without phonetic features.

    The units' means are clustered bottom-up (Ward 1963), and every cluster is a question.
    """
    from scipy.cluster.hierarchy import linkage

    means = (model.weights[..., None] * model.means).sum(axis=1)
    means /= np.sqrt(model.variances.reshape(-1, means.shape[1]).mean(axis=0))
    centres = [means[model.states_in(unit)].mean(axis=0) for unit in model.units]
    groups = list(np.eye(len(centres), dtype=bool))
    for first, second in linkage(centres, "ward")[:-1, :2].astype(int):
        groups.append(groups[first] | groups[second])
    return np.array(groups)


def _flattened(roots: list[_Branch], questions: Flags, table: Floats) -> tuple[Tree, Floats]:
    """Store the branches as a `Tree`, children before parents, with each leaf's moments."""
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


def _log_likelihood(moments: Floats, floor: Floats) -> Floats:
    """Compute the log likelihood of frames under their own Gaussian, less a constant a frame."""
    spread = np.log(np.maximum(_variances(moments), floor)).sum(axis=-1)
    return np.asarray(-moments[..., 0] * spread / 2)
