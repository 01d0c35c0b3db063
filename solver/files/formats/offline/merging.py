"""Takes from a returned questionnaire only what was changed in it, so that newer answers by link stand.

Each function has the answer as `given` in the workbook, as it was `written` there, and as it is `stored` today.
"""

from dataclasses import replace
from math import isclose

from solver.method.fuzzy import Tfn
from solver.project.validation import follows_margin, spread_around
from solver.project.value import Answers

Boxes = tuple[float | None, float, float | None]  # Min and Max are None where they follow Likely


def is_same_rating(given: Tfn, written: Tfn) -> bool:
    """Whether two ratings are the same to the fifteen digits that a spreadsheet keeps."""
    return all(isclose(new, old, rel_tol=1e-14) for new, old in zip(given, written, strict=True))


def merged_rating(given: Tfn, written: Tfn, stored: Tfn, spread: float | None, scale: tuple[float, float]) -> Tfn:
    """The stored rating with the boxes that were changed. If those do not fit together, the workbook's row."""
    margin = spread if follows_margin(stored, spread, scale) else None
    kept = _boxes(stored) if margin is None else (None, stored[1], None)
    new, old = _boxes(given), _boxes(written)
    likely = kept[1] if new[1] == old[1] else new[1]
    low = kept[0] if new[0] == old[0] else new[0]
    high = kept[2] if new[2] == old[2] else new[2]
    filled = spread_around(likely, margin or 0, scale)
    merged = (filled[0] if low is None else low, likely, filled[2] if high is None else high)
    return merged if merged[0] <= likely <= merged[2] else given


def _boxes(rating: Tfn) -> Boxes:
    low, likely, high = rating
    return None if low == likely else low, likely, None if high == likely else high


def has_news(given: Answers, written: Answers, stored: Answers | None) -> bool:
    """Whether the workbook was changed, or has answers to a comparison that the project lacks altogether.

    A cell that was only emptied changes nothing.
    """
    if stored is None and given.pairs:
        return True
    if given.best not in (None, written.best) or given.worst not in (None, written.worst):
        return True
    return given.second not in (None, written.second) or not given.pairs.items() <= written.pairs.items()


def merged_comparison(given: Answers, written: Answers, stored: Answers) -> Answers:
    """The stored comparison with the ends and answers that were changed, over the items of both."""
    changed = {pair: step for pair, step in given.pairs.items() if written.pairs.get(pair) != step}
    best = _end(given.best, written.best, stored.best)
    worst = _end(given.worst, written.worst, stored.worst)
    if best == worst or any(more != best and less != worst for more, less in changed):
        best, worst = given.best, given.worst  # the changed answers are about these
    every_pair = {**given.pairs, **stored.pairs, **changed}
    pairs = {(more, less): step for (more, less), step in every_pair.items() if more == best or less == worst}
    second = stored.second if (best, worst) == (stored.best, stored.worst) else None
    if (best, worst) == (given.best, given.worst) and (given.second or (best, worst) in changed):
        second = given.second
    items = tuple(dict.fromkeys([*given.items, *stored.items]))
    return replace(stored, items=items, best=best, worst=worst, pairs=pairs, second=second, last_complete=None)


def _end(given: str | None, written: str | None, stored: str | None) -> str | None:
    if given not in (None, written):
        return given
    return stored or given
