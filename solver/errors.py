"""The ways in which a calculation can refuse."""

SHOWN_PROBLEMS = 200


class InputError(ValueError):
    """Bad input. Each of `problems` says where and why."""

    def __init__(self, *problems: str) -> None:
        self.problems = list(problems[:SHOWN_PROBLEMS])
        if len(problems) > SHOWN_PROBLEMS:
            self.problems.append(f"… and {len(problems) - SHOWN_PROBLEMS:,} more problems.")
        super().__init__("\n".join(self.problems))


class NoResultError(InputError):
    """The input is sound, but too few of its answers count."""


class SolverError(RuntimeError):
    """HiGHS did not reach a proven optimum, so there is no number to report."""


class OutOfTimeError(SolverError):
    """The time limit came before any solution did."""
