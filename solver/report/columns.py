"""The columns of a report's tables: what each holds, and how its values are written."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from solver.choosing.limits import GROUPED_FROM, format_amount
from solver.project.names import plain_number


class CellFormat(StrEnum):
    """What a column holds, which decides how it is written. A workbook has a style of each name."""

    TEXT = "text"
    NUMBER = "number"  # as it was typed
    AMOUNT = "amount"  # with its thousands apart
    WHOLE = "whole"
    SCORE = "score"
    CHANGE = "change"
    POINTS = "points"  # a score from 0 to 1, shown out of 100
    POINTS_CHANGE = "points-change"
    PERCENT = "percent"
    CHANCE = "chance"
    TINY = "tiny"
    ERROR = "error"


CellValue = str | float | None  # one cell of a table
FORMATS = {
    CellFormat.WHOLE: "{:.0f}",
    CellFormat.SCORE: "{:.4f}",
    CellFormat.CHANGE: "{:+z.4f}",
    CellFormat.POINTS: "{:.1f}",
    CellFormat.POINTS_CHANGE: "{:+z.1f}",
    CellFormat.PERCENT: "{:.1%}",
    CellFormat.CHANCE: "{:.0%}",
    CellFormat.TINY: "{:.1e}",
    CellFormat.ERROR: "{:.6f}",
}
OUT_OF_100 = (CellFormat.POINTS, CellFormat.POINTS_CHANGE)
ASSUMED_MARK = "≈"
ASSUMED_NOTE = f"{ASSUMED_MARK} marks a figure that is assumed, wholly or in part, for want of an answer."


class Link(str):
    """Text that leads to another results page, wherever pages exist."""

    page: str
    query: dict[str, int]

    @classmethod
    def to(cls, text: str, page: str, **query: int) -> "Link":
        link = cls(text)
        link.page, link.query = page, query
        return link


class Assumed(float):
    """A figure that rests on an assumption. Wherever it is shown, it has a mark that no answer has."""


def marked_if_assumed(value: float, is_assumed: bool) -> float:
    return Assumed(value) if is_assumed else value


@dataclass(frozen=True)
class Column:
    title: str
    kind: CellFormat = CellFormat.TEXT

    @property
    def header_style(self) -> str:
        return "header" if self.kind is CellFormat.TEXT else "header-right"

    @property
    def cell_style(self) -> str:
        return "text" if self.kind is CellFormat.TEXT else f"as-{self.kind}"

    def style_of(self, value: CellValue) -> str:
        if self.kind is CellFormat.AMOUNT:
            return _amount_style(value)
        return f"assumed-{self.kind}" if isinstance(value, Assumed) else self.cell_style

    @property
    def factor(self) -> int:
        """What a number is multiplied by, wherever it is written."""
        return 100 if self.kind in OUT_OF_100 else 1

    def written(self, value: CellValue) -> CellValue:
        """The value that a spreadsheet's cell holds."""
        if value is None or isinstance(value, str):
            return value
        return value * self.factor

    def show(self, value: CellValue) -> str:
        if isinstance(value, Assumed):
            return ASSUMED_MARK + self.show(float(value))
        if value is None or isinstance(value, str):
            return value or ""
        if self.kind is CellFormat.CHANCE and (0 < value < 0.005 or 0.995 <= value < 1 - 1e-9):
            return "<1%" if value < 0.5 else ">99%"
        if self.kind is CellFormat.AMOUNT:
            return format_amount(value)
        return FORMATS[self.kind].format(value * self.factor) if self.kind in FORMATS else plain_number(value)


def _amount_style(value: CellValue) -> str:
    """The style for an amount. No one format of a spreadsheet shows a decimal mark only where it is needed."""
    if value is None or isinstance(value, str) or abs(value) < GROUPED_FROM:
        return "as-number"
    return "as-amount" if value == round(value) else "as-amount-with-fraction"


def columns(*specifications: str) -> list[Column]:
    """Columns from fixed titles, written "Title" or "Title:kind"."""
    found = []
    for specification in specifications:
        title, _, kind = specification.partition(":")
        found.append(Column(title, CellFormat(kind or CellFormat.TEXT)))
    return found


def named_columns(names: Iterable[str], kind: CellFormat) -> list[Column]:
    return [Column(name, kind) for name in names]
