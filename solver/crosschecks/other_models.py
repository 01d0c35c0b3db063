"""What one variant of the Best-Worst Method makes of a project, to be set beside the others."""

from dataclasses import dataclass

from solver.scoring.result import Result
from solver.scoring.scores import Scores


@dataclass(frozen=True, eq=False)
class MethodFigures:
    """The few figures that are compared. A whole result for each method would take too much memory to keep."""

    method: str
    panel: Scores
    errors: tuple[float, ...]  # of every comparison, expert by expert
    violations: tuple[float, ...]  # their OPV

    @classmethod
    def of(cls, result: Result) -> "MethodFigures":
        checks = [check for solved in result.experts for check in solved.checks]
        errors = tuple(check.weights.error for check in checks)
        return cls(result.project.options.method, result.panel, errors, tuple(check.opv for check in checks))
