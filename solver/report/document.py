"""A report as plain values: what is said, in which order, with nothing about how any format shows it."""

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

from solver.project.messages import paragraph
from solver.report.columns import ASSUMED_NOTE, Assumed, CellValue, Column, Link
from solver.report.links import ProjectLink
from solver.report.right_to_left import NameSplitter
from solver.report.works import Work


@dataclass(frozen=True)
class Paragraph:
    text: str
    is_commentary: bool = False  # it only reads a table aloud, so the workbook and the terminal leave it out
    links: Sequence[Link | ProjectLink] = ()  # a page shows them after the text
    is_for_pages: bool = False  # it says what to press, so every file leaves it out
    is_own_text: bool = False  # the analyst wrote it, so nothing in it is a term or a citation of ours


@dataclass(frozen=True)
class Notices:
    """A list of warnings, assumptions or problems."""

    heading: str  # of the column, where they are shown as a table
    entries: Sequence[Paragraph]

    @classmethod
    def of(cls, heading: str, messages: Iterable[str]) -> "Notices":
        return cls(heading, [Paragraph(text) for text in messages])

    @property
    def messages(self) -> list[str]:
        return [entry.text for entry in self.entries]


@dataclass(frozen=True)
class Figure:
    """A chart. It is drawn only when a renderer asks `charts.catalogue` for it."""

    id: str
    description: str  # its caption
    subject: int = 0  # which criterion, group or budget it is about, where there is a choice
    in_words: str = "The table below has the figures."

    @property
    def alternative_text(self) -> str:
        return f"{self.description}. {self.in_words}"


class Bars(NamedTuple):
    """A bar beside each figure in one column of a table, which then needs no chart."""

    column: int
    longest: float  # the figure of a bar of full length


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Column]
    rows: Sequence[Sequence[CellValue]]
    note: str = ""
    marked: int = 0  # how many of the first rows are the shortlist
    bars: Bars | None = None
    key_columns: int = 1  # how many of the first columns name a row, and are repeated where it is cut into bands

    @cached_property
    def has_assumed(self) -> bool:
        return any(isinstance(value, Assumed) for row in self.rows for value in row)

    @property
    def full_note(self) -> str:
        """The note, and what the mark on an assumed figure means if there is one."""
        return paragraph(self.note, ASSUMED_NOTE) if self.has_assumed else self.note

    def without_empty_columns(self) -> "Table":
        filled = [at for at in range(len(self.columns)) if any(row[at] not in (None, "") for row in self.rows)]
        rows = [[row[at] for at in filled] for row in self.rows]
        return replace(self, columns=[self.columns[at] for at in filled], rows=rows)

    def shown_rows(self) -> list[list[str]]:
        """Every cell as text, in its column's format."""
        return [[column.show(value) for column, value in zip(self.columns, row, strict=True)] for row in self.rows]


class ModelFile(NamedTuple):
    label: str
    query: Mapping[str, str]  # says which model, in the address of `model.lp`


@dataclass(frozen=True)
class Downloads:
    """Links to optimisation models, for a format that can offer files."""

    files: Sequence[ModelFile]


class ScoredAlternative(NamedTuple):
    name: str
    rank: int
    priorities: Sequence[float]


@dataclass(frozen=True)
class ScoreModel:
    """The weights and priorities behind the scores, for a format that can calculate them again."""

    criteria: Sequence[str]
    weights: Sequence[float]
    alternatives: Sequence[ScoredAlternative]  # best first
    has_assumed: bool
    scores: Column  # how they are shown


@dataclass(frozen=True)
class Select:
    """A drop-down with which the reader of a page changes what a section is about."""

    name: str
    label: str
    options: Sequence[tuple[int, str]]
    chosen: int


class WeightSlider(NamedTuple):
    leaf: int
    percent: float


@dataclass(frozen=True)
class Bibliography:
    works: Sequence[Work]


Content = Paragraph | Notices | Figure | Table | Downloads | ScoreModel | Bibliography
SomeContent = TypeVar("SomeContent", bound=Content)


@dataclass(frozen=True)
class Section:
    """One subject of a report. As a rule it has a sentence, then a picture, then the table."""

    title: str
    contents: Sequence[Content]
    sheet_name: str = ""  # of the sheet that holds it in full, where that is not its title
    is_lead: bool = False  # it gives the answer, and the sections after it give the detail
    is_always_headed: bool = False  # in a paper, its title is shown even if its chapter has no other section
    selects: Sequence[Select] = ()
    slider: WeightSlider | None = None
    id: str = ""  # that of its builder, which stays the same whatever the title says
    chapter: str = ""  # the heading that it stands under in a paper

    def all_of(self, kind: type[SomeContent]) -> list[SomeContent]:
        """The contents of one kind, in their order."""
        return [content for content in self.contents if isinstance(content, kind)]

    @property
    def statements(self) -> list[str]:
        """The text of the paragraphs that are more than commentary."""
        paragraphs = [entry for entry in self.all_of(Paragraph) if not entry.is_commentary and not entry.is_for_pages]
        return [entry.text for entry in paragraphs if entry.text]


@dataclass(frozen=True)
class Report:
    """Sections, and the front matter that each renderer puts in a place of its own."""

    title: str
    description: str
    date: datetime.date
    basis: str  # whose answers count
    effort: str  # how many comparisons the method saved
    subset: str  # which part of the panel is shown; empty for all of it
    caution: str  # what goes wherever the ranking does: that subset, and how much is provisional or assumed
    names: NameSplitter
    summary: Sequence[Section]  # the opening, for a reader who goes no further
    sections: Sequence[Section]
    kind: str  # such as “Board paper”; empty for anything but a paper
    follows: str  # which results it shows: live or frozen, of whom, and with or without names
    draw: Callable[[Figure, str], bytes]  # a figure at the size of a printed page, in an image format


def table_section(table: Table, *before: Content, sheet_name: str = "") -> Section:
    """A section that has its table's title, and ends with that table."""
    return Section(table.title, [*before, table], sheet_name)


def commentary(text: str) -> Paragraph:
    return Paragraph(text, is_commentary=True)
