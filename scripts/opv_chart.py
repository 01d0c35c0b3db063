"""Draws docs/images/opv.svg: `python -m scripts.opv_chart`."""

from typing import Any

import weighpoint
from solver.method.options import METHODS
from solver.report.charts.canvas import PALETTE, ChartStyle, render
from tests.oracles import PUBLISHED
from tests.servers import ROOT


def draw(style: ChartStyle) -> Any:
    axes, examples, bars = style.axes(3.6), PUBLISHED["examples"], []
    for place, method in enumerate(METHODS):
        percents = [
            100 * weighpoint.weights(e["bo"], e["ow"], method=method).to_dict()["opv"] for e in examples.values()
        ]
        bars.append(
            axes.bar([int(number) + 0.2 * place - 0.3 for number in examples], percents, 0.19, color=PALETTE[place])
        )
    axes.set(xticks=list(map(int, examples)), xlabel="The paper's example", ylabel="OPV, % (lower is better)")
    axes.grid(axis="y")
    style.legend(axes, bars, list(METHODS))
    return axes


if __name__ == "__main__":
    (ROOT / "docs" / "images" / "opv.svg").write_bytes(render(draw, ChartStyle()))
