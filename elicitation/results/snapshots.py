"""Makes a snapshot: the answers as a project file, with their solved comparisons."""

from dataclasses import replace

from elicitation import models
from elicitation.store.solutions import encode_solution, load_or_solve, stored_solutions
from elicitation.store.stored_project import StoredProject
from solver.analysis import Analysis
from solver.files.formats.project_json import write_json
from solver.method.weights import Memo
from solver.progress import ProgressCallback
from solver.project.own_text import OwnText
from solver.project.value import Project
from solver.solve import bayesian_problems_of, problems_of, solve


def solved_comparisons(stored: StoredProject, progress: ProgressCallback | None = None) -> Memo:
    """The solution of every comparison that counts. Raises `InputError` where there is no result."""
    memo: Memo = {}
    load_or_solve(problems_of(stored.project), memo, progress)
    return memo


def _unproved_choice(project: Project, memo: Memo) -> list[object] | None:
    """The chosen set, if a snapshot must store it.

    A proved optimum comes out the same every time. A search that ran out of time need not.
    """
    if not project.choice:
        return None
    analysis = Analysis(solve(project, memo), memo)
    if analysis.choice_problems or analysis.decision.is_optimal:
        return None
    return [analysis.decision.chosen, analysis.decision.found.bound]


def snapshot_of(
    stored: StoredProject, name: str, closes_round: bool = False, progress: ProgressCallback | None = None
) -> models.Snapshot:
    """An unsaved snapshot. Making it is slow for a large project, and needs no lock."""
    row, memo = stored.row, solved_comparisons(stored, progress)
    # Bayesian weights that have been looked at are frozen now, and any others when they are first asked for.
    memo.update(stored_solutions([problem.key for problem in bayesian_problems_of(stored.project)]))
    return models.Snapshot(
        project=row,
        name=name,
        document=write_json(replace(stored.project, report=OwnText())),  # it is written about a snapshot, not in it
        solutions={key: encode_solution(weights) for key, weights in memo.items()},
        chosen=_unproved_choice(stored.project, memo),
        expert_ids=[expert.pk for expert in stored.expert_rows],
        item_ids=stored.ids,
        round=row.round if closes_round else None,
        round_closed=closes_round or row.round_closed,
    )
