"""What experts propose, and the candidates that are screened before they become criteria or alternatives."""

from dataclasses import dataclass
from enum import StrEnum


class CandidateKind(StrEnum):
    """The list that a proposal or a candidate is meant for."""

    CRITERIA = "criteria"
    ALTERNATIVES = "alternatives"


class Verdict(StrEnum):
    """What the analyst has decided about a candidate."""

    NONE = "none"  # not yet considered
    KEEP = "keep"
    DROP = "drop"
    UNDECIDED = "undecided"  # considered, and left for another round


@dataclass(frozen=True)
class Proposal:
    """An expert's own words. Only the analyst sees them."""

    text: str
    kind: CandidateKind = CandidateKind.CRITERIA
    handled: bool = False  # the analyst has shown, merged or dropped it


@dataclass(frozen=True)
class Candidate:
    """What every expert is shown, and asked to rate for its relevance."""

    name: str
    description: str = ""
    kind: CandidateKind = CandidateKind.CRITERIA
    group: str = ""  # the main criterion that it would go under
    verdict: Verdict = Verdict.NONE
    note: str = ""  # the analyst's reason for the verdict
    earlier: tuple[tuple[int, ...], ...] = ()  # for each earlier round: how many gave each answer from 1 to 5

    @property
    def is_open(self) -> bool:
        """Whether experts are still asked about it."""
        return self.verdict in (Verdict.NONE, Verdict.UNDECIDED)
