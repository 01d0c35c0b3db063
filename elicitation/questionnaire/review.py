"""One expert's answers laid out to be checked, by the expert or by the analyst."""

from collections.abc import Callable
from typing import Any

from elicitation.questionnaire.steps import Progress, Step
from elicitation.questionnaire.visit import NUMERALS, part_titles
from solver.method.consistency import check_consistency
from solver.project import Answers, Expert, Project
from solver.readiness import applying_comparison, importance_answers
from solver.report.answer_tables import answer_rows
from solver.validation import plain

LISTED_RATINGS = 50


def answer_sections(project: Project, expert: Expert, url: Callable[[Step], str]) -> list[dict[str, Any]]:
    parts: dict[int, list[dict[str, Any]]] = {}
    for step in Progress(project, expert).steps:
        entry: dict[str, Any] = {"step": step, "url": url(step)}
        if step.part == 2 and step.criterion:
            ratings = expert.ratings.get(step.criterion, {})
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
