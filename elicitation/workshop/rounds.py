"""Letting a room answer again, which closes a round and opens the next in one step."""

from elicitation.jobs.runs import JobOutput, JobRun
from elicitation.models import Project, Stage
from elicitation.panel.rounds import open_next_round
from elicitation.results.snapshot_jobs import closing_round, reporting_problems
from elicitation.workshop.stages import set_stage
from solver.project import size_limits


def answer_again(run: JobRun, number: int, then: str) -> None:
    """The job. The links stay open throughout, so that no phone's answer is refused."""
    row = Project.objects.get(jobs=run.job)
    run.begin("Solving the comparisons")
    with reporting_problems(run, then):
        size_limits.refuse_above(number + 1, size_limits.ROUNDS, "rounds")
        with closing_round(run, row, number):
            open_next_round(run.job.user, row)
            set_stage(row, Stage(row.stage))
            run.finish(JobOutput({"messages": [], "then": then}))
