from elicitation.models.answers import AgreedScore, Answer, Comparison, Rating, Reason, Spread
from elicitation.models.jobs import Heartbeat, Job
from elicitation.models.projects import Alternative, Criterion, Expert, Item, Membership, Project, new_token
from elicitation.models.records import Attempt, Event, Invitation, Snapshot, Solution, Submission, Upload
from elicitation.models.screening import Candidate, Proposal, Relevance
from elicitation.models.stages import Stage

__all__ = [
    "AgreedScore",
    "Alternative",
    "Answer",
    "Attempt",
    "Candidate",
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
    "Proposal",
    "Rating",
    "Reason",
    "Relevance",
    "Snapshot",
    "Solution",
    "Spread",
    "Stage",
    "Submission",
    "Upload",
    "new_token",
]
