"""An analyst is told, on the page and at /healthz, when no worker runs or the disk is full."""

import sqlite3
import time
from contextlib import closing
from types import SimpleNamespace

import psycopg
import pytest
from django.db import OperationalError

from elicitation.upkeep import health
from tests.builders import flat_project
from tests.elicitation.helpers import text, url

pytestmark = pytest.mark.database


@pytest.fixture(autouse=True)
def _long_running(monkeypatch):
    monkeypatch.setattr(health, "_started", time.monotonic() - 60)
    monkeypatch.setattr(health, "_failed_to_write", None)


def test_a_missing_worker_is_named_until_one_is_heard(owner, stored, settings, monkeypatch):
    settings.HAS_WORKER = True
    monkeypatch.setattr("elicitation.views.jobs.FIRST_LOOK_SECONDS", 0)
    addresses = ("/healthz", "/", url("results", stored(flat_project(6, 2, experts=9))))
    for address in addresses:
        page = owner.get(address)
        assert page.status_code == 200 and text(page).count("No worker is running") == 1
    health.record_heartbeat()
    assert not any("No worker" in text(owner.get(address)) for address in addresses)
    assert owner.get("/healthz").content == b"ok\n"


def test_a_full_data_folder_is_named_to_analysts_only(owner, client, monkeypatch):
    monkeypatch.setattr(health.shutil, "disk_usage", lambda folder: SimpleNamespace(free=4096))
    assert all("disk is full" in text(owner.get(address)) for address in ("/healthz", "/"))
    assert "disk is full" not in text(client.get("/sign-in/"))


def fill_sqlite():
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("PRAGMA max_page_count = 1")
        database.execute("CREATE TABLE more (room)")


def fill_postgresql():
    raise psycopg.errors.DiskFull


@pytest.mark.parametrize("fill", [fill_sqlite, fill_postgresql])
def test_a_write_that_finds_the_disk_full_says_so(owner, monkeypatch, fill):
    def store(*_):
        try:
            fill()
        except Exception as error:
            raise OperationalError from error

    monkeypatch.setattr("elicitation.views.projects.stage_project", store)
    page = owner.post("/examples/warehouse/")
    assert page.status_code == 507 and "disk is full" in text(page) and "disk is full" in text(owner.get("/healthz"))
