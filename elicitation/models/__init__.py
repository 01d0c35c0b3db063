from elicitation.models.answers import AgreedScore, Answer, Comparison, Rating, Reason, Spread
from elicitation.models.jobs import Heartbeat, Job
from elicitation.models.projects import Alternative, Criterion, Expert, Item, Membership, Project, new_token
from elicitation.models.records import Attempt, Event, Invitation, Snapshot, Solution, Submission, Upload

__all__ = [
    "AgreedScore",
    "Alternative",
    "Answer",
    "Attempt",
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
    "Reason",
    "Snapshot",
    "Solution",
    "Spread",
    "Submission",
    "Upload",
    "new_token",
]
