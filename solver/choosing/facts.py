"""A fact's values down the ranking. A measured criterion serves as a fact, by its likely values."""

from collections.abc import Sequence

import numpy as np

from solver.errors import InputError
from solver.files.cells.numbers import Notation, NumberError
from solver.method.fuzzy import Array
from solver.project.choice import Fact, fact_text
from solver.project.messages import quoted
from solver.project.names import NameIndex, fold
from solver.project.value import Project


def usable_facts(project: Project) -> list[str]:
    """The facts and measured criteria that a limit can be on."""
    measured = [leaf.name for leaf in project.leaves if leaf.measured]
    taken = set(map(fold, project.fact_names))
    return [*project.fact_names, *(name for name in measured if fold(name) not in taken)]


class Facts:
    def __init__(self, project: Project, order: Sequence[int]) -> None:
        self._project = project
        self._alternatives = [project.alternatives[index] for index in order]
        self._known = NameIndex(usable_facts(project), "facts or measured criteria")
        self.names = [alternative.name for alternative in self._alternatives]

    def name_of(self, given: str) -> str:
        name = self._known.find(given)
        if name is None:
            raise InputError(self._known.unknown(given))
        return name

    def values(self, name: str) -> list[Fact | None]:
        if name in self._project.fact_names:
            return [alternative.facts.get(name) for alternative in self._alternatives]
        measured = self._project.criterion[name].values
        return [measured[alternative][1] if alternative in measured else None for alternative in self.names]

    def numbers(self, name: str, needed: Array) -> Array:
        """A fact's values as numbers. `needed` marks who must have one. It is NaN for any other who has none."""
        values = self._complete(name, needed)
        numbers = np.array([_number(value) for value in values])
        if labelled := np.flatnonzero(np.isnan(numbers) & needed).tolist():
            first = labelled[0]
            raise InputError(
                f"It needs numbers, but “{name}” holds labels, such as “{values[first]}” for {self.names[first]}."
            )
        return numbers

    def groups(self, name: str, needed: Array) -> dict[str, list[int]]:
        """The alternatives that have each value of a fact. Two spellings of a label are one."""
        spellings: dict[str, str] = {}
        groups: dict[str, list[int]] = {}
        for place, value in enumerate(self._complete(name, needed)):
            if value is not None:
                label = spellings.setdefault(fold(fact_text(value)), fact_text(value))
                groups.setdefault(label, []).append(place)
        return groups

    def _complete(self, name: str, needed: Array) -> list[Fact | None]:
        values = self.values(name)
        if missing := [self.names[place] for place in np.flatnonzero(needed) if values[place] is None]:
            raise InputError(f"“{name}” is missing for {quoted(missing)}.")
        return values


def _number(value: Fact | None) -> float:
    try:
        return Notation().number(value)
    except NumberError:
        return np.nan
