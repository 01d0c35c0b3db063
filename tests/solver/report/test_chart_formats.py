"""Charts as PDF, SVG and PNG, in greyscale too."""

import io
import re

import numpy as np
import pytest
from PIL import Image

from solver.analysis import Analysis
from solver.report.charts import bayesian_charts
from solver.report.charts.canvas import ChartStyle
from solver.report.charts.catalogue import CHARTS, draw_chart
from solver.solve import solve
from tests.builders import flat_project, study

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def analysis():
    return Analysis(solve(study(2, (2, 3), 4)))


def test_every_chart_can_be_had_in_grey(analysis):
    charts = [chart for chart in CHARTS.values() if chart.applies(analysis)]
    assert len(charts) > 10
    for chart in charts:
        colours = re.findall("#([0-9a-f]{6})\\b", draw_chart(chart, analysis, 0, ChartStyle(grey=True), "svg").decode())
        assert colours and all(colour == colour[:2] * 3 for colour in colours), chart.draw


def test_a_png_is_grey_only_when_asked_and_a_pdf_has_no_type_3_font(analysis):
    chart = CHARTS["other-ranks"]
    for grey in (False, True):
        image = Image.open(io.BytesIO(draw_chart(chart, analysis, 0, ChartStyle(grey=grey), "png")))
        assert np.ptp(np.array(image.convert("RGB")), axis=2).any() != grey
    pdf = draw_chart(chart, analysis, 0, ChartStyle(), "pdf")
    assert pdf.startswith(b"%PDF") and b"/FontFile2" in pdf and b"/Type3" not in pdf


def test_no_labels_overlap_in_a_credal_graph_of_twenty_criteria():
    axes = bayesian_charts.credal_ranking(Analysis(solve(flat_project(0, 20, experts=3))), ChartStyle(printed=True), 0)
    axes.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in axes.texts if text.get_text()]
    assert len(boxes) == 20 + 19 and axes.figure.get_figheight() < 9.5
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
