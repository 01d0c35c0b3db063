"""Two rows of answers by name, as every kind of file holds them."""

from collections.abc import Mapping

from solver.errors import InputError
from solver.method.comparison import from_rows, two_values_message
from solver.project import Answers

Answered = Mapping[str, int]


def answers_from_rows(
    items: tuple[str, ...], bo: Answered, ow: Answered, best: str | None = None, worst: str | None = None
) -> Answers:
    """Finished or not. The best and the worst are worked out from the rows where they are not named."""
    if len(items) == 1:
        return Answers(items)
    if best is None and worst is None and len(bo) == len(ow) == len(items) > 0:
        return Answers.of(items, from_rows([bo[item] for item in items], [ow[item] for item in items], items))
    best = best or _end(bo, ow, worst, "best")
    worst = worst or _end(ow, bo, best, "worst")
    if best is not None and best == worst:
        raise InputError(f"“{best}” is both the best and the worst; choose two different items.")
    for end, row, word in ((best, bo, "best"), (worst, ow, "worst")):
        if end is not None and row.get(end, 1) != 1:
            raise InputError(f"“{end}” is the {word}, so compared with itself it must be 1, not {row[end]}.")
    if best and worst and best in ow and worst in bo and ow[best] != bo[worst]:
        raise InputError(two_values_message(f"“{best}”", f"“{worst}”", bo[worst], ow[best]))
    pairs = {(best, item): value for item, value in bo.items() if best not in (None, item)}
    pairs |= {(item, worst): value for item, value in ow.items() if worst not in (None, item)}
    return Answers(items, best, worst, pairs)


def _end(own_row: Answered, other_row: Answered, taken: str | None, word: str) -> str | None:
    ones = [item for item, value in own_row.items() if value == 1 and item != taken]
    if own_row and not ones:
        raise InputError(f"There are answers, but nothing says which item is the {word}.")
    return max(ones, key=lambda item: other_row.get(item, 0), default=None)


def rows_of(answers: Answers) -> tuple[dict[str, int], dict[str, int]]:
    """Best-to-others and others-to-worst, as far as they are answered."""
    best, worst, pairs = answers.best, answers.worst, answers.pairs
    bo = {item: 1 if item == best else pairs.get((best, item)) for item in answers.items} if best else {}
    ow = {item: 1 if item == worst else pairs.get((item, worst)) for item in answers.items} if worst else {}
    return {item: value for item, value in bo.items() if value}, {item: value for item, value in ow.items() if value}
