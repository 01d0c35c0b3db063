"""What the expert is told once a comparison is complete, in everyday words."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from django.utils.html import escape
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from elicitation.questionnaire.comparisons import Comparing, signature
from elicitation.questionnaire.wording import sentence, vocabulary_of
from solver.errors import NoResultError
from solver.method.comparison import Comparison
from solver.method.consistency import Consistency, check_consistency
from solver.method.fuzzy import crisp
from solver.method.options import Options
from solver.method.revisions import smallest_reconciliations
from solver.method.scales import Scale
from solver.method.weights import solve_weights
from solver.project.parts import Part
from solver.project.readiness import shown_values
from solver.project.subsets import alone
from solver.project.value import Answers, Project
from solver.project.vocabulary import Vocabulary
from solver.scoring.findings import against_ratings
from solver.solve import solve

SHOWN_CONFLICTS = 3


@dataclass(frozen=True)
class Bar:
    name: str
    share: str
    length: str


@dataclass(frozen=True)
class Revision:
    answers: Answers
    changes: list[SafeString]


@dataclass(frozen=True)
class Feedback:
    signature: str
    bars: list[Bar]
    conflicts: list[SafeString]
    revisions: list[Revision]
    may_keep: bool
    against_ratings: list[SafeString]


def bars(shares: dict[str, float], shown_as: str = ".0%") -> list[Bar]:
    longest = max(shares.values(), default=0) or 1
    ordered = sorted(shares.items(), key=lambda entry: -round(entry[1], 9))
    return [Bar(name, format(share, shown_as), f"{100 * share / longest:.1f}%") for name, share in ordered]


@lru_cache(maxsize=256)
def _implied(comparison: Comparison, options: Options) -> tuple[float, ...]:
    return solve_weights(comparison, options).crisp


def _counted_weights(counted: Answers, shown: tuple[str, ...], options: Options) -> tuple[float, ...]:
    """The shares of the items on the page by an earlier form that had more of them."""
    weights = dict(zip(counted.items, _implied(counted.comparison(), options), strict=True))
    total = sum(weights[name] for name in shown)
    return tuple(weights[name] / total for name in shown)


def feedback(comparing: Comparing, answers: Answers) -> Feedback | None:
    if answers.missing:
        return None
    project, comparison = comparing.stored.project, answers.comparison()
    scale = project.options.solved_scale
    weights, check = _implied(comparison, project.options), check_consistency(comparison, scale)
    if (counted := comparing.counted) and counted.stands and counted.answers.items != answers.items:
        weights = _counted_weights(counted.answers, answers.items, project.options)
    crossed = []
    if comparing.part is Part.REFERENCES and comparing.criterion:
        leaf = project.criterion[comparing.criterion]
        shown = shown_values(answers, project.ratings(project.experts[0], leaf))
        crossed = against_ratings(leaf, answers.items, weights, shown)
    crossing = _("These answers put {worse} above {better}, although the figures shown for them say the opposite.")
    revisions = smallest_reconciliations(comparison, scale)
    vocabulary = vocabulary_of(project)
    conflicts = list(_conflicts(answers.items, comparison, check, scale, vocabulary))[:SHOWN_CONFLICTS]
    if check.failing:
        conflicts.append(escape(_("Answers multiply: 2 times and then 3 times make 6 times.")))
    return Feedback(
        signature(answers),
        bars(dict(zip(answers.items, weights, strict=True))),
        conflicts,
        [_revision(answers, revision, vocabulary) for revision in revisions],
        check.consistent or not project.require_consistency,
        [sentence(crossing, better=better, worse=worse) for better, worse in crossed[:SHOWN_CONFLICTS]],
    )


def own_result(project: Project) -> dict[str, list[Bar]]:
    """The weights and the leading alternatives by the project's one expert, as far as they are that expert's own."""
    try:
        result = solve(replace(alone(project, project.experts[0].name), every_answer=True))
    except NoResultError:
        return {}
    if not result.weighers:
        return {}
    standing, project = result.panel, result.project
    leaders = {
        project.alternative_names[at]: standing.scores[at] for at in standing.order[: max(10, project.shortlist)]
    }
    weights = dict(zip((leaf.name for leaf in project.leaves), standing.leaf_weights, strict=True))
    return {"weights": bars(weights), "ranking": bars(leaders, ".3f") if result.has_cell.any(axis=1).all() else []}


def _said(step: int, vocabulary: Vocabulary) -> int | str:
    return step if vocabulary.is_numbered else _("“%(word)s”") % {"word": vocabulary.answer(step)}


def _conflicts(
    names: tuple[str, ...], comparison: Comparison, check: Consistency, scale: Scale, vocabulary: Vocabulary
) -> Iterator[SafeString]:
    bo, ow, extreme = comparison.bo, comparison.ow, comparison.best_over_worst
    ends = {"best": names[comparison.best], "worst": names[comparison.worst], "extreme": _said(extreme, vocabulary)}
    if check.backwards:
        text = _("The later questions may have been read backwards: the further above {worst}, the higher the answer.")
        yield sentence(text, **ends)
    for item in check.failing:
        text = _("You put {best} over {item} at {first}, and {item} over {worst} at {second}.") + " "
        if crisp(scale.value(bo[item])) * crisp(scale.value(ow[item])) > crisp(scale.value(extreme)):
            text += _("Together that is a much wider gap than the {extreme} you gave {best} over {worst} directly.")
        else:
            text += _("Together that is a much narrower gap than the {extreme} you gave {best} over {worst} directly.")
        first, second = _said(bo[item], vocabulary), _said(ow[item], vocabulary)
        yield sentence(text, item=names[item], first=first, second=second, **ends)
    for item in (item for item in check.above_extreme if item not in check.failing):
        text = _(
            "You gave {value} in a question about {item}, but only {extreme} to {best} over {worst}, the widest gap."
        )
        yield sentence(text, item=names[item], value=_said(max(bo[item], ow[item]), vocabulary), **ends)
    for one, other in check.reversed_pairs:
        text = _(
            "Compared with {best}, you put {first} ahead of {second}. Compared with {worst}, it is the other way round."
        )
        yield sentence(text, first=names[one], second=names[other], **ends)


def _revision(answers: Answers, revision: Comparison, vocabulary: Vocabulary) -> Revision:
    text, names, changes = _("Change {more} over {less} from {before} to {after}"), answers.items, []
    for more, less, old, new in revision.changes_from(answers.comparison()):
        before, after = _said(old, vocabulary), _said(new, vocabulary)
        changes.append(sentence(text, more=names[more], less=names[less], before=before, after=after))
    return Revision(replace(answers, pairs=Answers.of(names, revision).pairs), changes)
