"""Names in right-to-left scripts inside our left-to-right sentences, whose order they would otherwise change."""

import re
from collections.abc import Iterator

from solver.project.value import Project

LEFT_TO_RIGHT_MARK = "\u200e"
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u202b\u202e\u2067]")
_WITHIN_A_RUN = "[ .,:;!?'\u200c\u200d-]*"
_RUN = re.compile(f"({_RIGHT_TO_LEFT.pattern}(?:{_WITHIN_A_RUN}{_RIGHT_TO_LEFT.pattern})*)")


def right_to_left_runs(text: str) -> Iterator[tuple[str, bool]]:
    """The text in pieces, and whether each is a run of right-to-left words."""
    for number, piece in enumerate(_RUN.split(text)):
        if piece:
            yield piece, number % 2 == 1


def starts_right_to_left(text: str) -> bool:
    first_letter = next((letter for letter in text if letter.isalpha()), "")
    return bool(_RIGHT_TO_LEFT.match(first_letter))


class NameSplitter:
    def __init__(self, project: Project) -> None:
        every_name = {*project.criterion, *project.alternative_names, *(expert.name for expert in project.experts)}
        names = sorted(filter(_RIGHT_TO_LEFT.search, every_name), key=len, reverse=True)
        self._pattern = re.compile(f"({'|'.join(map(re.escape, names))})") if names else None

    def pieces(self, sentence: str) -> Iterator[tuple[str, bool]]:
        """Each piece, and whether it is such a name."""
        pieces = self._pattern.split(sentence) if self._pattern else [sentence]
        for number, piece in enumerate(pieces):
            yield piece, number % 2 == 1

    def marked(self, sentence: str) -> str:
        """The sentence as plain text, with a mark around each such name. The mark is invisible, and older programs know
        it, as they do not know isolates.
        """
        mark = LEFT_TO_RIGHT_MARK
        return "".join(f"{mark}{piece}{mark}" if is_name else piece for piece, is_name in self.pieces(sentence))
