"""Which sections each results page has."""

from dataclasses import dataclass

from solver.analysis import Analysis
from solver.report.outline import Outline


@dataclass(frozen=True)
class ResultsPage:
    title: str
    outline: Outline
    in_menu: bool = True
    is_under_more: bool = False  # in the menu, it is one click further
    is_always_offered: bool = False
    has_reminders: bool = False  # beneath its sections, the analyst can remind those who owe an answer
    is_sampled: bool = False  # for a panel it runs the Bayesian sampler, which takes too long for a request

    def applies(self, analysis: Analysis) -> bool:
        """Whether the page is offered for this result, which as a rule it is if its first section applies."""
        return self.is_always_offered or self.outline.builders[0].applies(analysis)


OUT = "out-of-the-running"  # it goes wherever alternatives are ranked
OVERVIEW = Outline(["finding", "top-of-ranking", "top-of-weights", OUT, "to-do"])
FIGURES = Outline(
    ["assumed-figures", "ranking", OUT, "weights", "weight-tree", "priorities", "agreed-scores", "locks", "warnings"]
)
CHOOSE = Outline(
    [
        "what-to-take",
        "chosen-set",
        OUT,
        "budgets",
        "left-out",
        "next-best-sets",
        "choice-chances",
        "choice-model",
    ]
)
PANEL = Outline(
    [
        "panel",
        "weight-spread",
        "disputed-alternatives",
        OUT,
        "expert-weights",
        "outweighing",
        "panel-described",
        "expert-replies",
    ]
)
BAYESIAN = Outline(
    [
        "about-bayesian-weights",
        "no-bayesian-weights",
        "bayesian-weights",
        "bayesian-global-weights",
        "credal-ranking",
        "bayesian-sampler",
    ]
)
METHODS = Outline(
    [
        "other-ranks",
        OUT,
        "rank-agreement",
        "other-scores",
        "rank-reversals",
        "sweep",
        "methods",
        "classic-ratios",
        "no-cross-checks",
    ]
)
PAPER_TABLES = Outline(["hierarchy", "weight-tree", "group-tables", "panel-described"])
REPORT = "report"  # the page whose sections are those of the paper that the analyst has chosen
ROUNDS = Outline(["what-moved", "ranking-by-round", OUT, "weights-by-round", "agreement-by-round", "revisions"])

# By the last part of each page's address, in the order of the menu.
PAGES = {
    "": ResultsPage("Overview", OVERVIEW),
    "ask-next": ResultsPage("What to ask next", Outline(["next-questions"]), has_reminders=True),
    "priorities": ResultsPage(
        "Why this order", Outline(["contributions", OUT, "agreed-scores", "priority-line", "worth-lines"])
    ),
    "certainty": ResultsPage("How sure", Outline(["rank-chances", OUT, "stable-ranges", "decisive-answers"])),
    "what-if": ResultsPage("What if", Outline(["what-if", OUT, "order-changes"]), is_under_more=True),
    "head-to-head": ResultsPage("Head to head", Outline(["head-to-head", OUT]), is_under_more=True),
    "choose": ResultsPage("Choose", CHOOSE),
    "panel": ResultsPage("Panel", PANEL),
    "screening": ResultsPage("Screening", Outline(["screening"]), is_under_more=True),
    "rounds": ResultsPage("Rounds", ROUNDS),
    REPORT: ResultsPage("Report", Outline([]), is_always_offered=True, is_sampled=True),
    "figures": ResultsPage("All figures", FIGURES, is_under_more=True, is_always_offered=True),
    "consistency": ResultsPage("Consistency", Outline(["consistency", "threshold-notes"]), is_under_more=True),
    "methods": ResultsPage("Compare methods", METHODS, is_under_more=True, is_always_offered=True),
    "bayesian": ResultsPage("Bayesian weights", BAYESIAN, is_under_more=True, is_sampled=True),
    "tables": ResultsPage("Tables for a paper", PAPER_TABLES, is_under_more=True),
    "working": ResultsPage("The working", Outline(["working", OUT]), in_menu=False),
    "alternative": ResultsPage("One alternative", Outline(["alternative"]), in_menu=False),
    "comparison": ResultsPage("One comparison", Outline(["comparison", "comparison-models"]), in_menu=False),
}
