"""Facts about the alternatives, and the limits under which some are to be chosen."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from solver.project.names import plain_number

Fact = float | str


def fact_text(fact: Fact) -> str:
    return fact if isinstance(fact, str) else plain_number(fact)


class BoundsKind(StrEnum):
    """What a limit on a fact is about. Each is a field of `Choice`, and a key in a project file."""

    TOTALS = "totals"
    EACH = "each"
    NEEDS = "needs"


@dataclass(frozen=True)
class Bounds:
    of: str  # a fact, or a measured criterion
    at_least: float | None = None
    at_most: float | None = None


@dataclass(frozen=True)
class Choice:
    count: int | None = None  # at most this many
    totals: tuple[Bounds, ...] = ()  # on a fact's sum over the set
    each: tuple[Bounds, ...] = ()  # on how many are taken for each value of a fact
    needs: tuple[Bounds, ...] = ()  # on a fact of every one that is taken
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.count is not None or any((self.totals, self.each, self.needs, self.include, self.exclude))

    def bounds(self) -> Iterator[tuple[BoundsKind, Bounds]]:
        """Every limit on a fact, each with its kind."""
        for kind in BoundsKind:
            for bounds in getattr(self, kind):
                yield kind, bounds
