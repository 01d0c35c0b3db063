"""Many faults as their one likely cause, with the next step."""

from collections.abc import Sequence

from solver.files.cells.numbers import OTHER_MARK
from solver.files.cells.problems import Problem
from solver.files.plans.corrections import MARK_NAMES
from solver.files.plans.questions import Question, option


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
