"""What a layout must offer. Each of the other files in this folder defines one or more."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from solver.files.detection.table import InputTable
from solver.files.merging.draft import Draft
from solver.files.plans.plan import Meaning, Plan

TemplateRows = Sequence[Sequence[str | float | None]]
SIDES_SWAPPED = "Best-to-others and others-to-worst are the other way round"


class TableContent(IntEnum):
    """What a table holds. Tables are read in this order, since each kind may name what an earlier one brought."""

    LIST = 1
    WEIGHING = 2
    VALUES = 3
    ALTERNATIVES_COMPARED = 4
    FACTS = 5


@dataclass(frozen=True)
class Layout:
    key: str
    title: str  # completes “The table was read as …”
    holds: TableContent
    precedence: int  # among layouts that are equally sure by a table's headings, the lowest is taken
    guess: Callable[[InputTable], Plan]  # always gives its best try, for when the analyst chooses this layout
    read: Callable[[Plan, Draft], None]
    columns: Sequence[Meaning] = ()  # what a column can mean
    rows: Sequence[Meaning] = (Meaning.ENTRY,)
    needs: Sequence[Sequence[Meaning]] = ()  # of each, some column must mean one
    named_by: Sequence[str] = ()  # what a column of answers says of itself: its criterion, and so on
    swap: str = ""  # what “swap” exchanges, where it applies
    one_expert: bool = False  # a table holds one expert's answers, unless a column names the experts
    turns: bool = False  # it is also met with rows and columns exchanged
    stacks: bool = False  # one table may come as several blocks, one above another
    summary: str = ""
    template: TemplateRows = ()
    template_sheet: str = "Table"
    template_headers: Sequence[int] = (0,)  # which of its rows are headings

    @property
    def name(self) -> str:
        return self.title[0].upper() + self.title[1:]
