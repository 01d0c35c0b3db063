"""What can be downloaded from a result: charts, the workbook, and models for audit."""

from django.http import Http404

from elicitation.jobs.runs import JobOutput
from elicitation.results.blocks import Asked
from elicitation.results.pages import chosen_check
from solver.project.parts import Part
from solver.report import sentences
from solver.report.charts import result_charts
from solver.report.charts.canvas import ChartStyle, render
from solver.report.charts.choice_charts import OF_A_BUDGET
from solver.report.lp_files import choice_lp, references_lp, weights_lp
from solver.report.render.xlsx import write_workbook
from solver.robustness.decisive import is_affordable

SUBSET_NAME_LENGTH = 25


def _file(asked: Asked, content: bytes, title: str, what: str, extension: str) -> JobOutput:
    if subset := asked.result.project.subset:
        what = f"{what}, {subset.name[:SUBSET_NAME_LENGTH]} only"
    return JobOutput({"title": title, "what": what, "extension": extension}, content)


def chart(asked: Asked, filename: str) -> JobOutput:
    name, _, image_format = filename.partition(".")
    project = asked.result.project
    draw = (result_charts.CHARTS if project.alternatives else result_charts.OF_CRITERIA).get(name)
    count = len(project.leaves)
    if name in OF_A_BUDGET and project.choice and not asked.analysis.choice_problems:
        draw, count = OF_A_BUDGET[name], len(asked.analysis.decision.limits.budgets)
    if draw is None or image_format not in ("svg", "png"):
        raise Http404
    leaf, style = asked.index("leaf", count), ChartStyle("narrow" in asked.query, "dark" in asked.query)
    caution = sentences.caution_for_weights if name in result_charts.OF_CRITERIA else sentences.caution
    image = render(lambda style: draw(asked.analysis, style, leaf), style, image_format, caution(asked.result))
    return _file(asked, image, project.title, name, image_format)


def workbook(asked: Asked, _filename: str) -> JobOutput:
    analysis = asked.analysis
    asked.work.simulated(analysis)
    with_decisive = False
    if analysis.decided or is_affordable(asked.result):
        with_decisive = asked.work.decided(analysis)
    asked.work.begin("Writing the workbook")
    content = write_workbook(analysis, asked.source.date, with_decisive)
    return _file(asked, content, asked.result.project.title, "results", "xlsx")


def model(asked: Asked, _filename: str) -> JobOutput:
    project, kind = asked.result.project, asked.query.get("model", "weights")
    if kind == "choice" and project.choice and not asked.analysis.choice_problems:
        return _file(asked, choice_lp(asked.result).encode(), project.title, kind, "lp")
    solved, check = chosen_check(asked)
    if kind == "references" and check.part is Part.REFERENCES and check.criterion and check.criterion in solved.curves:
        text = references_lp(project.ratings(solved.expert, project.criterion[check.criterion]), project.references)
    elif kind in ("weights", "least", "greatest") and project.options.is_an_lp:
        bound = None if kind == "weights" else (asked.index("item", len(check.comparison)), kind == "greatest")
        text = weights_lp(check.comparison, project.options, check.answers.items, bound)
    else:
        raise Http404
    return _file(asked, text.encode(), check.about, kind, "lp")
