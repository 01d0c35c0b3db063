"""From a project file's contents, JSON or workbook, to the project value."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import BaseModel, ValidationError

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.sheet import Problems
from solver.files.comparisons import answers_from_rows
from solver.files.formats.schema import FORMAT, ComparisonEntry, CriterionEntry, ExpertEntry, ProjectEntry
from solver.method.fuzzy import Tfn
from solver.method.options import Options
from solver.names import NameIndex, clean_name, quoted
from solver.project import Alternative, Answers, Criterion, Expert, Project
from solver.validation import check_sizes, check_structure, rating_fault

Path = tuple[str | int, ...]
Locator = Callable[[Path], str | None]


@dataclass(frozen=True)
class Reading:
    """What a file was understood to hold, and what its reader should be told."""

    project: Project
    notes: list[str] = field(default_factory=list)  # warnings
    understood: list[str] = field(default_factory=list)  # what each table was taken for


def read_document(
    document: object, spare_answers: bool = False, locate: Locator | None = None, problems: Problems | None = None
) -> Reading:
    """With `spare_answers`, a fault in one expert's answers is kept with that expert and refuses nothing."""
    if not isinstance(document, dict):
        raise InputError("A project file holds one JSON object, with keys such as “criteria” and “experts”.")
    check_format(document.get("format", FORMAT))
    lists = (document.get(key) for key in ("criteria", "alternatives", "experts"))
    check_sizes(*(len(entries) if isinstance(entries, list) else 0 for entries in lists))
    reader = _Reader(document, locate, problems or Problems())
    entry = reader.entry()
    project = reader.project(entry)
    reader.problems.refuse(spare_answers)
    return Reading(project, [f"{reader.where(path)} is not a known key and was ignored." for path in _extras(entry)])


def check_format(given: object) -> None:
    try:
        number = Notation().number(given)
    except NumberError:
        number = 0
    if number > FORMAT:
        raise InputError(f"This file has format {given}, and this version reads format {FORMAT}. Upgrade Weighpoint.")
    if number != FORMAT:
        raise InputError(f"format: must be {FORMAT}, not “{given}”.")


def _extras(value: object, path: Path = ()) -> Iterator[Path]:
    if isinstance(value, BaseModel):
        yield from ((*path, key) for key in value.model_extra or ())
        for key in ("criteria", "alternatives", "experts", "importance", "comparisons"):
            children = getattr(value, key, ()) if key in type(value).model_fields else ()
            for place, child in children.items() if isinstance(children, dict) else enumerate(children):
                yield from _extras(child, (*path, key, place))


class _Reader:
    def __init__(self, document: dict[str, Any], locate: Locator | None, problems: Problems) -> None:
        self.document, self.locate, self.problems = document, locate, problems

    def where(self, path: Path) -> str:
        if self.locate and (cell := self.locate(path)):
            return cell
        words, node = [], self.document
        for step in path:
            try:
                node = node[step]  # type: ignore[index]
            except (LookupError, TypeError):
                node = {}
            name = node.get("name") if isinstance(node, dict) else None
            words.append(step if isinstance(step, str) else f"“{name}”" if name else f"number {step + 1}")
        return " → ".join(words)[:400] or "The file"

    def entry(self) -> ProjectEntry:
        try:
            return ProjectEntry.model_validate(self.document)
        except ValidationError as error:
            for fault in error.errors(include_url=False, include_input=False):
                why = "this is missing" if fault["type"] == "missing" else fault["msg"].removeprefix("Value error, ")
                why = "this should be an object, {…}" if fault["type"] == "model_type" else why
                self.problems.add(self.where(fault["loc"]), why.replace("Input should", "this should"))
        raise InputError(*(message for _, message in self.problems.found))

    def project(self, entry: ProjectEntry) -> Project:
        self.criteria = NameIndex((criterion.name for criterion in entry.criteria), "criteria")
        self.alternatives = NameIndex((alternative.name for alternative in entry.alternatives), "alternatives")
        self.frame = Project(
            title=clean_name(entry.title) or Project.title,
            options=Options(entry.method, entry.levels, entry.equal_ties),
            criteria=tuple(self._criterion(criterion, place) for place, criterion in enumerate(entry.criteria)),
            alternatives=tuple(Alternative(given.name, given.description) for given in entry.alternatives),
            experts=tuple(Expert(e.name, e.weight, e.group, e.email, e.included, e.sent) for e in entry.experts),
            **{key: getattr(entry, key) for key in _PLAIN_SETTINGS},
        )
        check_structure(self.frame)
        self.leaves = NameIndex((leaf.name for leaf in self.frame.leaves), "criteria without sub-criteria")
        experts = zip(self.frame.experts, entry.experts, strict=True)
        return replace(self.frame, experts=tuple(self._expert(*pair, place) for place, pair in enumerate(experts)))

    def _criterion(self, entry: CriterionEntry, place: int) -> Criterion:
        if entry.values and not entry.better:
            self.problems.add(self.where(("criteria", place, "better")), "say whether “higher” or “lower” is better")
        values = self._ratings(entry.values, ("criteria", place, "values"), None, None)
        parent = self.criteria.find(entry.parent) or entry.parent or None
        return Criterion(entry.name, entry.description, parent, entry.unit, entry.better, values)

    def _expert(self, expert: Expert, entry: ExpertEntry, place: int) -> Expert:
        path, owner = ("experts", place), expert.name
        ratings = {}
        for leaf, key, given in self._named(entry.ratings, self.leaves, (*path, "ratings"), owner):
            if self.frame.criterion[leaf].measured and given:
                why = "this criterion is measured, so its values belong with the criterion"
                self.problems.add(self.where((*path, "ratings", key)), why, owner)
            elif found := self._ratings(given, (*path, "ratings", key), self.frame.scale, owner):
                ratings[leaf] = found
        comparisons = {
            leaf: answers
            for leaf, key, given in self._named(entry.comparisons, self.leaves, (*path, "comparisons"), owner)
            if (answers := self._comparison(given, self.alternatives, (*path, "comparisons", key), owner))
        }
        importance: dict[str | None, Answers] = {}
        for number, given in enumerate(entry.importance):
            if answers := self._comparison(given, self.criteria, (*path, "importance", number), owner):
                parent = self.frame.criterion[answers.items[0]].parent
                if importance.setdefault(parent, answers) is not answers:
                    why = "these criteria are already compared"
                    self.problems.add(self.where((*path, "importance", number)), why, owner)
        spreads = self._named(entry.spreads, self.leaves, (*path, "spreads"), owner)
        drafts = {
            leaf: {name: row for name, _, row in self._named(rows, self.alternatives, (*path, "drafts", key), owner)}
            for leaf, key, rows in self._named(entry.drafts, self.leaves, (*path, "drafts"), owner)
        }
        return replace(
            expert,
            importance=importance,
            ratings=ratings,
            comparisons=comparisons,
            spreads={leaf: spread for leaf, _, spread in spreads},
            drafts=drafts,
            faults=self.problems.of(owner),
        )

    def _named(
        self, entries: Mapping[str, Any], known: NameIndex, path: Path, owner: str | None
    ) -> Iterator[tuple[str, str, Any]]:
        """(known name, key as written, value) of each entry that has a value."""
        seen = set()
        for key, value in entries.items():
            name = known.find(key)
            if name is None or name in seen:
                why = f"“{name}” is given twice" if name else known.unknown(key)
                self.problems.add(self.where((*path, key)), why, owner)
            elif value is not None:
                seen.add(name)
                yield name, key, value

    def _ratings(
        self, entries: Mapping[str, Any], path: Path, scale: tuple[float, float] | None, owner: str | None
    ) -> dict[str, Tfn]:
        ratings, notation = {}, Notation.of(entries.values())
        for name, key, value in self._named(entries, self.alternatives, path, owner):
            try:
                rating = notation.rating(value)
                if fault := rating_fault(rating, scale):
                    raise NumberError(fault)
                ratings[name] = rating
            except NumberError as error:
                self.problems.add(self.where((*path, key)), str(error), owner)
        return ratings

    def _comparison(self, entry: ComparisonEntry, known: NameIndex, path: Path, owner: str) -> Answers | None:
        earlier = len(self.problems.found)
        bo, ow = (self._row(getattr(entry, row), known, (*path, row), owner) for row in _ROWS)
        best, worst = (
            next((name for name, *_ in self._named({text: 1} if text else {}, known, (*path, key), owner)), None)
            for key, text in (("best", entry.best), ("worst", entry.worst))
        )
        listed = self._named(dict.fromkeys(entry.references, 1), known, (*path, "references"), owner)
        items = tuple(dict.fromkeys([*(name for name, *_ in listed), *bo, *ow, *filter(None, (best, worst))]))
        if not items or len(self.problems.found) > earlier:
            return None
        try:
            answers = answers_from_rows(self._siblings(items) if known is self.criteria else items, bo, ow, best, worst)
        except InputError as error:
            self.problems.add(self.where(path), str(error), owner)
            return None
        first = entry.first and self._comparison(entry.first, known, (*path, "first"), owner)
        usable = first and not first.missing and set(first.items) == set(answers.items)
        first = replace(first, items=answers.items, reason="", first=None) if first and usable else None
        return replace(answers, reason=entry.reason, first=first)

    def _row(self, entries: Mapping[str, Any], known: NameIndex, path: Path, owner: str) -> dict[str, int]:
        row = {}
        for name, key, value in self._named(entries, known, path, owner):
            try:
                row[name] = parse_answer(value)
            except NumberError as error:
                self.problems.add(self.where((*path, key)), str(error), owner)
        return row

    def _siblings(self, names: tuple[str, ...]) -> tuple[str, ...]:
        siblings = self.frame.groups[self.frame.criterion[names[0]].parent]
        if strangers := [name for name in names if name not in siblings]:
            raise InputError(f"“{names[0]}” cannot be compared with {quoted(strangers)}: their parents differ.")
        return siblings


_ROWS = ("best_to_others", "others_to_worst")
_PLAIN_SETTINGS = (
    *("description", "introduction", "scale", "references", "shortlist"),
    *("require_consistency", "show_own_result"),
)
