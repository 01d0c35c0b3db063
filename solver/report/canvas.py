"""What all charts share: their look, and turning a figure into SVG or PNG."""

import io
import textwrap
import threading
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#B8A800", "#8A929C")
FONTS = (
    "Segoe UI",
    "Helvetica Neue",
    "Noto Sans",
    "Arial",
    "DejaVu Sans",
    "Noto Sans Arabic",
    "Noto Sans Hebrew",
    "Noto Sans Devanagari",
    "Noto Sans Gujarati",
    "Noto Sans Thai",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "Nirmala UI",
)

_drawing = threading.Lock()  # matplotlib's settings and fonts are shared by all threads
warnings.filterwarnings("ignore", message="Glyph .* missing from|Matplotlib currently does not support")


@dataclass(frozen=True)
class Look:
    narrow: bool = False
    dark: bool = False

    @property
    def ink(self) -> str:
        return "#E6EAF0" if self.dark else "#1B2430"

    @property
    def paper(self) -> str:
        return "#1A2029" if self.dark else "#FFFFFF"

    @property
    def accent(self) -> str:
        return "#7DB7F5" if self.dark else "#1F5FA8"

    @property
    def muted(self) -> str:
        return "#8A929C"

    def axes(self, height: float) -> Any:
        return Figure((3.6 if self.narrow else 9.0, height), layout="constrained").add_subplot()

    def label(self, name: str) -> str:
        """Long names lose their middle, as they often differ only at the end."""
        longest = 18 if self.narrow else 40
        return name if len(name) <= longest else f"{name[: longest - 7]}…{name[-6:]}"

    def caption(self, text: str) -> str:
        return textwrap.fill(text, 30 if self.narrow else 90, max_lines=3, placeholder="…")

    def rows(self, names: Sequence[str], caption: str, extra_height: float = 0) -> Any:
        """Axes with one labelled row for each name, the first on top."""
        axes = self.axes(0.9 + 0.28 * len(names) + extra_height)
        axes.set_yticks(range(len(names)), [self.label(name) for name in names])
        axes.set_ylim(len(names) - 0.4, -0.6)
        axes.set_xlabel(self.caption(caption))
        axes.grid(axis="x")
        axes.locator_params(axis="x", nbins=4 if self.narrow else 8)
        axes.tick_params(axis="y", length=0)
        return axes

    def legend(self, axes: Any, handles: Sequence[Any], names: Sequence[str]) -> None:
        labels = [self.label(name) for name in names]
        across = 2 if self.narrow or max(map(len, labels)) > 22 else 5 if len(labels) == 5 else 4
        axes.figure.legend(handles, labels, loc="outside lower center", ncols=across, frameon=False, fontsize=9)


@cache
def _installed_fonts() -> list[str]:
    installed = {font.name for font in fontManager.ttflist}
    return [name for name in FONTS if name in installed]


def render(draw: Callable[[Look], Any], look: Look, image_format: str = "svg") -> bytes:
    """`draw` returns the axes that it drew on."""
    line = "#39424F" if look.dark else "#DDE2E8"
    settings: Any = {
        "text.parse_math": False,  # a name with $ signs is text
        "svg.fonttype": "none",  # the browser then sets the text, in any script
        "svg.hashsalt": "weighpoint",
        "font.family": [*_installed_fonts(), "sans-serif"],
        "font.size": 9 if look.narrow else 10,
        "axes.axisbelow": True,
        **dict.fromkeys(("axes.spines.top", "axes.spines.right", "axes.spines.left"), False),
        **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), look.ink),
        **dict.fromkeys(("axes.edgecolor", "grid.color", "xtick.color", "ytick.color"), line),
        **dict.fromkeys(("figure.facecolor", "axes.facecolor"), look.paper),
    }
    stream = io.BytesIO()
    metadata = {"Date": None} if image_format == "svg" else {}
    with _drawing, matplotlib.rc_context(settings):
        draw(look).figure.savefig(stream, format=image_format, dpi=180, metadata=metadata)
    return stream.getvalue()
