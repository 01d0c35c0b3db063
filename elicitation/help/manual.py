"""The manual's pages as HTML. They are the Markdown files in docs/, and the README's list of them."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path

from django.conf import settings
from django.urls import reverse
from markdown_it import MarkdownIt
from markdown_it.token import Token

CONTENTS_HEADING = "## The manual"
IMAGE_TYPES = {".png": "image/png", ".svg": "image/svg+xml"}
LINK_TO_A_PAGE = re.compile(r"(?:docs/)?(?P<topic>[a-z-]+)\.md(?P<anchor>#.*)?")


@dataclass(frozen=True)
class ManualPage:
    title: str
    html: str


@cache
def topics() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_docs().glob("*.md"))}


@cache
def images() -> dict[str, Path]:
    return {path.name: path for path in (_docs() / "images").iterdir() if path.suffix in IMAGE_TYPES}


def _docs() -> Path:
    return Path(settings.MANUAL_FOLDER) / "docs"


def contents_page() -> ManualPage:
    readme = (Path(settings.MANUAL_FOLDER) / "README.md").read_text("utf-8")
    contents = CONTENTS_HEADING + readme.partition(CONTENTS_HEADING)[2]
    return _page_of(re.sub("^##", "#", contents, flags=re.MULTILINE))  # as a page of its own, each heading moves up


def topic_page(topic: str) -> ManualPage:
    return _page_of(topics()[topic].read_text("utf-8"))


def anchor_of(heading: str) -> str:
    """A heading's anchor as GitHub makes it, so that the same links work there and here."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _page_of(markdown: str) -> ManualPage:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = parser.parse(markdown)
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            token.attrSet("id", anchor_of(following.content))
        for child in token.children or ():
            _point_into_the_app(child)
    html = parser.renderer.render(tokens, parser.options, {})
    # Whatever can scroll sideways on a phone must be within reach of a keyboard.
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table>').replace("</table>", "</table></div>")
    return ManualPage(tokens[1].content, html.replace("<pre>", '<pre tabindex="0">'))


def _point_into_the_app(token: Token) -> None:
    if token.type == "image":
        token.attrSet("src", reverse("help-image", args=[Path(str(token.attrGet("src"))).name]))
    if token.type != "link_open":
        return
    target = str(token.attrGet("href"))
    if found := LINK_TO_A_PAGE.fullmatch(target):
        token.attrSet("href", reverse("help-topic", args=[found["topic"]]) + (found["anchor"] or ""))
    elif target.startswith("../"):  # a file of the repository, which an installation does not have
        del token.attrs["href"]
