"""All of a results page that depends on the answers, and nothing that depends on who is looking."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from elicitation.jobs.runs import JobOutput, JobRun
from elicitation.results.html import HtmlRenderer, isolate_names
from elicitation.results.pages import PAGES, REPORT, ResultsPage
from elicitation.results.paper_choice import PaperChoice, is_an_evaluation
from elicitation.results.paper_html import PaperHtmlRenderer
from elicitation.results.render_task import RenderTask
from elicitation.results.sources import ResultSource
from solver.project.messages import plural
from solver.report.addressee import bidders
from solver.report.outline import Outline, build_report
from solver.report.papers import LETTER
from solver.report.sections.letter import has_letters
from solver.report.sections.next_questions import in_words
from solver.report.slow_analyses import SlowAnalysis
from solver.robustness.next_questions import NextQuestion

SHOWN_EXPERTS = 30


@dataclass(frozen=True)
class PageContent:
    """A page as plain values, so that a worker can make it and any process can show it."""

    title: str
    description: str
    scopes: list[tuple[str, str]]  # the choices under Show
    shown: str  # the one that is in force
    problems_html: list[str] = field(default_factory=list)
    applies: bool = True
    menu: list[str] = field(default_factory=list)  # the pages that apply
    has_limits: bool = False
    sections_html: str = ""
    basis_html: str = ""
    caution_html: str = ""
    is_assumed: bool = False
    leaves_out: bool = False
    owed: dict[str, str] = field(default_factory=dict)  # by expert
    has_unasked: bool = False
    subset: str = ""  # the name of the part of the panel that is shown
    chapters: list[str] = field(default_factory=list)  # of a paper: those that are worth a tick
    bidders: list[tuple[int, str]] = field(default_factory=list)  # beside a letter: whom else one can be for
    is_an_evaluation: bool = False
    draft: int = 0  # counts the pages that a job publishes before the whole one

    def as_output(self) -> JobOutput:
        return JobOutput({"draft": self.draft}, json.dumps(vars(self)).encode())

    @classmethod
    def from_output(cls, output: JobOutput) -> "PageContent":
        return cls(**json.loads(output.body))


def render_page(task: RenderTask) -> JobOutput:
    """Makes a page's content. A job also publishes drafts, without the analyses that it is still waiting for."""
    page = PAGES[task.artifact.name]
    if not page.applies(task.analysis):
        return replace(_without_sections(task.source), applies=False).as_output()
    wanted = _outline(task).slow_analyses(task.analysis)
    if isinstance(task.progress, JobRun):
        _run_and_publish(task, page, wanted, task.progress)
    else:
        task.run(wanted)
    return _content(task, page, skipped=[]).as_output()


def _run_and_publish(task: RenderTask, page: ResultsPage, wanted: list[SlowAnalysis], run: JobRun) -> None:
    """Runs the analyses, and before each slow one publishes the page as far as it has got."""
    for draft in count(1):
        put_off = [analysis for analysis in wanted if not analysis.is_quick(task.analysis)]
        task.run(analysis for analysis in wanted if analysis not in put_off)
        if not put_off:
            return
        content = replace(_content(task, page, put_off), draft=draft)
        run.begin(put_off[0].label)
        run.publish(content.as_output())
        task.run(put_off[:1])
        wanted = put_off[1:]


def without_a_result(source: ResultSource, problems: list[str]) -> PageContent:
    """The content of a page that can only say why there is no result."""
    problems_html: list[str] = [isolate_names(problem, source.names) for problem in problems]
    return replace(_without_sections(source), problems_html=problems_html)


def _outline(task: RenderTask) -> Outline:
    if task.artifact.name == REPORT:
        return PaperChoice.from_query(task.artifact.parameters).outline
    return PAGES[task.artifact.name].outline


def _content(task: RenderTask, page: ResultsPage, skipped: list[SlowAnalysis]) -> PageContent:
    source, result = task.source, task.analysis.result
    report = build_report(_outline(task), task.context(skipped))
    questions = task.analysis.next_questions if page.has_reminders else []
    renderer, chapters = HtmlRenderer(source, task.artifact, task.solved.version), []
    is_on_a_letter = False
    if task.artifact.name == REPORT:
        renderer = PaperHtmlRenderer(source, task.artifact, task.solved.version)
        paper = PaperChoice.from_query(task.artifact.parameters).paper
        chapters, is_on_a_letter = paper.chapters_for(task.analysis), paper is LETTER and has_letters(task.analysis)
    return replace(
        _without_sections(source),
        menu=[slug for slug, other in PAGES.items() if other.in_menu and other.applies(task.analysis)],
        has_limits=bool(result.project.choice),
        caution_html=renderer.sentence(report.caution),
        sections_html=renderer.render(report),
        basis_html=isolate_names(report.basis, source.names),
        is_assumed=result.is_assumed,
        leaves_out=len(result.experts) < sum(expert.included for expert in result.project.experts),
        subset=result.project.subset.name if result.project.subset else "",
        owed=_owed_by_each(questions, result.awaited) if page.has_reminders else {},
        has_unasked=any(not question.missing.experts for question in questions),
        chapters=chapters,
        bidders=list(bidders(result).items()) if is_on_a_letter else [],
        is_an_evaluation=is_an_evaluation(result.project),
    )


def _without_sections(source: ResultSource) -> PageContent:
    whole = source.whole
    has_choice = len(whole.experts) > 1 or bool(source.shown)
    return PageContent(whole.title, whole.description, source.scopes if has_choice else [], source.shown)


def _owed_by_each(questions: Sequence[NextQuestion], awaited: Sequence[str]) -> dict[str, str]:
    """What each expert is waited for, in the order of the most telling answer that each can give."""
    missing: dict[str, list[NextQuestion]] = {}
    for question in questions:
        for expert in question.missing.experts:
            missing.setdefault(expert.name, []).append(question)
    owed = {name: _in_one_line(own) for name, own in missing.items()}
    for name in awaited:
        owed.setdefault(name, "Going through their answers, and sending them")
    return dict(list(owed.items())[:SHOWN_EXPERTS])


def _in_one_line(owed: list[NextQuestion]) -> str:
    first = in_words(owed[0].missing)
    if len(owed) == 1:
        return first
    return plural(
        len(owed) - 1, "{first}, and {count:,} more answer", "{first}, and {count:,} more answers", first=first
    )
