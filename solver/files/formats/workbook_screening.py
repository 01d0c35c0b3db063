"""The project workbook's sheets for proposing and screening: writing their rows, and reading them back."""

from collections.abc import Iterator

from solver.files.formats.paths import Document
from solver.files.formats.workbook_records import Record, RecordReader
from solver.files.formats.workbook_sheets import COLUMNS, SheetRow, key_of
from solver.project.names import NameIndex


def screening_rows(document: Document) -> dict[str, Iterator[SheetRow]]:
    """The rows of each of these sheets, by its title."""
    return {
        "Candidates": _candidate_rows(document),
        "Relevance": _relevance_rows(document),
        "Earlier relevance": _earlier_rows(document),
        "Proposals": _proposal_rows(document),
    }


def read_screening(reader: RecordReader) -> None:
    """Reads these sheets, once the experts have been read."""
    reader.places["candidates"] = reader.read_list("candidates")
    reader.known["candidates"] = NameIndex(reader.places["candidates"], "candidates")
    _read_relevance(reader)
    _read_earlier(reader)
    _read_proposals(reader)


def _candidate_rows(document: Document) -> Iterator[SheetRow]:
    for candidate in document.get("candidates", ()):
        yield [candidate.get(key_of(column)) for column in COLUMNS["Candidates"]]


def _relevance_rows(document: Document) -> Iterator[SheetRow]:
    for expert in document["experts"]:
        answers, comments = expert.get("relevance", {}), expert.get("comments", {})
        for name in answers | comments:
            yield [expert["name"], name, answers.get(name), comments.get(name)]


def _read_relevance(reader: RecordReader) -> None:
    for sheet, row, columns in reader.records("Relevance"):
        owner = reader.owner(Record(sheet, row, columns))
        name = reader.problems.name(sheet, row, columns["candidate"], reader.known["candidates"])
        if owner and name:
            reader.cells[(*owner.path, "relevance", name)] = (sheet, row, columns["answer"])
            reader.cells[(*owner.path, "comments", name)] = (sheet, row, columns["comment"])
            owner.entry.setdefault("relevance", {})[name] = row.cells.get(columns["answer"])
            owner.entry.setdefault("comments", {})[name] = row.text(columns["comment"])


def _earlier_rows(document: Document) -> Iterator[SheetRow]:
    for candidate in document.get("candidates", ()):
        for counts in candidate.get("earlier", ()):
            yield [candidate["name"], *counts]


def _read_earlier(reader: RecordReader) -> None:
    for sheet, row, columns in reader.records("Earlier relevance"):
        if owner := reader.owner(Record(sheet, row, columns), "candidate", "candidates"):
            rounds = owner.entry.setdefault("earlier", [])
            reader.cells[(*owner.path, "earlier", len(rounds))] = (sheet, row, None)
            rounds.append([row.cells.get(column, 0) for key, column in columns.items() if key != "candidate"])


def _proposal_rows(document: Document) -> Iterator[SheetRow]:
    for expert in document["experts"]:
        for proposal in expert.get("proposals", ()):
            yield [expert["name"], proposal["text"], proposal["kind"], proposal["handled"]]


def _read_proposals(reader: RecordReader) -> None:
    for sheet, row, columns in reader.records("Proposals"):
        if owner := reader.owner(Record(sheet, row, columns)):
            proposals = owner.entry.setdefault("proposals", [])
            entry: Document = {}
            for key in ("text", "kind", "handled"):
                reader.take(entry, (*owner.path, "proposals", len(proposals)), key, (sheet, row, columns[key]))
            proposals.append(entry)
