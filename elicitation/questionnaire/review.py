"""One expert's answers laid out to be checked, by the expert or by the analyst."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from elicitation.questionnaire.visit import NUMERALS, part_titles
from elicitation.store.stored import Stored
from solver.files.cells.replies import reply_text
from solver.method.consistency import check_consistency
from solver.project import Answers, Project
from solver.readiness import applying_comparison, importance_answers
from solver.report.answer_tables import answer_rows
from solver.steps import Progress, Step
from solver.validation import plain

LISTED_RATINGS = 50


def answer_sections(project: Project, progress: Progress, url: Callable[[Step], str]) -> list[dict[str, Any]]:
    expert = project.experts[0]
    parts: dict[int, list[dict[str, Any]]] = {}
    for step in progress.steps:
        entry: dict[str, Any] = {"step": step, "url": url(step)}
        if step.part == 2 and step.criterion:
            ratings = project.ratings(expert, project.criterion[step.criterion])
            rated = [name for name in project.alternative_names if name in ratings]
            entry["ratings"] = [(name, *map(plain, ratings[name])) for name in rated[:LISTED_RATINGS]]
            entry["unlisted"] = len(rated[LISTED_RATINGS:])
        else:
            answers = (
                importance_answers(project, expert, step.criterion)
                if step.part == 1
                else applying_comparison(project, expert, project.criterion[str(step.criterion)])
            )
            if answers:
                entry |= {"answers": answers, "pairs": list(answer_rows(answers)), "reason": _reason(project, answers)}
        parts.setdefault(step.part, []).append(entry)
    return [
        {"numeral": NUMERALS[part], "title": part_titles()[part], "entries": entries} for part, entries in parts.items()
    ]


def _reason(project: Project, answers: Answers) -> str:
    """It is shown only while the answers that it explains are in doubt."""
    if not answers.reason or answers.missing:
        return ""
    consistency = check_consistency(answers.comparison(), project.options.solved_scale)
    return answers.reason if consistency.is_doubtful else ""


def profile_rows(project: Project) -> list[tuple[str, str]]:
    """Each of the analyst's own questions, with its reply or nothing."""
    profile = project.experts[0].profile
    return [(question.text, reply_text(profile.get(question.text, ""))) for question in project.questions]


@dataclass(frozen=True)
class Unjudged:
    id: int
    criterion: str
    alternatives: tuple[str, ...]  # empty where it is the whole criterion


def unjudged_rows(stored: Stored) -> list[Unjudged]:
    project, expert = stored.project, stored.project.experts[0]
    rows = []
    for leaf, names in expert.cannot_judge.items():
        if project.is_assigned(expert, project.criterion[leaf]):
            rows.append(Unjudged(stored.ids["criteria"][leaf], leaf, () if names == "all" else names))
    return rows
