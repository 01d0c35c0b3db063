"""The project workbook's sheets for an evaluation of bids: writing their rows, and reading them back."""

from collections.abc import Iterator

from solver.files.formats.paths import Document
from solver.files.formats.workbook_records import Record, RecordReader
from solver.files.formats.workbook_sheets import SheetRow


def evaluation_rows(document: Document) -> dict[str, Iterator[SheetRow]]:
    """The rows of each of these sheets, by its title."""
    return {
        "Requirements": _requirement_rows(document),
        "Failures": _failure_rows(document),
    }


def read_evaluation(reader: RecordReader) -> None:
    """Reads these sheets, once the three lists have been read."""
    reader.read_list("requirements")
    _read_failures(reader)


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
