"""What each results page shows."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from elicitation.results.blocks import Asked, Block, Chart, Select, shown
from elicitation.results.choosing import choose
from solver.files.cells.numbers import Notation, NumberError
from solver.project.parts import Part
from solver.project.subsets import by_each_method
from solver.report import (
    answer_tables,
    asking_table,
    panel_tables,
    profile_tables,
    result_tables,
    robustness_tables,
    round_tables,
    sentences,
)
from solver.report.method_tables import compare_methods
from solver.scoring.notices import comparison_notices, scale_notices
from solver.scoring.result import Check, ExpertResult, Result
from solver.solve import problems_of, solve


def overview(asked: Asked) -> Iterator[Block]:
    result, analysis = asked.result, asked.analysis
    simulated = asked.work.simulated(analysis) if result.project.alternatives else False
    yield Block("In brief", sentences.findings(analysis, simulated), lead=True)
    if result.is_assumed:
        yield Block("What was assumed", notices=result.assumptions)
    if result.project.alternatives:
        table = result_tables.ranking(result, analysis.simulation if simulated else None)
        chart = Chart("ranking", "Each alternative's score with its uncertainty") if simulated else None
        yield shown(table, sentences.effort_saved(result), chart=chart)
    yield from _weights(asked)
    if result.project.alternatives:
        yield shown(result_tables.priorities(result))
    if result.notices:
        yield Block("Warnings", notices=result.notices)
    if (checks := answer_tables.consistency(result)).rows:
        yield shown(checks)


def _weights(asked: Asked) -> Iterator[Block]:
    chart = Chart("weights", "Each criterion's weight with its fuzzy range")
    yield shown(result_tables.weights_ranked(asked.result), sentences.heaviest(asked.result), chart=chart)
    if tree := result_tables.weights_tree(asked.result):
        yield shown(tree)


def ask_next(asked: Asked) -> Iterator[Block]:
    wanted = asked.analysis.next_questions
    yield shown(asking_table.to_ask(wanted), asking_table.most_wanted(asked.result, wanted))


def _leaf_select(asked: Asked) -> Select:
    return asked.select(
        "leaf", "Criterion", result_tables.leaf_names(asked.result), result_tables.leaves_by_weight(asked.result)
    )


def priorities(asked: Asked) -> Iterator[Block]:
    result, leaf = asked.result, _leaf_select(asked)
    name = result.project.leaves[leaf.chosen].name
    yield shown(
        result_tables.priorities(result, weighted=True), chart=Chart("contributions", "Each score split by criterion")
    )
    table = result_tables.references(result, [leaf.chosen])
    if table.rows:
        chart = Chart("curve", f"The line from rating to priority for {name}", leaf.chosen)
        yield Block("From rating to priority", (), chart, table, [leaf])
    else:
        yield Block("From rating to priority", [sentences.no_line(result, leaf.chosen)], selects=[leaf])


def certainty(asked: Asked) -> Iterator[Block]:
    analysis = asked.analysis
    if asked.work.simulated(analysis):
        chart = Chart("rank-chances", "The chance of each rank for each alternative")
        yield shown(robustness_tables.rank_chances(analysis), *sentences.standing(analysis), chart=chart)
    yield shown(robustness_tables.stable_ranges(analysis), sentences.nearest_limit(analysis))
    if asked.work.decided(analysis):
        yield shown(robustness_tables.decisive_answers(analysis))


def what_if(asked: Asked) -> Iterator[Block]:
    result, leaf = asked.result, _leaf_select(asked)
    weight = float(result.panel.leaf_weights[leaf.chosen])
    if asked.query.get("weight-of") == str(leaf.chosen):  # a slider left over from another criterion does not count
        with suppress(NumberError):
            weight = min(1, max(0, Notation().number(asked.query.get("weight")) / 100))
    table = result_tables.what_if(result, leaf.chosen, weight)
    lead = "Move one weight; the others keep their proportions. No stored answer changes."
    yield Block(
        "What if a weight were different?", [lead, f"{table.title}:"], None, table, [leaf], round(100 * weight, 1)
    )
    chart = Chart("sensitivity", "Scores against the weight of one criterion", leaf.chosen)
    yield shown(robustness_tables.order_changes(result, leaf.chosen), chart=chart)


def head_to_head(asked: Asked) -> Iterator[Block]:
    """The address names the two by their places in the whole list, which stay the same whoever is shown."""
    result, names = asked.result, asked.source.whole.alternative_names
    places = {name: place for place, name in enumerate(names)}
    ranked = {places[result.project.alternative_names[index]]: index for index in result.panel.order}
    first = asked.select("first", "Compare", names, list(ranked))
    second = asked.select("second", "with", names, [place for place in ranked if place != first.chosen])
    one, other = ranked[first.chosen], ranked[second.chosen]
    lead = [sentences.duel(asked.analysis, one, other)] if asked.work.simulated(asked.analysis) else []
    yield Block("Head to head", lead, None, result_tables.head_to_head(result, one, other), [first, second])


def panel(asked: Asked) -> Iterator[Block]:
    result, analysis = asked.result, asked.analysis
    yield shown(panel_tables.members(analysis), sentences.agreement(result), sentences.dependence(analysis))
    if len(result.weighers) > 1:
        chart = Chart("panel", "The spread of each criterion's weight across the experts")
        yield shown(panel_tables.weight_spread(result), sentences.widest_disagreement(result), chart=chart)
    if len(result.scorers) > 1:
        yield shown(panel_tables.disputed_alternatives(result))
    if result.weighers:
        yield shown(panel_tables.expert_weights(result))
    if asked.work.simulated(analysis):
        yield shown(panel_tables.outweighing(analysis))
    counting = [solved.expert for solved in result.experts]
    described = profile_tables.description(result.project.questions, counting)
    for table in (described, profile_tables.replies_by_expert(result.project, counting)):
        if table.rows:
            yield shown(table)


def rounds(asked: Asked) -> Iterator[Block]:
    result, solved_rounds = asked.result, asked.analysis.solved_rounds
    yield Block("What moved", round_tables.what_moved(result, solved_rounds), lead=True)
    if result.project.alternatives:
        yield shown(round_tables.ranking_by_round(result, solved_rounds))
    chart = Chart("rounds", "Each criterion's weight in the last two rounds")
    yield shown(round_tables.weights_by_round(result, solved_rounds), chart=chart)
    yield shown(round_tables.agreement_by_round(solved_rounds))
    yield shown(round_tables.revisions(result, solved_rounds))


def methods(asked: Asked) -> Iterator[Block]:
    projects, memo = by_each_method(asked.result.project), asked.analysis.memo
    if asked.work.solved([problem for p in projects for problem in problems_of(p)], memo, "Solving by every method"):
        results = [solve(project, memo) for project in projects]
        own = f"This project uses {asked.result.project.options.method}."
        yield Block("Compare methods", [sentences.methods_agree(results), own], lead=True)
        yield from map(shown, compare_methods(asked.result, results))


def alternative(asked: Asked) -> Iterator[Block]:
    result = asked.result
    index = asked.index("index", len(result.project.alternatives))
    entry = result.project.alternatives[index]
    yield Block(entry.name, [sentences.place_of(result, index), entry.description], lead=True)
    yield shown(answer_tables.score_parts(result, index))
    yield shown(answer_tables.trace(result, index))


def chosen_check(asked: Asked) -> tuple[ExpertResult, Check]:
    solved = asked.result.experts[asked.index("expert", len(asked.result.experts))]
    return solved, solved.checks[asked.index("check", len(solved.checks))]


def comparison(asked: Asked) -> Iterator[Block]:
    solved, check = chosen_check(asked)
    scale = asked.result.project.options.answer_scale
    notices = list(comparison_notices(check.comparison, check.consistency, check.answers.items, scale))
    notices += scale_notices(scale)
    yield Block(f"{check.about}, by {solved.expert.name}", sentences.about_check(check), notices=notices, lead=True)
    marked = asked.index("question", len(check.answers.pairs)) if "question" in asked.query else None
    yield shown(answer_tables.questions(check.answers, scale, marked))
    if check.answers.first:
        yield shown(replace(answer_tables.questions(check.answers.first, scale), title="As first answered"))
    yield shown(answer_tables.solved_comparison(check))
    place = {key: asked.query.get(key, "0") for key in ("expert", "check")}
    files: list[tuple[str, dict[str, str]]] = []
    if asked.result.project.options.is_an_lp:
        files.append(("Weights (LP)", {}))
    if check.part is Part.REFERENCES and check.criterion in solved.curves:
        files.append(("Choice of references (MILP)", {"model": "references"}))
    for item, name in enumerate(check.answers.items if check.weights.intervals else ()):
        files += [
            (f"{word} weight of {name} (LP)", {"model": word.lower(), "item": str(item)})
            for word in ("Least", "Greatest")
        ]
    downloads = [(label, asked.source.url("model.lp", **place, **query)) for label, query in files]
    if downloads:
        yield Block("For audit", ["HiGHS solves each of these files to the same optimum."], downloads=downloads)


def _ranks(result: Result) -> bool:
    return bool(result.project.alternatives)


@dataclass(frozen=True)
class Page:
    title: str
    build: Callable[[Asked], Iterator[Block]]
    applies: Callable[[Result], bool] = bool
    in_menu: bool = True


PAGES = {
    "": Page("Overview", overview),
    "ask-next": Page("What to ask next", ask_next, asking_table.lacks_answers),
    "priorities": Page("Why this order", priorities, _ranks),
    "certainty": Page("How sure", certainty, _ranks),
    "what-if": Page("What if", what_if, lambda result: _ranks(result) and len(result.project.leaves) > 1),
    "head-to-head": Page("Head to head", head_to_head, lambda result: len(result.project.alternatives) > 1),
    "choose": Page("Choose", choose, _ranks),
    "panel": Page("Panel", panel, lambda result: result.is_panel),
    "rounds": Page("Rounds", rounds, round_tables.has_rounds),
    "methods": Page("Compare methods", methods),
    "alternative": Page("One alternative", alternative, _ranks, in_menu=False),
    "comparison": Page("One comparison", comparison, in_menu=False),
}
