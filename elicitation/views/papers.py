"""The form on the Report page: which paper, which chapters, and the analyst's own text."""

from typing import NamedTuple

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request
from elicitation.forms.own_text import OwnTextForm, TextPartsForm
from elicitation.results.content import PageContent
from elicitation.results.downloads import PAPER_FILES
from elicitation.results.paper_choice import DOCUMENTS, PaperChoice
from elicitation.results.sources import ResultSource
from elicitation.store.history import record_once
from elicitation.store.transactions import locked_for_change
from solver.project import size_limits
from solver.project.own_text import OwnText
from solver.report.papers import BOARD_PAPER, EVALUATION_REPORT, LETTER, RESEARCH_PAPER

PRINT = "print"
WAITING = "paper-wanted"  # in the session: what the Report page is to start, once


class Tick(NamedTuple):
    key: str
    title: str
    is_ticked: bool
    is_offered: bool


def choose(request: Request, source: ResultSource) -> HttpResponse:
    """Saves any text, and goes on to the preview. A download starts from there, so that the page shows what it has."""
    data = request.POST if request.method == "POST" else request.GET
    choice = PaperChoice.of(data.get("document", ""), data.getlist("chapter"), data.get("bid", ""))
    if data.get("switch") in DOCUMENTS:
        choice = PaperChoice.of(data["switch"] or "")
    if request.method == "POST":
        if source.row is None or not request.can_edit:
            raise PermissionDenied
        form = save_text(request, source.row, OwnTextForm)
        if form.errors:
            context = {"source": source, "row": source.row, "tab": "results", **_form_context(choice, None, form)}
            return render(request, "solver/paper_text.html", context)
    wanted = data.get("get", "")
    if wanted in PAPER_FILES and request.method != "POST":
        return redirect(_file_address(source, choice, wanted))
    if wanted in PAPER_FILES:
        request.session[WAITING] = _file_address(source, choice, wanted)
    extra = {PRINT: "1"} if wanted == PRINT else {}
    return redirect(source.url("report/", **choice.query, **extra))


def page_context(request: Request, source: ResultSource, content: PageContent | None) -> dict[str, object]:
    """What the Report page needs for its form. Only an editor gets the boxes for text, which no letter has."""
    has_text = source.row and request.can_edit and PaperChoice.from_query(request.GET).paper is not LETTER
    text_form = OwnTextForm(None, source.own_text) if has_text else None
    return _form_context(PaperChoice.from_query(request.GET), content, text_form)


def start_any_download(request: Request, response: HttpResponse) -> None:
    """Has the Report page start the download that its form asked for, once."""
    if WAITING in request.session:
        response["Refresh"] = f"0; url={request.session.pop(WAITING)}"


def _file_address(source: ResultSource, choice: PaperChoice, file_format: str) -> str:
    return source.url(PAPER_FILES[file_format], **choice.query, progress=1)


def _form_context(
    choice: PaperChoice, content: PageContent | None, text_form: TextPartsForm | None
) -> dict[str, object]:
    """What the form needs. `content` says what is worth offering, once that is known."""
    ticks = []
    for chapter in choice.paper.chapters:
        is_offered = content is None or chapter.key in content.chapters
        ticks.append(Tick(chapter.key, chapter.title, chapter.key in choice.chapters, is_offered))
    papers = [BOARD_PAPER, RESEARCH_PAPER]
    if choice.paper not in papers or (content and content.is_an_evaluation):
        papers = [EVALUATION_REPORT, LETTER, *papers]
    bidders = content.bidders if content else []
    return {
        "papers": papers,
        "paper": choice.paper,
        "ticks": ticks,
        "text_form": text_form,
        "bidders": bidders,
        "bid": choice.bid,
        "fits_in_a_zip": len(bidders) <= size_limits.LETTERS,
    }


def save_text(request: Request, row: models.Project, form_class: type[TextPartsForm]) -> TextPartsForm:
    form = form_class(request.POST, OwnText(**row.report))
    if not form.has_changed():  # so that the results are not worked out again for nothing
        return form
    with locked_for_change(row):
        form = form_class(request.POST, OwnText(**row.report))
        if form.is_valid():
            row.report = OwnText(**(row.report | form.changes())).given
            row.save(update_fields=["report"])
            record_once(row, request.user, "changed the report's text")
    return form
