"""Who the short questionnaire has set aside, and bringing them back."""

from collections import Counter
from dataclasses import dataclass

from django.http import QueryDict

from elicitation.questionnaire.visit import Visit
from solver.files.cells.numbers import parse_id


@dataclass(frozen=True)
class SetAsideEntry:
    id: int
    name: str
    unasked: int  # on how many criteria


def set_aside(visit: Visit) -> list[SetAsideEntry]:
    """The alternatives that are set aside. Those who stayed in longest come first."""
    ids, counts = visit.lists.alternative_ids, Counter[str]()
    for names in visit.progress.expert.set_aside.values():
        counts.update(names)
    entries = [SetAsideEntry(pk, name, counts[name]) for name, pk in ids.items() if name in counts]
    return sorted(entries, key=lambda entry: entry.unasked)


def brought_back(visit: Visit) -> list[tuple[int, str]]:
    return [(visit.lists.alternative_ids[name], name) for name in visit.progress.expert.brought_back]


def save_brought_back(visit: Visit, post: QueryDict) -> None:
    """Brings an alternative back, or lets it be set aside again. `bring` or `release` holds an alternative's id."""
    expert, known = visit.expert, set(visit.lists.alternative_ids.values())
    with visit.writing("set-aside", "on what is set aside"):
        expert.refresh_from_db(fields=["brought_back"])
        wanted = {*expert.brought_back, parse_id(post.get("bring", ""))} - {parse_id(post.get("release", ""))}
        expert.brought_back = sorted(wanted & known)
        expert.save(update_fields=["brought_back"])
    visit.reload()
