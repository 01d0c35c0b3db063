"""The sheets and columns of the project workbook, for its writer and its reader."""

from typing import Any

from solver.project.names import fold

SheetRow = list[Any]

COLUMNS = {
    "Project": ("Setting", "Value"),
    "Criteria": ("Name", "Description", "Parent", "Unit", "Better", "Weight", "Compared", "Pass mark"),
    "Alternatives": ("Name", "Description", "Withdrawn"),
    "Experts": (
        "Name",
        "Weight",
        "Group",
        "Email",
        "Included",
        "Sent",
        "Weighs",
        "Judges",
        "Consented",
        "Entered by",
        "Language",
        "Submitted",
        "Erased",
    ),
    "Ratings": ("Expert", "Criterion", "Alternative", "Min", "Likely", "Max"),
    "Comparisons": (
        "Expert",
        "Part",
        "Criterion",
        "Item",
        "Role",
        "Best to others",
        "Others to worst",
        "Reason",
        "Version",
        "Figure",
        "Asked as",
    ),
    "Spreads": ("Expert", "Criterion", "Spread"),
    "Drafts": ("Expert", "Criterion", "Alternative", "Min", "Likely", "Max"),
    "Scales": ("Scale", "Word", "Low", "Middle", "High"),
    "Described scores": ("Score", "Description"),
    "Worth": ("Criterion", "Value", "Worth"),
    "Requirements": ("Name", "Description"),
    "Failures": ("Alternative", "Requirement", "Reason"),
    "Reasons": ("Expert", "Criterion", "Alternative", "Reason"),
    "Agreed": ("Criterion", "Alternative", "Min", "Likely", "Max", "Reason"),
    "When agreed": ("Expert", "Criterion", "Alternative", "Likely"),
    "Locks": ("Locked", "Scores given", "Unlocked", "Reason"),
    "Candidates": ("Name", "Description", "Kind", "Group", "Verdict", "Note"),
    "Relevance": ("Expert", "Candidate", "Answer", "Comment"),
    "Earlier relevance": ("Candidate", "Rated 1", "Rated 2", "Rated 3", "Rated 4", "Rated 5"),
    "Proposals": ("Expert", "Text", "Kind", "Handled"),
    "Wording": ("Word", "Replacement"),
    "Report text": ("Part", "Text"),
    "Facts": ("Alternative", "Fact", "Value"),
    "Limits": ("Limit", "Of", "At least", "At most"),
    "Judges": ("Expert", "Criterion"),
    "Cannot judge": ("Expert", "Criterion", "Alternative"),
    "Brought back": ("Expert", "Alternative"),
    "Left out": ("Expert", "Part", "Criterion"),
    "Questions": ("Question", "Kind", "Choice"),
    "Profiles": ("Expert", "Question", "Reply"),
    "Rounds": ("Round", "Closed"),
    "Renamed": ("Round", "List", "Then", "Today"),
}
SCALE_KEYS = ("answer_scale", "rating_words")
ALL, LISTED = "all", "listed"  # which criteria an expert judges
LAST_COMPLETE = "last complete"  # in the column “Version”


def key_of(title: str) -> str:
    return fold(title).replace(" ", "_")


def round_prefix(number: int) -> str:
    """The start of the names of a closed round's sheets, as in “Round 1 Ratings”."""
    return f"Round {number} "
