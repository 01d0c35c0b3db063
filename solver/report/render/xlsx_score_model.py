"""The workbook's one sheet with live formulas: change a weight, and scores and ranks follow."""

from solver.files.cells.ranges import column_letters
from solver.files.cells.xlsx_writer import Formula, SheetWriter, Styled, WorkbookWriter, fitted_width
from solver.report import sentences, values
from solver.report.columns import ASSUMED_NOTE, CellFormat, Column
from solver.report.result_tables import leaf_names
from solver.scoring.assumed_share import NEGLIGIBLE_SHARE
from solver.scoring.result import Result

TYPED_ROW, SHARE_ROW, FIRST_ROW = 5, 6, 9
FIRST_COLUMN = 5
ADVICE = (
    "Change a yellow weight, and the scores and ranks follow. The weights need not sum to 1. "
    "If the results are blank, open the file in a spreadsheet and enable editing."
)
SCORES = Column("", CellFormat.SCORE)


def _shown(value: float) -> Styled:
    return Styled(value, SCORES.style_of(value))


def write_what_if(book: WorkbookWriter, result: Result) -> None:
    names = leaf_names(result)
    widths = [fitted_width(result.project.alternative_names, 22), 10, 8, 10]
    widths += [fitted_width([name], 11, 18) for name in names]
    page = book.sheet("What if", widths, freeze=f"B{FIRST_ROW}")
    page.append([Styled("What if the weights were different?", "section")], height=22)
    advice = f"{ADVICE} {ASSUMED_NOTE}" if result.assumed.share > NEGLIGIBLE_SHARE else ADVICE
    page.paragraph(f"{sentences.subset_shown(result.project)} {advice}".strip(), "aside")
    _write_weights(page, result)
    page.append()
    _write_scores(page, result)
    typed = _across(result, TYPED_ROW).replace("$", "")
    page.validate(
        typed, "A weight is a number, zero or more.", type="decimal", operator="greaterThanOrEqual", formula1="0"
    )


def _across(result: Result, row: int) -> str:
    """The criteria's cells in one row, as a fixed range."""
    last = FIRST_COLUMN + len(result.project.leaves) - 1
    return f"${column_letters(FIRST_COLUMN)}${row}:${column_letters(last)}${row}"


def _criteria(result: Result) -> list[Styled]:
    return [Styled(name, "header-right") for name in leaf_names(result)]


def _write_weights(page: SheetWriter, result: Result) -> None:
    typed, gap = _across(result, TYPED_ROW), [None] * (FIRST_COLUMN - 2)
    found, own, rescaled = [], [], []
    for leaf, weight in enumerate(result.panel.leaf_weights):
        cell = f"{column_letters(FIRST_COLUMN + leaf)}{TYPED_ROW}"
        found.append(_shown(values.weight(result, leaf)))
        own.append(Styled(weight, "entry-score"))
        rescaled.append(Styled(Formula(f"IF(SUM({typed})>0,{cell}/SUM({typed}),0)"), "as-score"))
    page.append([Styled(None, "header")] * (FIRST_COLUMN - 1) + _criteria(result), height=32)
    page.append([Styled("The result's weight", "label"), *gap, *found])
    page.append([Styled("Your weight", "label"), *gap, *own])
    page.append([Styled("Rescaled to sum to 1", "label"), *gap, *rescaled])


def _write_scores(page: SheetWriter, result: Result) -> None:
    alternatives, shares = result.project.alternative_names, _across(result, SHARE_ROW)
    scores = f"$B${FIRST_ROW}:$B${FIRST_ROW + len(alternatives) - 1}"
    heads = [Styled(title, "header-right") for title in ("Score", "Rank", "Rank in the result")]
    page.append([Styled("Alternative", "header"), *heads, *_criteria(result)], height=32)
    for row, index in enumerate(result.panel.order, FIRST_ROW):
        priorities = _across(result, row).replace("$", "")
        page.append(
            [
                Styled(alternatives[index], "text"),
                Styled(Formula(f"ROUND(SUMPRODUCT({shares},{priorities}),12)"), "as-score"),
                Styled(Formula(f"RANK(B{row},{scores})"), "as-whole"),
                Styled(result.panel.ranks[index], "as-whole"),
                *(_shown(values.priority(result, leaf, index)) for leaf in range(len(result.project.leaves))),
            ]
        )
