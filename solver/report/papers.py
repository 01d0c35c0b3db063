"""The board paper and the research paper: their chapters, and which sections each chapter has."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from solver.analysis import Analysis
from solver.errors import InputError
from solver.report.outline import Outline


@dataclass(frozen=True)
class Chapter:
    """What the analyst ticks. A chapter with nothing to say is left out."""

    key: str
    title: str
    sections: Sequence[str]
    is_usual: bool = True  # ticked at first


@dataclass(frozen=True)
class Paper:
    key: str
    title: str
    chapters: Sequence[Chapter]

    @property
    def usual_chapters(self) -> list[str]:
        return [chapter.key for chapter in self.chapters if chapter.is_usual]

    def chapters_for(self, analysis: Analysis) -> list[str]:
        """The keys of the chapters that can have anything to say about this result."""
        keys = []
        for chapter in self.chapters:
            if any(builder.applies(analysis) for builder in Outline(chapter.sections).builders):
                keys.append(chapter.key)
        return keys

    def outline(self, ticked: Collection[str] | None = None) -> Outline:
        """The outline with the ticked chapters, or else the usual ones."""
        keys = self.usual_chapters if ticked is None else ticked
        titles = {id: chapter.title for chapter in self.chapters if chapter.key in keys for id in chapter.sections}
        if "methods-study" in titles:
            titles["works-cited"] = "References"
        return Outline(list(titles), chapters=titles, kind=self.title)


BACKGROUND = Chapter("background", "Background", ["background"])
RECOMMENDATION = Chapter("recommendation", "Recommendation", ["recommendation"])
DISCUSSION = Chapter("discussion", "Discussion", ["discussion"])
NEXT_STEPS = Chapter("next-steps", "Next steps", ["next-steps"])

BOARD_PAPER = Paper(
    "board",
    "Board paper",
    [
        Chapter("summary", "In brief", ["board-finding"]),
        RECOMMENDATION,
        BACKGROUND,
        Chapter("ranking", "The ranking", ["no-ranking", "board-ranking"]),
        Chapter("reasons", "What sets the first two apart", ["board-reasons"]),
        Chapter("weights", "What mattered", ["board-weights"]),
        Chapter("certainty", "How sure the result is", ["board-certainty"]),
        DISCUSSION,
        NEXT_STEPS,
        Chapter("methods", "How this was worked out", ["board-method"]),
    ],
)
METHODS = [
    "methods-study",
    "hierarchy",
    "methods-weights",
    "methods-scores",
    "worth-rules",
    "methods-checks",
    "methods-assumptions",
    "methods-departures",
]
BAYESIAN = ["no-bayesian-weights", "bayesian-weights", "bayesian-global-weights", "credal-rankings", "bayesian-sampler"]
CROSS_CHECKS = ["no-cross-checks", "other-ranks", "other-scores", "rank-agreement", "rank-reversals"]
RESEARCH_PAPER = Paper(
    "research",
    "Research paper",
    [
        Chapter("summary", "In brief", ["finding"]),
        BACKGROUND,
        Chapter("methods", "Methods", METHODS),
        Chapter("panel", "The panel", ["panel-described", "panel"]),
        Chapter("answers", "The experts' comparisons", ["group-tables"]),
        Chapter("weights", "Weights", ["weights", "weight-tree"]),
        Chapter("bayesian", "Bayesian weights", BAYESIAN),
        Chapter("ranking", "Ranking", ["no-ranking", "ranking", "priorities"]),
        Chapter("choice", "The choice under limits", ["explained-choice"]),
        Chapter("rounds", "Rounds", ["explained-rounds", "weights-by-round", "ranking-by-round"]),
        Chapter("certainty", "Robustness", ["rank-chances", "stable-ranges", "main-sweeps"]),
        Chapter("cross-checks", "Other ways to rank", CROSS_CHECKS),
        DISCUSSION,
        RECOMMENDATION,
        NEXT_STEPS,
        Chapter("consistency", "Appendix: consistency in full", ["consistency", "classic-ratios"], is_usual=False),
        Chapter("working", "Appendix: each method's working", ["every-working"], is_usual=False),
    ],
)
PAPERS = {paper.key: paper for paper in (BOARD_PAPER, RESEARCH_PAPER)}


def paper_named(key: str) -> Paper:
    if key not in PAPERS:
        raise InputError(f"The document is “research” or “board”, not “{key}”.")
    return PAPERS[key]
