"""Which part of the manual is about each page of the app."""

from django.urls import ResolverMatch, reverse

# Each is a file in docs/, and perhaps a heading in it.
BY_ROUTE = {
    "projects": "first-project",
    "new": "first-project#choose-the-job",
    "project": "lists#the-experts-links",
    "expert": "questionnaire#an-experts-page",
    "parts": "running-a-panel#who-answers-what",
    "questions": "running-a-panel#who-the-experts-are",
    "question": "running-a-panel#who-the-experts-are",
    "rounds": "running-a-panel#a-second-round",
    "references": "method#references-and-scores",
    "criteria": "lists",
    "alternatives": "lists",
    "item": "lists",
    "item-remove": "lists#changing-a-project-that-has-answers",
    "item-values": "lists#measured-criteria",
    "item-worth": "fixed-scales#measured-criteria",
    "weights": "running-a-panel#other-ways-to-get-the-answers",
    "item-withdraw": "tender-rules#out-of-the-running",
    "requirements": "tender-rules#out-of-the-running",
    "requirement": "tender-rules#out-of-the-running",
    "room": "workshops",
    "candidates": "screening",
    "candidate": "screening",
    "screening": "screening#deciding",
    "lock": "tender-rules#locking",
    "moderation": "evaluating-bids#5-agree-the-scores",
    "moderation-of": "evaluating-bids#5-agree-the-scores",
    "history": "tender-rules#the-record",
    "facts": "choosing",
    "limits": "choosing",
    "snapshots": "reading-results#snapshots",
    "files": "project-file",
    "upload": "bringing-in",
    "project-upload": "bringing-in",
    "preview": "bringing-in",
    "settings": "settings",
    "scoring": "fixed-scales#switching",
    "wording": "questionnaire#your-own-words",
    "sharing": "server#who-gets-in",
    "analysts": "server#who-gets-in",
    "interview-part-1": "questionnaire",
    "interview-part-2": "questionnaire",
    "interview-part-3": "questionnaire",
    "interview-scores": "deciding-alone#3-score-your-options",
}
RESULTS_ROUTES = ("results", "snapshot", "shared")
BY_RESULTS_PAGE = {
    "ask-next": "running-a-panel#results-while-answers-are-missing",
    "certainty": "reading-results#how-sure-the-result-is",
    "choose": "choosing",
    "consistency": "method#consistency",
    "methods": "reporting#other-ways-to-rank",
    "working": "method#cross-checks",
    "bayesian": "reporting#bayesian-weights",
    "tables": "reporting#tables-and-charts",
    "report": "reporting",
    "figures": "reading-results#the-figures",
}


def help_address(match: ResolverMatch | None) -> str:
    """The address of the help for a page. A page with no topic of its own gets the manual's contents."""
    route = (match and match.url_name) or ""
    target = BY_ROUTE.get(route, "")
    if match and route.removesuffix("-page") in RESULTS_ROUTES:
        target = BY_RESULTS_PAGE.get(match.kwargs.get("slug", ""), "reading-results")
    if not target:
        return reverse("help")
    topic, sign, anchor = target.partition("#")
    return reverse("help-topic", args=[topic]) + sign + anchor
