"""The workbook as it is being written: in one language, and with a hidden record of what its words stand for."""

from collections.abc import Sequence

from solver.files.cells.xlsx_writer import SheetWriter, WorkbookWriter
from solver.files.formats.offline.keys import KEYS_SHEET, SheetTitle
from solver.project.languages import Language
from solver.project.vocabulary import Translate

LONGEST_TITLE = 31  # of a sheet
_NOT_IN_A_TITLE = str.maketrans("", "", "[]:*?/\\'")


class QuestionnaireWorkbook:
    def __init__(self, language: Language, translate: Translate) -> None:
        self.translate = translate
        self._book = WorkbookWriter(language.right_to_left)
        self._lists: dict[str, list[str]] = {}
        self._keys: list[tuple[str, str | int, str]] = []

    def sheet(self, title: SheetTitle, widths: Sequence[float], freeze: str | None = None) -> SheetWriter:
        shown = self._titles()[title].translate(_NOT_IN_A_TITLE)[:LONGEST_TITLE]
        page = self._book.sheet(shown, widths, freeze)
        self.remember("sheet", title.value, page.sheet.title)
        return page

    def _titles(self) -> dict[SheetTitle, str]:
        _ = self.translate
        part = _("Part {numeral}")
        return {
            SheetTitle.START: _("Start"),
            SheetTitle.ABOUT: _("About you"),
            SheetTitle.IMPORTANCE: part.format(numeral="I"),
            SheetTitle.RATINGS: part.format(numeral="II"),
            SheetTitle.REASONS: _("Reasons"),
            SheetTitle.REFERENCES: part.format(numeral="III"),
            SheetTitle.OTHERS: _("The others"),
        }

    def remember(self, kind: str, key: str | int, text: str = "") -> None:
        self._keys.append((kind, key, text))

    def offer(self, page: SheetWriter, cells: str, name: str, choices: list[str], count: int | None = None) -> None:
        """A drop-down of a list, or of its first `count` entries. The list goes on the hidden sheet, once."""
        _ = self.translate
        self._lists.setdefault(name, choices)
        first = 1
        for earlier, entries in self._lists.items():
            if earlier == name:
                break
            first += len(entries)
        source = f"'{KEYS_SHEET}'!$B${first}:$B${first + (count or len(choices)) - 1}"
        page.validate(cells, _("Choose one from the list."), type="list", formula1=source)

    def to_bytes(self) -> bytes:
        page = self._book.sheet(KEYS_SHEET, [14, 40, 40])
        page.sheet.sheet_state = "hidden"
        for choices in self._lists.values():
            for choice in choices:
                page.append(["choice", choice])
        for row in self._keys:
            page.append(row)
        return self._book.to_bytes()
