"""The management workbook: which sheets it has, and how a table is laid on one."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.analysis import Analysis
from solver.files.cells.xlsx_writer import ROWS_PER_SHEET, Styled, WorkbookWriter, fitted_width
from solver.project.names import clean_name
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
from solver.report.columns import CellFormat, CellValue, Table, columns
from solver.report.method_note import method_note
from solver.report.render.xlsx_score_model import write_what_if
from solver.report.render.xlsx_summary import write_summary
from solver.report.right_to_left import NameSplitter
from solver.scoring.result import Result

LONE_COLUMN = 72  # LibreOffice does not shrink a sheet of one column to fit the page
NOT_DECIDED = (
    "For a panel this large the search takes a while, so it is left out. The “How sure” page has it; "
    "on the command line, add --robustness."
)


def write_workbook(analysis: Analysis, date: datetime.date, with_decisive: bool = True) -> bytes:
    book = WorkbookWriter()
    project = analysis.result.project
    book.workbook.properties.title = clean_name(project.title)[:250]
    subset = NameSplitter(project).marked(sentences.subset_shown(project))
    write_summary(book, analysis, date)
    for title, table in _sheets(analysis, date, with_decisive):
        _write_sheet(book, title, replace(table, note=f"{subset} {table.note}".strip()) if subset else table)
        if title == "Ranking":
            write_what_if(book, analysis.result)
    return book.to_bytes()


def table_workbook(table: Table) -> bytes:
    book = WorkbookWriter()
    _write_sheet(book, table.title, table)
    return book.to_bytes()


Sheets = Iterator[tuple[str, Table]]  # each with its title


def _sheets(analysis: Analysis, date: datetime.date, with_decisive: bool) -> Sheets:
    result = analysis.result
    if result.project.alternatives:
        yield "Ranking", result_tables.ranking(result, analysis.simulation, fuzzy=True)
    if result.project.choice:
        yield from _choice_sheets(analysis)
    yield "Weights", result_tables.weights_ranked(result)
    if tree := result_tables.weights_tree(result):
        yield "Weight tree", tree
    if result.project.alternatives:
        yield from _score_sheets(analysis, with_decisive)
    yield from _doubt_sheets(analysis)
    yield from _panel_sheets(analysis)
    if round_tables.has_rounds(result):
        yield from _round_sheets(analysis)
    yield from _answer_sheets(result)
    yield "Method", method_note(analysis, date)


def _score_sheets(analysis: Analysis, with_decisive: bool) -> Sheets:
    result = analysis.result
    yield "Priorities", result_tables.priorities(result)
    yield from _if_filled("References", result_tables.references(result, range(len(result.project.leaves))))
    yield "Robustness", robustness_tables.stable_ranges(analysis)
    yield "Rank chances", robustness_tables.rank_chances(analysis)
    if with_decisive:
        yield "Decisive answers", robustness_tables.decisive_answers(analysis)
    else:
        yield "Decisive answers", Table("Decisive answers", columns("Question"), [], NOT_DECIDED)


def _doubt_sheets(analysis: Analysis) -> Sheets:
    result = analysis.result
    yield from _if_filled("Consistency", answer_tables.consistency(result))
    marked = NameSplitter(result.project).marked
    assumed = [[marked(notice.message)] for notice in result.assumptions]
    yield from _if_filled("Assumptions", Table("What was assumed", columns("Assumption"), assumed))
    if asking_table.lacks_answers(result):
        yield from _if_filled("To ask next", asking_table.to_ask(analysis.next_questions))
    if result.notices:
        yield "Warnings", Table("Warnings", columns("Warning"), [[marked(notice.message)] for notice in result.notices])


def _panel_sheets(analysis: Analysis) -> Sheets:
    result = analysis.result
    if result.is_panel:
        note = f"{sentences.agreement(result)} {sentences.dependence(analysis)}"
        yield "Panel", replace(panel_tables.members(analysis), note=NameSplitter(result.project).marked(note))
        yield from _if_filled("Panel weights", panel_tables.expert_weights(result))
        yield "Outweighing", panel_tables.outweighing(analysis)
    counting = [solved.expert for solved in result.experts]
    yield from _if_filled("Panel described", profile_tables.description(result.project.questions, counting))
    yield from _if_filled("Experts", profile_tables.replies_by_expert(result.project, counting))


def _answer_sheets(result: Result) -> Sheets:
    yield from _if_filled("Comparisons", answer_tables.comparison_answers(result))
    ratings = answer_tables.ratings(result)
    for part, start in enumerate(range(0, len(ratings.rows), ROWS_PER_SHEET), 1):
        yield f"Ratings {part}".removesuffix(" 1"), replace(ratings, rows=ratings.rows[start : start + ROWS_PER_SHEET])


def _choice_sheets(analysis: Analysis) -> Sheets:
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


def _round_sheets(analysis: Analysis) -> Sheets:
    result, solved_rounds = analysis.result, analysis.solved_rounds
    agreement = round_tables.agreement_by_round(solved_rounds)
    moved = NameSplitter(result.project).marked(" ".join(round_tables.what_moved(result, solved_rounds)))
    yield "Rounds", replace(agreement, note=f"{moved} {agreement.note}")
    yield from _if_filled("Ranking by round", round_tables.ranking_by_round(result, solved_rounds))
    yield "Weights by round", round_tables.weights_by_round(result, solved_rounds)
    yield "Revisions", round_tables.revisions(result, solved_rounds)


def _if_filled(title: str, table: Table) -> Sheets:
    if table.rows:
        yield title, table


def _write_sheet(book: WorkbookWriter, title: str, table: Table) -> None:
    most = 48 if len(table.columns) > 2 else 90
    widths = [
        max(
            fitted_width((column.show(row[at]) for row in table.rows[:5000]), 9, most),
            fitted_width([column.title], 9, 18),
        )
        for at, column in enumerate(table.columns)
    ]
    names_stay = len(widths) > 8 and table.columns[0].kind is CellFormat.TEXT
    page = book.sheet(title, widths if len(widths) > 1 else [LONE_COLUMN], "B4" if names_stay else "A4")
    page.append([Styled(table.title, "section")], height=22)
    page.paragraph(table.full_note, "aside")
    if table.rows:
        page.header([column.title for column in table.columns], [column.header_style for column in table.columns])
    page.end_with(_with_styles(table))


def _with_styles(table: Table) -> Iterator[tuple[Sequence[CellValue], Sequence[str]]]:
    styles = [column.cell_style for column in table.columns]
    differ_by_row = table.has_assumed or any(column.kind is CellFormat.AMOUNT for column in table.columns)
    for values in table.rows:
        if differ_by_row:
            styles = [column.style_of(value) for column, value in zip(table.columns, values, strict=True)]
        yield values, styles
