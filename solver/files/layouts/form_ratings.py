"""A form's export of ratings: a row for each respondent, and a column for each criterion and alternative."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver.files.cells.sheet import ValueCells
from solver.files.detection.best_worst_pattern import rows_fit
from solver.files.detection.forms import FormHeader, form_header
from solver.files.detection.headings import heading_pattern
from solver.files.detection.keywords import best_or_worst_sign, corner_named
from solver.files.detection.respondent_columns import about_respondents
from solver.files.detection.table import InputTable, KnownNames, cells_of, is_figure, mostly
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.draft import Draft
from solver.files.merging.ratings import RatingsMerger, cells_in, is_filled
from solver.files.merging.respondents import respondents
from solver.files.plans.plan import ABOUT_A_RESPONDENT, ColumnPlan, Confidence, Meaning, Plan, TablePart
from solver.files.plans.questions import Question, option
from solver.project.messages import quoted
from solver.project.names import fold

BRACKETS = re.compile(r"(?P<outer>.+?)\s*\[(?P<inner>[^\[\]]+)\]")
OTHER_SPLITS = [
    re.compile(r"(?P<outer>.+?)\s*\((?P<inner>[^()]+)\)"),
    re.compile(r"(?P<outer>.+?) [-–—/|] (?P<inner>.+)"),
    re.compile(r"(?P<outer>.+) [-–—/|] (?P<inner>.+)"),
    re.compile(r"(?P<outer>.+)[:?]\s*(?P<inner>.+)"),
    re.compile(r"(?P<outer>.+)[_.](?P<inner>.+)"),
]

Grid = dict[str, dict[int, str]]  # by question: each column's item


@dataclass(frozen=True)
class RatingQuestions:
    grid: Grid
    bracketed: bool = False
    unnamed: bool = False  # only the items have headings

    @property
    def blocks(self) -> list[list[int]]:
        """Each question's columns."""
        return [list(items) for items in self.grid.values()]

    @property
    def items(self) -> list[str]:
        return [item for items in self.grid.values() for item in items.values()]


def guess(table: InputTable) -> Plan:
    form = form_header(table)
    found = _find_grid(form)
    swapped = _is_swapped(found, table)
    columns = {}
    for question, items in zip(_short(list(found.grid)), found.grid.values(), strict=True):
        for place, item in items.items():
            criterion, alternative = (item, question) if swapped else (question, item)
            columns[place] = ColumnPlan(Meaning.RATING, criterion, alternative)
    questions = _questions(found, list(columns.values()), table)
    columns |= about_respondents(form.header, form.rows, columns)
    confidence = _confidence(found, form, table.known)
    parts = (TablePart(table.sheet.name or "", ()),)
    return Plan(
        table.sheet, FORM_RATINGS.key, confidence, form.header.number, columns, form.other_rows, parts, questions
    )


def _find_grid(form: FormHeader) -> RatingQuestions:
    candidates = [RatingQuestions(_grid(form.headings, BRACKETS), bracketed=True)]
    candidates += [RatingQuestions(_grid(form.headings, pattern)) for pattern in OTHER_SPLITS]
    candidates.append(RatingQuestions(_repeating(form.headings), unnamed=True))
    return max(candidates, key=lambda found: (len(found.grid) > 1, sum(map(len, found.grid.values()))))


def _grid(headings: Mapping[int, str], pattern: re.Pattern[str]) -> Grid:
    grid: Grid = {}
    for place, heading in headings.items():
        split = pattern.fullmatch(heading)
        if split and corner_named(split["inner"]) is None and corner_named(split["outer"]) is None:
            grid.setdefault(split["outer"].strip(), {})[place] = split["inner"].strip()
    return _with_the_same_items({question: items for question, items in grid.items() if len(items) > 1})


def _with_the_same_items(grid: Grid) -> Grid:
    """The most questions that ask about the same items, give or take a few."""

    folded = {question: set(map(fold, items.values())) for question, items in grid.items()}

    def alike(names: set[str]) -> Grid:
        return {
            question: grid[question]
            for question, others in folded.items()
            if 2 * len(names & others) > max(len(names), len(others))
        }

    return max(map(alike, folded.values()), key=len, default={})


def _repeating(headings: Mapping[int, str]) -> Grid:
    """Finds questions by the alternatives' names.

    Each time that the alternatives' names come round again, it is for another criterion.
    """
    counts = Counter(map(fold, headings.values()))
    seen: Counter[str] = Counter()
    grid: Grid = {}
    for place, text in headings.items():
        if counts[fold(text)] > 1 and corner_named(text) is None:
            seen[fold(text)] += 1
            grid.setdefault(f"Criterion {seen[fold(text)]}", {})[place] = text
    return _with_the_same_items({question: items for question, items in grid.items() if len(items) > 1})


def _short(questions: list[str]) -> list[str]:
    """Shortens questions to the words in which they differ.

    “How do you rate the noise?” and “How do you rate the light?” become “noise” and “light”.
    """
    if len(questions) < 2:
        return questions
    shared = heading_pattern(questions)
    return list(map(shared.item, questions)) if len(shared.text.split()) > 1 else questions


def _is_swapped(found: RatingQuestions, table: InputTable) -> bool:
    questions = _short(list(found.grid))
    by_names = mostly(table.known.criterion, found.items) or mostly(table.known.is_alternative, questions)
    return by_names != bool(table.shape.swapped)


def _confidence(found: RatingQuestions, form: FormHeader, known: KnownNames) -> Confidence:
    if not found.grid:
        return Confidence.NO
    if mostly(known.is_alternative, found.items) and not any(map(best_or_worst_sign, found.grid)):
        return Confidence.SURE
    if not _looks_like_grids(found, form):
        return Confidence.UNSURE if found.bracketed else Confidence.NO
    if not _could_be_comparisons(found.blocks, form):
        return Confidence.LIKELY if found.unnamed else Confidence.SURE
    are_codes = found.unnamed or all(re.search(r"\d", question) for question in found.grid)
    return Confidence.UNSURE if are_codes else Confidence.LIKELY


def _looks_like_grids(found: RatingQuestions, form: FormHeader) -> bool:
    cells = [cell for places in found.blocks for place in places for cell in cells_of(form.rows, place)]
    return len(found.grid) > 1 and (found.bracketed or mostly(is_figure, cells))


def _could_be_comparisons(blocks: Sequence[Sequence[int]], form: FormHeader) -> bool:
    pairs = list(zip(blocks[::2], blocks[1::2], strict=False))
    if len(blocks) % 2 or any(len(first) != len(second) for first, second in pairs):
        return False
    return all(rows_fit(form.rows, first, second) for first, second in pairs)


def _questions(found: RatingQuestions, columns: Sequence[ColumnPlan], table: InputTable) -> tuple[Question, ...]:
    criteria = list(dict.fromkeys(column.criterion for column in columns))
    alternatives = list(dict.fromkeys(column.alternative for column in columns))
    unnamed = [name for name in found.grid if found.unnamed and fold(name) not in table.known.renamed]
    if unnamed:
        text = (
            f"{quoted(alternatives)} are rated {len(found.grid)} times, and nothing says on which criteria. "
            f"What should {quoted(unnamed)} be called?"
        )
        keep = option("Keep these names", "name", *(f"{name}={name}" for name in unnamed))
        return (Question(text, (keep,), True, f"To name one: --name '{unnamed[0]}=NAME'."),)
    if found.unnamed or table.shape.swapped is not None or any(map(table.known.has, [*criteria, *alternatives])):
        return ()
    text = f"{quoted(criteria)} were taken for the criteria, and {quoted(alternatives)} for the alternatives. "
    ways = (option("Yes", "swap", "no"), option("No, the other way round", "swap", "yes"))
    return (Question(text + "Is that right?", ways),) if columns else ()


def read(plan: Plan, draft: Draft) -> None:
    fields = plan.fields(Meaning.RATING)
    rater = RatingsMerger(draft, plan, fields)
    rated = []
    for field in fields:
        heading = ValueCells(plan.header_row, field.place)
        criterion = rater.leaf(heading, field.column.criterion, Meaning.RATING)
        alternative = draft.alternatives.resolve(plan.sheet, heading, field.column.alternative, draft.blamed)
        if criterion and criterion.measured:
            why = f"“{criterion.name}” is measured, so the experts do not rate it"
            draft.problems.add(plan.sheet.where(heading.row, heading.column), why)
        elif criterion and alternative:
            rater.look_at(criterion, cells_in(field, plan.body))
            rated.append((field, criterion, alternative.name))
    for row, expert in respondents(draft, plan, [field.place for field in fields]):
        for field, criterion, name in rated:
            if is_filled(spot := field.spot(row)):
                rater.store(spot, expert.name, criterion, name)


FORM_RATINGS = Layout(
    key="form-ratings",
    title="ratings with a row for each respondent",
    holds=TableContent.VALUES,
    precedence=36,
    guess=guess,
    read=read,
    columns=(Meaning.RATING, *ABOUT_A_RESPONDENT, Meaning.MIN, Meaning.MAX),
    needs=[[Meaning.RATING]],
    named_by=("criterion", "alternative"),
    swap="The criteria and the alternatives are the other way round",
    summary="What a form exports for grids of ratings, with headings such as Quality [North].",
    template=[
        ["Name", "Quality [North]", "Quality [South]", "Service [North]", "Service [South]"],
        ["Buyer", 8, 5, 4, 7],
        ["Planner", 7, 6, 5, 9],
    ],
)
