"""A project that tables are being merged into."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from solver.files.cells.problems import Problems
from solver.files.cells.sheet import Row, Sheet
from solver.method.fuzzy import Tfn
from solver.names import NameIndex, fold
from solver.project import Alternative, Answers, Criterion, Expert, Project
from solver.validation import check_sizes, check_structure

TOTAL_WORDS = {"total", "totals", "grand total", "sum", "average", "mean"}
ENTRY_TYPES: dict[str, Any] = {"criteria": Criterion, "alternatives": Alternative, "experts": Expert}


@dataclass(frozen=True)
class Choices:
    """What the analyst can say about an upload that the file itself may not."""

    kind: str = ""  # "criteria", "alternatives" or "experts" for a bare list
    expert: str = ""  # whose ratings they are
    measured: bool = False  # new criteria hold measured values
    add_names: bool = False  # a name that matches nothing is new, not a slip


class Draft:
    def __init__(self, base: Project, choices: Choices) -> None:
        sole = base.experts[0].name if len(base.experts) == 1 else "Expert"
        self.base, self.choices = base, replace(choices, expert=choices.expert or sole)
        self.problems = Problems()
        self.notes: list[str] = []
        self.understood: list[str] = []
        self.entries: dict[str, dict[str, Any]] = {
            kind: {fold(entry.name): entry for entry in getattr(base, kind)} for kind in ENTRY_TYPES
        }
        self.ratings: dict[tuple[str | None, str], dict[str, Tfn]] = {}  # by (expert or None, criterion)
        # Old names of things renamed since a workbook was made; None where they were removed.
        self.former_names: dict[tuple[str, str], str | None] = {}
        self._closed: dict[str, NameIndex] = {}
        self.close_lists()

    def close_lists(self) -> None:
        """From here on, a name that matches no criterion or alternative is a problem, if there are any."""
        for kind in ("criteria", "alternatives"):
            if self.entries[kind] and not self.choices.add_names:
                self._closed[kind] = NameIndex((entry.name for entry in self.entries[kind].values()), kind)

    def find(self, kind: str, name: str) -> Any:
        return self.entries[kind].get(fold(name))

    def put(self, kind: str, name: str, **fields: Any) -> Any:
        """Add the entry or update the given fields. It keeps the spelling that it first had."""
        entry = self.entries[kind][fold(name)] = replace(self.find(kind, name) or ENTRY_TYPES[kind](name), **fields)
        check_sizes(**{kind: len(self.entries[kind])})
        return entry

    def resolve(self, kind: str, sheet: Sheet, row: Row, column: int, text: str | None = None) -> Any:
        """The entry that a cell names. `text` stands in for the cell where only part of it is the name."""
        text = row.text(column) if text is None else text
        if (kind, fold(text)) in self.former_names:
            return self.find(kind, self.former_names[kind, fold(text)] or "")
        if found := self.find(kind, text):
            return found
        named = Row(row.number, {column: text}) if text else row
        name = self.problems.name(sheet, named, column, self._closed.get(kind))
        measured = {"better": "higher"} if kind == "criteria" and self.choices.measured else {}
        return name and self.put(kind, name, **measured)

    def skips_column(self, sheet: Sheet, header: Row, column: int) -> bool:
        """Pass over a column of remarks, with a note, unless it is headed by a known criterion."""
        if self.find("criteria", header.text(column)):
            return False
        self.notes.append(f"{sheet.where(header, column)}: “{header.text(column)}” heads no numbers and was skipped.")
        return True

    def drop_totals(self, sheet: Sheet) -> None:
        """Rows of sums or means at the foot of a table are not entries."""
        while len(sheet.rows) > 2:
            label = sheet.rows[-1].text(min(sheet.rows[-1].cells))
            if fold(label).rstrip(":") not in TOTAL_WORDS or any(self.find(kind, label) for kind in ENTRY_TYPES):
                return
            self.notes.append(f"{sheet.where(sheet.rows.pop())}: the row “{label}” was skipped.")

    def set_answers(self, expert: Expert, part: str, criterion: str | None, answers: Answers) -> None:
        """`part` is "importance" or "comparisons". Answers that the new ones leave blank are kept."""
        comparisons = getattr(self.find("experts", expert.name), part)
        earlier = comparisons.get(criterion)
        if earlier and not earlier.asked_as:
            best, worst = answers.best or earlier.best, answers.worst or earlier.worst
            kept = {pair: value for pair, value in earlier.pairs.items() if pair[0] == best or pair[1] == worst}
            if set(earlier.items) == set(answers.items) and best != worst:
                merged = replace(earlier, best=best, worst=worst, pairs=kept | dict(answers.pairs))
                if (best, worst) in answers.pairs or (best, worst) != (earlier.best, earlier.worst):
                    merged = replace(merged, second=answers.second)
                answers = merged
        self.put("experts", expert.name, **{part: {**comparisons, criterion: answers}})

    def finish(self, spare_answers: bool = False, **settings: Any) -> Project:
        self.problems.refuse(spare_answers)
        for (owner, leaf), ratings in self.ratings.items():
            if owner is None:
                self.put("criteria", leaf, values={**self.find("criteria", leaf).values, **ratings})
            else:
                expert = self.find("experts", owner)
                merged = {**expert.ratings, leaf: {**expert.ratings.get(leaf, {}), **ratings}}
                self.put("experts", owner, ratings=merged, drafts=_without(expert.drafts, leaf, ratings))
        for owner in self.problems.experts:
            self.put("experts", owner, faults=self.problems.of(owner))
        lists: dict[str, Any] = {kind: tuple(entries.values()) for kind, entries in self.entries.items()}
        project = replace(self.base, **lists, **settings)
        check_structure(project)
        return project


def _without(drafts: Any, leaf: str, names: Iterable[str]) -> dict[str, Any]:
    left = {name: row for name, row in drafts.get(leaf, {}).items() if name not in names}
    return {key: rows for key, rows in {**drafts, leaf: left}.items() if rows}
