"""Many faults as their one likely cause, with the next step."""

from collections import Counter
from collections.abc import Sequence

from solver.files.cells.numbers import OTHER_MARK
from solver.files.cells.problems import Problem
from solver.files.cells.sheet import Sheet
from solver.files.plans.corrections import MARK_NAMES
from solver.files.plans.description import ON_THE_COMMAND_LINE
from solver.files.plans.plan import Plan
from solver.files.plans.questions import Question, option
from solver.project.messages import counted, listed

MANY_FAULTS = 10  # fewer are listed one by one
SHOWN_CELLS = 12


def decimal_question(problems: Sequence[Problem]) -> Question | None:
    """One question for all the numbers such as 1,250. A single one is mended in its cell."""
    unclear = [problem for problem in problems if problem.unclear]
    if len(unclear) < 2:
        return None
    first = unclear[0]
    assert first.unclear and first.sheet
    number, spot = first.unclear, first.spots[0]
    text = (
        f"{first.sheet.where(spot.row, spot.column)}: “{number.text}” could be a decimal or thousands, "
        f"and so could {len(unclear) - 1:,} more. Which is it?"
    )
    ways = (
        option(f"Thousands, {number.whole}", "decimal", MARK_NAMES[OTHER_MARK[number.mark]]),
        option(f"A decimal, {number.text[:-4]} and a fraction", "decimal", MARK_NAMES[number.mark]),
    )
    return Question(text, ways, blocking=True, table=first.sheet.key)


def assumed_decimal_question(sheet: Sheet, criterion: str, number: str) -> Question:
    """Asks about numbers that were read as decimals.

    A point is the decimal mark unless something says otherwise, but 1.250 is worth a second look.
    """
    text = f"Numbers such as {number}, for “{criterion}”, were read as decimals. Is that right?"
    ways = (option("Yes", "decimal", "point"), option(f"No, it is {number.replace('.', '')}", "decimal", "comma"))
    return Question(text, ways, table=sheet.key)


def likely_cause(problems: Sequence[Problem], plan: Plan | None, title: str) -> Question:
    """The commonest fault, once. `plan` is given where so much is wrong that it was probably misread as `title`."""
    causes = Counter(problem.cause for problem in problems)
    commonest, _ = causes.most_common(1)[0]
    first, *alike = (problem for problem in problems if problem.cause == commonest)
    if plan:
        text = f"{plan.sheet.title} was taken for {title}, but most of it does not fit. For example: {first.message}"
        command = f"{ON_THE_COMMAND_LINE} If the table is elsewhere on the sheet, name it with --range."
        return Question(f"{text} What does it hold?", blocking=True, command=command, table=plan.sheet.key)
    sentences = [first.message]
    if alike:
        sentences.append(f"The same goes for {_places(alike)}.")
    if others := [problem for problem in problems if problem.cause != commonest]:
        sentences.append(f"There are also faults of other kinds in {_places(others)}.")
    sentences.append("Put these right, or leave out their rows or columns.")
    command = "In place of changing the file, use --cell, --word, --name, --row 7=unused or --column B=unused."
    return Question(" ".join(sentences), blocking=True, command=command, table=first.sheet.key if first.sheet else "")


def _places(problems: Sequence[Problem]) -> str:
    addresses = [problem.address for problem in problems if problem.address]
    if len(addresses) < len(problems):
        return counted(len(problems), "more place")
    return listed(addresses, SHOWN_CELLS)
