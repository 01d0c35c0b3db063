"""Everything that the preview of a table shows, apart from its cells."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from elicitation.uploads.controls import Button, Control, SelectOptions, scope
from elicitation.uploads.grid import ControlRow, PreviewGrid
from elicitation.uploads.pending_upload import UploadSettings
from solver.files.cells.columns import NumberReader
from solver.files.cells.numbers import NumberError
from solver.files.cells.problems import Problem
from solver.files.cells.ranges import CellRange
from solver.files.cells.sheet import HEADER_ROWS, WIDEST_ROW, Sheet, ValueCells
from solver.files.layouts import layouts
from solver.files.plans.corrections import Corrections, SheetsAs
from solver.files.plans.description import COLUMN_WORDS, NUMBER_WORDS, ROW_WORDS
from solver.files.plans.plan import Meaning, Plan
from solver.files.plans.questions import Question, Setting
from solver.files.plans.word_mapping import BLANK, scale_title
from solver.files.reading import ReadAttempt
from solver.method.scales import ANSWER_SCALES
from solver.project.names import fold, plain_number

SHOWN_PROBLEMS = 15
EXAMPLE_PROBLEMS = 3
SHOWN_BLOCKS = 8
LISTED_PROBLEMS = 1_000
SHOWN_WORDS = 40
CHOOSE = ("", "Choose…")


@dataclass(frozen=True)
class ShownQuestion:
    text: str
    blocking: bool
    buttons: list[Button]


@dataclass(frozen=True)
class ShownFault:
    message: str
    cells: list[Control]
    leave_out: Button | None


class Preview:
    def __init__(self, attempt: ReadAttempt, said: UploadSettings, view: Mapping[str, str], has_project: bool) -> None:
        """Sets the preview up. `view` says which sheet, rows and columns are looked at."""
        self.attempt, self.study, self.said = attempt, attempt.study, said
        self.view, self.has_project = view, has_project
        self.corrections = Corrections(said.settings)
        self._sheets = {sheet.key: sheet for sheet in self.study.sheets}
        self._used = {plan.sheet.key: plan for plan in self.study.used}
        self.sheet = self._sheets.get(view.get("sheet", "")) or self._sheet_to_start_with()
        self.plan = self._used.get(self.sheet.key) or self.study.plans[self.study.sheets.index(self.sheet)]
        self.layout = layouts()[self.plan.layout]
        self.looked_at = f"{self.sheet.key} {self._area} {self.plan.sheet.turned}"
        is_the_same = view.get("of") in ("", None, self.looked_at)  # another table is shown from its own start
        pages = (view.get("rows", ""), view.get("columns", "")) if is_the_same else ("", "")
        self.grid = PreviewGrid(self.sheet, self.plan, attempt.problems, pages)

    def _sheet_to_start_with(self) -> Sheet:
        keys = [question.table for question in self.study.questions if question.blocking and question.table]
        keys += [*self._used, *self._sheets]
        return self._sheets[keys[0]]

    @property
    def sheets(self) -> SelectOptions:
        options = []
        for key, sheet in self._sheets.items():
            name = ": ".join(filter(None, (sheet.file, sheet.name)))
            options.append((key, name if key in self._used else f"{name} (not read)"))
        return options

    @cached_property
    def questions(self) -> list[ShownQuestion]:
        return [self._asked(question) for question in sorted(self.study.questions, key=lambda it: not it.blocking)]

    def _asked(self, question: Question) -> ShownQuestion:
        sheet = self._sheets.get(question.table)
        buttons = []
        for way in question.options:
            settings = [replace(setting, table=scope(setting.flag, sheet)) for setting in way.settings]
            buttons.append(Button(way.label, settings))
        return ShownQuestion(question.text, question.blocking, buttons)

    @cached_property
    def faults(self) -> list[ShownFault]:
        offered: set[str] = set()
        return [self._fault(problem, offered) for problem in self.attempt.problems[: self._shown_faults]]

    @property
    def _shown_faults(self) -> int:
        """How many faults to list. Where a question has summed them up, a few are enough to start on."""
        return SHOWN_PROBLEMS if self.study.is_settled else EXAMPLE_PROBLEMS

    @property
    def more_faults(self) -> list[str]:
        return [problem.message for problem in self.attempt.problems[self._shown_faults : LISTED_PROBLEMS]]

    def _fault(self, problem: Problem, offered: set[str]) -> ShownFault:
        """One fault, with a box to mend it in.

        `offered` holds the boxes that earlier faults have, since a cell can have only one.
        """
        sheet = problem.sheet
        if sheet is None or sheet.key not in self._used:
            return ShownFault(problem.message, [], None)
        cells = []
        for spot in _single_cells(problem.spots):
            address = sheet.address(spot.row.number, spot.column)
            control = Control(address, "cell", spot.text, sheet.key, address)
            if control.name not in offered:
                offered.add(control.name)
                cells.append(control)
        return ShownFault(problem.message, cells, _leaving_out(self._used[sheet.key], problem))

    def _control(self, label: str, flag: str, value: str | bool, options: SelectOptions = ()) -> Control:
        return Control(label, flag, value, scope(flag, self.sheet), options=options)

    @property
    def shape(self) -> list[Control]:
        """How the sheet in view is laid out."""
        offered = [(key, layout.name) for key, layout in layouts().items() if layout.template or layout is self.layout]
        if self.grid.is_understood:
            controls = [self._control("Layout", "layout", self.layout.key, offered)]
        else:
            controls = [self._control("Layout", "layout", "", [CHOOSE, *offered])]
        if self.layout.columns:
            controls.append(self._header())
        elif self.layout.template:
            controls.append(self._control("Cells where the two blocks start", "blocks", self._corners()))
        return [*controls, self._control("Cells that hold the table", "range", str(self._area or ""))]

    @property
    def _area(self) -> CellRange | None:
        return self.plan.on_sheet.area if self.plan.on_sheet else None

    @property
    def other_blocks(self) -> list[Button]:
        """The sheet's other tables, each with a button that has it read."""
        if self.plan.on_sheet is None or self.plan.solver_blocks:
            return []
        buttons = []
        for block in self.plan.on_sheet.blocks:
            if block.cells != self._area and block.cells.top < block.cells.bottom:
                buttons.append(Button(str(block), [Setting("range", str(block.cells), scope("range", self.sheet))]))
        return buttons[:SHOWN_BLOCKS]

    @property
    def description(self) -> list[Control]:
        """The three questions in plain words, for a table that is not recognised or does not fit its layout."""
        said = self.corrections.shape(self.sheet).description
        is_asked = any(
            question.asks_for_a_description and question.table == self.sheet.key for question in self.study.questions
        )
        if not is_asked and not said.is_begun:
            return []
        return [
            self._control("What is each row?", "each-row", said.row or "", [CHOOSE, *ROW_WORDS.items()]),
            self._control("What is each column?", "each-column", said.column or "", [CHOOSE, *COLUMN_WORDS.items()]),
            self._control("What are the numbers?", "each-number", said.number or "", [CHOOSE, *NUMBER_WORDS.items()]),
        ]

    def _header(self) -> Control:
        sheet = self.plan.sheet
        options = [("none", "None")]
        for row in sheet.rows[:HEADER_ROWS]:
            start = ", ".join(row.text(place) for place in list(row.cells)[:4])[:40]
            options.append((sheet.row_label(row.number), f"{sheet.row_label(row.number)}: {start}"))
        value = sheet.row_label(self.plan.header) if self.plan.header else "none"
        return self._control("Header column" if sheet.turned else "Header row", "header", value, options)

    def _corners(self) -> str:
        corners = [spot for block in self.plan.solver_blocks for spot in block.labels[:2]]
        return ", ".join(self.plan.sheet.address(spot.row.number, spot.column) for spot in corners)

    @property
    def switches(self) -> list[Control]:
        switches = []
        if len(self._sheets) > 1:
            switches.append(self._control("Read this one", "use", self.sheet.key in self._used))
        if len(self.sheet.rows) <= WIDEST_ROW and self.layout.columns:
            switches.append(self._control("Exchange rows and columns", "turn", self.plan.sheet.turned))
        if self.layout.swap and self.grid.is_understood:
            switches.append(self._control(self.layout.swap, "swap", bool(self.corrections.shape(self.sheet).swapped)))
        return switches

    @property
    def shows_all_names(self) -> bool:
        return self.view.get("names") == "all"

    @cached_property
    def column_lines(self) -> list[ControlRow]:
        return self.grid.column_lines(self.shows_all_names)

    @property
    def has_more_names(self) -> bool:
        return self.grid.has_controls and (self.shows_all_names or len(self.column_lines) <= len(self.layout.named_by))

    @cached_property
    def words(self) -> list[Control]:
        wording = self.study.wording
        steps = [(str(step), f"{step}: {wording.scale.word(step)}") for step in wording.scale.steps]
        steps.append((BLANK, "No answer"))
        controls = []
        for word in wording.answer_words[:SHOWN_WORDS]:
            value = ""
            with suppress(NumberError):
                value = str(wording.step(word) or BLANK)
            controls.append(Control(word, "word", value, about=word, options=steps if value else [CHOOSE, *steps]))
        answer_words = set(map(fold, wording.answer_words))
        for word in wording.value_words[:SHOWN_WORDS]:
            if fold(word) not in answer_words:
                controls.append(Control(word, "word", self._rating_of(word), about=word))
        return controls

    def _rating_of(self, word: str) -> str:
        try:
            rating = self.study.wording.rating(word, NumberReader())
        except NumberError:
            return self.corrections.words.get(fold(word), "")
        if rating is None:
            return BLANK
        return plain_number(rating[1]) if rating[0] == rating[2] else f"({', '.join(map(plain_number, rating))})"

    @cached_property
    def names(self) -> list[Control]:
        renamed = self.corrections.names
        return [
            Control(name, "name", renamed.get(fold(name)) or name, about=name) for name in self.attempt.criteria if name
        ]

    @property
    def parents(self) -> list[Control]:
        if self.corrections.sheets_as is not SheetsAs.GROUPS:
            return []
        parts = {part.title: part for plan in self.study.used for part in plan.parts if part.title}
        return [Control(title, "parent", part.leaf or part.parent, about=title) for title, part in parts.items()]

    @property
    def whole(self) -> list[Control]:
        """The controls for what holds for all the sheets."""
        controls = []
        if self.corrections.sheets_as:
            options = [(SheetsAs.EXPERTS.value, "Experts"), (SheetsAs.GROUPS.value, "Groups of sub-criteria")]
            controls.append(Control("The sheets are", "sheets-as", self.corrections.sheets_as.value, options=options))
        if any(next(plan.answer_spots(), None) for plan in self.study.used):
            scale = self.study.wording.scale
            scales = [
                (each.name, scale_title(each).capitalize()) for each in dict.fromkeys((scale, *ANSWER_SCALES.values()))
            ]
            controls.append(Control("Answer scale", "answer-scale", scale.name, options=scales))
        if self.attempt.default_expert:
            controls.append(Control("Whose answers they are", "expert", self.attempt.default_expert))
        if self.has_project:
            label = "Add criteria and alternatives that the project does not have yet"
            controls.append(Control(label, "add-names", self.said.choices.add_names))
        return controls


def _single_cells(spots: Iterable[ValueCells]) -> list[ValueCells]:
    return [ValueCells(spot.row, place) for spot in spots for place in (spot.low, spot.column, spot.high) if place]


def _leaving_out(plan: Plan, problem: Problem) -> Button | None:
    """A button that leaves out a fault: one expert's file among several, or else the row or two that it is in."""
    sheet = plan.sheet
    rows = list({spot.row.number: spot.row for spot in problem.spots}.values())
    if plan.part.expert and len(plan.parts) == 1 and not plan.place(Meaning.EXPERT):
        return Button(f"Leave out {plan.part.expert}", [Setting("use", "no", sheet.key)])
    if not 0 < len(rows) <= 2 or plan.solver_blocks or rows[0].number == plan.header:
        return None
    labels = ",".join(sheet.row_label(row.number) for row in rows)
    names = " and ".join(sheet.row_name(row.number) for row in rows)
    return Button(f"Leave out {names}", [Setting("row", f"{labels}=unused", sheet.key)])
