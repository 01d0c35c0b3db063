"""Works out what kind of file this is, and reads it."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, floor
from pathlib import Path
from typing import TypeVar

from solver import limits
from solver.errors import InputError
from solver.files.cells.decoding import decode
from solver.files.cells.delimited import read_delimited
from solver.files.cells.sheet import Sheet
from solver.files.cells.workbooks import is_workbook, read_workbook
from solver.files.formats.document import Reading, read_document
from solver.files.formats.offline import Identity, is_questionnaire, read_questionnaire
from solver.files.formats.project_json import parse_json
from solver.files.formats.workbook_reader import is_project_workbook, read_project_workbook
from solver.files.layouts.lists import ListTable
from solver.files.layouts.panel_table import PanelTable
from solver.files.layouts.rating_tables import LongTable, WideTable
from solver.files.merging.draft import Choices, Draft
from solver.names import clean_name
from solver.project import Project
from solver.validation import plain

Table = ListTable | PanelTable | LongTable | WideTable
AnyTable = TypeVar("AnyTable", bound=Table)
USUAL_SCALES = ((1.0, 10.0), (0.0, 10.0), (1.0, 100.0), (0.0, 100.0))
NOTHING_FOUND = (
    "No table was recognised. Expected: ratings under a header row that names the criteria; a panel table with "
    "BO and OW rows; or a list headed Criterion, Alternative or Expert."
)


def read_path(path: Path) -> Reading:
    """A file to be solved: one expert's faulty answers leave out that expert only."""
    try:
        limits.refuse_large_file(path.stat().st_size)
        with path.open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    return read_file(data, path.name, spare_answers=True)


def read_file(
    data: bytes,
    name: str,
    into: Project | None = None,
    choices: Choices | None = None,
    identity: Identity | None = None,
    spare_answers: bool = False,
) -> Reading:
    """A new project from the file, or the project `into` with the file's tables merged in."""
    limits.refuse_large_file(len(data))
    notes: list[str] = []
    if is_workbook(data):
        sheets = read_workbook(data)
    else:
        text, notes = decode(data)
        if not text or text.isspace():
            raise InputError("The file is empty.")
        if name.lower().endswith(".xlsx"):
            raise InputError("This file is named .xlsx but is damaged or is no workbook. Save it again as .xlsx.")
        if text.lstrip().startswith("{") or name.lower().endswith(".json"):
            _refuse_merging(into)
            reading = read_document(parse_json(text), spare_answers)
            return replace(reading, notes=notes + reading.notes)
        sheets = [read_delimited(text)]
    if is_project_workbook(sheets):
        _refuse_merging(into)
        return read_project_workbook(sheets, spare_answers, {})
    base = into or Project(title=clean_name(Path(name).stem)[: limits.NAME_LENGTH] or Project.title)
    if is_questionnaire(sheets):
        draft = read_questionnaire(sheets, base, identity)
    else:
        draft = _read_tables([sheet for sheet in sheets if sheet.rows and not sheet.hidden], base, choices or Choices())
    project = draft.finish(spare_answers, scale=base.scale if base.criteria else _fitting_scale(draft, bool(into)))
    return Reading(project, notes + draft.notes, draft.understood)


def _refuse_merging(into: Project | None) -> None:
    if into:
        raise InputError("This file holds a whole project. Upload it on the Projects page to open it as a new one.")


def _read_tables(sheets: list[Sheet], base: Project, choices: Choices) -> Draft:
    draft = Draft(base, choices)
    for sheet in sheets:
        draft.drop_totals(sheet)
    lists = [table for sheet in sheets if (table := ListTable.find(sheet))]
    if choices.kind:
        lists = [table for table in lists if table.kind == choices.kind]
        lists = lists or _largest([table for sheet in sheets if (table := ListTable.find(sheet, choices.kind))])
    _merge(draft, lists)
    draft.close_lists()
    rest = [] if choices.kind else [sheet for sheet in sheets if all(table.sheet is not sheet for table in lists)]
    found = [PanelTable.find(sheet) or LongTable.find(sheet) or WideTable.find(sheet, draft) for sheet in rest]
    panels = [table for table in found if isinstance(table, PanelTable)]
    ratings = [table for table in found if isinstance(table, LongTable | WideTable)]
    # A cover sheet with a date and a version number looks like a very small table of ratings.
    ratings = [table for table in ratings if not (panels or lists) or _names_known_criteria(table, draft, panels)]
    tables: list[Table] = [*(panels if draft.entries["criteria"] else _largest(panels)), *_largest(ratings)]
    _merge(draft, tables)
    used = [table.sheet for table in (*lists, *tables)]
    if not used:
        raise InputError(next((sheet.too_large for sheet in sheets if sheet.too_large), NOTHING_FOUND))
    draft.notes += [
        f"Sheet “{sheet.name}” was not used." for sheet in sheets if all(sheet is not other for other in used)
    ]
    return draft


def _names_known_criteria(table: LongTable | WideTable, draft: Draft, panels: list[PanelTable]) -> bool:
    if isinstance(table, LongTable) or len(table.headings) > 1:
        return True
    name = table.headings[0].name
    return bool(draft.find("criteria", name)) or any(panel.header.column_of({name.casefold()}) for panel in panels)


def _largest(tables: list[AnyTable]) -> list[AnyTable]:
    return sorted(tables, key=lambda table: -sum(len(row.cells) for row in table.body))[:1]


def _merge(draft: Draft, tables: Sequence[Table]) -> None:
    for table in tables:
        if table.sheet.too_large:
            raise InputError(table.sheet.too_large)
        table.merge_into(draft)
        source = f"Sheet “{table.sheet.name}”" if table.sheet.name else "The table"
        draft.understood.append(f"{source} was read as {table.understood}.")


def _fitting_scale(draft: Draft, keep_if_it_fits: bool) -> tuple[float, float]:
    rated = [rating for (owner, _), ratings in draft.ratings.items() if owner for rating in ratings.values()]
    if not rated:
        return draft.base.scale
    low, high = min(rating[0] for rating in rated), max(rating[2] for rating in rated)
    usual = (draft.base.scale, *USUAL_SCALES) if keep_if_it_fits else USUAL_SCALES
    scale = next(
        (s for s in usual if s[0] <= low and high <= s[1]), (float(min(0, floor(low))), float(max(1, ceil(high))))
    )
    draft.understood.append(f"The rating scale is taken to run from {plain(scale[0])} to {plain(scale[1])}.")
    return scale
