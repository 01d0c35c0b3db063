"""Django's SMTP backend with a sign-in that takes any letters, and a mail server's failures in plain words."""

import base64
import smtplib
import socket
import ssl

from django.core.mail.backends.smtp import EmailBackend

ACCEPTED = 235
FIRST_LASTING_REFUSAL = 500  # a code below this asks to try again later
# The first that fits counts, so the more particular come first.
TROUBLES: dict[type[Exception], str] = {
    smtplib.SMTPAuthenticationError: "it did not accept the user name and password",
    smtplib.SMTPNotSupportedError: "it does not offer STARTTLS or signing in, which the settings ask for",
    smtplib.SMTPSenderRefused: "it refused the sender's address, or wants a sign-in first",
    smtplib.SMTPServerDisconnected: "it closed the connection or did not answer; the port or the security may be wrong",
    smtplib.SMTPException: "it takes no more messages for now",
    ssl.SSLCertVerificationError: "its certificate could not be verified",
    ssl.SSLError: "no secure connection could be made; the port or the security may be wrong",
    socket.gaierror: "its name is not known",
    TimeoutError: "it did not answer in time",
    ConnectionRefusedError: "nothing answers on its port",
}


def server_trouble(error: Exception) -> str:
    for kind, words in TROUBLES.items():
        if isinstance(error, kind):
            return words
    return "it could not be reached"


def refusal_in_words(code: int, advice: str) -> str:
    """Why one message was refused. `advice` is for a refusal that will last."""
    if code < FIRST_LASTING_REFUSAL:
        return f"the mail server cannot take it for now (code {code}). Try again later."
    return f"the mail server will not take it (code {code}). {advice}"


class _Plain(smtplib.SMTP):
    def login(self, user: str, password: str, *, initial_response_ok: bool = True) -> tuple[int, bytes]:
        if (user + password).isascii():  # smtplib can send nothing else
            return super().login(user, password, initial_response_ok=initial_response_ok)
        self.ehlo_or_helo_if_needed()
        secret = base64.b64encode(f"\0{user}\0{password}".encode()).decode()  # UTF-8, as RFC 4616 has it
        code, reply = self.docmd("AUTH", f"PLAIN {secret}")
        if code != ACCEPTED:
            raise smtplib.SMTPAuthenticationError(code, reply)
        return code, reply


class _Secure(_Plain, smtplib.SMTP_SSL):
    pass


class Backend(EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _Secure if self.use_ssl else _Plain
