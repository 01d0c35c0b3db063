"""One sheet's plan: the surest of the layouts' guesses, with the analyst's corrections laid over it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.errors import InputError
from solver.files.cells.numbers import Notation, Source
from solver.files.cells.sheet import HEADER_ROWS, WIDEST_ROW, Sheet
from solver.files.guessing.headings import item_named
from solver.files.guessing.table import Known, Table
from solver.files.layouts import layouts
from solver.files.layouts.layout import Holds, Layout
from solver.files.plans.corrections import Corrections, Shape, mended
from solver.files.plans.plan import Column, Meaning, Plan, Sureness
from solver.files.plans.questions import Option, Question, Setting, option
from solver.files.plans.titles import COLUMN_TITLES
from solver.project.limits import OWN_QUESTIONS
from solver.project.names import clean_name, listed

NOTHING_FOUND = "No table was recognised."
SHOWN_HEADING = 40


def plan_for(sheet: Sheet, corrections: Corrections, known: Known, default_layout: str = "") -> Plan:
    shape, mends = corrections.shape(sheet), corrections.mends(sheet)
    shape = replace(shape, layout=shape.layout or default_layout)
    if shape.decimal_mark:
        sheet = replace(sheet, notation=Notation(shape.decimal_mark, Source.ANSWER))
    upright = Table(mended(sheet, mends), known, shape, mends.rows)
    table = _turned(upright) if shape.turned else upright
    if shape.layout:
        plan = replace(layout_named(shape.layout).guess(table), sureness=Sureness.SURE)
    else:
        plan = _surest(table)
        if plan.sureness < Sureness.LIKELY and shape.turned is None and len(sheet.rows) <= WIDEST_ROW:
            table, plan = _or_turned(table, plan)
    if plan.sureness < Sureness.LIKELY:
        return plan
    plan = _corrected(plan, table)
    return replace(plan, questions=(*plan.questions, *_what_is_missing(plan)))


def layout_named(key: str) -> Layout:
    if key not in layouts():
        raise InputError(f"The layout “{key}” is unknown. {_all_layouts()}")
    return layouts()[key]


def _all_layouts() -> str:
    return f"--layout takes {', '.join(key for key, layout in layouts().items() if layout.template)}."


def _turned(table: Table) -> Table:
    return replace(table, sheet=table.sheet.with_rows_as_columns())


def _surest(table: Table) -> Plan:
    plans = []
    for layout in layouts().values():
        plans.append(layout.guess(table))
        if plans[-1].sureness is Sureness.SURE:
            return plans[-1]
    surest = max(plan.sureness for plan in plans)
    rivals = [plan for plan in plans if plan.sureness is surest]
    if surest is Sureness.LIKELY and len(rivals) == 1:
        return _with_a_doubt(rivals[0])
    chosen = rivals[-1]
    question = _which_layout(rivals if surest else [])
    return replace(chosen, sureness=min(surest, Sureness.UNSURE), questions=(question,))


def _or_turned(table: Table, plan: Plan) -> tuple[Table, Plan]:
    turned = _turned(table)
    if not turned.sheet.rows or min(turned.sheet.rows[0].cells) > HEADER_ROWS:
        return table, plan
    for layout in layouts().values():
        if layout.turns and (other := layout.guess(turned)).sureness is Sureness.SURE:
            return turned, _with_a_doubt(replace(other, sureness=Sureness.LIKELY))
    return table, plan


def _with_a_doubt(plan: Plan) -> Plan:
    layout = layouts()[plan.layout]
    settings = [Setting("layout", layout.key)]
    title = layout.title
    if plan.sheet.turned:
        settings.insert(0, Setting("turn", "yes"))
        title += ", with rows and columns exchanged"
    text = f"Its headings do not say what it holds. By its shape it was read as {title}. Is that right?"
    question = Question(text, (Option("Yes", tuple(settings)),), command="If not, name the right one with --layout.")
    return replace(plan, questions=(question, *plan.questions))


def _which_layout(rivals: Sequence[Plan]) -> Question:
    ways = tuple(option(layouts()[plan.layout].name, "layout", plan.layout) for plan in rivals)
    if not rivals:
        text = f"{NOTHING_FOUND} What does it hold?"
    elif len(rivals) == 1:
        text = "Nothing says what these cells are, so they were not taken for ratings. What do they hold?"
    else:
        text = "These cells can be read in more than one way. What do they hold?"
    return Question(text, ways, blocking=True, command=_all_layouts())


def _corrected(plan: Plan, table: Table) -> Plan:
    footer = {
        number: label for number, label in table.footer.items() if not plan.solver_blocks and number > plan.header
    }
    skipped = {number: label for number, label in footer.items() if number not in {**plan.rows, **table.given_rows}}
    is_headless = not plan.header and not plan.solver_blocks and layouts()[plan.layout].holds is not Holds.LIST
    titles = table.titles if is_headless else []
    rows = {**plan.rows, **dict.fromkeys([*titles, *skipped], Meaning.UNUSED), **table.given_rows}
    notes = [
        f"{plan.sheet.within(plan.sheet.row_name(number))}: “{label}” was skipped." for number, label in skipped.items()
    ]
    return replace(plan, columns=_columns(plan, table.shape), rows=rows, notes=(*plan.notes, *notes))


def _columns(plan: Plan, shape: Shape) -> dict[int, Column]:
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


def _with_meaning(plan: Plan, layout: Layout, place: int, meaning: Meaning) -> Column:
    """A column that newly holds values is named by its heading, or by the criterion that its heading mentions."""
    guessed = plan.columns.get(place, Column(meaning))
    if not meaning.is_figure or "criterion" not in layout.named_by:
        return Column(meaning, parent=guessed.parent, expert=guessed.expert)
    if guessed.criterion:
        return replace(guessed, meaning=meaning)
    heading = clean_name(plan.header_row.text(place))
    names = list(dict.fromkeys(column.criterion for column in plan.columns.values() if column.criterion))
    mentioned = item_named(heading, names) if heading and meaning not in OWN_CRITERION else None
    if mentioned is not None:
        return Column(meaning, names[mentioned])
    return Column(meaning, heading or plan.sheet.column_name(place).title())


OWN_CRITERION = (Meaning.RATING, Meaning.HIGHER, Meaning.LOWER, Meaning.ANSWER)


def _what_is_missing(plan: Plan) -> Iterator[Question]:
    layout = layouts()[plan.layout]
    for meanings in layout.needs:
        if not plan.places(*meanings):
            text = f"Which column is “{COLUMN_TITLES[meanings[0]]}”? None is yet."
            yield Question(text, blocking=True, command=f"Say so as in --column B={meanings[0]}.")
    if layout.needs and not plan.body:
        yield Question("No rows are left beneath the header. Which row is it?", blocking=True, command="--header ROW.")
    if layout.columns and plan.dropped:
        yield _about_dropped(plan, layout)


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
