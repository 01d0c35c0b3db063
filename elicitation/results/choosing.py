"""What the Choose page shows."""

from collections.abc import Iterator

from elicitation.results.blocks import Asked, Block, Chart, shown
from solver.choosing.chances import can_list_sets
from solver.report import choice_sentences, choice_tables
from solver.scoring.result import Notice

QUICK_ALTERNATIVES = 40
NO_LIMITS = "Fill in a limit, such as how many to choose or what they may cost, and the best set appears here."


def choose(asked: Asked) -> Iterator[Block]:
    analysis = asked.analysis
    if not asked.result.project.choice:
        yield Block("What to take", [NO_LIMITS if asked.source.is_live else "No limits were set."], lead=True)
        return
    if problems := analysis.choice_problems:
        yield Block("Nothing is chosen yet", notices=[Notice("choice", problem) for problem in problems])
        return
    decision = analysis.decision
    yield Block("What to take", choice_sentences.verdict(decision), lead=True)
    chart = Chart("score-and-cost", "Each alternative's score against its cost") if decision.limits.budgets else None
    yield shown(choice_tables.chosen(decision), chart=chart)
    if asked.work.may("Trying other sets", is_quick=len(decision.limits.names) <= QUICK_ALTERNATIVES):
        yield from _other_sets(asked)
    if asked.work.simulated(analysis) and asked.work.may("Choosing again in each draw", can_list_sets(decision)):
        yield shown(choice_tables.chances(decision, analysis.choice_chances))
    download = [("The choice (MILP)", asked.source.url("model.lp", model="choice"))]
    yield Block("For audit", ["Any solver of LP files can solve this model again."], downloads=download)


def _other_sets(asked: Asked) -> Iterator[Block]:
    explanation, decision = asked.analysis.explanation, asked.analysis.decision
    for number, budget in enumerate(decision.limits.budgets):
        chart = Chart("budget", f"The best total score at each total of {budget.of}", number)
        yield shown(
            choice_tables.budgets(explanation, budget), choice_sentences.a_little_more(explanation, budget), chart=chart
        )
    if left_out := choice_tables.left_out(decision):
        select = asked.select("why-not", "Why not", decision.limits.names, left_out)
        place = select.chosen
        sentence = f"{decision.limits.names[place]}: {choice_sentences.why_not(explanation, place)}"
        table = choice_tables.reasons(explanation)
        yield Block(table.title, [sentence], None, table, [select])
    yield shown(choice_tables.next_best(explanation))
