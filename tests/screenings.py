"""A made-up project that has been screened, with every key that screening adds."""

from tests.tenders import tender

RELEVANCE = {"Price": (5, 5), "Colour": (2, 4), "=Size": (4, 1)}


def screened_project():
    """The tender, whose criteria were screened. Only Price has 75% of its answers at 4 or 5."""
    own = [{name: answers[place] for name, answers in RELEVANCE.items()} for place in (0, 1)]
    proposals = [{"text": "007", "handled": True}, {"text": "<b>Tents</b>", "kind": "alternatives"}]
    return tender(
        kind="workshop",
        range_threshold=0.5,
        report={"workshop_notes": "Lunch was late."},
        candidates=[
            {"name": "Price", "description": "All in", "group": "Money", "verdict": "keep"},
            {"name": "Colour", "verdict": "keep", "note": "One insisted", "earlier": [[0, 1, 1, 0, 0]]},
            {"name": "=Size", "verdict": "undecided"},
            {"name": "Tents", "kind": "alternatives"},
        ],
        One={"relevance": own[0], "comments": {"Colour": "Private\nview", "Tents": "12"}, "proposals": proposals},
        Two={"relevance": own[1]},
    )
