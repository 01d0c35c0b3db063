"""From a project file's contents, JSON or workbook, to the project value."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from solver.errors import InputError
from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.problems import Problems
from solver.files.formats.candidate_entries import candidate_of, with_screening_answers
from solver.files.formats.entries import EntryReader, RatingsReader
from solver.files.formats.expert_answers import AnswersReader
from solver.files.formats.lock_entries import locks_of
from solver.files.formats.paths import Locator, Path
from solver.files.formats.schema import (
    FIRST_FORMAT,
    FORMAT,
    ChoiceEntry,
    ComparisonEntry,
    CriterionEntry,
    OwnTextEntry,
    ProjectEntry,
    RoundEntry,
    WordingEntry,
)
from solver.files.formats.worth_entries import read_worth
from solver.method.options import Options
from solver.project.choice import Bounds, BoundsKind, Choice
from solver.project.evaluation import Requirement, WrittenReasons
from solver.project.names import NameIndex, clean_name, fold
from solver.project.own_text import OwnText
from solver.project.pass_marks import with_settled_pass_marks
from solver.project.questions import OwnQuestion
from solver.project.validation import check_sizes, check_structure
from solver.project.value import (
    PLAIN_SETTINGS,
    Alternative,
    Criterion,
    DescribedScore,
    Expert,
    ListKind,
    Project,
    Round,
)
from solver.project.words import WORD_KEYS, OwnWords

KEYS_WITH_ENTRIES = (
    *ListKind,
    "requirements",
    "locks",
    "candidates",
    "proposals",
    "importance",
    "comparisons",
    "questions",
    *BoundsKind,
)


@dataclass(frozen=True)
class ReadResult:
    """What a file was understood to hold, and what its reader should be told."""

    project: Project
    notes: list[str] = field(default_factory=list)  # warnings
    understood: list[str] = field(default_factory=list)  # what each table was taken for


def read_document(
    document: object, spare_answers: bool = False, locate: Locator | None = None, problems: Problems | None = None
) -> ReadResult:
    """Reads a project file's contents.

    With `spare_answers`, a fault in one expert's answers is kept with that expert and refuses nothing.
    """
    if not isinstance(document, dict):
        raise InputError("A project file holds one JSON object, with keys such as “criteria” and “experts”.")
    check_format(document.get("format", FORMAT))
    lists = (document.get(key) for key in ("criteria", "alternatives", "experts"))
    check_sizes(*(len(given) if isinstance(given, list) else 0 for given in lists))
    entries = EntryReader(document, locate, problems or Problems())
    entry = _validated(entries)
    project = _ProjectReader(entries, entry).project()
    entries.problems.refuse(spare_answers)
    unknown = [f"{entries.where(path)} is not a known key and was ignored." for path in _extras(entry)]
    rounds = tuple(_read_round(given, number, locate) for number, given in enumerate(entry.rounds))
    project = replace(project, rounds=rounds, round_closed=entry.round_closed and bool(rounds))
    return ReadResult(project, [*unknown, *entries.notes])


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
    if number not in range(FIRST_FORMAT, FORMAT + 1):
        raise InputError(f"format: must be a whole number from {FIRST_FORMAT} to {FORMAT}, not “{given}”.")


def _extras(value: object, path: Path = ()) -> Iterator[Path]:
    if isinstance(value, BaseModel):
        yield from ((*path, key) for key in value.model_extra or ())
        if isinstance(value, ComparisonEntry):
            yield from _extras(value.last_complete, (*path, "last_complete"))
        if isinstance(value, ProjectEntry):
            yield from _extras(value.wording, ("wording",))
            yield from _extras(value.report, ("report",))
            yield from _extras(value.choice, ("choice",))
        for key in KEYS_WITH_ENTRIES:
            is_list = key in type(value).model_fields and not isinstance(value, WordingEntry | OwnTextEntry)
            children = getattr(value, key) if is_list else ()
            for place, child in children.items() if isinstance(children, dict) else enumerate(children):
                yield from _extras(child, (*path, key, place))


def _scale_of(entry: ProjectEntry) -> tuple[float, float]:
    if entry.scale:
        return entry.scale
    return entry.rating_words.span if entry.rating_words else Project.scale


def _written_reasons(entry: ProjectEntry) -> WrittenReasons:
    """Whether reasons are asked for. A file that does not say, but has some, goes on asking."""
    if entry.written_reasons:
        return entry.written_reasons
    return WrittenReasons.OPTIONAL if any(expert.reasons for expert in entry.experts) else WrittenReasons.NONE


def _why(fault: ErrorDetails) -> str:
    if fault["type"] == "missing":
        return "this is missing"
    if fault["type"] == "model_type":
        return "this should be an object, {…}"
    return fault["msg"].removeprefix("Value error, ").replace("Input should", "this should")


def _validated(entries: EntryReader) -> ProjectEntry:
    try:
        return ProjectEntry.model_validate(entries.document)
    except ValidationError as error:
        for fault in error.errors(include_url=False, include_input=False):
            entries.fault(fault["loc"], _why(fault))
    raise InputError(*entries.problems.messages)


class _ProjectReader:
    def __init__(self, entries: EntryReader, entry: ProjectEntry) -> None:
        self.entries = entries
        self.entry = entry
        self.criteria = NameIndex((criterion.name for criterion in entry.criteria), "criteria")
        self.alternatives = NameIndex((alternative.name for alternative in entry.alternatives), "alternatives")
        self.ratings = RatingsReader(entries, self.alternatives, entry.rating_words)

    def project(self) -> Project:
        frame = self._without_answers()
        check_structure(frame)
        answers = AnswersReader(self.ratings, self.criteria, frame, self.entry.format)
        candidates = NameIndex((candidate.name for candidate in frame.candidates), "candidates")
        experts = []
        for place, given in enumerate(self.entry.experts):
            expert = answers.read(frame.experts[place], given, place)
            experts.append(with_screening_answers(self.entries, candidates, expert, given, ("experts", place)))
        return with_settled_pass_marks(replace(frame, experts=tuple(experts)))

    def _without_answers(self) -> Project:
        entry = self.entry
        return Project(
            title=clean_name(entry.title) or Project.title,
            scale=_scale_of(entry),
            wording=OwnWords(**{key: getattr(entry.wording, key) for key in WORD_KEYS}),
            report=OwnText(**entry.report.model_dump(include=set(OwnTextEntry.model_fields))),
            options=Options(entry.method, entry.levels, entry.equal_ties, entry.answer_scale),
            criteria=tuple(self._criterion(criterion, place) for place, criterion in enumerate(entry.criteria)),
            alternatives=self._alternatives(),
            requirements=tuple(Requirement(given.name, given.description) for given in entry.requirements),
            choice=self._choice(entry.choice),
            experts=tuple(Expert(e.name, e.weight, e.group, e.email, e.included, e.sent) for e in entry.experts),
            questions=tuple(OwnQuestion(given.text, given.kind, tuple(given.choices)) for given in entry.questions),
            pooling=entry.pooling,
            scoring=entry.scoring,
            kind=entry.kind,
            locks=locks_of(entry.locks),
            candidates=tuple(map(candidate_of, entry.candidates)),
            screening_rule=entry.screening_rule,
            range_threshold=entry.range_threshold,
            written_reasons=_written_reasons(entry),
            described_scores=tuple(sorted(DescribedScore(e.score, e.description) for e in entry.described_scores)),
            rating_words=entry.rating_words,
            **{key: getattr(entry, key) for key in PLAIN_SETTINGS},
        )

    def _alternatives(self) -> tuple[Alternative, ...]:
        """Reads the alternatives. A fact keeps the spelling that it first had."""
        requirements = NameIndex((requirement.name for requirement in self.entry.requirements), "requirements")
        spellings: dict[str, str] = {}
        alternatives = []
        for place, entry in enumerate(self.entry.alternatives):
            facts = {}
            for name, fact in entry.facts.items():
                if fact is not None:
                    facts[spellings.setdefault(fold(name), name)] = fact
            fails = self.entries.by_name(entry.fails, requirements, ("alternatives", place, "fails"), None)
            alternatives.append(Alternative(entry.name, entry.description, facts, fails, entry.withdrawn))
        return tuple(alternatives)

    def _choice(self, entry: ChoiceEntry) -> Choice:
        """Reads the choice.

        Whether its limits can be applied is a matter for choosing, so that a project can be kept half set up.
        """
        totals, each, needs = (
            tuple(Bounds(given.of, given.at_least, given.at_most) for given in getattr(entry, kind))
            for kind in BoundsKind
        )
        include = self.entries.names(entry.include, self.alternatives, ("choice", "include"), None)
        exclude = self.entries.names(entry.exclude, self.alternatives, ("choice", "exclude"), None)
        return Choice(entry.count, totals, each, needs, include, exclude)

    def _criterion(self, entry: CriterionEntry, place: int) -> Criterion:
        if (entry.values or entry.worth) and not entry.better:
            self.entries.fault(("criteria", place, "better"), "say whether “higher” or “lower” is better")
        values = self.ratings.read(entry.values, ("criteria", place, "values"), None, None)
        parent = self.criteria.find(entry.parent) or entry.parent or None
        worth = read_worth(self.entries, entry.worth, ("criteria", place, "worth"))
        criterion = Criterion(
            entry.name,
            entry.description,
            parent,
            entry.unit,
            entry.better,
            values,
            entry.weight,
            entry.compared,
            worth,
            pass_mark=self.ratings.likely(entry.pass_mark, ("criteria", place, "pass_mark")),
        )
        return self._with_agreed(criterion, entry, ("criteria", place))

    def _with_agreed(self, criterion: Criterion, entry: CriterionEntry, path: Path) -> Criterion:
        agreed = self.ratings.read(entry.agreed, (*path, "agreed"), _scale_of(self.entry), None)
        is_a_parent = any(self.criteria.find(other.parent) == entry.name for other in self.entry.criteria if agreed)
        if agreed and (is_a_parent or not criterion.rated):
            self.entries.fault((*path, "agreed"), "only a criterion that experts rate can have agreed ratings")
        with_a_rating = NameIndex(agreed, "alternatives that have an agreed rating")
        reasons = self.entries.by_name(entry.agreed_reasons, with_a_rating, (*path, "agreed_reasons"), None)
        return replace(criterion, agreed=agreed, agreed_reasons={name: text for name, text in reasons.items() if text})
