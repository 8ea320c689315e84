"""Draw confusions: the matrix in log scale, the dendrogram, and the boundaries' deviations.

The first two follow Dobrišek et al., with the null unit among the labels.
"""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.ticker import FuncFormatter, NullFormatter
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from corpus_tools._util.arrays import Floats
from corpus_tools.reports.pages import BLUE, GREY
from corpus_tools.reports.wording import label_text

# Limits that keep a plot readable: the labels in it, and the letters of one.
MOST_LABELS = 200
_LONGEST_LABEL = 18
# A matrix with more labels than this has them on all four sides.
_MANY_LABELS = 60
# The similarity of labels that are never confused, so that its logarithm is finite.
_LEAST_SIMILARITY = 1e-4


class Matrix(NamedTuple):
    """The confusion matrix of the commonest labels.

    Attributes:
        labels: The last one is None, the null unit of deletions and insertions.
        counts: Of shape (labels, labels), with the first annotator's labels in the rows.
    """

    labels: list[str | None]
    counts: Floats

    @classmethod
    def of(cls, confusions: Mapping[tuple[str | None, str | None], int]) -> "Matrix":
        uses: Counter[str | None] = Counter()
        for pair, count in confusions.items():
            uses.update({label: count for label in pair if label is not None})
        labels = [*(label for label, _ in uses.most_common(MOST_LABELS)), None]
        numbers, counts = {x: n for n, x in enumerate(labels)}, np.zeros((len(labels),) * 2)
        for (one, other), count in confusions.items():
            if one in numbers and other in numbers:
                counts[numbers[one], numbers[other]] = count
        return cls(labels, counts)

    def clusters(self) -> Floats:
        """Cluster the labels by average linkage; SciPy's linkage matrix, of shape (labels - 1, 4).

        Two labels lie near each other if they are confused often, for how often they are used.
        """
        mutual = self.counts + self.counts.T
        uses = np.maximum(mutual.sum(axis=1), 1)
        apart = -np.log10(np.maximum(mutual / np.sqrt(np.outer(uses, uses)), _LEAST_SIMILARITY))
        return np.asarray(hierarchy.linkage(squareform(apart, checks=False), "average"))

    def clustered(self) -> "Matrix":
        """In the dendrogram's order, but with the null unit last."""
        leaves = [self.labels[index] for index in hierarchy.leaves_list(self.clusters())]
        return self.ordered(sorted(leaves, key=lambda label: label is None))

    def ordered(self, labels: list[str | None]) -> "Matrix":
        order = [self.labels.index(label) for label in labels]
        return Matrix(labels, self.counts[np.ix_(order, order)])

    @property
    def names(self) -> list[str]:
        return [label_text(label, _LONGEST_LABEL) for label in self.labels]


def draw_matrix(axes: Axes, matrix: Matrix) -> None:
    """Colour each cell by its share of its row, in log scale."""
    shares = matrix.counts / np.maximum(matrix.counts.sum(axis=1, keepdims=True), 1)
    scale = LogNorm(min(shares[shares > 0].min(initial=1) / 2, 0.01), 1)
    image = axes.imshow(np.ma.masked_equal(shares, 0), "Blues", norm=scale, interpolation="none")
    places = range(len(shares))
    axes.set_xticks(places, matrix.names, rotation=90)
    axes.set_yticks(places, matrix.names)
    is_large = len(shares) > _MANY_LABELS
    axes.tick_params(length=2, labelsize=8, labeltop=is_large, labelright=is_large)
    for line in range(5, len(shares), 5):
        axes.axhline(line - 0.5, color=GREY, linewidth=0.3)
        axes.axvline(line - 0.5, color=GREY, linewidth=0.3)
    bar = axes.figure.colorbar(image, ax=axes, shrink=min(20 / len(shares), 0.8), anchor=(0, 1))
    bar.set_label("share of the row")
    bar.ax.yaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{100 * share:g}%"))
    bar.ax.yaxis.set_minor_formatter(NullFormatter())


def draw_dendrogram(axes: Axes, matrix: Matrix) -> None:
    hierarchy.dendrogram(
        matrix.clusters(), ax=axes, labels=matrix.names, leaf_rotation=90, leaf_font_size=8,
        link_color_func=lambda _: BLUE,
    )  # fmt: skip
    axes.set_ylabel("−log₁₀ of how often they are confused")
    for text in axes.get_xticklabels():
        text.set_fontweight("bold" if text.get_text() == label_text(None) else "normal")


def draw_deviations(axes: Axes, milliseconds: Floats) -> None:
    """A histogram of signed deviations. The farthest 5% are gathered in the two outer bars."""
    reach = max(float(np.percentile(np.abs(milliseconds), 95)), 20)
    shown = np.clip(milliseconds, -reach, reach)
    # 41 bars, centred on zero and on both limits.
    axes.hist(
        shown, np.linspace(-1.025 * reach, 1.025 * reach, 42).tolist(), color=BLUE, rwidth=0.9
    )
    axes.set_xlabel("ms by which the second annotator is later; the outer bars hold all beyond")
    axes.set_ylabel("boundaries")
