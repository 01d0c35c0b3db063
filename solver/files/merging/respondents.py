"""Turns the rows of a form's export into experts."""

from collections.abc import Sequence

from solver.files.cells.sheet import Row, ValueCells
from solver.files.merging.anonymous_respondents import names_of_unnamed, timestamps_of
from solver.files.merging.draft import Draft
from solver.files.merging.fields import ADDRESS
from solver.files.merging.profiles import merge_profiles
from solver.files.plans.plan import Meaning, Plan
from solver.project.messages import counted, listed
from solver.project.names import clean_name, fold
from solver.project.size_limits import NAME_LENGTH
from solver.project.validation import check_sizes
from solver.project.value import Expert

NOBODY = {"anonymous", "n/a", "-"}


def respondents(draft: Draft, plan: Plan, answers: Sequence[int]) -> list[tuple[Row, Expert]]:
    """Each row that has something in the columns `answers`, with its expert."""
    filled = [row for row in plan.body if any(place in row.cells for place in answers)]
    check_sizes(experts=len(filled))
    _note_empty_rows(draft, plan, filled)
    nameless = [row for row in filled if not _name(draft, plan, row)]
    unnamed, timestamps = names_of_unnamed(draft, plan, nameless), timestamps_of(plan, nameless)
    known = {expert.name for expert in draft.base.experts}
    first_rows: dict[str, Row] = {}
    people = []
    for row in filled:
        spot = ValueCells(row, plan.place(Meaning.EXPERT) or answers[0])
        name = unnamed.get(row.number) or _name(draft, plan, row)
        first = first_rows.setdefault(fold(name), row)
        if first is not row:
            draft.notes.append(
                f"{plan.sheet.where(row)}: “{name}” also answered in {plan.sheet.row_name(first.number)}. "
                "Both count; leave one out if it is the same person."
            )
            name = f"{name} ({plan.sheet.row_name(row.number)})"
        expert = draft.expert(plan, spot, name)
        if expert and (stray := plan.slipped(row)):
            draft.problems.at(plan.sheet, stray, plan.why_stray, expert.name)
        elif expert:
            if row.number in unnamed and not expert.submitted:
                draft.experts.update(expert.name, submitted=timestamps[row.number])
            if expert.name not in known:
                draft.new_respondents.add(expert.name)
            people.append((row, _with_details(draft, plan, row, expert)))
    merge_profiles(draft, plan, {expert.name: row for row, expert in people})
    return people


def _name(draft: Draft, plan: Plan, row: Row) -> str:
    """A respondent's name; empty for a row that nothing puts a name to."""
    for meaning in (Meaning.EXPERT, Meaning.EMAIL):
        name = clean_name(row.text(plan.place(meaning)))[: NAME_LENGTH - 20]
        if name and fold(name) not in NOBODY:
            return name
    if len(plan.body) == 1:
        return plan.part.expert or draft.choices.expert
    return ""


def _with_details(draft: Draft, plan: Plan, row: Row, expert: Expert) -> Expert:
    email = row.text(plan.place(Meaning.EMAIL))
    if not ADDRESS.fullmatch(email) or len(email) > NAME_LENGTH:
        email = expert.email
    group = clean_name(row.text(plan.place(Meaning.GROUP)))[:NAME_LENGTH] or expert.group
    return draft.experts.update(expert.name, email=email, group=group)


def _note_empty_rows(draft: Draft, plan: Plan, filled: Sequence[Row]) -> None:
    numbers = {row.number for row in filled}
    empty = [plan.sheet.row_label(row.number) for row in plan.body if row.number not in numbers]
    if empty:
        lines = counted(len(empty), "column" if plan.sheet.turned else "row")
        draft.notes.append(f"{plan.sheet.title} has {lines} with no answers, left out: {listed(empty)}.")
