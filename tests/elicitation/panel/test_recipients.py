"""Who is mailed, who is not, and who is asked again."""

import io
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.mail.backends.locmem import EmailBackend
from openpyxl import load_workbook

from solver.project.questions import OwnQuestion
from solver.project.value import Expert
from tests.builders import flat_project
from tests.elicitation.helpers import Answering, text, url, value


@pytest.fixture
def row(stored, settings):
    """Ash has sent, Birch and Cedar have not begun, and Elm is left out."""
    settings.EMAIL_HOST = "localhost"
    project = flat_project(3, 2)
    ash = replace(project.experts[0], name="Ash", sent=True, profile={"Role": "Buyer"})
    experts = [ash, Expert("Birch"), Expert("Cedar"), Expert("Elm", included=False)]
    addressed = tuple(replace(expert, email=f"{expert.name.lower()}@example.org") for expert in experts)
    return stored(replace(project, every_answer=True, questions=(OwnQuestion("Role"),), experts=addressed))


def act(owner, row, name, action, **more):
    address = url("expert-act", row, row.experts.get(name=name).pk)
    return owner.post(address, {"action": action, **more}, follow=True)


def mail_all(owner, row, **more):
    return owner.post(url("panel", row), {"action": "mail", **more}, follow=True)


def mailed(outbox):
    return [message.to[0].partition("@")[0] for message in outbox]


def test_the_page_shows_who_is_mailed_and_only_those_are(owner, row, mailoutbox):
    asked = mail_all(owner, row, ask=1)
    assert "An invitation goes to Birch (birch@example.org) and Cedar (cedar@example.org)." in text(asked)
    assert "Ash: they have sent their answers" in text(asked) and "Elm: they are left out" in text(asked)
    assert not mailoutbox
    row.experts.create(name="Late", email="late@example.org")
    mail_all(owner, row, ask=1, confirmed=next(iter(asked.context["ways"])))
    assert mailed(mailoutbox) == ["birch", "cedar"]


def test_no_mail_goes_to_those_who_have_sent_or_are_left_out(owner, row, mailoutbox):
    assert "they have sent their answers" in text(act(owner, row, "Ash", "mail"))
    assert "they are left out" in text(act(owner, row, "Elm", "mail"))
    assert not mailoutbox


@pytest.mark.parametrize("closed", ["closed", "round_closed"])
def test_no_mail_goes_while_no_link_takes_answers(owner, row, mailoutbox, closed):
    type(row).objects.update(**{closed: True})
    assert "questionnaire is closed" in text(mail_all(owner, row))
    assert "questionnaire is closed" in text(act(owner, row, "Birch", "mail"))
    assert not mailoutbox


def test_whoever_is_erased_during_a_mailing_is_not_mailed_or_named(owner, row, mailoutbox, monkeypatch):
    row.experts.create(name="Fir", email="fir@example.org")
    send = EmailBackend.send_messages

    def erase_meanwhile(backend, messages):
        if not mailoutbox:
            for name in ("Birch", "Cedar"):
                act(owner, row, name, "erase", confirmed="")
        return send(backend, messages)

    monkeypatch.setattr(EmailBackend, "send_messages", erase_meanwhile)
    assert "Mail went to Fir." in text(mail_all(owner, row))
    assert mailed(mailoutbox) == ["birch", "fir"]


def test_in_round_2_those_who_have_not_sent_again_can_be_reminded(owner, row):
    owner.post(url("rounds", row), {"close": 1, "confirmed": ""})
    owner.post(url("rounds", row), {"open": ""})
    assert "Mail a reminder to Ash" in text(owner.get(url("results-page", row, "ask-next")))


def correct_on_the_page(owner, row, expert):
    owner.post(url("expert", row, expert.pk), {"name": expert.name, "email": "right@example.org", "weight": 1})


def correct_by_a_file(owner, row, expert):
    file = SimpleUploadedFile("experts.csv", b"Expert,Email\nBirch,right@example.org")
    preview = owner.post(url("project-upload", row), {"file": file}, follow=True)
    signature = preview.content.decode().partition('name="confirm" value="')[2].partition('"')[0]
    owner.post(preview.request["PATH_INFO"], {"confirm": signature})


@pytest.mark.parametrize("correct", [correct_on_the_page, correct_by_a_file])
def test_a_corrected_address_is_offered_a_new_link_and_an_invitation(owner, client, row, mailoutbox, correct):
    act(owner, row, "Birch", "mail")
    birch = row.experts.get(name="Birch")
    correct(owner, row, birch)
    assert "the old link still works: Birch" in text(owner.get(url("project", row)))
    assert "Make a new link and mail it" in text(owner.get(url("expert", row, birch.pk)))
    assert "Make a new link" not in text(act(owner, row, "Birch", "renew-and-mail"))
    assert client.get(f"/q/{birch.token}/").status_code == 404
    assert mailed(mailoutbox) == ["birch", "right"] and mailoutbox[1].subject.startswith("Your view is wanted")
    assert row.experts.get(name="Birch").token in mailoutbox[1].body


def test_a_question_added_later_reaches_someone_who_has_sent_and_keeps_them_sent(owner, row, mailoutbox):
    owner.post(url("questions", row), {"text": "Years", "kind": "number"})
    mail_all(owner, row)
    assert mailed(mailoutbox)[0] == "ash" and "Something has been added since" in mailoutbox[0].body
    ash = Answering(row, "Ash")
    assert "A question has been added" in text(ash.client.get(ash.home, follow=True))
    row.refresh_from_db()
    ash.save(f"{ash.home}about/", f"about-{row.questions[1]['key']}", [12])
    assert "Your answers are sent" in text(ash.client.post(f"{ash.home}about/", follow=True))
    assert ash.answers.profile == {"Role": "Buyer", "Years": 12} and ash.answers.sent
    assert "they have sent" in text(act(owner, row, "Ash", "mail"))


def test_asking_again_for_consent_reaches_someone_who_has_sent(owner, row, mailoutbox):
    row.experts.update(consented=datetime(2026, 3, 1, tzinfo=UTC))
    owner.post(url("questions", row), {"consent": "A new text", "confirmed": "ask-again"})
    assert "Asked again" in text(mail_all(owner, row)) and "ash" in mailed(mailoutbox)
    ash = Answering(row, "Ash")
    asked = ash.client.get(ash.home, follow=True)
    agreed = ash.client.post(f"{ash.home}welcome/", {"consent": asked.context["signature"]}, follow=True)
    assert "A new text" in text(asked) and "Your answers are sent" in text(agreed)


def test_typed_experts_are_shown_as_they_were_understood(owner, row):
    def add(lines):
        return text(owner.post(url("project", row), {"lines": lines}, follow=True))

    assert "Line 1: “bo.x.test” looks like a mail address" in add("Bo Ek, bo.x.test")
    page = add("Anna Berg, Finance, anna@x.test\nvan der Berg, Ola, ANNA@x.test, 2")
    assert "Added “Anna Berg” (anna@x.test, group Finance) and “van der Berg, Ola” (ANNA@x.test, weight 2)." in page
    assert "“Anna Berg” and “van der Berg, Ola” have the same address" in page
    assert len(value(row).experts) == 6


def test_an_expert_downloads_their_own_workbook_in_their_browsers_language(row):
    birch = Answering(row, "Birch")
    assert f"{birch.home}questionnaire.xlsx" in birch.client.get(birch.home).content.decode()
    books = [
        birch.client.get(f"{birch.home}questionnaire.xlsx", headers={"Accept-Language": code}) for code in ("en", "de")
    ]
    english, german = (load_workbook(io.BytesIO(book.content)) for book in books)
    assert "Birch" in books[0]["Content-Disposition"] and english.sheetnames != german.sheetnames
