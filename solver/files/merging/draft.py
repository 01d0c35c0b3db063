"""A project that tables are being merged into."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any, Generic, TypeVar

from solver.files.cells.problems import Problems
from solver.files.cells.sheet import Row, Sheet, ValueCells
from solver.files.comparisons import AnswerRows
from solver.files.plans.corrections import Respondents
from solver.files.plans.plan import Plan
from solver.files.plans.questions import Question
from solver.files.plans.word_mapping import WordMapping
from solver.method.fuzzy import Tfn
from solver.project.messages import listed, quoted
from solver.project.names import NameIndex, fold
from solver.project.posed_comparisons import moved_figures
from solver.project.readiness import gaps
from solver.project.validation import check_growing_list, check_structure
from solver.project.value import Alternative, Answers, Criterion, Expert, ListKind, Project, Typed

UNDATED = "yes"  # as an expert's `submitted`, where no timestamp is kept
SURVEY, TURNED_SURVEY = "survey", "turned-survey"  # what an upload can be said to hold, beside a list

Entry = TypeVar("Entry", Criterion, Alternative, Expert)


@dataclass(frozen=True)
class UploadChoices:
    """What the upload form asks before the file is looked at."""

    kind: str = ""  # "criteria", "alternatives" or "experts" for a bare list
    expert: str = ""  # whose answers they are
    measured: bool = False  # new criteria hold measured values
    add_names: bool = False  # a name that matches nothing is new, not a slip


class DraftList(Generic[Entry]):
    """One of the project's three lists. An entry keeps the spelling that it first had."""

    def __init__(
        self, kind: ListKind, new: Callable[[str], Entry], entries: Iterable[Entry], problems: Problems
    ) -> None:
        self.kind, self._problems = kind, problems
        self._new: Callable[[str], Entry] = new
        self._entries: dict[str, Entry] = {fold(entry.name): entry for entry in entries}
        self._closed: NameIndex | None = None
        self.renamed: dict[str, str | None] = {}  # by a file's name, folded; None for what has been removed
        self.met: dict[str, str] = {}  # the names as the files have them, by their fold

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries.values())

    def __len__(self) -> int:
        return len(self._entries)

    def __getitem__(self, name: str) -> Entry:
        return self._entries[fold(name)]

    def find(self, name: str) -> Entry | None:
        return self._entries.get(fold(name))

    def update(self, name: str, **fields: Any) -> Entry:
        """Add the entry, or change the given fields of it."""
        entry = replace(self.find(name) or self._new(name), **fields)
        self._entries[fold(name)] = entry
        check_growing_list(self.kind, len(self))
        return entry

    def remove(self, name: str) -> None:
        del self._entries[fold(name)]

    def close(self) -> None:
        """Closes the list. From here on, a name that matches nothing is a problem, unless the list is empty."""
        if self._entries:
            self._closed = NameIndex((entry.name for entry in self), self.kind)

    def resolve(self, sheet: Sheet, spot: ValueCells, text: str = "", expert: str | None = None) -> Entry | None:
        """The entry that a cell names. `text` stands in for the cell where only part of it is the name."""
        name: str | None = text or spot.text
        key = fold(name or "")
        self.met.setdefault(key, name or "")
        if key in self.renamed:
            name = self.renamed[key]
            key = fold(name or "")
        if name is None or key in self._entries:
            return self._entries.get(key)
        row = Row(spot.row.number, {spot.column: name}) if name else spot.row
        name = self._problems.name(sheet, row, spot.column, self._closed, expert)
        return self.update(name) if name else None


class Draft:
    def __init__(self, base: Project, choices: UploadChoices, wording: WordMapping | None = None) -> None:
        self.base, self.choices = base, choices
        self.wording = wording or WordMapping(base.options.answer_scale, base.rating_words)
        self.problems = Problems()
        self.notes: list[str] = []
        self.understood: list[str] = []
        self.open_questions: list[Question] = []  # those that only the project's contents raise
        self.respondents: Respondents | None = None  # as the analyst has said
        self.criteria = DraftList(ListKind.CRITERIA, Criterion, base.criteria, self.problems)
        self.alternatives = DraftList(ListKind.ALTERNATIVES, Alternative, base.alternatives, self.problems)
        self.experts = DraftList(ListKind.EXPERTS, Expert, base.experts, self.problems)
        self.questions = {fold(question.text): question for question in base.questions}
        self.ratings: dict[tuple[str | None, str], dict[str, Tfn]] = {}  # by (expert or None, criterion)
        self.blanks: dict[Sheet, list[ValueCells]] = {}  # the cells that say they have no value, as “n/a” does
        self.new_respondents: set[str] = set()  # the experts whom a form's export brings
        self.halves: dict[tuple[str | None, ...], AnswerRows] = {}  # comparisons of which one row has come so far
        self.blamed: str | None = None  # the expert whose own file is being read, among several
        self._sources: dict[tuple[str, str], str] = {}  # the file that first had (an expert, a layout)
        self.unnamed_expert = ""  # the default expert, once answers have gone to them
        self._placed = set(base.criterion)
        self.close_lists()

    def entries(self, kind: ListKind) -> DraftList[Criterion] | DraftList[Alternative] | DraftList[Expert]:
        if kind is ListKind.CRITERIA:
            return self.criteria
        return self.alternatives if kind is ListKind.ALTERNATIVES else self.experts

    def rename(self, names: Mapping[str, str]) -> None:
        """From here on, each of these folded names in a table stands for the other, in any list."""
        for entries in (self.criteria, self.alternatives, self.experts):
            entries.renamed |= names

    def close_lists(self) -> None:
        if not self.choices.add_names:
            self.criteria.close()
            self.alternatives.close()

    @property
    def default_expert(self) -> str:
        if self.choices.expert:
            return self.choices.expert
        return self.base.experts[0].name if len(self.base.experts) == 1 else "Expert"

    def expert(self, plan: Plan, spot: ValueCells | None = None, name: str = "") -> Expert | None:
        """Who answered: the one that a cell or `name` names, or else the one whose table it is.

        Two files in one layout that use one name are two people's.
        """
        named = name or (spot.text if spot else "") or plan.part.expert
        if not named:
            named = self.unnamed_expert = self.default_expert
        file = plan.sheet.file
        if file and self._sources.setdefault((fold(named), plan.layout), file) != file:
            named = f"{named} ({PurePath(file).stem})"
        return self.experts.resolve(plan.sheet, spot or ValueCells(plan.header_row, 1), named)

    def place_under(self, criterion: Criterion, parent: Criterion | None) -> Criterion:
        """Puts a new criterion under its parent.

        The first comparison that a new criterion is in decides where it belongs.
        """
        is_placed = criterion.parent or criterion.name in self._placed
        self._placed.add(criterion.name)
        if is_placed or parent is None or parent.name == criterion.name:
            return criterion
        return self.criteria.update(criterion.name, parent=parent.name)

    def set_importance(self, expert: str, parent: str | None, answers: Answers) -> None:
        earlier = self.experts[expert].importance
        self.experts.update(expert, importance={**earlier, parent: _over(earlier.get(parent), answers)})

    def set_comparison(self, expert: str, leaf: str, answers: Answers) -> None:
        """Stores a comparison of alternatives.

        New answers in a table are about today's values, so they are not mixed with those on other figures.
        """
        comparisons = self.experts[expert].comparisons
        earlier = comparisons.get(leaf)
        if earlier and not answers.pairs.items() <= earlier.pairs.items():
            ratings = self.base.ratings(self.experts[expert], self.criteria[leaf])
            if moved_figures(earlier.figures, ratings):
                earlier = None
        self.experts.update(expert, comparisons={**comparisons, leaf: _over(earlier, answers)})

    def finish(self, spare_answers: bool = False, **settings: Any) -> Project:
        self.problems.refuse(spare_answers)
        self.notes += [_about_blanks(sheet, spots) for sheet, spots in self.blanks.items()]
        for (owner, leaf), ratings in self.ratings.items():
            if owner is None:
                self.criteria.update(leaf, values={**self.criteria[leaf].values, **ratings})
            else:
                expert = self.experts[owner]
                merged = {**expert.ratings, leaf: {**expert.ratings.get(leaf, {}), **ratings}}
                self.experts.update(owner, ratings=merged, drafts=_without(expert.drafts, leaf, ratings))
        for owner in self.problems.experts:
            self.experts.update(owner, faults=self.problems.of(owner))
        project = replace(
            self.base,
            criteria=tuple(self.criteria),
            alternatives=tuple(self.alternatives),
            experts=tuple(self.experts),
            questions=tuple(self.questions.values()),
            **settings,
        )
        check_structure(project)
        return replace(project, experts=tuple(self._as_submitted(project, expert) for expert in project.experts))

    def _as_submitted(self, project: Project, expert: Expert) -> Expert:
        """Marks a respondent with gaps as having handed in a form.

        A form that was handed in is all that its respondent will give, so its gaps are not waited for.
        """
        if expert.name in self.new_respondents and not expert.submitted and any(gaps(project, expert)):
            return replace(expert, submitted=UNDATED)
        return expert


def _about_blanks(sheet: Sheet, spots: Sequence[ValueCells]) -> str:
    addresses = listed(sheet.address(spot.row.number, spot.column) for spot in spots)
    cells = f"cell {addresses}" if len(spots) == 1 else f"cells {addresses}"
    return f"{sheet.within(cells)}: read as blank ({quoted(dict.fromkeys(spot.text for spot in spots))})."


def _over(earlier: Answers | None, answers: Answers) -> Answers:
    """Lays new answers over earlier ones. Answers that the new ones leave blank are kept."""
    if earlier is None or not _is_same_question(earlier, answers):
        return answers
    best, worst = answers.best or earlier.best, answers.worst or earlier.worst
    if best == worst:
        return answers
    kept = {pair: value for pair, value in earlier.pairs.items() if pair[0] == best or pair[1] == worst}
    merged = replace(earlier, best=best, worst=worst, pairs=kept | dict(answers.pairs))
    if (best, worst) in answers.pairs or (best, worst) != (earlier.best, earlier.worst):
        return replace(merged, second=answers.second)
    return merged


def _is_same_question(earlier: Answers, answers: Answers) -> bool:
    return not earlier.asked_as and set(earlier.items) == set(answers.items)


Drafts = Mapping[str, Mapping[str, Typed]]


def _without(drafts: Drafts, leaf: str, rated: Mapping[str, Tfn]) -> Drafts:
    left = {name: row for name, row in drafts.get(leaf, {}).items() if name not in rated}
    return {key: rows for key, rows in {**drafts, leaf: left}.items() if rows}
