"""From an expert's entry in a project file to their answers."""

from collections.abc import Iterator
from dataclasses import replace

from solver.files.cells.numbers import NumberError
from solver.files.cells.replies import read_reply
from solver.files.formats.comparison_entries import ComparisonReader
from solver.files.formats.entries import RatingsReader
from solver.files.formats.paths import Path
from solver.files.formats.schema import (
    ExpertEntry,
)
from solver.method.fuzzy import Tfn
from solver.project.names import NameIndex
from solver.project.parts import Page, Part
from solver.project.questions import Reply
from solver.project.value import (
    Answers,
    Expert,
    Project,
    Typed,
    Unjudged,
)


class AnswersReader:
    def __init__(self, ratings: RatingsReader, criteria: NameIndex, frame: Project, file_format: int) -> None:
        """Sets the reader up. `frame` is the project with no answers yet."""
        self.entries = ratings.entries
        self.ratings = ratings
        self.alternatives = ratings.alternatives
        self.criteria = criteria
        self.leaves = NameIndex((leaf.name for leaf in frame.leaves), "criteria without sub-criteria")
        self.frame = frame
        self.comparisons = ComparisonReader(self.entries, criteria, self.alternatives, frame, file_format)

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
            submitted=entry.submitted,
            erased=entry.erased,
            entered_by=tuple(entry.entered_by),
            brought_back=self.entries.names(entry.brought_back, self.alternatives, (*path, "brought_back"), owner),
            left_out=frozenset(self._left_out(entry, (*path, "left_out"), owner)),
            reasons=self._reasons(entry, (*path, "reasons"), owner),
            scores_when_agreed=self._scores_when_agreed(entry, (*path, "scores_when_agreed"), owner),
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
            if answers := self.comparisons.of_alternatives(expert, self.frame.criterion[leaf], given, (*path, key)):
                comparisons[leaf] = answers
        return comparisons

    def _importance(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str | None, Answers]:
        importance: dict[str | None, Answers] = {}
        for number, given in enumerate(entry.importance):
            answers = self.comparisons.of_criteria(given, (*path, number), owner)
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

    def _reasons(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str, dict[str, str]]:
        rated = NameIndex((leaf.name for leaf in self.frame.leaves if not leaf.measured), "criteria that experts rate")
        reasons = {}
        for leaf, key, given in self.entries.named(entry.reasons, rated, path, owner):
            texts = self.entries.by_name(given, self.alternatives, (*path, key), owner)
            if any(texts.values()):
                reasons[leaf] = {name: text for name, text in texts.items() if text}
        return reasons

    def _scores_when_agreed(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str, dict[str, float | None]]:
        scores = {}
        for leaf, key, given in self.entries.named(entry.scores_when_agreed, self.leaves, path, owner):
            # A null is a value here: it says that they had given no score.
            named = self.entries.named(dict.fromkeys(given, True), self.alternatives, (*path, key), owner)
            scores[leaf] = {name: given[written] for name, written, _ in named}
        return scores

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

    def _left_out(self, entry: ExpertEntry, path: Path, owner: str) -> Iterator[Page]:
        for number, given in enumerate(entry.left_out):
            page = Page(Part(given.part), self.entries.name(given.criterion, self.criteria, (*path, number), owner))
            if self.frame.has_comparison(page):
                yield page
            else:
                self.entries.fault((*path, number), "the questionnaire has no such comparison", owner)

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
