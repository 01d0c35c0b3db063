"""The rows of a project workbook, read into the JSON file's shape with the cell that each value came from."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.errors import InputError
from solver.files.cells.numbers import Unreadable
from solver.files.cells.problems import Problems
from solver.files.cells.sheet import HEADER_ROWS, Row, Sheet
from solver.files.formats.paths import Document, Path
from solver.files.formats.workbook_sheets import COLUMNS, key_of
from solver.project.names import NameIndex, fold

OPTIONAL_COLUMNS = {"description", "parent", "unit", "better", "weight", "group", "email", "included", "sent"}
OPTIONAL_COLUMNS |= {"min", "max", "role", "reason", "version", "compared", "weighs", "judges", "figure", "asked_as"}
OPTIONAL_COLUMNS |= {"consented", "entered_by", "choice", "language", "submitted", "erased", "pass_mark", "withdrawn"}
OPTIONAL_COLUMNS |= {"verdict", "note", "comment", "handled"}
TEXT_KEYS = {"title", "description", "introduction", "name", "parent", "unit", "group", "email", "better", "method"}
TEXT_KEYS |= {"consent", "entered_by", "submitted", "withdrawn", "note", "text"}


def header_place(sheet: Sheet, title: str) -> int | None:
    needed = {fold(column) for column in COLUMNS[title][: 2 if title == "Project" else 1]}
    rows = enumerate(sheet.rows[:HEADER_ROWS])
    return next((place for place, row in rows if needed <= {row.word(column) for column in row.cells}), None)


class Record(NamedTuple):
    sheet: Sheet
    row: Row
    columns: dict[str, int]  # by heading; 0 for one that is absent


class Owner(NamedTuple):
    """The expert, criterion or alternative that a row is about."""

    entry: Document
    path: Path


class RecordReader:
    """Fills `document` from the sheets whose names start with `prefix`."""

    def __init__(self, sheets: list[Sheet], prefix: str = "") -> None:
        self.sheets, self.prefix, self.problems = sheets, prefix, Problems()
        self.document: Document = {}
        self.cells: dict[Path, tuple[Sheet, Row, int | None]] = {}
        self.places: dict[str, dict[str, int]] = {}  # by list, then by name
        self.known: dict[str, NameIndex] = {}  # by list

    def locate(self, path: Path) -> str | None:
        """The cell of this value, or else of the nearest thing that holds it."""
        for end in range(len(path), 0, -1):
            if path[:end] in self.cells:
                sheet, row, column = self.cells[path[:end]]
                return sheet.where(row, column)
        return None

    def records(self, title: str) -> Iterator[Record]:
        for sheet in self.sheets:
            if fold(sheet.name or "").rstrip(" 0123456789") != fold(self.prefix + title) or not sheet.rows:
                continue
            if sheet.too_large:
                raise InputError(sheet.too_large)
            place = header_place(sheet, title) or 0
            header = sheet.rows[place]
            columns = {key_of(column): header.column_of({fold(column)}) or 0 for column in COLUMNS[title]}
            if absent := [name for name, column in columns.items() if not column and name not in OPTIONAL_COLUMNS]:
                self.problems.add(
                    sheet.where(header), f"there is no column “{absent[0].replace('_', ' ').capitalize()}”"
                )
            else:
                yield from (Record(sheet, row, columns) for row in sheet.rows[place + 1 :])

    def take(self, entry: Document, path: Path, key: str, cell: tuple[Sheet, Row, int]) -> None:
        sheet, row, column = cell
        value = row.cells.get(column)
        self.cells[(*path, key)] = cell
        if isinstance(value, Unreadable) and value.text is None:
            self.problems.add(sheet.where(row, column), value.reason)
        elif isinstance(value, float) and (key not in TEXT_KEYS or "spreads" in path or "facts" in path):
            entry[key] = int(value) if value.is_integer() and abs(value) < 1e15 else value
        elif value is not None:
            entry[key] = row.text(column)

    def read_list(self, kind: str) -> dict[str, int]:
        entries = self.document[kind] = []
        for sheet, row, columns in self.records(kind.capitalize()):
            if name := self.problems.name(sheet, row, columns["name"]):
                entry: Document = {}
                for key, column in columns.items():
                    self.take(entry, (kind, len(entries)), key, (sheet, row, column))
                entries.append(entry | {"name": name})
        return {entry["name"]: place for place, entry in enumerate(entries)}

    def owner(self, record: Record, column: str = "expert", kind: str = "experts") -> Owner | None:
        sheet, row, columns = record
        name = self.problems.name(sheet, row, columns[column], self.known[kind])
        if name is None:
            return None
        place = self.places[kind][name]
        return Owner(self.document[kind][place], (kind, place))
