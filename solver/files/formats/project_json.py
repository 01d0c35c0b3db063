"""The project file as JSON."""

import json
import re
from collections.abc import Iterator, Mapping

from solver.errors import InputError
from solver.files.comparisons import rows_of
from solver.files.formats.candidate_entries import screening_answers, screening_settings
from solver.files.formats.lock_entries import lock_entries
from solver.files.formats.paths import Document
from solver.files.formats.schema import FIRST_FORMAT, FORMAT, SECOND_FORMAT
from solver.files.formats.worth_entries import worth_entry
from solver.method.fuzzy import Tfn
from solver.method.pooling import Pooling
from solver.method.scales import PAPER, Scale
from solver.project import size_limits
from solver.project.choice import Choice
from solver.project.questions import OwnQuestion
from solver.project.value import Alternative, Answers, Criterion, Expert, Project, ProjectKind, Round

MOST_CONTAINERS = 2 * size_limits.RATINGS
_FLAT_LIST = re.compile(r"\[\n\s*([-\d.e+]+),\n\s*([-\d.e+]+)(?:,\n\s*([-\d.e+]+))?\n\s*\]")


def parse_json(text: str) -> object:
    # Counted first, as each takes dozens of times more memory than it does text.
    size_limits.refuse_above(
        text.count("{") + text.count("["), MOST_CONTAINERS, "lists and objects in this project file"
    )
    size_limits.refuse_above(text.count(","), size_limits.CELLS, "values in this project file")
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


def _without_repeats(pairs: list[tuple[str, object]]) -> Document:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        for key, value in pairs:
            if entries[key] != value:
                raise InputError(f"The project file gives “{key}” twice in one place, with different values.")
    return entries


def write_json(project: Project) -> str:
    text = json.dumps(document_of(project), ensure_ascii=False, indent=1)
    return _FLAT_LIST.sub(lambda match: f"[{', '.join(filter(None, match.groups()))}]", text) + "\n"


def document_of(project: Project) -> Document:
    options = project.options
    return {
        "format": _format_needed(project),
        "title": project.title,
        **_given(description=project.description, introduction=project.introduction),
        "scale": [_short(end) for end in project.scale],
        "references": project.references,
        "shortlist": project.shortlist,
        "method": options.method,
        "levels": options.levels,
        "equal_ties": options.equal_ties,
        **_given(require_consistency=project.require_consistency, show_own_result=project.show_own_result),
        **_later_settings(project),
        **_format_3_settings(project),
        "criteria": [_criterion(criterion) for criterion in project.criteria],
        "alternatives": [_alternative(entry) for entry in project.alternatives],
        "experts": [_expert(project, expert) for expert in project.experts],
        **_given(round_closed=project.round_closed, rounds=[_round(earlier) for earlier in project.rounds]),
    }


def _round(earlier: Round) -> Document:
    renamed = {str(kind): dict(names) for kind, names in earlier.renamed.items()}
    return _given(closed=earlier.closed.isoformat(), renamed=renamed, project=document_of(earlier.project))


def _later_settings(project: Project) -> Document:
    """The settings that format 2 added, where they are not at their defaults."""
    settings = _given(every_answer=project.every_answer, short=project.short)
    if project.options.answer_scale != PAPER:
        settings["answer_scale"] = scale_entry(project.options.answer_scale)
    if project.rating_words:
        settings["rating_words"] = scale_entry(project.rating_words)
    if project.pooling is not Pooling.ARITHMETIC:
        settings["pooling"] = project.pooling.value
    settings |= _given(wording=project.wording.given, language=project.language, choice=choice_entry(project.choice))
    return settings | _given(consent=project.consent, questions=[_question(entry) for entry in project.questions])


def _format_3_settings(project: Project) -> Document:
    """The settings that format 3 added, where they are not at their defaults."""
    settings = _given(show_values=project.show_values, hide_others=project.hide_others)
    if project.on_fixed_scale:
        settings["scoring"] = project.scoring.value
    if project.kind is not ProjectKind.PANEL:
        settings["kind"] = project.kind.value
    if project.asks_for_reasons or any(expert.reasons for expert in project.experts):
        settings["written_reasons"] = project.written_reasons.value
    described = [{"score": _short(score), "description": text} for score, text in project.described_scores]
    requirements = [_given(name=entry.name, description=entry.description) for entry in project.requirements]
    settings |= _given(described_scores=described, report=project.report.given)
    return settings | _given(requirements=requirements, locks=lock_entries(project.locks)) | screening_settings(project)


def choice_entry(choice: Choice) -> Document:
    entry: Document = {} if choice.count is None else {"count": choice.count}
    for kind, bounds in choice.bounds():
        ends = {"at_least": bounds.at_least, "at_most": bounds.at_most}
        given = {end: _short(figure) for end, figure in ends.items() if figure is not None}
        entry.setdefault(kind.value, []).append({"of": bounds.of, **given})
    return entry | _given(include=list(choice.include), exclude=list(choice.exclude))


def _alternative(alternative: Alternative) -> Document:
    facts = {name: fact if isinstance(fact, str) else _short(fact) for name, fact in alternative.facts.items()}
    entry = _given(name=alternative.name, description=alternative.description, facts=facts)
    return entry | _given(fails=dict(alternative.fails), withdrawn=alternative.withdrawn)


def _question(question: OwnQuestion) -> Document:
    return _given(text=question.text, kind=question.kind.value, choices=list(question.choices))


def _about(expert: Expert) -> Document:
    profile = {text: reply if isinstance(reply, str) else _short(reply) for text, reply in expert.profile.items()}
    consented = expert.consented.isoformat() if expert.consented else None
    return _given(profile=profile, consented=consented, entered_by=list(expert.entered_by), language=expert.language)


def _format_needed(project: Project) -> int:
    """The oldest format that holds everything."""
    if _needs_format_3(project):
        return FORMAT
    return SECOND_FORMAT if _needs_format_2(project) else FIRST_FORMAT


def _needs_format_3(project: Project) -> bool:
    if _format_3_settings(project) or project.pooling is Pooling.BAYESIAN:
        return True
    if any(map(_has_format_3_keys, project.criteria)) or any(entry.withdrawn for entry in project.alternatives):
        return True
    for expert in project.experts:
        if expert.left_out or expert.submitted or expert.erased or expert.proposals:
            return True
        if any(answers.last_complete for answers in (*expert.importance.values(), *expert.comparisons.values())):
            return True
    return any(_needs_format_3(earlier.project) for earlier in project.rounds)


def _has_format_3_keys(criterion: Criterion) -> bool:
    return bool(criterion.worth or criterion.agreed) or criterion.pass_mark is not None


def _needs_format_2(project: Project) -> bool:
    if _later_settings(project) or project.rounds or project.fact_names:
        return True
    if any(criterion.compared or criterion.weight is not None for criterion in project.criteria):
        return True
    return any(map(_has_later_keys, project.experts))


def _has_later_keys(expert: Expert) -> bool:
    if _assignment(expert) or _about(expert):
        return True
    comparisons = (*expert.importance.values(), *expert.comparisons.values())
    return any(answers.second or answers.figures or answers.asked_as for answers in comparisons)


def _criterion(criterion: Criterion) -> Document:
    entry = _given(
        name=criterion.name,
        description=criterion.description,
        parent=criterion.parent,
        unit=criterion.unit,
        better=criterion.better,
        compared=criterion.compared,
    )
    if criterion.weight is not None:
        entry["weight"] = _short(criterion.weight)
    if criterion.pass_mark is not None:
        entry["pass_mark"] = _short(criterion.pass_mark)
    entry |= _given(values=_ratings(criterion.values), worth=worth_entry(criterion.worth))
    return entry | _given(agreed=_ratings(criterion.agreed), agreed_reasons=dict(criterion.agreed_reasons))


def _assignment(expert: Expert) -> Document:
    entry: Document = {}
    if not expert.weighs:
        entry["weighs"] = False
    if expert.judges is not None:
        entry["judges"] = list(expert.judges)
    for leaf, names in expert.cannot_judge.items():
        entry.setdefault("cannot_judge", {})[leaf] = names if names == "all" else list(names)
    pages = sorted(expert.left_out, key=lambda page: (page.part, page.criterion or ""))
    left_out = [_given(part=page.part.value, criterion=page.criterion) for page in pages]
    return entry | _given(brought_back=list(expert.brought_back), left_out=left_out)


def _of_alternatives(project: Project, expert: Expert, leaf: str) -> Document:
    answers, ratings = expert.comparisons[leaf], project.ratings(expert, project.criterion[leaf])
    entry = _comparison(answers, of_references=True)
    if any(name not in ratings or ratings[name][1] != figure for name, figure in answers.figures.items()):
        entry["figures"] = {name: _short(figure) for name, figure in answers.figures.items()}
    if answers.asked_as:
        entry["asked_as"] = answers.asked_as.value
    return entry


def scale_entry(scale: Scale) -> str | list[Document]:
    if scale.name:
        return scale.name
    return [{"word": term.word, "value": [_short(value) for value in term.value]} for term in scale.terms]


def _expert(project: Project, expert: Expert) -> Document:
    return {
        "name": expert.name,
        "weight": _short(expert.weight),
        **({} if expert.included else {"included": False}),
        **_given(group=expert.group, email=expert.email, sent=expert.sent, submitted=expert.submitted),
        **_given(erased=expert.erased),
        **_assignment(expert),
        **_about(expert),
        "importance": list(_importance(expert)),
        "ratings": {leaf: _ratings(ratings) for leaf, ratings in expert.ratings.items()},
        "comparisons": {leaf: _of_alternatives(project, expert, leaf) for leaf in expert.comparisons},
        **_given(reasons={leaf: dict(texts) for leaf, texts in expert.reasons.items()}),
        **_given(scores_when_agreed={leaf: dict(scores) for leaf, scores in expert.scores_when_agreed.items()}),
        **screening_answers(expert),
        **_given(spreads={leaf: _short(spread) for leaf, spread in expert.spreads.items()}),
        **_given(
            drafts={leaf: {name: list(row) for name, row in rows.items()} for leaf, rows in expert.drafts.items()}
        ),
    }


def _importance(expert: Expert) -> Iterator[Document]:
    for answers in expert.importance.values():
        if answers.best or answers.worst:
            yield _comparison(answers, of_references=False)
        elif answers.last_complete:  # with no end, only the list of its items says which group it is about
            yield _comparison(answers, of_references=True)


def _last_complete(answers: Answers) -> Document:
    figures = {name: _short(figure) for name, figure in answers.figures.items()}
    asked_as = answers.asked_as.value if answers.asked_as else None
    return _comparison(answers, of_references=False) | _given(figures=figures, asked_as=asked_as)


def _comparison(answers: Answers, of_references: bool) -> Document:
    bo, ow = rows_of(answers)
    rows_tell_items = len(bo) == len(answers.items)
    return _given(
        references=list(answers.items) if of_references and not rows_tell_items else None,
        best=answers.best,
        worst=answers.worst,
        best_to_others=bo,
        others_to_worst=ow,
        reason=answers.reason,
        first=_comparison(answers.first, of_references) if answers.first else None,
        last_complete=_last_complete(answers.last_complete) if answers.last_complete else None,
    )


def _ratings(ratings: Mapping[str, Tfn]) -> dict[str, list[float]]:
    return {name: [_short(value) for value in rating] for name, rating in ratings.items()}


def _short(number: float) -> float:
    return int(number) if abs(number) < 1e15 and number == int(number) else number


def _given(**entries: object) -> Document:
    return {key: value for key, value in entries.items() if value}
