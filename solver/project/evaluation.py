"""The small values that an evaluation of bids adds to a project. Each can be used in any project."""

from dataclasses import dataclass

NO_REASON = "No reason was given."


@dataclass(frozen=True)
class Requirement:
    """Something that an alternative either meets or fails."""

    name: str
    description: str = ""
