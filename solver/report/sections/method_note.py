"""The method and the settings that a result came from."""

from collections.abc import Iterator

from solver import VERSION
from solver.files.cells.answers import triple_text
from solver.method.options import METHODS
from solver.method.pooling import Pooling
from solver.method.scales import PAPER, Scale
from solver.project.messages import message
from solver.project.names import plain_number
from solver.project.value import Project
from solver.project.vocabulary import Vocabulary
from solver.report.columns import columns
from solver.report.context import ReportContext
from solver.report.document import Section, Table, table_section
from solver.report.front_matter import effort_saved, who_counts
from solver.report.section_builder import section
from solver.report.sections.certainty import sampling_note
from solver.report.slow_analyses import BAYESIAN_WEIGHTS, CLASSIC_RATIOS, RANK_REVERSALS, RANKING_SIMULATION
from solver.report.works import SHARMA_KUMAR
from solver.scoring.result import Result

NoteRow = tuple[str, str]  # a title and its detail

WEIGHTS = (
    "Experts name the most and least important criterion and compare the others with those two. "
    "The weights are those that miss any answer by as little as possible."
)
SCORES = (
    "Each alternative is rated on each criterion. A few well-spaced references are compared, "
    "and the rest are read off the line through them. A score is the weighted sum."
)
FIXED_SCALE_SCORES = (
    "Each rating or measured value is given a worth from 0 to 1 on a fixed scale. "
    "A score is the weighted sum of the worths, shown out of 100."
)
TAKE_LONG = {
    BAYESIAN_WEIGHTS: "The Bayesian weights. Their own page has them; on the command line, add --bayesian.",
    RANK_REVERSALS: "Rank reversals. Compare methods has them; on the command line, add --cross-check.",
    CLASSIC_RATIOS: "The classic consistency ratio. Compare methods has it; on the command line, add --cross-check.",
}
SOURCE = f"V. V. Sharma and M. Kumar, {SHARMA_KUMAR.title}."


@section("method-note", uses=[RANKING_SIMULATION])
def method_note(context: ReportContext) -> Iterator[Section]:
    result = context.result
    rows = [*_method(result), *_ratings(result.project), *_this_result(context)]
    yield table_section(Table("Method and settings", columns("Item", "Detail"), rows), sheet_name="Method")


def _method(result: Result) -> Iterator[NoteRow]:
    project, options = result.project, result.project.options
    yield "Method", f"{METHODS[options.method].title} ({options.method})"
    yield "Weights", WEIGHTS
    if project.alternatives:
        yield "Scores", FIXED_SCALE_SCORES if project.on_fixed_scale else SCORES
    if options.fuzzy:
        yield "α levels", str(options.levels)
    if options.answer_scale != PAPER:
        yield "Answer scale", steps_in_words(options.answer_scale)
    if result.posteriors:
        yield "Pooling", "The posterior means of the Bayesian Best-Worst Method"
    elif result.is_panel:
        yield "Pooling", message("The {kind} mean of the experts' weights", kind=usual_mean(project))
    if project.every_answer:
        yield "Missing answers", "Whatever is complete in itself counts; the rest is assumed."
    if project.short:
        yield "Questionnaire", "Short: only what could still make the shortlist was asked about."
    yield "Ties with the best or worst", "Held to the same weight" if options.equal_ties else "Left free"


def _ratings(project: Project) -> Iterator[NoteRow]:
    if project.alternatives:
        low, high = map(plain_number, project.scale)
        yield "Rating scale", message("{low} to {high}", low=low, high=high)
    if project.rating_words:
        yield "Rating words", rating_words(project)
    if described := Vocabulary(project).described_scores:
        yield "Described scores", "; ".join(f"{score}: {description}" for score, description in described)
    if project.alternatives and not project.on_fixed_scale:
        yield "References", message("{count} for each criterion", count=project.references)


def _this_result(context: ReportContext) -> Iterator[NoteRow]:
    result = context.result
    if effort := effort_saved(result):
        yield "Effort", effort
    if result.project.alternatives and context.simulation:
        yield "Simulation", sampling_note(context.simulation)
    for skipped, title in TAKE_LONG.items():
        if not context.has(skipped):
            yield "Left out", title
    yield "Experts", who_counts(result)
    yield "Source", SOURCE
    yield "Made by", f"Weighpoint {VERSION}"
    yield "Date", context.date.isoformat()


def usual_mean(project: Project) -> Pooling:
    """The mean by which weights are pooled wherever they are not Bayesian."""
    return Pooling.GEOMETRIC if project.pooling is Pooling.GEOMETRIC else Pooling.ARITHMETIC


def steps_in_words(scale: Scale) -> str:
    return "; ".join(f"{step} is {scale.word(step)}, {triple_text(scale.value(step))}" for step in scale.steps)


def rating_words(project: Project) -> str:
    return "; ".join(f"{word.word} is {triple_text(word.value)}" for word in Vocabulary(project).rating_words)
