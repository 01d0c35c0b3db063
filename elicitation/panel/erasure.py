"""Removing what is known about an expert as a person."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from django.contrib.auth.models import User
from django.db.models import F, Model, Q

from elicitation import models
from elicitation.access import visible_projects
from elicitation.jobs.queue import Queue
from elicitation.store.agreed_scores import agreed_rows
from elicitation.store.profiles import profile_of, questions_of
from elicitation.store.rounds import frozen_project
from solver.files.formats.lock_entries import lock_entries, locks_of
from solver.files.formats.project_json import write_json
from solver.project import personal_data
from solver.project.messages import listed, quoted
from solver.project.personal_data import PersonalField, anonymous
from solver.project.questions import QuestionKind
from solver.project.redaction import Redactor, without_names_in_reasons

ERASED = "(erased)"


def erase_personal_data(expert: models.Expert) -> None:
    """Erases an expert's personal data from their rows, the snapshots and the rounds. Snapshots and rounds keep the
    group, so that no result moves there.
    """
    project, known_as = expert.project, list(filter(None, [expert.name, expert.email]))
    taken = {name.casefold() for name in project.experts.values_list("name", flat=True)}
    expert.name = next(name for n in count(expert.pk) if (name := f"Erased expert {n}").casefold() not in taken)
    _blank(expert, personal_data.OF_AN_EXPERT)
    expert.address_changed = expert.has_new_questions = False
    expert.token, expert.revoked, expert.erased = models.new_token(), True, True
    expert.save()
    for comparison in models.Comparison.objects.filter(expert=expert):
        comparison.save(update_fields=_blank(comparison, personal_data.OF_A_COMPARISON))
    _erase_drafts(expert)
    models.Reason.objects.filter(expert=expert).delete()
    expert.proposal_set.all().delete()
    expert.relevance_rows.update(comment="")
    _erase_own_words_from_history(expert)
    _erase_from_recorded_reasons(expert, known_as)
    _erase_from_snapshots(expert)
    _discard_what_was_made(project)


def _blank(row: Model, fields: Iterable[PersonalField]) -> list[str]:
    """Blanks each of these fields that the row has and that erasure takes, and returns their names."""
    erased = [field for field in fields if field.is_erased and hasattr(row, field.name)]
    for field in erased:
        setattr(row, field.name, field.blanked(getattr(row, field.name)))
    return [field.name for field in erased]


def _erase_drafts(expert: models.Expert) -> None:
    """Removes whatever was typed into a rating's boxes and is no rating, as it can be any text."""
    models.Rating.objects.filter(expert=expert, likely=None).delete()
    models.Rating.objects.filter(expert=expert, is_refused=True).update(typed=None, is_refused=False)


def _erase_own_words_from_history(expert: models.Expert) -> None:
    """Each entry stays, and still says whether a text was entered, changed or removed."""
    written = expert.events.filter(is_written=True)
    written.exclude(old_figure="").update(old_figure=ERASED)
    written.exclude(new_figure="").update(new_figure=ERASED)
    written.update(typing_began=None)


def _erase_from_recorded_reasons(expert: models.Expert, known_as: list[str]) -> None:
    """Replaces the person's name wherever the analyst or a colleague has written it in a reason."""
    project = expert.project
    others = [*project.items.values_list("name", flat=True), *project.experts.values_list("name", flat=True)]
    redact = Redactor(dict.fromkeys(known_as, expert.name), others)
    _redact(agreed_rows(project), ["reason"], redact)
    _redact(models.Reason.objects.filter(expert__project=project), ["text", "too_long"], redact)
    _redact(project.candidates.exclude(note=""), ["note"], redact)
    _redact(models.Relevance.objects.filter(expert__project=project).exclude(comment=""), ["comment"], redact)
    _redact(project.items.exclude(withdrawn=""), ["withdrawn"], redact)
    _redact(project.events.filter(is_written=True), ["old_figure", "new_figure"], redact)
    for item in project.items.filter(fails__isnull=False):
        item.fails = {key: redact(reason) for key, reason in (item.fails or {}).items()}
        item.save(update_fields=["fails"])
    project.locks = lock_entries(replace(lock, reason=redact(lock.reason)) for lock in locks_of(project.locks))
    project.save(update_fields=["locks"])


def _redact(rows: Iterable[Model], fields: list[str], redact: Redactor) -> None:
    for row in rows:
        redacted = {name: redact(getattr(row, name)) for name in fields}
        if any(getattr(row, name) != text for name, text in redacted.items()):
            type(row)._default_manager.filter(pk=row.pk).update(**redacted)


def _erase_from_snapshots(expert: models.Expert) -> None:
    for snapshot in expert.project.snapshots.all():
        if expert.pk in snapshot.expert_ids:
            frozen = frozen_project(snapshot)
            then = frozen.experts[snapshot.expert_ids.index(expert.pk)]
            frozen = without_names_in_reasons(frozen, dict.fromkeys(filter(None, [then.name, then.email]), expert.name))
            experts = [
                anonymous(entry, expert.name) if pk == expert.pk else entry
                for pk, entry in zip(snapshot.expert_ids, frozen.experts, strict=True)
            ]
            snapshot.document = write_json(replace(frozen, experts=tuple(experts)))
            snapshot.save()


def _discard_what_was_made(project: models.Project) -> None:
    """Discards the project's uploads, jobs and cached results.

    A mailing that is under way goes on for the others: it holds only ids, and reads each expert afresh.
    """
    models.Project.objects.filter(pk=project.pk).update(erasures=F("erasures") + 1)
    project.uploads.all().delete()
    project.jobs.exclude(queue=Queue.MAIL, state__in=models.Job.UNFINISHED).delete()


def effects_of_erasing(user: User, expert: models.Expert) -> list[str]:
    """Says which narrowed results an erasure can move, and which projects it does not reach."""
    return [*_on_narrowed_results(expert), *other_projects_note(user, expert)]


def _on_narrowed_results(expert: models.Expert) -> Iterator[str]:
    if expert.group:
        yield (
            f"They leave the group “{expert.group}”, so today's results for that group can change. "
            "Snapshots and closed rounds keep them in it."
        )
    if replies := _choices_made(expert):
        yield (
            f"Results that are narrowed to {quoted(replies)} lose them, in snapshots and closed rounds too. "
            "Those can change, even in their winner, so download any that you need first."
        )


def _choices_made(expert: models.Expert) -> list[str]:
    """The expert's replies to questions with choices, today and in each snapshot."""
    questions = questions_of(expert.project)
    profiles = [(tuple(questions.values()), profile_of(questions, expert))]
    for snapshot in expert.project.snapshots.filter(document__contains='"profile"').defer("solutions"):
        if expert.pk in snapshot.expert_ids:
            frozen = frozen_project(snapshot)
            profiles.append((frozen.questions, dict(frozen.experts[snapshot.expert_ids.index(expert.pk)].profile)))
    replies = []
    for asked, profile in profiles:
        for question in asked:
            if question.kind is QuestionKind.CHOICE and question.text in profile:
                replies.append(f"{question.text}: {profile[question.text]}")
    return list(dict.fromkeys(replies))


def other_projects_note(user: User, expert: models.Expert) -> list[str]:
    """A sentence that names the project's copies, and this analyst's other projects that seem to hold the person.

    They are named and not erased, as a copy may be another study, or the original of a copy made for publication.
    """
    project, visible = expert.project, visible_projects(user).values("pk")
    original = project.original or project.uid
    is_related = Q(uid=original) | Q(original=original)
    is_the_person = Q(experts__name__iexact=expert.name)
    if expert.email:
        is_the_person |= Q(experts__email__iexact=expert.email)
    is_known = Q(pk__in=visible) | Q(owner=user)
    others = models.Project.objects.filter(is_related | (is_known & is_the_person)).exclude(pk=project.pk)
    known = set(others.filter(is_known).values_list("pk", flat=True))
    names = []
    for other in others.select_related("owner").distinct().order_by("pk"):
        if other.pk not in known:
            names.append(f"a copy that belongs to {other.owner.username}")
        elif other.deleted:
            names.append(f"“{other.title}” (deleted, and kept for 30 days)")
        else:
            names.append(f"“{other.title}”")
    if not names:
        return []
    return [f"Other projects are not changed, and these may hold the same person: {listed(names, most=20)}."]
