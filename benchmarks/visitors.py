"""What a browser does with a running server, without the browser. All traffic stays on loopback."""

import html
import http.client
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from email.message import Message
from urllib.parse import urlencode, urlsplit

from solver.files.formats.project_json import write_json
from solver.project.value import Project
from tests.servers import PASSWORD, Server

PATIENCE = 300
IDLE_SECONDS = 1.5  # after this a line is opened afresh, as a browser would notice that the server had closed it


@dataclass
class Reply:
    status: int  # 0 where there was none
    body: bytes
    headers: Message

    @property
    def text(self) -> str:
        return self.body.decode()


class Visitor:
    def __init__(self, port: int, timeout: float = 300) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=timeout)
        self.cookies: dict[str, str] = {}
        self.last_used = 0.0

    def send(self, path: str, form: dict[str, object] | bytes | None = None, **headers: str) -> Reply:
        headers.setdefault("Content-Type", "application/x-www-form-urlencoded")
        headers["Cookie"] = "; ".join(map("=".join, self.cookies.items()))
        headers["X-CSRFToken"] = self.cookies.get("csrftoken", "")
        if time.monotonic() - self.last_used > IDLE_SECONDS:
            self.connection.close()
        try:
            body = urlencode(form) if isinstance(form, dict) else form
            self.connection.request("POST" if form else "GET", path, body, headers)
            reply = self.connection.getresponse()
            for cookie in reply.headers.get_all("Set-Cookie", []):
                name, _, value = cookie.partition(";")[0].partition("=")
                self.cookies[name] = value
            return Reply(reply.status, reply.read(), reply.headers)
        except (OSError, http.client.HTTPException):
            self.connection.close()
            return Reply(0, b"", Message())
        finally:
            self.last_used = time.monotonic()

    def upload(self, name: str, data: bytes, into: str = "") -> str:
        """The preview's address, if the file arrived."""
        head = f'--part\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        body = head.encode() + data + b"\r\n--part--\r\n"
        kind = {"Content-Type": "multipart/form-data; boundary=part"}
        return self.send(f"{into}upload/" if into else "/uploads/", body, **kind).headers.get("Location", "")


class Analyst(Visitor):
    def __init__(self, server: Server, username: str = "") -> None:
        """Creates the first account, or signs in to the one that is named."""
        super().__init__(server.port)
        self.failures: list[int] = []
        self._tags: dict[str, str] = {}
        if username:
            link = self.send("/").headers["Location"]
            form: dict[str, object] = {"username": username, "password": PASSWORD}
        else:
            link = urlsplit(server.first_link).path
            form = {"username": "analyst", "password1": PASSWORD, "password2": PASSWORD}
        self.send(link)
        self.send(link, form)

    def open(self, address: str, **headers: str) -> Reply:
        reply = self.send(html.unescape(address), **headers)
        if reply.status not in (200, 302, 304):
            self.failures.append(reply.status)
        return reply

    def watch(self, address: str) -> Iterator[str]:
        """A page each time that it is loaded, until its job is done."""
        page = self.open(address).text
        yield page
        while pending := re.search('id="pending"[^>]* hx-get="(.*?)"', page):
            page = self.open(pending[1], **{"HX-Request": "true"}).text
            yield page

    def view(self, address: str, each_time: Callable[[str], None] = lambda page: None) -> str:
        """A whole page: with the parts that follow it, and its charts. It gives up after `PATIENCE` seconds."""
        deadline, fetched = time.monotonic() + PATIENCE, set()
        for page in self.watch(address):
            each_time(page)
            for chart in set(re.findall('<img src="(.*?)"', page)) - fetched:
                fetched.add(chart)
                self._fetch_chart(chart)
            if time.monotonic() > deadline:
                return ""
        return page

    def _fetch_chart(self, address: str) -> None:
        known = {"If-None-Match": self._tags[address]} if address in self._tags else {}
        if tag := self.open(address, **known, **{"Accept-Encoding": "gzip"}).headers.get("ETag"):
            self._tags[address] = tag

    def preview(self, name: str, data: bytes, into: str = "") -> tuple[str, str]:
        """The preview's address, and the value of its Confirm button."""
        address = self.upload(name, data, into)
        return address, re.search('name="confirm" value="(.*?)"', self.open(address).text)[1]

    def confirm(self, address: str, value: str) -> str:
        """The project's address."""
        return self.send(address, {"confirm": value}).headers["Location"]

    def bring_in(self, project: Project) -> str:
        return self.confirm(*self.preview("project.json", write_json(project).encode()))

    def links(self, project: str) -> list[str]:
        return re.findall("/q/[0-9a-f]+/", self.open(f"{project}experts/links/?format=csv").text)
