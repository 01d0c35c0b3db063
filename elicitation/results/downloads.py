"""What can be downloaded from a result: charts, the workbook, and models for audit."""

from elicitation.jobs.runs import JobOutput
from elicitation.results.render_task import RenderTask
from solver.project.parts import Part
from solver.report.charts.canvas import ChartStyle
from solver.report.charts.catalogue import CHARTS, draw_chart
from solver.report.context import UnknownItemError
from solver.report.formats import WORKBOOK, write_report
from solver.report.lp_files import choice_lp, references_lp, weights_lp
from solver.report.sections.choice import has_decision
from solver.report.sections.comparison import chosen_check
from solver.report.slow_analyses import DECISIVE_ANSWERS
from solver.robustness.decisive import is_affordable
from solver.scoring.result import Result

SUBSET_NAME_LENGTH = 25


def chart(task: RenderTask) -> JobOutput:
    name, _, image_format = task.artifact.name.partition(".")
    wanted, context = CHARTS.get(name), task.context()
    if wanted is None or not wanted.applies(task.analysis) or image_format not in ("svg", "png"):
        raise UnknownItemError(task.artifact.name)
    subject = context.index("leaf", wanted.subjects(task.analysis))
    style = ChartStyle("narrow" in context.parameters, "dark" in context.parameters)
    image = draw_chart(wanted, task.analysis, subject, style, image_format)
    return _file(context.result, image, context.result.project.title, name, image_format)


def workbook(task: RenderTask) -> JobOutput:
    result, skipped = task.analysis.result, []
    if not task.analysis.decided and not is_affordable(result):
        skipped.append(DECISIVE_ANSWERS)
    task.run(wanted for wanted in WORKBOOK.slow_analyses(task.analysis) if wanted not in skipped)
    task.progress.begin("Writing the workbook")
    return _file(result, write_report("xlsx", task.context(skipped)), result.project.title, "results", "xlsx")


def model(task: RenderTask) -> JobOutput:
    context = task.context()
    result, project, kind = context.result, context.result.project, context.parameters.get("model", "weights")
    if kind == "choice" and has_decision(task.analysis):
        return _file(result, choice_lp(result).encode(), project.title, kind, "lp")
    solved, check = chosen_check(context)
    if kind == "references" and check.part is Part.REFERENCES and check.criterion and check.criterion in solved.curves:
        text = references_lp(project.ratings(solved.expert, project.criterion[check.criterion]), project.references)
    elif kind in ("weights", "least", "greatest") and project.options.is_an_lp:
        bound = None if kind == "weights" else (context.index("item", len(check.comparison)), kind == "greatest")
        text = weights_lp(check.comparison, project.options, check.answers.items, bound)
    else:
        raise UnknownItemError(kind)
    return _file(result, text.encode(), check.about, kind, "lp")


def _file(result: Result, content: bytes, title: str, what: str, extension: str) -> JobOutput:
    """A file with the parts of its name, which says if it shows only part of the panel."""
    if subset := result.project.subset:
        what = f"{what}, {subset.name[:SUBSET_NAME_LENGTH]} only"
    return JobOutput({"title": title, "what": what, "extension": extension}, content)
