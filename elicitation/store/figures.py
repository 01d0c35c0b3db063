"""The kinds of figure that the history follows, and one change to one of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.method.worth import WorthLine
from solver.project.messages import listed, message
from solver.project.names import plain_number, with_range
from solver.project.parts import Part


class Subject(NamedTuple):
    """A kind of figure."""

    template: str  # with blanks among {criterion}, {item}, {other}, {label} and {comparison}
    absent: str = ""  # what is shown where there is none
    is_written: bool = False


SCORE = Subject("the score of “{item}” on “{criterion}”")
REASON = Subject("the reason for the score of “{item}” on “{criterion}”", is_written=True)
MARGIN = Subject("the margin on “{criterion}”")
JUDGING = Subject("whether they can judge “{item}” on “{criterion}”", "Can")
JUDGING_AT_ALL = Subject("whether they can judge “{criterion}” at all", "Can")
PAIR = Subject("the answer for “{item}” over “{other}” {comparison}")
BEST = Subject("the best {comparison}")
WORST = Subject("the worst {comparison}")
KEEPING_REASON = Subject("the reason for keeping the answers {comparison}", is_written=True)
VALUE = Subject("the value of “{item}” on “{criterion}”")
AGREED = Subject("the agreed score of “{item}” on “{criterion}”")
AGREED_REASON = Subject("the panel's reason for the score of “{item}” on “{criterion}”", is_written=True)
OF_A_CRITERION = Subject("the {label} of “{criterion}”")
WITHDRAWAL = Subject("whether “{item}” is withdrawn", "Not withdrawn", is_written=True)
FAILURE = Subject("whether “{item}” meets the requirement “{label}”", "Passes", is_written=True)
FACT = Subject("the fact “{label}” of “{item}”")
EXPERT_WEIGHT = Subject("the expert's weight", "1")
WEIGHING = Subject("whether the expert weighs the criteria", "Yes")
PART = Subject("which criteria the expert scores", "All")
SETTING = Subject("the setting “{label}”")
UNLOCKING = Subject("the lock on the criteria, weights and scales", "Locked", is_written=True)
PROPOSAL = Subject("proposal {label}", is_written=True)
RELEVANCE = Subject("the relevance of “{label}”")
COMMENT = Subject("the comment on “{label}”", is_written=True)
VERDICT = Subject("the decision on the candidate “{label}”", is_written=True)
CANNOT = "Cannot"


@dataclass(frozen=True)
class ItemId:
    """A figure that is a criterion or an alternative, such as the best of a comparison."""

    pk: int


class TrackedFigure(NamedTuple):
    """Which figure is meant. The expert, the criterion and the two items are given by their ids."""

    subject: Subject
    expert: int | None = None
    criterion: int | None = None
    item: int | None = None
    other: int | None = None
    label: str = ""
    part: Part | None = None  # of a comparison

    def in_words(self, names: Mapping[int, str]) -> str:
        criterion, item, other = (names.get(pk or 0) for pk in (self.criterion, self.item, self.other))
        return message(
            self.subject.template,
            criterion=criterion,
            item=item,
            other=other,
            label=self.label,
            comparison=self._comparison(criterion),
        )

    def _comparison(self, criterion: str | None) -> str:
        if self.part is not Part.IMPORTANCE:
            return f"on “{criterion}”"
        return f"within “{criterion}”" if criterion else "among the criteria"


class FigureChange(NamedTuple):
    figure: TrackedFigure
    old: object  # None where there was none
    new: object
    typing_began: int | None = None


def as_text(subject: Subject, value: object, names: Mapping[int, str]) -> str:
    """A figure as the history shows it."""
    if value is None or value == "":
        return subject.absent
    if isinstance(value, ItemId):
        return names.get(value.pk, "")
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, float):
        return plain_number(value)
    if isinstance(value, tuple):
        return with_range(value)
    if isinstance(value, WorthLine):
        return listed((f"{plain_number(x)} is worth {plain_number(y)}" for x, y in value.points), len(value.points))
    return str(value)
