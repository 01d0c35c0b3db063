"""Takes the alternatives that are out of the running out of a result, without moving any other figure."""

from dataclasses import replace

from solver.method.pooling import WeightedMean
from solver.project.value import Project
from solver.scoring.result import Curve, ExpertResult, Result
from solver.scoring.scores import Pool


def without_those_out(whole: Result) -> Result:
    """The result for the alternatives that are still in the running. It keeps `whole`, which its scores come from."""
    out = whole.project.out_names
    places = [place for place, name in enumerate(whole.project.alternative_names) if name not in out]
    if len(places) == len(whole.project.alternatives):
        return whole
    project = replace(whole.project, alternatives=tuple(whole.project.alternatives[place] for place in places))
    cells = WeightedMean(whole.pool.cells.sums[:, places], whole.pool.cells.shares[:, places])
    return replace(
        whole,
        project=project,
        experts=tuple(_expert_among(solved, project, places) for solved in whole.experts),
        pool=Pool(project, whole.pool.local, cells),
        straight={leaf: _curve_among(curve, places) for leaf, curve in whole.straight.items()},
        with_those_out=whole,
    )


def _expert_among(solved: ExpertResult, project: Project, places: list[int]) -> ExpertResult:
    curves = {leaf: _curve_among(curve, places) for leaf, curve in solved.curves.items()}
    return replace(solved, curves=curves, cells=solved.cells[:, places], own=solved.own.among(project, places))


def _curve_among(curve: Curve, places: list[int]) -> Curve:
    return replace(curve, ratings=curve.ratings[places])
