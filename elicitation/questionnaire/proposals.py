"""An expert's boxes for proposals. Each is the unit `<list>-<box>`, as in `criteria-0`."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from elicitation import models
from elicitation.questionnaire.submission import SubmittedChange
from elicitation.questionnaire.visit import Visit
from elicitation.store import figures
from elicitation.store.figures import FigureChange, TrackedFigure
from solver.project import size_limits
from solver.project.candidates import CandidateKind
from solver.project.names import clean_name

BOXES_IN_VIEW = 4


class ProposalBox(NamedTuple):
    unit: str
    number: int
    text: str
    was: str


class ProposalList(NamedTuple):
    question: str
    in_view: list[ProposalBox]
    more: list[ProposalBox]


def question_about(kind: CandidateKind) -> str:
    if kind is CandidateKind.CRITERIA:
        return _("What should the decision depend on?")
    return _("Which options should be considered?")


def proposed_kinds(row: models.Project) -> list[CandidateKind]:
    return [CandidateKind(row.proposed_list)] if row.proposed_list else list(CandidateKind)


def proposal_lists(expert: models.Expert, unsaved: Mapping[str, str]) -> list[ProposalList]:
    stored = {f"{row.kind}-{row.box}": row.text for row in expert.proposal_set.all()}
    lists = []
    for kind in proposed_kinds(expert.project):
        boxes = []
        for box in range(size_limits.PROPOSALS):
            unit = f"{kind}-{box}"
            boxes.append(ProposalBox(unit, box + 1, unsaved.get(unit, stored.get(unit, "")), stored.get(unit, "")))
        in_view = max([BOXES_IN_VIEW, *(box.number for box in boxes if box.text)])
        lists.append(ProposalList(question_about(kind), boxes[:in_view], boxes[in_view:]))
    return lists


def save_proposals(visit: Visit, changes: Sequence[SubmittedChange]) -> list[SubmittedChange]:
    """Saves the changed boxes, and returns the changes that came too late."""
    boxes = {f"{kind}-{box}": (kind, box) for kind in CandidateKind for box in range(size_limits.PROPOSALS)}
    outdated = []
    with visit.writing_beside_the_questionnaire("proposals", "with proposals") as changed:
        for change in changes:
            if change.unit not in boxes:
                continue
            kind, box = boxes[change.unit]
            row, _is_new = models.Proposal.objects.get_or_create(expert=visit.expert, kind=kind.value, box=box)
            text = clean_name(change.values[0])[: size_limits.NAME_LENGTH]
            if change.may_replace(row.stamp):
                figure = TrackedFigure(figures.PROPOSAL, visit.expert.pk, label=f"{box + 1} for the {kind}")
                changed.append(FigureChange(figure, row.text, text, change.typing_began))
                row.handled = row.handled and text == row.text  # the analyst has not seen the new words
                row.text, row.stamp = text, change.stamp
                row.save()
            elif text != row.text:
                outdated.append(change)
    return outdated
