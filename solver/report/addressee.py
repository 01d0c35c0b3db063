"""The bidder that a feedback letter is for, and what of the result that bidder may be told."""

from functools import cached_property

from solver.project.redaction import Redactor, public_names
from solver.report.context import ReportContext, UnknownItemError
from solver.scoring.result import Result

ANOTHER_BIDDER, AN_EVALUATOR = "[another bidder]", "[an evaluator]"


def bidders(result: Result) -> dict[int, str]:
    """The alternatives that can be sent a letter, by their places in the project's list: all but the unrated."""
    unrated = set(result.unrated)
    return {place: entry.name for place, entry in enumerate(result.every_alternative) if entry.name not in unrated}


class Addressee:
    """The bidder that the parameter “bid” names, or else the first."""

    def __init__(self, context: ReportContext) -> None:
        self._result = result = context.result
        offered = bidders(result)
        place = context.index("bid", len(result.every_alternative), next(iter(offered), 0))
        if place not in offered:
            raise UnknownItemError("bid")
        self.alternative = result.every_alternative[place]
        self.name = self.alternative.name

    @property
    def index(self) -> int | None:
        """The bid's place in the result's arrays; None if it is out of the running."""
        names = self._result.project.alternative_names
        return names.index(self.name) if self.name in names else None

    @cached_property
    def redact(self) -> Redactor:
        """Takes the other bidders and the evaluators out of a text that somebody has written."""
        project = self._result.project
        stand_ins = {entry.name: ANOTHER_BIDDER for entry in self._result.every_alternative}
        for expert in project.experts:
            stand_ins |= dict.fromkeys(filter(None, [expert.name, expert.email]), AN_EVALUATOR)
        return Redactor(stand_ins, kept=[self.name, *public_names(project)])
