"""Comparisons with a row for each pair, which names both of its items."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from solver.files.cells.sheet import Row, ValueCells
from solver.files.detection import keywords
from solver.files.detection.keywords import best_or_worst_sign, column_headed, normalise_heading, side_named
from solver.files.detection.orders import merged_order
from solver.files.detection.respondent_columns import NAME_HEADINGS
from solver.files.detection.table import InputTable, cells_of, is_answer, is_name, mostly, places_in, texts_of
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.comparisons import (
    AnswerCells,
    ComparisonSubject,
    ItemLabel,
    merge_comparison,
    subject_of_part,
)
from solver.files.merging.draft import Draft
from solver.files.plans.plan import ColumnPlan, Confidence, Meaning, Plan, TablePart
from solver.files.plans.questions import Question, option
from solver.project import size_limits
from solver.project.messages import quoted
from solver.project.names import fold

WIDEST = 30  # columns
ANSWER_HEADINGS = keywords.VALUE | {"answer", "preference", "judgement", "judgment", "intensity", "response"}
WHICH_MATTERS_MORE = Question(
    "The first item of each pair was taken to be the more important one. Is that right?",
    (option("Yes", "swap", "no"), option("No, the second is", "swap", "yes")),
)


def guess(table: InputTable) -> Plan:
    header = table.likeliest_header
    rows = table.beneath(header)
    found = _find_columns(header, rows, bool(table.shape.swapped))
    columns = {place: ColumnPlan(meaning) for meaning, place in found.items() if place}
    plan = Plan(table.sheet, PAIR_ROWS.key, Confidence.NO, header.number, columns)
    if not (found[Meaning.MORE] and found[Meaning.ANSWER] and _are_best_worst(plan, rows)):
        return plan
    is_said = found[Meaning.LABEL] or Meaning.BEST in found or table.shape.swapped is not None
    return replace(plan, confidence=Confidence.SURE, questions=() if is_said else (WHICH_MATTERS_MORE,))


def _find_columns(header: Row, rows: Sequence[Row], is_swapped: bool) -> dict[Meaning, int]:
    """The column for each meaning, or 0."""
    places = places_in(rows)[:WIDEST]
    answers = [place for place in places if mostly(is_answer, cells_of(rows, place))]
    worded = [place for place in places if place not in answers and mostly(is_name, cells_of(rows, place))]
    labels = next((place for place in worded if mostly(_side, texts_of(rows, place))), 0)
    experts = _column_of_experts(header, rows, worded)
    free = [place for place in worded if place not in (labels, experts)]
    more, less = _columns_of_the_pair(rows, free, experts)
    if is_swapped:
        more, less = less, more
    found = {Meaning.EXPERT: experts, Meaning.LABEL: labels, Meaning.MORE: more, Meaning.LESS: less}
    found[Meaning.ANSWER] = _column_of_answers(header, [place for place in answers if place != experts])
    return found | _ends_and_parents(header, rows, free, found)


def _ends_and_parents(
    header: Row, rows: Sequence[Row], free: Sequence[int], found: dict[Meaning, int]
) -> dict[Meaning, int]:
    """Of the other columns of words, those that name the best, the worst, and what a comparison is about."""
    pair = (found[Meaning.MORE], found[Meaning.LESS])
    items = {row.word(place) for row in rows for place in pair}
    further: dict[Meaning, int] = {}
    for place in free:
        if place in pair:
            continue
        lean = best_or_worst_sign(header.text(place))
        if lean and set(map(fold, texts_of(rows, place))) <= items:
            further.setdefault(Meaning.BEST if lean > 0 else Meaning.WORST, place)
        elif _parts_comparisons(rows, place, found[Meaning.EXPERT]):
            further.setdefault(Meaning.PARENT, place)
    return further


def _side(text: str) -> Meaning | None:
    """BO or OW, for a label that may say more, as “best_vs_other_criterion” does."""
    return side_named(text) or {1: Meaning.BO, -1: Meaning.OW}.get(
        best_or_worst_sign(text) if "other" in fold(text) else 0
    )


def _column_of_experts(header: Row, rows: Sequence[Row], worded: Sequence[int]) -> int:
    if place := column_headed(header, NAME_HEADINGS):
        return place
    people = {"expert", "respondent", "participant", "user", "rater", "judge", "dm", "panelist", "panellist"}
    if place := next(
        (place for place in header.cells if people & set(normalise_heading(header.text(place)).split())), 0
    ):
        return place
    first = min(places_in(rows), default=0)
    runs = sum(upper.word(first) != lower.word(first) for upper, lower in pairwise(rows)) + 1
    names = set(texts_of(rows, first))
    is_an_item = any(names & set(texts_of(rows, place)) for place in worded if place != first)
    return first if runs == len(names) and 3 * runs <= len(rows) and not is_an_item else 0


def _column_of_answers(header: Row, places: Sequence[int]) -> int:
    headed = [place for place in places if ANSWER_HEADINGS & set(normalise_heading(header.text(place)).split())]
    return max(headed or places, default=0)


def _columns_of_the_pair(rows: Sequence[Row], worded: Sequence[int], experts: int) -> tuple[int, int]:
    """The two columns that name the same items, and make the most different pairs for each expert."""
    filled = [place for place in worded if 2 * len(cells_of(rows, place)) > len(rows)]
    best, most = (0, 0), 0
    for first, second in combinations(filled, 2):
        if {row.word(first) for row in rows} & {row.word(second) for row in rows} - {""}:
            count = len({(row.word(experts), row.word(first), row.word(second)) for row in rows})
            if count > most:
                best, most = (first, second), count
    return best


def _parts_comparisons(rows: Sequence[Row], place: int, experts: int) -> bool:
    """Whether a column has a few values for each expert, with several rows for each of them."""
    groups = Counter((row.word(experts), row.word(place)) for row in rows)
    return len(groups) > len({row.word(experts) for row in rows}) and min(groups.values()) > 1


def _comparisons(plan: Plan, rows: Sequence[Row]) -> dict[tuple[str, str], list[Row]]:
    """The rows by their expert and their group. A blank expert, as under a merged cell, repeats the one above."""
    gathered: dict[tuple[str, str], list[Row]] = {}
    experts, parents = plan.place(Meaning.EXPERT), plan.place(Meaning.PARENT)
    expert = ""
    for row in rows:
        expert = row.word(experts) or expert
        gathered.setdefault((expert, row.word(parents)), []).append(row)
    return gathered


def _ends(plan: Plan, rows: Sequence[Row]) -> tuple[str, str]:
    """The best and the worst, folded: as they are named, or else the item that is in most of each side's pairs."""
    more, less, labels = (plan.place(meaning) for meaning in (Meaning.MORE, Meaning.LESS, Meaning.LABEL))
    ends = []
    for end, meaning, usual, other in ((Meaning.BEST, Meaning.BO, more, less), (Meaning.WORST, Meaning.OW, less, more)):
        named = [row.word(plan.place(end)) for row in rows if plan.place(end) in row.cells]
        own = [row for row in rows if _side(row.text(labels)) is meaning]
        items = [row.word(usual) for row in own or rows] + [row.word(other) for row in own]
        ends.append(Counter(named or items).most_common(1)[0][0])
    return ends[0], ends[1]


def _are_best_worst(plan: Plan, rows: Sequence[Row]) -> bool:
    """Whether every pair has the best or the worst in it. Without labels, the three pairs of three items always do."""
    more, less = plan.place(Meaning.MORE), plan.place(Meaning.LESS)
    verdicts = []
    for group in _comparisons(plan, rows).values():
        best, worst = _ends(plan, group)
        pairs = [(row.word(more), row.word(less)) for row in group]
        if plan.places(Meaning.LABEL, Meaning.BEST):
            verdicts.append(mostly(lambda pair, ends=(best, worst): set(pair) & set(ends), pairs))
        else:
            verdicts.append(len(set(pairs)) > 3 and all(first == best or second == worst for first, second in pairs))
    return mostly(bool, verdicts)


def read(plan: Plan, draft: Draft) -> None:
    comparisons = _comparisons(plan, plan.body)
    experts = plan.place(Meaning.EXPERT)
    first_rows = {expert: rows[0] for (expert, _), rows in reversed(comparisons.items())}
    groups: dict[str, list[list[Row]]] = {}
    for (_, group), rows in comparisons.items():
        groups.setdefault(group, []).append(rows)
    subjects = _subjects(plan, draft, groups)
    for (name, group), rows in comparisons.items():
        expert = draft.expert(plan, ValueCells(first_rows[name], experts) if experts else None)
        if expert and (subject := subjects[group]):
            _merge(plan, draft, expert.name, subject, rows)


def _subjects(plan: Plan, draft: Draft, groups: dict[str, list[list[Row]]]) -> dict[str, ComparisonSubject | None]:
    """What each group of rows compares.

    A group that is named for an item holds its sub-criteria. Groups with the same items compare alternatives.
    """
    labels = {group: _labels(plan, comparisons) for group, comparisons in groups.items()}
    items = Counter(frozenset(fold(label.name) for label in each) for each in labels.values())
    names = {name for each in items for name in each}
    unnamed = [group for group in groups if group not in names and not draft.criteria.find(group)]
    subjects = {}
    for group in sorted(groups, key=lambda group: group not in unnamed):
        title = groups[group][0][0].text(plan.place(Meaning.PARENT))
        part = TablePart(title, (), parent="" if unnamed == [group] else title)
        if items[frozenset(fold(label.name) for label in labels[group])] > 1:
            part = TablePart(title, (), leaf=title)
        subjects[group] = subject_of_part(draft, plan.sheet, labels[group], part) if labels[group] else None
    return subjects


def _labels(plan: Plan, comparisons: Sequence[Sequence[Row]]) -> list[ItemLabel]:
    """A group's items, in the order in which they are asked about."""
    more, less = plan.place(Meaning.MORE), plan.place(Meaning.LESS)
    spots: dict[str, ValueCells] = {}
    lists = []
    for rows in comparisons:
        best, worst = _ends(plan, rows)
        for row in rows:
            spots |= {row.word(at): ValueCells(row, at) for at in (more, less) if row.word(at) not in {"", *spots}}
            size_limits.refuse_above(len(spots), size_limits.ITEMS_IN_COMPARISON, "criteria in one comparison")
        asked = [_question_in(plan, row, best, worst) for row in rows]
        lists += [[item for meaning, item in asked if meaning is half and item] for half in (Meaning.BO, Meaning.OW)]
    order = dict.fromkeys([*merged_order(map(_each_once, lists)), *spots])
    pairs = Counter(row.word(place) for rows in comparisons for row in rows for place in (more, less))
    fewest = 2 if len(comparisons) > 1 and mostly(lambda count: count > 1, pairs.values()) else 1  # or it is a slip
    return [ItemLabel(spots[name]) for name in order if name and pairs[name] >= fewest]


def _each_once(names: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(names))


def _merge(plan: Plan, draft: Draft, expert: str, subject: ComparisonSubject, rows: Sequence[Row]) -> None:
    spelt = subject.spellings
    best, worst = _ends(plan, rows)
    answers: dict[Meaning, dict[str, ValueCells]] = {Meaning.BO: {}, Meaning.OW: {}}
    for row in rows:
        meaning, item = _question_in(plan, row, best, worst)
        where = ValueCells(row, plan.place(Meaning.MORE))
        if meaning is Meaning.BO and item == worst and spelt.get(item) in answers[meaning]:
            meaning, item = Meaning.OW, best  # best over worst is asked twice
        unknown = [place for place in plan.places(Meaning.MORE, Meaning.LESS) if row.word(place) not in spelt]
        if unknown:
            why = f"“{row.text(unknown[0])[:60]}” is not one of {quoted(subject.items)}"
            draft.problems.at(plan.sheet, ValueCells(row, unknown[0]), why, expert)
        elif meaning is None:
            draft.problems.at(
                plan.sheet, where, "a pair must be of the best and another, or another and the worst", expert
            )
        elif spelt[item] in answers[meaning]:
            draft.problems.at(plan.sheet, where, f"“{spelt[item]}” already has a {meaning.name} answer", expert)
        else:
            answers[meaning][spelt[item]] = ValueCells(row, plan.place(Meaning.ANSWER))
    ends = [ValueCells(rows[0], plan.place(Meaning.MORE), part=name) if name else None for name in (best, worst)]
    merge_comparison(draft, plan.sheet, expert, subject, AnswerCells(answers[Meaning.BO], answers[Meaning.OW], *ends))


def _question_in(plan: Plan, row: Row, best: str, worst: str) -> tuple[Meaning | None, str]:
    """Which side a row is on, and the item that it compares with that end. A label allows either order."""
    first, second = row.word(plan.place(Meaning.MORE)), row.word(plan.place(Meaning.LESS))
    meaning = _side(row.text(plan.place(Meaning.LABEL)))
    if meaning is None and first == best:
        return Meaning.BO, second
    if meaning is None:
        return (Meaning.OW if second == worst else None), first
    end = best if meaning is Meaning.BO else worst
    if end not in (first, second):
        return None, ""
    return meaning, second if first == end else first


PAIR_ROWS = Layout(
    key="pair-rows",
    title="comparisons with a row for each pair",
    holds=TableContent.WEIGHING,
    precedence=18,
    guess=guess,
    read=read,
    columns=(
        *(Meaning.MORE, Meaning.LESS, Meaning.ANSWER, Meaning.LABEL),
        *(Meaning.EXPERT, Meaning.PARENT, Meaning.BEST, Meaning.WORST),
    ),
    needs=[[Meaning.MORE], [Meaning.LESS], [Meaning.ANSWER]],
    swap="The second item of a pair is the more important one",
    summary="Two columns that name a pair, and one with the answer. Those for the expert and BO or OW are optional.",
    template=[
        ["Expert", "Row", "More important", "Less important", "Answer"],
        ["Buyer", "BO", "Price", "Quality", 2],
        ["Buyer", "BO", "Price", "Delivery", 8],
        ["Buyer", "OW", "Quality", "Delivery", 4],
    ],
)
