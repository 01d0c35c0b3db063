"""A window on a sheet's own cells, each with what it is taken for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.core.paginator import Page, Paginator

from elicitation.uploads.controls import Control, SelectOptions, scope
from solver.files.cells.numbers import Percentage, Unreadable
from solver.files.cells.problems import Problem
from solver.files.cells.ranges import LAST_ROW, CellRange
from solver.files.cells.sheet import WIDEST_ROW, Cell, Row, Sheet, cell_text
from solver.files.layouts import layouts
from solver.files.plans.plan import Confidence, Detail, Meaning, Plan
from solver.files.plans.titles import COLUMN_TITLES, ROW_TITLES

ROWS, LAST_ROWS, COLUMNS = 20, 4, 40
LONGEST_TEXT = 120
OPEN = "open"  # a column that is still in question
OF_A_WHOLE_ROW = (Meaning.UNUSED, Meaning.HEADING, Meaning.WEIGHT, Meaning.DIRECTION, Meaning.UNIT)
NAME_TITLES = {"criterion": "Criterion", "alternative": "Alternative", "parent": "Parent", "expert": "Expert"}
PAIR = (Meaning.MORE, Meaning.LESS)
COLOURS = {
    "bo": ("Best to others", (Meaning.BO, Meaning.BO_MIN, Meaning.BO_MAX, Meaning.BO_LIST, Meaning.BEST)),
    "ow": ("Others to worst", (Meaning.OW, Meaning.OW_MIN, Meaning.OW_MAX, Meaning.OW_LIST, Meaning.WORST)),
    "value": ("Ratings and values", (Meaning.RATING, Meaning.HIGHER, Meaning.LOWER, Meaning.MIN, Meaning.MAX)),
    "name": ("Names", (Meaning.EXPERT, Meaning.EXPERT_AND_GROUP, Meaning.CRITERION, Meaning.ALTERNATIVE, *PAIR)),
    "heading": ("Headings", (Meaning.HEADING, Meaning.LABEL)),
    "unused": ("Left out", (Meaning.UNUSED, Meaning.ANSWER)),
}
DETAIL = ("detail", "Weights, directions and details")


@dataclass(frozen=True)
class PreviewCell:
    text: str = ""
    colour: str = ""
    title: str = ""  # what it is taken for
    is_faulty: bool = False
    edges: str = ""  # the sides on which the outline of the table runs along it, as classes


@dataclass(frozen=True)
class PreviewRow:
    label: str
    control: Control | None
    cells: list[PreviewCell]
    after_gap: bool


@dataclass(frozen=True)
class ControlRow:
    """One control for each column."""

    label: str
    controls: list[Control | None]


class PreviewGrid:
    def __init__(self, sheet: Sheet, plan: Plan, problems: Sequence[Problem], pages: tuple[str, str]) -> None:
        """Chooses the cells to show.

        `sheet` is as the file has it. `pages` are the numbers of the pages of rows and of columns.
        """
        self.sheet, self.plan, self.layout = sheet, plan, layouts()[plan.layout]
        self.is_understood = plan.confidence > Confidence.UNSURE
        around, self._area = _surroundings(plan)
        first_page = _page_of(sum(row.number < self._area.top for row in around.rows), ROWS)
        self.rows = Paginator(around.rows, ROWS, orphans=2 * LAST_ROWS).get_page(pages[0] or first_page)
        foot = _foot_of(plan, around, list(self.rows))
        self._rows = [*self.rows, *foot]
        self.has_foot = bool(foot)
        places = sorted({place for row in self._rows for place in row.cells}.union(plan.columns))
        first_page = _page_of(sum(place < self._area.left for place in places), COLUMNS)
        self.columns: Page[int] = Paginator(places, COLUMNS, orphans=COLUMNS // 4).get_page(pages[1] or first_page)
        self._details = {
            _place_of(detail, plan): meaning for meaning, line in plan.details.items() for detail in line.values()
        }
        own = [problem for problem in problems if problem.sheet and problem.sheet.key == sheet.key]
        self._faulty = {(spot.row.number, spot.column) for problem in own for spot in problem.spots}
        self._in_blocks = {
            (spot.row.number, spot.column): meaning
            for block in plan.solver_blocks
            for spot, meaning in block.meanings()
        }

    @property
    def column_labels(self) -> list[str]:
        return [self.plan.sheet.column_label(place) for place in self.columns]

    @property
    def has_controls(self) -> bool:
        return self.is_understood and bool(self.layout.columns)

    def column_lines(self, everything: bool) -> list[ControlRow]:
        """The rows of controls above the cells: the columns' meanings, and beneath them those names that are in use."""
        if not self.has_controls:
            return []
        lines = [ControlRow("Holds", [self._meaning_of(place) for place in self.columns])]
        for name in self.layout.named_by:
            is_used = any(getattr(column, name) for column in self.plan.columns.values())
            if everything or is_used:
                lines.append(ControlRow(NAME_TITLES[name], [self._name_of(place, name) for place in self.columns]))
        return lines

    def _control(self, label: str, flag: str, about: str, value: str, options: SelectOptions = ()) -> Control:
        return Control(label, flag, value, scope(flag, self.sheet), about, options)

    def _meaning_of(self, place: int) -> Control | None:
        if not self._area.left <= place <= self._area.right:
            return None
        column = self.plan.columns.get(place)
        options = [(meaning.value, COLUMN_TITLES[meaning]) for meaning in (*self.layout.columns, Meaning.UNUSED)]
        if column is None:
            options.insert(0, ("", "Leave out?"))
        label = f"What {self.plan.sheet.column_name(place)} holds"
        value = column.meaning.value if column else ""
        return self._control(label, "column", self.plan.sheet.column_label(place), value, options)

    def _name_of(self, place: int, name: str) -> Control | None:
        column = self.plan.columns.get(place)
        if column is None or not (column.meaning.is_figure or getattr(column, name)):
            return None
        label = f"{NAME_TITLES[name]} of {self.plan.sheet.column_name(place)}"
        return self._control(label, "column", f"{self.plan.sheet.column_label(place)}.{name}", getattr(column, name))

    @cached_property
    def lines(self) -> list[PreviewRow]:
        lines = []
        for number, row in enumerate(self._rows):
            cells = [replace(self._shown(row, place), edges=self._edges(row, place)) for place in self.columns]
            after_gap = number == len(self.rows)
            lines.append(PreviewRow(self.plan.sheet.row_label(row.number), self._meaning_of_row(row), cells, after_gap))
        return lines

    def _meaning_of_row(self, row: Row) -> Control | None:
        meaning = self.plan.row_meaning(row)
        is_inside = self._area.top <= row.number <= self._area.bottom
        if not self.has_controls or not is_inside or row.number == self.plan.header:
            return None
        options = [
            (each.value, ROW_TITLES[each]) for each in dict.fromkeys((*self.layout.rows, Meaning.UNUSED, meaning))
        ]
        label = f"What {self.plan.sheet.row_name(row.number)} holds"
        return self._control(label, "row", self.plan.sheet.row_label(row.number), meaning.value, options)

    def _edges(self, row: Row, place: int) -> str:
        area = self._area
        if not area.holds(row.number, place):
            return ""
        sides = {"top": row.number, "bottom": row.number, "left": place, "right": place}
        return " ".join(f"edge-{side}" for side, line in sides.items() if getattr(area, side) == line)

    def _shown(self, row: Row, place: int) -> PreviewCell:
        is_faulty = (row.number, place) in self._faulty
        if place not in row.cells:
            return PreviewCell(is_faulty=is_faulty)
        text = shown_text(row.cells[place])
        if meaning := self._details.get((row.number, place)):
            return PreviewCell(text, DETAIL[0], COLUMN_TITLES[meaning], is_faulty)
        if not self._area.holds(row.number, place):
            return PreviewCell(text, "unused", "Outside the table")
        if not self.is_understood:
            return PreviewCell(text)
        meaning = self._meaning_at(row, place)
        if meaning is None:
            return PreviewCell(text, OPEN, "In question", is_faulty)
        if meaning is Meaning.ANSWER and Meaning.ENTRY in self.layout.rows:  # a row for each answer has no BO rows
            return PreviewCell(text, "value", COLUMN_TITLES[meaning], is_faulty)
        colour = next((key for key, (_, meanings) in COLOURS.items() if meaning in meanings), DETAIL[0])
        return PreviewCell(text, colour, COLUMN_TITLES[meaning], is_faulty)

    def _meaning_at(self, row: Row, place: int) -> Meaning | None:
        if not self.layout.columns:
            return self._in_blocks.get((row.number, place), Meaning.UNUSED)
        of_row, column = self.plan.row_meaning(row), self.plan.columns.get(place)
        if of_row in OF_A_WHOLE_ROW:
            return of_row if column or of_row is Meaning.HEADING else Meaning.UNUSED
        if column is None:
            return None
        if column.meaning is Meaning.ANSWER and of_row is not Meaning.ENTRY:
            return of_row
        return column.meaning

    @property
    def legend(self) -> list[tuple[str, str]]:
        used = {cell.colour for line in self.lines for cell in line.cells}
        titles = [*((key, title) for key, (title, _) in COLOURS.items()), DETAIL, (OPEN, "In question")]
        return [(key, title) for key, title in titles if key in used]


def _surroundings(plan: Plan) -> tuple[Sheet, CellRange]:
    """The whole sheet and the table's place on it, both turned as the table is."""
    place = plan.on_sheet
    if place is None or place.area is None:
        return plan.sheet, CellRange(0, 0, LAST_ROW, LAST_ROW)
    if not plan.sheet.turned:
        return place.sheet, place.area
    is_too_long = len(place.sheet.rows) > WIDEST_ROW
    return plan.sheet if is_too_long else place.sheet.with_rows_as_columns(), place.area.turned()


def _foot_of(plan: Plan, around: Sheet, shown: Sequence[Row]) -> list[Row]:
    """The table's last rows, if the page ends above them. Weights and directions are often there."""
    numbers = {row.number for row in plan.sheet.rows[-LAST_ROWS:] if row.number > shown[-1].number}
    return [row for row in around.rows if row.number in numbers]


def _page_of(lines_before: int, per_page: int) -> int:
    return lines_before // per_page + 1


def _place_of(detail: Detail, plan: Plan) -> tuple[int, int]:
    row, column = detail.place
    return (column, row) if plan.sheet.turned else (row, column)


def shown_text(cell: Cell) -> str:
    if isinstance(cell, Unreadable):
        return cell.text or cell.shown
    if isinstance(cell, Percentage):
        return f"{cell.points:.6g}%"
    text = f"{cell:.6g}" if isinstance(cell, float) and not cell.is_integer() and abs(cell) < 1 else cell_text(cell)
    return text if len(text) <= LONGEST_TEXT else f"{text[: LONGEST_TEXT // 2]} … {text[-LONGEST_TEXT // 2 :]}"
