"""A server's few connections to the database."""

import threading
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg
import pytest
import yaml
from packaging.requirements import Requirement

from elicitation.store.connection_pool import ConnectionPool, connection_given_back
from tests.servers import ROOT, Server, get

pytestmark = [pytest.mark.slow, pytest.mark.database]


def test_a_request_that_waits_gives_its_turn_to_another():
    pool, is_waiting, other_has_run = ConnectionPool(1), threading.Event(), threading.Event()

    def wait_for_the_other():
        with pool.borrowed(), connection_given_back():
            is_waiting.set()
            return other_has_run.wait(20)

    def run_meanwhile():
        is_waiting.wait(20)
        with pool.borrowed():
            other_has_run.set()

    with ThreadPoolExecutor(2) as threads:
        waiter = threads.submit(wait_for_the_other)
        threads.submit(run_meanwhile)
        assert waiter.result()


def open_connections(server):
    if server.cluster:
        with psycopg.connect(server.cluster) as connection:
            sql = "SELECT COUNT(*) FROM pg_stat_activity WHERE datname = %s"
            return connection.execute(sql, [server.database]).fetchone()[0]
    files = Path(f"/proc/{server.process.pid}/fd").iterdir()
    return sum(file.resolve().name == "weighpoint.sqlite3-wal" for file in files)


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="open files are listed through /proc")
def test_a_crowd_of_requests_shares_a_few_connections(tmp_path):
    with Server(tmp_path, "--no-worker") as server, ThreadPoolExecutor(40) as crowd:
        server.start()
        replies = crowd.map(get, [f"{server.url}/sign-in/"] * 200)
        assert {status for status, _ in replies} == {200}
        assert 1 <= open_connections(server) <= 6


def test_the_lowest_gunicorn_has_the_settings_that_we_give_it():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    (gunicorn,) = [wanted for wanted in map(Requirement, declared) if wanted.name == "gunicorn"]
    assert "25.0.3" not in gunicorn.specifier


def test_compose_gives_postgresql_more_shared_memory_than_dockers_default():
    database = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["database"]
    assert int(database["shm_size"].removesuffix("mb")) > 64
