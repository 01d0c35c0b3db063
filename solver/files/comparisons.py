"""Two rows of answers by name, as every kind of file holds them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.errors import InputError
from solver.method.comparison import from_rows
from solver.project.value import Answers, Pair

Answered = Mapping[str, int]


@dataclass(frozen=True)
class Rows:
    """Best-to-others and others-to-worst, finished or not, with the best and the worst where they are named."""

    bo: Answered = field(default_factory=dict)
    ow: Answered = field(default_factory=dict)
    best: str | None = None
    worst: str | None = None

    def own_cell_slips(self) -> list[str]:
        """Where a named end, compared with itself, is not 1."""
        slips = []
        for end, row, word in ((self.best, self.bo, "best"), (self.worst, self.ow, "worst")):
            if end is not None and row.get(end, 1) != 1:
                slips.append(f"“{end}” is the {word}, so compared with itself it must be 1, not {row[end]}.")
        return slips


def answers_from_rows(items: tuple[str, ...], rows: Rows, every_answer: bool = False) -> Answers:
    """The ends are worked out from the rows where they are not named. `every_answer` ignores an end's own cell."""
    bo, ow = rows.bo, rows.ow
    if len(items) == 1:
        return Answers(items)
    if rows.best is None and rows.worst is None and len(bo) == len(ow) == len(items) > 0:
        first, second = [bo[item] for item in items], [ow[item] for item in items]
        return Answers.of(items, from_rows(first, second, items, keep_two_values=True))
    best = rows.best or _end(items, bo, ow, rows.worst, "best")
    worst = rows.worst or _end(items, ow, bo, best, "worst")
    if best is not None and best == worst:
        raise InputError(f"“{best}” is both the best and the worst; choose two different items.")
    if not every_answer and (slips := rows.own_cell_slips()):
        raise InputError(f"{slips[0]} With --every-answer that cell would be ignored.")
    pairs: dict[Pair, int] = {}
    if worst is not None:
        pairs |= {(item, worst): value for item, value in ow.items() if item != worst}
    if best is not None:
        pairs |= {(best, item): value for item, value in bo.items() if item != best}
    if best and worst and best in ow and worst in bo and ow[best] != bo[worst]:
        return Answers(items, best, worst, pairs, second=ow[best])
    return Answers(items, best, worst, pairs)


def ignored_cells(rows: Rows) -> list[str]:
    return [f"{slip} That cell was ignored." for slip in rows.own_cell_slips()]


def _end(items: tuple[str, ...], own_row: Answered, other_row: Answered, taken: str | None, word: str) -> str | None:
    """The item with a 1 in its own row. A form may instead leave out the question about the end itself."""
    candidates = [item for item, value in own_row.items() if value == 1 and item != taken]
    if own_row and not candidates:
        candidates = [item for item in items if item not in own_row and item != taken]
        if len(candidates) != 1:
            raise InputError(f"There are answers, but nothing says which item is the {word}.")
    return max(candidates, key=lambda item: other_row.get(item, 0), default=None)


def rows_of(answers: Answers) -> tuple[dict[str, int], dict[str, int]]:
    """Best-to-others and others-to-worst, as far as they are answered."""
    best, worst, pairs = answers.best, answers.worst, answers.pairs
    bo = {item: 1 if item == best else pairs.get((best, item)) for item in answers.items} if best else {}
    ow = {item: 1 if item == worst else pairs.get((item, worst)) for item in answers.items} if worst else {}
    if best and answers.second:
        ow[best] = answers.second
    return {item: value for item, value in bo.items() if value}, {item: value for item, value in ow.items() if value}
