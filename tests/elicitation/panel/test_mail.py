import ssl

import pytest
import trustme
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
        self.at_rcpt, self.at_data = {}, {}  # replies, by address

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.counts[session.peer] = self.counts.get(session.peer, 0) + 1
        if self.counts[session.peer] > self.per_connection or len(self.received) >= self.in_all:
            return "421 Too many messages"
        if address in self.at_rcpt:
            return self.at_rcpt[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if envelope.rcpt_tos[0] in self.at_data:
            return self.at_data[envelope.rcpt_tos[0]]
        self.received.append((envelope.mail_from, *envelope.rcpt_tos))
        return "250 OK"


@pytest.fixture
def serve(settings):
    """Starts a mail server on loopback, with these options of aiosmtpd's."""
    started = []

    def authenticator(server, session, envelope, mechanism, given):
        return AuthResult(success=given.password in ("pässwörd".encode(), b"secret"), handled=False)

    def start(**options):
        handler = Choosy()
        options = {"authenticator": authenticator, "auth_require_tls": False} | options
        started.append(Controller(handler, "127.0.0.1", free_port(), **options))
        started[-1].start()
        settings.EMAIL_BACKEND = "elicitation.panel.smtp.Backend"
        settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_USE_TLS = "127.0.0.1", started[-1].port, False
        return handler

    yield start
    for running in started:
        running.stop()


@pytest.fixture
def server(serve):
    return serve()


@pytest.fixture
def certificate(tmp_path, monkeypatch):
    """A server's TLS context, signed by an authority that the client trusts."""
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(str(tmp_path / "authority.pem"))
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    return context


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


@pytest.mark.parametrize("stage", ["at_rcpt", "at_data"])
@pytest.mark.parametrize(
    ("reply", "advice"), [("451 Later", "for now (code 451)"), ("550 No", "not take it (code 550)")]
)
def test_after_one_refusal_pressing_again_mails_nobody_twice(server, mail, stage, reply, advice):
    press = mail(ADDRESSES)
    setattr(server, stage, {ADDRESSES[1]: reply})
    assert advice in press() and advice in press()
    setattr(server, stage, {})
    assert "Mail went to E1." in press()
    assert sorted(to for _, to in server.received) == ADDRESSES


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_signing_in_over_a_secure_connection(serve, certificate, mail, settings, monkeypatch, security):
    if security == "starttls":
        server = serve(tls_context=certificate, require_starttls=True, auth_require_tls=True, auth_required=True)
    else:
        server = serve(ssl_context=certificate)
    settings.EMAIL_USE_TLS, settings.EMAIL_USE_SSL = security == "starttls", security == "tls"
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "office", "wrong"
    press = mail(ADDRESSES)
    assert "it did not accept the user name and password." in press()
    settings.EMAIL_HOST_PASSWORD = "secret"
    with monkeypatch.context() as distrusting:
        distrusting.delenv("SSL_CERT_FILE")
        assert "its certificate could not be verified." in press()
    press()
    assert [to for _, to in server.received] == ADDRESSES


@pytest.mark.parametrize(
    ("setting", "value", "cause"),
    [
        ("EMAIL_USE_TLS", True, "it does not offer STARTTLS"),
        ("EMAIL_USE_SSL", True, "no secure connection could be made"),
        ("EMAIL_PORT", None, "nothing answers on its port"),
    ],
)
def test_a_wrong_setting_is_named_in_plain_words(server, mail, settings, setting, value, cause):
    setattr(settings, setting, value or free_port())
    page = mail(ADDRESSES)()
    assert cause in page and not any(raw in page for raw in ("Errno", "_ssl", "b'"))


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
