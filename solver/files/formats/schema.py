"""The shape of the project file, format 1. Answers are left loose here and checked one by one later."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from solver import limits
from solver.files.cells.numbers import Notation
from solver.names import clean_name, clean_text, fold

FORMAT = 1

Name = Annotated[str, AfterValidator(clean_name)]
Text = Annotated[str, Field(max_length=limits.TEXT_LENGTH), AfterValidator(clean_text)]
Label = Annotated[Name, Field(max_length=limits.NAME_LENGTH)]
Number = Annotated[float, BeforeValidator(lambda value: Notation().number(value))]
Whole = Annotated[int, BeforeValidator(lambda value: Notation().number(value))]
Word = BeforeValidator(lambda value: fold(value) if isinstance(value, str) else value)


class Entry(BaseModel):
    model_config = ConfigDict(extra="allow", coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, given: Any) -> Any:
        """A bare name stands for an entry, keys may be in any case, and null means not given."""
        if isinstance(given, str) and "name" in cls.model_fields:
            return {"name": given}
        if isinstance(given, dict):
            return {fold(str(key)).replace(" ", "_"): value for key, value in given.items() if value is not None}
        return given


class ComparisonEntry(Entry):
    best: Name = ""
    worst: Name = ""
    best_to_others: dict[str, Any] = {}
    others_to_worst: dict[str, Any] = {}
    references: list[Name] = []
    reason: Text = ""
    first: "ComparisonEntry | None" = None


class CriterionEntry(Entry):
    name: Name
    description: Text = ""
    parent: Name = ""
    unit: Label = ""
    better: Annotated[Literal["higher", "lower"] | None, Word] = None
    values: dict[str, Any] = {}


class AlternativeEntry(Entry):
    name: Name
    description: Text = ""


class ExpertEntry(Entry):
    name: Name
    weight: Number = 1.0
    group: Label = ""
    email: Label = ""
    included: bool = True
    sent: bool = False
    importance: list[ComparisonEntry] = []
    ratings: dict[str, dict[str, Any] | None] = {}
    comparisons: dict[str, ComparisonEntry | None] = {}
    spreads: dict[str, Annotated[Number, Field(ge=0)]] = {}
    drafts: dict[str, dict[str, tuple[Label, Label, Label]]] = {}


class ProjectEntry(Entry):
    format: Whole = FORMAT
    title: Text = "Untitled project"
    description: Text = ""
    introduction: Text = ""
    scale: tuple[Number, Number] = (1.0, 100.0)
    references: Whole = 5
    shortlist: Annotated[Whole, Field(le=1_000_000)] = 5
    method: Annotated[str, Word] = "fuzzy-linear"
    levels: Any = 129
    equal_ties: bool = True
    require_consistency: bool = False
    show_own_result: bool = False
    criteria: list[CriterionEntry]
    alternatives: list[AlternativeEntry] = []
    experts: list[ExpertEntry] = []
