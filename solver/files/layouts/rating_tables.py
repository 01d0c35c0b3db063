"""Ratings and measured values in the shapes that people keep them in."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from solver.files.cells.numbers import Notation
from solver.files.cells.problems import Problems
from solver.files.cells.sheet import (
    ALTERNATIVE_WORDS,
    CRITERION_WORDS,
    EXPERT_WORDS,
    HEADER_ROWS,
    Row,
    Sheet,
    holds_only_words,
    looks_numeric,
)
from solver.files.merging.draft import Draft
from solver.method.fuzzy import Tfn
from solver.names import fold
from solver.validation import rating_fault

CORNER_WORDS = (
    {"min", "minimum", "low", "lowest", "lower", "l"},
    {"likely", "most likely", "mode", "mid", "middle", "m"},
    {"max", "maximum", "high", "highest", "upper", "u"},
)
VALUE_WORDS = CORNER_WORDS[1] | {"rating", "value", "score"}
NAME_WORDS = ALTERNATIVE_WORDS | {"name", "site", "supplier", "location"}
NOTE_WORDS = {"description", "note", "notes", "comment", "comments"}
COUNTER_WORDS = {"#", "no", "no.", "nr", "nr.", "id", "index"}
_CORNER = "minimum|min|most likely|likely|maximum|max|low|high"
_SUFFIXED = re.compile(rf"(?P<name>.+?)[\s_:,(\[/-]+(?P<corner>{_CORNER})\.?[)\]]?", re.IGNORECASE)
_PREFIXED = re.compile(rf"(?P<corner>{_CORNER})[\s_:.-]+(?P<name>.+)", re.IGNORECASE)


def read_rating(
    sheet: Sheet, row: Row, columns: Sequence[int], notation: Notation, problems: Problems, expert: str | None
) -> Tfn | None:
    """The rating in a row's Min, Likely and Max columns (0 where there is none). Blank ends equal Likely."""
    low, likely, high = columns
    earlier = len(problems.found)
    if low not in row.cells and high not in row.cells:
        return problems.parsed(notation.rating, sheet, row, likely, expert)
    numbers = [problems.parsed(notation.number, sheet, row, column, expert) for column in columns]
    if likely not in row.cells:
        problems.add(sheet.where(row, likely), "Likely is missing, though Min or Max is given", expert)
    if numbers[1] is None or len(problems.found) > earlier:
        return None
    return (
        numbers[1] if numbers[0] is None else numbers[0],
        numbers[1],
        numbers[1] if numbers[2] is None else numbers[2],
    )


@dataclass(frozen=True)
class _Table:
    sheet: Sheet
    body: list[Row]

    def _store(
        self, draft: Draft, row: Row, columns: Sequence[int], place: tuple[str, Any, Any], notation: Notation
    ) -> None:
        expert, criterion, alternative = place
        if not any(column in row.cells for column in columns):
            return
        owner = None if criterion.measured else (draft.find("experts", expert) or draft.put("experts", expert)).name
        rating = read_rating(self.sheet, row, columns, notation, draft.problems, owner)
        if rating is None:
            return
        # A table that starts a project sets the scale itself.
        fault = rating_fault(rating, draft.base.scale if owner and draft.base.criteria else None)
        if (
            not fault
            and draft.ratings.setdefault((owner, criterion.name), {}).setdefault(alternative.name, rating) != rating
        ):
            fault = f"“{alternative.name}” already has another rating on “{criterion.name}”"
        if fault:
            draft.problems.add(self.sheet.where(row, columns[1]), fault, owner)

    def _notation(self, columns: Sequence[int]) -> Notation:
        return Notation.of((row.cells.get(column) for row in self.body for column in columns), self.sheet.semicolons)

    def _leaf(self, draft: Draft, row: Row, column: int, text: str | None = None) -> Any:
        criterion = draft.resolve("criteria", self.sheet, row, column, text)
        if criterion and criterion.name in draft.base.groups:
            draft.problems.add(
                self.sheet.where(row, column), f"“{criterion.name}” has sub-criteria; rate those instead"
            )
            return None
        return criterion


@dataclass(frozen=True)
class LongTable(_Table):
    """A row for each alternative and criterion."""

    expert: int | None
    criterion: int
    alternative: int
    columns: tuple[int, int, int]
    understood = "ratings, with a row for each alternative and criterion"

    @classmethod
    def find(cls, sheet: Sheet) -> "LongTable | None":
        for place, row in enumerate(sheet.rows[:HEADER_ROWS]):
            criterion, alternative = row.column_of(CRITERION_WORDS), row.column_of(NAME_WORDS)
            if criterion and alternative and row is not sheet.rows[-1] and (likely := row.column_of(VALUE_WORDS)):
                columns = (row.column_of(CORNER_WORDS[0]) or 0, likely, row.column_of(CORNER_WORDS[2]) or 0)
                return cls(sheet, sheet.rows[place + 1 :], row.column_of(EXPERT_WORDS), criterion, alternative, columns)
        return None

    def merge_into(self, draft: Draft) -> None:
        notation = self._notation(self.columns)
        expert, criterion, alternative = draft.choices.expert, None, None
        for number, row in enumerate(self.body):  # a blank name, as under a merged cell, repeats the one above
            if self.expert in row.cells:
                expert = getattr(draft.resolve("experts", self.sheet, row, self.expert), "name", expert)
            if self.criterion in row.cells or not number:
                criterion = self._leaf(draft, row, self.criterion)
            if self.alternative in row.cells or not number:
                alternative = draft.resolve("alternatives", self.sheet, row, self.alternative)
            if criterion and alternative:
                self._store(draft, row, self.columns, (expert, criterion, alternative), notation)


@dataclass(frozen=True)
class Heading:
    row: Row
    column: int
    name: str
    columns: list[int]  # of Min, Likely and Max; 0 where there is none


@dataclass(frozen=True)
class WideTable(_Table):
    """A row for each alternative, and one column or three for each criterion."""

    names: int
    description: int | None
    headings: list[Heading]
    ignored: set[int]
    labelled: bool  # the column of names is headed as such, or not at all
    understood = "ratings, with a row for each alternative"

    @classmethod
    def find(cls, sheet: Sheet, draft: Draft) -> "WideTable | None":
        place = _header_place(sheet, draft)
        if place is None:
            return None
        header, body = sheet.rows[place], sheet.rows[place + 1 :]
        above = sheet.rows[place - 1] if place and _is_corner_row(header) else None
        names = _name_column([header, *filter(None, [above])], body, draft)

        def column_of(words: set[str]) -> int | None:
            found = header.column_of(words) or (above.column_of(words) if above else None)
            return None if found == names or draft.find("criteria", header.text(found)) else found

        description = column_of(NOTE_WORDS)
        ignored = {names, description or 0, column_of(COUNTER_WORDS) or 0}
        columns = [column for column in sorted(header.cells) if column not in ignored]
        headings = _merged_headings(above, header, columns) if above else _flat_headings(header, columns, draft)
        has_numbers = any(looks_numeric(row.cells.get(column)) for row in body[:50] for column in columns)
        labelled = header.word(names) in {"", *NAME_WORDS, *COUNTER_WORDS} or bool(draft.entries["alternatives"])
        found = headings and body and (has_numbers or above)
        return cls(sheet, body, names, description, headings, ignored, labelled) if found else None

    def merge_into(self, draft: Draft) -> None:
        used = [column for heading in self.headings for column in heading.columns if column]
        notation = self._notation(used)
        criteria = [(self._criterion(draft, heading), heading.columns) for heading in self.headings]
        if not self.labelled and all(looks_numeric(row.cells.get(self.names, 0.0)) for row in self.body):
            why = "no column names the alternatives; if these numbers are names, head their column “Alternative”"
            draft.problems.add(self.sheet.where(self.body[0], self.names), why)
            return
        unheaded = {column: row for row in reversed(self.body) for column in row.cells.keys() - {*used, *self.ignored}}
        for column, row in unheaded.items():
            draft.problems.add(self.sheet.where(row, column), "this column has no heading of its own")
        for row in self.body:
            if alternative := draft.resolve("alternatives", self.sheet, row, self.names):
                if self.description in row.cells:
                    draft.put("alternatives", alternative.name, description=row.text(self.description))
                for criterion, columns in criteria:
                    if criterion:
                        self._store(draft, row, columns, (draft.choices.expert, criterion, alternative), notation)

    def _criterion(self, draft: Draft, heading: Heading) -> Any:
        remarks = heading.columns.count(0) == 2 and holds_only_words(self.body, heading.column)
        if remarks and draft.skips_column(self.sheet, heading.row, heading.column):
            return None
        if not heading.columns[1]:
            draft.problems.add(self.sheet.where(heading.row, heading.column), f"“{heading.name}” has no Likely column")
            return None
        return self._leaf(draft, heading.row, heading.column, heading.name)


def _corner(word: str) -> int | None:
    return next((corner for corner, words in enumerate(CORNER_WORDS) if word.rstrip(".") in words), None)


def _is_corner_row(row: Row) -> bool:
    corners = [_corner(row.word(column)) for column in row.cells]
    return {0, 1, 2} <= set(corners) and corners.count(None) <= 3


def _header_place(sheet: Sheet, draft: Draft) -> int | None:
    """The fullest row above the numbers; a row with known words beats a title that is as full."""
    top = sheet.rows[:HEADER_ROWS]
    corner_row = next((place for place, row in enumerate(top) if place and _is_corner_row(row)), None)
    if corner_row is not None or len(top) < 2:
        return corner_row
    widths = Counter(len(row.cells) for row in sheet.rows[-200:] if len(row.cells) > 1)
    width = max(widths, key=lambda cells: cells * widths[cells], default=0)

    def could_head(row: Row) -> bool:
        return bool(row.column_of(NAME_WORDS)) or sum(map(looks_numeric, row.cells.values())) * 2 < len(row.cells)

    def merit(place: int) -> tuple[bool, bool, int]:
        row = top[place]
        known = any(row.word(column) in NAME_WORDS or draft.find("criteria", row.text(column)) for column in row.cells)
        return len(row.cells) >= width - 1, known and len(row.cells) > 1, len(row.cells) + (min(row.cells) > 1)

    first_data = next(
        (at for at, row in enumerate(top) if len(row.cells) >= width and not could_head(row)), len(top) - 1
    )
    return max((place for place in range(first_data) if width and could_head(top[place])), key=merit, default=None)


def _name_column(headers: list[Row], body: list[Row], draft: Draft) -> int:
    for words in (ALTERNATIVE_WORDS, {"name"}):
        if labelled := next(filter(None, (header.column_of(words) for header in headers)), None):
            return labelled
    sample = body[:200]

    def merit(column: int) -> tuple[int, bool, int]:
        known = sum(bool(draft.find("alternatives", row.text(column))) for row in sample)
        words = sum(column in row.cells and not looks_numeric(row.cells[column]) for row in sample)
        return known * 2 > len(sample), words * 2 > len(sample) and headers[0].word(column) not in NOTE_WORDS, -column

    return max({column for row in sample for column in row.cells} or {1}, key=merit)


def _merged_headings(above: Row, corners: Row, columns: list[int]) -> list[Heading]:
    """A name over three columns stands in one of them, merged or centred, or in each."""
    triples: list[list[int]] = []
    for column in columns:
        if (corner := _corner(corners.word(column))) is not None:
            named = [above.word(at) for at in (triples[-1] if triples else ()) if at in above.cells]
            if (
                not triples
                or triples[-1][corner]
                or (named and column in above.cells and above.word(column) != named[0])
            ):
                triples.append([0, 0, 0])
            triples[-1][corner] = column
    places = [next((column for column in triple if column in above.cells), max(triple)) for triple in triples]
    return [Heading(above, place, above.text(place), triple) for place, triple in zip(places, triples, strict=True)]


def _flat_headings(header: Row, columns: list[int], draft: Draft) -> list[Heading]:
    """“Cost min” is a corner of Cost only if Cost has another column too: “Max load” is a name."""
    matches = {c: _SUFFIXED.fullmatch(header.text(c)) or _PREFIXED.fullmatch(header.text(c)) for c in columns}
    sharing = Counter(fold(match["name"]) if match else header.word(column) for column, match in matches.items())
    headings: dict[str, Heading] = {}
    for column, match in matches.items():
        name, corner = header.text(column), 1
        if match and not draft.find("criteria", name) and sharing[fold(match["name"])] > 1:
            name, corner = match["name"], _corner(match["corner"].lower()) or 0
        heading = headings.setdefault(fold(name) or str(column), Heading(header, column, name, [0, 0, 0]))
        heading.columns[corner] = heading.columns[corner] or column
    return list(headings.values())
