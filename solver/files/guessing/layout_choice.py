"""Chooses a table's layout: the one that the analyst names, or the surest of the layouts' guesses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from solver.errors import InputError
from solver.files.cells.sheet import HEADER_ROWS, WIDEST_ROW
from solver.files.detection.table import InputTable
from solver.files.guessing.described_layouts import shapes_for, with_what_is_implied
from solver.files.layouts import layouts
from solver.files.layouts.layout import Layout
from solver.files.plans.description import ON_THE_COMMAND_LINE
from solver.files.plans.plan import Confidence, Plan
from solver.files.plans.questions import Option, Question, Setting, option

NOTHING_FOUND = "No table was recognised."
STILL_TO_DESCRIBE = (
    "The table can be read once all three are said: what a row is, what a column is and what the numbers are."
)
NO_SUCH_TABLE = (
    "Those three do not go together. Measurements and scores belong to alternatives, and weights to criteria; "
    "comparisons of every pair (AHP) cannot be solved."
)
TURNED = ", with rows and columns exchanged"


@dataclass(frozen=True)
class Guess:
    table: InputTable  # turned as the plan has it
    plan: Plan
    by_itself: Confidence  # how sure the layout would be if the analyst had not named it

    @property
    def layout(self) -> Layout:
        return layouts()[self.plan.layout]


def guess_layout(upright: InputTable) -> Guess:
    shape = upright.shape
    if shape.description.is_begun and not shape.layout:
        return _as_described(upright)
    table = _turned(upright) if shape.turned else upright
    if shape.layout:
        plan = layout_named(shape.layout).guess(table)
        return Guess(table, replace(plan, confidence=Confidence.SURE), plan.confidence)
    plan = _surest(table)
    if plan.confidence < Confidence.LIKELY and shape.turned is None and len(table.sheet.rows) <= WIDEST_ROW:
        table, plan = _or_turned(table, plan)
    return Guess(table, plan, plan.confidence)


def _as_described(upright: InputTable) -> Guess:
    description = upright.shape.description
    if not description.is_complete:
        return _unsettled(upright, Question(STILL_TO_DESCRIBE, blocking=True, command=ON_THE_COMMAND_LINE))
    guesses = []
    for shape in shapes_for(description, upright.shape):
        if shape.turned and len(upright.sheet.rows) > WIDEST_ROW:
            continue
        table = replace(upright, shape=shape)
        table = with_what_is_implied(_turned(table) if shape.turned else table)
        plan = layouts()[shape.layout].guess(table)
        guesses.append(Guess(table, replace(plan, confidence=Confidence.SURE), plan.confidence))
    if not guesses:
        return _unsettled(upright, Question(NO_SUCH_TABLE, blocking=True, command=ON_THE_COMMAND_LINE))
    surest = max(guesses, key=lambda guess: guess.by_itself)
    if len(guesses) > 1 and surest.by_itself is Confidence.NO:
        ways = tuple(Option(_name_of(guess), _settings_of(guess.plan)) for guess in guesses)
        return _unsettled(upright, Question("Which of these is it most like?", ways, blocking=True))
    return surest


def _unsettled(table: InputTable, question: Question) -> Guess:
    return Guess(table, Plan(table.sheet, "matrix", Confidence.UNSURE, questions=(question,)), Confidence.UNSURE)


def _name_of(guess: Guess) -> str:
    return guess.layout.name + TURNED if guess.plan.sheet.turned else guess.layout.name


def _settings_of(plan: Plan) -> tuple[Setting, ...]:
    layout = Setting("layout", plan.layout)
    return (Setting("turn", "yes"), layout) if plan.sheet.turned else (layout,)


def layout_named(key: str) -> Layout:
    if key not in layouts():
        raise InputError(f"The layout “{key}” is unknown. {_all_layouts()}")
    return layouts()[key]


def _all_layouts() -> str:
    return f"--layout takes {', '.join(key for key, layout in layouts().items() if layout.template)}."


def _turned(table: InputTable) -> InputTable:
    others = [block.with_rows_as_columns() for block in table.other_blocks if len(block.rows) <= WIDEST_ROW]
    return replace(table, sheet=table.sheet.with_rows_as_columns(), other_blocks=others)


def _surest(table: InputTable) -> Plan:
    plans = []
    for layout in layouts().values():
        plans.append(layout.guess(table))
        if plans[-1].confidence is Confidence.SURE:
            return plans[-1]
    surest = max(plan.confidence for plan in plans)
    rivals = [plan for plan in plans if plan.confidence is surest]
    if surest is Confidence.LIKELY and len(rivals) == 1:
        return _with_a_doubt(rivals[0])
    chosen = rivals[-1]
    question = _which_layout(rivals if surest else [])
    return replace(chosen, confidence=min(surest, Confidence.UNSURE), questions=(question,))


def _or_turned(table: InputTable, plan: Plan) -> tuple[InputTable, Plan]:
    turned = _turned(table)
    if not turned.sheet.rows or min(turned.sheet.rows[0].cells) > HEADER_ROWS:
        return table, plan
    for layout in layouts().values():
        if layout.turns and (other := layout.guess(turned)).confidence is Confidence.SURE:
            return turned, _with_a_doubt(replace(other, confidence=Confidence.LIKELY))
    return table, plan


def _with_a_doubt(plan: Plan) -> Plan:
    title = layouts()[plan.layout].title
    if plan.sheet.turned:
        title += TURNED
    text = f"Its headings do not say what it holds. By its shape it was read as {title}. Is that right?"
    question = Question(text, (Option("Yes", _settings_of(plan)),), command="If not, name the right one with --layout.")
    return replace(plan, questions=(question, *plan.questions))


def _which_layout(rivals: Sequence[Plan]) -> Question:
    ways = tuple(option(layouts()[plan.layout].name, "layout", plan.layout) for plan in rivals)
    if not rivals:
        text = f"{NOTHING_FOUND} What does it hold?"
    elif len(rivals) == 1:
        text = "Nothing says what these cells are, so they were not taken for ratings. What do they hold?"
    else:
        text = "These cells can be read in more than one way. What do they hold?"
    return Question(text, ways, blocking=True, command=ON_THE_COMMAND_LINE)
