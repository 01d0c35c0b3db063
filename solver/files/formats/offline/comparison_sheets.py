"""Writes the comparisons of Parts I and III."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from solver.files.cells.xlsx_writer import SheetWriter, Styled, Value, fitted_width
from solver.files.comparisons import rows_of
from solver.files.formats.offline.keys import CROSS, SheetTitle
from solver.files.formats.offline.shown_values import figure_key
from solver.files.formats.offline.workbook import QuestionnaireWorkbook
from solver.project.answer_scale_conversion import scale_digest
from solver.project.posed_comparisons import posed_references
from solver.project.readiness import importance_answers, is_rated, shown_values
from solver.project.value import Answers, Criterion, CriterionKind, Expert, Project
from solver.project.vocabulary import Phrasing, Vocabulary


@dataclass(frozen=True)
class PosedBlock:
    """One comparison, as it is put."""

    criterion: str | None
    title: str
    answers: Answers
    notes: Mapping[str, str] = field(default_factory=dict)  # beside each item
    figures: Mapping[str, str] = field(default_factory=dict)  # what the notes say, for the reader
    may_skip: bool = False  # the whole of it
    may_skip_items: bool = False
    is_skipped: bool = False
    crossed: tuple[str, ...] = ()  # the items that the expert cannot judge


class ComparisonSheets:
    def __init__(
        self, workbook: QuestionnaireWorkbook, project: Project, expert: Expert, vocabulary: Vocabulary
    ) -> None:
        self.workbook, self.project, self.expert, self.vocabulary = workbook, project, expert, vocabulary
        self.steps = {step: f"{step} {word}" for step, word in vocabulary.step_words.items()}
        workbook.remember("answer-scale", scale_digest(project.options.answer_scale))
        for step, word in vocabulary.step_words.items():
            workbook.remember("step", step, word)

    def write_importance(self) -> None:
        self._write(SheetTitle.IMPORTANCE, list(self._importance_blocks()), self.vocabulary.importance)

    def write_references(self, leaves: Sequence[Criterion]) -> None:
        self._write(SheetTitle.REFERENCES, list(self._reference_blocks(leaves)), self.vocabulary.preference)

    def _importance_blocks(self) -> Iterator[PosedBlock]:
        project = self.project
        for parent in project.asked_groups(self.expert):
            answers = importance_answers(project, self.expert, parent)
            notes = {name: project.criterion[name].description for name in answers.items}
            yield PosedBlock(parent, self.vocabulary.importance_title(parent), answers, notes)

    def _reference_blocks(self, leaves: Sequence[Criterion]) -> Iterator[PosedBlock]:
        _ = self.workbook.translate
        for leaf in leaves:
            expert, unjudged = self.expert, self.expert.cannot_judge.get(leaf.name, ())
            if unjudged == "all":
                expert = replace(expert, cannot_judge={})
            if not self._can_be_posed(expert, leaf):
                continue
            crossed = unjudged if leaf.compared and unjudged != "all" else ()
            answers = posed_references(self.project, expert, leaf)
            if len(answers.items) + len(crossed) < 2:
                continue
            shown = shown_values(answers, self.project.ratings(expert, leaf))
            notes = {name: self._note(leaf, figure) for name, figure in shown.items()}
            figures = {name: figure_key(leaf.kind, figure) for name, figure in shown.items()}
            title = _("Compare these on {name}").format(name=leaf.name)
            block = PosedBlock(leaf.name, title, answers, notes, figures, not leaf.rated, leaf.compared)
            yield replace(block, is_skipped=unjudged == "all", crossed=crossed)

    def _can_be_posed(self, expert: Expert, leaf: Criterion) -> bool:
        """Whether the workbook can ask a leaf's comparison.

        On a rated leaf, “I can't judge this at all” is taken back in Part II.
        """
        if leaf.rated and not self.project.asked_alternatives(self.expert, leaf):
            return False
        if not self.project.asked_alternatives(expert, leaf):
            return False
        return leaf.compared or is_rated(self.project, expert, leaf)

    def _note(self, leaf: Criterion, figure: float) -> str:
        _ = self.workbook.translate
        if leaf.rated:
            return _("Your score: %(score)s") % {"score": self.vocabulary.score(figure)}
        text = _("Higher is better: {figure}") if leaf.kind is CriterionKind.HIGHER else _("Lower is better: {figure}")
        return text.format(figure=f"{self.vocabulary.number(figure)} {leaf.unit}")

    def _write(self, title: SheetTitle, blocks: list[PosedBlock], phrasing: Phrasing) -> None:
        if not blocks:
            return
        names = [name for block in blocks for name in (*block.answers.items, *block.crossed)]
        page = self.workbook.sheet(title, [0, fitted_width(names, least=26), 32, 32, 50, 0, 0, 0])
        for block in blocks:
            page.append([f"comparison:{block.criterion or ''}", Styled(block.title, "section")], height=24)
            self._block(page, block, phrasing)
            page.append()
        page.paragraph(self._key(phrasing), "aside", lead=[None])

    def _key(self, phrasing: Phrasing) -> str:
        return "\n".join(f"{self.steps[step.number]}: {step.meaning}" for step in self.vocabulary.steps(phrasing))

    def _block(self, page: SheetWriter, block: PosedBlock, phrasing: Phrasing) -> None:
        _, answers = self.workbook.translate, block.answers
        ends = page.append(_choice_row("best", phrasing.which_top, answers.best))
        page.append(_choice_row("worst", phrasing.which_bottom, answers.worst))
        if block.may_skip:
            row = page.append(_choice_row("skip", _("I can’t judge this at all"), CROSS if block.is_skipped else None))
            self.workbook.offer(page, f"C{row}", "cross", [CROSS])
        page.append()
        over_others = phrasing.question(phrasing.top, _("this one"))
        over_worst = phrasing.question(_("this one"), phrasing.bottom)
        headings = [Styled(text, "header") for text in ("", over_others, over_worst, "")]
        first = page.append([None, *headings], height=48) + 1
        self._items(page, block)
        items = f"$B${first}:$B${page.row}"
        page.validate(f"C{ends}:C{ends + 1}", _("Choose one from the list."), type="list", formula1=items)
        choices = [*self.steps.values(), CROSS + " " + _("I can’t judge this")]
        count = len(choices) if block.may_skip_items else len(self.steps)
        self.workbook.offer(page, f"C{first}:D{page.row}", "steps", choices, count)

    def _items(self, page: SheetWriter, block: PosedBlock) -> None:
        answers = block.answers
        bo, ow = rows_of(answers)
        for item in answers.items:
            from_best = None if item == answers.best else self.steps.get(bo.get(item, 0))
            to_worst = None if item in (answers.best, answers.worst) else self.steps.get(ow.get(item, 0))
            given = [Styled(from_best, "entry"), Styled(to_worst, "entry")]
            note = Styled(block.notes.get(item), "aside")
            page.append(["item", Styled(item, "text"), *given, note, block.figures.get(item), from_best, to_worst])
        for item in block.crossed:
            given = [Styled(CROSS, "entry"), Styled(None, "entry")]
            page.append(["item", Styled(item, "text"), *given, None, None, CROSS])


def _choice_row(marker: str, label: str, chosen: str | None) -> list[Value]:
    return [marker, Styled(label, "text"), Styled(chosen, "entry-text"), None, None, None, chosen]
