"""Comparisons with a row for each answer, as statistics packages keep them."""

from solver.files.cells.sheet import Row, ValueCells
from solver.files.detection import keywords
from solver.files.detection.keywords import column_headed, side_named
from solver.files.detection.table import InputTable, cells_of, is_answer, mostly, places_in, texts_of
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.comparisons import AnswerCells, ItemLabel, among_criteria, merge_comparison
from solver.files.merging.draft import Draft
from solver.files.plans.plan import ColumnPlan, Confidence, Meaning, Plan
from solver.project.names import fold

HEADINGS = {
    Meaning.EXPERT: keywords.EXPERT | keywords.NAME,
    Meaning.PARENT: keywords.PARENT,
    Meaning.CRITERION: keywords.CRITERION,
}


def guess(table: InputTable) -> Plan:
    header = table.likeliest_header
    rows = table.beneath(header)
    places = {meaning: column_headed(header, words) for meaning, words in HEADINGS.items()}
    free = [place for place in places_in(rows) if place not in places.values()]
    labels = [place for place in free if mostly(side_named, texts_of(rows, place))]
    answers = [place for place in free if mostly(is_answer, cells_of(rows, place))]
    places[Meaning.LABEL] = min(labels, default=0)
    places[Meaning.ANSWER] = answers[0] if len(answers) == 1 else column_headed(header, keywords.VALUE)
    columns = {place: ColumnPlan(meaning) for meaning, place in places.items() if place}
    is_whole = places[Meaning.CRITERION] and places[Meaning.LABEL] and places[Meaning.ANSWER]
    return Plan(
        table.sheet, LONG_COMPARISONS.key, Confidence.SURE if is_whole else Confidence.NO, header.number, columns
    )


def read(plan: Plan, draft: Draft) -> None:
    """Reads the comparisons. A blank expert, as under a merged cell, repeats the one above."""
    experts, parents = plan.place(Meaning.EXPERT), plan.place(Meaning.PARENT)
    comparisons: dict[tuple[str, str], list[Row]] = {}
    expert = None
    for row in plan.body:
        if experts in row.cells or row is plan.body[0]:
            expert = draft.expert(plan, ValueCells(row, experts) if experts else None)
        if expert:
            comparisons.setdefault((expert.name, fold(row.text(parents))), []).append(row)
    for (name, _), rows in comparisons.items():
        _merge(plan, draft, name, rows)


def _merge(plan: Plan, draft: Draft, expert: str, rows: list[Row]) -> None:
    names, labels = plan.place(Meaning.CRITERION), plan.place(Meaning.LABEL)
    items: dict[str, ItemLabel] = {}
    for row in rows:
        items.setdefault(row.word(names), ItemLabel(ValueCells(row, names)))
    parent = rows[0].text(plan.place(Meaning.PARENT))
    subject = among_criteria(draft, plan.sheet, list(items.values()), parent)
    if subject is None:
        return
    spelt = dict(zip(items, subject.items, strict=True))
    answers: dict[Meaning, dict[str, ValueCells]] = {Meaning.BO: {}, Meaning.OW: {}}
    for row in rows:
        meaning, item = side_named(row.text(labels)), spelt[row.word(names)]
        if meaning is None:
            draft.problems.at(plan.sheet, ValueCells(row, labels), "the row must be labelled BO or OW", expert)
        elif item in answers[meaning]:
            draft.problems.at(
                plan.sheet, ValueCells(row, names), f"“{item}” already has a {meaning.name} answer", expert
            )
        else:
            answers[meaning][item] = ValueCells(row, plan.place(Meaning.ANSWER))
    merge_comparison(draft, plan.sheet, expert, subject, AnswerCells(answers[Meaning.BO], answers[Meaning.OW]))


LONG_COMPARISONS = Layout(
    key="answer-rows",
    title="comparisons with a row for each answer",
    holds=TableContent.WEIGHING,
    precedence=19,
    guess=guess,
    read=read,
    columns=(Meaning.CRITERION, Meaning.LABEL, Meaning.ANSWER, Meaning.EXPERT, Meaning.PARENT),
    needs=[[Meaning.CRITERION], [Meaning.LABEL], [Meaning.ANSWER]],
    summary="A column of criteria, one that says BO or OW, and one of answers. Expert and Parent are optional.",
    template=[
        ["Expert", "Row", "Criterion", "Answer"],
        ["Buyer", "BO", "Price", 1],
        ["Buyer", "BO", "Quality", 3],
        ["Buyer", "OW", "Price", 3],
        ["Buyer", "OW", "Quality", 1],
    ],
)
