"""What all charts share: their look, and turning a figure into an SVG, a PNG or a PDF."""

import io
import textwrap
import threading
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from solver.report.charts.fonts import can_be_drawn, fonts_for, usual_fonts

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#B8A800", "#8A929C")
GREYS = (
    "#1A1A1A",
    "#A6A6A6",
    "#595959",
    "#D0D0D0",
    "#3A3A3A",
    "#8C8C8C",
    "#737373",
    "#BBBBBB",
)  # neighbours differ most
IMAGE_FORMATS = ("svg", "png", "pdf")
DOTS_PER_INCH = 300
PRINTED_WIDTH = 6.4  # inches, between the margins of an A4 page
NO_DATES = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}  # so that the same chart is the same file
NO_FONT = "A number in brackets stands for a name that no font on the server can draw."

drawing_lock = threading.Lock()  # matplotlib's settings and fonts are shared by all threads
# An SVG's text is only measured here, so a letter that is missing does no harm.
warnings.filterwarnings("ignore", message="Glyph .* missing from|Matplotlib currently does not support")


@dataclass(frozen=True)
class ChartStyle:
    narrow: bool = False
    dark: bool = False
    grey: bool = False
    printed: bool = False  # at its size in a document
    texts: list[str] = field(default_factory=list)  # the users' words that have been asked for
    stand_ins: Mapping[str, str] = field(default_factory=dict)  # for those that cannot be drawn

    @property
    def ink(self) -> str:
        return self._colour("#1B2430", dark="#E6EAF0", grey="#111111")

    @property
    def paper(self) -> str:
        return self._colour("#FFFFFF", dark="#1A2029", grey="#FFFFFF")

    @property
    def accent(self) -> str:
        return self._colour("#1F5FA8", dark="#7DB7F5", grey="#333333")

    @property
    def caution(self) -> str:
        return self._colour("#7A4F00", dark="#F3C969", grey="#333333")

    @property
    def muted(self) -> str:
        return self._colour("#8A929C", dark="#8A929C", grey="#999999")

    @property
    def line(self) -> str:
        return self._colour("#DDE2E8", dark="#39424F", grey="#E0E0E0")

    @property
    def palette(self) -> Sequence[str]:
        return GREYS if self.grey else PALETTE

    def _colour(self, light: str, dark: str, grey: str) -> str:
        if self.grey:
            return grey
        return dark if self.dark else light

    @property
    def width(self) -> float:
        """In inches."""
        if self.narrow:
            return 3.6
        return PRINTED_WIDTH if self.printed else 9.0

    def axes(self, height: float) -> Axes:
        return Figure((self.width, height), layout="constrained").add_subplot()

    def whole_label(self, name: str) -> str:
        """A name, or what stands in for it if it cannot be drawn."""
        self.texts.append(name)
        return self.stand_ins.get(name, name)

    def label(self, name: str) -> str:
        """A name as a chart shows it. Long names lose their middle, as they often differ only at the end."""
        name = self.whole_label(name)
        longest = 18 if self.narrow else 40
        return name if len(name) <= longest else f"{name[: longest - 7]}…{name[-6:]}"

    def caption(self, text: str, scale: float = 1) -> str:
        """The text in lines. `scale` is for one in smaller type, or that has the whole width."""
        letters = 30 if self.narrow else 15 * (self.width - 3)  # the names on the left take up to three inches
        return textwrap.fill(text, round(scale * letters), max_lines=5, placeholder="…")

    def rows(self, names: Sequence[str], caption: str, extra_height: float = 0) -> Axes:
        """Axes with one labelled row for each name, the first on top."""
        row_height = 0.2 if self.printed else 0.28
        axes = self.axes(0.9 + row_height * len(names) + extra_height)
        axes.set_yticks(range(len(names)), [self.label(name) for name in names])
        axes.set_ylim(len(names) - 0.4, -0.6)
        axes.set_xlabel(self.caption(caption))
        axes.grid(axis="x")
        axes.locator_params(axis="x", nbins=4 if self.narrow else 8)
        axes.tick_params(axis="y", length=0)
        return axes

    def legend(self, axes: Axes, handles: Sequence[Any], names: Sequence[str]) -> None:
        labels = [self.label(name) for name in names]
        across = 5 if len(labels) == 5 else 4  # which leaves no entry alone on a second row
        if self.narrow or max(map(len, labels)) > (14 if self.printed else 22):
            across = 2
        axes.figure.legend(handles, labels, loc="outside lower center", ncols=across, frameon=False, fontsize=9)


def render(
    draw: Callable[[ChartStyle], Axes], style: ChartStyle, image_format: str = "svg", caution: str = ""
) -> bytes:
    """Draws a chart as an image.

    `draw` returns the axes that it drew on. `caution` stands above it, as a chart travels without its page.
    """
    settings: Any = {
        "text.parse_math": False,  # a name with $ signs is text
        "svg.fonttype": "none",  # the browser then sets the text, in any script
        "svg.hashsalt": "weighpoint",
        "font.family": [*usual_fonts(), "sans-serif"],
        "font.size": 9 if style.narrow or style.printed else 10,
        "pdf.fonttype": 42,  # TrueType, as many journals refuse Type 3
        "axes.axisbelow": True,
        **dict.fromkeys(("axes.spines.top", "axes.spines.right", "axes.spines.left"), False),
        **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), style.ink),
        **dict.fromkeys(("axes.edgecolor", "grid.color", "xtick.color", "ytick.color"), style.line),
        **dict.fromkeys(("figure.facecolor", "axes.facecolor"), style.paper),
    }
    stream = io.BytesIO()
    with drawing_lock, matplotlib.style.context(["default", settings]):  # "default" sets a user's matplotlibrc aside
        style = replace(style, texts=[])
        figure = _figure_of(draw(style))
        style.texts.append(caution)  # it may name a part of the panel
        if image_format != "svg" and not all(text.isascii() for text in style.texts):
            figure = _with_every_letter(draw, style)
        if caution:
            _put_above(figure, caution, style)
        figure.savefig(stream, format=image_format, dpi=DOTS_PER_INCH, metadata=NO_DATES.get(image_format, {}))
    return stream.getvalue()


def _figure_of(axes: Axes) -> Figure:
    assert isinstance(axes.figure, Figure)
    return axes.figure


def _put_above(figure: Figure, caution: str, style: ChartStyle) -> None:
    lines = textwrap.wrap(f"{caution} {figure.get_suptitle()}", 50 if style.narrow else round(15 * style.width))
    figure.set_figheight(figure.get_figheight() + 0.16 * len(lines))
    figure.suptitle("\n".join(lines), x=0.01, ha="left", fontsize=8.5, color=style.caution)


def _with_every_letter(draw: Callable[[ChartStyle], Axes], style: ChartStyle) -> Figure:
    matplotlib.rcParams["font.family"] = list(dict.fromkeys([*usual_fonts(), *fonts_for(style.texts)]))
    missing = [text for text in dict.fromkeys(style.texts) if not can_be_drawn(text)]
    stand_ins = {text: f"[{number}]" for number, text in enumerate(missing, 1)}
    figure = _figure_of(draw(replace(style, stand_ins=stand_ins)))
    if missing:
        figure.suptitle(style.caption(NO_FONT), fontsize=8)
    return figure
