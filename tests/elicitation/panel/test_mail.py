import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from solver.errors import InputError
from solver.project.value import Criterion, Expert, Project
from tests.elicitation.helpers import text, url
from tests.servers import free_port
from weighpoint import environment


class Choosy:
    """Answers 421 after so many messages on one connection, and to all once it has had enough."""

    def __init__(self):
        self.received, self.per_connection, self.in_all, self.counts = [], 99, 99, {}

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.counts[session.peer] = self.counts.get(session.peer, 0) + 1
        if self.counts[session.peer] > self.per_connection or len(self.received) >= self.in_all:
            return "421 Too many messages"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.received.append((envelope.mail_from, *envelope.rcpt_tos))
        return "250 OK"


@pytest.fixture
def server(settings):
    def authenticator(server, session, envelope, mechanism, given):
        return AuthResult(success=given.password == "pässwörd".encode(), handled=False)

    handler = Choosy()
    running = Controller(handler, "127.0.0.1", free_port(), authenticator=authenticator, auth_require_tls=False)
    running.start()
    settings.EMAIL_BACKEND = "elicitation.panel.smtp.Backend"
    settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_USE_TLS = "127.0.0.1", running.port, False
    yield handler
    running.stop()


ADDRESSES = [f"e{number}@example.org" for number in range(5)]


@pytest.fixture
def mail(owner, stored):
    def to(addresses):
        experts = tuple(Expert(f"E{number}", email=address) for number, address in enumerate(addresses))
        row = stored(Project(criteria=(Criterion("A"), Criterion("B")), experts=experts))
        return lambda: text(owner.post(url("panel", row), {"action": "mail"}, follow=True))

    return to


def test_a_limit_for_each_connection_stops_nobody(server, mail):
    server.per_connection = 2
    mail(ADDRESSES)()
    assert [to for _, to in server.received] == ADDRESSES


def test_trying_again_mails_only_those_who_were_not_reached(server, mail):
    press = mail(ADDRESSES)
    for limit in (2, 7):  # the invitations, and then the reminders
        server.in_all = limit
        assert "no mail went to E2, E3 and E4" in press()
        server.in_all = 99
        press()
    assert [to for _, to in server.received] == ADDRESSES * 2


def test_letters_beyond_ascii_in_a_password_and_in_addresses(server, mail, settings):
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "office", "pässwörd"
    page = mail(["zoë@example.org", "a@bücher.example"])()
    assert "only unaccented Latin letters" in page
    assert [to for _, to in server.received] == ["a@xn--bcher-kva.example"]


@pytest.mark.parametrize("name", ["Research, Operations", '"Research, Opérations"'])
def test_a_comma_in_the_senders_name(server, mail, settings, monkeypatch, name):
    monkeypatch.setenv("WEIGHPOINT_MAIL_FROM", f"{name} <study@example.org>")
    settings.DEFAULT_FROM_EMAIL = environment.sender()
    mail(ADDRESSES[:1])()
    assert server.received == [("study@example.org", ADDRESSES[0])]


def test_a_sender_that_is_no_address_is_refused_at_the_start(monkeypatch):
    monkeypatch.setenv("WEIGHPOINT_MAIL_FROM", "Research")
    with pytest.raises(InputError, match="WEIGHPOINT_MAIL_FROM must be"):
        environment.sender()
