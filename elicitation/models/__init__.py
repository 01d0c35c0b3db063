from elicitation.models.answers import Answer, Comparison, Rating, Spread
from elicitation.models.jobs import Heartbeat, Job
from elicitation.models.projects import Alternative, Criterion, Expert, Item, Membership, Project, new_token
from elicitation.models.records import Event, Invitation, Snapshot, Solution, Upload

__all__ = [
    "Alternative",
    "Answer",
    "Comparison",
    "Criterion",
    "Event",
    "Expert",
    "Heartbeat",
    "Invitation",
    "Item",
    "Job",
    "Membership",
    "Project",
    "Rating",
    "Snapshot",
    "Solution",
    "Spread",
    "Upload",
    "new_token",
]
