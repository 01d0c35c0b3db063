"""What a result had to assume for want of answers, in the analyst's words."""

from collections.abc import Iterator

import numpy as np

from solver.project.messages import listed, message, paragraph, plural, quoted
from solver.project.parts import Page, Part
from solver.project.value import Project
from solver.scoring.result import Check, Notice, Result

ROUGH_ORDER = "The order below the shortlist is rough, as the short questionnaire stops asking about long shots."
NEWCOMER_TAKES_POOLED_WEIGHT = (
    "{comparison}: the answers of {experts} do not cover {items}. For them, what is new is assumed to take the weight "
    "that the other experts give it, and the rest keep their ratios."
)
NEWCOMER_TAKES_EVEN_SHARE = (
    "{comparison}: the answers of {experts} do not cover {items}. For them, what is new is assumed to take an even "
    "share, and the rest keep their ratios."
)
VALUES_NOT_COMPARED = (
    "Nobody has compared alternatives on {criteria}, so priority is assumed to rise in a straight line from the worst "
    "value to the best."
)
VALUES_LEFT_OUT = (
    "No comparison of alternatives on {criteria} counts, so priority is assumed to rise in a straight line from the "
    "worst value to the best."
)
RATINGS_NOT_COMPARED = (
    "{experts} rated {criteria} without comparing alternatives, so priority is assumed to rise in a straight line from "
    "their lowest rating to their highest."
)
RATINGS_LEFT_OUT = (
    "{experts} rated {criteria} with no comparison that counts, so priority is assumed to rise in a straight line from "
    "their lowest rating to their highest."
)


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
        yield Notice("unrated", _about_the_unrated(result))


def _about_the_unrated(result: Result) -> str:
    return plural(
        len(result.unrated),
        "{names} is not yet rated on any criterion, and so not ranked.",
        "{names} are not yet rated on any criterion, and so not ranked.",
        names=quoted(result.unrated),
    )


def _about_the_short_questionnaire(result: Result) -> str:
    count = int(result.set_aside.any(axis=0).sum())
    if not count:
        return ROUGH_ORDER
    assumed = plural(
        count,
        "For {count:,} alternative, the mean {figure} of the others is assumed where nobody was asked.",
        "For {count:,} alternatives, the mean {figure} of the others is assumed where nobody was asked.",
        figure=_figure(result.project),
    )
    return paragraph(ROUGH_ORDER, assumed)


def _about_weights(result: Result) -> Iterator[Notice]:
    for parent in result.uncompared_groups:
        if result.project.is_locked and result.project.typed_weights(parent):  # they are the rule, and no assumption
            continue
        group = message("the sub-criteria of “{parent}”", parent=parent) if parent else "the criteria"
        is_left_out = any(Page(Part.IMPORTANCE, parent) in expert.left_out for expert in result.project.experts)
        if result.project.typed_weights(parent):
            code, template = "typed_weights", "Nobody has compared {group}, so the typed weights are used."
            if is_left_out:
                template = "No comparison of {group} counts, so the typed weights are used."
        else:
            code, template = "equal_weights", "Nobody has compared {group}, so they are assumed to weigh the same."
            if is_left_out:
                template = "No comparison of {group} counts, so they are assumed to weigh the same."
        yield Notice(code, message(template, group=group))


def _about_even_shares(result: Result, parent: str | None) -> Iterator[Notice]:
    template = (
        "“{name}” has no weight yet, so it is assumed to take 1/{siblings} of its group. The others keep their ratios."
    )
    for name in result.unweighed(parent):
        yield Notice("even_share", message(template, name=name, siblings=len(result.project.groups[parent])))


def _about_newcomers(result: Result) -> Iterator[Notice]:
    """The notices about items that some experts have compared, and others have not."""
    experts: dict[tuple[str, tuple[str, ...], bool], list[str]] = {}
    for solved in result.experts:
        for check in solved.checks:
            if lacking := tuple(name for name in check.lacking if not _is_unweighed(result, check, name)):
                is_pooled = check.part is Part.REFERENCES or result.pool.local.is_fully_compared(check.criterion)
                experts.setdefault((check.about, lacking, is_pooled), []).append(solved.expert.name)
    for (about, lacking, is_pooled), names in experts.items():
        template = NEWCOMER_TAKES_POOLED_WEIGHT if is_pooled else NEWCOMER_TAKES_EVEN_SHARE
        text = message(template, comparison=about, experts=listed(names, most=4), items=quoted(lacking))
        yield Notice("newcomer_weight", text)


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
        template = VALUES_LEFT_OUT if _is_any_left_out(result, measured) else VALUES_NOT_COMPARED
        yield Notice("straight_line", message(template, criteria=quoted(measured)))
    for experts, leaves in rated.items():
        template = RATINGS_LEFT_OUT if _is_any_left_out(result, leaves) else RATINGS_NOT_COMPARED
        yield Notice("straight_line", message(template, experts=listed(experts, most=4), criteria=quoted(leaves)))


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
            yield Notice("missing_cells", _about_missing_cells(project, leaf.name, lacking))
    if unscored:
        template = "Nothing is scored on {criteria}, so all alternatives are assumed equal there."
        yield Notice("unscored_criterion", message(template, criteria=quoted(unscored)))


def _figure(project: Project) -> str:
    return "worth" if project.on_fixed_scale else "priority"


def _about_missing_cells(project: Project, leaf: str, lacking: list[str]) -> str:
    return plural(
        len(lacking),
        "On “{leaf}” the mean {figure} of the others is assumed for {count:,} alternative with no rating: {names}.",
        "On “{leaf}” the mean {figure} of the others is assumed for {count:,} alternatives with no rating: {names}.",
        leaf=leaf,
        figure=_figure(project),
        names=quoted(lacking),
    )
