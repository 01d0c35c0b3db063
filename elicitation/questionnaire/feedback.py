"""Whether the answers to a complete comparison fit together, in everyday words, and what would mend them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.utils.html import escape
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from elicitation.questionnaire.comparison_questions import fill_template, vocabulary_of
from elicitation.questionnaire.comparisons import ExpertComparison, signature
from solver.method.comparison import Comparison
from solver.method.consistency import Consistency, check_consistency
from solver.method.fuzzy import crisp
from solver.method.revisions import smallest_reconciliations
from solver.method.scales import Scale
from solver.project.value import Answers
from solver.project.vocabulary import Vocabulary

SHOWN_CONFLICTS = 3


@dataclass(frozen=True)
class Revision:
    answers: Answers
    changes: list[SafeString]


@dataclass(frozen=True)
class Feedback:
    signature: str
    conflicts: list[SafeString]
    revisions: list[Revision]
    may_keep: bool


def feedback(expert_comparison: ExpertComparison, answers: Answers) -> Feedback | None:
    if answers.missing:
        return None
    project, comparison = expert_comparison.stored.project, answers.comparison()
    scale = project.options.solved_scale
    check = check_consistency(comparison, scale)
    revisions = smallest_reconciliations(comparison, scale)
    vocabulary = vocabulary_of(project)
    conflicts = list(_conflicts(answers.items, comparison, check, scale, vocabulary))[:SHOWN_CONFLICTS]
    if check.failing:
        conflicts.append(escape(_("Answers multiply: 2 times and then 3 times make 6 times.")))
    return Feedback(
        signature(answers),
        conflicts,
        [_revision(answers, revision, vocabulary) for revision in revisions],
        check.consistent or not project.require_consistency,
    )


def _said(step: int, vocabulary: Vocabulary) -> int | str:
    if vocabulary.is_numbered:
        return step
    word = _("“%(word)s”") % {"word": vocabulary.step_words[step]}
    return f"{word} {vocabulary.place_of(step)}"


def _conflicts(
    names: tuple[str, ...], comparison: Comparison, check: Consistency, scale: Scale, vocabulary: Vocabulary
) -> Iterator[SafeString]:
    bo, ow, extreme = comparison.bo, comparison.ow, comparison.best_over_worst
    ends = {"best": names[comparison.best], "worst": names[comparison.worst], "extreme": _said(extreme, vocabulary)}
    if check.backwards:
        text = _("The later questions may have been read backwards: the further above {worst}, the higher the answer.")
        yield fill_template(text, **ends)
    for item in check.failing:
        text = _("You put {best} over {item} at {first}, and {item} over {worst} at {second}.") + " "
        if crisp(scale.value(bo[item])) * crisp(scale.value(ow[item])) > crisp(scale.value(extreme)):
            text += _("Together that is a much wider gap than the {extreme} you gave {best} over {worst} directly.")
        else:
            text += _("Together that is a much narrower gap than the {extreme} you gave {best} over {worst} directly.")
        first, second = _said(bo[item], vocabulary), _said(ow[item], vocabulary)
        yield fill_template(text, item=names[item], first=first, second=second, **ends)
    for item in (item for item in check.above_extreme if item not in check.failing):
        text = _(
            "You gave {value} in a question about {item}, but only {extreme} to {best} over {worst}, the widest gap."
        )
        yield fill_template(text, item=names[item], value=_said(max(bo[item], ow[item]), vocabulary), **ends)
    for one, other in check.reversed_pairs:
        text = _(
            "Compared with {best}, you put {first} ahead of {second}. Compared with {worst}, it is the other way round."
        )
        yield fill_template(text, first=names[one], second=names[other], **ends)


def _revision(answers: Answers, revision: Comparison, vocabulary: Vocabulary) -> Revision:
    text, names, changes = _("Change {more} over {less} from {before} to {after}"), answers.items, []
    for more, less, old, new in revision.changes_from(answers.comparison()):
        before, after = _said(old, vocabulary), _said(new, vocabulary)
        changes.append(fill_template(text, more=names[more], less=names[less], before=before, after=after))
    return Revision(replace(answers, pairs=Answers.of(names, revision).pairs), changes)
