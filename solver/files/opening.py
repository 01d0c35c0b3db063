"""Works out what kind of file this is, and opens it."""

from dataclasses import dataclass, replace
from pathlib import Path

from solver.errors import InputError
from solver.files.cells.decoding import decode
from solver.files.cells.delimited import read_delimited, split_lines
from solver.files.cells.quota import Quota
from solver.files.cells.sheet import Sheet
from solver.files.cells.workbooks import is_workbook, read_workbook
from solver.files.formats.offline.reading import is_questionnaire
from solver.files.formats.project_json import parse_json
from solver.files.formats.workbook_reader import is_project_workbook
from solver.project import size_limits


@dataclass(frozen=True)
class File:
    name: str
    data: bytes


@dataclass(frozen=True)
class OpenedFile:
    name: str
    sheets: list[Sheet]  # none for a project file
    notes: list[str]
    document: object = None

    @property
    def is_project(self) -> bool:
        return not self.sheets or is_project_workbook(self.sheets)

    @property
    def is_questionnaire(self) -> bool:
        return is_questionnaire(self.sheets)


def file_at(path: Path) -> File:
    try:
        size_limits.refuse_large_file(path.stat().st_size)
        with path.open("rb") as stream:
            return File(path.name, stream.read(size_limits.FILE_BYTES + 1))
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def open_files(files: list[File]) -> list[OpenedFile]:
    """Opens the files that are to be read together. Among several files, every message names its file."""
    if not files:
        raise InputError("Name at least one file.")
    size_limits.refuse_above(len(files), size_limits.EXPERTS, "files")
    size = sum(len(file.data) for file in files)
    size_limits.refuse_large_file(size)
    quota = Quota.for_opening(size, len(files))
    if len(files) == 1:
        return [_open(files[0], quota)]
    opened: list[OpenedFile] = []
    for file in files:
        name = _unique(file.name, {other.name for other in opened})
        try:
            one = _open(file, quota)
        except InputError as error:
            raise InputError(*(f"“{name}”: {problem}" for problem in error.problems)) from None
        sheets = [replace(sheet, file=name) for sheet in one.sheets]
        opened.append(OpenedFile(name, sheets, [f"“{name}”: {note}" for note in one.notes], one.document))
    return opened


def _unique(name: str, taken: set[str]) -> str:
    """A file's name, numbered if its stem is taken. Two files with one stem would be one expert."""
    stems = {Path(other).stem.casefold() for other in taken}
    path, number = Path(name), 1
    while Path(name).stem.casefold() in stems:
        number += 1
        name = f"{path.stem} {number}{path.suffix}"
    return name


def _open(file: File, quota: Quota) -> OpenedFile:
    if is_workbook(file.data):
        return _with_lines_split(OpenedFile(file.name, read_workbook(file.data, quota) or [Sheet(None)], []), quota)
    text, notes = decode(file.data)
    if not text or text.isspace():
        raise InputError("The file is empty.")
    if file.name.lower().endswith(".xlsx"):
        raise InputError("This file is named .xlsx but is damaged or is no workbook. Save it again as .xlsx.")
    if text.lstrip().startswith("{") or file.name.lower().endswith(".json"):
        return OpenedFile(file.name, [], notes, parse_json(text))
    if text.lstrip()[:15].lower().startswith(("<?xml", "<html", "<!doctype", "<table")):
        raise InputError("This is a web page or XML, though Excel may open it. Open it there and save it as .xlsx.")
    return _with_lines_split(OpenedFile(file.name, [read_delimited(text, quota)], notes), quota)


def _with_lines_split(file: OpenedFile, quota: Quota) -> OpenedFile:
    """The file with its sheets split into columns, where they hold lines of CSV.

    A CSV file that is opened with the wrong separator has each line in one cell.
    """
    if file.is_project or file.is_questionnaire:
        return file
    sheets, notes = [], list(file.notes)
    for sheet in file.sheets:
        table = split_lines(sheet, quota)
        sheets.append(table or sheet)
        if table:
            notes.append(f"{sheet.title} has whole lines in one column. They were split into columns from A onwards.")
    return replace(file, sheets=sheets, notes=notes)
