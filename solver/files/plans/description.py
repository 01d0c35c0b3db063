"""A table described in plain words, for when no layout fits by itself."""

from dataclasses import dataclass
from enum import StrEnum


class EachRow(StrEnum):
    ALTERNATIVE = "alternative"
    CRITERION = "criterion"
    EXPERT = "expert"
    ANSWER = "answer"


class EachColumn(StrEnum):
    CRITERION = "criterion"
    ALTERNATIVE = "alternative"
    EXPERT = "expert"
    BOTH = "both"  # an alternative on a criterion
    DETAIL = "detail"


class EachNumber(StrEnum):
    MEASURED = "measured"
    RATING = "rating"
    COMPARISON = "comparison"
    WEIGHT = "weight"
    FACT = "fact"


@dataclass(frozen=True)
class Description:
    row: EachRow | None = None
    column: EachColumn | None = None
    number: EachNumber | None = None

    @property
    def is_complete(self) -> bool:
        return None not in (self.row, self.column, self.number)

    @property
    def is_begun(self) -> bool:
        return any((self.row, self.column, self.number))


ROW_WORDS = {
    EachRow.ALTERNATIVE: "An alternative to choose from",
    EachRow.CRITERION: "A criterion",
    EachRow.EXPERT: "A person who answered",
    EachRow.ANSWER: "A single answer, with what it is about",
}
COLUMN_WORDS = {
    EachColumn.CRITERION: "A criterion",
    EachColumn.ALTERNATIVE: "An alternative to choose from",
    EachColumn.EXPERT: "A person who answered",
    EachColumn.BOTH: "One alternative on one criterion",
    EachColumn.DETAIL: "Something else about the row",
}
NUMBER_WORDS = {
    EachNumber.MEASURED: "Measurements, such as prices",
    EachNumber.RATING: "Scores, where higher is better",
    EachNumber.COMPARISON: "Comparisons with the best and the worst",
    EachNumber.WEIGHT: "Weights of the criteria",
    EachNumber.FACT: "Facts for a budget or another limit",
}
ON_THE_COMMAND_LINE = (
    f"Say what it is with --each-row {'|'.join(EachRow)}, --each-column {'|'.join(EachColumn)} and "
    f"--each-number {'|'.join(EachNumber)}."
)
