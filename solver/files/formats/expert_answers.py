"""From an expert's entry in a project file to their answers."""

from collections.abc import Mapping
from dataclasses import replace

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.numbers import NumberError
from solver.files.cells.replies import read_reply
from solver.files.comparisons import Rows, answers_from_rows, ignored_cells
from solver.files.formats.entries import RatingsReader
from solver.files.formats.paths import Path
from solver.files.formats.schema import (
    FIRST_FORMAT,
    ComparisonEntry,
    ExpertEntry,
)
from solver.method.fuzzy import Tfn
from solver.project import limits
from solver.project.names import NameIndex, quoted
from solver.project.questions import Reply
from solver.project.readiness import with_figures
from solver.project.value import (
    Answers,
    Expert,
    Project,
    Typed,
    Unjudged,
)


class AnswersReader:
    def __init__(self, ratings: RatingsReader, criteria: NameIndex, frame: Project, file_format: int) -> None:
        """`frame` is the project with no answers yet."""
        self.entries = ratings.entries
        self.ratings = ratings
        self.alternatives = ratings.alternatives
        self.criteria = criteria
        self.leaves = NameIndex((leaf.name for leaf in frame.leaves), "criteria without sub-criteria")
        self.frame = frame
        self.format = file_format

    def read(self, expert: Expert, entry: ExpertEntry, place: int) -> Expert:
        path, owner = ("experts", place), expert.name
        ratings = self._all_ratings(entry, (*path, "ratings"), owner)
        expert = replace(expert, ratings=ratings, cannot_judge=self._cannot_judge(entry, path, owner))
        return replace(
            expert,
            comparisons=self._comparisons(expert, entry, (*path, "comparisons")),
            importance=self._importance(entry, (*path, "importance"), owner),
            drafts=self._drafts(entry, (*path, "drafts"), owner),
            weighs=entry.weighs,
            judges=self._judges(entry, path, owner),
            spreads=self.entries.by_name(entry.spreads, self.leaves, (*path, "spreads"), owner),
            profile=self._profile(entry, (*path, "profile"), owner),
            consented=entry.consented,
            language=entry.language,
            entered_by=tuple(entry.entered_by),
            brought_back=self.entries.names(entry.brought_back, self.alternatives, (*path, "brought_back"), owner),
            faults=self.entries.problems.of(owner),
        )

    def _all_ratings(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str, dict[str, Tfn]]:
        ratings = {}
        for leaf, key, given in self.entries.named(entry.ratings, self.leaves, path, owner):
            if self.frame.criterion[leaf].measured and given:
                why = "this criterion is measured, so its values belong with the criterion"
                self.entries.fault((*path, key), why, owner)
            elif found := self.ratings.read(given, (*path, key), self.frame.scale, owner):
                ratings[leaf] = found
        return ratings

    def _comparisons(self, expert: Expert, entry: ExpertEntry, path: Path) -> dict[str, Answers]:
        comparisons = {}
        for leaf, key, given in self.entries.named(entry.comparisons, self.leaves, path, expert.name):
            if answers := self._of_alternatives(expert, leaf, given, (*path, key)):
                comparisons[leaf] = answers
        return comparisons

    def _importance(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str | None, Answers]:
        importance: dict[str | None, Answers] = {}
        for number, given in enumerate(entry.importance):
            answers = self._comparison(given, self.criteria, (*path, number), owner)
            if answers is None:
                continue
            parent = self.frame.criterion[answers.items[0]].parent
            if parent in importance:
                self.entries.fault((*path, number), "these criteria are already compared", owner)
            else:
                importance[parent] = answers
        return importance

    def _drafts(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str, dict[str, Typed]]:
        drafts = {}
        for leaf, key, rows in self.entries.named(entry.drafts, self.leaves, path, owner):
            drafts[leaf] = self.entries.by_name(rows, self.alternatives, (*path, key), owner)
        return drafts

    def _profile(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str, Reply]:
        questions = {question.text: question for question in self.frame.questions}
        known = NameIndex(questions, "questions about the expert")
        replies = {}
        for text, key, given in self.entries.named(entry.profile, known, path, owner):
            try:
                if given != "":
                    replies[text] = read_reply(questions[text], given)
            except NumberError as error:
                self.entries.fault((*path, key), str(error), owner)
        return replies

    def _judges(self, entry: ExpertEntry, path: Path, owner: str) -> tuple[str, ...] | None:
        if entry.judges is None:
            return None
        return self.entries.names(entry.judges, self.criteria, (*path, "judges"), owner)

    def _cannot_judge(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str, Unjudged]:
        found: dict[str, Unjudged] = {}
        path = (*path, "cannot_judge")
        for leaf, key, _ in self.entries.named(dict.fromkeys(entry.cannot_judge, True), self.leaves, path, owner):
            listed = entry.cannot_judge[key]
            if listed is None:
                found[leaf] = "all"
            elif names := self.entries.names(listed, self.alternatives, (*path, key), owner):
                found[leaf] = names
        return found

    def _of_alternatives(self, expert: Expert, name: str, entry: ComparisonEntry, path: Path) -> Answers | None:
        answers = self._comparison(entry, self.alternatives, path, expert.name)
        if answers is None:
            return None
        leaf = self.frame.criterion[name]
        if entry.asked_as not in (None, leaf.kind):
            answers = replace(answers, asked_as=entry.asked_as)
        figures = self.entries.by_name(entry.figures, self.alternatives, (*path, "figures"), expert.name)
        if fault := _figures_fault(answers, figures):
            self.entries.fault((*path, "figures"), fault, expert.name)
            return None
        ratings = self.frame.ratings(expert, leaf)
        shown = {item: ratings[item][1] for item in answers.items if item in ratings} | figures
        if len(set(shown.values())) < len(answers.items) and figures:
            why = "every reference needs a figure or a rating, and no two can be the same"
            self.entries.fault((*path, "figures"), why, expert.name)
            return None
        # In format 1, references that miss an extreme are invalid; from format 2 on, the line stays with them.
        stays = bool(figures) or (self.format > FIRST_FORMAT and bool(answers.pairs))
        if stays and len(set(shown.values())) == len(answers.items) > 1:
            return with_figures(answers, shown, ratings)
        return answers

    def _comparison(self, entry: ComparisonEntry, known: NameIndex, path: Path, owner: str) -> Answers | None:
        earlier = len(self.entries.problems.found)
        bo = self._row(entry.best_to_others, known, (*path, "best_to_others"), owner)
        ow = self._row(entry.others_to_worst, known, (*path, "others_to_worst"), owner)
        best = self.entries.name(entry.best, known, (*path, "best"), owner)
        worst = self.entries.name(entry.worst, known, (*path, "worst"), owner)
        references = self.entries.names(entry.references, known, (*path, "references"), owner)
        items = tuple(dict.fromkeys([*references, *bo, *ow, *filter(None, (best, worst))]))
        if not items or len(self.entries.problems.found) > earlier:
            return None
        rows = Rows(bo, ow, best, worst)
        try:
            items = self._siblings(items) if known is self.criteria else items
            answers = answers_from_rows(items, rows, self.frame.every_answer)
        except InputError as error:
            self.entries.fault(path, str(error), owner)
            return None
        self.entries.notes += [f"{self.entries.where(path)}: {note}" for note in ignored_cells(rows)]
        first = self._comparison(entry.first, known, (*path, "first"), owner) if entry.first else None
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


def _figures_fault(answers: Answers, figures: Mapping[str, float]) -> str | None:
    if strangers := [name for name in figures if name not in answers.items]:
        return f"there is a figure for {quoted(strangers)}, which this comparison does not hold"
    if figures and len(answers.items) > limits.MAX_REFERENCES:
        return f"there are {len(answers.items)} references and the limit is {limits.MAX_REFERENCES}"
    return None


def _as_first(first: Answers | None, items: tuple[str, ...]) -> Answers | None:
    """Earlier answers are kept only if they were complete, and about the same items."""
    if first is None or first.missing or set(first.items) != set(items):
        return None
    return replace(first, items=items, reason="", first=None, second=None)
