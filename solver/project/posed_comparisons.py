"""Which comparison of alternatives is put to an expert. It is always about today's ratings and values."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from solver.method.fuzzy import Tfn
from solver.method.references import choose_references, extremes, repair_references
from solver.project.last_complete import is_complete
from solver.project.readiness import among, applying_comparison, counted_comparison, possible_references
from solver.project.value import Answers, Criterion, Expert, Project

Ends = tuple[str | None, str | None]


def posed_references(project: Project, expert: Expert, leaf: Criterion) -> Answers:
    """The comparison to put to the expert once the ratings are in: the one begun, or a fresh one."""
    given = applying_comparison(project, expert, leaf)
    if leaf.compared:
        return among(given or Answers(()), project.asked_alternatives(expert, leaf))
    ratings = project.ratings(expert, leaf)
    if given and not (given.figures and ratings):
        return given
    counted = counted_comparison(project, expert, leaf)
    if given is None and counted:
        given = counted.answers
    if not (counted and counted.stands):
        ratings = possible_references(project, expert, leaf)
    posed = _on_todays_figures(given or Answers(()), ratings, leaf, project.references)
    if counted and counted.stands:
        return posed
    return _with_an_open_question(posed)


def _with_an_open_question(posed: Answers) -> Answers:
    """The comparison with at least one question open.

    Only an answer can make a fresh comparison the one that counts, so it is never posed complete.
    """
    if not is_complete(posed):
        return posed
    return replace(posed, pairs={pair: posed.pairs[pair] for pair in posed.questions[1:]})


def moved_figures(shown: Mapping[str, float], ratings: Mapping[str, Tfn]) -> dict[str, float]:
    """The figures that were shown for those references whose value is now another."""
    return {name: figure for name, figure in shown.items() if name in ratings and ratings[name][1] != figure}


def _on_todays_figures(outdated: Answers, ratings: Mapping[str, Tfn], leaf: Criterion, count: int) -> Answers:
    """References for today's values, with the answers that were about two references that are as they were."""
    moved = moved_figures(outdated.figures, ratings)
    if moved or not outdated.figures:
        references = choose_references(ratings, count)
    else:
        references = repair_references(outdated.items, ratings, count)
    if len(references) == 1:
        return Answers(references)
    unchanged = {name for name in outdated.items if name in ratings and name not in moved}
    own_best = outdated.best if outdated.best in unchanged else None
    own_worst = outdated.worst if outdated.worst in unchanged else None
    proposed = extremes(references, ratings, leaf.better)
    best, worst = ends_among((own_best, own_worst), unchanged, references, proposed)
    posed = Answers(references, best, worst, reason=outdated.reason)
    still_true = [pair for pair in posed.questions if pair in outdated.pairs and set(pair) <= unchanged]
    return replace(posed, pairs={pair: outdated.pairs[pair] for pair in still_true})


def ends_among(given: Ends, earlier: Collection[str], items: Sequence[str], proposed: tuple[str, str]) -> Ends:
    """The best and the worst among new references.

    The expert's own best and worst stand, unless one is gone or a new reference is rated beyond it.
    """
    best, worst = (own if own in items and new in earlier else new for own, new in zip(given, proposed, strict=True))
    return proposed if best == worst else (best, worst)
