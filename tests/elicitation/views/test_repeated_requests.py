"""Double clicks, Back, a sign-in that has ended, and strangers who ask too often."""

from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import F
from django.test import Client
from django.utils.http import urlencode

from elicitation.models import Attempt, Project
from tests.elicitation.helpers import form_fields, item, text, url

pytestmark = pytest.mark.database

PASSWORD = "a long enough phrase"


def send(client, address, fields):
    return client.post(address, urlencode(fields), "application/x-www-form-urlencoded", follow=True)


def twice(client, address, fields):
    first, second = (send(client, address, fields) for _ in range(2))
    assert first.status_code == second.status_code == 200 and first.redirect_chain == second.redirect_chain != []


def test_a_double_click_on_create_makes_one_project_and_another_form_makes_another(owner):
    for expected in (1, 2):
        twice(owner, "/projects/new/", form_fields(owner.get("/projects/new/")) | {"kind": "panel", "title": "Sites"})
        assert Project.objects.count() == expected


def test_a_double_click_on_copy_or_on_an_example_makes_one(owner, answered):
    twice(owner, url("copy", answered), form_fields(owner.get(url("settings", answered))))
    twice(owner, "/examples/warehouse/", form_fields(owner.get("/")))
    assert Project.objects.count() == 3


def test_a_double_click_on_go_on_ends_where_one_click_does(owner, answered):
    address = url("item-remove", answered, item(answered, "Vapi"))
    twice(owner, address, form_fields(owner.post(address)) | {"confirmed": ""})
    assert not answered.items.filter(name="Vapi")


def test_back_after_confirm_says_that_the_file_is_in(owner):
    preview = owner.post("/uploads/", {"file": SimpleUploadedFile("list.csv", b"Criterion\nCost\nRisk")}, follow=True)
    address = preview.request["PATH_INFO"]
    signature = preview.content.decode().partition('name="confirm" value="')[2].partition('"')[0]
    twice(owner, address, form_fields(preview) | {"confirm": signature})
    assert "has already been brought in" in text(owner.get(address, follow=True)) and Project.objects.count() == 1


@pytest.mark.parametrize(("route", "lands_on"), [("copy", "project"), ("criteria", "criteria")])
def test_signing_in_again_after_a_form_leads_to_a_page_that_says_so(owner, client, answered, route, lands_on):
    owner.user.set_password(PASSWORD)
    owner.user.save()
    asked = client.post(url(route, answered), {"lines": "New"}, follow=True)
    page = client.post("/sign-in/", form_fields(asked) | {"username": "owner", "password": PASSWORD}, follow=True)
    assert (page.status_code, page.request["PATH_INFO"]) == (200, url(lands_on, answered))
    assert "your last step was not carried out" in text(page)


def test_a_username_may_be_typed_in_any_case_and_wrong_passwords_count_together(client, django_user_model):
    django_user_model.objects.create_user("Tom", password=PASSWORD)
    assert client.post("/sign-in/", {"username": "tom", "password": PASSWORD}).status_code == 302
    guesser = Client()
    for name in ("tom", "TOM", "Tom", "tOm", "toM"):
        guesser.post("/sign-in/", {"username": name, "password": "wrong"})
    assert "Too many attempts" in text(guesser.post("/sign-in/", {"username": "TOm", "password": PASSWORD}))


@pytest.fixture
def open_link(blank):
    Project.objects.update(enrolment_open=True, enrolment_cap=30)
    return f"/join/{blank.enrolment_token}/"


def join(link, name, browser=None, **where):
    browser = browser or Client()
    browser.get(link)
    return browser.post(link, {"name": name}, **where)


def time_passes(**span):
    Attempt.objects.update(created=F("created") - timedelta(**span))


def test_one_browser_enrols_only_a_few_and_keeps_what_it_typed(client, blank, open_link):
    replies = [join(open_link, f"Visitor {number}", client) for number in range(5)]
    assert [reply.status_code for reply in replies] == [302, 302, 302, 200, 200]
    assert "Wait a little" in text(replies[-1]) and form_fields(replies[-1])["name"] == "Visitor 4"


def test_one_address_is_slowed_down_yet_a_whole_office_gets_in(blank, open_link):
    joined = []
    for wave in range(3):
        joined.append(sum(join(open_link, f"Desk {wave}.{number}").status_code == 302 for number in range(12)))
        if not wave:
            assert join(open_link, "Elsewhere", REMOTE_ADDR="192.0.2.7").status_code == 302
        time_passes(seconds=21)
    assert joined == [10, 10, 9]


def test_an_account_gets_three_resets_an_hour_and_its_colleagues_theirs(
    client, django_user_model, settings, mailoutbox
):
    settings.EMAIL_HOST = "localhost"
    for name in ("ash", "birch"):
        django_user_model.objects.create_user(name, f"{name}@example.org", PASSWORD)
    replies = {client.post("/forgotten/", {"email": f"{name}@example.org"}).url for name in ["ash"] * 9 + ["birch"]}
    assert len(replies) == 1 and [message.to[0][0] for message in mailoutbox] == list("aaab")
    time_passes(minutes=61)
    client.post("/forgotten/", {"email": "ash@example.org"})
    assert len(mailoutbox) == 5
