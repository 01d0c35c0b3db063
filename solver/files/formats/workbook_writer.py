"""Writes the project workbook: the same contents as the JSON, one sheet for each kind of entry."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from solver.files.cells.xlsx_writer import ROWS_PER_SHEET, WorkbookWriter, fitted_width
from solver.files.formats.paths import Document
from solver.files.formats.project_json import document_of
from solver.files.formats.schema import FIRST_FORMAT, SECOND_FORMAT
from solver.files.formats.workbook_evaluation import evaluation_rows
from solver.files.formats.workbook_screening import screening_rows
from solver.files.formats.workbook_sheets import (
    ALL,
    COLUMNS,
    LAST_COMPLETE,
    LISTED,
    SCALE_KEYS,
    SheetRow,
    key_of,
    round_prefix,
)
from solver.project.choice import BoundsKind
from solver.project.parts import Part
from solver.project.value import RATIO, Project

ALWAYS_WRITTEN = ("Project", "Criteria", "Alternatives", "Experts", "Ratings", "Comparisons")
# By format, then by sheet: how many of the last columns it lacks.
LATER_COLUMNS = {
    FIRST_FORMAT: {"Criteria": 3, "Alternatives": 1, "Experts": 7, "Comparisons": 2},
    SECOND_FORMAT: {"Criteria": 1, "Alternatives": 1, "Experts": 2},
}


def _title(key: str) -> str:
    return key.replace("_", " ").capitalize()


def write_project_workbook(project: Project) -> bytes:
    book, document = WorkbookWriter(), document_of(project)
    _write_sheets(book, document)
    for number, earlier in enumerate(document.get("rounds", ()), 1):
        _write_sheets(book, earlier["project"], round_prefix(number))
    return book.to_bytes()


def _write_sheets(book: WorkbookWriter, document: Document, prefix: str = "") -> None:
    for title, rows in _rows_by_sheet(document).items():
        columns, part = COLUMNS[title], 1
        if lacking := LATER_COLUMNS.get(document["format"], {}).get(title):
            columns = columns[:-lacking]
        while (batch := list(islice(rows, ROWS_PER_SHEET))) or (part == 1 and title in ALWAYS_WRITTEN):
            widths = [
                fitted_width([column, *(row[at] for row in batch[:2000] if isinstance(row[at], str))], most=60)
                for at, column in enumerate(columns)
            ]
            name = title if part == 1 else f"{title} {part}"
            page = book.sheet(prefix + name, widths, freeze="A2")
            page.header(columns)
            page.end_with(_with_styles(row[: len(columns)]) for row in batch)
            part += 1


def _with_styles(line: SheetRow) -> tuple[SheetRow, list[str]]:
    values = [_as_written(value) for value in line]
    return values, ["text" if isinstance(value, str) else "result" for value in values]


def _as_written(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value


def _setting_rows(document: Document) -> Iterator[SheetRow]:
    settings: Document = dict.fromkeys(("format", "title", "description", "introduction"))
    settings |= document
    for key in ("require_consistency", "show_own_result"):
        settings.setdefault(key, False)
    settings["scale_from"], settings["scale_to"] = settings.pop("scale")
    for key, value in settings.items():
        if not isinstance(value, list | dict):
            yield [_title(key), value]


def _list_rows(document: Document, title: str) -> Iterator[SheetRow]:
    for entry in document[title.lower()]:
        shown = {"included": True, "sent": False, "weighs": True} | entry
        shown["judges"] = LISTED if "judges" in entry else ALL
        shown["entered_by"] = ", ".join(entry.get("entered_by", ())) or None
        yield [shown.get(key_of(column)) for column in COLUMNS[title]]


def _measured_rows(document: Document) -> Iterator[SheetRow]:
    for criterion in document["criteria"]:
        for name, value in criterion.get("values", {}).items():
            yield [None, criterion["name"], name, *value]


def _grid_rows(document: Document, key: str) -> Iterator[SheetRow]:
    for expert in document["experts"]:
        for leaf, rows in expert.get(key, {}).items():
            for name, row in rows.items():
                yield [expert["name"], leaf, name, *row]


def _spread_rows(document: Document) -> Iterator[SheetRow]:
    for expert in document["experts"]:
        for leaf, spread in expert.get("spreads", {}).items():
            yield [expert["name"], leaf, spread]


def _scale_rows(document: Document) -> Iterator[SheetRow]:
    for key in SCALE_KEYS:
        if isinstance(document.get(key), list):
            for term in document[key]:
                yield [_title(key), term["word"], *term["value"]]


def _described_score_rows(document: Document) -> Iterator[SheetRow]:
    for entry in document.get("described_scores", ()):
        yield [entry["score"], entry["description"]]


def _worth_rows(document: Document) -> Iterator[SheetRow]:
    """A row for each point of a line of worth, and one with no value for a ratio."""
    for criterion in document["criteria"]:
        worth = criterion.get("worth", [])
        for point in [[None, RATIO]] if worth == RATIO else worth:
            yield [criterion["name"], *point]


def _wording_rows(document: Document) -> Iterator[SheetRow]:
    for key, word in document.get("wording", {}).items():
        yield [_title(key), word]


def _own_text_rows(document: Document) -> Iterator[SheetRow]:
    for key, text in document.get("report", {}).items():
        yield [_title(key), text]


def _fact_rows(document: Document) -> Iterator[SheetRow]:
    for alternative in document["alternatives"]:
        for name, fact in alternative.get("facts", {}).items():
            yield [alternative["name"], name, fact]


def _limit_rows(document: Document) -> Iterator[SheetRow]:
    choice = document.get("choice", {})
    if "count" in choice:
        yield ["count", None, None, choice["count"]]
    for kind in BoundsKind:
        for bounds in choice.get(kind, ()):
            yield [kind, bounds["of"], bounds.get("at_least"), bounds.get("at_most")]
    for key in ("include", "exclude"):
        for name in choice.get(key, ()):
            yield [key, name, None, None]


def _name_rows(document: Document, key: str) -> Iterator[SheetRow]:
    for expert in document["experts"]:
        for name in expert.get(key, ()):
            yield [expert["name"], name]


def _cannot_judge_rows(document: Document) -> Iterator[SheetRow]:
    """The rows for what an expert cannot judge. A blank alternative stands for all of them."""
    for expert in document["experts"]:
        for leaf, names in expert.get("cannot_judge", {}).items():
            for name in [None] if names == ALL else names:
                yield [expert["name"], leaf, name]


def _left_out_rows(document: Document) -> Iterator[SheetRow]:
    for expert in document["experts"]:
        for page in expert.get("left_out", ()):
            yield [expert["name"], Part(page["part"]).numeral, page.get("criterion")]


def _question_rows(document: Document) -> Iterator[SheetRow]:
    for question in document.get("questions", ()):
        for choice in question.get("choices", [None]):
            yield [question["text"], question["kind"], choice]


def _profile_rows(document: Document) -> Iterator[SheetRow]:
    for expert in document["experts"]:
        for question, reply in expert.get("profile", {}).items():
            yield [expert["name"], question, reply]


def _round_rows(document: Document) -> Iterator[SheetRow]:
    for number, earlier in enumerate(document.get("rounds", ()), 1):
        yield [number, earlier["closed"]]


def _renamed_rows(document: Document) -> Iterator[SheetRow]:
    for number, earlier in enumerate(document.get("rounds", ()), 1):
        for kind, names in earlier.get("renamed", {}).items():
            for then, today in names.items():
                yield [number, kind, then, today]


def _all_comparison_rows(document: Document) -> Iterator[SheetRow]:
    parents = {criterion["name"]: criterion.get("parent") for criterion in document["criteria"]}
    for expert in document["experts"]:
        for entry in expert["importance"]:
            parent = parents[entry.get("best") or entry.get("worst") or entry["references"][0]]
            siblings = [name for name in parents if parents[name] == parent]
            yield from _comparison_rows([expert["name"], "I", parent], entry, siblings)
        for leaf, entry in expert["comparisons"].items():
            items = entry.get("references") or list(entry.get("best_to_others", ()))
            yield from _comparison_rows([expert["name"], "III", leaf], entry, items)


def _comparison_rows(lead: SheetRow, entry: Document, items: list[str], version: str = "") -> Iterator[SheetRow]:
    for place, item in enumerate(items):
        role = next((role for role in ("best", "worst") if entry.get(role) == item), None)
        answers = (entry.get(row, {}).get(item) for row in ("best_to_others", "others_to_worst"))
        once = entry if place == 0 else {}
        figure = entry.get("figures", {}).get(item)
        yield [*lead, item, role, *answers, once.get("reason"), version, figure, once.get("asked_as")]
    if "first" in entry:
        yield from _comparison_rows(lead, entry["first"], items, "first")
    if earlier := entry.get("last_complete"):
        if not items and "reason" in entry:  # with no row of its own, the present form has nowhere else for it
            earlier = earlier | {"reason": entry["reason"]}
        yield from _comparison_rows(lead, earlier, list(earlier["best_to_others"]), LAST_COMPLETE)


def _rows_by_sheet(document: Document) -> dict[str, Iterator[SheetRow]]:
    return {
        "Project": _setting_rows(document),
        **{title: _list_rows(document, title) for title in ("Criteria", "Alternatives", "Experts")},
        "Ratings": chain(_measured_rows(document), _grid_rows(document, "ratings")),
        "Comparisons": _all_comparison_rows(document),
        "Spreads": _spread_rows(document),
        "Drafts": _grid_rows(document, "drafts"),
        "Scales": _scale_rows(document),
        "Described scores": _described_score_rows(document),
        "Worth": _worth_rows(document),
        **evaluation_rows(document),
        **screening_rows(document),
        "Wording": _wording_rows(document),
        "Report text": _own_text_rows(document),
        "Facts": _fact_rows(document),
        "Limits": _limit_rows(document),
        "Judges": _name_rows(document, "judges"),
        "Brought back": _name_rows(document, "brought_back"),
        "Cannot judge": _cannot_judge_rows(document),
        "Left out": _left_out_rows(document),
        "Questions": _question_rows(document),
        "Profiles": _profile_rows(document),
        "Rounds": _round_rows(document),
        "Renamed": _renamed_rows(document),
    }
