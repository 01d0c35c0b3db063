"""A few questions as an expert would see them, for the analyst who is choosing the words."""

from dataclasses import replace

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from elicitation import models
from elicitation.questionnaire.comparison_questions import pose, vocabulary_of
from elicitation.questionnaire.comparisons import ExpertComparison
from elicitation.questionnaire.grid_page import ShownRow
from elicitation.questionnaire.language import use_language
from elicitation.questionnaire.local_numbers import shown_number
from elicitation.questionnaire.rating_row import RatingRow
from elicitation.store.stored_project import StoredProject
from solver.project.parts import Part
from solver.project.value import Alternative, Answers, Criterion, Expert, ListKind, Project

STAND_INS = ("A", "B", "C")  # for a list that is still too short


def sample_page(project: Project, part: Part) -> SafeString:
    small = _first_few(project)
    with use_language(project.language):
        context = _ratings(small) if part is Part.RATINGS else _comparison(small, part)
        return mark_safe(render_to_string("elicitation/questionnaire/sample.html", context))


def _first_few(project: Project) -> Project:
    count = len(STAND_INS)
    criteria = [Criterion(entry.name, entry.description, compared=True) for entry in project.leaves[:count]]
    alternatives = project.alternatives[:count]
    if len(criteria) < 2:
        criteria = [Criterion(name, compared=True) for name in STAND_INS]
    if len(alternatives) < 2:
        alternatives = tuple(map(Alternative, STAND_INS))
    return replace(project, criteria=tuple(criteria), alternatives=alternatives, experts=(Expert(""),))


def _ratings(project: Project) -> dict[str, object]:
    rows = []
    for number, entry in enumerate(project.alternatives, 1):
        row = RatingRow(number, entry.name, entry.description, ["", "", ""], None, "", project.scale)
        rows.append(ShownRow(row, row, ""))
    scale = [shown_number(end) for end in project.scale]
    context = {"leaf": project.leaves[0], "rows": rows, "scale": scale, "vocabulary": vocabulary_of(project)}
    return context | {"lone_label": _("Score") if project.on_fixed_scale else ""}


def _comparison(project: Project, part: Part) -> dict[str, object]:
    names = tuple(project.criterion) if part is Part.IMPORTANCE else project.alternative_names
    ids = {
        ListKind.CRITERIA: {name: number for number, name in enumerate(project.criterion, 1)},
        ListKind.ALTERNATIVES: {name: number for number, name in enumerate(project.alternative_names, 1)},
    }
    stored = StoredProject(models.Project(), project, ids, {}, {}, [models.Expert()])
    expert_comparison = ExpertComparison(stored, part, None if part is Part.IMPORTANCE else project.leaves[0].name)
    return {"posed": pose(expert_comparison, Answers(names, names[0], names[-1]), {}), "ends": [1, len(names)]}
