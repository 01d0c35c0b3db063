"""A real `weighpoint serve` on loopback with a database of its own, for tests and benchmarks."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
import uuid
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

ROOT = Path(__file__).parent.parent
PASSWORD = "a long enough phrase"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Server:
    """Uses a new PostgreSQL database where `database_url` or DATABASE_URL names a server, else SQLite."""

    def __init__(self, folder, *options, database_url=None, checkout=ROOT, python=sys.executable, **environment):
        self.python = python
        self.folder, self.options, self.port = Path(folder), options, free_port()
        self.url, self.log, self.process = f"http://127.0.0.1:{self.port}", self.folder / "server.log", None
        self.workers = []
        self.folder.mkdir(parents=True, exist_ok=True)
        self.environment = {**os.environ, "WEIGHPOINT_DATA": str(folder), "PYTHONPATH": str(checkout), **environment}
        self.cluster = os.environ.get("DATABASE_URL", "") if database_url is None else database_url
        self.environment["DATABASE_URL"] = ""
        if self.cluster:
            self.database = f"test_weighpoint_{uuid.uuid4().hex[:12]}"
            self._sql(f"CREATE DATABASE {self.database}")
            self.environment["DATABASE_URL"] = urlsplit(self.cluster)._replace(path=f"/{self.database}").geturl()

    def _sql(self, statement):
        with psycopg.connect(self.cluster, autocommit=True) as connection:
            connection.execute(statement)

    def command(self, *words):
        command = [self.python, "-m", "weighpoint", *map(str, words)]
        return subprocess.run(
            command, env=self.environment, cwd=self.folder, capture_output=True, text=True, timeout=300
        )

    def start(self):
        command = [self.python, "-m", "weighpoint", "serve", "--port", str(self.port), *self.options]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                command, env=self.environment, cwd=self.folder, stdout=log, stderr=log, start_new_session=True
            )
        deadline = time.monotonic() + 90
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                urllib.request.urlopen(f"{self.url}/healthz", timeout=30).close()
                return self
            except OSError:
                time.sleep(0.1)
        raise RuntimeError(self.log.read_text())

    def add_worker(self):
        with self.log.open("a") as log:
            command = [self.python, "-m", "weighpoint", "worker"]
            self.workers.append(subprocess.Popen(command, env=self.environment, stdout=log, stderr=log))

    def kill(self):
        if self.process and self.process.poll() is None:
            if hasattr(os, "killpg"):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.kill()
            self.process.wait()
            for _ in range(100):  # workers let go of the port a moment after their parent
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", self.port)):
                        break
                time.sleep(0.05)

    @property
    def first_link(self):
        return re.search(r"http\S+/invitation/\S+", self.log.read_text())[0]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
        for worker in self.workers:
            worker.kill()
            worker.wait()
        if self.cluster:
            self._sql(f"DROP DATABASE {self.database} WITH (FORCE)")


def get(address, **headers):
    try:
        with urllib.request.urlopen(urllib.request.Request(address, headers=headers)) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()
