import email
import email.policy
import io
import json
import re
from dataclasses import replace

import pytest
from aiosmtpd.controller import Controller
from django.apps import apps
from django.test import Client
from openpyxl import load_workbook

from solver.files.reading import read_file
from tests.elicitation.helpers import Answering, figures_url, item, text, url, value
from tests.servers import free_port


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def inbox(settings):
    received = Inbox()
    server = Controller(received, hostname="127.0.0.1", port=free_port())
    server.start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_USE_TLS = "127.0.0.1", server.port, False
    yield received
    server.stop()


def act(client, row, name, action):
    return client.post(url("expert-act", row, row.experts.get(name=name).pk), {"action": action, "confirmed": ""})


def test_a_pasted_list_with_a_fault_adds_nobody(owner, blank):
    page = text(owner.post(url("project", blank), {"lines": "Buyer\nPlanner, 0"}))
    assert "Line 2: an expert's weight must be above zero" in page and "Planner, 0" in page
    assert blank.experts.count() == 1


def test_links_download_as_a_table_and_can_be_renewed(owner, client, blank):
    old = Answering(blank).home
    act(owner, blank, "Commercial executive", "renew")
    assert client.get(old).status_code == 404
    assert (
        client.get(
            re.search("http://testserver(/q/.*/)", owner.get(url("links", blank), {"format": "csv"}).content.decode())[
                1
            ]
        ).status_code
        == 200
    )


def test_the_links_workbook_keeps_names_as_text(owner, blank):
    blank.experts.update(name="007", group="=1+1")
    name, _, group, address = load_workbook(io.BytesIO(owner.get(url("links", blank)).content)).active[4]
    assert (name.value, group.value, group.data_type) == ("007", "=1+1", "s")
    assert address.value.endswith(Answering(blank).home)


def test_links_use_the_address_that_colleagues_can_reach(owner, blank, settings):
    settings.NETWORK_URL = "http://laptop.example:8000"
    assert b"http://laptop.example:8000/q/" in owner.get(url("project", blank), headers={"Host": "localhost"}).content


def test_the_analyst_can_answer_once_under_their_own_name(owner, blank):
    first, second = (owner.post(url("panel", blank), {"action": "answer"})["Location"] for _ in range(2))
    assert first == second == url("interview-questionnaire", blank, blank.experts.get(name="owner (analyst)").pk)


def test_invitations_then_reminders_go_to_those_who_have_not_sent(owner, stored, suppliers, inbox):
    experts = [replace(e, email=f"e{n}@example.org", sent=n > 0) for n, e in enumerate(suppliers.experts)]
    row = stored(replace(suppliers, title="Crates <b> & Ünits\nBcc: x", experts=tuple(experts)))
    for _ in range(2):
        owner.post(url("panel", row), {"action": "mail"})
    assert [(m["To"], m["Subject"].strip()) for m in inbox] == [
        ("e0@example.org", "Your view is wanted: Crates <b> & Ünits Bcc: x"),
        ("e0@example.org", "Reminder: Crates <b> & Ünits Bcc: x"),
    ]
    assert inbox[0].get_content_type() == "text/plain"
    assert Answering(row).home in inbox[0].get_content() and "<b> & " in inbox[0].get_content()


def test_a_mail_server_that_is_down_is_reported(owner, blank, inbox, settings):
    settings.EMAIL_PORT = free_port()
    blank.experts.update(email="e@example.org")
    assert "mail server could not be used" in text(owner.post(url("panel", blank), {"action": "mail"}, follow=True))
    assert blank.experts.get().mailed is None


def test_the_open_link_is_off_by_default_and_has_a_cap(owner, client, blank):
    address = f"/join/{blank.enrolment_token}/"
    assert client.post(address, {"name": "Early"}).status_code == 410
    owner.post(url("project", blank), {"enrolment_open": "on", "enrolment_cap": 1})
    assert "already in the list" in text(client.post(address, {"name": "commercial executive"}))
    assert client.post(address, {"name": "Guest"})["Location"] == Answering(blank, "Guest").home
    assert "All the places are taken" in text(Client().post(address, {"name": "Late"}))
    back = client.get(address)
    assert "already joined, as Guest" in text(back) and Answering(blank, "Guest").home in back.content.decode()
    assert "Take part" not in text(back)


def test_leaving_out_all_who_fail_deletes_nothing(owner, panel):
    panel.experts.update(sent=None)
    Answering(panel, "Plant manager").pair(None, "Quality", "Cost", 9)
    assert "1 inconsistent" in text(owner.get(url("project", panel)))
    owner.post(url("panel", panel), {"action": "leave-out-inconsistent"})
    page = text(owner.get(figures_url(panel)))
    assert "(4 of 5 experts)" in page and "Plant manager is left out by the analyst" in page
    act(owner, panel, "Plant manager", "include")
    assert "(5 of 5 experts)" in text(owner.get(url("results", panel)))


def test_invalid_references_are_refused_with_the_reason(owner, answered):
    address = url("references", answered, answered.experts.get().pk, item(answered, "Transport"))
    page = text(owner.post(address, {"chosen": [item(answered, "Vapi"), item(answered, "Mundra")]}))
    assert "the lowest value, that of “Shapar-Veraval”, is not among them" in page


@pytest.mark.parametrize("action", ["erase", "remove"])
def test_erasure_reaches_history_and_snapshots(owner, panel, action):
    panel.experts.filter(name="Plant manager").update(email="secret@example.org", sent=None)
    expert = Answering(panel, "Plant manager")
    expert.save(expert.page("importance"), "reason", ["a secret reason"])
    owner.post(url("snapshots", panel), {"name": "Before"})
    act(owner, panel, "Plant manager", action)
    dump = json.dumps(
        [list(model.objects.values()) for model in apps.get_app_config("elicitation").get_models()], default=str
    )
    assert not re.search(f"Plant manager|secret|{expert.expert.token}", dump)
    assert "Supplier D leads with a score of 0.3425" in text(
        owner.get(url("snapshot", panel, panel.snapshots.get().pk))
    )
    assert len(value(panel).experts) == (5 if action == "erase" else 4)


def test_a_project_export_can_hide_names(owner, panel):
    data = owner.get(url("files", panel), {"format": "xlsx", "names": "hidden"}).content
    assert [expert.name for expert in read_file(data, "p.xlsx").project.experts] == [f"Expert {n}" for n in range(1, 6)]


def test_removing_an_expert_asks_first(owner, blank):
    address = url("expert-act", blank, blank.experts.get().pk)
    asked = owner.post(address, {"action": "remove"})
    assert "Remove: Commercial executive?" in text(asked) and blank.experts.exists()
    owner.post(address, {**dict(asked.context["fields"]), "confirmed": ""})
    assert not blank.experts.exists()
