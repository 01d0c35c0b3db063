"""Removing what is known about an expert as a person."""

from dataclasses import replace
from itertools import count

from elicitation import models
from elicitation.store.rounds import frozen_project
from solver.files.formats.project_json import write_json
from solver.project.subsets import anonymous


def erase_personal_data(expert: models.Expert) -> None:
    """It goes from snapshots and rounds too. Those keep the group, so that no result moves."""
    project = expert.project
    taken = {name.casefold() for name in project.experts.values_list("name", flat=True)}
    expert.name = next(name for n in count(expert.pk) if (name := f"Erased expert {n}").casefold() not in taken)
    expert.email = expert.group = expert.language = expert.submitted = ""
    expert.profile, expert.consented = {}, None
    expert.token, expert.revoked = models.new_token(), True
    expert.save()
    models.Comparison.objects.filter(expert=expert).update(reason="")
    models.Rating.objects.filter(expert=expert, likely=None).delete()
    models.Rating.objects.filter(expert=expert, is_refused=True).update(typed=None, is_refused=False)
    project.uploads.all().delete()
    project.jobs.all().delete()
    for snapshot in project.snapshots.all():
        if expert.pk in snapshot.expert_ids:
            frozen = frozen_project(snapshot)
            experts = [
                anonymous(entry, expert.name) if pk == expert.pk else entry
                for pk, entry in zip(snapshot.expert_ids, frozen.experts, strict=True)
            ]
            snapshot.document = write_json(replace(frozen, experts=tuple(experts)))
            snapshot.save()
