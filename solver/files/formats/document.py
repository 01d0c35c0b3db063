"""From a project file's contents, JSON or workbook, to the project value."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.problems import Problems
from solver.files.cells.ratings import rating_of_word
from solver.files.cells.replies import read_reply
from solver.files.comparisons import Rows, answers_from_rows, ignored_cells
from solver.files.formats.paths import Locator, Path, in_words
from solver.files.formats.schema import (
    FIRST_FORMAT,
    FORMAT,
    AlternativeEntry,
    ChoiceEntry,
    ComparisonEntry,
    CriterionEntry,
    ExpertEntry,
    ProjectEntry,
    RoundEntry,
    WordingEntry,
)
from solver.method.fuzzy import Tfn
from solver.method.options import Options
from solver.project import limits
from solver.project.choice import Bounds, BoundsKind, Choice
from solver.project.names import NameIndex, clean_name, fold, quoted
from solver.project.questions import OwnQuestion, Reply
from solver.project.readiness import with_figures
from solver.project.validation import check_sizes, check_structure, rating_fault
from solver.project.value import (
    PLAIN_SETTINGS,
    Alternative,
    Answers,
    Criterion,
    Expert,
    ListKind,
    Project,
    Round,
    Typed,
    Unjudged,
)
from solver.project.words import WORD_KEYS, OwnWords

Value = TypeVar("Value")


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
    unknown = [f"{reader.where(path)} is not a known key and was ignored." for path in _extras(entry)]
    rounds = tuple(_read_round(given, number, locate) for number, given in enumerate(entry.rounds))
    project = replace(project, rounds=rounds, round_closed=entry.round_closed and bool(rounds))
    return Reading(project, [*unknown, *reader.notes])


def _read_round(entry: RoundEntry, place: int, locate: Locator | None) -> Round:
    def locate_within(path: Path) -> str | None:
        return locate(("rounds", place, "project", *path)) if locate else None

    own = {key: value for key, value in entry.project.items() if fold(key) != "rounds"}
    try:
        project = read_document(own, locate=locate_within).project
    except InputError as error:
        raise InputError(*(f"Round {place + 1}: {problem}" for problem in error.problems)) from None
    return Round(project, entry.closed, {ListKind(kind): names for kind, names in entry.renamed.items()})


def check_format(given: object) -> None:
    try:
        number = Notation().number(given)
    except NumberError:
        number = 0
    if number > FORMAT:
        raise InputError(
            f"This file has format {given}, and this version reads up to format {FORMAT}. Upgrade Weighpoint."
        )
    if number not in (FIRST_FORMAT, FORMAT):
        raise InputError(f"format: must be {FIRST_FORMAT} or {FORMAT}, not “{given}”.")


def _extras(value: object, path: Path = ()) -> Iterator[Path]:
    if isinstance(value, BaseModel):
        yield from ((*path, key) for key in value.model_extra or ())
        if isinstance(value, ProjectEntry):
            yield from _extras(value.wording, ("wording",))
            yield from _extras(value.choice, ("choice",))
        for key in ("criteria", "alternatives", "experts", "importance", "comparisons", "questions", *BoundsKind):
            is_list = key in type(value).model_fields and not isinstance(value, WordingEntry)
            children = getattr(value, key) if is_list else ()
            for place, child in children.items() if isinstance(children, dict) else enumerate(children):
                yield from _extras(child, (*path, key, place))


def _scale_of(entry: ProjectEntry) -> tuple[float, float]:
    if entry.scale:
        return entry.scale
    return entry.rating_words.span if entry.rating_words else Project.scale


def _alternatives(entries: list[AlternativeEntry]) -> tuple[Alternative, ...]:
    """A fact keeps the spelling that it first had."""
    spellings: dict[str, str] = {}
    alternatives = []
    for entry in entries:
        facts = {spellings.setdefault(fold(name), name): fact for name, fact in entry.facts.items() if fact is not None}
        alternatives.append(Alternative(entry.name, entry.description, facts))
    return tuple(alternatives)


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


def _why(fault: ErrorDetails) -> str:
    if fault["type"] == "missing":
        return "this is missing"
    if fault["type"] == "model_type":
        return "this should be an object, {…}"
    return fault["msg"].removeprefix("Value error, ").replace("Input should", "this should")


class _Reader:
    def __init__(self, document: dict[str, object], locate: Locator | None, problems: Problems) -> None:
        self.document, self.locate, self.problems = document, locate, problems
        self.notes: list[str] = []

    def where(self, path: Path) -> str:
        if self.locate and (cell := self.locate(path)):
            return cell
        return in_words(self.document, path)

    def entry(self) -> ProjectEntry:
        try:
            return ProjectEntry.model_validate(self.document)
        except ValidationError as error:
            for fault in error.errors(include_url=False, include_input=False):
                self.problems.add(self.where(fault["loc"]), _why(fault))
        raise InputError(*self.problems.messages)

    def project(self, entry: ProjectEntry) -> Project:
        self.criteria = NameIndex((criterion.name for criterion in entry.criteria), "criteria")
        self.alternatives = NameIndex((alternative.name for alternative in entry.alternatives), "alternatives")
        self.format, self.rating_words = entry.format, entry.rating_words
        self.frame = Project(
            title=clean_name(entry.title) or Project.title,
            scale=_scale_of(entry),
            wording=OwnWords(**{key: getattr(entry.wording, key) for key in WORD_KEYS}),
            options=Options(entry.method, entry.levels, entry.equal_ties, entry.answer_scale),
            criteria=tuple(self._criterion(criterion, place) for place, criterion in enumerate(entry.criteria)),
            alternatives=_alternatives(entry.alternatives),
            choice=self._choice(entry.choice),
            experts=tuple(Expert(e.name, e.weight, e.group, e.email, e.included, e.sent) for e in entry.experts),
            questions=tuple(OwnQuestion(given.text, given.kind, tuple(given.choices)) for given in entry.questions),
            pooling=entry.pooling,
            rating_words=entry.rating_words,
            **{key: getattr(entry, key) for key in PLAIN_SETTINGS},
        )
        check_structure(self.frame)
        self.leaves = NameIndex((leaf.name for leaf in self.frame.leaves), "criteria without sub-criteria")
        experts = zip(self.frame.experts, entry.experts, strict=True)
        return replace(self.frame, experts=tuple(self._expert(*pair, place) for place, pair in enumerate(experts)))

    def _choice(self, entry: ChoiceEntry) -> Choice:
        """Whether its limits can be applied is a matter for choosing, so that a project can be kept half set up."""
        totals, each, needs = (
            tuple(Bounds(given.of, given.at_least, given.at_most) for given in getattr(entry, kind))
            for kind in BoundsKind
        )
        include = self._names(entry.include, self.alternatives, ("choice", "include"), None)
        exclude = self._names(entry.exclude, self.alternatives, ("choice", "exclude"), None)
        return Choice(entry.count, totals, each, needs, include, exclude)

    def _criterion(self, entry: CriterionEntry, place: int) -> Criterion:
        if entry.values and not entry.better:
            self.problems.add(self.where(("criteria", place, "better")), "say whether “higher” or “lower” is better")
        values = self._ratings(entry.values, ("criteria", place, "values"), None, None)
        parent = self.criteria.find(entry.parent) or entry.parent or None
        return Criterion(
            entry.name, entry.description, parent, entry.unit, entry.better, values, entry.weight, entry.compared
        )

    def _expert(self, expert: Expert, entry: ExpertEntry, place: int) -> Expert:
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
            spreads=self._by_name(entry.spreads, self.leaves, (*path, "spreads"), owner),
            profile=self._profile(entry, (*path, "profile"), owner),
            consented=entry.consented,
            language=entry.language,
            entered_by=tuple(entry.entered_by),
            brought_back=self._names(entry.brought_back, self.alternatives, (*path, "brought_back"), owner),
            faults=self.problems.of(owner),
        )

    def _all_ratings(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str, dict[str, Tfn]]:
        ratings = {}
        for leaf, key, given in self._named(entry.ratings, self.leaves, path, owner):
            if self.frame.criterion[leaf].measured and given:
                why = "this criterion is measured, so its values belong with the criterion"
                self.problems.add(self.where((*path, key)), why, owner)
            elif found := self._ratings(given, (*path, key), self.frame.scale, owner):
                ratings[leaf] = found
        return ratings

    def _comparisons(self, expert: Expert, entry: ExpertEntry, path: Path) -> dict[str, Answers]:
        comparisons = {}
        for leaf, key, given in self._named(entry.comparisons, self.leaves, path, expert.name):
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
                self.problems.add(self.where((*path, number)), "these criteria are already compared", owner)
            else:
                importance[parent] = answers
        return importance

    def _drafts(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str, dict[str, Typed]]:
        drafts = {}
        for leaf, key, rows in self._named(entry.drafts, self.leaves, path, owner):
            drafts[leaf] = self._by_name(rows, self.alternatives, (*path, key), owner)
        return drafts

    def _profile(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str, Reply]:
        questions = {question.text: question for question in self.frame.questions}
        known = NameIndex(questions, "questions about the expert")
        replies = {}
        for text, key, given in self._named(entry.profile, known, path, owner):
            try:
                if given != "":
                    replies[text] = read_reply(questions[text], given)
            except NumberError as error:
                self.problems.add(self.where((*path, key)), str(error), owner)
        return replies

    def _judges(self, entry: ExpertEntry, path: Path, owner: str) -> tuple[str, ...] | None:
        if entry.judges is None:
            return None
        return self._names(entry.judges, self.criteria, (*path, "judges"), owner)

    def _cannot_judge(self, entry: ExpertEntry, path: Path, owner: str) -> dict[str, Unjudged]:
        found: dict[str, Unjudged] = {}
        path = (*path, "cannot_judge")
        for leaf, key, _ in self._named(dict.fromkeys(entry.cannot_judge, True), self.leaves, path, owner):
            listed = entry.cannot_judge[key]
            if listed is None:
                found[leaf] = "all"
            elif names := self._names(listed, self.alternatives, (*path, key), owner):
                found[leaf] = names
        return found

    def _names(self, texts: list[str], known: NameIndex, path: Path, owner: str | None) -> tuple[str, ...]:
        return tuple(self._by_name(dict.fromkeys(texts, True), known, path, owner))

    def _name(self, text: str, known: NameIndex, path: Path, owner: str) -> str | None:
        names = self._names([text], known, path, owner) if text else ()
        return names[0] if names else None

    def _by_name(
        self, entries: Mapping[str, Value | None], known: NameIndex, path: Path, owner: str | None
    ) -> dict[str, Value]:
        return {name: value for name, _, value in self._named(entries, known, path, owner)}

    def _of_alternatives(self, expert: Expert, name: str, entry: ComparisonEntry, path: Path) -> Answers | None:
        answers = self._comparison(entry, self.alternatives, path, expert.name)
        if answers is None:
            return None
        leaf = self.frame.criterion[name]
        if entry.asked_as not in (None, leaf.kind):
            answers = replace(answers, asked_as=entry.asked_as)
        figures = self._by_name(entry.figures, self.alternatives, (*path, "figures"), expert.name)
        if fault := _figures_fault(answers, figures):
            self.problems.add(self.where((*path, "figures")), fault, expert.name)
            return None
        ratings = self.frame.ratings(expert, leaf)
        shown = {item: ratings[item][1] for item in answers.items if item in ratings} | figures
        if len(set(shown.values())) < len(answers.items) and figures:
            why = "every reference needs a figure or a rating, and no two can be the same"
            self.problems.add(self.where((*path, "figures")), why, expert.name)
            return None
        # In format 1, references that miss an extreme are invalid; from format 2 on, the line stays with them.
        stays = bool(figures) or (self.format > FIRST_FORMAT and bool(answers.pairs))
        if stays and len(set(shown.values())) == len(answers.items) > 1:
            return with_figures(answers, shown, ratings)
        return answers

    def _named(
        self, entries: Mapping[str, Value | None], known: NameIndex, path: Path, owner: str | None
    ) -> Iterator[tuple[str, str, Value]]:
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
        self, entries: Mapping[str, object], path: Path, scale: tuple[float, float] | None, owner: str | None
    ) -> dict[str, Tfn]:
        ratings, notation = {}, Notation.of(entries.values())
        for name, key, value in self._named(entries, self.alternatives, path, owner):
            try:
                rating = self._rating_word(value) or notation.rating(value)
                if fault := rating_fault(rating, scale):
                    raise NumberError(fault)
                ratings[name] = rating
            except NumberError as error:
                self.problems.add(self.where((*path, key)), str(error), owner)
        return ratings

    def _rating_word(self, value: object) -> Tfn | None:
        if self.rating_words is None or not isinstance(value, str):
            return None
        return rating_of_word(value, self.rating_words)

    def _comparison(self, entry: ComparisonEntry, known: NameIndex, path: Path, owner: str) -> Answers | None:
        earlier = len(self.problems.found)
        bo = self._row(entry.best_to_others, known, (*path, "best_to_others"), owner)
        ow = self._row(entry.others_to_worst, known, (*path, "others_to_worst"), owner)
        best = self._name(entry.best, known, (*path, "best"), owner)
        worst = self._name(entry.worst, known, (*path, "worst"), owner)
        references = self._names(entry.references, known, (*path, "references"), owner)
        items = tuple(dict.fromkeys([*references, *bo, *ow, *filter(None, (best, worst))]))
        if not items or len(self.problems.found) > earlier:
            return None
        rows = Rows(bo, ow, best, worst)
        try:
            items = self._siblings(items) if known is self.criteria else items
            answers = answers_from_rows(items, rows, self.frame.every_answer)
        except InputError as error:
            self.problems.add(self.where(path), str(error), owner)
            return None
        self.notes += [f"{self.where(path)}: {note}" for note in ignored_cells(rows)]
        first = self._comparison(entry.first, known, (*path, "first"), owner) if entry.first else None
        return replace(answers, reason=entry.reason, first=_as_first(first, answers.items))

    def _row(self, entries: Mapping[str, object], known: NameIndex, path: Path, owner: str) -> dict[str, int]:
        row = {}
        for name, key, value in self._named(entries, known, path, owner):
            try:
                row[name] = parse_answer(value, self.frame.options.answer_scale)
            except NumberError as error:
                self.problems.add(self.where((*path, key)), str(error), owner)
        return row

    def _siblings(self, names: tuple[str, ...]) -> tuple[str, ...]:
        siblings = self.frame.groups[self.frame.criterion[names[0]].parent]
        if strangers := [name for name in names if name not in siblings]:
            raise InputError(f"“{names[0]}” cannot be compared with {quoted(strangers)}: their parents differ.")
        return siblings
