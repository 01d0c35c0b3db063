"""Reads an answer on the scale that the workbook showed, which may not be today's."""

from collections import Counter
from collections.abc import Mapping

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.formats.offline.keys import HiddenKeys, ProjectKeys
from solver.method.scales import PAPER, Scale, Term
from solver.project.answer_scale_conversion import scale_digest, steps_today
from solver.project.names import fold


def _steps_by_text(words: Mapping[int, str]) -> dict[str, int]:
    """The drop-down's entries, and each word that can stand alone."""
    steps, counts = {}, Counter(map(fold, words.values()))
    for step, word in words.items():
        steps[fold(f"{step} {word}")] = step
        if counts[fold(word)] == 1 and not word.isdecimal():
            steps[fold(word)] = step
    return steps


class ShownSteps:
    def __init__(self, keys: HiddenKeys, identity: ProjectKeys, today: Scale) -> None:
        digest = keys.only("answer-scale") or scale_digest(PAPER)  # format 1 knew no other
        self._today = today
        self._steps = steps_today(digest, today, identity.former_answer_scales)
        self.is_former = digest != scale_digest(today)
        self.was_used = False
        words = {int(step): word for step, word in keys.of("step").items() if step.isdecimal()}
        self._by_text = _steps_by_text(words)
        if not self.is_former:
            self._shown = today
        elif digest == scale_digest(PAPER):
            self._shown = PAPER
        else:  # only its words and their order matter here
            self._shown = Scale(tuple(Term(word, (1, 1, 1)) for word in words.values()))

    def step(self, cell: object) -> int:
        """Today's step. Raises `NumberError` for a cell that is none of the workbook's."""
        if self._steps is None:
            raise InputError("The workbook has an answer scale that this project never had. Send the expert a new one.")
        self.was_used = True
        shown = self._by_text.get(fold(cell)) if isinstance(cell, str) else None
        return self._steps[(shown or parse_answer(cell, self._shown)) - 1]

    @property
    def note(self) -> str:
        moves = ", ".join(f"{old} as “{new} {self._today.word(new)}”" for old, new in enumerate(self._steps or (), 1))
        return f"The workbook was made for an earlier answer scale. Its answers were read so: {moves}."
