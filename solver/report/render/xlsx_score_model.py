"""The workbook's one sheet with live formulas: change a weight, and scores and ranks follow."""

from solver.files.cells.ranges import column_letters
from solver.files.cells.xlsx_writer import Formula, SheetWriter, Styled, WorkbookWriter, fitted_width
from solver.project.messages import paragraph
from solver.report.columns import ASSUMED_NOTE, CellFormat, Column
from solver.report.document import ScoreModel, Section

TYPED_ROW, SHARE_ROW, FIRST_ROW = 5, 6, 9
FIRST_COLUMN = 5
ADVICE = (
    "Change a yellow weight, and the scores and ranks follow. The weights need not sum to 1. "
    "If the results are blank, open the file in a spreadsheet and enable editing."
)
SCORES = Column("", CellFormat.SCORE)


def _shown(value: float) -> Styled:
    return Styled(value, SCORES.style_of(value))


def write_score_model(book: WorkbookWriter, part: Section, model: ScoreModel, subset: str) -> None:
    widths = [fitted_width([entry.name for entry in model.alternatives], 22), 10, 8, 10]
    widths += [fitted_width([name], 11, 18) for name in model.criteria]
    page = book.sheet(part.sheet_name, widths, freeze=f"B{FIRST_ROW}")
    page.append([Styled(part.title, "section")], height=22)
    page.paragraph(paragraph(subset, ADVICE, ASSUMED_NOTE if model.has_assumed else ""), "aside")
    _write_weights(page, model)
    page.append()
    _write_scores(page, model)
    typed = _across(model, TYPED_ROW).replace("$", "")
    page.validate(
        typed, "A weight is a number, zero or more.", type="decimal", operator="greaterThanOrEqual", formula1="0"
    )


def _across(model: ScoreModel, row: int) -> str:
    """The criteria's cells in one row, as a fixed range."""
    last = FIRST_COLUMN + len(model.criteria) - 1
    return f"${column_letters(FIRST_COLUMN)}${row}:${column_letters(last)}${row}"


def _criteria(model: ScoreModel) -> list[Styled]:
    return [Styled(name, "header-right") for name in model.criteria]


def _write_weights(page: SheetWriter, model: ScoreModel) -> None:
    typed, gap = _across(model, TYPED_ROW), [None] * (FIRST_COLUMN - 2)
    found, own, rescaled = [], [], []
    for leaf, weight in enumerate(model.weights):
        cell = f"{column_letters(FIRST_COLUMN + leaf)}{TYPED_ROW}"
        found.append(_shown(weight))
        own.append(Styled(weight, "entry-score"))
        rescaled.append(Styled(Formula(f"IF(SUM({typed})>0,{cell}/SUM({typed}),0)"), "as-score"))
    page.append([Styled(None, "header")] * (FIRST_COLUMN - 1) + _criteria(model), height=32)
    page.append([Styled("The result's weight", "label"), *gap, *found])
    page.append([Styled("Your weight", "label"), *gap, *own])
    page.append([Styled("Rescaled to sum to 1", "label"), *gap, *rescaled])


def _write_scores(page: SheetWriter, model: ScoreModel) -> None:
    alternatives, shares = model.alternatives, _across(model, SHARE_ROW)
    scores = f"$B${FIRST_ROW}:$B${FIRST_ROW + len(alternatives) - 1}"
    heads = [Styled(title, "header-right") for title in ("Score", "Rank", "Rank in the result")]
    page.append([Styled("Alternative", "header"), *heads, *_criteria(model)], height=32)
    for row, entry in enumerate(alternatives, FIRST_ROW):
        priorities = _across(model, row).replace("$", "")
        score = f"SUMPRODUCT({shares},{priorities})"
        if model.scores.factor != 1:
            score = f"{model.scores.factor}*{score}"
        page.append(
            [
                Styled(entry.name, "text"),
                Styled(Formula(f"ROUND({score},12)"), model.scores.cell_style),
                Styled(Formula(f"RANK(B{row},{scores})"), "as-whole"),
                Styled(entry.rank, "as-whole"),
                *map(_shown, entry.priorities),
            ]
        )
