"""The reference alternatives of one criterion: choosing them, checking them, and keeping them valid."""

from collections.abc import Mapping, Sequence
from operator import itemgetter

from solver.method.fuzzy import Tfn
from solver.method.spacing import choose_values
from solver.project import size_limits

Ratings = Mapping[str, Tfn]


def choose_references(ratings: Ratings, count: int) -> tuple[str, ...]:
    """Chooses the references, and gives their names with the lowest rating first."""
    values = choose_values((rating[1] for rating in ratings.values()), count).values
    return tuple(_representative(ratings, value) for value in values)


def extremes(references: Sequence[str], ratings: Ratings, better: str | None) -> tuple[str, str]:
    """The (best, worst) reference by rating, which is what an expert is offered to begin with."""
    ascending = sorted(references, key=lambda name: ratings[name][1])
    lowest, highest = ascending[0], ascending[-1]
    return (lowest, highest) if better == "lower" else (highest, lowest)


def reference_fault(references: Sequence[str], ratings: Ratings) -> str | None:
    """Why this set cannot be used, if it cannot: it must hold both extremes and repeat no value."""
    holder: dict[float, str] = {}
    for name in references:
        if name not in ratings:
            return f"“{name}” has no rating"
        if (twin := holder.setdefault(ratings[name][1], name)) != name:
            return f"“{twin}” and “{name}” have the same likely value"
    values = list(map(itemgetter(1), ratings.values()))
    if not values:
        return "nothing is rated"
    for word, extreme in (("lowest", min(values)), ("highest", max(values))):
        if extreme not in holder:
            return f"the {word} value, that of “{_representative(ratings, extreme)}”, is not among them"
    if len(references) > size_limits.MAX_REFERENCES:
        return f"there are {len(references)} of them and the limit is {size_limits.MAX_REFERENCES}"
    return None


def repair_references(earlier: Sequence[str], ratings: Ratings, count: int) -> tuple[str, ...]:
    """A valid set that keeps as much of an earlier one as it can, so that few questions are new."""
    if not reference_fault(earlier, ratings):
        return tuple(sorted(earlier, key=lambda name: ratings[name][1]))
    kept = {ratings[name][1]: name for name in reversed(earlier) if name in ratings}
    distinct = sorted({rating[1] for rating in ratings.values()})
    values = sorted({*kept, distinct[0], distinct[-1]})
    wanted = min(len(distinct), max(count, min(len(earlier), size_limits.MAX_REFERENCES)))
    while len(values) > wanted:
        del values[min(range(1, len(values) - 1), key=lambda at: _crowding(values, at, kept))]
    while len(values) < wanted:
        farthest = max(distinct, key=lambda value: min(abs(value - chosen) for chosen in values))
        values = sorted([*values, farthest])
    return tuple(kept.get(value) or _representative(ratings, value) for value in values)


def _crowding(values: list[float], at: int, kept: Mapping[float, str]) -> tuple[bool, float]:
    """Orders the references to drop. One next to a new extreme goes first: its answers are the most outdated."""
    displaced = values[at - 1] not in kept or values[at + 1] not in kept
    return not displaced, min(values[at] - values[at - 1], values[at + 1] - values[at])


def _representative(ratings: Ratings, value: float) -> str:
    """The alternative that stands for a likely value: the one with the narrowest range, then the first by name."""
    tied = [(name, rating) for name, rating in ratings.items() if rating[1] == value]
    # Twelve digits hide binary rounding, so that 3.5 - 2.5 and 3.7 - 2.7 are equally wide.
    return min(tied, key=lambda item: (float(f"{item[1][2] - item[1][0]:.12g}"), item[0].casefold(), item[0]))[0]
