"""What has changed since an expert answered a comparison, and which of their answers count meanwhile."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from elicitation.questionnaire.comparison_questions import figure_text, vocabulary_of
from elicitation.questionnaire.comparisons import ExpertComparison
from solver.project.posed_comparisons import moved_figures
from solver.project.readiness import applying_comparison
from solver.project.value import Answers


@dataclass(frozen=True)
class OutdatedAnswers:
    moved: list[tuple[str, str]]  # each reference whose figure has changed, with a sentence that says how
    newcomers: list[str]
    is_optional: bool  # the page shows open questions, but the earlier answers stand
    earlier_answers_count: bool  # until the expert finishes this page


def outdated_answers(expert_comparison: ExpertComparison, posed: Answers) -> OutdatedAnswers:
    project, counted = expert_comparison.stored.project, expert_comparison.counted
    earlier = counted.answers if counted else None
    if earlier is None and expert_comparison.leaf:
        earlier = applying_comparison(project, expert_comparison.expert, expert_comparison.leaf)
    if earlier is None:
        return OutdatedAnswers([], [], False, False)
    newcomers = [name for name in posed.items if name not in earlier.items]
    is_optional = counted is not None and counted.stands and posed.missing > 0
    counts_meanwhile = counted is not None and counted.counts_meanwhile(project.every_answer)
    return OutdatedAnswers(_moved(expert_comparison, earlier), newcomers, is_optional, counts_meanwhile)


def _moved(expert_comparison: ExpertComparison, earlier: Answers) -> list[tuple[str, str]]:
    leaf, ratings = expert_comparison.leaf, expert_comparison.ratings
    if leaf is None:
        return []
    vocabulary, lines = vocabulary_of(expert_comparison.stored.project), []
    for name, figure in moved_figures(earlier.figures, ratings).items():
        then, now = figure_text(leaf, figure, vocabulary), figure_text(leaf, ratings[name][1], vocabulary)
        lines.append(
            (name, _("%(figure)s when these questions began (now %(value)s)") % {"figure": then, "value": now})
        )
    return lines
