"""What the analyst says about a file, in the preview or on the command line."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TypeVar

from solver.errors import InputError
from solver.files.cells.ranges import CellRange, column_number, parse_range
from solver.files.cells.sheet import Row, Sheet, cropped
from solver.files.plans.description import Description, EachColumn, EachNumber, EachRow
from solver.files.plans.plan import Meaning
from solver.files.plans.questions import Setting
from solver.method.scales import Scale, answer_scale_of
from solver.project.messages import listed
from solver.project.names import clean_name, fold

Choice = TypeVar("Choice", bound=StrEnum)

COLUMN_NAMES = ("criterion", "alternative", "parent", "expert")
MARK_NAMES = {".": "point", ",": "comma"}
LONGEST_RANGE = 2_000
_LINE = re.compile(r"[A-Za-z]{1,3}|\d{1,7}")
_ADDRESS = re.compile(r"([A-Za-z]{1,3})([1-9]\d{0,6})")


class SheetsAs(StrEnum):
    EXPERTS = "experts"
    GROUPS = "groups"


class Respondents(StrEnum):
    """Who the rows of an anonymous form are, in a project that already has some."""

    BY_TIME = "by-time"
    NEW = "new"
    SAME = "same"


@dataclass
class LayoutCorrections:
    """Corrections to how a table is laid out. They hold for every sheet that starts alike."""

    area: CellRange | None = None
    uses_side_tables: bool | None = None
    reads_hidden: bool | None = None
    description: Description = field(default_factory=Description)
    layout: str = ""
    header: int | None = None
    turned: bool | None = None
    swapped: bool | None = None
    decimal_mark: str = ""  # for the numbers that show none themselves
    blocks: list[tuple[int, int]] = field(default_factory=list)  # the row and column of the BO and OW labels
    meanings: dict[int, Meaning] = field(default_factory=dict)  # by column
    names: dict[int, dict[str, str]] = field(default_factory=dict)  # by column: its criterion and so on

    def within(self, area: CellRange) -> "LayoutCorrections":
        """The corrections without what was said of a header or of columns outside this range, as when another block was
        looked at.
        """
        if self.turned:
            area = area.turned()
        header = self.header if not self.header or area.top <= self.header <= area.bottom else None
        meanings = {place: meaning for place, meaning in self.meanings.items() if area.left <= place <= area.right}
        return replace(self, header=header, meanings=meanings)


@dataclass
class SheetCorrections:
    """Corrections to one sheet alone."""

    used: bool | None = None
    rows: dict[int, Meaning] = field(default_factory=dict)
    cells: dict[tuple[int, int], str] = field(default_factory=dict)  # by the file's own row and column


class Corrections:
    """Settings in the order given; a later one overrules an earlier."""

    def __init__(self, settings: Iterable[Setting] = ()) -> None:
        self.sheets: list[str] = []
        self.sheets_as: SheetsAs | None = None
        self.respondents: Respondents | None = None
        self.answer_scale: Scale | None = None
        self.words: dict[str, str] = {}  # the keys of these three are folded
        self.names: dict[str, str] = {}
        self.parents: dict[str, str] = {}
        self._shapes: dict[str, LayoutCorrections] = {}
        self._mends: dict[str, SheetCorrections] = {}
        for setting in settings:
            try:
                self._take(setting)
            except InputError as error:
                raise InputError(f"{setting}: {error}") from None

    def shape(self, sheet: Sheet) -> LayoutCorrections:
        return self._shapes.get(first_row_key(sheet)) or self._shapes.get("") or LayoutCorrections()

    def is_for_all(self, shape: LayoutCorrections) -> bool:
        """Whether it was given with no sheet in view, as on the command line."""
        return shape is self._shapes.get("")

    def sheet_corrections(self, sheet: Sheet) -> SheetCorrections:
        return self._mends.get(sheet.key) or self._mends.get("") or SheetCorrections()

    def _take(self, setting: Setting) -> None:
        flag, value = setting.flag, setting.value
        if flag in SHAPE_FLAGS:
            self._take_shape(setting)
        elif flag in MEND_FLAGS:
            _take_mend(self._mends.setdefault(setting.table, SheetCorrections()), flag, value)
        elif flag == "sheet":
            self.sheets.append(value)
        elif flag == "sheets-as":
            self.sheets_as = _one_of(SheetsAs, value)
        elif flag == "respondents":
            self.respondents = _one_of(Respondents, value)
        elif flag == "answer-scale":
            self.answer_scale = answer_scale_of(value) if value else None
        elif flag in ("word", "name", "parent"):
            key, given = _two_sides(value)
            by_flag = {"word": self.words, "name": self.names, "parent": self.parents}
            by_flag[flag][fold(key)] = clean_name(given)
        else:
            raise InputError("there is no such correction.")

    def _take_shape(self, setting: Setting) -> None:
        flag, value = setting.flag, setting.value
        shape = self._shapes.setdefault(setting.table, LayoutCorrections())
        if flag == "range":
            shape.area = self._range(value)
        elif flag == "hidden":
            shape.reads_hidden = _yes(value)
        elif flag in DESCRIBING_FLAGS:
            self._shapes[setting.table] = replace(
                _unplanned(shape), description=_described(shape.description, flag, value)
            )
        elif flag == "side-tables":
            shape.uses_side_tables = _yes(value)
        elif flag == "layout":  # what was said of the columns was about another layout
            self._shapes[setting.table] = replace(
                _unplanned(shape), layout=fold(value), header=shape.header, turned=shape.turned
            )
        elif flag == "turn":
            self._shapes[setting.table] = replace(_unplanned(shape), layout=shape.layout, turned=_yes(value))
        elif flag == "header":
            shape.header = 0 if fold(value) == "none" else _line(value)
        elif flag == "swap":
            shape.swapped = _yes(value)
        elif flag == "decimal":
            shape.decimal_mark = _decimal_mark(value)
        elif flag == "blocks":
            shape.blocks = _two_cells(value)
        else:
            _take_column(shape, value)

    def _range(self, text: str) -> CellRange | None:
        """Reads a correction that names a range.

        It may start with its sheet, as in Data!B3:H12. Nothing leaves the choice of block to the guess.
        """
        sheet, _, cells = text.rpartition("!")
        if sheet:
            self.sheets.append(sheet.strip("'"))
        found = parse_range(cells)
        if text and found is None:
            raise InputError("write a range of cells, such as B3:H12.")
        return found


DESCRIBING_FLAGS = ("each-row", "each-column", "each-number")
# In the order in which they build on each other.
SHAPE_FLAGS = (
    "range",
    "hidden",
    "side-tables",
    *DESCRIBING_FLAGS,
    "turn",
    "layout",
    "header",
    "swap",
    "blocks",
    "column",
    "decimal",
)
MEND_FLAGS = ("use", "row", "cell")


def settings_of(corrections: Mapping[str, object]) -> list[Setting]:
    """Makes settings from keywords, each with a value, a list of values, or a mapping such as {"B": "lower"}."""
    settings = []
    for key, given in corrections.items():
        values = given if isinstance(given, list | tuple) else [given]
        if isinstance(given, Mapping):
            values = [f"{about}={value}" for about, value in given.items()]
        if isinstance(given, bool):
            values = ["yes" if given else "no"]
        settings += [Setting(key.replace("_", "-"), str(value)) for value in values if value is not None]
    order = {flag: number for number, flag in enumerate(SHAPE_FLAGS)}
    return sorted(settings, key=lambda setting: order.get(setting.flag, len(order)))


def first_row_key(sheet: Sheet) -> str:
    """A key that is the same for sheets that start with the same row, as copies of one form do."""
    top = sheet.rows[0]
    return hashlib.sha256(repr([(place, top.word(place)) for place in top.cells]).encode()).hexdigest()[:12]


def corrected_sheet(sheet: Sheet, sheet_corrections: SheetCorrections) -> Sheet:
    if not sheet_corrections.cells:
        return sheet
    rows = {row.number: row for row in sheet.rows}
    for (number, column), text in sheet_corrections.cells.items():
        cells = dict(rows[number].cells) if number in rows else {}
        cells[column] = text
        rows[number] = Row(number, {place: cells[place] for place in sorted(cells) if cells[place] != ""})
    filled = [rows[number] for number in sorted(rows) if rows[number].cells]
    return replace(sheet, rows=filled or sheet.rows)


def without_hidden(sheet: Sheet) -> Sheet:
    rows = cropped(sheet.rows, lambda row, place: row not in sheet.hidden_rows and place not in sheet.hidden_columns)
    return replace(sheet, rows=rows or sheet.rows)


def _unplanned(shape: LayoutCorrections) -> LayoutCorrections:
    """What holds for a table whichever way it is laid out."""
    return LayoutCorrections(shape.area, shape.uses_side_tables, shape.reads_hidden, decimal_mark=shape.decimal_mark)


def _described(description: Description, flag: str, value: str) -> Description:
    if flag == "each-row":
        return replace(description, row=_one_of(EachRow, value) if value else None)
    if flag == "each-column":
        return replace(description, column=_one_of(EachColumn, value) if value else None)
    return replace(description, number=_one_of(EachNumber, value) if value else None)


def _decimal_mark(text: str) -> str:
    for mark, name in MARK_NAMES.items():
        if fold(text) in (mark, name):
            return mark
    raise InputError("write point or comma.")


def _take_column(shape: LayoutCorrections, value: str) -> None:
    target, given = _two_sides(value, last=False)
    places, _, name = target.partition(".")
    if name and name not in COLUMN_NAMES:
        raise InputError(f"after the full stop comes one of {', '.join(COLUMN_NAMES)}.")
    for place in _lines(places):
        if name:
            shape.names.setdefault(place, {})[name] = clean_name(given)
        elif given:
            shape.meanings[place] = _one_of(Meaning, given)


def _take_mend(sheet_corrections: SheetCorrections, flag: str, value: str) -> None:
    if flag == "use":
        sheet_corrections.used = _yes(value)
        return
    target, given = _two_sides(value, last=False)
    if flag == "cell":
        sheet_corrections.cells[_cell(target)] = given.strip()
        return
    for number in _lines(target):
        sheet_corrections.rows[number] = _one_of(Meaning, given)


def _two_sides(value: str, last: bool = True) -> tuple[str, str]:
    """Splits a correction into its subject and its value.

    A word may hold “=” itself, as in “1 = equal”, so its value is what follows the last one.
    """
    left, sign, right = value.rpartition("=") if last else value.partition("=")
    if not sign:
        raise InputError("write what it is about, then “=”, then what it is.")
    return left.strip(), right


def _one_of(choices: type[Choice], text: str) -> Choice:
    try:
        return choices(fold(text))
    except ValueError:
        raise InputError(f"“{text}” is not one of {listed(choices, most=len(choices))}.") from None


def _yes(text: str) -> bool:
    if fold(text) not in ("yes", "no"):
        raise InputError("write yes or no.")
    return fold(text) == "yes"


def _line(text: str) -> int:
    """A row or a column, by its number or its letters."""
    text = text.strip()
    if not _LINE.fullmatch(text):
        raise InputError(f"“{text}” is neither a row's number nor a column's letter.")
    return int(text) if text.isdecimal() else column_number(text)


def _lines(text: str) -> list[int]:
    """Reads a list of rows or columns. “B,D-F” is B, D, E and F."""
    found: list[int] = []
    for part in text.split(","):
        first, _, last = part.partition("-")
        span = range(_line(first), _line(last or first) + 1)
        if not 0 < len(span) <= LONGEST_RANGE:
            raise InputError(f"a range runs forwards, over at most {LONGEST_RANGE:,} rows or columns.")
        found += span
    return found


def _cell(text: str) -> tuple[int, int]:
    address = _ADDRESS.fullmatch(text.strip())
    if address is None:
        raise InputError(f"“{text}” is not a cell's address, such as B9.")
    return int(address[2]), column_number(address[1])


def _two_cells(text: str) -> list[tuple[int, int]]:
    cells = [_cell(part) for part in re.split(r"[,;\s]+", text.strip()) if part]
    if len(cells) % 2:
        raise InputError("name two cells: the corner of best-to-others, then that of others-to-worst.")
    return cells
