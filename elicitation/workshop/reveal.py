"""What the screen shows on Reveal: the weights with everyone's spread, the ranking, and what has moved."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from elicitation import models
from elicitation.jobs import requesters
from elicitation.jobs.queue import JobRequest, Queue, submit
from elicitation.jobs.runs import JobOutput, JobRun
from elicitation.jobs.waiting import wait
from elicitation.store.loading import load
from elicitation.store.rounds import with_rounds
from elicitation.store.solutions import load_or_solve
from elicitation.store.versions import digest
from solver.errors import InputError
from solver.method.disagreement import widest_split
from solver.method.fuzzy import Array
from solver.method.weights import Memo
from solver.project.value import ListKind, Project, Round
from solver.report.values import leaf_names, leaves_by_weight, score_column
from solver.rounds import FEWEST_OTHERS
from solver.scoring.result import Result
from solver.solve import problems_of, solve

MOST_ROWS = 8  # that can be read from the back of a room
WAIT_SECONDS = 0.5


@dataclass(frozen=True)
class RevealedRow:
    name: str
    figure: str
    length: str  # of its bar, as a percentage
    was: str = ""  # the figure in the last round, if that was another
    spread: list[str] = field(default_factory=list)  # where each person's own figure lies, from the lowest up


def revealed(row: models.Project) -> Mapping[str, Any] | None:
    """The figures as they were at the facilitator's last move. None while a worker is still at them."""
    version = digest((row.moves, row.erasures))
    job = submit(JobRequest(work_out, {}, Queue.PAGES, requesters.panel(row.pk), row.pk, None, version))
    wait(job, WAIT_SECONDS)
    return job.about if job.is_done else None


def work_out(run: JobRun) -> None:
    """The job behind `revealed`. Its output names nobody."""
    project = with_rounds(load(models.Project.objects.get(jobs=run.job)))
    result = _solved(project, run)
    if result is None:
        run.finish(JobOutput({"is_empty": True}))
        return
    last_round = project.rounds[-1] if project.rounds else None
    earlier = _solved(last_round.project, run) if last_round else None
    weights = _weight_rows(result, _by_todays_name(last_round, ListKind.CRITERIA, _weights(earlier)))
    ranking = _ranking_rows(result, _by_todays_name(last_round, ListKind.ALTERNATIVES, _scores(earlier)))
    figures = {"weights": list(map(asdict, weights)), "ranking": list(map(asdict, ranking)), "split": _split(result)}
    run.finish(JobOutput(figures))


def _solved(project: Project, run: JobRun) -> Result | None:
    memo: Memo = {}
    try:
        load_or_solve(problems_of(project), memo, run.count)
        return solve(project, memo)
    except InputError:
        return None


def _weights(result: Result | None) -> dict[str, str]:
    if result is None:
        return {}
    return {name: f"{weight:.0%}" for name, weight in zip(leaf_names(result), result.panel.leaf_weights, strict=True)}


def _scores(result: Result | None) -> dict[str, str]:
    if result is None or not result.project.alternatives:
        return {}
    scores = map(score_column(result.project).show, result.panel.scores)
    return dict(zip(result.project.alternative_names, scores, strict=True))


def _by_todays_name(earlier: Round | None, kind: ListKind, figures: Mapping[str, str]) -> dict[str | None, str]:
    return {earlier.today(kind, name): figure for name, figure in figures.items()} if earlier else {}


def _own_weights(result: Result) -> Array:
    """The weights by [expert, leaf] of those who gave them all. With too few, they would give each other's away."""
    own = [solved.own.leaf_weights for solved in result.experts if solved.weighed]
    return np.array(own if len(own) >= FEWEST_OTHERS else []).reshape(-1, len(result.project.leaves))


def _weight_rows(result: Result, earlier: Mapping[str | None, str]) -> list[RevealedRow]:
    own, weights, shown = _own_weights(result), result.panel.leaf_weights, _weights(result)
    longest = max(weights.max(), own.max(initial=0))
    rows = []
    for leaf in leaves_by_weight(result)[:MOST_ROWS]:
        name = leaf_names(result)[leaf]
        spread = [f"{weight / longest:.1%}" for weight in sorted(own[:, leaf])]
        was = _if_moved(earlier.get(name), shown[name])
        rows.append(RevealedRow(name, shown[name], f"{weights[leaf] / longest:.1%}", was, spread))
    return rows


def _ranking_rows(result: Result, earlier: Mapping[str | None, str]) -> list[RevealedRow]:
    shown = _scores(result)
    if not shown:
        return []
    scores, rows = result.panel.scores, []
    longest = 1.0 if result.project.on_fixed_scale else scores.max() or 1.0
    for index in result.panel.order[:MOST_ROWS]:
        name = result.project.alternative_names[index]
        was = _if_moved(earlier.get(name), shown[name])
        rows.append(RevealedRow(name, shown[name], f"{scores[index] / longest:.1%}", was))
    return rows


def _if_moved(earlier: str | None, now: str) -> str:
    return earlier if earlier and earlier != now else ""


def _split(result: Result) -> dict[str, object] | None:
    split = widest_split(_own_weights(result))
    if split is None:
        return None
    names = leaf_names(result)
    return split._asdict() | {"first": names[split.first], "second": names[split.second]}
