"""What the welcome page says of each part."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from elicitation.questionnaire.visit import Visit
from solver.project.parts import Part


@dataclass(frozen=True)
class PartOutline:
    numeral: str
    title: str
    task: str
    criteria: list[str]  # named only for an expert who has a share of them


def outline(visit: Visit) -> list[PartOutline]:
    parts = []
    for part in Part:
        steps = [step for step in visit.progress.steps if step.part is part]
        if not steps:
            continue
        names = [step.criterion for step in steps if step.criterion]
        is_a_share = part is not Part.IMPORTANCE and visit.expert.judges is not None
        title, task = visit.vocabulary.part_titles[part], _task(visit, part, names)
        parts.append(PartOutline(part.numeral, title, task, names if is_a_share else []))
    return parts


def _task(visit: Visit, part: Part, criteria: list[str]) -> str:
    vocabulary, project = visit.vocabulary, visit.lists.project
    if part is Part.IMPORTANCE:
        return vocabulary.pick_the_ends(vocabulary.importance)
    if part is Part.RATINGS:
        return _("Give each a rough score, on one point at a time.")
    if all(project.criterion[name].compared for name in criteria):
        return vocabulary.pick_the_ends(vocabulary.preference)
    return _("On each point, compare a handful of them more closely.")
