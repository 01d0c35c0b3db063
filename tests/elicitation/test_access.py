"""Walks every route as everyone who should be kept out. A new route fails here until it is listed."""

import re

import pytest
from django.apps import apps
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from elicitation.models import Invitation, Job, Solution, Upload
from solver.method.bayesian.problem import KEY_PREFIX
from tests.elicitation.helpers import item, url

RESULT_PARTS = ("", "-workbook", "-model", "-chart", "-page", "-docx", "-latex", "-paper", "-letters")
PUBLIC = {"sign-in", "sign-out", "health", "password_reset", "password_reset_done", "password_reset_confirm"}
PUBLIC |= {"password_reset_complete", "password_change_done", "help", "help-topic", "help-image"}
ANY_ANALYST = {"projects", "new", "example", "upload", "template", "password_change"}
ADMINISTRATOR = {"analysts"}
VIEWER = {"project", "criteria", "alternatives", "expert", "snapshots", "files", "history"}
VIEWER |= {"parts", "questions", "rounds", "facts", "requirements", "lock", "moderation", "moderation-of"}
VIEWER |= {"candidates", "screening"}
VIEWER |= {source + part for source in ("results", "snapshot") for part in RESULT_PARTS}
REDIRECTING = {"results-paper", "snapshot-paper", "moderation"}
EDITOR = {"item", "item-remove", "item-move", "item-values", "panel", "links", "expert-act", "expert-workbook"}
EDITOR |= {"references", "snapshot-act", "project-upload", "settings", "copy", "question", "every-answer", "weights"}
EDITOR |= {"wording", "limits", "forecast", "expert-comparison", "item-worth", "scoring", "compare-directly"}
EDITOR |= {"item-withdraw", "requirement", "candidate", "ask", "room", "room-act"}
OWNER = {"sharing", "delete", "recover", "preview", "upload-forecast", "job"}
EXPERT_LINK = {"questionnaire", "welcome", "part-1", "part-2", "part-3", "review", "about", "set-aside", "language"}
EXPERT_LINK |= {"own-workbook", "propose", "relevance"}
INTERVIEW = {f"interview-{name}" for name in (*EXPERT_LINK, "scores")}
EDITOR |= INTERVIEW
OTHER_LINK = {"join", "invitation", *(f"shared{part}" for part in RESULT_PARTS)}
ROOM = {"room-code", "room-join", "room-screen", "room-qr", "follow"}  # workshop/test_room.py has their guards
OF_A_PROJECT = VIEWER | EDITOR | OWNER
# Enough for any view that let the request through to change something.
TEMPTING = {"confirmed": "", "action": "revoke", "name": "New", "lines": "New", "up": "", "automatic": "", "cancel": ""}
TEMPTING |= {"close": "1", "consent": "New", "remove": "", "was.everyone": "0", "unjudged": "all"}
TEMPTING |= {"reason": "New", "lock": "", "score": "5", "open": "", "stage": "propose"}


def routes(patterns=None, parameters=()):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        own = (*parameters, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, own)
        else:
            yield entry.name, own


def everything_stored():
    models = [model for model in apps.get_app_config("elicitation").get_models() if model not in (Solution, Job)]
    tables = [list(model.objects.order_by("pk").values()) for model in models]
    for row in (row for table in tables for row in table if "solutions" in row):
        # A snapshot keeps its Bayesian weights once they have been sampled.
        row["solutions"] = {key: kept for key, kept in row["solutions"].items() if not key.startswith(KEY_PREFIX)}
    return tables


@pytest.fixture
def addresses(owner, panel):
    owner.post(url("snapshots", panel), {"name": "Frozen"})
    panel.experts.update(sent=None)
    panel.snapshots.update(shared=True)
    panel.enrolment_open = True
    panel.questions = [{"key": "role", "text": "Role", "kind": "text", "choices": []}]
    panel.requirements = [{"key": "role", "name": "Insured", "description": ""}]
    panel.save()
    expert, snapshot = panel.experts.first(), panel.snapshots.get()
    known = {"pk": panel.pk, "expert_id": expert.pk, "snapshot_id": snapshot.pk, "item_id": item(panel, "Unit price")}
    known |= {"criterion_id": item(panel, "Durability"), "slug": "panel", "image_format": "svg", "uidb64": "MQ"}
    known |= {"key": "role", "topic": "limits", "file_name": "opv.svg"}
    known["upload_id"] = Upload.objects.create(user=owner.user, project=panel, name="a", data=b"Expert\nNew").pk
    known |= {"candidate_id": panel.candidates.create(name="Noise").pk, "code": "B2", "screen_code": "B2"}
    tokens = {"join": panel.enrolment_token, "invitation": Invitation.objects.create().token, "shared": snapshot.token}
    tokens["job"] = Job.objects.create(user=owner.user, project=panel, arguments={}).token

    def address(name, parameters):
        values = known | {"token": tokens.get(name.split("-")[0], expert.token)}
        values |= {"name": "warehouse" if name == "example" else "weights"} | (
            {"criterion_id": 0} if name.endswith("part-1") else {}
        )
        if name == "item-withdraw":
            values["item_id"] = panel.items.filter(kind="alternatives").first().pk
        return reverse(name, kwargs={key: values[key] for key in parameters})

    return {name: address(name, parameters) for name, parameters in routes()}


def outcomes(client, addresses, names, methods=("get", "post")):
    """The statuses seen, with "sign-in" for a redirect there. Nothing may have changed."""
    before, seen = everything_stored(), {}
    for name in names:
        for method in methods:
            response = getattr(client, method)(addresses[name], TEMPTING if method == "post" else {})
            status = "sign-in" if response.get("Location", "").startswith("/sign-in/") else response.status_code
            seen.setdefault(status, set()).add(name)
    assert everything_stored() == before
    return seen


def test_every_route_is_listed_here():
    listed = PUBLIC | ANY_ANALYST | ADMINISTRATOR | OF_A_PROJECT | EXPERT_LINK | OTHER_LINK | ROOM
    assert sorted((name for name, _ in routes()), key=str) == sorted(listed)


@pytest.mark.slow
def test_the_owner_reaches_every_address_and_opening_one_changes_nothing(owner, addresses):
    assert set(outcomes(owner, addresses, OF_A_PROJECT | EXPERT_LINK | OTHER_LINK, ["get"])) == {200, 302, 405}


def test_a_stranger_is_sent_to_sign_in(client, addresses):
    assert set(outcomes(client, addresses, ANY_ANALYST | ADMINISTRATOR | OF_A_PROJECT)) == {"sign-in"}


def test_another_projects_expert_gets_nothing(client, addresses, answered, panel):
    own = answered.experts.get().token
    client.get(f"/q/{own}/")
    assert set(outcomes(client, addresses, ANY_ANALYST | ADMINISTRATOR | OF_A_PROJECT)) == {"sign-in"}
    swapped = {name: re.sub("[0-9a-f]{32}", own, address) for name, address in addresses.items()}
    assert set(outcomes(client, swapped, OTHER_LINK)) == {404}
    assert set(outcomes(client, swapped, {"part-2", "part-3"})) == {302}


def test_for_another_analyst_the_project_does_not_exist(sign_in, addresses, panel):
    other = sign_in("other")
    assert outcomes(other, addresses, OF_A_PROJECT) == {404: OF_A_PROJECT, 405: {"recover"}}
    assert set(outcomes(other, addresses, ADMINISTRATOR)) == {403}
    assert panel.title not in other.get("/").content.decode()


def test_ids_from_another_project_do_not_work_under_ones_own(owner, addresses, answered, panel):
    nested = {
        name
        for name, parameters in routes()
        if "pk" in parameters and any(p.endswith(("_id", "key")) for p in parameters)
    }
    swapped = {
        name: address.replace(f"/projects/{panel.pk}/", f"/projects/{answered.pk}/")
        for name, address in addresses.items()
    }
    assert set(outcomes(owner, swapped, nested)) == {404, 405}


@pytest.mark.slow
def test_a_viewer_reads_but_changes_nothing_and_sees_no_link(sign_in, addresses, panel):
    viewer = sign_in("viewer")
    panel.memberships.create(user=viewer.user)
    assert set(outcomes(viewer, addresses, VIEWER - REDIRECTING, ["get"])) == {200}
    assert set(outcomes(viewer, addresses, REDIRECTING, ["get"])) == {302}
    assert set(outcomes(viewer, addresses, VIEWER, ["post"])) == {403}
    assert set(outcomes(viewer, addresses, EDITOR | {"sharing", "delete"})) == {403}
    assert set(outcomes(viewer, addresses, {"recover", "preview"}, ["post"])) == {404}
    for name in VIEWER:
        assert not re.search(b"/(q|join|shared)/[0-9a-f]{32}", viewer.get(addresses[name]).content), name


def test_an_editor_cannot_share_or_delete(sign_in, addresses, panel):
    editor = sign_in("editor")
    panel.memberships.create(user=editor.user, can_edit=True)
    assert set(outcomes(editor, addresses, EDITOR, ["get"])) == {200, 302, 405}
    redirecting = {"interview-questionnaire", "interview-set-aside", "interview-language", "interview-scores"}
    redirecting |= {"interview-propose", "interview-relevance"}
    assert set(outcomes(editor, addresses, INTERVIEW - redirecting, ["get"])) == {200}
    assert set(outcomes(editor, addresses, OWNER, ["post"])) == {403, 404}


def test_revoked_links_get_a_kind_page(client, owner, addresses, panel):
    owner.post(addresses["expert-act"], {"action": "revoke"})
    owner.post(addresses["snapshot-act"], {"action": "revoke"})
    owner.post(addresses["project"], {"enrolment_cap": 5})
    Invitation.objects.all().delete()
    assert set(outcomes(client, addresses, EXPERT_LINK | OTHER_LINK)) == {404, 410}
    assert b"This link no longer works" in client.get(addresses["part-2"]).content


def test_a_deleted_projects_links_stop(client, owner, addresses):
    owner.post(addresses["delete"])
    assert set(outcomes(client, addresses, EXPERT_LINK | OTHER_LINK - {"invitation"})) == {404, 410}


def test_every_post_needs_a_csrf_token(owner, addresses):
    forged = Client(enforce_csrf_checks=True)
    forged.force_login(owner.user)
    assert set(outcomes(forged, addresses, addresses, ["post"])) == {403}


@pytest.mark.slow
def test_every_page_has_the_policy_and_no_inline_script(owner, addresses):
    for name, address in addresses.items():
        response = owner.get(address)
        assert re.search("default-src '(self|none)'", response["Content-Security-Policy"]), name
        assert "script-src" not in response["Content-Security-Policy"]
        assert response["Referrer-Policy"] == "strict-origin"
        if response["Content-Type"].startswith("text/html"):
            assert not re.search(
                rb'<script(?![^>]*(src=|type="application/json"))| on[a-z]+=| style=', response.content
            ), name
