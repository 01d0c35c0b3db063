"""“I can't judge this”, said of one alternative or of a whole criterion, and taken back. It deletes no answer."""

from django.http import QueryDict

from elicitation.questionnaire.visit import Visit
from elicitation.store import figures
from elicitation.store.figures import FigureChange, TrackedFigure
from solver.files.cells.numbers import parse_id
from solver.project.parts import Part

ALL = "all"


def is_about_judging(post: QueryDict) -> bool:
    return "unjudged" in post or "judged" in post


def save_judging(visit: Visit, part: Part, leaf: str, post: QueryDict) -> None:
    """Saves an “I can't judge this”, or takes it back. `unjudged` or `judged` holds an alternative's id, or “all”."""
    expert, key = visit.expert, str(visit.lists.criterion_id(leaf))
    known = set(visit.lists.alternative_ids.values())
    with visit.saving(part, leaf) as changed:
        expert.refresh_from_db(fields=["cannot_judge"])
        earlier = expert.cannot_judge.pop(key, [])
        if post.get("unjudged") == ALL or (earlier == ALL and post.get("judged") != ALL):
            expert.cannot_judge[key] = ALL
        elif post.get("judged") != ALL:
            skipped = ({*earlier, parse_id(post.get("unjudged", ""))} - {parse_id(post.get("judged", ""))}) & known
            if skipped:
                expert.cannot_judge[key] = sorted(skipped)
        expert.save(update_fields=["cannot_judge"])
        changed += _changes(
            TrackedFigure(figures.JUDGING, expert.pk, int(key)), earlier, expert.cannot_judge.get(key, [])
        )
    visit.reload()


def _changes(about: TrackedFigure, before: str | list[int], after: str | list[int]) -> list[FigureChange]:
    """The changes for the history. `before` and `after` are “all”, or the ids of alternatives."""
    old, new = _unjudged(about, before), _unjudged(about, after)
    return [FigureChange(figure, old.get(figure), new.get(figure)) for figure in old | new]


def _unjudged(about: TrackedFigure, skipped: str | list[int]) -> dict[TrackedFigure, str]:
    if isinstance(skipped, str):
        return {about._replace(subject=figures.JUDGING_AT_ALL): figures.CANNOT}
    return {about._replace(item=pk): figures.CANNOT for pk in skipped}
