"""What an expert's answers imply, as bars.

The ratio methods take up to a second for one comparison. A job solves those, so that no save waits for it.
Every solution is stored, so that the results need not solve it again.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from elicitation import models
from elicitation.jobs import requesters
from elicitation.jobs.queue import JobRequest, Queue, submit
from elicitation.jobs.runs import JobOutput, JobRun
from elicitation.jobs.waiting import wait
from elicitation.questionnaire.comparison_questions import fill_template
from elicitation.questionnaire.comparisons import ExpertComparison
from elicitation.questionnaire.language import decimal_mark
from elicitation.questionnaire.visit import Visit
from elicitation.store.solutions import load_or_solve, store_solutions, stored_solutions
from elicitation.store.transactions import queued_transaction
from solver.errors import NoResultError
from solver.method.comparison import Comparison
from solver.method.options import Options
from solver.method.weights import WeightProblem, solve_weights
from solver.project.parts import Part
from solver.project.readiness import shown_values
from solver.project.subsets import with_one_expert
from solver.project.value import Answers, Project
from solver.scoring.notices import against_ratings
from solver.solve import solve

SHOWN_CROSSINGS = 3


@dataclass(frozen=True)
class Bar:
    name: str
    share: str
    length: str


class ImpliedWeights(NamedTuple):
    bars: list[Bar]
    against_ratings: list[SafeString]


def bars(shares: dict[str, float], shown_as: str = ".0%") -> list[Bar]:
    longest = max(shares.values(), default=0) or 1
    ordered = sorted(shares.items(), key=lambda entry: -round(entry[1], 9))
    return [
        Bar(name, format(share, shown_as).replace(".", decimal_mark()), f"{100 * share / longest:.1f}%")
        for name, share in ordered
    ]


def implied_weights(expert_comparison: ExpertComparison, answers: Answers) -> ImpliedWeights | None:
    """The weights that the answers imply. None while the answers are incomplete, or a job has yet to solve them."""
    if answers.missing:
        return None
    project, form = expert_comparison.stored.project, _solved_form(expert_comparison, answers)
    solved = _weights(form.comparison(), project.options)
    if solved is None:
        return None
    by_name = dict(zip(form.items, solved, strict=True))
    total = 1.0 if form is answers else sum(by_name[name] for name in answers.items)
    shares = {name: by_name[name] / total for name in answers.items}
    return ImpliedWeights(bars(shares), _crossings(expert_comparison, answers, tuple(shares.values())))


def _solved_form(expert_comparison: ExpertComparison, answers: Answers) -> Answers:
    """The answers on the page, or an earlier form with more items where that is the one that counts."""
    counted = expert_comparison.counted
    if counted and counted.stands and counted.answers.items != answers.items:
        return counted.answers
    return answers


def _weights(comparison: Comparison, options: Options) -> tuple[float, ...] | None:
    problem = WeightProblem.of(comparison, options)
    memo = stored_solutions([problem.key])
    if not memo:
        if options.ratio:
            return None
        memo[problem.key] = problem.solve()
        with queued_transaction():
            store_solutions(memo)
    return solve_weights(comparison, options, memo).crisp


def _crossings(expert_comparison: ExpertComparison, answers: Answers, weights: tuple[float, ...]) -> list[SafeString]:
    if expert_comparison.leaf is None:
        return []
    crossed = against_ratings(
        expert_comparison.leaf, answers.items, weights, shown_values(answers, expert_comparison.ratings)
    )
    text = _("These answers put {worse} above {better}, although the figures shown for them say the opposite.")
    return [fill_template(text, better=better, worse=worse) for better, worse in crossed[:SHOWN_CROSSINGS]]


def solve_as_a_job(expert_comparison: ExpertComparison, seconds: float) -> bool:
    """Asks for a job that solves the comparison, and waits for it. False where that failed."""
    expert = expert_comparison.stored.expert_rows[0]
    arguments = {"expert": expert.pk, "part": expert_comparison.part, "criterion": expert_comparison.criterion}
    job_request = JobRequest(
        solve_comparison, arguments, Queue.PAGES, requesters.panel(expert.project_id), expert.project_id
    )
    with suppress(requesters.BusyError):  # the page asks again
        job = submit(job_request)
        wait(job, seconds)
        return not job.has_failed
    return True


def solve_comparison(run: JobRun, expert: int, part: int, criterion: str | None) -> None:
    """The job that solves an expert's comparison as it stands now."""
    stored = Visit(models.Expert.objects.get(pk=expert)).stored
    if criterion is None or criterion in stored.project.criterion:  # or it has been renamed meanwhile
        expert_comparison = ExpertComparison(stored, Part(part), criterion)
        if not expert_comparison.answers.missing:
            form = _solved_form(expert_comparison, expert_comparison.answers)
            load_or_solve([WeightProblem.of(form.comparison(), stored.project.options)], {})
    run.finish(JobOutput({}))


def own_result(project: Project) -> dict[str, list[Bar]]:
    """The weights and the leading alternatives by the project's one expert, as far as they are that expert's own."""
    try:
        result = solve(replace(with_one_expert(project, project.experts[0].name), every_answer=True))
    except NoResultError:
        return {}
    if not result.weighers:
        return {}
    panel, project = result.panel, result.project
    leaders = {project.alternative_names[at]: panel.scores[at] for at in panel.order[: max(10, project.shortlist)]}
    weights = dict(zip((leaf.name for leaf in project.leaves), panel.leaf_weights, strict=True))
    if not result.has_cell.any(axis=1).all():
        return {"weights": bars(weights), "ranking": []}
    if project.on_fixed_scale:
        return {"weights": bars(weights), "ranking": bars({name: 100 * s for name, s in leaders.items()}, ".1f")}
    return {"weights": bars(weights), "ranking": bars(leaders, ".3f")}
