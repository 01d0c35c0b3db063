"""Where a results page gets its project: the live answers, a snapshot, or a snapshot's shared link."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import TypedDict
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.text import Truncator

from elicitation import models
from elicitation.access import Request, Role, View, analyst, closed_link
from elicitation.jobs import requesters
from elicitation.store.loading import load
from elicitation.store.rounds import as_frozen, closed_rounds, with_rounds
from elicitation.store.solutions import snapshot_solutions
from elicitation.store.versions import live_version, snapshot_version
from solver.errors import InputError
from solver.method.selection import FoundSet
from solver.method.weights import Memo
from solver.project import size_limits
from solver.project.own_text import OwnText
from solver.project.questions import QuestionKind
from solver.project.subsets import Replies, replies_by_hidden_name, with_experts, with_one_expert, without_names
from solver.project.value import Expert, Project, Subset
from solver.report.right_to_left import NameSplitter

LONGEST_CHOICE = 2 * size_limits.NAME_LENGTH + len("reply:=")


@dataclass(frozen=True)
class LoadedProject:
    project: Project
    keys: Sequence[str]  # what names each expert in an address
    hidden_replies: Replies | None = None  # where the project has been loaded without names


class SourceLocator(TypedDict):
    """What a worker needs to find a source of results again."""

    project_id: int
    base_url: str
    is_shared: bool
    snapshot_id: int | None
    scope: dict[str, str]


@dataclass
class ResultSource:
    project_id: int
    base_url: str
    row: models.Project | None = None  # None for someone who has only a shared link
    snapshot: models.Snapshot | None = None
    scope: dict[str, str] = field(default_factory=dict)  # the query that every link carries on
    known: LoadedProject | None = None  # read on first use, as a result that is cached does not need it
    requester: str = ""  # the account or link that asks

    @property
    def locator(self) -> SourceLocator:
        return {
            "project_id": self.project_id,
            "base_url": self.base_url,
            "is_shared": self.row is None,
            "snapshot_id": self.snapshot.pk if self.snapshot else None,
            "scope": self.scope,
        }

    @classmethod
    def at(cls, locator: SourceLocator) -> "ResultSource":
        row = None if locator["is_shared"] else models.Project.objects.get(pk=locator["project_id"])
        snapshot = _snapshots().get(pk=locator["snapshot_id"]) if locator["snapshot_id"] else None
        return cls(locator["project_id"], locator["base_url"], row, snapshot, locator["scope"])

    def version(self) -> str:
        return snapshot_version(self.snapshot) if self.snapshot else live_version(self.project_id)

    def erasures(self) -> int:
        """How often an expert's personal data has been erased from the project."""
        return models.Project.objects.values_list("erasures", flat=True).get(pk=self.project_id)

    def is_still_open(self) -> bool:
        """Whether the source may still be shown. A shared link may have been revoked while its request waited."""
        if self.row or self.snapshot is None:
            return True
        return _snapshots().filter(token=self.snapshot.token, shared=True).exists()

    def loaded(self) -> LoadedProject:
        if self.known is None:
            self.known = _frozen(self.snapshot, self.row is None) if self.snapshot else _current(self.project_id)
        return self.known

    def frozen_solutions(self) -> Memo:
        rounds = closed_rounds(self.project_id).only("solutions")
        if self.snapshot is None:
            return snapshot_solutions(rounds)
        return snapshot_solutions([*rounds.filter(pk__lt=self.snapshot.pk), self.snapshot])

    @property
    def whole(self) -> Project:
        return self.loaded().project

    @property
    def is_live(self) -> bool:
        return self.snapshot is None

    @property
    def frozen_choice(self) -> FoundSet | None:
        if self.snapshot is None or not self.snapshot.chosen or "who" in self.scope:
            return None
        chosen, bound = self.snapshot.chosen
        return FoundSet(tuple(chosen), bound)

    @cached_property
    def names(self) -> NameSplitter:
        return NameSplitter(self.whole)

    @property
    def date(self) -> datetime.date:
        return timezone.localdate(self.snapshot.created if self.snapshot else None)

    @property
    def project(self) -> Project:
        """The project as it is shown: without names, or narrowed, where that is asked for."""
        project = without_names(self.whole) if self.hides_names else self.whole
        who, panel = self.scope.get("who", ""), len(project.experts)
        kind, _, key = who.partition(":")
        if kind == "expert":
            name = project.experts[self._place_of(key)].name
            return replace(with_one_expert(project, name), subset=Subset(name, f"the answers of {name}", panel))
        if kind not in ("group", "reply"):
            return project
        narrowed = with_experts(project, lambda expert: who in _circles(project, expert))
        if kind == "group":
            return replace(narrowed, subset=Subset(key, f"the group “{key}”", panel))
        question, reply = _question_and_reply(project, key)
        return replace(narrowed, subset=Subset(reply, f"those who replied “{reply}” to “{question}”", panel))

    @property
    def hides_names(self) -> bool:
        return self.scope.get("names") == "hidden"

    @property
    def hidden_replies(self) -> Replies | None:
        """With names hidden, the experts' replies to the analyst's questions. A report shows them only as totals."""
        if self.loaded().hidden_replies is None and self.hides_names:
            return replies_by_hidden_name(self.whole)
        return self.loaded().hidden_replies

    @property
    def own_text(self) -> OwnText:
        """The analyst's text as it is now, for a snapshot too. A shared link shows none, as it was not shared."""
        return OwnText(**self.row.report) if self.row else OwnText()

    def _place_of(self, key: str) -> int:
        """The place of the expert whom an address names.

        Addresses saved from format 1 give a place in the list, which in a snapshot cannot change.
        """
        for place, own in enumerate(self.loaded().keys):
            if key in (own, str(place)):
                return place
        raise InputError("The expert whom this link showed is no longer in the project.")

    @property
    def shown(self) -> str:
        """The choice under Show that is in force."""
        who = self.scope.get("who", "")
        places = {f"expert:{place}": f"expert:{key}" for place, key in enumerate(self.loaded().keys)}
        return places.get(who, who)

    @property
    def scopes(self) -> list[tuple[str, str]]:
        shown = without_names(self.whole).experts if self.hides_names else self.whole.experts
        circles: dict[str, str] = {}
        for expert in shown:
            circles |= _circles(self.whole, expert)
        circles.pop("group:", None)
        groups = sorted(circles.items())
        people = [(f"expert:{key}", expert.name) for key, expert in zip(self.loaded().keys, shown, strict=True)]
        choices = [("", "The whole panel"), *groups, *people]
        return choices if self.shown in dict(choices) else [*choices, (self.shown, "No longer here")]

    def url(self, path: str, **query: object) -> str:
        text = urlencode({**self.scope, **query})
        return f"{self.base_url}{path}?{text}" if text else f"{self.base_url}{path}"


def _circles(project: Project, expert: Expert) -> dict[str, str]:
    """The parts of the panel that an expert is in: their group, and their reply to each choice. Each has a label."""
    circles = {f"group:{expert.group}": f"Group: {expert.group}"}
    for question in project.questions:
        if question.kind is QuestionKind.CHOICE and (reply := expert.profile.get(question.text)):
            circles[f"reply:{question.text}={reply}"] = f"{Truncator(question.text).chars(30)}: {reply}"
    return circles


def _question_and_reply(project: Project, key: str) -> tuple[str, str]:
    """Takes “question=reply” apart. Either may hold an equals sign of its own."""
    for question in project.questions:
        if key.startswith(f"{question.text}="):
            return question.text, key.removeprefix(f"{question.text}=")
    text, _, reply = key.partition("=")
    return text, reply


def _scope(request: Request) -> dict[str, str]:
    """What Show and Hide names ask for. With names hidden no reply can be shown, as that would tell who gave it."""
    who, scope = request.GET.get("who", "")[:LONGEST_CHOICE], {}
    hides_names = request.GET.get("names") == "hidden"
    if who.startswith(("expert:", "group:")) or (who.startswith("reply:") and not hides_names):
        scope["who"] = who
    if hides_names:
        scope["names"] = "hidden"
    return scope


def _snapshots() -> QuerySet[models.Snapshot]:
    return models.Snapshot.objects.defer("document", "solutions")


def _frozen(snapshot: models.Snapshot, is_shared: bool) -> LoadedProject:
    project = as_frozen(snapshot)
    places = [str(place) for place in range(len(project.experts))]
    if is_shared and not snapshot.shows_names:
        return LoadedProject(without_names(project), places, replies_by_hidden_name(project))
    return LoadedProject(project, places)


def _current(project_id: int) -> LoadedProject:
    stored = load(models.Project.objects.get(pk=project_id))
    return LoadedProject(with_rounds(stored), [expert.lasting_key for expert in stored.expert_rows])


def live(view: View) -> View:
    @wraps(view)
    def opened(request: Request, row: models.Project, **arguments: object) -> HttpResponse:
        source = ResultSource(row.pk, reverse("results", args=[row.pk]), row, scope=_scope(request))
        source.requester = requesters.account(request.user.pk)
        return view(request, source, **arguments)

    return analyst(Role.VIEWER)(opened)


def snapshot(view: View) -> View:
    @wraps(view)
    def opened(request: Request, row: models.Project, snapshot_id: int, **arguments: object) -> HttpResponse:
        stored = get_object_or_404(_snapshots(), project=row, pk=snapshot_id)
        source = ResultSource(row.pk, reverse("snapshot", args=[row.pk, stored.pk]), row, stored, _scope(request))
        source.requester = requesters.account(request.user.pk)
        return view(request, source, **arguments)

    return analyst(Role.VIEWER)(opened)


def shared(view: View) -> View:
    @wraps(view)
    def opened(request: Request, token: str, **arguments: object) -> HttpResponse:
        stored = _snapshots().filter(token=token, shared=True, project__deleted=None).first()
        if stored is None:
            return closed_link(request, "snapshot", status=404)
        source = ResultSource(stored.project_id, reverse("shared", args=[token]), None, stored, _scope(request))
        source.requester = requesters.shared_link(stored.pk)
        return view(request, source, **arguments)

    return opened
