"""Django's SMTP backend, with a sign-in that takes any letters. smtplib's own sends ASCII only."""

import base64
import smtplib

from django.core.mail.backends.smtp import EmailBackend

ACCEPTED = 235


class _Plain(smtplib.SMTP):
    def login(self, user: str, password: str, *, initial_response_ok: bool = True) -> tuple[int, bytes]:
        if (user + password).isascii():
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
