"""Links from a report to the place in the project where something is put right."""

from dataclasses import dataclass
from enum import Enum, auto

from solver.project.parts import Page
from solver.scoring.result import Notice


class ProjectPlace(Enum):
    ANSWERS = auto()  # of one expert
    WORTH = auto()  # of one measured criterion
    MODERATION = auto()  # of one rated criterion
    CRITERIA = auto()
    PARTS = auto()  # who answers what
    SETTINGS = auto()


@dataclass(frozen=True)
class ProjectLink:
    """A link that only a live project's page can follow. Everywhere else it is left out."""

    text: str
    place: ProjectPlace
    expert: str = ""
    page: Page | None = None  # of that expert's questionnaire
    criterion: str = ""


LINKS_BY_CODE = {
    "expert_unassigned": ProjectLink("See who answers what", ProjectPlace.PARTS),
    "large_comparison": ProjectLink("Group the criteria", ProjectPlace.CRITERIA),
    "bayesian_equal_experts": ProjectLink("Change the pooling", ProjectPlace.SETTINGS),
    "bayesian_not_converged": ProjectLink("Change the pooling", ProjectPlace.SETTINGS),
    "agreed_unused": ProjectLink("Change the scoring", ProjectPlace.SETTINGS),
    "shortlist_tie": ProjectLink("Change the shortlist's size", ProjectPlace.SETTINGS),
}


def worth_link(criterion: str, text: str = "Set the line of worth") -> ProjectLink:
    return ProjectLink(text, ProjectPlace.WORTH, criterion=criterion)


def answers_link(expert: str, page: Page | None) -> ProjectLink:
    return ProjectLink("Go to the answers", ProjectPlace.ANSWERS, expert, page)


def where_to_mend(notice: Notice) -> ProjectLink | None:
    """Where a warning is put right. None for one about a file that was read."""
    if notice.code in LINKS_BY_CODE:
        return LINKS_BY_CODE[notice.code]
    if notice.expert:
        return answers_link(notice.expert, notice.page)
    if notice.code == "changed_since_agreed":
        return ProjectLink("Look at it again", ProjectPlace.MODERATION, criterion=notice.criterion)
    if notice.criterion:
        return worth_link(notice.criterion)
    return None
