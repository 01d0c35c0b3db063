import warnings

import matplotlib
import pytest

from solver.report.charts import fonts
from solver.report.charts.canvas import ChartStyle, render
from tests.conftest import require

NAMES = ["परिवहन लागत", "物流成本", "Coût"]


def labels(drawn):
    def draw(style):
        drawn.append(style.rows(NAMES, "Weight"))
        return drawn[-1]

    return draw


def png_without_a_missing_letter():
    drawn = []
    with warnings.catch_warnings():
        warnings.filterwarnings("error", message="Glyph .* missing")
        render(labels(drawn), ChartStyle(), "png")
    return [label.get_text() for label in drawn[-1].get_yticklabels()]


def test_a_png_takes_any_font_that_has_the_letters():
    require(all(map(fonts.can_be_drawn, NAMES)), "A font for Hindi and one for Chinese")
    assert png_without_a_missing_letter() == NAMES


def test_names_that_no_font_has_are_numbered_and_not_drawn_as_boxes(monkeypatch):
    monkeypatch.setattr(fonts, "_font_with", lambda letter: "DejaVu Sans" if letter == "û" else None)
    assert png_without_a_missing_letter() == ["[1]", "[2]", "Coût"]


@pytest.mark.filterwarnings("ignore:Glyph")  # an SVG's text is only measured
def test_a_users_own_matplotlib_settings_change_nothing():
    plain = render(labels([]), ChartStyle())
    with matplotlib.rc_context({"lines.linewidth": 9, "grid.linestyle": ":", "savefig.bbox": "tight"}):
        assert render(labels([]), ChartStyle()) == plain
