"""Around the chosen set: what another budget buys, why others are left out, and the sets that come next."""

from collections.abc import Iterator

from solver.choosing.decision import Decision
from solver.choosing.explanation import Explanation
from solver.choosing.limits import Budget, format_amount
from solver.method.ranks import EQUAL_SCORES
from solver.method.selection import FoundSet, Members
from solver.project.messages import listed, message, quoted
from solver.report.columns import CellFormat, CellValue, Column, named_columns
from solver.report.context import ReportContext
from solver.report.document import Figure, Paragraph, Section, Table, commentary, table_section
from solver.report.section_builder import section
from solver.report.sections.choice import exchange, has_decision, names_of, not_chosen, ranked_rows, totals_of
from solver.report.slow_analyses import OTHER_SETS
from solver.report.values import as_score, ranking_columns, score_change_column, score_column

EXPLAINED = 10  # of those that are left out, from the best down


@section("budgets", has_decision, needs=[OTHER_SETS])
def budgets(context: ReportContext) -> Iterator[Section]:
    explanation = context.analysis.explanation
    for number, budget in enumerate(explanation.decision.limits.budgets):
        table = _budget_table(explanation, budget)
        sentence = Paragraph(_a_little_more(explanation, budget))
        chart = Figure("budget", message("The best total score at each total of {fact}", fact=budget.of), number)
        yield table_section(table, sentence, chart, sheet_name="Budget")


@section("left-out", has_decision, needs=[OTHER_SETS], parameters=["why-not"])
def left_out(context: ReportContext) -> Iterator[Section]:
    explanation, decision = context.analysis.explanation, context.analysis.decision
    if places := not_chosen(decision):
        select = context.select("why-not", "Why not", decision.limits.names, places)
        answer = commentary(f"{decision.limits.names[select.chosen]}: {why_not(explanation, select.chosen)}")
        table = reasons_table(explanation)
        yield Section(table.title, [answer, table], sheet_name="Left out", selects=[select])


@section("next-best-sets", has_decision, needs=[OTHER_SETS])
def next_best_sets(context: ReportContext) -> Iterator[Section]:
    yield table_section(_next_best_table(context.analysis.explanation), sheet_name="Next-best sets")


def why_not(explanation: Explanation, place: int) -> str:
    """Says why the alternative at this place in the ranking is left out."""
    decision, reason = explanation.decision, explanation.why_not(place)
    if place in decision.limits.ruled_out:
        return message("It is ruled out by “{limit}”.", limit=reason.barred_by[0].text)
    if reason.barred_by:
        limits = quoted((limit.text for limit in reason.barred_by), 10)
        return message("No set that has it meets {limits}.", limits=limits)
    if reason.instead is None:
        return "No set that has it was found in the time."
    members = reason.instead.chosen
    totals = totals_of(decision, members)
    is_proved = reason.instead.bound is None
    if totals and is_proved:
        template = "Taking it would {effects}, with {totals}."
    elif totals:
        template = "Taking it would {effects}, with {totals}, by the best set found in the time."
    elif is_proved:
        template = "Taking it would {effects}."
    else:
        template = "Taking it would {effects}, by the best set found in the time."
    return message(template, effects=_effects_of_taking(decision, place, members), totals=listed(totals))


def _effects_of_taking(decision: Decision, place: int, members: Members) -> str:
    going = names_of(decision, sorted({*decision.chosen} - {*members}))
    coming = names_of(decision, sorted({*members} - {*decision.chosen, place}))
    on_the_score = _effect_on_the_score(decision, members)
    if going and coming:
        template = "displace {going}, bring in {coming}, and {on_the_score}"
    elif going:
        template = "displace {going}, and {on_the_score}"
    elif coming:
        template = "bring in {coming}, and {on_the_score}"
    else:
        return on_the_score
    return message(template, going=going, coming=coming, on_the_score=on_the_score)


def _effect_on_the_score(decision: Decision, members: Members) -> str:
    lost = decision.score - decision.selector.total(members)
    change = as_score(decision.result.project, abs(lost))
    if lost > EQUAL_SCORES:
        return message("lower the score by {change}", change=change)
    if lost < -EQUAL_SCORES:
        return message("raise the score by {change}", change=change)
    return "leave the score as it is"


def _a_little_more(explanation: Explanation, budget: Budget) -> str:
    """Says what the cheapest better set would cost."""
    decision, step = explanation.decision, explanation.next_step(budget)
    if step is None:
        return message("No better set was found at any total of {fact}.", fact=budget.of)
    template = "The next better set needs {fact} {cost}, which is no more: {exchange}, for {gain} more in score."
    if step.cost > budget.at_most:
        template = (
            "The next better set needs {fact} {cost}, which is {extra} more: {exchange}, for {gain} more in score."
        )
    return message(
        template,
        fact=budget.of,
        cost=format_amount(step.cost),
        extra=format_amount(step.cost - budget.at_most),
        exchange=exchange(decision, decision.chosen, step.found.chosen),
        gain=as_score(decision.result.project, step.score - decision.score),
    )


def _difference(decision: Decision, other: FoundSet) -> str:
    """Says how another set differs from the chosen one."""
    if other.chosen == decision.chosen:
        return "The chosen set"
    text = exchange(decision, decision.chosen, other.chosen, stands_alone=True)
    if other.bound is None:
        return text
    return message("{exchange} (the best found in the time)", exchange=text)


def reasons_table(explanation: Explanation) -> Table:
    decision = explanation.decision
    places = not_chosen(decision)[:EXPLAINED]
    rows = list(ranked_rows(decision, places))
    for row, place in zip(rows, places, strict=True):
        row.append(why_not(explanation, place))
    return Table("Why others are left out", [*ranking_columns(decision.result.project), Column("Why")], rows)


def _score_and_change(decision: Decision) -> list[Column]:
    return [score_column(decision.result.project), score_change_column(decision.result.project)]


def _next_best_table(explanation: Explanation) -> Table:
    decision = explanation.decision
    rows: list[list[CellValue]] = []
    for found in (decision.found, *explanation.next_best):
        score, totals = decision.selector.total(found.chosen), decision.totals(found.chosen)
        rows.append([_difference(decision, found), score, score - decision.score, *totals.values()])
    heads = [Column("Set"), *_score_and_change(decision), *named_columns(decision.limits.totalled, CellFormat.AMOUNT)]
    return Table("The next-best sets", heads, rows, marked=1)


def _budget_table(explanation: Explanation, budget: Budget) -> Table:
    decision = explanation.decision
    rows: list[list[CellValue]] = []
    for point in explanation.curve(budget):
        change = point.score - decision.score
        rows.append([point.cost, point.score, change, _difference(decision, point.found)])
    heads = [Column(budget.of, CellFormat.AMOUNT), *_score_and_change(decision), Column("Set")]
    note = (
        "Each is the best set at its total, under the other limits. Where many lie close together, only some are shown."
    )
    return Table("What another budget buys", heads, rows, note)
