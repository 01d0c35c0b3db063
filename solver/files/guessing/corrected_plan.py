"""Lays the analyst's corrections over a guessed plan, and asks for what it still lacks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.errors import InputError
from solver.files.detection.headings import item_named
from solver.files.detection.table import InputTable
from solver.files.layouts import layouts
from solver.files.layouts.layout import Layout, TableContent
from solver.files.plans.corrections import LayoutCorrections
from solver.files.plans.plan import ColumnPlan, Meaning, Plan
from solver.files.plans.questions import Option, Question, option
from solver.files.plans.titles import COLUMN_TITLES
from solver.project.messages import listed
from solver.project.names import clean_name
from solver.project.size_limits import OWN_QUESTIONS

SHOWN_HEADING = 40
OFFERED_COLUMNS = 5


def corrected(plan: Plan, table: InputTable) -> Plan:
    plan = _with_corrections(plan, table)
    return replace(plan, questions=(*plan.questions, *_what_is_missing(plan), *_about_hidden_lines(plan, table)))


def _with_corrections(plan: Plan, table: InputTable) -> Plan:
    footer = {
        number: label for number, label in table.footer.items() if not plan.solver_blocks and number > plan.header
    }
    skipped = {number: label for number, label in footer.items() if number not in {**plan.rows, **table.given_rows}}
    is_headless = not plan.header and not plan.solver_blocks and layouts()[plan.layout].holds is not TableContent.LIST
    titles = table.titles if is_headless else []
    rows = {**plan.rows, **dict.fromkeys([*titles, *skipped], Meaning.UNUSED), **table.given_rows}
    notes = [
        f"{plan.sheet.within(plan.sheet.row_name(number))}: “{label}” was skipped." for number, label in skipped.items()
    ]
    return replace(plan, columns=_columns(plan, table.shape), rows=rows, notes=(*plan.notes, *notes))


def _columns(plan: Plan, shape: LayoutCorrections) -> dict[int, ColumnPlan]:
    layout = layouts()[plan.layout]
    columns = dict(plan.columns)
    for place, meaning in shape.meanings.items():
        if meaning is not Meaning.UNUSED and meaning not in layout.columns:
            possible = listed([Meaning.UNUSED, *layout.columns], most=len(Meaning))
            raise InputError(f"In {layout.title}, a column cannot be “{meaning}”. The meanings are {possible}.")
        if meaning in ONE_COLUMN:
            columns = {at: column for at, column in columns.items() if column.meaning is not meaning}
        columns[place] = _with_meaning(plan, layout, place, meaning)
    for place, names in shape.names.items():
        if place in columns:
            columns[place] = replace(columns[place], **names)  # type: ignore[arg-type]
    return columns


ONE_COLUMN = (Meaning.EXPERT, Meaning.CRITERION, Meaning.ALTERNATIVE, Meaning.PARENT, Meaning.LABEL, Meaning.GROUP)


def _with_meaning(plan: Plan, layout: Layout, place: int, meaning: Meaning) -> ColumnPlan:
    """A column with the meaning that the analyst has given it.

    A column that newly holds values is named by its heading, or by the criterion that its heading mentions.
    """
    guessed = plan.columns.get(place, ColumnPlan(meaning))
    if not meaning.is_figure or "criterion" not in layout.named_by:
        return ColumnPlan(meaning, parent=guessed.parent, expert=guessed.expert)
    if guessed.criterion:
        return replace(guessed, meaning=meaning)
    heading = clean_name(plan.header_row.text(place))
    names = list(dict.fromkeys(column.criterion for column in plan.columns.values() if column.criterion))
    mentioned = item_named(heading, names) if heading and meaning not in OWN_CRITERION else None
    if mentioned is not None:
        return ColumnPlan(meaning, names[mentioned])
    return ColumnPlan(meaning, heading or plan.sheet.column_name(place).title())


OWN_CRITERION = (Meaning.RATING, Meaning.HIGHER, Meaning.LOWER, Meaning.ANSWER)


def _what_is_missing(plan: Plan) -> Iterator[Question]:
    layout = layouts()[plan.layout]
    for meanings in layout.needs:
        if not plan.places(*meanings):
            text = f"Which column is “{COLUMN_TITLES[meanings[0]]}”? None is yet."
            yield Question(text, _free_columns(plan, meanings[0]), True, f"Say so as in --column B={meanings[0]}.")
    if layout.needs and not plan.body:
        yield Question("No rows are left beneath the header. Which row is it?", blocking=True, command="--header ROW.")
    if layout.columns and plan.dropped and all(plan.places(*meanings) for meanings in layout.needs):
        yield _about_dropped(plan, layout)


def _free_columns(plan: Plan, meaning: Meaning) -> tuple[Option, ...]:
    """A way to give this meaning to each column that has none yet, where those are few."""
    ways = []
    for place in plan.dropped if len(plan.dropped) <= OFFERED_COLUMNS else ():
        heading = clean_name(plan.header_row.text(place))[:SHOWN_HEADING]
        label = f"“{heading}”" if heading else plan.sheet.column_name(place).capitalize()
        ways.append(option(label, "column", f"{plan.sheet.column_label(place)}={meaning}"))
    return tuple(ways)


def _about_hidden_lines(plan: Plan, table: InputTable) -> Iterator[Question]:
    sheet = plan.sheet
    hidden_rows, hidden_columns = sheet.hidden_rows, sheet.hidden_columns
    if sheet.turned:
        hidden_rows, hidden_columns = hidden_columns, hidden_rows
    if plan.solver_blocks or table.shape.reads_hidden is not None:
        return
    rows = [row.number for row in plan.body if row.number in hidden_rows and row.number not in table.given_rows]
    places = plan.figure_places
    columns = [place for place in places if place in hidden_columns and place not in table.shape.meanings]
    if rows:
        yield _about_hidden(list(map(sheet.row_label, rows)), are_rows=not sheet.turned)
    if columns:
        yield _about_hidden(list(map(sheet.column_label, columns)), are_rows=sheet.turned)


def _about_hidden(labels: Sequence[str], are_rows: bool) -> Question:
    line, state = ("Row", "hidden or filtered out") if are_rows else ("Column", "hidden")
    text = f"{line} {labels[0]} is {state}, and was read like the others."
    if len(labels) > 1:
        text = f"{line}s {listed(labels)} are {state}, and were read like the others."
    ways = (option("Yes", "hidden", "yes"), option("No, leave out what is hidden", "hidden", "no"))
    return Question(f"{text} Is that right?", ways)


def _about_dropped(plan: Plan, layout: Layout) -> Question:
    labels = [plan.sheet.column_label(place) for place in plan.dropped]
    names = []
    for place in plan.dropped:
        heading = clean_name(plan.header_row.text(place))
        if len(heading) > SHOWN_HEADING:
            heading = heading[:SHOWN_HEADING] + "…"
        names.append(f"{plan.sheet.column_name(place)} (“{heading}”)" if heading else plan.sheet.column_name(place))
    it = "it" if len(labels) == 1 else "them"
    text = f"No use was found for {listed(names, most=12)}. Leave {it} out?"
    leave = option(f"Yes, leave {it} out", "column", f"{','.join(labels)}=unused")
    ways = [leave]
    if Meaning.ABOUT in layout.columns and len(labels) <= OWN_QUESTIONS:
        ways.append(option(f"No, keep {it} to describe the experts", "column", f"{','.join(labels)}=about"))
    return Question(
        text, tuple(ways), command=f"If not, say what it is: --column {labels[0]}={'|'.join(layout.columns)}."
    )
