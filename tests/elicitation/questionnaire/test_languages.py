"""Which language an expert gets, and numbers as they are typed there."""

import io
from dataclasses import replace

import pytest
from django.core import mail
from django.test import Client
from openpyxl import load_workbook

from solver.project.languages import LANGUAGES
from solver.project.value import Alternative, Criterion, Expert, Project
from tests.elicitation.helpers import Answering, text, url

OFFICE = Project(
    "Office",
    scale=(0, 5000),
    criteria=(Criterion("Rent"), Criterion("Light")),
    alternatives=(Alternative("North"), Alternative("South")),
    experts=(Expert("Expert", email="expert@example.org"),),
)


def in_a_browser(row, accepted):
    expert = Answering(row)
    expert.client = Client(headers={"Accept-Language": accepted})
    return expert


def language_of(response):
    return response.content.decode().partition('<html lang="')[2].partition('"')[0]


@pytest.mark.parametrize(
    ("accepted", "shown"),
    [
        ("de-AT,de;q=0.9", "de"),
        ("zh-CN", "zh-hans"),
        ("sv,pt-BR;q=0.8", "pt"),
        ("sv", "en-gb"),
        ("en-US,fr;q=0.5", "en-gb"),
    ],
)
def test_the_browsers_language_is_used(stored, accepted, shown):
    expert = in_a_browser(stored(OFFICE), accepted)
    assert language_of(expert.client.get(expert.home)) == shown


def test_the_project_overrules_the_browser_and_the_expert_overrules_both(stored):
    expert = in_a_browser(stored(replace(OFFICE, language="tr", consent="May we?")), "de")
    assert language_of(expert.client.get(expert.home, follow=True)) == "tr"
    back = f"{expert.home}welcome/"
    page = expert.client.post(f"{expert.home}language/", {"language": "fa", "back": back}, follow=True)
    assert page.redirect_chain == [(back, 302)]
    assert '<html lang="fa" dir="rtl">' in page.content.decode()
    assert expert.answers.language == "fa"


def test_switching_leads_nowhere_else_and_reopens_nothing(answered):
    expert = Answering(answered)
    expert.client.post(f"{expert.home}review/")
    reply = expert.client.post(f"{expert.home}language/", {"language": "fr", "back": "//example.org/"})
    assert reply.url == expert.home
    assert "Vos réponses sont envoyées" in text(expert.client.get(expert.home))


def test_the_analysts_pages_stay_english(owner, stored):
    row = stored(replace(OFFICE, language="de"))
    page = owner.get(url("expert", row, row.experts.get().pk), headers={"Accept-Language": "de"})
    assert language_of(page) == "en-gb"
    assert "Score the alternatives" in text(page)


def test_error_pages_and_the_open_link_follow_too(stored):
    row, client = stored(OFFICE), Client(enforce_csrf_checks=True, headers={"Accept-Language": "es"})
    assert "Este enlace ya no funciona" in text(client.get("/q/unknown/"))
    assert "cookies están bloqueadas" in text(client.post(Answering(row).home))
    type(row).objects.update(enrolment_open=True)
    Client().post(f"/join/{row.enrolment_token}/?language=hi", {"name": "Guest"})
    assert row.experts.get(name="Guest").language == "hi"


@pytest.mark.parametrize("code", LANGUAGES)
def test_every_page_of_a_finished_expert_opens_in_every_language(stored, suppliers, code):
    expert = Answering(stored(replace(suppliers, language=code, experts=(replace(suppliers.experts[0], sent=False),))))
    pages = [expert.page("importance"), expert.page("ratings", "Durability"), expert.page("references", "Durability")]
    for address in (*pages, f"{expert.home}welcome/", f"{expert.home}review/"):
        page = expert.client.get(address)
        assert page.status_code == 200
        assert ("Skip to the content" in text(page)) == (code == "en")


@pytest.mark.parametrize(
    ("accepted", "typed", "number"),
    [
        ("fa", "۷۵", 75),
        ("fa", "۷٫۵", 7.5),
        ("fa", "۷/۵", 7.5),
        ("fa", "۱٬۲۳۴", 1234),
        ("hi", "१२.५", 12.5),
        ("hi", "१,२३४", 1234),
        ("zh-CN", "７。５", 7.5),
        ("de", "7,5", 7.5),
        ("de", "7.5", 7.5),
        ("de", "1.234", 1234),
        ("de", "1,234", 1.234),
        ("de", "7.125", 7.125),
        ("fr", "1\u202f234,5", 1234.5),
        ("es-ES", "1,234", 1.234),
        ("es-MX", "1,234", 1234),
        ("en", "٤٢", 42),
    ],
)
def test_numbers_are_read_as_people_there_type_them(stored, accepted, typed, number):
    expert = in_a_browser(stored(OFFICE), accepted)
    reply = expert.rate("Rent", "North", "", typed, "")
    assert reply.context["rows"][0].typed[1] == " ".join(typed.split())
    Answering(expert.row).save(expert.page("ratings", "Rent"), "spread", ["0"])  # reads the row again, in English
    assert expert.answers.ratings["Rent"]["North"] == (number, number, number)


def test_english_still_asks_about_an_ambiguous_number(stored):
    assert "can be read two ways" in text(Answering(stored(OFFICE)).rate("Rent", "North", "", "1,234", ""))


def test_mail_and_the_workbook_are_in_the_experts_language(owner, stored, settings):
    settings.EMAIL_HOST = "localhost"
    row = stored(replace(OFFICE, language="de", experts=(replace(OFFICE.experts[0], language="fa"),)))
    expert = row.experts.get()
    owner.post(url("expert-act", row, expert.pk), {"action": "mail"})
    assert mail.outbox[0].subject == "به نظر شما نیاز داریم: Office"
    book = load_workbook(io.BytesIO(owner.get(url("expert-workbook", row, expert.pk)).content))
    assert book.sheetnames[:3] == ["شروع", "بخش I", "بخش II"]
    assert book["بخش II"].sheet_view.rightToLeft
    assert {row[0].alignment.readingOrder for row in book.worksheets[0] if row[0].value} == {2}
