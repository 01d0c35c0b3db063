"""The links from a result back to the answers of someone who decides alone."""

from typing import NamedTuple

from elicitation import models
from elicitation.access import Request
from elicitation.questionnaire.visit import Visit
from solver.project.parts import Part
from solver.project.steps import Step


class AnswersLink(NamedTuple):
    title: str
    url: str


def own_answers_links(request: Request, row: models.Project) -> list[AnswersLink]:
    """Links to each page of answers, for someone who decides alone."""
    own = row.experts.first() if row.is_decided_alone else None
    if own is None:
        return []
    visit, titles = Visit(own, request.user), {}
    for step in visit.progress.steps:
        if not step.waiting:
            titles[visit.url(step)] = _title_of(step)
    if visit.has_score_grid:
        titles[f"{visit.home}scores/"] = "The scores"
    return [AnswersLink(title, url) for url, title in titles.items()]


def _title_of(step: Step) -> str:
    if step.part is Part.IMPORTANCE:
        return f"What matters within {step.criterion}" if step.criterion else "What matters most"
    return f"Scores on {step.criterion}" if step.part is Part.RATINGS else f"Comparisons on {step.criterion}"
