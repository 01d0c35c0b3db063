"""The shape of the project file, in formats 1 to 3. Answers are left loose here and checked one by one later."""

from datetime import UTC, datetime
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from solver.errors import InputError
from solver.files.cells.answers import number_or_fraction
from solver.files.cells.numbers import Notation
from solver.method.pooling import Pooling
from solver.method.scales import PAPER, Scale, Term, answer_scale_of, rating_words_of
from solver.method.screening import ScreeningRule
from solver.project import size_limits
from solver.project.candidates import CandidateKind, Verdict
from solver.project.choice import Fact
from solver.project.evaluation import NO_REASON, WrittenReasons
from solver.project.languages import language_code
from solver.project.names import clean_name, clean_text, fold
from solver.project.questions import QuestionKind
from solver.project.validation import reason_fault
from solver.project.value import RATIO, CriterionKind, ProjectKind, Scoring

FIRST_FORMAT = 1
SECOND_FORMAT = 2
FORMAT = 3

Name = Annotated[str, AfterValidator(clean_name)]
Text = Annotated[str, Field(max_length=size_limits.TEXT_LENGTH), AfterValidator(clean_text)]
Label = Annotated[Name, Field(max_length=size_limits.NAME_LENGTH)]


def _reason(text: str) -> str:
    if fault := reason_fault(text):
        raise ValueError(fault)
    return text


Reason = Annotated[str, AfterValidator(clean_text), AfterValidator(_reason)]
Number = Annotated[float, BeforeValidator(lambda value: Notation().number(value))]
Fraction = Annotated[float, BeforeValidator(number_or_fraction)]
Whole = Annotated[int, BeforeValidator(lambda value: Notation().number(value))]
AnswerCounts = Annotated[list[Annotated[Whole, Field(ge=0)]], Field(min_length=5, max_length=5)]
LanguageCode = Annotated[str, AfterValidator(language_code)]
Word = BeforeValidator(lambda value: fold(value) if isinstance(value, str) else value)


class Entry(BaseModel):
    model_config = ConfigDict(extra="allow", coerce_numbers_to_str=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, given: object) -> object:
        """Tidies an entry as it was typed.

        A bare name stands for an entry, keys may be in any case, and null means not given.
        """
        if isinstance(given, str) and "name" in cls.model_fields:
            return {"name": given}
        if isinstance(given, dict):
            return {fold(str(key)).replace(" ", "_"): value for key, value in given.items() if value is not None}
        return given


class ComparisonEntry(Entry):
    best: Name = ""
    worst: Name = ""
    best_to_others: dict[str, object] = {}
    others_to_worst: dict[str, object] = {}
    references: list[Name] = []
    reason: Text = ""
    first: "ComparisonEntry | None" = None
    figures: dict[str, Number] = {}
    asked_as: Annotated[CriterionKind | None, Word] = None
    last_complete: "ComparisonEntry | None" = None


class TermEntry(Entry):
    word: Label
    value: tuple[Fraction, Fraction, Fraction]


class DescribedScoreEntry(Entry):
    score: Number
    description: Label


def _worth(given: object) -> object:
    """Checks only the outline of a worth. Its points are read one by one, so that a fault can name its point."""
    if isinstance(given, str) and fold(given) == RATIO:
        return RATIO
    if not isinstance(given, list):
        raise ValueError("this should be “ratio”, or a list of points such as [[400, 1], [700, 0]]")
    return given


class CriterionEntry(Entry):
    name: Name
    description: Text = ""
    parent: Name = ""
    unit: Label = ""
    better: Annotated[Literal["higher", "lower"] | None, Word] = None
    values: dict[str, object] = {}
    weight: Number | None = None
    compared: bool = False
    worth: Annotated[Literal["ratio"] | list[object] | None, PlainValidator(_worth)] = None
    pass_mark: object = None
    agreed: dict[str, object] = {}
    agreed_reasons: dict[str, Reason | None] = {}


def _fact(given: object) -> Fact | None:
    if isinstance(given, bool):
        return "yes" if given else "no"
    if isinstance(given, str):
        return _LABEL.validate_python(given) or None
    return None if given is None else Notation().number(given)


_LABEL = TypeAdapter[str](Label)


class RequirementEntry(Entry):
    name: Name
    description: Text = ""


def _failures(given: object) -> object:
    """A bare list of requirements, or a blank reason, stands for failures with no reason."""
    if isinstance(given, list):
        return dict.fromkeys(map(str, given), "")
    if isinstance(given, dict):
        return {name: "" if reason is None else reason for name, reason in given.items()}
    return given


def _withdrawal(given: object) -> object:
    """True or “yes” stands for a withdrawal with no reason, and false or “no” for none."""
    word = fold(str(given))
    if word in ("true", "yes"):
        return NO_REASON
    return "" if word in ("false", "no") else given


class AlternativeEntry(Entry):
    name: Name
    description: Text = ""
    facts: dict[Name, Annotated[Fact | None, PlainValidator(_fact)]] = {}
    fails: Annotated[dict[str, Reason], BeforeValidator(_failures)] = {}
    withdrawn: Annotated[Reason, BeforeValidator(_withdrawal)] = ""


class BoundsEntry(Entry):
    of: Label
    at_least: Number | None = None
    at_most: Number | None = None

    @model_validator(mode="after")
    def _has_an_end(self) -> "BoundsEntry":
        if self.at_least is None and self.at_most is None:
            raise ValueError("a limit needs at_least or at_most")
        return self


class ChoiceEntry(Entry):
    count: Annotated[Whole, Field(ge=0, le=1_000_000)] | None = None
    totals: list[BoundsEntry] = []
    each: list[BoundsEntry] = []
    needs: list[BoundsEntry] = []
    include: list[Name] = []
    exclude: list[Name] = []


def _all_as_none(given: object) -> object:
    if given is None:
        return []
    if not isinstance(given, str):
        return given
    if fold(given) != "all":
        raise ValueError("this should be a list of alternatives, or “all”")
    return None


def _moment(given: object) -> datetime:
    """Reads a date and time. A time with no zone is taken as UTC."""
    try:
        moment = datetime.fromisoformat(str(given).strip())
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise ValueError("this should be a date and time, such as 2026-03-01T09:30:00Z") from None


Moment = Annotated[datetime, PlainValidator(_moment)]


class QuestionEntry(Entry):
    text: Name
    kind: Annotated[QuestionKind, Word] = QuestionKind.TEXT
    choices: list[Name] = []


class LeftOutEntry(Entry):
    part: Annotated[Literal[1, 3], BeforeValidator(lambda value: Notation().number(value))]
    criterion: Name = ""


class ProposalEntry(Entry):
    text: Label
    kind: Annotated[CandidateKind, Word] = CandidateKind.CRITERIA
    handled: bool = False


class CandidateEntry(Entry):
    name: Name
    description: Text = ""
    kind: Annotated[CandidateKind, Word] = CandidateKind.CRITERIA
    group: Label = ""
    verdict: Annotated[Verdict, Word] = Verdict.NONE
    note: Reason = ""
    earlier: Annotated[list[AnswerCounts], Field(max_length=size_limits.ROUNDS)] = []


def _within_the_limit(proposals: list[ProposalEntry]) -> list[ProposalEntry]:
    for kind in CandidateKind:
        if sum(proposal.kind is kind for proposal in proposals) > size_limits.PROPOSALS:
            raise ValueError(f"an expert can propose at most {size_limits.PROPOSALS} {kind}")
    return proposals


class ExpertEntry(Entry):
    name: Name
    weight: Number = 1.0
    group: Label = ""
    email: Label = ""
    included: bool = True
    sent: bool = False
    importance: list[ComparisonEntry] = []
    ratings: dict[str, dict[str, object] | None] = {}
    comparisons: dict[str, ComparisonEntry | None] = {}
    spreads: dict[str, Annotated[Number, Field(ge=0)]] = {}
    drafts: dict[str, dict[str, tuple[Label, Label, Label]]] = {}
    weighs: bool = True
    judges: list[Name] | None = None
    cannot_judge: dict[str, Annotated[list[Name] | None, BeforeValidator(_all_as_none)]] = {}
    profile: dict[str, object] = {}
    consented: Moment | None = None
    entered_by: list[Label] = []
    brought_back: list[Name] = []
    submitted: Label = ""
    erased: bool = False
    left_out: list[LeftOutEntry] = []
    reasons: dict[str, dict[str, Reason | None] | None] = {}
    scores_when_agreed: dict[str, dict[str, Number | None]] = {}
    proposals: Annotated[list[ProposalEntry], AfterValidator(_within_the_limit)] = []
    relevance: dict[str, Annotated[Whole, Field(ge=1, le=5)] | None] = {}
    comments: dict[str, Reason | None] = {}
    language: LanguageCode = ""


def _terms(given: object) -> str | list[Term]:
    if isinstance(given, str):
        return given
    return [Term(entry.word, entry.value) for entry in _TERMS.validate_python(given)]


def read_answer_scale(given: object) -> Scale:
    """Reads an answer scale from its name, or from a list of steps as a project file has it."""
    try:
        return answer_scale_of(_terms(given))
    except ValidationError:
        raise InputError("An answer scale is a name, or a list of steps that each have a word and a value.") from None


def read_rating_words(given: object) -> Scale:
    return rating_words_of(_terms(given))


_TERMS = TypeAdapter(list[TermEntry])
ScaleEntry = Annotated[Scale, PlainValidator(lambda given: answer_scale_of(_terms(given)))]
WordsEntry = Annotated[Scale | None, PlainValidator(read_rating_words)]


class WordingEntry(Entry):
    more_important: Label = ""
    most_important: Label = ""
    least_important: Label = ""
    better: Label = ""
    best: Label = ""
    worst: Label = ""
    criteria: Label = ""
    alternatives: Label = ""


class OwnTextEntry(Entry):
    background: Text = ""
    recommendation: Text = ""
    discussion: Text = ""
    next_steps: Text = ""
    workshop_notes: Text = ""


class LockEntry(Entry):
    locked: Moment
    scores_given: Annotated[Whole, Field(ge=0)] = 0
    unlocked: Moment | None = None
    reason: Reason = ""

    @model_validator(mode="after")
    def _unlocking_has_a_reason(self) -> "LockEntry":
        if self.unlocked and not self.reason:
            raise ValueError("unlocking needs a reason")
        return self


class RoundEntry(Entry):
    closed: Moment
    project: dict[str, object]
    renamed: dict[Literal["criteria", "alternatives", "experts"], dict[Name, Name]] = {}


class ProjectEntry(Entry):
    format: Whole = FIRST_FORMAT
    title: Text = "Untitled project"
    description: Text = ""
    introduction: Text = ""
    scale: tuple[Number, Number] | None = None
    references: Whole = 5
    shortlist: Annotated[Whole, Field(le=1_000_000)] = 5
    method: Annotated[str, Word] = "fuzzy-linear"
    levels: Any = 129
    equal_ties: bool = True
    require_consistency: bool = False
    show_own_result: bool = False
    every_answer: bool = False
    short: bool = False
    pooling: Annotated[Pooling, Word] = Pooling.ARITHMETIC
    scoring: Annotated[Scoring, Word] = Scoring.REFERENCES
    kind: Annotated[ProjectKind, Word] = ProjectKind.PANEL
    described_scores: list[DescribedScoreEntry] = []
    answer_scale: ScaleEntry = PAPER
    rating_words: WordsEntry = None
    wording: WordingEntry = WordingEntry()
    report: OwnTextEntry = OwnTextEntry()
    language: LanguageCode = ""
    choice: ChoiceEntry = ChoiceEntry()
    consent: Text = ""
    questions: list[QuestionEntry] = []
    written_reasons: Annotated[WrittenReasons | None, Word] = None
    show_values: bool = False
    hide_others: bool = False
    locks: list[LockEntry] = []
    requirements: list[RequirementEntry] = []
    candidates: list[CandidateEntry] = []
    screening_rule: Annotated[ScreeningRule, Word] = ScreeningRule.SHARE
    range_threshold: Annotated[Number, Field(ge=0, le=1)] | None = None
    criteria: list[CriterionEntry]
    alternatives: list[AlternativeEntry] = []
    experts: list[ExpertEntry] = []
    rounds: Annotated[list[RoundEntry], Field(max_length=size_limits.ROUNDS)] = []
    round_closed: bool = False
