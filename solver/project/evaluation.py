"""The small values that an evaluation of bids adds to a project. Each can be used in any project."""

from dataclasses import dataclass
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
