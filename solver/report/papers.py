"""The papers, the evaluation report and the feedback letter: their chapters, and which sections each chapter has."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from solver.analysis import Analysis
from solver.errors import InputError
from solver.report.letters import as_a_letter
from solver.report.outline import Finish, Outline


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
    about: str
    chapters: Sequence[Chapter]
    finish: Finish | None = None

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
        return Outline(list(titles), chapters=titles, kind=self.title, finish=self.finish)


BACKGROUND = Chapter("background", "Background", ["background"])
RECOMMENDATION = Chapter("recommendation", "Recommendation", ["recommendation"])
DISCUSSION = Chapter("discussion", "Discussion", ["discussion"])
WORKSHOP_NOTES = Chapter("workshop", "Notes from the workshop", ["workshop-notes"])
NEXT_STEPS = Chapter("next-steps", "Next steps", ["next-steps"])

BOARD_PAPER = Paper(
    "board",
    "Board paper",
    "Two or three pages, in everyday words.",
    [
        Chapter("summary", "In brief", ["board-finding"]),
        RECOMMENDATION,
        BACKGROUND,
        Chapter("ranking", "The ranking", ["no-ranking", "board-ranking", "out-of-the-running"]),
        Chapter("reasons", "What sets the first two apart", ["board-reasons"]),
        Chapter("weights", "What mattered", ["board-weights"]),
        Chapter("certainty", "How sure the result is", ["board-certainty"]),
        Chapter("screening", "How the lists were chosen", ["screening-in-brief"]),
        WORKSHOP_NOTES,
        DISCUSSION,
        NEXT_STEPS,
        Chapter("methods", "How this was worked out", ["board-method"]),
    ],
)
METHODS = [
    "methods-study",
    "methods-screening",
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
    "The methods, every table and the works to cite.",
    [
        Chapter("summary", "In brief", ["finding"]),
        BACKGROUND,
        Chapter("methods", "Methods", METHODS),
        Chapter("panel", "The panel", ["panel-described", "panel"]),
        Chapter("screening", "Screening", ["screening"]),
        Chapter("answers", "The experts' comparisons", ["group-tables"]),
        Chapter("weights", "Weights", ["weights", "weight-tree"]),
        Chapter("bayesian", "Bayesian weights", BAYESIAN),
        Chapter("ranking", "Ranking", ["no-ranking", "ranking", "out-of-the-running", "priorities", "agreed-scores"]),
        Chapter("choice", "The choice under limits", ["explained-choice"]),
        Chapter("rounds", "Rounds", ["explained-rounds", "weights-by-round", "ranking-by-round"]),
        Chapter("certainty", "Robustness", ["rank-chances", "stable-ranges", "main-sweeps"]),
        Chapter("cross-checks", "Other ways to rank", CROSS_CHECKS),
        WORKSHOP_NOTES,
        DISCUSSION,
        RECOMMENDATION,
        NEXT_STEPS,
        Chapter("consistency", "Appendix: consistency in full", ["consistency", "classic-ratios"], is_usual=False),
        Chapter("working", "Appendix: each method's working", ["every-working"], is_usual=False),
    ],
)
EVALUATION_REPORT = Paper(
    "evaluation",
    "Evaluation report",
    "The terms, every score with its reason, and the result.",
    [
        Chapter("summary", "In brief", ["board-finding"]),
        RECOMMENDATION,
        BACKGROUND,
        Chapter("ranking", "The result", ["no-ranking", "points", "out-of-the-running"]),
        Chapter("requirements", "Requirements", ["requirements"]),
        Chapter("weights", "Criteria and weights", ["terms"]),
        Chapter("measured", "Measured criteria", ["measured-points"]),
        Chapter("scores", "Scores", ["rating-scale", "individual-scores", "agreed-scores"]),
        Chapter("certainty", "How sure the result is", ["board-certainty", "assumed-figures"]),
        DISCUSSION,
        NEXT_STEPS,
        Chapter("reasons", "The reasons for the scores", ["reasons"]),
    ],
)
LETTER = Paper(
    "letter",
    "Feedback letter",
    "One bidder's scores and the panel's reasons, with no other bidder and no evaluator named.",
    [
        Chapter("outcome", "The outcome", ["no-letters", "letter-outcome"]),
        Chapter("scores", "Your scores", ["letter-scores"]),
        Chapter("reasons", "The panel's reasons", ["letter-reasons"]),
        Chapter("winner", "The scores of the leading bid", ["letter-winner"], is_usual=False),
        Chapter("method", "How the scores were found", ["letter-method"]),
    ],
    as_a_letter,
)
PAPERS = {
    paper.key: paper for paper in (BOARD_PAPER, RESEARCH_PAPER, EVALUATION_REPORT)
}  # those about the whole result


def paper_named(key: str) -> Paper:
    if key not in PAPERS:
        raise InputError(f"The document is “research”, “board” or “evaluation”, not “{key}”.")
    return PAPERS[key]
