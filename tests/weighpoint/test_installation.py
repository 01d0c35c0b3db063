"""Serving and its settings, through real processes."""

import socket
import subprocess
import sys

import pytest
import yaml
from django.conf import settings as django_settings

from tests.servers import ROOT, Server, get
from weighpoint import server as serving

pytestmark = [pytest.mark.slow, pytest.mark.database]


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


def test_macos_is_served_by_one_process(monkeypatch, capsys, settings):
    settings.PAGE_CONNECTIONS = 0  # so that what serving sets it to is undone afterwards
    served = []
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr("weighpoint.waitress_server.serve", lambda *_, **options: served.append(options))
    monkeypatch.setattr(serving, "_run_gunicorn", lambda *_: pytest.fail("it forked"))
    monkeypatch.setattr(serving.gc, "freeze", lambda: None)
    serving.run(None, workers=4)
    assert len(served) == 1 and "one process" in capsys.readouterr().out
