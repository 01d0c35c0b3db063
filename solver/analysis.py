"""A result with everything that can be said about its robustness, each part worked out on first use."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from solver.choosing.chances import Chances, chances_of
from solver.choosing.decision import Decision, decide
from solver.choosing.explanation import Explanation
from solver.crosschecks.checks import CrossChecks, Reversals, cross_check, how_many_to_leave_out, rank_reversals
from solver.crosschecks.matrix import DecisionMatrix
from solver.crosschecks.other_models import MethodFigures
from solver.crosschecks.result_matrix import decision_matrix
from solver.errors import InputError, NoResultError, SolverError
from solver.method.batches import Problem, solve_all
from solver.method.bayesian.problem import BayesianProblem
from solver.method.consistency import EQUAL_WEIGHTS
from solver.method.options import Options
from solver.method.ranks import ranks
from solver.method.scales import PAPER
from solver.method.selection import FoundSet
from solver.method.ties import leaders
from solver.method.weights import Memo, WeightProblem
from solver.progress import ProgressCallback
from solver.project.agreed_scores import without_agreed_scores
from solver.project.subsets import by_method
from solver.robustness.decisive import (
    OutcomeChange,
    change_in,
    decisive_answers,
    scores_of,
    without_each_expert,
)
from solver.robustness.moved_answers import MovedAnswer
from solver.robustness.next_questions import NextQuestion, what_to_ask
from solver.robustness.ranges import StableRange, stable_ranges
from solver.robustness.simulation import Simulation, simulate
from solver.rounds import SolvedRound, solve_rounds
from solver.scoring.bayesian_groups import Posteriors, bayesian_problems, posteriors_of
from solver.scoring.result import Result
from solver.scoring.scores import Pool
from solver.solve import solve

ProblemSolver = Callable[[Iterable[Problem], Memo, ProgressCallback | None], object]


class Analysis:
    """Holds a result, and works out what else can be said about it.

    `solve_problems` fills the memo. The web application passes one that also looks in its database.
    """

    def __init__(
        self,
        result: Result,
        memo: Memo | None = None,
        progress: ProgressCallback | None = None,
        solve_problems: ProblemSolver = solve_all,
    ) -> None:
        self.result = result
        self.memo = {} if memo is None else memo
        self._progress = progress
        self._solve_problems = solve_problems
        self._simulation: Simulation | None = None
        self._decisive: list[tuple[MovedAnswer, OutcomeChange]] | None = None
        self._next_questions: list[NextQuestion] | None = None
        self._solved_rounds: list[SolvedRound] | None = None
        self._choice: Explanation | InputError | SolverError | None = None
        self._chances: Chances | None = None
        self._posteriors: Posteriors | None = None
        self._reversals: list[Reversals] | None = None
        self._by_method: dict[str, MethodFigures] = {}
        self.frozen_choice: FoundSet | None = None  # a snapshot's, where a search again might end elsewhere
        self.failures_reported = 0  # how often a caller was told that the solver failed, which may not last

    # Not cached_property: before Python 3.12 it holds one lock for all instances while it computes.
    @property
    def simulation(self) -> Simulation:
        return self.simulate(self._progress)

    def simulate(self, progress: ProgressCallback | None) -> Simulation:
        if self._simulation is None:
            self._simulation = simulate(self.result, progress)
        return self._simulation

    @property
    def simulated(self) -> bool:
        return self._simulation is not None

    @property
    def has_nothing_to_vary(self) -> bool:
        """Whether a result on a fixed scale is the same in every draw, so that it has no chances."""
        return self.result.project.on_fixed_scale and not self.simulation.varies

    @property
    def has_chances(self) -> bool:
        """Whether chances are worth quoting. Those of a wholly assumed result would describe only the assumptions."""
        return not self.result.assumed.is_whole and not self.has_nothing_to_vary

    @property
    def decisive(self) -> list[tuple[MovedAnswer, OutcomeChange]]:
        return self.find_decisive(self._progress)

    def find_decisive(self, progress: ProgressCallback | None) -> list[tuple[MovedAnswer, OutcomeChange]]:
        if self._decisive is None:
            self._decisive = decisive_answers(self.result, self.memo, progress)
        return self._decisive

    @property
    def decided(self) -> bool:
        return self._decisive is not None

    @property
    def next_questions(self) -> list[NextQuestion]:
        if self._next_questions is None:
            self._next_questions = what_to_ask(self.result)
        return self._next_questions

    @property
    def solved_rounds(self) -> list[SolvedRound]:
        if self._solved_rounds is None:
            self._solved_rounds = solve_rounds(self.result, self.memo)
        return self._solved_rounds

    def unsolved_by(self, method: str) -> Iterator[WeightProblem]:
        """The comparisons that this method has yet to solve. They come one by one, so a few are quick to ask for."""
        options = by_method(self.result.project, method).options
        for solved in self.result.experts:
            for check in solved.checks:
                problem = WeightProblem.of(check.comparison, options)
                if problem.key not in self.memo:
                    yield problem

    def figures_by(self, method: str, progress: ProgressCallback | None = None) -> MethodFigures:
        if method == self.result.project.options.method:
            return MethodFigures.of(self.result)
        if method not in self._by_method:
            self._solve_problems(self.unsolved_by(method), self.memo, progress)
            self._by_method[method] = MethodFigures.of(solve(by_method(self.result.whole.project, method), self.memo))
        return self._by_method[method]

    def unsampled(self) -> list[BayesianProblem]:
        """The groups that are still to be sampled before there are Bayesian weights."""
        return [problem for problem in bayesian_problems(self.result.group_answers) if problem.key not in self.memo]

    def sample(self, progress: ProgressCallback | None) -> Posteriors:
        if self._posteriors is None:
            self._solve_problems(self.unsampled(), self.memo, progress)
            self._posteriors = posteriors_of(self.result.group_answers, self.memo)
        return self._posteriors

    @property
    def posteriors(self) -> Posteriors:
        """The Bayesian weights of each group that has any, whichever pooling the project has."""
        return self.sample(self._progress)

    @cached_property
    def classic_options(self) -> Options:
        """Those of the original method, whose error is the ξ of the classic consistency ratio."""
        return by_method(self.result.project, "crisp-ratio").options

    def unsolved_for_classic_ratios(self) -> Iterator[WeightProblem]:
        if self.result.project.options.answer_scale == PAPER:  # the index is published for that scale only
            yield from self.unsolved_by(self.classic_options.method)

    def solve_for_classic_ratios(self, progress: ProgressCallback | None) -> None:
        self._solve_problems(self.unsolved_for_classic_ratios(), self.memo, progress)

    @cached_property
    def decision_matrix(self) -> DecisionMatrix:
        return decision_matrix(self.result)

    @cached_property
    def cross_checks(self) -> CrossChecks:
        return cross_check(self.decision_matrix, self.result.panel.ranks)

    @property
    def reversals(self) -> list[Reversals]:
        """What leaving out one alternative does by each other method. Of a long ranking, only the top is tried."""
        if self._reversals is None:
            tried = self.result.panel.order[: how_many_to_leave_out(self.decision_matrix)]
            self._reversals = rank_reversals(self.decision_matrix, self.cross_checks.done, tried)
        return self._reversals

    @property
    def explanation(self) -> Explanation:
        """The choice under the project's limits, with what explains it. Raises what stands in the way of one."""
        choice = self._choice
        if choice is None:
            try:
                choice = Explanation(decide(self.result, self.frozen_choice))
            except (InputError, SolverError) as error:
                choice = error
            self._choice = choice
        if isinstance(choice, Explanation):
            return choice
        if isinstance(choice, SolverError):
            self.failures_reported += 1
        raise choice

    def forget_failure(self) -> None:
        """Lets the next caller try again, if the solver failed to choose."""
        if isinstance(self._choice, SolverError):
            self._choice = None

    @property
    def decision(self) -> Decision:
        return self.explanation.decision

    @property
    def choice_problems(self) -> list[str]:
        try:
            _ = self.explanation
        except (InputError, SolverError) as error:
            return str(error).splitlines()
        return []

    @property
    def choice_chances(self) -> Chances:
        if self._chances is None:
            self._chances = chances_of(self.decision, self.simulation, self._progress)
        return self._chances

    @cached_property
    def before_moderation(self) -> Result | None:
        """The result from the experts' own ratings alone. None if without the agreed ones there is no result."""
        try:
            return solve(without_agreed_scores(self.result.whole.project), self.memo)
        except NoResultError:
            return None

    @cached_property
    def ranges(self) -> list[StableRange]:
        return stable_ranges(self.result)

    @cached_property
    def without_each(self) -> list[OutcomeChange]:
        """What leaving out each expert changes. With no alternatives, the winner is the heaviest criterion.

        Bayesian weights stay as they are.
        """
        if not self.result.is_panel:
            return []
        return [_change_by(self.result, pool) for pool in without_each_expert(self.result)]


def _change_by(result: Result, pool: Pool) -> OutcomeChange:
    if result.project.alternatives:
        return change_in(result, scores_of(result, pool))
    weights = pool.scores({}, result.bayesian_weights).leaf_weights
    if leaders(ranks(weights, EQUAL_WEIGHTS)) & leaders(result.panel.weight_ranks):
        return OutcomeChange(None, (), ())
    return OutcomeChange(result.project.leaves[weights.argmax()].name, (), ())
