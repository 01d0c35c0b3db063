"""One comparison by one expert: its answers, its weights, and its models for audit."""

from collections.abc import Iterator
from dataclasses import replace

from solver.method.scales import Scale
from solver.project.messages import message, paragraph, quoted
from solver.project.parts import Part
from solver.project.value import Answers
from solver.report.columns import CellValue, columns
from solver.report.context import ReportContext
from solver.report.document import Content, Downloads, ModelFile, Notices, Paragraph, Section, Table, table_section
from solver.report.links import answers_link
from solver.report.section_builder import section
from solver.report.sections.answers import answer_rows, answers_run_from
from solver.scoring.notices import comparison_notices, scale_notices
from solver.scoring.result import Check, ExpertResult

PARAMETERS = ["expert", "check"]


def chosen_check(context: ReportContext) -> tuple[ExpertResult, Check]:
    """The expert and the comparison that the parameters name."""
    solved = context.result.experts[context.index("expert", len(context.result.experts))]
    return solved, solved.checks[context.index("check", len(solved.checks))]


@section("comparison", parameters=[*PARAMETERS, "question"])
def comparison(context: ReportContext) -> Iterator[Section]:
    solved, check = chosen_check(context)
    scale = context.result.project.options.answer_scale
    notices = [
        *comparison_notices(check.comparison, check.consistency, check.answers.items, scale),
        *scale_notices(scale),
    ]
    contents: list[Content] = [Paragraph(sentence) for sentence in _about_the_check(check)]
    if notices:
        contents.append(Notices.of("Warning", [notice.message for notice in notices]))
    contents.append(Paragraph("", links=[answers_link(solved.expert.name, check.page)]))
    yield Section(message("{about}, by {expert}", about=check.about, expert=solved.expert.name), contents, is_lead=True)
    followed = None
    if "question" in context.parameters:
        followed = context.index("question", len(check.answers.pairs))
    yield table_section(_questions_table(check.answers, scale, followed))
    if check.answers.first:
        yield table_section(replace(_questions_table(check.answers.first, scale), title="As first answered"))
    yield table_section(comparison_weights_table(check))


@section("comparison-models", parameters=PARAMETERS)
def comparison_models(context: ReportContext) -> Iterator[Section]:
    solved, check = chosen_check(context)
    which = {name: context.parameters.get(name, "0") for name in PARAMETERS}
    files = []
    if context.result.project.options.is_an_lp:
        files.append(ModelFile("Weights (LP)", which))
    if check.part is Part.REFERENCES and check.criterion in solved.curves:
        files.append(ModelFile("Choice of references (MILP)", {**which, "model": "references"}))
    if check.weights.intervals:
        for item, name in enumerate(check.answers.items):
            least = message("Least weight of {name} (LP)", name=name)
            greatest = message("Greatest weight of {name} (LP)", name=name)
            files.append(ModelFile(least, {**which, "model": "least", "item": str(item)}))
            files.append(ModelFile(greatest, {**which, "model": "greatest", "item": str(item)}))
    if files:
        advice = Paragraph("HiGHS solves each of these files to the same optimum.")
        yield Section("For audit", [advice, Downloads(files)])


def _about_the_check(check: Check) -> Iterator[str]:
    consistency = check.consistency
    template = "The consistency ratio is {ratio:.4f}, over its threshold of {threshold:.4f}."
    if consistency.consistent:
        template = "The consistency ratio is {ratio:.4f}, within its threshold of {threshold:.4f}."
    yield paragraph(
        message(template, ratio=consistency.cr, threshold=consistency.threshold),
        message("The model's error is {error:.6f}, and OPV is {opv:.2%}.", error=check.weights.error, opv=check.opv),
    )
    if check.gone:
        yield message("It is solved as it was given, with {names}, since removed from it.", names=quoted(check.gone))
    if check.reason:
        yield message("The expert's reason for keeping these answers: “{reason}”", reason=check.reason)


def _questions_table(answers: Answers, scale: Scale, marked: int | None = None) -> Table:
    """A comparison's answers. `marked` is the number of a question to point out."""
    rows = [(row.more, row.less, row.step, scale.word(row.step)) for row in answer_rows(answers) if row.step]
    if marked is not None:
        rows.insert(0, rows.pop(marked))
    note = answers_run_from(scale)
    if marked is not None:
        note = paragraph(note, "The question that you followed comes first.")
    return Table(
        "Answers", columns("Preferred", "Over", "Answer:whole", "In words"), rows, note, int(marked is not None)
    )


def comparison_weights_table(check: Check) -> Table:
    comparison, weights = check.comparison, check.weights
    heads = columns(
        "Item", "Best over it:whole", "It over worst:whole", "Weight:score", "Low:score", "Middle:score", "High:score"
    )
    rows: list[list[CellValue]] = []
    for at, name in enumerate(check.answers.items):
        rows.append([name, comparison.bo[at], comparison.ow[at], weights.crisp[at], *weights.fuzzy[at]])
    if weights.intervals:
        heads += columns("Least:score", "Greatest:score")
        for row, interval in zip(rows, weights.intervals, strict=True):
            row += interval
    return Table("Weights", heads, rows)
