"""The small values that an evaluation of bids adds to a project. Each can be used in any project."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

NO_REASON = "No reason was given."


class WrittenReasons(StrEnum):
    """Whether experts write a reason beside each rating."""

    NONE = "none"
    OPTIONAL = "optional"
    REQUIRED = "required"


@dataclass(frozen=True)
class Requirement:
    """Something that an alternative either meets or fails."""

    name: str
    description: str = ""


@dataclass(frozen=True)
class Lock:
    """One period for which the criteria, weights and scales were locked."""

    locked: datetime
    scores_given: int = 0  # how many scores there were by then
    unlocked: datetime | None = None  # None while it lasts
    reason: str = ""  # for unlocking
