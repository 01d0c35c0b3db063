"""Two rows of answers by name, as every kind of file holds them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.errors import InputError
from solver.method.comparison import from_rows
from solver.project.value import Answers, Pair

Answered = Mapping[str, int]


@dataclass(frozen=True)
class AnswerRows:
    """Best-to-others and others-to-worst, finished or not, with the best and the worst where they are named."""

    bo: Answered = field(default_factory=dict)
    ow: Answered = field(default_factory=dict)
    best: str | None = None
    worst: str | None = None

    def are_bare_and_full(self, items: tuple[str, ...]) -> bool:
        """Whether every answer is there, and neither end is named."""
        return self.best is None and self.worst is None and len(self.bo) == len(self.ow) == len(items) > 0

    def own_cell_slips(self) -> list[str]:
        """Where a named end, compared with itself, is not 1."""
        slips = []
        for end, row, word in ((self.best, self.bo, "best"), (self.worst, self.ow, "worst")):
            if end is not None and row.get(end, 1) != 1:
                slips.append(f"“{end}” is the {word}, so compared with itself it must be 1, not {row[end]}.")
        return slips


def answers_from_rows(items: tuple[str, ...], rows: AnswerRows, every_answer: bool = False) -> Answers:
    """A comparison from its two rows.

    The ends are worked out from the rows where they are not named. `every_answer` ignores an end's own cell.
    """
    if len(items) == 1:
        return Answers(items)
    if rows.are_bare_and_full(items):
        first, second = [rows.bo[item] for item in items], [rows.ow[item] for item in items]
        return Answers.of(items, from_rows(first, second, items, keep_two_values=True))
    best = rows.best or _end(items, rows.bo, rows.ow, rows.worst, "best")
    worst = rows.worst or _end(items, rows.ow, rows.bo, best, "worst")
    if best is not None and best == worst:
        raise InputError(f"“{best}” is both the best and the worst; choose two different items.")
    if not every_answer and (slips := rows.own_cell_slips()):
        raise InputError(f"{slips[0]} With --every-answer that cell would be ignored.")
    return Answers(items, best, worst, _pairs(rows, best, worst), second=_second_value(rows, best, worst))


def _pairs(rows: AnswerRows, best: str | None, worst: str | None) -> dict[Pair, int]:
    pairs: dict[Pair, int] = {}
    if worst is not None:
        pairs |= {(item, worst): value for item, value in rows.ow.items() if item != worst}
    if best is not None:
        pairs |= {(best, item): value for item, value in rows.bo.items() if item != best}
    return pairs


def _second_value(rows: AnswerRows, best: str | None, worst: str | None) -> int | None:
    """Best over worst as others-to-worst has it, where both rows give it and they differ."""
    if best is None or worst is None or best not in rows.ow or worst not in rows.bo:
        return None
    return None if rows.ow[best] == rows.bo[worst] else rows.ow[best]


def ignored_cells(rows: AnswerRows) -> list[str]:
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
    best, worst = answers.best, answers.worst
    bo: dict[str, int | None] = {}
    ow: dict[str, int | None] = {}
    for item in answers.items:
        if best:
            bo[item] = 1 if item == best else answers.pairs.get((best, item))
        if worst:
            ow[item] = 1 if item == worst else answers.pairs.get((item, worst))
    if best and answers.second:
        ow[best] = answers.second
    return _answered(bo), _answered(ow)


def _answered(row: Mapping[str, int | None]) -> dict[str, int]:
    return {item: value for item, value in row.items() if value}
