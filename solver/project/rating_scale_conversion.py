"""Scores carried from one rating scale to another, in proportion."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver.project.names import plain_number

Span = tuple[float, float]
FormerScales = Mapping[str, Sequence[float]]  # by a scale's name: where its two ends lie in today's numbers
DIGITS = 12  # enough to keep scores apart, and few enough that 0.1 + 0.2 is shown as 0.3


@dataclass(frozen=True)
class ScaleConversion:
    old: Span
    new: Span

    def width(self, width: float) -> float:
        return _rounded(width * (self.new[1] - self.new[0]) / (self.old[1] - self.old[0]))

    def score(self, score: float) -> float:
        share = (score - self.old[0]) / (self.old[1] - self.old[0])
        converted = _rounded(self.new[0] + share * (self.new[1] - self.new[0]))
        return min(max(converted, self.new[0]), self.new[1]) if 0 <= share <= 1 else converted


def _rounded(number: float) -> float:
    return float(f"{number:.{DIGITS}g}")


def scale_name(scale: Span) -> str:
    return f"{plain_number(scale[0])}|{plain_number(scale[1])}"


def conversion_from(name: str, today: Span, former: FormerScales) -> ScaleConversion | None:
    """The conversion for scores that were given while the scale `name` was shown. None if the numbers mean the same
    today.
    """
    if name == scale_name(today) or name not in former:
        return None
    low, high = map(float, name.split("|"))
    return ScaleConversion((low, high), (former[name][0], former[name][1]))
