"""Writes Part II: three boxes for each rating, or one drop-down of words."""

from collections.abc import Sequence

from solver.files.cells.ranges import column_letters
from solver.files.cells.xlsx_writer import Styled, Value, fitted_width
from solver.files.formats.offline.keys import CROSS, ProjectKeys, SheetTitle
from solver.files.formats.offline.workbook import QuestionnaireWorkbook
from solver.method.fuzzy import Tfn
from solver.project.names import plain_number
from solver.project.validation import follows_margin
from solver.project.value import Criterion, Expert, Project
from solver.project.vocabulary import Vocabulary, rating_key


class RatingsSheet:
    def __init__(
        self, workbook: QuestionnaireWorkbook, project: Project, expert: Expert, vocabulary: Vocabulary
    ) -> None:
        self.workbook, self.project, self.expert, self.vocabulary = workbook, project, expert, vocabulary
        self.names = [name for name in project.alternative_names if name not in project.out_without_ratings]

    def write(self, leaves: Sequence[Criterion], identity: ProjectKeys) -> None:
        self._remember_answers(leaves, identity)
        self.workbook.remember("heading", "Alternative", self.vocabulary.alternatives)
        if self.vocabulary.rating_words:
            self._in_words(leaves)
        else:
            self._in_numbers(leaves)

    def _remember_answers(self, leaves: Sequence[Criterion], identity: ProjectKeys) -> None:
        for leaf in leaves:
            for name in self.names:
                if self._is_unjudged(leaf, name):
                    self.workbook.remember("rating", identity.cell_key(leaf.name, name), CROSS)
                elif rating := self._shown(leaf, name):
                    self.workbook.remember("rating", identity.cell_key(leaf.name, name), rating_key(rating))

    def _is_unjudged(self, leaf: Criterion, name: str) -> bool:
        unjudged = self.expert.cannot_judge.get(leaf.name, ())
        return unjudged == "all" or name in unjudged

    def _is_not_asked(self, leaf: Criterion, name: str) -> bool:
        is_out = name in self.project.out_names and self._shown(leaf, name) is None
        return is_out or name in self.expert.set_aside.get(leaf.name, ())

    def _shown(self, leaf: Criterion, name: str) -> Tfn | None:
        """A rating as the sheet shows it.

        A rating whose Min and Max come from the expert's margin is shown as one number.
        """
        rating = self.expert.ratings.get(leaf.name, {}).get(name)
        if rating is None or self.vocabulary.rating_words:
            return rating
        if follows_margin(rating, self.expert.spreads.get(leaf.name), self.project.scale):
            return rating[1], rating[1], rating[1]
        return rating

    def _in_numbers(self, leaves: Sequence[Criterion]) -> None:
        _, project = self.workbook.translate, self.project
        corners = {"Min": _("Min"), "Likely": _("Likely"), "Max": _("Max")}
        for corner, shown in corners.items():
            self.workbook.remember("heading", corner, shown)
        widths = [fitted_width(project.alternative_names, 16), *[fitted_width(corners.values(), 8)] * 3 * len(leaves)]
        page = self.workbook.sheet(SheetTitle.RATINGS, widths, freeze="B3")
        names = [Styled(name, "header-centre") for leaf in leaves for name in (leaf.name, None, None)]
        page.append([Styled(None, "header"), *names], height=34)
        for place in range(len(leaves)):
            page.merge(1, 2 + 3 * place, 4 + 3 * place)
        page.header([self.vocabulary.alternatives, *list(corners.values()) * len(leaves)])
        page.sheet.print_title_rows = "1:2"
        for name in self.names:
            page.append([Styled(name, "text"), *(cell for leaf in leaves for cell in self._boxes(leaf, name))])
        low, high = map(plain_number, project.scale)
        rule = f'OR(B3="{CROSS}",AND(ISNUMBER(B3),B3>={low},B3<={high}))'
        error = _("Type a number from {low} to {high}, or {cross}.").format(low=low, high=high, cross=CROSS)
        page.validate(f"B3:{column_letters(len(widths))}{page.row}", error, type="custom", formula1=rule)

    def _boxes(self, leaf: Criterion, name: str) -> list[Value]:
        if self._is_unjudged(leaf, name):
            return [Styled(value, "entry") for value in (None, CROSS, None)]
        if self._is_not_asked(leaf, name):
            return [Styled(None, "result")] * 3
        low, likely, high = self._shown(leaf, name) or (None, None, None)
        if low == high:  # blank ends follow Likely when that is changed
            low = high = None
        return [Styled(value, "entry") for value in (low, likely, high)]

    def _in_words(self, leaves: Sequence[Criterion]) -> None:
        _, project = self.workbook.translate, self.project
        words = [word.word for word in self.vocabulary.rating_words]
        for word in self.vocabulary.rating_words:
            self.workbook.remember("rating-word", word.key, word.word)
        widths = [fitted_width(project.alternative_names, 16), *[fitted_width(words, 18)] * len(leaves)]
        page = self.workbook.sheet(SheetTitle.RATINGS, widths, freeze="B2")
        page.header([self.vocabulary.alternatives, *(leaf.name for leaf in leaves)])
        for name in self.names:
            page.append([Styled(name, "text"), *(self._word(leaf, name) for leaf in leaves)])
        choices = [*words, CROSS + " " + _("I can’t judge this")]
        self.workbook.offer(page, f"B2:{column_letters(len(widths))}{page.row}", "rating words", choices)

    def _word(self, leaf: Criterion, name: str) -> Value:
        if self._is_unjudged(leaf, name):
            return Styled(CROSS, "entry-text")
        if self._is_not_asked(leaf, name):
            return Styled(None, "result")
        rating = self._shown(leaf, name)
        if rating is None:
            return Styled(None, "entry-text")
        return Styled(self.vocabulary.word_for(rating) or f"({rating_key(rating)})", "entry-text")
