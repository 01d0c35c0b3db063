"""The last complete form of a comparison, which goes on counting until a newer one is complete.

A comparison stops being complete when an item is added or removed, or when its expert begins to change it.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from solver.project.value import Answers


@dataclass(frozen=True)
class CountingForm:
    """The form of a comparison that counts, and how it stands to what is asked today."""

    answers: Answers
    is_earlier: bool = False  # it is the last complete form, and not the present one
    gone: tuple[str, ...] = ()  # its items that are no longer asked about
    lacking: tuple[str, ...] = ()  # the items that are asked about, and that it does not have
    is_being_changed: bool = False  # a newer form has been begun

    @property
    def stands(self) -> bool:
        """Whether the expert has nothing to answer."""
        return not self.lacking and not self.is_being_changed

    def counts_meanwhile(self, every_answer: bool) -> bool:
        """Whether the expert has something to answer, and this form counts until they have."""
        return not self.stands and (every_answer or not self.lacking)


def is_complete(answers: Answers) -> bool:
    return len(answers.items) > 1 and not answers.missing


def is_untouched(current: Answers, earlier: Answers) -> bool:
    """Whether the present form says nothing that the earlier one did not."""
    if current.best not in (None, earlier.best) or current.worst not in (None, earlier.worst):
        return False
    if (earlier.best, earlier.worst) in current.pairs and current.second != earlier.second:
        return False
    return current.pairs.items() <= earlier.pairs.items()


def with_last_complete(current: Answers, earlier: Answers | None, asked: Collection[str]) -> Answers:
    """A comparison of criteria, or a direct one of alternatives, with its earlier form if that still counts."""
    if earlier is None:
        return replace(current, last_complete=None)
    if is_complete(current) and (set(earlier.items) == set(asked) or not is_untouched(current, earlier)):
        return replace(current, last_complete=None)
    return replace(current, last_complete=earlier)


def with_last_complete_line(
    current: Answers, earlier: Answers | None, shown: Mapping[str, float], alternatives: Collection[str]
) -> Answers:
    """A comparison of references, with its earlier form if that still counts. `shown` are the present form's figures.

    What a removal leaves of the earlier form is no new comparison, so then the result has no items of its own.
    """
    if earlier is None:
        return replace(current, last_complete=None)
    remaining = {name: earlier.figures[name] for name in earlier.items if name in alternatives}
    if is_complete(current) and len(shown) == len(current.items):
        has_lost_an_item = len(remaining) < len(earlier.items)
        if not (has_lost_an_item and shown == remaining and is_untouched(current, earlier)):
            return replace(current, last_complete=None)
    is_same_question = shown.items() <= remaining.items() and current.asked_as == earlier.asked_as
    if len(current.items) < 2 or (is_same_question and is_untouched(current, earlier)):
        return Answers((), reason=current.reason, last_complete=earlier)
    return replace(current, last_complete=earlier)


def earlier_form(current: Answers, asked: Collection[str]) -> CountingForm | None:
    """The last complete form as it counts among the items that are asked about, if two or more of them are in it."""
    earlier = current.last_complete
    if earlier is None:
        return None
    gone = tuple(name for name in earlier.items if name not in asked)
    if len(earlier.items) - len(gone) < 2:
        return None
    lacking = tuple(name for name in asked if name not in earlier.items)
    return CountingForm(with_remarks(earlier, current), True, gone, lacking, not is_untouched(current, earlier))


def with_remarks(earlier: Answers, current: Answers) -> Answers:
    """The earlier form with the expert's reason and first answers, which are kept with the present one."""
    first = current.first
    if first and (set(first.items) != set(earlier.items) or first.pairs == earlier.pairs):
        first = None
    return replace(earlier, reason=current.reason, first=first)
