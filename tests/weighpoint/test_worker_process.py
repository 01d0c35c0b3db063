import http.client
import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

from tests.servers import Server

pytestmark = [
    pytest.mark.slow,
    pytest.mark.database,
    pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="processes are listed through /proc"),
]


def children_of(pid):
    return {int(child) for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()}


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def soon(find):
    deadline = time.monotonic() + 60
    while not (found := find()) and time.monotonic() < deadline:
        time.sleep(0.1)
    return found


def test_a_server_replaces_its_worker_and_takes_it_along_even_when_killed(tmp_path):
    with Server(tmp_path) as server:
        pid = server.start().process.pid
        (first,) = children_of(pid)
        os.kill(first, signal.SIGKILL)
        (second,) = soon(lambda: children_of(pid) - {first})
        server.process.kill()
        assert soon(lambda: not is_running(second))


def test_in_a_crowd_a_connection_is_closed_after_its_request(tmp_path):
    with Server(tmp_path, "--no-worker") as server:
        crowd = [http.client.HTTPConnection("127.0.0.1", server.port) for _ in range(40)]
        server.start()
        closed = []
        for visitor in crowd:
            visitor.request("GET", "/static/results.js")
            reply = visitor.getresponse()
            assert reply.read()
            closed.append(reply.will_close)
        assert not any(closed[:20]) and all(closed[-5:])


def test_the_worker_starts_beside_a_users_file_that_has_the_name_of_a_package(tmp_path):
    (tmp_path / "solver.py").write_text("raise SystemExit('their own script')")
    with Server(tmp_path, database_url="") as server:
        # As the installed command does, the server itself leaves the current folder off its path.
        command = [sys.executable, "-P", "-m", "weighpoint", "serve", "--port", str(server.port)]
        server.process = subprocess.Popen(
            command, env=server.environment, cwd=tmp_path, stdout=subprocess.DEVNULL, start_new_session=True
        )
        assert soon(lambda: children_of(server.process.pid))
        with closing(sqlite3.connect(tmp_path / "weighpoint.sqlite3")) as database:
            assert soon(lambda: database.execute("SELECT * FROM elicitation_heartbeat").fetchall())
