"""The project workbook's sheets for an evaluation of bids: writing their rows, and reading them back."""

from collections.abc import Iterator

from solver.files.cells.columns import NumberReader
from solver.files.cells.numbers import Notation
from solver.files.cells.sheet import ValueCells
from solver.files.formats.paths import Document
from solver.files.formats.workbook_records import Record, RecordReader
from solver.files.formats.workbook_sheets import COLUMNS, SheetRow, key_of
from solver.files.merging.ratings import read_rating


def evaluation_rows(document: Document) -> dict[str, Iterator[SheetRow]]:
    """The rows of each of these sheets, by its title."""
    return {
        "Requirements": _requirement_rows(document),
        "Failures": _failure_rows(document),
        "Reasons": _cell_rows(document, "reasons"),
        "Agreed": _agreed_rows(document),
        "When agreed": _cell_rows(document, "scores_when_agreed"),
        "Locks": _lock_rows(document),
    }


def read_evaluation(reader: RecordReader) -> None:
    """Reads these sheets, once the three lists have been read."""
    reader.read_list("requirements")
    _read_failures(reader)
    _read_cells(reader, "Reasons", "reasons", "reason")
    _read_agreed(reader)
    _read_locks(reader)
    _read_cells(reader, "When agreed", "scores_when_agreed", "likely")


def _requirement_rows(document: Document) -> Iterator[SheetRow]:
    for requirement in document.get("requirements", ()):
        yield [requirement["name"], requirement.get("description")]


def _failure_rows(document: Document) -> Iterator[SheetRow]:
    for alternative in document["alternatives"]:
        for requirement, reason in alternative.get("fails", {}).items():
            yield [alternative["name"], requirement, reason]


def _read_failures(reader: RecordReader) -> None:
    for sheet, row, columns in reader.records("Failures"):
        if owner := reader.owner(Record(sheet, row, columns), "alternative", "alternatives"):
            requirement = row.text(columns["requirement"])
            reader.cells[(*owner.path, "fails", requirement)] = (sheet, row, None)
            owner.entry.setdefault("fails", {})[requirement] = row.text(columns["reason"])


def _agreed_rows(document: Document) -> Iterator[SheetRow]:
    for criterion in document["criteria"]:
        for name, rating in criterion.get("agreed", {}).items():
            yield [criterion["name"], name, *rating, criterion.get("agreed_reasons", {}).get(name)]


def _read_agreed(reader: RecordReader) -> None:
    for sheet, row, columns in reader.records("Agreed"):
        owner = reader.owner(Record(sheet, row, columns), "criterion", "criteria")
        name = reader.problems.name(sheet, row, columns["alternative"], reader.known["alternatives"])
        spot = ValueCells(row, columns["likely"], columns["min"], columns["max"])
        numbers = NumberReader(Notation.of(row.cells.get(columns[corner]) for corner in ("min", "likely", "max")))
        rating = read_rating(sheet, spot, numbers, reader.problems, None)
        if not (owner and name and rating):
            continue
        if owner.entry.setdefault("agreed", {}).setdefault(name, rating) != rating:
            reader.problems.add(sheet.where(row), f"“{name}” already has another agreed rating on this criterion")
        owner.entry.setdefault("agreed_reasons", {})[name] = row.text(columns["reason"])
        reader.cells.setdefault((*owner.path, "agreed"), (sheet, row, columns["criterion"]))
        reader.cells[(*owner.path, "agreed", name)] = (sheet, row, columns["likely"])
        reader.cells[(*owner.path, "agreed_reasons", name)] = (sheet, row, columns["reason"])


def _cell_rows(document: Document, key: str) -> Iterator[SheetRow]:
    """The rows for a key of the experts that holds one entry for each criterion and alternative."""
    for expert in document["experts"]:
        for leaf, entries in expert.get(key, {}).items():
            for name, entry in entries.items():
                yield [expert["name"], leaf, name, entry]


def _read_cells(reader: RecordReader, title: str, key: str, column: str) -> None:
    for sheet, row, columns in reader.records(title):
        if owner := reader.owner(Record(sheet, row, columns)):
            leaf, name = row.text(columns["criterion"]), row.text(columns["alternative"])
            reader.cells.setdefault((*owner.path, key, leaf), (sheet, row, columns["criterion"]))
            reader.cells[(*owner.path, key, leaf, name)] = (sheet, row, None)
            cell = row.text(columns[column]) if column == "reason" else row.cells.get(columns[column])
            owner.entry.setdefault(key, {}).setdefault(leaf, {})[name] = cell


def _lock_rows(document: Document) -> Iterator[SheetRow]:
    for lock in document.get("locks", ()):
        yield [lock.get(key_of(column)) for column in COLUMNS["Locks"]]


def _read_locks(reader: RecordReader) -> None:
    locks = reader.document["locks"] = []
    for sheet, row, columns in reader.records("Locks"):
        entry: Document = {}
        reader.cells["locks", len(locks)] = (sheet, row, None)
        for key, column in columns.items():
            reader.take(entry, ("locks", len(locks)), key, (sheet, row, column))
        locks.append(entry)
