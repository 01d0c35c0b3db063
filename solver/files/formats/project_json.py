"""The project file as JSON."""

import json
import re
from collections.abc import Mapping
from typing import Any

from solver.errors import InputError
from solver.files.comparisons import rows_of
from solver.files.formats.schema import FORMAT
from solver.method.fuzzy import Tfn
from solver.project import Answers, Expert, Project

_FLAT_LIST = re.compile(r"\[\n\s*([-\d.e+]+),\n\s*([-\d.e+]+)(?:,\n\s*([-\d.e+]+))?\n\s*\]")


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The project file is not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("The project file is not usable JSON: it nests too deeply or a number is endless.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        for key, value in pairs:
            if entries[key] != value:
                raise InputError(f"The project file gives “{key}” twice in one place, with different values.")
    return entries


def write_json(project: Project) -> str:
    text = json.dumps(document_of(project), ensure_ascii=False, indent=1)
    return _FLAT_LIST.sub(lambda match: f"[{', '.join(filter(None, match.groups()))}]", text) + "\n"


def document_of(project: Project) -> dict[str, Any]:
    options = project.options
    return {
        "format": FORMAT,
        "title": project.title,
        **_given(description=project.description, introduction=project.introduction),
        "scale": [_short(end) for end in project.scale],
        "references": project.references,
        "shortlist": project.shortlist,
        "method": options.method,
        "levels": options.levels,
        "equal_ties": options.equal_ties,
        **_given(require_consistency=project.require_consistency, show_own_result=project.show_own_result),
        "criteria": [
            _given(name=c.name, description=c.description, parent=c.parent, unit=c.unit, better=c.better)
            | _given(values=_ratings(c.values))
            for c in project.criteria
        ],
        "alternatives": [_given(name=entry.name, description=entry.description) for entry in project.alternatives],
        "experts": [_expert(expert) for expert in project.experts],
    }


def _expert(expert: Expert) -> dict[str, Any]:
    return {
        "name": expert.name,
        "weight": _short(expert.weight),
        **({} if expert.included else {"included": False}),
        **_given(group=expert.group, email=expert.email, sent=expert.sent),
        "importance": [
            _comparison(answers, False) for answers in expert.importance.values() if answers.best or answers.worst
        ],
        "ratings": {leaf: _ratings(ratings) for leaf, ratings in expert.ratings.items()},
        "comparisons": {leaf: _comparison(answers, True) for leaf, answers in expert.comparisons.items()},
        **_given(spreads={leaf: _short(spread) for leaf, spread in expert.spreads.items()}),
        **_given(
            drafts={leaf: {name: list(row) for name, row in rows.items()} for leaf, rows in expert.drafts.items()}
        ),
    }


def _comparison(answers: Answers, of_references: bool) -> dict[str, Any]:
    bo, ow = rows_of(answers)
    rows_tell_items = len(bo) == len(answers.items)
    return _given(
        references=list(answers.items) if of_references and not rows_tell_items else None,
        best=answers.best,
        worst=answers.worst,
        best_to_others=bo,
        others_to_worst=ow,
        reason=answers.reason,
        first=answers.first and _comparison(answers.first, of_references),
    )


def _ratings(ratings: Mapping[str, Tfn]) -> dict[str, list[float]]:
    return {name: [_short(value) for value in rating] for name, rating in ratings.items()}


def _short(number: float) -> float:
    return int(number) if abs(number) < 1e15 and number == int(number) else number


def _given(**entries: Any) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value}
