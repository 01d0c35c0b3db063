"""Who the rows of an anonymous form are, when the project already has respondents from an earlier export."""

import re
from collections.abc import Mapping, Sequence
from itertools import count

from solver.files.cells.numbers import Unreadable
from solver.files.cells.sheet import Row, cell_text
from solver.files.detection.keywords import TIMES, normalise_heading
from solver.files.merging.draft import Draft
from solver.files.plans.corrections import Respondents
from solver.files.plans.plan import Plan
from solver.files.plans.questions import Question, option
from solver.project.messages import counted
from solver.project.size_limits import NAME_LENGTH
from solver.project.value import Expert

_NUMBERED = re.compile(r"Respondent (\d{1,6})\b")
_DATE_AND_TIME = re.compile(r"(\d{1,4})\D{1,2}(\d{1,2})\D{1,2}(\d{1,4})\D+(\d{1,2}):(\d\d)(?::(\d\d))?")

TimeKey = tuple[int, ...]

BY_TIME = option("Go by the timestamps", "respondents", Respondents.BY_TIME)
NEW = option("They are all new people", "respondents", Respondents.NEW)
SAME = option("They are the same people, row by row", "respondents", Respondents.SAME)


def timestamps_of(plan: Plan, rows: Sequence[Row]) -> dict[int, str]:
    """When the form says that each row was given, by its number; empty where it does not."""
    header = plan.header_row
    place = next((place for place in header.cells if normalise_heading(header.text(place)) in TIMES), 0)
    timestamps = {}
    for row in rows:
        cell = row.cells.get(place)
        text = cell.shown if isinstance(cell, Unreadable) else cell_text(cell)
        timestamps[row.number] = text[:NAME_LENGTH] if _moment(text) else ""
    return timestamps


def _moment(text: str) -> TimeKey | None:
    """A key that is the same for one time as a workbook and a CSV file write it: in any order of the date, on either
    clock.
    """
    found = _DATE_AND_TIME.search(text[:NAME_LENGTH])
    if found is None:
        return None
    *date, hour, minute, second = (int(number or 0) for number in found.groups())
    return (*sorted(number % 100 for number in date), hour % 12, minute, second)


def names_of_unnamed(draft: Draft, plan: Plan, rows: Sequence[Row]) -> dict[int, str]:
    """A name for each of these rows, by its number. It asks the analyst before any earlier respondent is replaced."""
    places = {row.number: place for place, row in enumerate(plan.body, 1)}
    by_place = {row.number: f"Respondent {places[row.number]}" for row in rows}
    earlier = [expert for expert in draft.base.experts if _is_a_respondent(expert)]
    if not rows or not earlier or draft.respondents is Respondents.SAME:
        return by_place
    known = _known_by_time(plan, rows, earlier)
    if draft.respondents is None:
        draft.open_questions.append(_question(len(earlier), len(rows), known))
    if known is None or draft.respondents is Respondents.NEW:
        known = {}
    taken = [int(found[1]) for expert in draft.base.experts if (found := _NUMBERED.match(expert.name))]
    numbers = count(max(taken, default=0) + 1)
    return {row.number: known.get(row.number) or f"Respondent {next(numbers)}" for row in rows}


def _is_a_respondent(expert: Expert) -> bool:
    has_answers = bool(expert.importance or expert.ratings or expert.comparisons)
    return has_answers and bool(_moment(expert.submitted) or _NUMBERED.match(expert.name))


def _known_by_time(plan: Plan, rows: Sequence[Row], earlier: Sequence[Expert]) -> dict[int, str] | None:
    """The rows that have an earlier respondent's timestamp. None unless everybody on both sides has their own."""
    names = {_moment(expert.submitted): expert.name for expert in earlier}
    numbers = {_moment(timestamp): number for number, timestamp in timestamps_of(plan, rows).items()}
    if None in names or None in numbers or len(names) < len(earlier) or len(numbers) < len(rows):
        return None
    return {number: names[moment] for moment, number in numbers.items() if moment in names}


def _question(earlier: int, rows: int, known: Mapping[int, str] | None) -> Question:
    lead = f"The project already has {counted(earlier, 'respondent')} with no name, and the file has {rows:,}."
    if known is None:
        text = f"{lead} No timestamps tell them apart. Are those in the file new people?"
        return Question(text, (NEW, SAME), blocking=True)
    new = counted(rows - len(known), "is a new person", "are new people")
    old = counted(len(known), "is", "are")
    return Question(f"{lead} By their timestamps, {new} and {old} here already. Is that right?", (BY_TIME, NEW, SAME))
