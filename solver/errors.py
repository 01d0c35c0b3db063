"""The ways in which a calculation can refuse."""

SHOWN_PROBLEMS = 200
LONGEST_PROBLEM = 4_000  # characters; one that is longer quotes an enormous value


def _abridged(problem: str) -> str:
    if len(problem) <= LONGEST_PROBLEM:
        return problem
    kept = LONGEST_PROBLEM // 10
    return f"{problem[:kept]}…{problem[-kept:]}"


class InputError(ValueError):
    """Bad input. Each of `problems` says where and why."""

    def __init__(self, *problems: str) -> None:
        self.problems = [_abridged(problem) for problem in problems[:SHOWN_PROBLEMS]]
        if len(problems) > SHOWN_PROBLEMS:
            self.problems.append(f"… and {len(problems) - SHOWN_PROBLEMS:,} more problems.")
        super().__init__("\n".join(self.problems))


class NoResultError(InputError):
    """The input is sound, but too few of its answers count."""


class SolverError(RuntimeError):
    """HiGHS did not reach a proven optimum, so there is no number to report."""


class OutOfTimeError(SolverError):
    """The time limit came before any solution did."""
