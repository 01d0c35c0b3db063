"""A page of the grid of facts. Only the cells that were changed on it count."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.http import QueryDict

from elicitation import models
from elicitation.questionnaire.local_numbers import analysts_notation
from solver.files.cells.columns import NumberReader
from solver.files.cells.facts import NO_FACT, read_fact, reader_of_facts
from solver.files.cells.numbers import NumberError
from solver.files.formats.offline.keys import digest_of
from solver.project import size_limits
from solver.project.choice import Fact
from solver.project.names import clean_name, fold, name_fault


@dataclass
class FactCell:
    key: str
    fact: str
    was: str
    text: str
    error: str = ""


@dataclass
class FactColumn:
    key: str
    name: str
    typed: str
    error: str = ""


class FactsForm:
    """One page of the grid of facts. The last column is blank, for a new fact."""

    def __init__(self, row: models.Project, items: Sequence[models.Item], post: QueryDict) -> None:
        self._post = post
        self.columns = [self._column(digest_of(name), name) for name in row.fact_names]
        if len(self.columns) < size_limits.FACTS:
            self.columns.append(self._column("new", ""))
        self.rows = [(item, [self._cell(item, column) for column in self.columns]) for item in items]
        self.changed: list[models.Item] = []

    def _column(self, key: str, name: str) -> FactColumn:
        return FactColumn(key, name, clean_name(self._post.get(f"name-{key}", name)))

    def _cell(self, item: models.Item, column: FactColumn) -> FactCell:
        key, stored = f"{item.pk}-{column.key}", _shown(item.facts.get(column.name, ""))
        was = self._post.get(f"was-{key}", stored)
        return FactCell(key, column.typed or "New fact", was, clean_name(self._post.get(f"fact-{key}", was)))

    @property
    def has_errors(self) -> bool:
        cells = (cell for _, cells in self.rows for cell in cells)
        return any(column.error for column in self.columns) or any(cell.error for cell in cells)

    def read(self) -> None:
        """Puts the new values into the items, under the names that the facts had. Notes each fault in its place."""
        self._check_names()
        readers = [self._reader(place) for place in range(len(self.columns))]
        for item, cells in self.rows:
            before = dict(item.facts)
            for column, cell, reader in zip(self.columns, cells, readers, strict=True):
                if cell.text != cell.was:
                    _take(item.facts, column.name or column.typed, cell, reader)
            if item.facts != before:
                self.changed.append(item)

    def _reader(self, place: int) -> NumberReader:
        """The reader for one column's numbers.

        The decimal points that the page showed say nothing about what was typed or pasted beside them.
        """
        column = [cells[place] for _, cells in self.rows]
        texts = [cell.text for cell in column if cell.text != cell.was or cell.text.isdecimal()]
        return reader_of_facts(texts, analysts_notation())

    def _check_names(self) -> None:
        for place, column in enumerate(self.columns):
            is_used = bool(column.name or column.typed) or any(cells[place].text for _, cells in self.rows)
            others = [name for other in self.columns if other is not column for name in (other.name, other.typed)]
            if is_used and (fault := name_fault(column.typed)):
                column.error = f"Name this fact: {fault}."
            elif column.typed != column.name and fold(column.typed) in map(fold, others):
                column.error = f"There is already a fact “{column.typed}”."


def _shown(fact: Fact) -> str:
    return fact if isinstance(fact, str) else analysts_notation().written(fact)


def _take(facts: dict[str, Fact], name: str, cell: FactCell, reader: NumberReader) -> None:
    if not cell.text or fold(cell.text) in NO_FACT:
        facts.pop(name, None)
        return
    try:
        facts[name] = read_fact(cell.text, reader)
    except NumberError as error:
        cell.error = f"{error}."
