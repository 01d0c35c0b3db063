"""Parts I and III: one expert's comparison, as it is put to them and as it counts."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace

from elicitation import models
from elicitation.questionnaire.basis import Basis, read_basis
from elicitation.questionnaire.submission import SubmittedChange
from elicitation.store.figures import FigureChange, Subject, TrackedFigure
from elicitation.store.saving import now_stamp, pairs_by_id
from elicitation.store.stored_project import StoredProject
from solver.method.fuzzy import Tfn
from solver.method.scales import PAPER
from solver.project.answer_scale_conversion import scale_digest
from solver.project.last_complete import CountingForm
from solver.project.parts import Part
from solver.project.posed_comparisons import posed_references
from solver.project.rating_scale_conversion import conversion_from, scale_name
from solver.project.readiness import (
    applying_comparison,
    counted_comparison,
    counted_importance,
    importance_answers,
    shown_values,
)
from solver.project.value import Answers, Expert


def signature(answers: Answers) -> str:
    """A digest of the answers, which ties a button to those that it was offered for."""
    return hashlib.sha256(repr(sorted(answers.pairs.items())).encode()).hexdigest()[:16]


class ExpertComparison:
    """One expert's comparison on one page of the questionnaire. `stored` holds only that expert."""

    def __init__(self, stored: StoredProject, part: Part, criterion: str | None) -> None:
        self.stored, self.part, self.criterion = stored, part, criterion
        self.ids = stored.item_ids(part)
        self.leaf = stored.project.criterion[str(criterion)] if part is Part.REFERENCES else None
        self.ends_error = ""
        self.moved = False  # the page showed other ends or figures than today's
        self._sent_basis = ""
        self._row: models.Comparison | None = None
        self.outdated: list[SubmittedChange] = []
        self.changed: list[FigureChange] = []  # by what was just saved, for the history
        self._place = {"expert": stored.expert_rows[0], "part": part, "criterion_id": stored.criterion_id(criterion)}

    @property
    def expert(self) -> Expert:
        return self.stored.project.experts[0]

    @property
    def answers(self) -> Answers:
        """The comparison as it is put to the expert."""
        if self.leaf is None:
            return importance_answers(self.stored.project, self.expert, self.criterion)
        return posed_references(self.stored.project, self.expert, self.leaf)

    @property
    def counted(self) -> CountingForm | None:
        """The form of it that counts in the results."""
        if self.leaf is None:
            return counted_importance(self.stored.project, self.expert, self.criterion)
        return counted_comparison(self.stored.project, self.expert, self.leaf)

    @property
    def ratings(self) -> Mapping[str, Tfn]:
        return self.stored.project.ratings(self.expert, self.leaf) if self.leaf else {}

    @property
    def needs_another_look(self) -> bool:
        """Whether the expert must see this page again before going on."""
        return bool(self.outdated or self.ends_error or self.moved)

    def basis(self, answers: Answers) -> Basis:
        """What a page with these answers shows."""
        project, ids = self.stored.project, self.ids
        ends = ids.get(answers.best or ""), ids.get(answers.worst or "")
        items = tuple(ids[name] for name in answers.items)
        answer_scale = scale_digest(project.options.answer_scale)
        if self.leaf is None:
            return Basis(ends, items, answer_scale)
        figures = {ids[name]: figure for name, figure in shown_values(answers, self.ratings).items()}
        rating_scale = scale_name(project.scale) if self.leaf.rated else ""
        return Basis(ends, items, answer_scale, figures, self.leaf.kind, rating_scale)

    def follow_basis(self, shown: str) -> None:
        """Takes note of what the page that is sending showed. A sender that does not say is taken to be up to date."""
        self.moved = shown not in ("", str(self.basis(self.answers)))
        self._sent_basis = shown

    def shown(self, posed: Answers) -> Basis:
        """What the sender's page showed, with its figures on today's rating scale."""
        if not self._sent_basis:
            return self.basis(posed)
        project, shown = self.stored.project, read_basis(self._sent_basis)
        if shown is None or (shown.kind is None) != (self.leaf is None):
            begun = applying_comparison(project, self.expert, self.leaf) if self.leaf else None
            answer_scale = f"{self._sent_basis}//".split("/")[2] or scale_digest(PAPER)
            return replace(self.basis(begun or posed), answer_scale=answer_scale)
        conversion = conversion_from(shown.rating_scale, project.scale, self.stored.row.former_scales)
        return shown.converted(conversion) if conversion else shown

    def row(self) -> models.Comparison:
        """The comparison's row. It is read on first use, so that a writer reads it inside the lock."""
        if self._row is None:
            self._row = models.Comparison.objects.filter(**self._place).first() or models.Comparison(**self._place)
        return self._row

    def figure(self, subject: Subject, *pair: int) -> TrackedFigure:
        """One of this comparison's figures, as the history names it."""
        more, less = pair or (None, None)
        expert, criterion = self.stored.expert_rows[0].pk, self.stored.criterion_id(self.criterion)
        return TrackedFigure(subject, expert, criterion, more, less, part=self.part)

    def as_changes(self, revised: Answers) -> list[SubmittedChange]:
        now = now_stamp()
        return [
            SubmittedChange(f"pair-{more}-{less}", (str(value),), now, now)
            for more, less, value in pairs_by_id(revised, self.ids)
        ]
