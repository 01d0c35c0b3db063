"""Facts about the alternatives, for choosing under limits: a row for each alternative, and a column for each fact."""

from solver.files.cells.facts import NO_FACT, read_fact, reader_of_facts
from solver.files.cells.sheet import Row, ValueCells
from solver.files.detection import keywords
from solver.files.detection.table import (
    NAMES_COLUMN,
    NO_ROW,
    InputTable,
    cells_of,
    heading_width,
    is_about_the_columns,
    is_figure,
    mostly,
    places_in,
    texts_of,
)
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.draft import Draft
from solver.files.plans.plan import ColumnPlan, Confidence, Meaning, Plan
from solver.project.choice import Fact
from solver.project.names import fold

KEY = "facts"


def guess(table: InputTable) -> Plan:
    """Guesses a table of facts.

    Nothing in the cells tells facts from measured values, so only a sheet's name or the analyst can.
    """
    header = _header(table)
    body = table.beneath(header)
    places = places_in([header, *body])
    known = [place for place in places if mostly(table.known.is_alternative, texts_of(body, place))]
    names = next(iter(known), 0) or keywords.column_headed(header, NAMES_COLUMN) or next(iter(places), 1)
    columns = {place: ColumnPlan(Meaning.FACT) for place in header.cells}
    if counter := keywords.column_headed(header, keywords.COUNTER):
        columns[counter] = ColumnPlan(Meaning.UNUSED)
    columns[names] = ColumnPlan(Meaning.ALTERNATIVE)
    is_titled = fold(table.sheet.name or "") == KEY
    names_fit = bool(known) or table.shape.layout == KEY or not table.known.alternatives
    confidence = Confidence.SURE if is_titled and names_fit and header.cells else Confidence.NO
    units = {row.number: Meaning.UNUSED for row in body[:1] if _holds_units(row, names)}
    return Plan(table.sheet, KEY, confidence, header.number, columns, rows=units)


def _holds_units(row: Row, names: int) -> bool:
    return is_about_the_columns(row) or (names not in row.cells and not any(map(is_figure, row.cells.values())))


def _header(table: InputTable) -> Row:
    """The first full row above a known name, as a row of units or of labels can look like a header too."""
    known = [row for row in table.top if any(table.known.is_alternative(row.text(place)) for place in row.cells)]
    if table.shape.header is not None or not known:
        return table.likeliest_header if table.sheet.rows else NO_ROW
    above = [row for row in table.top if row.number < known[0].number and not is_about_the_columns(row)]
    full = [row for row in above if heading_width(row) >= max(2, len(known[0].cells))]
    return full[0] if full else table.above(known[0])


def read(plan: Plan, draft: Draft) -> None:
    by_row: dict[int, dict[str, Fact]] = {row.number: {} for row in plan.body}
    spellings = {fold(name): name for name in draft.base.fact_names}
    seen: set[str] = set()
    for place in plan.places(Meaning.FACT):
        name = draft.problems.name(plan.sheet, plan.header_row, place)
        if name and fold(name) in seen:
            draft.problems.at(plan.sheet, ValueCells(plan.header_row, place), f"there are two columns “{name}”")
        elif name:
            seen.add(fold(name))
            _read_column(plan, draft, place, spellings.get(fold(name), name), by_row)
    first_rows: dict[str, Row] = {}
    for row in plan.body:
        spot = ValueCells(row, plan.place(Meaning.ALTERNATIVE))
        entry = draft.alternatives.resolve(plan.sheet, spot)
        if entry and (first := first_rows.setdefault(entry.name, row)) is not row:
            draft.problems.at(plan.sheet, spot, f"“{entry.name}” is repeated from {plan.sheet.row_name(first.number)}")
        elif entry:
            draft.alternatives.update(entry.name, facts={**entry.facts, **by_row[row.number]})


def _read_column(plan: Plan, draft: Draft, place: int, name: str, by_row: dict[int, dict[str, Fact]]) -> None:
    reader = reader_of_facts(cells_of(plan.body, place), plan.sheet.notation)
    for row in plan.body:
        fact = draft.problems.parsed(lambda cell: read_fact(cell, reader), plan.sheet, row, place)
        if fact is not None and fold(str(fact)) not in NO_FACT:
            by_row[row.number][name] = fact
    given = [facts[name] for facts in by_row.values() if name in facts]
    labels = [fact for fact in given if isinstance(fact, str)]
    if labels and 2 * len(labels) < len(given):
        draft.notes.append(f"“{name}” holds mostly numbers, but “{labels[0]}” is read as a label, which has no total.")


FACTS = Layout(
    key=KEY,
    title="facts about the alternatives",
    holds=TableContent.FACTS,
    precedence=5,
    guess=guess,
    read=read,
    columns=(Meaning.ALTERNATIVE, Meaning.FACT),
    needs=[[Meaning.ALTERNATIVE], [Meaning.FACT]],
    summary="Numbers or labels for choosing under limits. Name the sheet Facts, or say that the file holds them.",
    template_sheet="Facts",
    template=[["Alternative", "Cost", "Zone"], ["North", 120, "Inland"], ["South", 95, "Coast"]],
)
