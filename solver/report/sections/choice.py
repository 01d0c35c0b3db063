"""The best set under the project's limits, and how sure that choice is."""

from collections.abc import Iterator

from solver.analysis import Analysis
from solver.choosing.chances import Chances
from solver.choosing.decision import Decision
from solver.choosing.limits import format_amount
from solver.method.ranks import EQUAL_SCORES
from solver.method.selection import Members
from solver.project.choice import fact_text
from solver.project.messages import listed, message, paragraph, plural
from solver.report.columns import CellFormat, CellValue, Column, columns
from solver.report.context import ReportContext
from solver.report.document import Downloads, Figure, ModelFile, Notices, Paragraph, Section, Table, table_section
from solver.report.section_builder import has_ranking, section
from solver.report.slow_analyses import CHOICE_CHANCES, RANKING_SIMULATION
from solver.report.values import alternative_link, as_score, ranking_columns

NAMED = 12  # the most alternatives that a sentence names
NO_LIMITS = "Fill in a limit, such as how many to choose or what they may cost, and the best set appears here."


def _has_limits(analysis: Analysis) -> bool:
    return bool(analysis.result.project.choice)


def has_decision(analysis: Analysis) -> bool:
    """Whether there are limits, and a set was found under them."""
    return _has_limits(analysis) and not analysis.choice_problems


@section("what-to-take", has_ranking)
def what_to_take(context: ReportContext) -> Iterator[Section]:
    analysis = context.analysis
    if not _has_limits(analysis):
        advice = "No limits were set." if context.is_frozen else NO_LIMITS
        yield Section("What to take", [Paragraph(advice)], is_lead=True)
    elif problems := analysis.choice_problems:
        yield _nothing_chosen(problems)
    else:
        yield Section("What to take", [Paragraph(text) for text in verdict(analysis.decision)], is_lead=True)


@section("chosen-set", has_decision)
def chosen_set(context: ReportContext) -> Iterator[Section]:
    decision = context.analysis.decision
    if decision.limits.budgets:
        chart = Figure("score-and-cost", "Each alternative's score against its cost")
        yield table_section(chosen_table(decision), chart)
    else:
        yield table_section(chosen_table(decision))


@section("explained-choice", _has_limits)
def explained_choice(context: ReportContext) -> Iterator[Section]:
    """What to take and the chosen set in one section, for a sheet that must stand by itself."""
    if problems := context.analysis.choice_problems:
        yield _nothing_chosen(problems)
    else:
        decision = context.analysis.decision
        yield table_section(chosen_table(decision), *map(Paragraph, verdict(decision)), sheet_name="Choice")


@section("choice-chances", has_decision, needs=[RANKING_SIMULATION, CHOICE_CHANCES])
def choice_chances(context: ReportContext) -> Iterator[Section]:
    if context.simulation is None:
        return
    table = _chances_table(context.analysis.decision, context.analysis.choice_chances)
    yield table_section(table, sheet_name="Choice chances")


@section("choice-model", has_decision)
def choice_model(context: ReportContext) -> Iterator[Section]:
    advice = Paragraph("Any solver of LP files can solve this model again.")
    yield Section("For audit", [advice, Downloads([ModelFile("The choice (MILP)", {"model": "choice"})])])


def _nothing_chosen(problems: list[str]) -> Section:
    return Section("Nothing is chosen yet", [Notices.of("Why", problems)], sheet_name="Choice")


def choice_in_brief(analysis: Analysis) -> str:
    """The choice in one paragraph of a summary; empty for a project with no limits."""
    if not _has_limits(analysis):
        return ""
    if problems := analysis.choice_problems:
        return paragraph("Nothing is chosen under the limits yet.", problems[0])
    return message("Under the limits: {verdict}", verdict=paragraph(*verdict(analysis.decision)))


def verdict(decision: Decision) -> list[str]:
    """A paragraph that says what to take, and one for each of the decision's warnings."""
    if not decision.chosen and decision.is_optimal:
        return ["No alternative fits within the limits, so none is taken."]
    take = message("Take {names}.", names=names_of(decision, decision.chosen)) if decision.chosen else "Take none."
    totals = [
        message("a score of {score}", score=as_score(decision.result.project, decision.score)),
        *totals_of(decision, decision.chosen),
    ]
    what_it_has = plural(
        len(decision.chosen), "It has {totals}.", "Together they have {totals}.", totals=listed(totals)
    )
    return [paragraph(take, what_it_has, _against_the_top(decision)), *(notice.message for notice in decision.notices)]


def names_of(decision: Decision, members: Members | list[int]) -> str:
    return listed(decision.names(members), NAMED)


def totals_of(decision: Decision, members: Members) -> list[str]:
    """Each total of a set in words, such as “Cost 250”."""
    return [f"{name} {format_amount(total)}" for name, total in decision.totals(members).items()]


def _against_the_top(decision: Decision) -> str:
    size = len(decision.chosen)
    if not size:
        return ""
    top = tuple(range(size))
    if decision.chosen == top:
        return plural(size, "That is the first of the ranking.", "That is the top {count} of the ranking.")
    lost = decision.selector.total(top) - decision.score
    if lost > EQUAL_SCORES:
        one = "Against the first of the ranking, that is {exchange}, for {lost} less in score."
        other = "Against the top {count} of the ranking, that is {exchange}, for {lost} less in score."
    else:
        one = "Against the first of the ranking, that is {exchange}, for the same score."
        other = "Against the top {count} of the ranking, that is {exchange}, for the same score."
    return plural(
        size,
        one,
        other,
        exchange=exchange(decision, top, decision.chosen),
        lost=as_score(decision.result.project, lost),
    )


def exchange(decision: Decision, old: Members, new: Members, stands_alone: bool = False) -> str:
    """How one set differs from another: within a sentence, or as a table's cell where it `stands_alone`."""
    coming, going = names_of(decision, sorted({*new} - {*old})), names_of(decision, sorted({*old} - {*new}))
    if coming and going:
        template = "{coming} in place of {going}"
    elif coming:
        template = "With {coming} as well" if stands_alone else "with {coming} as well"
    else:
        template = "Without {going}" if stands_alone else "without {going}"
    return message(template, coming=coming, going=going)


def not_chosen(decision: Decision) -> list[int]:
    """The places in the ranking of those that are left out."""
    chosen = set(decision.chosen)
    return [place for place in range(len(decision.limits.names)) if place not in chosen]


def ranked_rows(decision: Decision, members: Members | list[int]) -> Iterator[list[CellValue]]:
    """A row with the rank, the name and the score of each member."""
    result = decision.result
    for place in members:
        index = result.panel.order[place]
        yield [result.panel.ranks[index], alternative_link(result, index), result.panel.scores[index]]


def _with_facts(decision: Decision, members: Members | list[int]) -> tuple[list[Column], list[list[CellValue]]]:
    heads, rows = ranking_columns(decision.result.project), list(ranked_rows(decision, members))
    for name in decision.limits.facts_used:
        values = decision.limits.facts.values(name)
        has_labels = any(isinstance(value, str) for value in values)
        heads.append(Column(name, CellFormat.TEXT if has_labels else CellFormat.AMOUNT))
        for row, place in zip(rows, members, strict=True):
            value = values[place]
            row.append(fact_text(value) if has_labels and value is not None else value)
    return heads, rows


def chosen_table(decision: Decision) -> Table:
    heads, rows = _with_facts(decision, decision.chosen)
    totals = decision.totals(decision.chosen)
    rows.append([None, "Total", decision.score, *map(totals.get, decision.limits.facts_used)])
    limits = "; ".join(limit.text for limit in decision.limits.all)
    return Table("The chosen set", heads, rows, message("The limits: {limits}.", limits=limits), len(decision.chosen))


def _chances_table(decision: Decision, found: Chances) -> Table:
    members = [*decision.chosen, *not_chosen(decision)]
    heads, rows = _with_facts(decision, members)
    for row, place in zip(rows, members, strict=True):
        row += ["Yes" if place in decision.chosen else "", found.by_place[place] if found.draws else None]
    note = "No draw could be solved in the time."
    if found.draws:
        note = message(
            "The best set was found again in each of {draws:,} simulated draws. The sampling error is at most "
            "±{error:.1f} percentage points (95% confidence).",
            draws=found.draws,
            error=98 / found.draws**0.5,
        )
    heads += columns("Chosen", "In the best set:chance")
    return Table("The chance of being chosen", heads, rows, note, len(decision.chosen))
