"""The management workbook: which sheets it has, and how a table is laid on one."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from solver import VERSION
from solver.analysis import Analysis
from solver.files.cells.answers import triple_text
from solver.files.cells.xlsx_writer import ROWS_PER_SHEET, Book, Styled, fitted_width
from solver.method.options import METHODS
from solver.method.scales import PAPER, Scale
from solver.project.names import clean_name, plain
from solver.project.value import Project
from solver.project.vocabulary import Vocabulary
from solver.report import (
    answer_tables,
    asking_table,
    choice_sentences,
    choice_tables,
    panel_tables,
    profile_tables,
    result_tables,
    robustness_tables,
    round_tables,
    sentences,
)
from solver.report.direction import NameSplitter
from solver.report.summary_sheet import write_summary
from solver.report.table import Table, columns
from solver.report.what_if_sheet import write_what_if

LONE_COLUMN = 72  # LibreOffice does not shrink a sheet of one column to fit the page
NOT_DECIDED = (
    "For a panel this large the search takes a while, so it is left out. The “How sure” page has it; "
    "on the command line, add --robustness."
)


def write_workbook(analysis: Analysis, date: datetime.date, with_decisive: bool = True) -> bytes:
    book = Book()
    book.workbook.properties.title = clean_name(analysis.result.project.title)[:250]
    write_summary(book, analysis, date)
    for title, table in _sheets(analysis, date, with_decisive):
        _write_sheet(book, title, table)
        if title == "Ranking":
            write_what_if(book, analysis.result)
    return book.to_bytes()


def table_workbook(table: Table) -> bytes:
    book = Book()
    _write_sheet(book, table.title, table)
    return book.to_bytes()


def _sheets(analysis: Analysis, date: datetime.date, with_decisive: bool) -> Iterator[tuple[str, Table]]:
    result = analysis.result
    ranks = bool(result.project.alternatives)
    if ranks:
        yield "Ranking", result_tables.ranking(result, analysis.simulation, fuzzy=True)
    if result.project.choice:
        yield from _choice_sheets(analysis)
    yield "Weights", result_tables.weights_ranked(result)
    if tree := result_tables.weights_tree(result):
        yield "Weight tree", tree
    if ranks:
        yield "Priorities", result_tables.priorities(result)
        yield from _if_filled("References", result_tables.references(result, range(len(result.project.leaves))))
        yield "Robustness", robustness_tables.stable_ranges(analysis)
        yield "Rank chances", robustness_tables.rank_chances(analysis)
        undecided = Table("Decisive answers", columns("Question"), [], NOT_DECIDED)
        yield "Decisive answers", robustness_tables.decisive_answers(analysis) if with_decisive else undecided
    yield from _if_filled("Consistency", answer_tables.consistency(result))
    marked = NameSplitter(result.project).marked
    assumed = [[marked(notice.message)] for notice in result.assumptions]
    yield from _if_filled("Assumptions", Table("What was assumed", columns("Assumption"), assumed))
    if asking_table.lacks_answers(result):
        yield from _if_filled("To ask next", asking_table.to_ask(analysis.wanted))
    if result.notices:
        yield "Warnings", Table("Warnings", columns("Warning"), [[marked(notice.message)] for notice in result.notices])
    if result.is_panel:
        note = f"{sentences.agreement(result)} {sentences.dependence(analysis)}"
        yield "Panel", replace(panel_tables.members(analysis), note=marked(note))
        yield from _if_filled("Panel weights", panel_tables.expert_weights(result))
        yield "Outweighing", panel_tables.outweighing(analysis)
    counting = [solved.expert for solved in result.experts]
    yield from _if_filled("Panel described", profile_tables.description(result.project.questions, counting))
    yield from _if_filled("Experts", profile_tables.replies_by_expert(result.project, counting))
    if round_tables.has_rounds(result):
        yield from _round_sheets(analysis)
    yield from _if_filled("Comparisons", answer_tables.comparison_answers(result))
    ratings = answer_tables.ratings(result)
    for part, start in enumerate(range(0, len(ratings.rows), ROWS_PER_SHEET), 1):
        yield f"Ratings {part}".removesuffix(" 1"), replace(ratings, rows=ratings.rows[start : start + ROWS_PER_SHEET])
    yield "Method", _method_note(analysis, date)


def _choice_sheets(analysis: Analysis) -> Iterator[tuple[str, Table]]:
    marked = NameSplitter(analysis.result.project).marked
    if problems := analysis.choice_problems:
        yield "Choice", Table("Nothing is chosen yet", columns("Why"), [[marked(problem)] for problem in problems])
        return
    explanation, decision = analysis.explanation, analysis.decision
    chosen = choice_tables.chosen(decision)
    yield "Choice", replace(chosen, note=marked(" ".join([*choice_sentences.verdict(decision), chosen.note])))
    yield from _if_filled("Left out", choice_tables.reasons(explanation))
    yield "Next-best sets", choice_tables.next_best(explanation)
    for number, budget in enumerate(decision.limits.budgets, 1):
        table = choice_tables.budgets(explanation, budget)
        note = f"{choice_sentences.a_little_more(explanation, budget)} {table.note}"
        yield "Budget" if number == 1 else f"Budget {number}", replace(table, note=marked(note))
    yield "Choice chances", choice_tables.chances(decision, analysis.choice_chances)


def _round_sheets(analysis: Analysis) -> Iterator[tuple[str, Table]]:
    result, stages = analysis.result, analysis.stages
    agreement = round_tables.agreement_by_round(stages)
    moved = NameSplitter(result.project).marked(" ".join(round_tables.what_moved(result, stages)))
    yield "Rounds", replace(agreement, note=f"{moved} {agreement.note}")
    yield from _if_filled("Ranking by round", round_tables.ranking_by_round(result, stages))
    yield "Weights by round", round_tables.weights_by_round(result, stages)
    yield "Revisions", round_tables.revisions(result, stages)


def _if_filled(title: str, table: Table) -> Iterator[tuple[str, Table]]:
    if table.rows:
        yield title, table


def _steps_in_words(scale: Scale) -> str:
    return "; ".join(f"{step} is {scale.word(step)}, {triple_text(scale.value(step))}" for step in scale.steps)


def _rating_words(project: Project) -> str:
    return "; ".join(f"{word.word} is {triple_text(word.value)}" for word in Vocabulary(project).rating_words)


def _method_note(analysis: Analysis, date: datetime.date) -> Table:
    result = analysis.result
    project, options = result.project, result.project.options
    rows = [
        ("Method", f"{METHODS[options.method].title} ({options.method})"),
        ("Weights", "Experts name the most and least important criterion and compare the others with those two. "
         "The weights are those that miss any answer by as little as possible."),
        ("Scores", project.alternatives and "Each alternative is rated on each criterion. A few well-spaced references "
         "are compared, and the rest are read off the line through them. A score is the weighted sum."),
        ("α levels", options.fuzzy and str(options.levels)),
        ("Answer scale", options.answer_scale != PAPER and _steps_in_words(options.answer_scale)),
        ("Pooling", result.is_panel and f"The {project.pooling} mean of the experts' weights"),
        ("Missing answers", project.every_answer and "Whatever is complete in itself counts; the rest is assumed."),
        ("Questionnaire", project.short and "Short: only what could still make the shortlist was asked about."),
        ("Ties with the best or worst", "Held to the same weight" if options.equal_ties else "Left free"),
        ("Rating scale", project.alternatives and f"{plain(project.scale[0])} to {plain(project.scale[1])}"),
        ("Rating words", project.rating_words and _rating_words(project)),
        ("References", project.alternatives and f"{project.references} for each criterion"),
        ("Effort", sentences.effort_saved(result)),
        ("Simulation", project.alternatives and robustness_tables.sampling_note(analysis)),
        ("Experts", sentences.who_counts(result)),
        ("Source", "V. V. Sharma and M. Kumar, A Linear α-cut intervals based Parsimonious Fuzzy Best-Worst Method "
         "with an Application to Warehouse Location Selection."),
        ("Made by", f"Weighpoint {VERSION}"),
        ("Date", date.isoformat()),
    ]  # fmt: skip
    return Table("Method and settings", columns("Item", "Detail"), [row for row in rows if row[1]])


def _write_sheet(book: Book, title: str, table: Table) -> None:
    most = 48 if len(table.columns) > 2 else 90
    widths = [
        max(
            fitted_width((column.show(row[at]) for row in table.rows[:5000]), 9, most),
            fitted_width([column.title], 9, 18),
        )
        for at, column in enumerate(table.columns)
    ]
    names_stay = len(widths) > 8 and table.columns[0].kind == "text"
    page = book.sheet(title, widths if len(widths) > 1 else [LONE_COLUMN], "B4" if names_stay else "A4")
    page.append([Styled(table.title, "section")], height=22)
    page.paragraph(table.full_note, "aside")
    if table.rows:
        page.header([column.title for column in table.columns], [column.header_style for column in table.columns])
    page.end_with(_with_styles(table))


def _with_styles(table: Table) -> Iterator[tuple[Sequence[Any], Sequence[str]]]:
    styles = [column.cell_style for column in table.columns]
    for values in table.rows:
        if table.has_assumed:
            styles = [column.style_of(value) for column, value in zip(table.columns, values, strict=True)]
        yield values, styles
