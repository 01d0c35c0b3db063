"""Serving, backups and earlier releases' data, through real processes."""

import json
import shutil
import socket
import sqlite3
import subprocess
import sys
import urllib.error
import urllib.request
import zipfile
from contextlib import closing

import pytest
import yaml
from django.conf import settings as django_settings

from solver.files.reading import read_path
from tests.servers import ROOT, Server
from weighpoint import server as serving

RELEASES = sorted((ROOT / "tests" / "data").glob("release-*"))
EXPORT = """
from elicitation.models import Comparison, Project
from elicitation.store.loading import load
from solver.files.formats.project_json import write_json
from solver.files.reading import read_file
stored = load(Project.objects.get())
assert read_file(open({book!r}, "rb").read(), "q.xlsx", stored.project, identity=stored.identity).understood
assert not Comparison.objects.filter(part=3, figures={{}}).exists()
print(write_json(stored.project))
"""


def get(address, **headers):
    try:
        with urllib.request.urlopen(urllib.request.Request(address, headers=headers)) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()


def tables(backup):
    with zipfile.ZipFile(backup) as archive:
        return {
            name: list(map(json.loads, archive.read(name).splitlines()))
            for name in archive.namelist()
            if name.endswith("l")
        }


def check_holds(server, release):
    rows = tables(release / "backup.zip")
    exported = server.command(
        "manage", "shell", "-v", "0", "-c", EXPORT.format(book=str(release / "questionnaire.xlsx"))
    )
    (server.folder / "exported.json").write_text(exported.stdout)
    assert read_path(server.folder / "exported.json").project == read_path(release / "project.json").project
    assert "Thank you" in get(f"{server.url}/q/{rows['elicitation.expert.jsonl'][0]['token']}/")[1]
    assert (
        "Supplier D leads with a score of 0.3425"
        in get(f"{server.url}/shared/{rows['elicitation.snapshot.jsonl'][0]['token']}/")[1]
    )


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_database_opens_and_moves_by_backup_while_it_is_served(release, tmp_path):
    with Server(tmp_path / "old", database_url="") as old, Server(tmp_path / "new") as new:
        shutil.copy(release / "weighpoint.sqlite3", old.folder)
        check_holds(old.start(), release)
        assert "2 accounts and 1 project" in old.command("backup", tmp_path / "one.zip").stdout
        assert new.command("restore", tmp_path / "one.zip").returncode == 0
        new.command("backup", tmp_path / "two.zip")
        assert tables(tmp_path / "two.zip") == tables(tmp_path / "one.zip")
        add = "from django.contrib.auth.models import User; print(User.objects.create_user('next').pk)"
        assert new.command("manage", "shell", "-v", "0", "-c", add).stdout.strip() == "3"
        with closing(sqlite3.connect(old.folder / "weighpoint.sqlite3")) as database:
            assert database.execute("PRAGMA journal_mode").fetchone() == ("wal",)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_backup_restores_but_never_overwrites_unasked_or_in_part(release, tmp_path):
    with zipfile.ZipFile(release / "backup.zip") as whole, zipfile.ZipFile(tmp_path / "cut.zip", "w") as cut:
        for name in whole.namelist()[:-3]:
            cut.writestr(name, whole.read(name))
    with Server(tmp_path / "data") as server:
        assert server.command("restore", release / "backup.zip").returncode == 0
        assert "Add --overwrite" in server.command("restore", release / "backup.zip").stderr
        assert server.command("restore", release / "backup.zip", "--overwrite").returncode == 0
        assert "Nothing was changed" in server.command("restore", tmp_path / "cut.zip", "--overwrite").stderr
        check_holds(server.start(), release)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_released_project_files_open_whole(release):
    project = read_path(release / "project.json").project
    assert read_path(release / "project.xlsx").project == project
    late = project.experts[-1]
    assert late.ratings == {"Durability": {"Supplier A": (6.5, 7.5, 8.5)}}
    assert late.drafts == {"Durability": {"Supplier B": ("9", "3", "")}}
    assert (late.importance[None].first.pairs["Cost", "Quality"], late.importance[None].reason) == (
        7,
        "Kept on purpose",
    )


@pytest.mark.parametrize("workers", ["1", "2"])
def test_serving_behind_a_tls_proxy(tmp_path, workers):
    with Server(tmp_path, "--workers", workers, WEIGHPOINT_URL="https://weighpoint.example") as server:
        proxied = {"Host": "weighpoint.example", "X-Forwarded-Proto": "https"}
        link = server.start().first_link
        path = link.removeprefix("https://weighpoint.example")
        assert "Create your account" in get(server.url + path, **proxied)[1]
        assert get(f"{server.url}/static/autosave.js", **proxied)[0] == 200
        assert get(f"{server.url}/q/{'5ec2e7' * 4}/", **proxied)[0] == 404
        assert get(f"{server.url}/", **{**proxied, "Host": "other.example"})[0] == 400
        assert "/q/[secret]/" in server.log.read_text() and "5ec2e7" not in server.log.read_text()
        checked = server.command("manage", "check", "--deploy", "--fail-level", "WARNING")
        assert checked.returncode == 0, checked.stderr


def test_a_busy_port_and_a_wrong_setting_get_plain_messages(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken, Server(tmp_path, WEIGHPOINT_SMTP_PORT="x") as server:
        port = taken.getsockname()[1]
        assert server.command("serve", "--port", port).stderr.startswith(f"Port {port} is already in use")
        assert server.command("manage", "check").stderr == "WEIGHPOINT_SMTP_PORT must be a whole number, not “x”.\n"


def test_on_every_address_the_links_name_this_computer(monkeypatch, settings, capsys):
    settings.ALLOWED_HOSTS, settings.NETWORK_URL = [], ""
    monkeypatch.setattr(serving, "network_addresses", lambda: ["laptop.example"])
    assert serving.announce("0.0.0.0", 8000) == "http://127.0.0.1:8000"
    assert django_settings.NETWORK_URL == "http://laptop.example:8000" in capsys.readouterr().out
    assert "laptop.example" in django_settings.ALLOWED_HOSTS


def test_the_models_match_the_migrations(tmp_path):
    with Server(tmp_path) as server:
        assert server.command("manage", "makemigrations", "--check", "--dry-run").returncode == 0


def test_compose_uses_declared_volumes_and_holds_no_secret():
    compose = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
    for service in compose["services"].values():
        assert {volume.partition(":")[0] for volume in service["volumes"]} <= set(compose["volumes"])
        assert not any(value for key, value in service["environment"].items() if "PASSWORD" in key or "SECRET" in key)
    assert compose["services"]["database"]["network_mode"] == "none"


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("WEIGHPOINT_TIME_ZONE", "Mars/Olympus", "WEIGHPOINT_TIME_ZONE must name a zone"),
        ("DATABASE_URL", "postgres://user:se#cr/et@127.0.0.1/name", "DATABASE_URL must look like"),
        ("DATABASE_URL", "mysql://user:secret@127.0.0.1/name", "DATABASE_URL must look like"),
    ],
)
def test_a_wrong_setting_gets_one_line(tmp_path, name, given, message):
    server = Server(tmp_path, database_url="")
    server.environment[name] = given
    (line,) = server.command("manage", "check").stderr.splitlines()
    assert line.startswith(message) and "cr/et" not in line and "secret" not in line


def test_a_backup_is_restored_from_standard_input(tmp_path):
    with Server(tmp_path) as server:
        command = [sys.executable, "-m", "weighpoint", "restore", "-"]
        backup = (RELEASES[0] / "backup.zip").read_bytes()
        done = subprocess.run(command, input=backup, env=server.environment, capture_output=True)
        assert done.stdout.startswith(b"Restored"), done.stderr


def test_listening_on_every_ipv6_address_takes_ipv4_too(monkeypatch):
    asked = {}
    monkeypatch.setattr(socket, "has_dualstack_ipv6", lambda: True)
    monkeypatch.setattr(socket, "create_server", lambda address, **options: asked.update(options))
    serving.listen("::", 8000)
    assert asked["dualstack_ipv6"] and asked["family"] == socket.AF_INET6


@pytest.mark.parametrize(("most", "connections", "files"), [(256, 52, 256), (4000, 1200, 3700)])
def test_connections_fit_the_limit_on_open_files(tmp_path, most, connections, files):
    code = f"""
import resource
resource.setrlimit(resource.RLIMIT_NOFILE, (256, {most}))
from weighpoint.server import connection_limit
print(connection_limit(), resource.getrlimit(resource.RLIMIT_NOFILE)[0])
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.split() == [str(connections), str(files)], done.stderr


def test_macos_is_served_by_one_process(monkeypatch, capsys):
    served = []
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr("weighpoint.one_process.serve", lambda *_, **options: served.append(options))
    monkeypatch.setattr(serving, "_run_gunicorn", lambda *_: pytest.fail("it forked"))
    monkeypatch.setattr(serving.gc, "freeze", lambda: None)
    serving.run(None, workers=4)
    assert len(served) == 1 and "one process" in capsys.readouterr().out
