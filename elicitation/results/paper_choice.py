"""Which paper an address asks for, and with which chapters."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from django.http import QueryDict

from solver.files.cells.numbers import parse_id
from solver.project.value import Project, ProjectKind
from solver.report.outline import Outline
from solver.report.papers import BOARD_PAPER, LETTER, PAPERS, Paper

PARAMETERS = ("document", "chapters", "bid")
DOCUMENTS = PAPERS | {LETTER.key: LETTER}
ALL_LETTERS = "letters"  # the format of a zip with every bidder's
NO_CHAPTERS = "none"


@dataclass(frozen=True)
class PaperChoice:
    paper: Paper
    chapters: tuple[str, ...]  # the ticked ones, in the paper's order
    bid: int | None = None  # whose letter it is, by their place in the list; None for the first

    @classmethod
    def of(cls, document: str, ticked: Collection[str] | None = None, bid: str = "") -> "PaperChoice":
        """An unknown document is the board paper, and an unknown chapter is ignored."""
        paper = DOCUMENTS.get(document, BOARD_PAPER)
        keys = paper.usual_chapters if ticked is None else ticked
        chapters = tuple(chapter.key for chapter in paper.chapters if chapter.key in keys)
        return cls(paper, chapters, parse_id(bid) if bid and paper is LETTER else None)

    @classmethod
    def from_query(cls, query: Mapping[str, str] | QueryDict) -> "PaperChoice":
        chapters = query.get("chapters")
        return cls.of(
            query.get("document", ""), None if chapters is None else chapters.split(","), query.get("bid", "")
        )

    @property
    def query(self) -> dict[str, str]:
        """The shortest query that asks for it, so that one choice has one address."""
        query = {"document": self.paper.key}
        if list(self.chapters) != self.paper.usual_chapters:
            query["chapters"] = ",".join(self.chapters) or NO_CHAPTERS
        if self.bid is not None:
            query["bid"] = str(self.bid)
        return query

    @property
    def outline(self) -> Outline:
        return self.paper.outline(self.chapters)


def is_an_evaluation(project: Project) -> bool:
    """Whether a project uses anything for which the evaluation report and the letters are worth offering."""
    has_terms = project.requirements or project.locks or any(leaf.pass_mark is not None for leaf in project.leaves)
    has_findings = project.has_agreed or project.asks_for_reasons or project.out_names
    return project.kind is ProjectKind.BIDS or bool(has_terms or has_findings)
