"""A table that a page, a sheet and the terminal can each show in their own way."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from solver.files.cells.xlsx_writer import shown_width
from solver.validation import plain

FORMATS = {"score": "{:.4f}", "percent": "{:.1%}", "whole": "{:.0f}"}
FORMATS |= {"chance": "{:.0%}", "tiny": "{:.1e}", "error": "{:.6f}"}


class Link(str):
    """Text that leads to another results page, wherever pages exist."""

    page: str
    query: dict[str, int]

    @classmethod
    def to(cls, text: str, page: str, **query: int) -> "Link":
        link = cls(text)
        link.page, link.query = page, query
        return link


@dataclass(frozen=True)
class Column:
    title: str
    kind: str = "text"  # or "number", or a key of FORMATS

    @property
    def header_style(self) -> str:
        return "header" if self.kind == "text" else "header-right"

    @property
    def cell_style(self) -> str:
        return "text" if self.kind == "text" else f"as-{self.kind}"

    def show(self, value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        if self.kind == "chance" and (0 < value < 0.005 or 0.995 <= value < 1 - 1e-9):
            return "<1%" if value < 0.5 else ">99%"
        return FORMATS[self.kind].format(value) if self.kind in FORMATS else plain(value)


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Column]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    marked: int = 0  # how many of the first rows are the shortlist

    def as_text(self) -> str:
        cells = [[column.title for column in self.columns]]
        cells += [[column.show(value) for column, value in zip(self.columns, row, strict=True)] for row in self.rows]
        widths = [max(map(shown_width, column)) for column in zip(*cells, strict=True)]

        def pad(text: str, column: Column, width: int) -> str:
            space = " " * (width - shown_width(text))
            return text + space if column.kind == "text" else space + text

        return "\n".join([self.title, *("  ".join(map(pad, row, self.columns, widths)).rstrip() for row in cells)])


def columns(*specifications: str) -> list[Column]:
    """Columns from fixed titles, written "Title" or "Title:kind"."""
    return [Column(*specification.split(":")) for specification in specifications]


def named_columns(names: Iterable[str], kind: str) -> list[Column]:
    return [Column(name, kind) for name in names]
