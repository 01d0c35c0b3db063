"""What can be downloaded from a result: charts, the workbook, a paper, and models for audit."""

from elicitation.jobs.runs import JobOutput
from elicitation.results.paper_choice import ALL_LETTERS, PaperChoice
from elicitation.results.render_task import RenderTask
from solver.project.parts import Part
from solver.report.addressee import Addressee
from solver.report.charts.canvas import IMAGE_FORMATS, ChartStyle
from solver.report.charts.catalogue import CHARTS, draw_chart
from solver.report.context import UnknownItemError
from solver.report.formats import workbook_outline, write_report
from solver.report.letters import write_letters
from solver.report.lp_files import choice_lp, references_lp, weights_lp
from solver.report.papers import LETTER
from solver.report.sections.choice import has_decision
from solver.report.sections.comparison import chosen_check
from solver.report.sections.letter import has_letters
from solver.scoring.result import Result

SUBSET_NAME_LENGTH = 25
PAPER_EXTENSIONS = {"docx": "docx", "latex": "zip"}  # by format
PAPER_FILES = {"docx": "report.docx", "latex": "report.zip", ALL_LETTERS: "letters.zip"}  # in an address, by format


def chart(task: RenderTask) -> JobOutput:
    name, _, image_format = task.artifact.name.partition(".")
    wanted, context = CHARTS.get(name), task.context()
    if wanted is None or not wanted.applies(task.analysis) or image_format not in IMAGE_FORMATS:
        raise UnknownItemError(task.artifact.name)
    subject = context.index("leaf", wanted.subjects(task.analysis))
    style = ChartStyle("narrow" in context.parameters, "dark" in context.parameters, "grey" in context.parameters)
    image = draw_chart(wanted, task.analysis, subject, style, image_format)
    return _file(context.result, image, context.result.project.title, name, image_format)


def workbook(task: RenderTask) -> JobOutput:
    result = task.analysis.result
    outline = workbook_outline(result.project)
    wanted = outline.slow_analyses(task.analysis)
    skipped = [slow for slow in wanted if not slow.is_affordable(task.analysis)]
    task.run(slow for slow in wanted if slow not in skipped)
    task.progress.begin("Writing the workbook")
    return _file(result, write_report("xlsx", outline, task.context(skipped)), result.project.title, "results", "xlsx")


def paper(task: RenderTask) -> JobOutput:
    result, file_format = task.analysis.result, task.artifact.name
    choice = PaperChoice.from_query(task.artifact.parameters)
    if file_format == ALL_LETTERS or choice.paper is LETTER:
        return _letters(task, choice)
    task.run(choice.outline.slow_analyses(task.analysis))
    task.progress.begin("Writing the paper")
    content = write_report(file_format, choice.outline, task.context())
    return _file(result, content, result.project.title, choice.paper.title.lower(), PAPER_EXTENSIONS[file_format])


def _letters(task: RenderTask, choice: PaperChoice) -> JobOutput:
    """One feedback letter, or all of them. One letter's file is named for its bidder, as the title may name others."""
    result, file_format, context = task.analysis.result, task.artifact.name, task.context()
    if not has_letters(task.analysis):
        raise UnknownItemError(file_format)
    outline = choice.outline if choice.paper is LETTER else LETTER.outline()
    task.progress.begin("Writing the letters")
    if file_format == ALL_LETTERS:
        return _file(result, write_letters(outline, context), result.project.title, "feedback letters", "zip")
    content = write_report(file_format, outline, context)
    return _file(result, content, Addressee(context).name, "feedback letter", PAPER_EXTENSIONS[file_format])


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
