"""From a comparison's entry in a project file to its answers."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.numbers import NumberError
from solver.files.comparisons import AnswerRows, answers_from_rows, ignored_cells
from solver.files.formats.entries import EntryReader
from solver.files.formats.paths import Path
from solver.files.formats.schema import FIRST_FORMAT, ComparisonEntry
from solver.method.fuzzy import Tfn
from solver.project import size_limits
from solver.project.last_complete import is_complete, with_last_complete
from solver.project.messages import quoted
from solver.project.names import NameIndex, clean_name, name_fault
from solver.project.readiness import with_figures, with_last_complete_on_leaf
from solver.project.value import Answers, Criterion, CriterionKind, Expert, Project


@dataclass(frozen=True)
class ComparisonReader:
    entries: EntryReader
    criteria: NameIndex
    alternatives: NameIndex
    frame: Project  # the project with no answers yet
    format: int

    def of_criteria(self, entry: ComparisonEntry, path: Path, owner: str) -> Answers | None:
        """Reads a comparison of criteria. None where the entry is empty or at fault."""
        faults = len(self.entries.problems.found)
        answers = self._answers(entry, self.criteria, path, owner)
        earlier = self._last_complete(entry, self.criteria, path, owner)
        if len(self.entries.problems.found) > faults:
            return None
        if answers is None and earlier:
            answers = self._group_of(earlier)
        return answers and with_last_complete(answers, earlier, answers.items)

    def of_alternatives(self, expert: Expert, leaf: Criterion, entry: ComparisonEntry, path: Path) -> Answers | None:
        """Reads a comparison of alternatives. None where the entry is empty or at fault."""
        faults, ratings = len(self.entries.problems.found), self.frame.ratings(expert, leaf)
        answers = self._answers(entry, self.alternatives, path, expert.name)
        if answers:
            answers = self._on_its_figures(_as_asked(answers, entry, leaf), entry, ratings, path, expert.name)
        earlier = self._earlier_on(leaf, entry, ratings, path, expert.name)
        if len(self.entries.problems.found) > faults:
            return None
        if earlier is None:
            return answers
        answers = answers or Answers((), reason=entry.reason)
        return with_last_complete_on_leaf(self.frame, expert, leaf, answers, earlier)

    def _on_its_figures(
        self, answers: Answers, entry: ComparisonEntry, ratings: Mapping[str, Tfn], path: Path, owner: str
    ) -> Answers:
        figures = self.entries.by_name(entry.figures, self.alternatives, (*path, "figures"), owner)
        shown = {item: ratings[item][1] for item in answers.items if item in ratings} | figures
        if figures and (fault := _figures_fault(answers, shown)):
            self.entries.fault((*path, "figures"), fault, owner)
            return answers
        # In format 1, references that miss an extreme are invalid; from format 2 on, the line stays with them.
        stays = bool(figures) or (self.format > FIRST_FORMAT and bool(answers.pairs))
        if stays and len(set(shown.values())) == len(answers.items) > 1:
            return with_figures(answers, shown, ratings)
        return answers

    def _earlier_on(
        self, leaf: Criterion, entry: ComparisonEntry, ratings: Mapping[str, Tfn], path: Path, owner: str
    ) -> Answers | None:
        """The last complete form of a comparison of alternatives. One of references always holds its figures."""
        earlier = self._last_complete(entry, self.alternatives, path, owner)
        if earlier is None or entry.last_complete is None:
            return None
        earlier = _as_asked(earlier, entry.last_complete, leaf)
        if (earlier.asked_as or leaf.kind) is CriterionKind.COMPARED:
            return earlier
        path = (*path, "last_complete", "figures")
        known = NameIndex(earlier.items, "items of this comparison")
        figures = self.entries.by_name(entry.last_complete.figures, known, path, owner)
        shown = {item: ratings[item][1] for item in earlier.items if item in ratings} | figures
        if fault := _figures_fault(earlier, shown):
            self.entries.fault(path, fault, owner)
        return replace(earlier, figures=shown)

    def _last_complete(self, entry: ComparisonEntry, known: NameIndex, path: Path, owner: str) -> Answers | None:
        """Reads a comparison's last complete form.

        A name that the project does not have is that of an item that has gone.
        """
        given, path = entry.last_complete, (*path, "last_complete")
        if given is None:
            return None
        texts = filter(None, [*given.best_to_others, *given.others_to_worst, given.best, given.worst])
        names = {known.find(text) or clean_name(text) for text in texts}
        if len(names) > size_limits.ITEMS_IN_COMPARISON:
            self.entries.fault(
                path, f"it has {len(names)} items; the limit is {size_limits.ITEMS_IN_COMPARISON}", owner
            )
            return None
        faults = len(self.entries.problems.found)
        items = NameIndex((name for name in sorted(names) if not name_fault(name)), "items of this comparison")
        answers = self._answers(given.model_copy(update={"first": None}), items, path, owner)
        if answers and is_complete(answers):
            return replace(answers, reason="")
        if len(self.entries.problems.found) == faults:
            self.entries.fault(path, "this must be a complete comparison, and answers are missing", owner)
        return None

    def _group_of(self, earlier: Answers) -> Answers | None:
        """An empty comparison of the group that most of an earlier form's criteria are in."""
        criteria = self.frame.criterion
        parents = Counter(criteria[name].parent for name in earlier.items if name in criteria)
        return Answers(self.frame.groups[parents.most_common(1)[0][0]]) if parents else None

    def _answers(self, entry: ComparisonEntry, known: NameIndex, path: Path, owner: str) -> Answers | None:
        faults = len(self.entries.problems.found)
        bo = self._row(entry.best_to_others, known, (*path, "best_to_others"), owner)
        ow = self._row(entry.others_to_worst, known, (*path, "others_to_worst"), owner)
        best = self.entries.name(entry.best, known, (*path, "best"), owner)
        worst = self.entries.name(entry.worst, known, (*path, "worst"), owner)
        references = self.entries.names(entry.references, known, (*path, "references"), owner)
        items = tuple(dict.fromkeys([*references, *bo, *ow, *filter(None, (best, worst))]))
        if not items or len(self.entries.problems.found) > faults:
            return None
        rows = AnswerRows(bo, ow, best, worst)
        try:
            items = self._siblings(items) if known is self.criteria else items
            answers = answers_from_rows(items, rows, self.frame.every_answer)
        except InputError as error:
            self.entries.fault(path, str(error), owner)
            return None
        self.entries.notes += [f"{self.entries.where(path)}: {note}" for note in ignored_cells(rows)]
        first = self._answers(entry.first, known, (*path, "first"), owner) if entry.first else None
        return replace(answers, reason=entry.reason, first=_as_first(first, answers.items))

    def _row(self, given: Mapping[str, object], known: NameIndex, path: Path, owner: str) -> dict[str, int]:
        row = {}
        for name, key, value in self.entries.named(given, known, path, owner):
            try:
                row[name] = parse_answer(value, self.frame.options.answer_scale)
            except NumberError as error:
                self.entries.fault((*path, key), str(error), owner)
        return row

    def _siblings(self, names: tuple[str, ...]) -> tuple[str, ...]:
        siblings = self.frame.groups[self.frame.criterion[names[0]].parent]
        if strangers := [name for name in names if name not in siblings]:
            raise InputError(f"“{names[0]}” cannot be compared with {quoted(strangers)}: their parents differ.")
        return siblings


def _as_asked(answers: Answers, entry: ComparisonEntry, leaf: Criterion) -> Answers:
    return answers if entry.asked_as in (None, leaf.kind) else replace(answers, asked_as=entry.asked_as)


def _figures_fault(answers: Answers, shown: Mapping[str, float]) -> str | None:
    if strangers := [name for name in shown if name not in answers.items]:
        return f"there is a figure for {quoted(strangers)}, which this comparison does not hold"
    if len(answers.items) > size_limits.MAX_REFERENCES:
        return f"there are {len(answers.items)} references and the limit is {size_limits.MAX_REFERENCES}"
    if len(set(shown.values())) < len(answers.items):
        return "every reference needs a figure or a rating, and no two can be the same"
    return None


def _as_first(first: Answers | None, items: tuple[str, ...]) -> Answers | None:
    """The answers as first given. Earlier answers are kept only if they were complete, and about the same items."""
    if first is None or first.missing or set(first.items) != set(items):
        return None
    return replace(first, items=items, reason="", first=None, second=None)
