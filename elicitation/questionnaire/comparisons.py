"""Parts I and III: one comparison, saved."""

import hashlib
from collections.abc import Sequence

from django.utils.translation import gettext as _

from elicitation import models
from elicitation.questionnaire.submission import Change, was, whole
from elicitation.store.comparisons import first_answers
from elicitation.store.figures import pin
from elicitation.store.restepping import answer_scale_of
from elicitation.store.saving import now_stamp, pairs_by_id, save_answers
from elicitation.store.stored import Stored
from solver.method.scales import PAPER
from solver.project import limits
from solver.project.parts import Part
from solver.project.readiness import applying_comparison, importance_answers, posed_references, shown_values
from solver.project.restepping import Steps, scale_digest, steps_today
from solver.project.value import Answers


def signature(answers: Answers) -> str:
    """Ties a button to the answers that it was offered for."""
    return hashlib.sha256(repr(sorted(answers.pairs.items())).encode()).hexdigest()[:16]


class Comparing:
    """`stored` holds the one expert."""

    def __init__(self, stored: Stored, part: Part, criterion: str | None) -> None:
        self.stored, self.part, self.criterion = stored, part, criterion
        self.ids = stored.item_ids(part)
        self.ends_error = ""
        self.moved = False  # the page showed other ends or figures than today's
        self._shown_scale = scale_digest(stored.project.options.answer_scale)
        self._row: models.Comparison | None = None
        self.outdated: list[Change] = []
        self._place = {"expert": stored.expert_rows[0], "part": part, "criterion_id": stored.criterion_id(criterion)}

    @property
    def answers(self) -> Answers:
        project, expert = self.stored.project, self.stored.project.experts[0]
        if self.part is Part.IMPORTANCE or self.criterion is None:
            return importance_answers(project, expert, self.criterion)
        return posed_references(project, expert, project.criterion[self.criterion])

    @property
    def needs_another_look(self) -> bool:
        """Whether the expert must see this page again before going on."""
        return bool(self.outdated or self.ends_error or self.moved)

    def basis(self, answers: Answers) -> str:
        """The ends, the figures and the scale that a page shows. Its questions make sense only while these hold."""
        ends = was([self.ids.get(end or "") for end in (answers.best, answers.worst)])
        figures = {}
        if self.part is Part.REFERENCES:
            project = self.stored.project
            figures = dict(
                shown_values(answers, project.ratings(project.experts[0], project.criterion[str(self.criterion)]))
            )
        shown = sorted((self.ids[name], figures.get(name)) for name in answers.items)
        basis = f"{ends}/{hashlib.sha256(repr(shown).encode()).hexdigest()[:12]}"
        scale = self.stored.project.options.answer_scale
        return basis if scale == PAPER else f"{basis}/{scale_digest(scale)}"

    def follow_basis(self, shown: str) -> None:
        """Takes note of what the page that is sending showed. A sender that does not say is taken to be up to date."""
        self.moved = shown not in ("", self.basis(self.answers))
        if shown:
            self._shown_scale = f"{shown}//".split("/")[2] or scale_digest(PAPER)

    def row(self) -> models.Comparison:
        """Read on first use, so that a writer reads it inside the lock."""
        if self._row is None:
            self._row = models.Comparison.objects.filter(**self._place).first() or models.Comparison(**self._place)
        return self._row

    def save(self, changes: Sequence[Change], posed: Answers, kept: str | None = None) -> None:
        """Call it inside the expert's lock. `posed` is the comparison as it stood before these changes."""
        row = self.row()
        before = dict(vars(row))
        if kept == signature(posed):
            row.kept = kept
        if self.part is Part.REFERENCES:
            self._take_references(row, posed)
        for change in changes:
            if change.unit == "ends":
                self._set_ends(row, change, posed)
            elif change.unit == "reason" and change.may_replace(row.reason_stamp):
                row.reason, row.reason_stamp = change.values[0][: limits.TEXT_LENGTH], change.stamp
        if not row.pk or vars(row) != before:
            row.save()
        self._save_pairs(row, changes, posed)

    def _take_references(self, row: models.Comparison, posed: Answers) -> None:
        self._pin(row, posed)
        references = [self.ids[name] for name in posed.items]
        if set(references) != set(row.references) or not row.best_id:
            row.references = references
            row.best_id, row.worst_id = self.ids.get(posed.best or ""), self.ids.get(posed.worst or "")

    def _pin(self, row: models.Comparison, posed: Answers) -> None:
        project, expert = self.stored.project, self.stored.project.experts[0]
        leaf = project.criterion[str(self.criterion)]
        shown = shown_values(posed, project.ratings(expert, leaf))
        lapsed = leaf.name in expert.comparisons and not applying_comparison(project, expert, leaf)
        pin(row, {self.ids[name]: figure for name, figure in shown.items()}, leaf.kind, lapsed)

    def _set_ends(self, row: models.Comparison, change: Change, posed: Answers) -> None:
        shown = change.over([str(self.ids.get(end or "", "")) for end in (posed.best, posed.worst)])
        allowed = {self.ids[name] for name in posed.items}
        best, worst = (pk if (pk := whole(text)) in allowed else None for text in shown)
        if best and best == worst:
            name, worst = self.stored.names[best], None
            self.ends_error = _("%(name)s cannot be at both ends. Change one of your two choices.") % {"name": name}
        if change.may_replace(row.stamp):
            row.best_id, row.worst_id, row.stamp = best, worst, change.stamp
        elif (best, worst) != (row.best_id, row.worst_id):
            self.outdated.append(change)

    def _save_pairs(self, row: models.Comparison, changes: Sequence[Change], posed: Answers) -> None:
        known = set(self.ids.values())
        steps = self._steps_today()
        given = {(answer.more_id, answer.less_id): answer for answer in row.answers.all()}
        saved = []
        for change in changes:
            pair, shown_step = change.ids("pair"), whole(change.values[0])
            if len(set(pair) & known) != 2 or len(pair) != 2 or not 1 <= shown_step <= len(steps):
                continue
            value = steps[shown_step - 1]
            earlier = given.get((pair[0], pair[1]))
            if earlier is None or change.may_replace(earlier.stamp):
                answer = models.Answer(
                    comparison=row, more_id=pair[0], less_id=pair[1], value=value, stamp=change.stamp
                )
                given[pair[0], pair[1]] = answer
                saved.append(answer)
            elif earlier.value != value:
                self.outdated.append(change)
        save_answers(saved)
        self._remember_first(row, posed.items, given)

    def _steps_today(self) -> Steps:
        """Read inside the lock, as the scale may have been changed while this save waited for it."""
        project = models.Project.objects.only("answer_scale", "former_answer_scales").get(pk=self.stored.row.pk)
        return steps_today(self._shown_scale, answer_scale_of(project), project.former_answer_scales) or ()

    def _remember_first(
        self, row: models.Comparison, items: tuple[str, ...], given: dict[tuple[int, int], models.Answer]
    ) -> None:
        names = self.stored.names
        pairs = {(names.get(more, ""), names.get(less, "")): answer.value for (more, less), answer in given.items()}
        best, worst = (name if (name := names.get(pk or 0)) in items else None for pk in (row.best_id, row.worst_id))
        now = Answers(items, best, worst, pairs)
        if not now.missing and first_answers(row, items, names) is None:
            row.first = pairs_by_id(now, self.ids)
            row.save(update_fields=["first"])

    def as_changes(self, revised: Answers) -> list[Change]:
        now = now_stamp()
        return [
            Change(f"pair-{more}-{less}", (str(value),), now, now)
            for more, less, value in pairs_by_id(revised, self.ids)
        ]

    def set_references(self, names: Sequence[str]) -> None:
        """The analyst's own choice. Answers about pairs that remain, with the same values, are kept."""
        row, references = self.row(), [self.ids[name] for name in names]
        self._pin(row, Answers(tuple(names)))
        if row.best_id not in references or row.worst_id not in references:
            row.best_id = row.worst_id = None
        row.references = references
        row.save()
