"""Writes one expert's questionnaire."""

from collections.abc import Iterator
from dataclasses import dataclass

from solver.files.cells.replies import reply_text
from solver.files.cells.xlsx_writer import Styled
from solver.files.formats.offline.comparison_sheets import ComparisonSheets
from solver.files.formats.offline.keys import CROSS, FORMAT, ProjectKeys, SheetTitle, digest_of, own_names
from solver.files.formats.offline.others_sheet import write_others
from solver.files.formats.offline.ratings_sheet import RatingsSheet
from solver.files.formats.offline.reasons_sheet import write_reasons
from solver.files.formats.offline.workbook import QuestionnaireWorkbook
from solver.project.languages import ENGLISH, Language
from solver.project.rating_scale_conversion import scale_name
from solver.project.readiness import is_rated
from solver.project.value import Expert, Project
from solver.project.vocabulary import Translate, Vocabulary
from solver.rounds import OthersPositions


@dataclass(frozen=True)
class Instructions:
    """What the workbook tells its expert beside the questions, and in which language."""

    minutes: int = 0
    others: OthersPositions | None = None
    language: Language = ENGLISH
    translate: Translate = str
    decimal_mark: str = "."


def write_questionnaire(
    project: Project, expert: Expert, identity: ProjectKeys, brief: Instructions | None = None
) -> bytes:
    return _Writer(project, expert, identity, brief or Instructions()).write()


class _Writer:
    def __init__(self, project: Project, expert: Expert, identity: ProjectKeys, brief: Instructions) -> None:
        self.project, self.expert, self.identity, self.brief = project, expert, identity, brief
        self.workbook = QuestionnaireWorkbook(brief.language, brief.translate)
        self.vocabulary = Vocabulary(project, brief.translate, brief.decimal_mark)
        self.leaves = project.assigned_leaves(expert)  # with those not judged at all, so that can be taken back
        self.rated = [leaf for leaf in self.leaves if leaf.rated]
        self.to_compare = list(filter(project.needs_comparison, self.leaves))
        self.ready = [leaf for leaf in self.to_compare if leaf.compared or is_rated(project, expert, leaf)]
        self.needs_consent = bool(project.consent) and expert.consented is None

    def write(self) -> bytes:
        workbook, project, expert, vocabulary = self.workbook, self.project, self.expert, self.vocabulary
        self._remember_whose()
        self._start()
        if self.needs_consent or project.questions:
            self._about()
        if self.brief.others:
            write_others(workbook, project, expert, self.brief.others, vocabulary)
        comparisons = ComparisonSheets(workbook, project, expert, vocabulary)
        comparisons.write_importance()
        if self.rated:
            RatingsSheet(workbook, project, expert, vocabulary).write(self.rated, self.identity)
        if self.rated and project.asks_for_reasons:
            write_reasons(workbook, project, expert, self.rated, self.identity, vocabulary)
        comparisons.write_references(self.ready)
        return workbook.to_bytes()

    def _start(self) -> None:
        _, page = self.brief.translate, self.workbook.sheet(SheetTitle.START, [72])
        page.paragraph(self.project.title, "main")
        page.paragraph(_("Questionnaire for {name}").format(name=self.expert.name), "aside")
        for text in (*self._welcome(), *self._instructions()):
            page.append()
            page.paragraph(text)

    def _welcome(self) -> Iterator[str]:
        _, project = self.brief.translate, self.project
        if project.introduction or project.description:
            yield project.introduction or project.description
        if self.identity.round > 1:
            yield _("This is round %(number)s.") % {"number": self.identity.round}
            yield _("Your earlier answers are filled in. Change them or keep them, and send the workbook back.")
        if self.brief.minutes:
            yield _("It takes about %(minutes)s minutes") % {"minutes": self.brief.minutes}
        yield _("Fill in the yellow cells, save the workbook as .xlsx, and send it back. You may leave some for later.")

    def _instructions(self) -> Iterator[str]:
        _ = self.brief.translate
        if self.project.asked_groups(self.expert) or self.to_compare:
            yield _(
                "Comparisons: choose the two ends from the drop-downs, then answer in both columns. Leave an item "
                "blank where it would be compared with itself. The top item against the bottom one appears in both "
                "columns; answering it once is enough."
            )
            yield self.vocabulary.example
        if self.rated:
            yield self._how_to_rate()
            if described := self.vocabulary.described_scores:
                yield "\n".join(f"{score}: {description}" for score, description in described)
            yield _("Where you can’t judge one, type {cross}. For a whole column, do so in every row.").format(
                cross=CROSS
            )
        if self.rated and self.project.asks_for_reasons:
            yield self.vocabulary.about_reasons
        if self.expert.set_aside:
            yield _("White cells need no answer: by your answers so far, those can hardly reach the top.")
        if len(self.ready) < len(self.to_compare):
            yield _(
                "Part III compares a few that are chosen from your scores. It follows in a second workbook, or you "
                "can finish it through your link."
            )

    def _how_to_rate(self) -> str:
        _ = self.brief.translate
        text = _("Part %(numeral)s: %(title)s") % {"numeral": "II", "title": self.vocabulary.how_to_rate}
        if self.project.rating_words:
            return text
        boxes = _("Likely is your best estimate. Min and Max say how far off it could be, and can be left blank.")
        return f"{text} {boxes}"

    def _about(self) -> None:
        _, page = self.brief.translate, self.workbook.sheet(SheetTitle.ABOUT, [0, 48, 40, 0])
        if self.needs_consent:
            page.append([None, Styled(_("Before you start"), "section")], height=24)
            page.paragraph(self.project.consent, lead=[None])
            agreement = Styled(_("I have read this, and I agree"), "text")
            row = page.append(["consent", agreement, Styled(None, "entry-text")])
            self.workbook.offer(page, f"C{row}", "consent", [_("Yes")])
            self.workbook.remember("consent", digest_of(self.project.consent), _("Yes"))
            page.append()
        if self.project.questions:
            page.append([None, Styled(_("About you"), "section")], height=24)
            text = _("These help to describe the panel. Leave blank whatever you would rather not say.")
            page.paragraph(text, "aside", lead=[None])
        for question in self.project.questions:
            marker = f"question:{self.identity.question_key(question.text)}"
            reply = reply_text(self.expert.profile.get(question.text, ""))
            row = page.append([marker, Styled(question.text, "text"), Styled(reply, "entry-text"), reply])
            if question.choices:
                self.workbook.offer(page, f"C{row}", marker, list(question.choices))

    def _remember_whose(self) -> None:
        identity, remember = self.identity, self.workbook.remember
        remember("format", FORMAT)
        remember("project", identity.project, self.project.title)
        remember("expert", identity.keys["experts"][self.expert.name], self.expert.name)
        remember("round", identity.round)
        remember("scale", scale_name(self.project.scale))
        for kind, names in own_names(self.project, self.expert).items():
            for name, key in identity.keys[kind].items():
                if name in names:
                    remember(kind, key, name)
