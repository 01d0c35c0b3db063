"""The project file as a workbook: the same contents as the JSON, one sheet for each kind of entry."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.numbers import Notation, Unreadable
from solver.files.cells.sheet import HEADER_ROWS, Problems, Row, Sheet
from solver.files.cells.xlsx_writer import ROWS_PER_SHEET, Book, Styled, Value, fitted_width
from solver.files.formats.document import Path, Reading, check_format, read_document
from solver.files.formats.project_json import document_of
from solver.files.layouts.rating_tables import read_rating
from solver.names import NameIndex, fold
from solver.project import Project

COLUMNS = {
    "Project": ("Setting", "Value"),
    "Criteria": ("Name", "Description", "Parent", "Unit", "Better"),
    "Alternatives": ("Name", "Description"),
    "Experts": ("Name", "Weight", "Group", "Email", "Included", "Sent"),
    "Ratings": ("Expert", "Criterion", "Alternative", "Min", "Likely", "Max"),
    "Comparisons": (
        "Expert",
        "Part",
        "Criterion",
        "Item",
        "Role",
        "Best to others",
        "Others to worst",
        "Reason",
        "Version",
    ),
    "Spreads": ("Expert", "Criterion", "Spread"),
    "Drafts": ("Expert", "Criterion", "Alternative", "Min", "Likely", "Max"),
}
TEXT_KEYS = {"title", "description", "introduction", "name", "parent", "unit", "group", "email", "better", "method"}
CORNERS = ("min", "likely", "max")


def _key(title: str) -> str:
    return fold(title).replace(" ", "_")


def write_project_workbook(project: Project) -> bytes:
    book, document = Book(), document_of(project)
    for title, columns in COLUMNS.items():
        rows, part = _rows_of(title, document), 1
        while (batch := list(islice(rows, ROWS_PER_SHEET))) or (part == 1 and title not in ("Spreads", "Drafts")):
            widths = [
                fitted_width([column, *(row[at] for row in batch[:2000] if isinstance(row[at], str))], most=60)
                for at, column in enumerate(columns)
            ]
            page = book.sheet(title if part == 1 else f"{title} {part}", widths, freeze="A2")
            page.header(columns)
            for row in batch:
                page.append(map(_cell, row))
            part += 1
    return book.to_bytes()


def _cell(value: Any) -> Value:
    if isinstance(value, bool):
        value = "yes" if value else "no"
    return Styled(value, "text" if isinstance(value, str) else "result")


def _rows_of(title: str, document: dict[str, Any]) -> Iterator[list[Any]]:
    experts = document["experts"]
    if title == "Project":
        unset = {"require_consistency": False, "show_own_result": False}
        settings: dict[str, Any] = dict.fromkeys(("format", "title", "description", "introduction"))
        settings |= document | {key: document.get(key, default) for key, default in unset.items()}
        settings["scale_from"], settings["scale_to"] = settings.pop("scale")
        yield from ([k.replace("_", " ").capitalize(), v] for k, v in settings.items() if not isinstance(v, list))
    elif title in ("Criteria", "Alternatives", "Experts"):
        for entry in document[title.lower()]:
            yield [({"included": True, "sent": False} | entry).get(_key(column)) for column in COLUMNS[title]]
    elif title == "Comparisons":
        parents = {criterion["name"]: criterion.get("parent") for criterion in document["criteria"]}
        for expert in experts:
            for entry in expert["importance"]:
                parent = parents[entry.get("best") or entry["worst"]]
                siblings = [name for name in parents if parents[name] == parent]
                yield from _comparison_rows([expert["name"], "I", parent], entry, siblings)
            for leaf, entry in expert["comparisons"].items():
                items = entry.get("references") or list(entry["best_to_others"])
                yield from _comparison_rows([expert["name"], "III", leaf], entry, items)
    elif title == "Spreads":
        yield from ([expert["name"], *entry] for expert in experts for entry in expert.get("spreads", {}).items())
    else:
        for criterion in document["criteria"] if title == "Ratings" else ():
            yield from ([None, criterion["name"], name, *row] for name, row in criterion.get("values", {}).items())
        for expert in experts:
            for leaf, rows in expert.get(title.lower(), {}).items():
                yield from ([expert["name"], leaf, name, *row] for name, row in rows.items())


def _comparison_rows(
    lead: list[Any], entry: dict[str, Any], items: list[str], version: str = ""
) -> Iterator[list[Any]]:
    for place, item in enumerate(items):
        role = next((role for role in ("best", "worst") if entry.get(role) == item), None)
        answers = (entry.get(row, {}).get(item) for row in ("best_to_others", "others_to_worst"))
        yield [*lead, item, role, *answers, None if place else entry.get("reason"), version]
    if "first" in entry:
        yield from _comparison_rows(lead, entry["first"], items, "first")


def is_project_workbook(sheets: list[Sheet]) -> bool:
    named = {fold(sheet.name or ""): sheet for sheet in sheets}
    return "project" in named and ("comparisons" in named or _header(named["project"], "Project") is not None)


def _header(sheet: Sheet, title: str) -> int | None:
    needed = {fold(column) for column in COLUMNS[title][: 2 if title == "Project" else 1]}
    rows = enumerate(sheet.rows[:HEADER_ROWS])
    return next((place for place, row in rows if needed <= {row.word(column) for column in row.cells}), None)


def read_project_workbook(sheets: list[Sheet], spare_answers: bool = False) -> Reading:
    reader = _Reader(sheets)
    return read_document(reader.read(), spare_answers, reader.locate, reader.problems)


Record = tuple[Sheet, Row, dict[str, int]]  # with the column of each heading


class _Reader:
    """Turns the sheets into the JSON file's shape, remembering the cell that each value came from."""

    def __init__(self, sheets: list[Sheet]) -> None:
        self.sheets, self.problems = sheets, Problems()
        self.document: dict[str, Any] = {}
        self.cells: dict[Path, tuple[Sheet, Row, int | None]] = {}

    def locate(self, path: Path) -> str | None:
        found = next((self.cells[path[:end]] for end in range(len(path), 0, -1) if path[:end] in self.cells), None)
        return found and found[0].where(found[1], found[2])

    def read(self) -> dict[str, Any]:
        for sheet, row, columns in self._records("Project"):
            self._take(self.document, (), _key(row.word(columns["setting"])), (sheet, row, columns["value"]))
        check_format(self.document.get("format", 1))
        self.document["scale"] = [self.document.pop("scale_from", 1), self.document.pop("scale_to", 100)]
        for end, key in enumerate(("scale_from", "scale_to")):
            if (key,) in self.cells:
                self.cells["scale", end] = self.cells[key,]
        self.places = {kind: self._read_list(kind) for kind in ("criteria", "alternatives", "experts")}
        self.known = {kind: NameIndex(places, kind) for kind, places in self.places.items()}
        self._read_ratings()
        self._read_comparisons()
        for sheet, row, columns in self._records("Spreads"):
            if owner := self._owner((sheet, row, columns)):
                spreads = owner[0].setdefault("spreads", {})
                self._take(
                    spreads, (*owner[1], "spreads"), row.text(columns["criterion"]), (sheet, row, columns["spread"])
                )
        for sheet, row, columns in self._records("Drafts"):
            if owner := self._owner((sheet, row, columns)):
                drafts = owner[0].setdefault("drafts", {}).setdefault(row.text(columns["criterion"]), {})
                drafts[row.text(columns["alternative"])] = [row.text(columns[corner]) for corner in CORNERS]
        return self.document

    def _records(self, title: str) -> Iterator[Record]:
        for sheet in self.sheets:
            if fold(sheet.name or "").rstrip(" 0123456789") != title.lower() or not sheet.rows:
                continue
            if sheet.too_large:
                raise InputError(sheet.too_large)
            place = _header(sheet, title) or 0
            header = sheet.rows[place]
            columns = {_key(column): header.column_of({fold(column)}) or 0 for column in COLUMNS[title]}
            optional = {"description", "parent", "unit", "better", "weight", "group", "email", "included", "sent"}
            optional |= {"min", "max", "role", "reason", "version"}
            if absent := [name for name, column in columns.items() if not column and name not in optional]:
                self.problems.add(
                    sheet.where(header), f"there is no column “{absent[0].replace('_', ' ').capitalize()}”"
                )
            else:
                yield from ((sheet, row, columns) for row in sheet.rows[place + 1 :])

    def _take(self, entry: dict[str, Any], path: Path, key: str, cell: tuple[Sheet, Row, int]) -> None:
        sheet, row, column = cell
        value = row.cells.get(column)
        self.cells[(*path, key)] = cell
        if isinstance(value, Unreadable) and value.text is None:
            self.problems.add(sheet.where(row, column), value.reason)
        elif isinstance(value, float) and (key not in TEXT_KEYS or "spreads" in path):
            entry[key] = int(value) if value.is_integer() and abs(value) < 1e15 else value
        elif value is not None:
            entry[key] = row.text(column)

    def _read_list(self, kind: str) -> dict[str, int]:
        entries = self.document[kind] = []
        for sheet, row, columns in self._records(kind.capitalize()):
            if name := self.problems.name(sheet, row, columns["name"]):
                entry: dict[str, Any] = {}
                for key, column in columns.items():
                    self._take(entry, (kind, len(entries)), key, (sheet, row, column))
                entries.append(entry | {"name": name})
        return {entry["name"]: place for place, entry in enumerate(entries)}

    def _owner(
        self, record: Record, column: str = "expert", kind: str = "experts"
    ) -> tuple[dict[str, Any], Path] | None:
        sheet, row, columns = record
        name = self.problems.name(sheet, row, columns[column], self.known[kind])
        return (self.document[kind][self.places[kind][name]], (kind, self.places[kind][name])) if name else None

    def _read_ratings(self) -> None:
        records = list(self._records("Ratings"))
        notation = Notation.of(row.cells.get(columns[corner]) for _, row, columns in records for corner in CORNERS)
        for sheet, row, columns in records:
            measured = columns["expert"] not in row.cells
            owner = self._owner((sheet, row, columns), *(("criterion", "criteria") if measured else ()))
            leaf = self.problems.name(sheet, row, columns["criterion"], self.known["criteria"])
            name = self.problems.name(sheet, row, columns["alternative"], self.known["alternatives"])
            if not (owner and leaf and name):
                continue
            expert = None if measured else owner[0]["name"]
            rating = read_rating(sheet, row, [columns[corner] for corner in CORNERS], notation, self.problems, expert)
            path = (*owner[1], "values") if measured else (*owner[1], "ratings", leaf)
            holder = (
                owner[0].setdefault("values", {})
                if measured
                else owner[0].setdefault("ratings", {}).setdefault(leaf, {})
            )
            self.cells.setdefault(path, (sheet, row, columns["criterion"]))
            self.cells[(*path, name)] = (sheet, row, columns["likely"])
            if rating and holder.setdefault(name, rating) != rating:
                self.problems.add(sheet.where(row), f"“{name}” already has another rating on “{leaf}”", expert)

    def _read_comparisons(self) -> None:
        group_places: dict[tuple[str, str], int] = {}
        for sheet, row, columns in self._records("Comparisons"):
            if not (owner := self._owner((sheet, row, columns))):
                continue
            (expert, path), part, item = owner, row.word(columns["part"]), row.text(columns["item"])
            if part in ("i", "1"):
                entries = expert.setdefault("importance", [])
                place = group_places.setdefault((expert["name"], row.word(columns["criterion"])), len(entries))
                entries += [{}] * (place == len(entries))
                entry, path = entries[place], (*path, "importance", place)
            elif part in ("iii", "3"):
                leaf = self.known["criteria"].find(row.text(columns["criterion"])) or row.text(columns["criterion"])
                entry, path = expert.setdefault("comparisons", {}).setdefault(leaf, {}), (*path, "comparisons", leaf)
            else:
                self.problems.add(sheet.where(row, columns["part"]), "the part is I (criteria) or III (references)")
                continue
            if row.word(columns["version"]) == "first":
                entry, path = entry.setdefault("first", {}), (*path, "first")
            self.cells.setdefault(path, (sheet, row, None))
            self.cells[(*path, "references", item)] = (sheet, row, columns["item"])
            self._read_item(entry, (sheet, row, columns), expert["name"])

    def _read_item(self, entry: dict[str, Any], record: Record, expert: str) -> None:
        sheet, row, columns = record
        item, role = row.text(columns["item"]), row.word(columns["role"])
        if item in entry.setdefault("references", []):
            self.problems.add(sheet.where(row, columns["item"]), f"“{item}” is already in this comparison", expert)
        entry["references"].append(item)
        if role and (role not in ("best", "worst") or entry.setdefault(role, item) != item):
            self.problems.add(sheet.where(row, columns["role"]), "one item is “best” and one is “worst”", expert)
        entry["reason"] = entry.get("reason") or row.text(columns["reason"])
        for key in ("best_to_others", "others_to_worst"):
            if answer := self.problems.parsed(parse_answer, sheet, row, columns[key], expert):
                entry.setdefault(key, {})[item] = answer
