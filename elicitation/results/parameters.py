"""The parameters of an address that say what to make. Any other is ignored, so it cannot start new work."""

import re
from urllib.parse import urlencode

from django.http import QueryDict

from elicitation.results import paper_choice
from elicitation.results.pages import ResultsPage
from elicitation.results.paper_choice import PaperChoice
from elicitation.results.sources import ResultSource

OF_CHARTS = ("leaf", "narrow", "dark", "grey")
OF_MODELS = ("model", "expert", "check", "item")
SWITCHES = ("narrow", "dark", "grey")  # only their presence counts
# These mean the same for any part of the panel.
KEPT_ACROSS_SHOW = ("leaf", "first", "second", "swept", *paper_choice.PARAMETERS)
TABLE_PAGE = re.compile(r"table-\d{1,2}")
LONGEST_VALUE = 32


def of_page(query: QueryDict, page: ResultsPage) -> tuple[str, ...]:
    """The parameters that the page's sections read, and those that turn the pages of its long tables."""
    return (*page.outline.parameters, *sorted(filter(TABLE_PAGE.fullmatch, query)))


def known(query: QueryDict, names: tuple[str, ...], scope: dict[str, str]) -> str:
    """The query with only these parameters and the scope, always in the same order."""
    values = dict(scope)
    for name in names:
        if name in query:
            values[name] = "" if name in SWITCHES else query.get(name, "")[:LONGEST_VALUE]
    return urlencode(values)


def of_paper(query: QueryDict, source: ResultSource) -> str:
    """The query of a paper. A snapshot's has the project's text of today, so it names the project's version too."""
    values = source.scope | PaperChoice.from_query(query).query
    if source.snapshot and source.row:
        values["text"] = source.row.version
    return urlencode(values)
