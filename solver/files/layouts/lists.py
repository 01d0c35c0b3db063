"""A list of criteria, of alternatives or of experts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from statistics import fmean
from typing import Any

from solver.files.cells.columns import NumberReader
from solver.files.cells.sheet import Row, ValueCells
from solver.files.detection import keywords
from solver.files.detection.criteria_lists import column_of_directions, counts_rows, direction_in, guess_weights
from solver.files.detection.keywords import column_headed, normalise_heading
from solver.files.detection.table import InputTable, cells_of, is_answer, is_figure, mostly, places_in, texts_of
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.draft import Draft
from solver.files.merging.fields import (
    expert_weight,
    field_fault,
    graded_mean,
    read_direction,
    reader_of_weights,
    typed_weight,
)
from solver.files.plans.plan import ColumnPlan, Confidence, Meaning, Plan
from solver.project.names import clean_name, fold
from solver.project.value import ListKind

LOOKED_AT = 3  # rows beneath a heading


@dataclass(frozen=True)
class ListLayout:
    kind: ListKind
    names: Meaning
    headings: frozenset[str]  # of the column of names
    codes: frozenset[str]
    details: Mapping[Meaning, frozenset[str]]
    unheaded: tuple[Meaning, ...]  # what follows the name where there is no header

    def guess(self, table: InputTable) -> Plan:
        plan = self._by_its_headings(table)
        if self.kind is not ListKind.CRITERIA or plan.place(Meaning.WEIGHT):
            return plan
        weighted = guess_weights(table)
        if plan.confidence and weighted.confidence and weighted.header == plan.header:
            return replace(weighted, confidence=plan.confidence, columns={**plan.columns, **weighted.columns})
        return weighted if weighted.confidence > plan.confidence else plan

    def _by_its_headings(self, table: InputTable) -> Plan:
        chosen = table.shape.layout == self.kind
        for header in table.worded_headers:
            columns = self._columns(table, header, chosen)
            below = table.beneath(header)[:LOOKED_AT]
            is_title = len(header.cells) == 1 and any(len(row.cells) > 1 for row in below)
            if columns and not is_title and (chosen or _holds_no_figures(header, below, columns)):
                return Plan(table.sheet, self.kind, Confidence.SURE, header.number, columns)
        places = places_in(table.top)
        columns = {
            place: ColumnPlan(meaning) for place, meaning in zip(places, (self.names, *self.unheaded), strict=False)
        }
        return Plan(table.sheet, self.kind, Confidence.NO, table.shape.header or 0, columns)

    def _columns(self, table: InputTable, header: Row, chosen: bool) -> dict[int, ColumnPlan]:
        """The meaning of each column of the list. Empty unless the row heads a column of these names."""
        details = self._detail_columns(table, header)
        is_titled = normalise_heading(table.sheet.name or "") in self.headings
        is_implied = chosen or is_titled or any(details.get(meaning) for meaning in _TELLING)
        names, codes = self._names_and_codes(table, header, is_implied)
        if not names:
            return {}
        if Meaning.DIRECTION in self.details and not details.get(Meaning.DIRECTION):
            details[Meaning.DIRECTION] = column_of_directions(header, table.beneath(header))
        columns = dict.fromkeys((codes, column_headed(header, keywords.COUNTER)), ColumnPlan(Meaning.UNUSED))
        rows = table.beneath(header)
        if counts_rows(rows, min(header.cells)):
            columns[min(header.cells)] = ColumnPlan(Meaning.UNUSED)
        columns |= {place: ColumnPlan(meaning) for meaning, place in details.items()}
        columns[names] = ColumnPlan(self.names)
        columns.pop(0, None)
        return columns

    def _detail_columns(self, table: InputTable, header: Row) -> dict[Meaning, int]:
        found = {meaning: column_headed(header, words) for meaning, words in self.details.items()}
        signs = found.get(Meaning.DIRECTION, 0)
        has_directions = any(map(keywords.direction_named, texts_of(table.beneath(header), signs)))
        if header.word(signs) != "better" and not has_directions:
            found.pop(Meaning.DIRECTION, None)  # “Type” may as well be “qualitative”
        return found

    def _names_and_codes(self, table: InputTable, header: Row, is_implied: bool) -> tuple[int, int]:
        """The columns of names and of codes, or 0. One that is only headed “Name” counts where something else says what
        it names.
        """
        labelled, named = column_headed(header, self.headings), column_headed(header, keywords.NAME)
        coded = column_headed(header, self.codes)
        if labelled and named and mostly(keywords.is_code, texts_of(table.beneath(header), labelled)):
            return named, labelled
        if labelled:
            return labelled, coded
        if named and (is_implied or coded):
            return named, coded
        return coded, coded

    def read(self, plan: Plan, draft: Draft) -> None:
        entries, names = draft.entries(self.kind), plan.place(self.names)
        if (count := len(plan.places(Meaning.WEIGHT))) > 1:
            draft.understood.append(f"Each criterion's weight is the mean of its {count:,} numbers.")
        places = plan.places(Meaning.WEIGHT, Meaning.MIN, Meaning.MAX)
        cells = [cell for place in places for cell in cells_of(plan.body, place)]
        weights = reader_of_weights(cells, plan.sheet.notation)
        seen: dict[str, Row] = {}
        for row in plan.body:
            name = draft.problems.name(plan.sheet, row, names)
            if name is None:
                continue
            first = seen.setdefault(fold(name), row)
            if first is not row:
                why = f"“{name}” is repeated from {plan.sheet.row_name(first.number)}"
                draft.problems.at(plan.sheet, ValueCells(row, names), why)
            entries.update(name, **dict(self._details(plan, draft, row, weights)))
        for row in seen.values():
            if parent := draft.criteria.find(row.text(plan.place(Meaning.PARENT))):
                entries.update(row.text(names), parent=parent.name)

    def _details(self, plan: Plan, draft: Draft, row: Row, weights: NumberReader) -> Iterator[tuple[str, Any]]:
        for meaning in self.details:
            place = plan.place(meaning)
            text = row.text(place)
            if meaning is Meaning.WEIGHT and self.kind is ListKind.CRITERIA:
                if (weight := _criterions_weight(plan, draft, row, weights)) is not None:
                    yield "weight", weight
            elif meaning is Meaning.WEIGHT:
                if (weight := draft.problems.parsed(expert_weight, plan.sheet, row, place)) is not None:
                    yield "weight", weight
            elif meaning is Meaning.DIRECTION and text:
                word = Row(row.number, {place: direction_in(plan.header_row, row, place)})
                if better := draft.problems.parsed(read_direction, plan.sheet, word, place):
                    yield "better", better
            elif text and (fault := field_fault(meaning.value, text)):
                draft.problems.at(plan.sheet, ValueCells(row, place), fault)
            elif text:
                yield meaning.value, text if meaning is Meaning.DESCRIPTION else clean_name(text)


def _criterions_weight(plan: Plan, draft: Draft, row: Row, reader: NumberReader) -> float | None:
    """A criterion's typed weight.

    A fuzzy weight, in three columns, gives its graded mean. Several columns of weights give their mean.
    """

    def weight_in(place: int) -> float | None:
        return draft.problems.parsed(partial(typed_weight, reader=reader), plan.sheet, row, place)

    weights = [weight for weight in map(weight_in, plan.places(Meaning.WEIGHT)) if weight is not None]
    if not weights:
        return None
    middle = fmean(weights)
    low, high = weight_in(plan.place(Meaning.MIN)), weight_in(plan.place(Meaning.MAX))
    if low is None or high is None:
        return middle
    if not low <= middle <= high:
        draft.problems.at(
            plan.sheet, ValueCells(row, plan.place(Meaning.WEIGHT)), "a fuzzy weight must run from low to high"
        )
    return graded_mean((low, middle, high))


_TELLING = (Meaning.EMAIL, Meaning.DIRECTION)  # beside a column headed Name, these say what it names


def _holds_no_figures(header: Row, below: list[Row], columns: Mapping[int, ColumnPlan]) -> bool:
    others = header.cells.keys() - columns.keys()
    if not others:
        return True
    cells = [cell for place in others for cell in cells_of(below, place)]
    is_plain = len(columns) > 1 or bool(column_headed(header, keywords.CRITERION))
    return is_plain and bool(cells) and not any(is_figure(cell) or is_answer(cell) for cell in cells)


def _layout(listing: ListLayout, precedence: int, summary: str, *template: list[str | float | None]) -> Layout:
    is_of_criteria = listing.kind is ListKind.CRITERIA
    return Layout(
        key=listing.kind,
        title=f"a list of {listing.kind}",
        holds=TableContent.LIST,
        precedence=precedence,
        guess=listing.guess,
        read=listing.read,
        columns=(listing.names, *listing.details, *((Meaning.MIN, Meaning.MAX) if is_of_criteria else ())),
        turns=is_of_criteria,
        needs=[[listing.names]],
        summary=summary,
        template=template,
    )


_DESCRIBED = {Meaning.DESCRIPTION: keywords.DESCRIPTION}
_OF_CRITERIA = {
    Meaning.PARENT: keywords.PARENT - {"category", "dimension"},
    Meaning.UNIT: keywords.UNIT,
    Meaning.DIRECTION: keywords.DIRECTION,
    Meaning.WEIGHT: keywords.WEIGHT,
}
_OF_EXPERTS = {Meaning.EMAIL: keywords.EMAIL, Meaning.WEIGHT: keywords.WEIGHT, Meaning.GROUP: keywords.GROUP}

CRITERIA = _layout(
    ListLayout(
        ListKind.CRITERIA,
        Meaning.CRITERION,
        keywords.CRITERION,
        keywords.CRITERION_CODE,
        _DESCRIBED | _OF_CRITERIA,
        (Meaning.DESCRIPTION,),
    ),
    50,
    "A column headed Criterion, or names beside weights. A direction (min or max, -1 or 1) makes a criterion measured.",
    ["Criterion", "Description", "Parent", "Unit", "Better", "Weight"],
    ["Price", "All in, per year", None, "EUR", "lower", 0.5],
    ["Quality", None, None, None, None, 0.3],
    ["Delivery", None, None, "days", "lower", 0.2],
)
ALTERNATIVES = _layout(
    ListLayout(
        ListKind.ALTERNATIVES,
        Meaning.ALTERNATIVE,
        keywords.ALTERNATIVE,
        keywords.ALTERNATIVE_CODE,
        _DESCRIBED,
        (Meaning.DESCRIPTION,),
    ),
    51,
    "A column headed Alternative.",
    ["Alternative", "Description"],
    ["North", "By the ring road"],
    ["South", "Near the port"],
)
EXPERTS = _layout(
    ListLayout(ListKind.EXPERTS, Meaning.EXPERT, keywords.EXPERT, frozenset(), _OF_EXPERTS, tuple(_OF_EXPERTS)),
    52,
    "A column headed Expert.",
    ["Expert", "Email", "Weight", "Group"],
    ["Buyer", "buyer@example.org", 1, "Purchasing"],
    ["Planner", "planner@example.org", 1, "Operations"],
)
