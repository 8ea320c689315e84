"""Plot an experiment's word accuracies with their intervals."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from corpus_tools.reports.pages import new_figure, plotting, save_figure

# matplotlib's markers, one for each number of Gaussians.
_MARKERS = "osD^v"
# The share of a row's height over which its points are spread.
_SPREAD = 0.6


def write_plot(path: Path, outcomes: Sequence[Mapping[str, Any]]) -> None:
    """Plot ZT (100 − WER) with a row for each set of units, and a point for each GMM size."""
    names, sizes = (
        list(dict.fromkeys(row[key] for row in outcomes)) for key in ("units", "gaussians")
    )
    with plotting():
        figure = new_figure(6.5, 1.2 + len(names) * (0.18 + 0.1 * len(sizes)))
        axes = figure.subplots()
        for index, size in enumerate(sizes):
            own = [row for row in outcomes if row["gaussians"] == size]
            offset = _SPREAD * ((index + 0.5) / len(sizes) - 0.5)
            places = [names.index(row["units"]) + offset for row in own]
            values, margins = ([row[key] for row in own] for key in ("zt", "margin"))
            axes.errorbar(
                values,
                places,
                xerr=margins,
                fmt=_MARKERS[index % len(_MARKERS)],
                capsize=2,
                label=size,
            )
        axes.set_yticks(range(len(names)), names)
        axes.set(xlabel="word accuracy ZT, %, with 95% intervals", ylim=(len(names) - 0.5, -0.5))
        axes.grid(axis="x", linewidth=0.3)
        figure.legend(title="Gaussians", loc="outside right upper", frameon=False)
        save_figure(figure, path)
