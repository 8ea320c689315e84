"""Draw a DTW path with its band, both energy contours and the local distortion.

The layout follows Lipeika and Lipeikienė's figure of time warping.
"""

from pathlib import Path
from typing import Any

import numpy as np

from corpus_tools.features.mfcc import FRAME_RATE
from corpus_tools.matching.dtw import best_path
from corpus_tools.matching.templates import Matcher, SpokenWord
from corpus_tools.reports.pages import BLUE, GREY, ORANGE, new_figure, plotting, save_figure

_PANELS: Any = [[".", "distortion"], ["template", "path"], [".", "test"]]


def write_path_figure(path: Path, matcher: Matcher, test: SpokenWord, template: SpokenWord) -> None:
    """Plot the alignment of `test`, along the x axis, with `template`, along the y axis."""
    local = matcher.analysis.distortions(test.pattern.frames, template.pattern.frames)
    cells = best_path(local, matcher.warping, matcher.band)
    across, up = ((np.arange(count) + 0.5) / FRAME_RATE for count in local.shape)
    width, height = np.array(local.shape) / FRAME_RATE
    with plotting():
        figure = new_figure(6.5, 6.5)
        axes = figure.subplot_mosaic(_PANELS, width_ratios=[1, 4], height_ratios=[1, 4, 1])
        axes["path"].imshow(
            local.T, "Greys", origin="lower", aspect="auto", extent=(0, width, 0, height), alpha=0.5
        )
        if matcher.warping != "linear":
            for side in (-1, 1):
                band_edge = up[[0, -1]] + side * matcher.band * height
                axes["path"].plot(across[[0, -1]], band_edge, "--", color=BLUE)
        axes["path"].plot(across[cells[:, 0]], up[cells[:, 1]], color=ORANGE, linewidth=2.5)
        axes["path"].set(xlim=(0, width), ylim=(0, height), xticklabels=[], yticklabels=[])
        axes["distortion"].plot(across[cells[:, 0]], local[cells[:, 0], cells[:, 1]], color=ORANGE)
        axes["distortion"].set(xlim=(0, width), xticklabels=[], ylabel="distortion", ylim=0)
        axes["distortion"].set_title(f"{template.label}: the {matcher.warping} path and its band")
        heard, known = (
            take.pattern.loudness - take.pattern.loudness.max() for take in (test, template)
        )
        axes["test"].fill_between(across, heard, heard.min(), color=GREY)
        axes["test"].set(xlim=(0, width), xlabel=f"test {test.name}, s", ylabel="dB")
        axes["template"].fill_betweenx(up, known, known.min(), color=GREY)
        axes["template"].set(ylim=(0, height), ylabel=f"template {template.name}, s", xlabel="dB")
        save_figure(figure, path)
