"""Which paper an address asks for, and with which chapters."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from django.http import QueryDict

from solver.report.outline import Outline
from solver.report.papers import BOARD_PAPER, PAPERS, Paper

PARAMETERS = ("document", "chapters")
NO_CHAPTERS = "none"


@dataclass(frozen=True)
class PaperChoice:
    paper: Paper
    chapters: tuple[str, ...]  # the ticked ones, in the paper's order

    @classmethod
    def of(cls, document: str, ticked: Collection[str] | None = None) -> "PaperChoice":
        """An unknown document is the board paper, and an unknown chapter is ignored."""
        paper = PAPERS.get(document, BOARD_PAPER)
        keys = paper.usual_chapters if ticked is None else ticked
        return cls(paper, tuple(chapter.key for chapter in paper.chapters if chapter.key in keys))

    @classmethod
    def from_query(cls, query: Mapping[str, str] | QueryDict) -> "PaperChoice":
        chapters = query.get("chapters")
        return cls.of(query.get("document", ""), None if chapters is None else chapters.split(","))

    @property
    def query(self) -> dict[str, str]:
        """The shortest query that asks for it, so that one choice has one address."""
        query = {"document": self.paper.key}
        if list(self.chapters) != self.paper.usual_chapters:
            query["chapters"] = ",".join(self.chapters) or NO_CHAPTERS
        return query

    @property
    def outline(self) -> Outline:
        return self.paper.outline(self.chapters)
