"""One sheet's plan: which of its blocks is read, and in which layout."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from solver.files.cells.numbers import Notation, NotationSource
from solver.files.cells.ranges import CellRange
from solver.files.cells.sheet import Sheet, cropped
from solver.files.detection.block import Block, figure_places
from solver.files.detection.table import InputTable, KnownNames, is_answer, mostly
from solver.files.guessing.blocks.cutting import blocks_of
from solver.files.guessing.blocks.main_block import Candidate, main_block
from solver.files.guessing.corrected_plan import corrected
from solver.files.guessing.layout_choice import Guess, guess_layout
from solver.files.layouts.decision_matrix import MATRIX
from solver.files.layouts.layout import TableContent
from solver.files.layouts.solver_workbook import SOLVER_WORKBOOK
from solver.files.plans.corrections import Corrections, corrected_sheet, without_hidden
from solver.files.plans.plan import Area, Confidence, Meaning, Plan, TableLocation
from solver.files.plans.questions import Option, Question, option
from solver.project.messages import listed

TRIED_BLOCKS = 24
OFFERED_BLOCKS = 6


def plan_for(sheet: Sheet, corrections: Corrections, known: KnownNames, default_layout: str = "") -> Plan:
    shape, sheet_corrections = corrections.shape(sheet), corrections.sheet_corrections(sheet)
    shape = replace(shape, layout=shape.layout or default_layout)
    if shape.decimal_mark:
        sheet = replace(sheet, notation=Notation(shape.decimal_mark, NotationSource.ANSWER))
    if shape.reads_hidden is False:
        sheet = without_hidden(sheet)
    if shape.area:
        shape = shape.within(shape.area)
    search = _Search(InputTable(corrected_sheet(sheet, sheet_corrections), known, shape, sheet_corrections.rows))
    choice = search.within(shape.area) if shape.area else search.anywhere()
    plan = choice.guess.plan
    if plan.confidence >= Confidence.LIKELY:
        plan = corrected(plan, choice.guess.table)
    place = TableLocation(search.whole.sheet, search.areas, choice.area)
    return replace(plan, on_sheet=place, questions=(*choice.questions, *plan.questions))


@dataclass(frozen=True)
class _Choice:
    guess: Guess
    area: CellRange | None = None
    questions: Sequence[Question] = ()


class _Search:
    """Looks for the table to read among one sheet's blocks."""

    def __init__(self, whole: InputTable) -> None:
        self.whole = whole
        self.blocks = blocks_of(whole.sheet.rows)
        self.areas = tuple(Area(block.area, block.title) for block in self.blocks)

    def within(self, area: CellRange) -> _Choice:
        """Plans the range that the analyst has named."""
        rows = cropped(self.whole.sheet.rows, area.holds)
        if not rows:
            question = Question(f"There is nothing in {area}. Which cells hold the table?", blocking=True)
            plan = Plan(self.whole.sheet, MATRIX.key, Confidence.NO, questions=(question,))
            return _Choice(Guess(self.whole, plan, Confidence.NO), area)
        block = Block(rows)
        for other in self.blocks:  # a title may say what the range holds, such as BO rows
            if (other.area.top, other.area.left) == (block.area.top, block.area.left):
                block.titles = other.titles
        return _Choice(self._guess(block), block.area)

    def anywhere(self) -> _Choice:
        if self._is_the_solvers():
            return _Choice(guess_layout(self.whole))
        blocks = self._pointed_at() or self.blocks
        largest = max(blocks, key=lambda block: block.size)
        tried = dict.fromkeys([*blocks[:TRIED_BLOCKS], largest])
        candidates = [Candidate(block, self._guess(self._widened(block))) for block in tried]
        main, rivals = main_block(candidates, self.whole.sheet)
        if len(self.blocks) > 1 and (choice := self._several_blocks(main)):
            return choice
        block = self._widened(main.block)
        questions = [_which_block([main, *rivals])] if rivals else self._about_unread(block, main.guess.plan)
        return _Choice(main.guess, block.area, questions)

    def _guess(self, block: Block) -> Guess:
        sheet, area = self.whole.sheet, block.area
        others = []
        for other in self.blocks:
            rows = [*other.titles[-1:], *other.rows]
            if other.area.overlaps(area):  # only its headings are kept, with what lies outside the range
                rows = [row for row in rows if not area.top <= row.number <= area.bottom or not figure_places(row)]
                rows = rows if area.joined(other.area) != area else []
            if rows := [row for row in rows if self.whole.given_rows.get(row.number) is not Meaning.UNUSED]:
                others.append(replace(sheet, rows=rows))
        own = replace(sheet, rows=[*block.titles, *block.rows])
        return guess_layout(replace(self.whole, sheet=own, other_blocks=others, title=block.title))

    def _is_the_solvers(self) -> bool:
        """Whether the sheet is the Excel solver's. The Excel solver scatters one comparison over many blocks."""
        layout = self.whole.shape.layout
        if layout or len(self.blocks) < 2:
            return layout == SOLVER_WORKBOOK.key
        return SOLVER_WORKBOOK.guess(self.whole).confidence is Confidence.SURE

    def _lines_given(self) -> tuple[list[int], list[int]]:
        """The rows and the columns to which the analyst has given a use."""
        shape = self.whole.shape
        rows = [number for number, meaning in self.whole.given_rows.items() if meaning is not Meaning.UNUSED]
        columns = [place for place, meaning in shape.meanings.items() if meaning is not Meaning.UNUSED]
        return (columns, rows) if shape.turned else (rows, columns)

    def _pointed_at(self) -> list[Block]:
        """The blocks that have the header row and a column that the analyst has spoken of."""
        header = None if self.whole.shape.turned else self.whole.shape.header
        _, columns = self._lines_given()
        found = []
        for block, area in zip(self.blocks, self.areas, strict=True):
            top = min(row.number for row in (*block.titles, block.rows[0]))
            has_the_header = not header or top <= header <= area.cells.bottom
            if has_the_header and (not columns or any(area.cells.left <= at <= area.cells.right for at in columns)):
                found.append(block)
        return found

    def _widened(self, block: Block) -> Block:
        """The block with the rows and columns outside it to which the analyst has given a use."""
        rows, columns = self._lines_given()
        area = block.area
        bottom, left, right = max([area.bottom, *rows]), min([area.left, *columns]), max([area.right, *columns])
        wider = CellRange(min([area.top, *rows]), left, bottom, right)
        if wider == area:
            return block
        titles = [row for row in block.titles if row.number < wider.top]
        return Block(cropped(self.whole.sheet.rows, wider.holds), titles)

    def _several_blocks(self, main: Candidate) -> _Choice | None:
        """A table that is spread over several blocks, such as BO rows under one title and OW rows under another."""
        stack = self._stack()
        to_beat = Confidence.UNSURE if main.guess.layout.holds is TableContent.LIST else main.guess.by_itself
        if stack and (guess := self._guess(stack)).layout.stacks and guess.by_itself >= max(to_beat, Confidence.LIKELY):
            return _Choice(guess, stack.area, self._about_unread(stack, guess.plan))
        if to_beat is Confidence.SURE:
            return None
        whole = guess_layout(self.whole)
        is_a_comparison = (
            whole.layout.holds in (TableContent.WEIGHING, TableContent.ALTERNATIVES_COMPARED) and whole.layout.template
        )
        if is_a_comparison and whole.by_itself > max(to_beat, Confidence.UNSURE):
            return _Choice(whole)
        return None

    def _stack(self) -> Block | None:
        """The largest run of blocks of answers that stand in the same columns."""
        stacks: dict[int, list[Block]] = {}
        for block in filter(_holds_answers, self.blocks):
            stacks.setdefault(block.area.right, []).append(block)
        several = [members for members in stacks.values() if len(members) > 1]
        if not several:
            return None
        first, *others = max(several, key=lambda members: sum(block.size for block in members))
        rows = [row for block in others if _is_as_wide(block, first) for row in (*block.titles, *block.rows)]
        return Block([*first.rows, *rows], first.titles) if rows else None

    def _about_unread(self, read: Block, plan: Plan) -> list[Question]:
        """Names whatever else is on the sheet, but for titles and the tables that something was taken from."""
        details = [detail for line in plan.details.values() for detail in line.values()]
        numbers = {row.number for row in read.rows}
        others = []
        for block in self.blocks:
            area = block.area
            is_a_table = len(block.rows) > 1 and bool(block.entries)
            is_a_title = area.bottom < read.area.top and not is_a_table
            is_read = area.overlaps(read.area) and area.bottom in numbers
            if not is_a_title and not is_read and not any(area.holds(*detail.place) for detail in details):
                others.append(area)
        others += self._notes_beneath(read)
        if not others or plan.confidence < Confidence.LIKELY:
            return []
        own = Area(read.area, read.title)
        text = f"The table in {own} was read, and not what stands in {listed(map(str, others), 4)}. Is that right?"
        return [Question(text, (option("Yes", "range", str(own.cells)), _in_place_of(own.cells, others[0])))]

    def _notes_beneath(self, read: Block) -> list[CellRange]:
        """The lone cells under the last block, which belong to none."""
        end = max(block.area.bottom for block in self.blocks)
        rows = list(takewhile(lambda row: row.number > end, reversed(self.whole.sheet.rows)))[::-1]
        return [Block(rows).area] if rows and end == read.area.bottom else []


def _in_place_of(read: CellRange, other: CellRange) -> Option:
    """The option to read another block instead.

    A single row or column is no table, so it can only be more of the one that was read.
    """
    if other.top == other.bottom or other.left == other.right:
        return option(f"No, read {other} too", "range", str(read.joined(other)))
    return option(f"No, read {other}", "range", str(other))


def _which_block(candidates: Sequence[Candidate]) -> Question:
    areas = [Area(candidate.block.area, candidate.block.title) for candidate in candidates[:OFFERED_BLOCKS]]
    ways = tuple(option(str(area), "range", str(area.cells)) for area in areas)
    return Question(f"There are {len(candidates)} tables that could be meant. Which is it?", ways, blocking=True)


def _is_as_wide(block: Block, other: Block) -> bool:
    """Whether it has its answers in the same columns, and no other headings over them."""
    places = figure_places(other.entries[0])
    if len(set(figure_places(block.entries[0])).symmetric_difference(places)) > 2:
        return False
    own, theirs = ({each.rows[0].word(place) for place in places} for each in (block, other))
    return block.rows[0] in block.entries or own == theirs


def _holds_answers(block: Block) -> bool:
    return mostly(is_answer, (row.cells[place] for row in block.entries[:4] for place in figure_places(row)))
