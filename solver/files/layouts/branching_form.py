"""A form that branches: it has a section of questions for each choice of the best, and for each of the worst."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, permutations

from solver.files.cells.sheet import Row, ValueCells
from solver.files.detection.forms import FormHeader, form_header
from solver.files.detection.headings import heading_pattern, item_named
from solver.files.detection.keywords import best_or_worst_sign, normalise_heading
from solver.files.detection.orders import merged_order
from solver.files.detection.respondent_columns import about_respondents
from solver.files.detection.table import InputTable, cells_of, is_answer, is_name, mostly, texts_of
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.comparisons import (
    AnswerCells,
    ComparisonSubject,
    ItemLabel,
    merge_comparison,
    subject_of_part,
)
from solver.files.merging.draft import Draft
from solver.files.merging.respondents import respondents
from solver.files.plans.plan import ABOUT_A_RESPONDENT, ColumnPlan, Confidence, Meaning, Plan, TablePart
from solver.project import size_limits
from solver.project.names import fold

SIDES = {Meaning.BO: Meaning.BEST, Meaning.OW: Meaning.WORST}
FEWEST_COLUMNS = 12  # three criteria have three sections of two questions on each side


@dataclass(frozen=True)
class Response:
    """One side of what one respondent gave."""

    end: str  # as they named it
    places: list[int]  # the columns that they filled


def guess(table: InputTable) -> Plan:
    form = form_header(table)
    answers = [place for place in form.headings if _could_hold_answers(form.rows, place)]
    plan = Plan(table.sheet, BRANCHING_FORM.key, Confidence.NO, form.header.number, rows=form.other_rows)
    filled = [sum(place in row.cells for place in answers) for row in form.rows]
    if len(answers) < FEWEST_COLUMNS or not mostly(lambda count: 2 * count <= len(answers), filter(None, filled)):
        return plan
    columns = _naming_columns(form, answers)
    responses = _responses(form, answers, columns)
    items = _items(form, responses)
    if not all(responses.values()) or not 2 < len(items) <= size_limits.ITEMS_IN_COMPARISON:
        return plan
    for meaning, given in responses.items():
        columns |= _columns_of_a_side(form, meaning, given, items)
    columns |= about_respondents(form.header, form.rows, {*columns, *answers})
    parts = (TablePart(table.sheet.name or "", tuple(items)),)
    # Each question of a section is about another item, and there are more sections than one respondent sees.
    has_sections = len(answers) >= 4 * (len(items) - 1) and mostly(lambda count: count <= 2 * len(items), filled)
    confidence = Confidence.SURE if has_sections else Confidence.NO
    return Plan(table.sheet, BRANCHING_FORM.key, confidence, form.header.number, columns, form.other_rows, parts)


def _could_hold_answers(rows: Sequence[Row], place: int) -> bool:
    cells = cells_of(rows, place)
    return not cells or 2 * sum(map(is_answer, cells)) >= len(cells)


def _naming_columns(form: FormHeader, answers: Sequence[int]) -> dict[int, ColumnPlan]:
    """The columns whose replies are named in the other questions.

    Where their headings do not say, the best is first.
    """
    asked = _all_headings(form)
    naming = []
    for place in form.headings:
        texts = texts_of(form.rows, place)
        named = [is_name(text) and _is_mentioned(text, asked) for text in texts] if place not in answers else []
        if mostly(bool, named) or (any(named) and _lean(form.headings[place])):
            naming.append(place)
    columns = {}
    for place in naming:
        lean = _lean(form.headings[place]) or (1 if place == naming[0] else -1)
        columns[place] = ColumnPlan(Meaning.BEST if lean > 0 else Meaning.WORST)
    return columns


def _all_headings(form: FormHeader) -> str:
    return " | ".join(f" {normalise_heading(heading)} " for heading in form.headings.values())


def _is_mentioned(reply: str, asked: str) -> bool:
    """Whether a reply is named in a heading. A choice may carry an explanation, as “Safety (crash tests)” does."""
    return any(
        f" {normalise_heading(name)} " in asked
        for name in (reply, re.split(r"[(:]| [-–—] ", reply)[0])
        if normalise_heading(name)
    )


def _lean(heading: str) -> int:
    """Which end a question asks for. A question that mentions both ends asks for the one that it mentions last."""
    return best_or_worst_sign(heading) or best_or_worst_sign(re.split(r"[.,;:]\s", heading)[-1])


def _responses(
    form: FormHeader, answers: Sequence[int], naming: dict[int, ColumnPlan]
) -> dict[Meaning, list[Response]]:
    responses: dict[Meaning, list[Response]] = {Meaning.BO: [], Meaning.OW: []}
    in_sections = [place for place in answers if _is_sparse(form, place)]
    for row in form.rows:
        ends = {column.meaning: place for place, column in naming.items() if place in row.cells}
        places = [place for place in in_sections if place in row.cells]
        if len(ends) < 2:
            continue
        for meaning, own in _two_sides(form, places, ends).items():
            if own:
                responses[meaning].append(Response(row.text(ends[SIDES[meaning]]), own))
    return responses


def _is_sparse(form: FormHeader, place: int) -> bool:
    """Whether a column could be in a section: not everybody answered it, or it is worded like a neighbour.

    A question that is asked of everybody, such as their years of experience, shares no wording with a neighbour.
    """
    neighbours = [form.headings[other] for other in (place - 1, place + 1) if other in form.headings]
    is_alike = any(heading_pattern([form.headings[place], heading]).text for heading in neighbours)
    return is_alike or len(cells_of(form.rows, place)) < len(form.rows)


def _two_sides(form: FormHeader, places: list[int], ends: dict[Meaning, int]) -> dict[Meaning, list[int]]:
    """Splits the columns into BO and OW: by the headings, else by the question between the sections, else in halves."""
    leans = [best_or_worst_sign(form.headings[place]) for place in places]
    if all(leans) and len(set(leans)) == 2:
        bo = [place for place, lean in zip(places, leans, strict=True) if lean > 0]
    elif places and places[0] < max(ends.values()) < places[-1]:
        is_best_first = ends[Meaning.BEST] < ends[Meaning.WORST]
        bo = [place for place in places if (place < max(ends.values())) == is_best_first]
    else:
        steps = [later - earlier for earlier, later in pairwise(places)]
        bo = places[: steps.index(max(steps)) + 1 if max(steps, default=0) > 1 else (len(places) + 1) // 2]
    return {Meaning.BO: bo, Meaning.OW: [place for place in places if place not in bo]}


def _varying(form: FormHeader, places: Sequence[int]) -> list[str]:
    """The words in which the headings of one section differ."""
    headings = [form.headings[place] for place in places]
    frame = heading_pattern(headings)
    items = [frame.item(heading) for heading in headings]
    return [item + ")" * (item.count("(") - item.count(")")) for item in items]  # the frame takes a shared bracket


def _items(form: FormHeader, responses: dict[Meaning, list[Response]]) -> list[str]:
    """The items, from the sections that were filled whole. One that is in none of them was always the end itself."""
    everything = [response for given in responses.values() for response in given]
    lists = []
    for given in responses.values():
        sizes = Counter(len(response.places) for response in given)
        usual = max(sizes, key=lambda size: (sizes[size], size), default=0)
        lists += [_varying(form, each.places) for each in given if len(each.places) == usual > 1]
    spellings = {fold(name): name for names in reversed(lists) for name in names}
    if len(spellings) > size_limits.ITEMS_IN_COMPARISON:
        return []
    items = merged_order([spellings[fold(name)] for name in names] for names in lists)
    asked = _all_headings(form)
    for response in everything:
        if item_named(response.end, items) is None and _is_mentioned(response.end, asked):
            items.append(response.end)
    return items


def _mentions(heading: str, items: Sequence[str]) -> list[str]:
    """The items in a heading, in its order. “Cost” is not found again inside “Running cost”."""
    text, found = f" {normalise_heading(heading)} ", {}
    for item in sorted(items, key=len, reverse=True):
        words = f" {normalise_heading(item)} "
        if words in text:
            found[text.rindex(words)] = item
            text = text.replace(words, " " * len(words))
    return [found[place] for place in sorted(found)]


def _columns_of_a_side(
    form: FormHeader, meaning: Meaning, given: list[Response], items: list[str]
) -> dict[int, ColumnPlan]:
    """Each column's item and section. A heading that names two items has its section's in the same place each time."""
    ends: dict[int, list[str]] = {}
    for response in given:
        for place in response.places:
            number = item_named(response.end, items)
            ends.setdefault(place, []).append("" if number is None else items[number])
    mentions = {place: _mentions(form.headings[place], items) for place in ends}
    pairs = [place for place in ends if len(mentions[place]) == 2]
    is_end_first = mostly(bool, (mentions[place][0] == end for place in pairs for end in ends[place]))
    columns = {}
    for place, names in mentions.items():
        if len(names) == 2:
            section, item = names if is_end_first else names[::-1]
            columns[place] = ColumnPlan(meaning, item, section=section)
        elif names:
            section = Counter(ends[place]).most_common(1)[0][0]
            columns[place] = ColumnPlan(meaning, names[-1], section=section)
    return columns


def read(plan: Plan, draft: Draft) -> None:
    places = plan.places(Meaning.BO, Meaning.OW)
    first = {fold(plan.columns[place].criterion): place for place in reversed(places)}
    items = {fold(name): name for name in (*plan.part.criteria, *(plan.columns[place].criterion for place in places))}
    labels = [ItemLabel(ValueCells(plan.header_row, first.get(key, places[0])), name) for key, name in items.items()]
    subject = subject_of_part(draft, plan.sheet, labels, plan.part)
    if subject is None:
        return
    for row, expert in respondents(draft, plan, places):
        best, worst = (_named_end(plan, row, end) for end in SIDES.values())
        bo = _answers(plan, draft, subject, row, Meaning.BO, best)
        ow = _answers(plan, draft, subject, row, Meaning.OW, worst)
        merge_comparison(draft, plan.sheet, expert.name, subject, AnswerCells(bo, ow, best, worst))


def _named_end(plan: Plan, row: Row, meaning: Meaning) -> ValueCells | None:
    return next((ValueCells(row, place) for place in plan.places(meaning) if place in row.cells), None)


def _answers(
    plan: Plan, draft: Draft, subject: ComparisonSubject, row: Row, meaning: Meaning, end: ValueCells | None
) -> dict[str, ValueCells]:
    """The answers in the section of the end that was chosen. Going back to choose again leaves some in another."""
    spelt = subject.spellings
    number = item_named(end.text, subject.written) if end else None
    answers, stale = {}, []
    for place in plan.places(meaning):
        column = plan.columns[place]
        if place not in row.cells:
            continue
        if number is None or fold(column.section) in ("", fold(subject.written[number])):
            answers[spelt[fold(column.criterion)]] = ValueCells(row, place)
        else:
            stale.append(place)
    if stale:
        section = plan.columns[stale[0]].section
        draft.notes.append(
            f"{plan.sheet.where(row, stale[0])}: the answers for “{section}” as the {SIDES[meaning]} were left out, "
            "since another was chosen."
        )
    return answers


def _template() -> list[list[str | float | None]]:
    names = ("Price", "Quality", "Delivery")
    pairs = list(permutations(names, 2))
    header: list[str | float | None] = ["Name", "Most important", *(f"Best: {end} over {item}" for end, item in pairs)]
    header += ["Least important", *(f"Worst: {item} over {end}" for end, item in pairs)]
    return [
        header,
        ["Buyer", "Price", 2, 8, None, None, None, None, "Delivery", None, None, None, None, 8, 4],
        ["Planner", "Quality", None, None, 6, 3, None, None, "Price", 6, 2, None, None, None, None],
    ]


BRANCHING_FORM = Layout(
    key="branching-form",
    title="a form with a section for each best and each worst",
    holds=TableContent.WEIGHING,
    precedence=17,
    guess=guess,
    read=read,
    columns=(
        *(Meaning.BO, Meaning.OW, Meaning.BEST, Meaning.WORST),
        *ABOUT_A_RESPONDENT,
    ),
    needs=[[Meaning.BO], [Meaning.OW]],
    named_by=("criterion",),
    summary="The export of a form that sends each respondent to the questions about their own best and worst.",
    template=_template(),
)
