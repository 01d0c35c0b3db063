"""Words as pictures, for a format that cannot set their script."""

import io
from collections.abc import Sequence

import matplotlib.style
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from solver.report.charts.canvas import NO_DATES, drawing_lock
from solver.report.charts.fonts import ALWAYS_THERE, fonts_for

POINTS = 10
HEIGHT, DEPTH = 1.5, 0.4  # of a page and of its part below the baseline, in ems


def words_as_pdf(words: Sequence[str]) -> bytes:
    """A PDF with a page for each text, as wide as that text."""
    stream = io.BytesIO()
    settings = {"text.parse_math": False, "pdf.fonttype": 42, "font.size": POINTS}
    with (
        drawing_lock,
        matplotlib.style.context(["default", settings]),
        PdfPages(stream, metadata=NO_DATES["pdf"]) as pdf,
    ):
        for text in words:
            figure = Figure((1, HEIGHT * POINTS / 72))
            label = figure.text(0, DEPTH / HEIGHT, text, family=[*fonts_for([text]), ALWAYS_THERE])
            figure.set_figwidth(max(0.02, label.get_window_extent().x1 / figure.dpi + 0.01))
            pdf.savefig(figure, transparent=True)
    return stream.getvalue()
