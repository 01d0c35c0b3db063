"""All of a results page that depends on the answers, and nothing that depends on who is looking."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from django.template.loader import render_to_string

from elicitation.results.blocks import Asked
from elicitation.results.pages import PAGES
from elicitation.results.sources import ResultSource
from elicitation.templatetags.results import isolating
from solver.project.messages import counted
from solver.report import sentences
from solver.report.asking_table import in_words
from solver.robustness.next_questions import NextQuestion

SHOWN_EXPERTS = 30


@dataclass(frozen=True)
class Content:
    """Plain values, so that a worker can make it and any process can show it."""

    title: str
    description: str
    scopes: list[tuple[str, str]]
    shown: str
    problems_html: list[str] = field(default_factory=list)
    applies: bool = True
    menu: list[str] = field(default_factory=list)  # the pages that apply
    has_limits: bool = False
    blocks_html: str = ""
    who_html: str = ""
    footing: str = ""
    is_assumed: bool = False
    leaves_out: bool = False
    owed: dict[str, str] = field(default_factory=dict)  # by expert
    has_unasked: bool = False
    subset: str = ""  # the name of the part of the panel that is shown


def without_a_result(source: ResultSource, problems: list[str]) -> Content:
    return replace(_frame(source), problems_html=[isolating(problem, source.names) for problem in problems])


def content_of(asked: Asked, slug: str, version: str) -> Content:
    source, result = asked.source, asked.result
    if not PAGES[slug].applies(result):
        return replace(_frame(source), applies=False)
    path = f"{source.base_url}{slug}/" if slug else source.base_url
    blocks = list(PAGES[slug].build(asked))
    context = {"blocks": blocks, "source": source, "path": path, "query": asked.query, "version": version}
    wanted = asked.analysis.next_questions if slug == "ask-next" else []
    owed = owed_by_each(wanted, result.awaited) if slug == "ask-next" else {}
    return replace(
        _frame(source),
        menu=[key for key, page in PAGES.items() if page.in_menu and page.applies(result)],
        has_limits=bool(result.project.choice),
        blocks_html=render_to_string("solver/blocks.html", context),
        who_html=isolating(sentences.who_counts(result), source.names),
        footing=sentences.caution(result),
        is_assumed=result.is_assumed,
        leaves_out=len(result.experts) < sum(expert.included for expert in result.project.experts),
        subset=result.project.subset.name if result.project.subset else "",
        owed=owed,
        has_unasked=any(not entry.missing.experts for entry in wanted),
    )


def _frame(source: ResultSource) -> Content:
    whole = source.whole
    has_choice = len(whole.experts) > 1 or bool(source.shown)
    return Content(whole.title, whole.description, source.scopes if has_choice else [], source.shown)


def owed_by_each(wanted: Sequence[NextQuestion], awaited: Sequence[str]) -> dict[str, str]:
    """What each expert is waited for, in the order of the most telling answer that each can give."""
    missing: dict[str, list[NextQuestion]] = {}
    for entry in wanted:
        for expert in entry.missing.experts:
            missing.setdefault(expert.name, []).append(entry)
    owed = {name: _in_a_line(entries) for name, entries in missing.items()}
    for name in awaited:
        owed.setdefault(name, "Going through their answers, and sending them")
    return dict(list(owed.items())[:SHOWN_EXPERTS])


def _in_a_line(owed: list[NextQuestion]) -> str:
    first = in_words(owed[0].missing)
    return first if len(owed) == 1 else f"{first}, and {counted(len(owed) - 1, 'more answer')}"
