"""Made-up tenders, small enough to work out by hand."""


def tender(**changes):
    """Price counts 60% by its ratio and Quality 40%, so that A scores 0.76, B 0.80 and C 0.70."""
    price = {"name": "Price", "better": "lower", "worth": "ratio", "weight": 60}
    project = {
        "scoring": "scale",
        "scale": [0, 10],
        "every_answer": True,
        "requirements": ["Insured"],
        "criteria": [price | {"values": {"A": 400, "B": 500, "C": 800}}, {"name": "Quality", "weight": 40}],
        "alternatives": [{"name": name} for name in "ABC"],
        "experts": [
            {"name": "One", "weighs": False, "ratings": {"Quality": {"A": 3, "B": 8, "C": 10}}},
            {"name": "Two", "weighs": False, "ratings": {"Quality": {"A": 5, "B": 8, "C": 10}}},
        ],
    }
    for entry in (*project["criteria"], *project["alternatives"], *project["experts"]):
        entry |= changes.pop(entry["name"], {})
    return project | changes


def tender_with_everything():
    """Uses every key that an evaluation adds, with awkward text."""
    return tender(
        requirements=[{"name": "Insured", "description": "For 5 million"}, "007"],
        locks=[
            {"locked": "2030-01-02T09:30:00Z", "unlocked": "2030-01-03T10:00:00Z", "reason": "A slip in a weight"},
            {"locked": "2030-01-03T10:05:00Z", "scores_given": 3},
        ],
        kind="bids",
        show_values=True,
        hide_others=True,
        written_reasons="required",
        Price={"pass_mark": 750.5},
        Quality={"pass_mark": 0, "agreed": {"A": [4, 7, 9], "B": 8}, "agreed_reasons": {"A": "Met\nin full"}},
        B={"fails": {"Insured": "<b>Lapsed</b>", "007": ""}},
        C={"withdrawn": "1.50"},
        One={"reasons": {"Quality": {"A": "=Thin", "B": "12"}}, "scores_when_agreed": {"Quality": {"A": 2.5}}},
        Two={"scores_when_agreed": {"Quality": {"B": None}}},
    )
