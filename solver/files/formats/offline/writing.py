"""Writes one expert's questionnaire."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from solver.files.cells.replies import reply_text
from solver.files.cells.sheet import column_letters
from solver.files.cells.xlsx_writer import Book, Page, Styled, Value, fitted_width
from solver.files.comparisons import rows_of
from solver.files.formats.offline.keys import CROSS, FORMAT, KEYS_SHEET, Identity, Title, digest_of, own_names
from solver.files.formats.offline.others_sheet import write_others
from solver.files.formats.offline.shown import LEADS
from solver.project import Answers, Criterion, Expert, Project
from solver.readiness import importance_answers, is_rated, posed_references, shown_values
from solver.rounds import Others
from solver.validation import plain


@dataclass(frozen=True)
class Brief:
    """What the workbook tells its expert, beside the questions."""

    minutes: int = 0
    others: Others | None = None


@dataclass(frozen=True)
class Block:
    """One comparison, as it is put."""

    criterion: str | None
    title: str
    answers: Answers
    notes: Mapping[str, str]  # beside each item
    most: str
    least: str
    more: str
    may_skip: bool = False  # the whole of it
    may_skip_items: bool = False


def write_questionnaire(project: Project, expert: Expert, identity: Identity, brief: Brief | None = None) -> bytes:
    return _Writer(project, expert, identity, brief or Brief()).write()


class _Writer:
    def __init__(self, project: Project, expert: Expert, identity: Identity, brief: Brief) -> None:
        self.project, self.expert, self.identity, self.brief = project, expert, identity, brief
        self.book = Book()
        self.leaves = project.asked_leaves(expert)
        self.rated = [leaf for leaf in self.leaves if leaf.rated]
        self.ready = [leaf for leaf in self.leaves if leaf.compared or is_rated(project, expert, leaf)]
        scale = project.options.answer_scale
        self.steps = {step: f"{step} {scale.word(step)}" for step in scale.steps}
        self.needs_consent = bool(project.consent) and expert.consented is None
        self.lists: dict[str, list[str]] = {"steps": [*self.steps.values(), f"{CROSS} (I can’t judge this one)"]}

    def write(self) -> bytes:
        self._start()
        if self.needs_consent or self.project.questions:
            self._about()
        if self.brief.others:
            write_others(self.book, self.project, self.expert, self.brief.others)
        self._comparisons(Title.IMPORTANCE, list(self._importance_blocks()))
        if self.rated:
            self._ratings()
        self._comparisons(Title.REFERENCES, list(self._reference_blocks()))
        self._keys()
        return self.book.to_bytes()

    def _start(self) -> None:
        page = self.book.sheet(Title.START, [72])
        page.paragraph(self.project.title, "main")
        page.paragraph(f"Questionnaire for {self.expert.name}", "aside")
        for text in self._instructions():
            page.append()
            page.paragraph(text)

    def _instructions(self) -> Iterator[str]:
        project, steps = self.project, self.project.options.answer_scale.terms
        if project.introduction or project.description:
            yield project.introduction or project.description
        if self.identity.round > 1:
            yield (
                f"This is round {self.identity.round}. Your earlier answers are filled in. Change them or keep them, "
                "and send the workbook back."
            )
        if self.brief.minutes:
            yield f"It takes about {self.brief.minutes} minutes."
        yield "Fill in the yellow cells, save the workbook as .xlsx, and send it back. You may leave some for later."
        yield (
            "Comparisons: choose the two ends from the drop-downs, then answer on the scale from "
            f"1 ({steps[0].word}) to {len(steps)} ({steps[-1].word}). "
            "Leave an item blank where it would be compared with itself. The top item against the "
            "bottom one appears in both columns; answering it once is enough."
        )
        if self.rated:
            low, high = map(plain, project.scale)
            yield (
                f"Part II: score each alternative from {low} to {high}. Higher is always better, for cost too. "
                "Likely is your best estimate; Min and Max say how far off it could be, and may be left blank."
            )
            yield f"Where you can’t judge one, type {CROSS} under Likely. For a whole criterion, do so in every row."
        if self.expert.set_aside:
            yield "White cells need no answer: by your answers so far, those can hardly reach the top."
        if len(self.ready) < len(self.leaves):
            yield (
                "Part III compares a few alternatives chosen from your scores. It follows in a second workbook, or "
                "you can finish it through your link."
            )

    def _about(self) -> None:
        page = self.book.sheet(Title.ABOUT, [0, 48, 40])
        if self.needs_consent:
            page.append([None, Styled("Before you start", "section")], height=24)
            page.paragraph(self.project.consent, lead=[None])
            row = page.append(["consent", Styled("I have read this, and I agree", "text"), Styled(None, "entry-text")])
            self._offer(page, f"C{row}", "consent", ["Yes"])
            page.append()
        if self.project.questions:
            page.append([None, Styled("About you", "section")], height=24)
            page.paragraph("Leave blank whatever you would rather not say.", "aside", lead=[None])
        for question in self.project.questions:
            marker = f"question:{self.identity.question_key(question.text)}"
            reply = reply_text(self.expert.profile.get(question.text, ""))
            row = page.append([marker, Styled(question.text, "text"), Styled(reply, "entry-text")])
            if question.choices:
                self._offer(page, f"C{row}", marker, list(question.choices))

    def _offer(self, page: Page, cells: str, name: str, choices: list[str]) -> None:
        """A drop-down of the first entries of a list, which goes on the hidden sheet unless it is there."""
        self.lists.setdefault(name, choices)
        first = 1
        for earlier, entries in self.lists.items():
            if earlier == name:
                break
            first += len(entries)
        source = f"'{KEYS_SHEET}'!$B${first}:$B${first + len(choices) - 1}"
        page.validate(cells, "Choose one from the list.", type="list", formula1=source)

    def _importance_blocks(self) -> Iterator[Block]:
        project = self.project
        for parent in project.asked_groups(self.expert):
            answers = importance_answers(project, self.expert, parent)
            notes = {name: project.criterion[name].description for name in answers.items}
            title = f"Within {parent}, what matters most?" if parent else "Which criteria matter most?"
            yield Block(parent, title, answers, notes, "the most important", "the least important", "more important")

    def _reference_blocks(self) -> Iterator[Block]:
        for leaf in self.ready:
            answers = posed_references(self.project, self.expert, leaf)
            if len(answers.items) > 1:
                notes, title = self._figure_notes(leaf, answers), f"Compare on {leaf.name}"
                words = ("the best", "the worst", "better")
                yield Block(leaf.name, title, answers, notes, *words, not leaf.rated, leaf.compared)

    def _figure_notes(self, leaf: Criterion, answers: Answers) -> dict[str, str]:
        if leaf.compared:
            return dict.fromkeys(answers.items, "")
        shown = shown_values(answers, self.project.ratings(self.expert, leaf))
        return {name: f"{LEADS[leaf.kind]} {plain(shown[name])} {leaf.unit}" for name in answers.items}

    def _comparisons(self, title: Title, blocks: list[Block]) -> None:
        if not blocks:
            return
        names = [name for block in blocks for name in block.answers.items]
        page = self.book.sheet(title, [0, fitted_width(names, least=26), 32, 32, 50])
        for block in blocks:
            self._comparison(page, block)

    def _comparison(self, page: Page, block: Block) -> None:
        answers = block.answers
        page.append([f"comparison:{block.criterion or ''}", Styled(block.title, "section")], height=24)
        ends = page.append(["best", Styled(f"Which is {block.most}?", "text"), Styled(answers.best, "entry-text")])
        page.append(["worst", Styled(f"Which is {block.least}?", "text"), Styled(answers.worst, "entry-text")])
        if block.may_skip:
            row = page.append(["skip", Styled("I can’t judge this at all", "text"), Styled(None, "entry-text")])
            self._offer(page, f"C{row}", "cross", [CROSS])
        page.append()
        over_others = f"How much {block.more} is {block.most} than this one?"
        over_worst = f"How much {block.more} is this one than {block.least}?"
        headings = [Styled(text, "header") for text in ("", over_others, over_worst, "")]
        first = page.append([None, *headings], height=48) + 1
        bo, ow = rows_of(answers)
        for item in answers.items:
            from_best = None if item == answers.best else self.steps.get(bo.get(item, 0))
            to_worst = None if item in (answers.best, answers.worst) else self.steps.get(ow.get(item, 0))
            given = [Styled(from_best, "entry"), Styled(to_worst, "entry")]
            page.append(["item", Styled(item, "text"), *given, Styled(block.notes[item], "aside")])
        items = f"$B${first}:$B${page.row}"
        page.validate(f"C{ends}:C{ends + 1}", "Choose one from the list.", type="list", formula1=items)
        offered = self.lists["steps"] if block.may_skip_items else list(self.steps.values())
        self._offer(page, f"C{first}:D{page.row}", "steps", offered)
        page.append()

    def _ratings(self) -> None:
        project = self.project
        widths = [fitted_width(project.alternative_names, 16), *[8] * 3 * len(self.rated)]
        page = self.book.sheet(Title.RATINGS, widths, freeze="B3")
        names = [Styled(name, "header-centre") for leaf in self.rated for name in (leaf.name, None, None)]
        page.append([Styled(None, "header"), *names], height=34)
        for place in range(len(self.rated)):
            page.merge(1, 2 + 3 * place, 4 + 3 * place)
        page.header(["Alternative", *["Min", "Likely", "Max"] * len(self.rated)])
        page.sheet.print_title_rows = "1:2"
        for name in project.alternative_names:
            page.append([Styled(name, "text"), *(cell for leaf in self.rated for cell in self._boxes(leaf, name))])
        low, high = map(plain, project.scale)
        rule = f'OR(B3="{CROSS}",AND(ISNUMBER(B3),B3>={low},B3<={high}))'
        cells = f"B3:{column_letters(len(widths))}{page.row}"
        page.validate(cells, f"Type a number from {low} to {high}, or {CROSS}.", type="custom", formula1=rule)

    def _boxes(self, leaf: Criterion, name: str) -> list[Value]:
        if name in self.expert.cannot_judge.get(leaf.name, ()):
            return [Styled(value, "entry") for value in (None, CROSS, None)]
        if name in self.expert.set_aside.get(leaf.name, ()):
            return [Styled(None, "result")] * 3
        rating = self.expert.ratings.get(leaf.name, {}).get(name, (None, None, None))
        return [Styled(value, "entry") for value in rating]

    def _keys(self) -> None:
        identity, page = self.identity, self.book.sheet(KEYS_SHEET, [14, 40, 40])
        page.sheet.sheet_state = "hidden"
        for choices in self.lists.values():
            for choice in choices:
                page.append(["choice", choice])
        page.append(["format", FORMAT])
        page.append(["project", identity.project, self.project.title])
        page.append(["expert", identity.keys["experts"][self.expert.name], self.expert.name])
        page.append(["round", identity.round])
        if self.needs_consent:
            page.append(["consent", digest_of(self.project.consent)])
        for kind, names in own_names(self.project, self.expert).items():
            for name, key in identity.keys[kind].items():
                if name in names:
                    page.append([kind, key, name])
