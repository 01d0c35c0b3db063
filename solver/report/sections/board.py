"""The result in everyday words, for a board paper. Nothing here has a symbol or an abbreviation."""

from collections.abc import Iterator

import numpy as np

from solver.analysis import Analysis
from solver.method.fuzzy import Array
from solver.method.ranks import EQUAL_SCORES
from solver.project.messages import count_in_words, counted, listed, message, paragraph, plural
from solver.project.value import ProjectKind
from solver.report.columns import CellValue, columns
from solver.report.context import ReportContext
from solver.report.document import Figure, Paragraph, Section, Table
from solver.report.section_builder import has_ranking, has_two_alternatives, section
from solver.report.sections.agreed_scores import about_moderation
from solver.report.sections.certainty import nearest_threshold
from solver.report.sections.choice import choice_in_brief
from solver.report.sections.leaders import about_the_shortlist, first_place
from solver.report.sections.out_of_the_running import everyone_out_in_words
from solver.report.sections.overview import SHOWN_ROWS
from solver.report.sections.panel import dependence, strength_of_agreement
from solver.report.sections.summary import unrated_in_words
from solver.report.sections.weights import heaviest
from solver.report.slow_analyses import CROSS_CHECKS, RANKING_SIMULATION, STABLE_RANGES
from solver.report.values import as_chance, leaf_names, leaves_by_weight, marked_rows, ranking_columns
from solver.scoring.result import Result

NO_RANKING = "There is no ranking, as the study has no alternatives that are rated."
REASONS = 3  # how many criteria are named on each side


@section("board-finding", uses=[RANKING_SIMULATION])
def board_finding(context: ReportContext) -> Iterator[Section]:
    result, sentences = context.result, []
    if result.project.alternatives:
        sentences.append(paragraph(first_place(result, None), _how_firm(context)))
        sentences += about_the_shortlist(result, None)
    else:
        sentences += [everyone_out_in_words(result), heaviest(result)]
    sentences += [about_moderation(context.analysis), choice_in_brief(context.analysis), unrated_in_words(result)]
    yield Section("In brief", [Paragraph(text) for text in sentences if text], is_lead=True)


@section("no-ranking", lambda analysis: not has_ranking(analysis))
def no_ranking(context: ReportContext) -> Iterator[Section]:
    yield Section("Ranking", [Paragraph(everyone_out_in_words(context.result) or NO_RANKING)])


@section("board-ranking", has_ranking, uses=[RANKING_SIMULATION])
def board_ranking(context: ReportContext) -> Iterator[Section]:
    result, project, panel = context.result, context.result.project, context.result.panel
    shown, heads = panel.order[:SHOWN_ROWS], ranking_columns(project)
    rows = [[panel.ranks[index], project.alternative_names[index], panel.scores[index]] for index in shown]
    notes = ["Scores are out of 100." if project.on_fixed_scale else "A higher score is better."]
    if simulation := context.simulation:
        heads += columns("Chance of being first:chance")
        for row, index in zip(rows, shown, strict=True):
            row.append(_chance_in_words(simulation.first[index]))
    if len(shown) < len(panel.order):
        notes.append(message("These are the first {shown} of {count:,}.", shown=len(shown), count=len(panel.order)))
    table = Table("The ranking", heads, rows, paragraph(*notes), marked_rows(result))
    yield Section("The ranking", [Figure("scores", "The score of each leading alternative"), table])


@section("board-reasons", has_two_alternatives)
def board_reasons(context: ReportContext) -> Iterator[Section]:
    result, names = context.result, context.result.project.alternative_names
    first, second = result.panel.order[:2]
    gains = result.panel.contributions[:, first] - result.panel.contributions[:, second]
    sentences = []
    for one, other, own_gains in ((first, second, gains), (second, first, -gains)):
        template = "{one} does no better than {other} on any criterion."
        if better := _most_gained(result, own_gains):
            template = "{one} gains most over {other} on {criteria}."
        sentences.append(message(template, one=names[one], other=names[other], criteria=listed(better)))
    yield Section("What sets the first two apart", [Paragraph(paragraph(*sentences))])


@section("board-weights")
def board_weights(context: ReportContext) -> Iterator[Section]:
    result, names = context.result, leaf_names(context.result)
    shown = leaves_by_weight(result)[:SHOWN_ROWS]
    rows: list[list[CellValue]] = [[names[leaf], float(result.panel.leaf_weights[leaf])] for leaf in shown]
    note = "A weight is a criterion's share of the decision."
    if len(shown) < len(names):
        rest = plural(len(names) - len(shown), "{count} other criterion", "{count} other criteria")
        rows.append([rest, float(1 - result.panel.leaf_weights[shown].sum())])
    table = Table("The weight of each criterion", columns("Criterion", "Weight:percent"), rows, note)
    yield Section("What mattered", [Paragraph(heaviest(result)), table])


@section("board-certainty", uses=[STABLE_RANGES, CROSS_CHECKS])
def board_certainty(context: ReportContext) -> Iterator[Section]:
    analysis, result = context.analysis, context.result
    checks = []
    if has_two_alternatives(analysis) and len(result.project.leaves) > 1 and context.has(STABLE_RANGES):
        checks.append(nearest_threshold(analysis))
    if has_two_alternatives(analysis) and context.has(CROSS_CHECKS):
        checks.append(_other_methods(analysis))
    panel = [_agreement(result), dependence(analysis)] if result.is_panel else []
    texts = paragraph(*checks), paragraph(*panel, _consistency(result))
    if any(texts):
        yield Section("How sure the result is", [Paragraph(text) for text in texts if text])


@section("board-method")
def board_method(context: ReportContext) -> Iterator[Section]:
    result, project = context.result, context.result.project
    criteria = counted(len(project.leaves), "criterion", "criteria")
    sentences = [_who_answered(result)]
    if any(solved.checks for solved in result.experts) and len(result.uncompared_groups) < len(project.compared_groups):
        template = (
            "The {criteria} were weighed by the Best-Worst Method, in which one names the most and the least important "
            "criterion and compares the others with those two."
        )
        sentences.append(message(template, criteria=criteria))
    if project.alternatives:
        template = "Each alternative's score adds up how good it is on {criteria}, each counted by its weight."
        sentences.append(message(template, criteria=criteria))
    yield Section("How this was worked out", [Paragraph(paragraph(*sentences))])


def _how_firm(context: ReportContext) -> str:
    result, simulation = context.result, context.simulation
    if simulation is None or len(result.project.alternatives) < 2:
        return ""
    leader = result.panel.order[0]
    template = "When the answers are varied within the ranges given, {name} comes first {chance} of the time."
    if simulation.first[leader] < 0.5:
        template = (
            "It is too close to call: when the answers are varied within the ranges given, {name} comes first only "
            "{chance} of the time."
        )
    chance = _chance_in_words(simulation.first[leader])
    return message(template, name=result.project.alternative_names[leader], chance=chance)


def _chance_in_words(chance: float) -> str:
    return as_chance(chance).replace("<", "under ").replace(">", "over ")


def _most_gained(result: Result, gains: Array) -> list[str]:
    names = leaf_names(result)
    return [names[leaf] for leaf in np.argsort(-gains, kind="stable")[:REASONS] if gains[leaf] > EQUAL_SCORES]


def _other_methods(analysis: Analysis) -> str:
    result, checks = analysis.result, analysis.cross_checks.done
    if len(checks) < 2:
        return ""
    winner = result.panel.order[0]
    agreeing = sum(int(check.ranks[winner] == 1) for check in checks)
    template = "Of {count} other recognised ways to rank the same figures, {agreeing} put {name} first."
    if agreeing == len(checks):
        template = "All {count} other recognised ways to rank the same figures also put {name} first."
    elif agreeing == 1:
        template = "Of {count} other recognised ways to rank the same figures, one puts {name} first."
    name = result.project.alternative_names[winner]
    return message(template, count=count_in_words(len(checks)), agreeing=count_in_words(agreeing), name=name)


def _agreement(result: Result) -> str:
    if result.weight_agreement is None:
        return ""
    strength = strength_of_agreement(result.weight_agreement, len(result.weighers))
    return message("The experts agree {strength} on the order of the criteria.", strength=strength)


def _consistency(result: Result) -> str:
    checks = [check for solved in result.experts for check in solved.checks]
    if failing := sum(not check.consistency.consistent for check in checks):
        one = "The answers in the one set of comparisons do not fit together well."
        other = "In {failing:,} of {count:,} sets of comparisons, the answers do not fit together well."
        return plural(len(checks), one, other, failing=failing)
    return "In every set of comparisons, the answers fit together well." if checks else ""


def _who_answered(result: Result) -> str:
    if not result.experts:
        return "No expert has answered, so the result rests on measured values and typed weights."
    if result.project.kind is ProjectKind.ALONE:
        return "The result rests on one person's answers."
    one, other = (
        "The result rests on the answers of one expert.",
        "The result rests on the answers of {count:,} experts.",
    )
    return plural(len(result.experts), one, other)
