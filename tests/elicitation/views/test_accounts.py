import logging
import re
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.db import OperationalError
from django.test import Client
from django.utils import timezone

from elicitation.models import Invitation
from elicitation.upkeep.startup import prepare
from elicitation.views import questionnaire
from tests.elicitation.helpers import Answering, text
from tests.servers import PASSWORD
from weighpoint.logs import RedactingFormatter

pytestmark = pytest.mark.database

NEW = {"new_password1": "another long phrase", "new_password2": "another long phrase"}


def account(username):
    return {"username": username, "password1": PASSWORD, "password2": PASSWORD}


def signs_in(password, username="owner"):
    return Client().post("/sign-in/", {"username": username, "password": password}).status_code


def test_the_first_link_works_once_and_makes_an_administrator(client):
    link = re.search("/invitation/.*/", prepare(""))[0]
    assert link in prepare("")
    assert "too short" in text(client.post(link, {**account("first"), "password1": "x", "password2": "x"}))
    assert "No projects yet" in text(client.post(link, account("first"), follow=True))
    assert Client().post(link, account("second")).status_code == 404
    assert User.objects.get().is_superuser and "invitation" not in prepare("")


def test_an_administrator_invites_and_disables(sign_in, client):
    administrator = sign_in("first", is_superuser=True)
    page = administrator.post("/analysts/", {"note": "A colleague"}, follow=True).content.decode()
    client.post(re.search("/invitation/[0-9a-f]+/", page)[0], account("second"))
    assert (client.get("/").status_code, client.get("/analysts/").status_code) == (200, 403)
    administrator.post("/analysts/", {"disable": User.objects.get(username="second").pk})
    assert client.get("/").status_code == 302


def test_an_invitation_expires(client):
    old = Invitation.objects.create(created=timezone.now() - timedelta(days=15))
    assert client.post(f"/invitation/{old.token}/", account("late")).status_code == 404


def test_signing_in_is_throttled(sign_in):
    sign_in("owner", password=PASSWORD)
    sign_in("other", password=PASSWORD)
    assert [signs_in("wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert (signs_in(PASSWORD), signs_in(PASSWORD, "other")) == (429, 302)


def test_changing_the_password(sign_in):
    sign_in("owner", password=PASSWORD).post("/password/", {"old_password": PASSWORD, **NEW})
    assert (signs_in(PASSWORD), signs_in(NEW["new_password1"])) == (200, 302)


def test_resetting_the_password_by_mail(sign_in, client, settings, mailoutbox):
    sign_in("owner", password=PASSWORD, email="owner@example.org")
    assert "sends no mail" in text(client.get("/forgotten/"))
    settings.EMAIL_HOST = "127.0.0.1"
    client.post("/forgotten/", {"email": "owner@example.org"})
    form = client.get(re.search("http://testserver(/reset/.*/)", mailoutbox[0].body)[1])["Location"]
    assert "Your password is changed" in text(client.post(form, NEW, follow=True))
    assert signs_in(NEW["new_password1"]) == 302


def test_a_crash_leaks_nothing_to_the_page_and_no_secret_to_the_log(blank, monkeypatch, caplog):
    monkeypatch.setattr(questionnaire, "Visit", lambda expert: 1 / 0)
    expert = Answering(blank)
    with caplog.at_level(logging.ERROR):
        response = Client(raise_request_exception=False).get(expert.home)
    assert "Something went wrong" in text(response) and "ZeroDivision" not in text(response)
    logged = RedactingFormatter().format(caplog.records[0])
    assert "/q/[secret]/" in logged and expert.expert.token not in logged


def test_health_follows_the_database(client, monkeypatch):
    def down():
        raise OperationalError

    assert client.get("/healthz").status_code == 200
    monkeypatch.setattr(User.objects, "exists", down)
    assert client.get("/healthz").status_code == 503


def test_blocked_cookies_are_named_as_the_cause():
    page = Client(enforce_csrf_checks=True).post("/sign-in/", {"username": "owner"})
    assert page.status_code == 403 and "Cookies are blocked" in page.content.decode()
