"""What a result had to assume for want of answers, in the analyst's words."""

from collections.abc import Iterator

import numpy as np

from solver.project.names import counted, listed, quoted
from solver.project.parts import Page, Part
from solver.scoring.result import Check, Notice, Result

ROUGH_ORDER = "The order below the shortlist is rough, as the short questionnaire stops asking about long shots."


def assumptions_of(result: Result) -> Iterator[Notice]:
    yield from _about_weights(result)
    for parent in result.project.compared_groups:
        if parent not in result.assumed.equal_groups:
            yield from _about_even_shares(result, parent)
    yield from _about_newcomers(result)
    yield from _about_lines(result)
    yield from _about_cells(result)
    if result.is_rough:
        yield Notice("rough_order", _about_the_short_questionnaire(result))
    if result.unrated:
        verb = "is" if len(result.unrated) == 1 else "are"
        yield Notice("unrated", f"{quoted(result.unrated)} {verb} not yet rated on any criterion, and so not ranked.")


def _about_the_short_questionnaire(result: Result) -> str:
    message = ROUGH_ORDER
    if count := int(result.set_aside.any(axis=0).sum()):
        who = counted(count, "alternative")
        message += f" For {who}, the mean priority of the others is assumed where nobody was asked."
    return message


def _about_weights(result: Result) -> Iterator[Notice]:
    for parent in result.uncompared_groups:
        group = f"the sub-criteria of “{parent}”" if parent else "the criteria"
        why = f"Nobody has compared {group}"
        if any(Page(Part.IMPORTANCE, parent) in expert.left_out for expert in result.project.experts):
            why = f"No comparison of {group} counts"
        if result.project.typed_weights(parent):
            yield Notice("typed_weights", f"{why}, so the typed weights are used.")
        else:
            yield Notice("equal_weights", f"{why}, so they are assumed to weigh the same.")


def _about_even_shares(result: Result, parent: str | None) -> Iterator[Notice]:
    share = f"1/{len(result.project.groups[parent])}"
    for name in result.unweighed(parent):
        yield Notice(
            "even_share",
            f"“{name}” has no weight yet, so it is assumed to take {share} of its group. The others keep their ratios.",
        )


def _about_newcomers(result: Result) -> Iterator[Notice]:
    """Items that some experts have compared, and others have not."""
    experts: dict[tuple[str, tuple[str, ...], bool], list[str]] = {}
    for solved in result.experts:
        for check in solved.checks:
            if lacking := tuple(name for name in check.lacking if not _is_unweighed(result, check, name)):
                is_pooled = check.part is Part.REFERENCES or result.pool.local.is_fully_compared(check.criterion)
                experts.setdefault((check.about, lacking, is_pooled), []).append(solved.expert.name)
    for (about, lacking, is_pooled), names in experts.items():
        share = "the weight that the other experts give it" if is_pooled else "an even share"
        yield Notice(
            "newcomer_weight",
            f"{about}: the answers of {listed(names, most=4)} do not cover {quoted(lacking)}. For them, what is new "
            f"is assumed to take {share}, and the rest keep their ratios.",
        )


def _is_unweighed(result: Result, check: Check, name: str) -> bool:
    return check.part is Part.IMPORTANCE and name in result.assumed.unweighed


def _about_lines(result: Result) -> Iterator[Notice]:
    measured = []
    rated: dict[tuple[str, ...], list[str]] = {}  # leaves, by the experts whose lines are assumed
    for place, leaf in enumerate(result.project.rated_leaves):
        if result.assumed_curve(place):
            measured.append(leaf.name)
        elif experts := tuple(expert.name for expert, curve in result.curves_of(place) if expert and curve.assumed):
            rated.setdefault(experts, []).append(leaf.name)
    if measured:
        why = f"Nobody has compared alternatives on {quoted(measured)}"
        if _is_any_left_out(result, measured):
            why = f"No comparison of alternatives on {quoted(measured)} counts"
        yield Notice(
            "straight_line",
            f"{why}, so priority is assumed to rise in a straight line from the worst value to the best.",
        )
    for experts, leaves in rated.items():
        lack = (
            "with no comparison that counts" if _is_any_left_out(result, leaves) else "without comparing alternatives"
        )
        yield Notice(
            "straight_line",
            f"{listed(experts, most=4)} rated {quoted(leaves)} {lack}, so priority is assumed to rise in a straight "
            "line from their lowest rating to their highest.",
        )


def _is_any_left_out(result: Result, leaves: list[str]) -> bool:
    pages = {Page(Part.REFERENCES, leaf) for leaf in leaves}
    return any(pages & expert.left_out for expert in result.project.experts)


def _about_cells(result: Result) -> Iterator[Notice]:
    project, unscored = result.project, []
    for leaf, has_cell, set_aside in zip(project.rated_leaves, result.has_cell, result.set_aside, strict=False):
        lacking = [project.alternative_names[at] for at in np.flatnonzero(~has_cell & ~set_aside)]
        if not has_cell.any():
            unscored.append(leaf.name)
        elif lacking:
            yield Notice(
                "missing_cells",
                f"On “{leaf.name}” the mean priority of the others is assumed for "
                f"{counted(len(lacking), 'alternative')} with no rating: {quoted(lacking)}.",
            )
    if unscored:
        yield Notice(
            "unscored_criterion",
            f"Nothing is scored on {quoted(unscored)}, so all alternatives are assumed equal there.",
        )
