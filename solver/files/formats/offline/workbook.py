"""The workbook as it is being written: in one language, and with a hidden record of what its words stand for."""

from collections.abc import Sequence

from solver.files.cells.xlsx_writer import Book, Page
from solver.files.formats.offline.keys import KEYS_SHEET, Title
from solver.project.languages import Language
from solver.project.vocabulary import Translate

LONGEST_TITLE = 31  # of a sheet
_NOT_IN_A_TITLE = str.maketrans("", "", "[]:*?/\\'")


class Booklet:
    def __init__(self, language: Language, translate: Translate) -> None:
        self.translate = translate
        self._book = Book(language.right_to_left)
        self._lists: dict[str, list[str]] = {}
        self._keys: list[tuple[str, str | int, str]] = []

    def sheet(self, title: Title, widths: Sequence[float], freeze: str | None = None) -> Page:
        shown = self._titles()[title].translate(_NOT_IN_A_TITLE)[:LONGEST_TITLE]
        page = self._book.sheet(shown, widths, freeze)
        self.remember("sheet", title.value, page.sheet.title)
        return page

    def _titles(self) -> dict[Title, str]:
        _ = self.translate
        part = _("Part {numeral}")
        return {
            Title.START: _("Start"),
            Title.ABOUT: _("About you"),
            Title.IMPORTANCE: part.format(numeral="I"),
            Title.RATINGS: part.format(numeral="II"),
            Title.REFERENCES: part.format(numeral="III"),
            Title.OTHERS: _("The others"),
        }

    def remember(self, kind: str, key: str | int, text: str = "") -> None:
        self._keys.append((kind, key, text))

    def offer(self, page: Page, cells: str, name: str, choices: list[str], count: int | None = None) -> None:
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
