"""Who leads and who is on the shortlist, and how firmly."""

from collections.abc import Iterator
from enum import Enum

from solver.method.fuzzy import Array
from solver.project.messages import listed, message, paragraph, plural
from solver.report.columns import CellFormat, named_columns
from solver.report.context import ReportContext
from solver.report.document import Section, Table, table_section
from solver.report.section_builder import has_ranking, section
from solver.report.slow_analyses import RANKING_SIMULATION
from solver.report.values import as_chance, as_score, chances_by_title, ranking_columns
from solver.robustness.simulation import Simulation
from solver.scoring.result import Result

FIRM, LIKELY, EVEN, CONTENDER = 0.8, 0.6, 0.5, 0.2  # chances
SHORT_RANKING = 10  # a summary shows the whole of one that is no longer


class Outlook(Enum):
    """How a place on the shortlist stands. Each has its clause for one alternative, and for several."""

    SAFE = ("{names} is safe", "{names} are safe")
    SAFE_SO_FAR = ("{names} is safe so far", "{names} are safe so far")
    SHAKY = ("{names} stays if the assumptions hold", "{names} stay if the assumptions hold")
    CLOSE = ("{names} is a close call", "{names} are close calls")


@section("shortlist", has_ranking, uses=[RANKING_SIMULATION])
def shortlist(context: ReportContext) -> Iterator[Section]:
    """The shortlist of a long ranking, or else the ranking itself."""
    result, project = context.result, context.result.project
    title, shown = "Ranking", result.panel.order
    if project.has_shortlist and len(shown) > SHORT_RANKING:
        title, shown = "Shortlist", result.shortlist
    chances = chances_by_title(result, context.simulation, "Chance first", "Chance on shortlist")
    rows = []
    for index in shown:
        place = [result.panel.ranks[index], project.alternative_names[index], result.panel.scores[index]]
        rows.append([*place, *(each[index] for each in chances.values())])
    heads = ranking_columns(project) + named_columns(chances, CellFormat.CHANCE)
    yield table_section(Table(title, heads, rows), sheet_name="Ranking")


def about_the_leaders(result: Result, simulation: Simulation | None) -> list[str]:
    """A paragraph on first place, and up to two on the shortlist. With no simulation they give no chances."""
    return [first_place(result, simulation), *about_the_shortlist(result, simulation)]


def first_place(result: Result, simulation: Simulation | None) -> str:
    project, panel, names = result.project, result.panel, result.project.alternative_names
    best = panel.order[0]
    if len(names) == 1 and result.unrated:
        return message("{name} is the only alternative that is rated.", name=names[best])
    if len(names) == 1:
        return message("{name} is the only alternative.", name=names[best])
    score = as_score(project, panel.scores[best])
    if project.on_fixed_scale:
        score = message("{score} out of 100", score=score)
    level = [names[index] for index in panel.order if panel.ranks[index] == 1]
    if len(level) > 1:
        return message("{names} share first place, with a score of {score}.", names=listed(level), score=score)
    second = panel.order[1]
    lead = message(
        "{leader} leads with a score of {score}, ahead of {second} at {second_score}.",
        leader=names[best],
        score=score,
        second=names[second],
        second_score=as_score(project, panel.scores[second]),
    )
    if result.assumed.is_whole:
        return paragraph(lead, "The lead is not settled, as every score is assumed.")
    if simulation is None:
        return lead
    chances = simulation.first
    if chances[best] < EVEN:  # which it is too if another comes first more often
        return paragraph("It is too close to call.", lead, _beside_its_rival(result, chances))
    return paragraph(lead, message(_firmness_template(result, best, chances[best]), chance=as_chance(chances[best])))


def _beside_its_rival(result: Result, chances: Array) -> str:
    """Says how often the leader comes first, and how often its likeliest rival does."""
    leader, *others = result.panel.order
    rival = max(others, key=lambda index: chances[index])
    return message(
        "But it comes first in only {chance} of the draws that the answers allow, and {rival} in {rivals_chance}.",
        chance=as_chance(chances[leader]),
        rival=result.project.alternative_names[rival],
        rivals_chance=as_chance(chances[rival]),
    )


def _firmness_template(result: Result, leader: int, chance: float) -> str:
    if chance < LIKELY:
        return "The lead is a close call: it comes first in {chance} of the draws that the answers allow."
    if result.assumed.is_shaky(leader):
        return (
            "The lead is not settled, as much is assumed: "
            "it comes first in {chance} of the draws that the answers allow."
        )
    if chance < FIRM:
        return "The lead is likely but not certain: it comes first in {chance} of the draws that the answers allow."
    if result.is_provisional:
        return "The lead is firm so far: it comes first in {chance} of the draws that the answers allow."
    return "The lead is firm: it comes first in {chance} of the draws that the answers allow."


def about_the_shortlist(result: Result, simulation: Simulation | None) -> Iterator[str]:
    names, members = result.project.alternative_names, result.shortlist
    if not result.project.has_shortlist:
        return
    if simulation is None:
        yield message("The shortlist is {names}.", names=listed(names[index] for index in members))
    else:
        yield paragraph(_outlooks(result, simulation), _contenders(result, simulation))
    places = result.panel.ranks
    level = [index for index in result.panel.order if places[index] == places[members[-1]]]
    if level[-1] not in members:
        template = "{names} score the same, so only their names decide who is on it."
        yield message(template, names=listed(names[index] for index in level))


def _outlooks(result: Result, simulation: Simulation) -> str:
    clauses = []
    for outlook in Outlook:
        members = [index for index in result.shortlist if _outlook(result, simulation, index) is outlook]
        if members:
            clauses.append(plural(len(members), *outlook.value, names=_with_chances(result, simulation, members)))
    return message("On the shortlist of {size}, {outlooks}.", size=len(result.shortlist), outlooks="; ".join(clauses))


def _outlook(result: Result, simulation: Simulation, index: int) -> Outlook:
    if simulation.in_shortlist[index] < FIRM:
        return Outlook.CLOSE
    if result.assumed.is_shaky(index):
        return Outlook.SHAKY
    return Outlook.SAFE_SO_FAR if result.is_provisional else Outlook.SAFE


def _contenders(result: Result, simulation: Simulation) -> str:
    outside = result.panel.order[len(result.shortlist) :]
    contenders = [index for index in outside if simulation.in_shortlist[index] >= CONTENDER]
    if not contenders:
        return ""
    return message("{names} could take a place.", names=_with_chances(result, simulation, contenders))


def _with_chances(result: Result, simulation: Simulation, indices: list[int]) -> str:
    names = result.project.alternative_names
    return listed(f"{names[index]} ({as_chance(simulation.in_shortlist[index])})" for index in indices)
