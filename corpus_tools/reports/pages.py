"""Render HTML pages with Jinja, and make and save matplotlib figures in one style."""

import base64
import io
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2

from corpus_tools._util.files import replacing, write_text
from corpus_tools.reports.wording import counted, length

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BLUE, ORANGE, GREY = "#2f7fbf", "#f09a1a", "#a3a9b0"
_STYLE = {
    # A label is never a formula, and the browser has more letters than matplotlib's font.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "garsynas",
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def write_page(
    path: Path, template: str, filters: Mapping[str, Callable[..., Any]], **values: object
) -> None:
    """Render one of `templates/` with these values and further Jinja filters."""
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters |= {"duration": length, "counted": counted, **filters}
    write_text(path, pages.get_template(template).render(**values))


@contextmanager
def plotting() -> Iterator[None]:
    """Use our style for the figures that are made and saved inside this context."""
    import matplotlib

    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def new_figure(width: float, height: float) -> "Figure":
    """A figure of this size in inches, which pyplot and its global state know nothing of."""
    from matplotlib.figure import Figure

    return Figure((width, height), layout="constrained")


def save_figure(figure: "Figure", path: Path) -> None:
    """Save a figure in the format that the path's extension names."""
    with replacing(path) as temporary:
        figure.savefig(temporary, format=path.suffix[1:].lower(), dpi=110)


def figure_address(figure: "Figure") -> str:
    """A figure as the data URL of an SVG. It has no date, so equal plots give equal bytes."""
    drawing = io.BytesIO()
    figure.savefig(drawing, format="svg", metadata={"Date": None})
    return data_address("image/svg+xml", drawing.getvalue())


def data_address(kind: str, data: bytes) -> str:
    """A data URL, by which a page holds a file of this media type inside itself."""
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"
