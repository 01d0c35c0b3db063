"""The workbook's one sheet with live formulas: change a weight, and scores and ranks follow."""

from solver.files.cells.sheet import column_letters
from solver.files.cells.xlsx_writer import Book, Formula, Styled, fitted_width
from solver.report import figures
from solver.report.result_tables import leaf_names
from solver.report.table import ASSUMED_NOTE, Column
from solver.scoring.footing import NOTHING
from solver.scoring.result import Result

TYPED_ROW, SHARE_ROW, FIRST_ROW = 5, 6, 9
FIRST_COLUMN = 5
FIGURES = Column("", "score")


def _shown(value: float) -> Styled:
    return Styled(value, FIGURES.style_of(value))


def write_what_if(book: Book, result: Result) -> None:
    panel, names, alternatives = result.panel, leaf_names(result), result.project.alternative_names
    widths = [fitted_width(alternatives, 22), 10, 8, 10, *(fitted_width([name], 11, 18) for name in names)]
    page = book.sheet("What if", widths, freeze=f"B{FIRST_ROW}")
    left, right = column_letters(FIRST_COLUMN), column_letters(FIRST_COLUMN + len(names) - 1)
    typed, shares = (f"${left}${row}:${right}${row}" for row in (TYPED_ROW, SHARE_ROW))
    scores = f"$B${FIRST_ROW}:$B${FIRST_ROW + len(alternatives) - 1}"
    criteria = [Styled(name, "header-right") for name in names]
    gap = [None] * (FIRST_COLUMN - 2)

    page.append([Styled("What if the weights were different?", "section")], height=22)
    advice = (
        "Change a yellow weight, and the scores and ranks follow. The weights need not sum to 1. "
        "If the results are blank, open the file in a spreadsheet and enable editing."
    )
    page.paragraph(f"{advice} {ASSUMED_NOTE}" if result.footing.share > NOTHING else advice, "aside")
    leaves = range(len(names))
    page.append([*[Styled(None, "header")] * (FIRST_COLUMN - 1), *criteria], height=32)
    page.append([Styled("The result's weight", "label"), *gap, *(_shown(figures.weight(result, at)) for at in leaves)])
    page.append([Styled("Your weight", "label"), *gap, *(Styled(w, "entry-score") for w in panel.leaf_weights)])
    cells = (f"{column_letters(FIRST_COLUMN + at)}{TYPED_ROW}" for at in range(len(names)))
    rescaled = (Styled(Formula(f"IF(SUM({typed})>0,{cell}/SUM({typed}),0)"), "as-score") for cell in cells)
    page.append([Styled("Rescaled to sum to 1", "label"), *gap, *rescaled])
    page.append()
    heads = [Styled(title, "header-right") for title in ("Score", "Rank", "Rank in the result")]
    page.append([Styled("Alternative", "header"), *heads, *criteria], height=32)
    for row, index in enumerate(panel.order, FIRST_ROW):
        page.append(
            [
                Styled(alternatives[index], "text"),
                Styled(Formula(f"ROUND(SUMPRODUCT({shares},{left}{row}:{right}{row}),12)"), "as-score"),
                Styled(Formula(f"RANK(B{row},{scores})"), "as-whole"),
                Styled(panel.ranks[index], "as-whole"),
                *(_shown(figures.priority(result, leaf, index)) for leaf in leaves),
            ]
        )
    rule = {"type": "decimal", "operator": "greaterThanOrEqual", "formula1": "0"}
    page.validate(typed.replace("$", ""), "A weight is a number, zero or more.", **rule)
