"""The workbook's last sheet: the method and the settings that a result came from."""

import datetime
from collections.abc import Iterator

from solver import VERSION
from solver.analysis import Analysis
from solver.files.cells.answers import triple_text
from solver.method.options import METHODS
from solver.method.scales import PAPER, Scale
from solver.project.names import plain_number
from solver.project.value import Project
from solver.project.vocabulary import Vocabulary
from solver.report import robustness_tables, sentences
from solver.report.columns import Table, columns
from solver.scoring.result import Result

Item = tuple[str, str]  # a title and its detail

WEIGHTS = (
    "Experts name the most and least important criterion and compare the others with those two. "
    "The weights are those that miss any answer by as little as possible."
)
SCORES = (
    "Each alternative is rated on each criterion. A few well-spaced references are compared, "
    "and the rest are read off the line through them. A score is the weighted sum."
)
SOURCE = (
    "V. V. Sharma and M. Kumar, A Linear α-cut intervals based Parsimonious Fuzzy Best-Worst Method "
    "with an Application to Warehouse Location Selection."
)


def method_note(analysis: Analysis, date: datetime.date) -> Table:
    rows = [*_method(analysis.result), *_ratings(analysis.result.project), *_this_result(analysis, date)]
    return Table("Method and settings", columns("Item", "Detail"), rows)


def _method(result: Result) -> Iterator[Item]:
    project, options = result.project, result.project.options
    yield "Method", f"{METHODS[options.method].title} ({options.method})"
    yield "Weights", WEIGHTS
    if project.alternatives:
        yield "Scores", SCORES
    if options.fuzzy:
        yield "α levels", str(options.levels)
    if options.answer_scale != PAPER:
        yield "Answer scale", _steps_in_words(options.answer_scale)
    if result.is_panel:
        yield "Pooling", f"The {project.pooling} mean of the experts' weights"
    if project.every_answer:
        yield "Missing answers", "Whatever is complete in itself counts; the rest is assumed."
    if project.short:
        yield "Questionnaire", "Short: only what could still make the shortlist was asked about."
    yield "Ties with the best or worst", "Held to the same weight" if options.equal_ties else "Left free"


def _ratings(project: Project) -> Iterator[Item]:
    if project.alternatives:
        yield "Rating scale", f"{plain_number(project.scale[0])} to {plain_number(project.scale[1])}"
    if project.rating_words:
        yield "Rating words", _rating_words(project)
    if project.alternatives:
        yield "References", f"{project.references} for each criterion"


def _this_result(analysis: Analysis, date: datetime.date) -> Iterator[Item]:
    if effort := sentences.effort_saved(analysis.result):
        yield "Effort", effort
    if analysis.result.project.alternatives:
        yield "Simulation", robustness_tables.sampling_note(analysis)
    yield "Experts", sentences.who_counts(analysis.result)
    yield "Source", SOURCE
    yield "Made by", f"Weighpoint {VERSION}"
    yield "Date", date.isoformat()


def _steps_in_words(scale: Scale) -> str:
    return "; ".join(f"{step} is {scale.word(step)}, {triple_text(scale.value(step))}" for step in scale.steps)


def _rating_words(project: Project) -> str:
    return "; ".join(f"{word.word} is {triple_text(word.value)}" for word in Vocabulary(project).rating_words)
