"""The tables of a choice under limits."""

from collections.abc import Iterator

from solver.choosing.chances import Chances
from solver.choosing.decision import Decision
from solver.choosing.explanation import Explanation
from solver.choosing.limits import Budget
from solver.method.selection import Members
from solver.project.choice import fact_text
from solver.report import choice_sentences
from solver.report.columns import CellFormat, CellValue, Column, Table, columns, named_columns
from solver.report.result_tables import alternative_link

EXPLAINED = 10  # of those that are left out, from the best down


def left_out(decision: Decision) -> list[int]:
    chosen = set(decision.chosen)
    return [place for place in range(len(decision.limits.names)) if place not in chosen]


def _leads(decision: Decision, members: Members | list[int]) -> Iterator[list[CellValue]]:
    """Rank, name and score."""
    result = decision.result
    for place in members:
        index = result.panel.order[place]
        yield [result.panel.ranks[index], alternative_link(result, index), result.panel.scores[index]]


def _with_facts(decision: Decision, members: Members | list[int]) -> tuple[list[Column], list[list[CellValue]]]:
    heads, rows = columns("Rank:whole", "Alternative", "Score:score"), list(_leads(decision, members))
    for name in decision.limits.facts_used:
        values = decision.limits.facts.values(name)
        has_labels = any(isinstance(value, str) for value in values)
        heads.append(Column(name, CellFormat.TEXT if has_labels else CellFormat.AMOUNT))
        for row, place in zip(rows, members, strict=True):
            value = values[place]
            row.append(fact_text(value) if has_labels and value is not None else value)
    return heads, rows


def chosen(decision: Decision) -> Table:
    heads, rows = _with_facts(decision, decision.chosen)
    totals = decision.totals(decision.chosen)
    rows.append([None, "Total", decision.score, *map(totals.get, decision.limits.facts_used)])
    limits = "; ".join(limit.text for limit in decision.limits.all)
    return Table("The chosen set", heads, rows, f"The limits: {limits}.", len(decision.chosen))


def reasons(explanation: Explanation) -> Table:
    decision = explanation.decision
    places = left_out(decision)[:EXPLAINED]
    rows = list(_leads(decision, places))
    for row, place in zip(rows, places, strict=True):
        row.append(choice_sentences.why_not(explanation, place))
    return Table("Why others are left out", columns("Rank:whole", "Alternative", "Score:score", "Why"), rows)


def next_best(explanation: Explanation) -> Table:
    decision = explanation.decision
    rows: list[list[CellValue]] = []
    for found in (decision.found, *explanation.next_best):
        score, totals = decision.selector.total(found.chosen), decision.totals(found.chosen)
        rows.append([choice_sentences.difference(decision, found), score, score - decision.score, *totals.values()])
    heads = columns("Set", "Score:score", "Change:change") + named_columns(decision.limits.totalled, CellFormat.AMOUNT)
    return Table("The next-best sets", heads, rows, marked=1)


def budgets(explanation: Explanation, budget: Budget) -> Table:
    decision = explanation.decision
    rows: list[list[CellValue]] = []
    for purchase in explanation.curve(budget):
        change = purchase.score - decision.score
        rows.append([purchase.cost, purchase.score, change, choice_sentences.difference(decision, purchase.found)])
    heads = [Column(budget.of, CellFormat.AMOUNT), *columns("Score:score", "Change:change", "Set")]
    note = (
        "Each is the best set at its total, under the other limits. Where many lie close together, only some are shown."
    )
    return Table("What another budget buys", heads, rows, note)


def chances(decision: Decision, found: Chances) -> Table:
    members = [*decision.chosen, *left_out(decision)]
    heads, rows = _with_facts(decision, members)
    for row, place in zip(rows, members, strict=True):
        row += ["Yes" if place in decision.chosen else "", found.by_place[place] if found.draws else None]
    note = "No draw could be solved in the time."
    if found.draws:
        note = (
            f"The best set was found again in each of {found.draws:,} simulated draws. The sampling error is at most "
            f"±{98 / found.draws**0.5:.1f} percentage points (95% confidence)."
        )
    heads += columns("Chosen", "In the best set:chance")
    return Table("The chance of being chosen", heads, rows, note, len(decision.chosen))
