"""Runs the Dockerfile's own install, start and health commands without Docker, against a real PostgreSQL.

As in docker-compose.yml, the server is not root and reaches the database through a socket. It listens on
loopback, on a free port.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import time
import urllib.request
import venv
from pathlib import Path
from urllib.parse import quote

import psycopg
import yaml

from tests.postgres import Cluster
from tests.servers import ROOT, free_port

DOCKERFILE = (ROOT / "Dockerfile").read_text()


def instruction(pattern: str) -> str:
    return re.findall(pattern, DOCKERFILE, re.MULTILINE)[0]


def install(folder: Path, environment: dict[str, str]) -> None:
    source = folder / "source"
    source.mkdir()
    for name in re.findall("^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    venv.create(folder / "venv", with_pip=True)
    subprocess.run([*shlex.split(instruction("^RUN (pip .*)")), "--quiet"], cwd=source, env=environment, check=True)
    shutil.rmtree(source)


def main(folder: Path, cluster: Cluster) -> None:
    port, data = str(free_port()), folder / "data"
    environment = {**os.environ, "PATH": f"{folder}/venv/bin:{os.environ['PATH']}", "PYTHONPATH": ""}
    install(folder, environment)
    folder.chmod(0o755)
    data.mkdir()
    user = "nobody" if os.geteuid() == 0 else None
    if user:
        shutil.chown(data, user)
    with psycopg.connect(cluster.url, autocommit=True) as connection:
        connection.execute("CREATE DATABASE weighpoint")
    url = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["web"]["environment"]["DATABASE_URL"]
    url = url.replace(quote("/var/run/postgresql", safe=""), f"{quote(str(cluster.folder), safe='')}:{cluster.port}")
    environment |= {"DATABASE_URL": url, "WEIGHPOINT_DATA": str(data), "HOME": str(data)}
    start, health = (
        json.loads(instruction(pattern).replace("8000", port).replace("0.0.0.0", "127.0.0.1"))
        for pattern in ("^CMD (.*)", "^HEALTHCHECK .* CMD (.*)")
    )
    server = subprocess.Popen(start, cwd=data, env=environment, user=user, stdout=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + 120
        while subprocess.run(health, env=environment, capture_output=True).returncode:
            if server.poll() is not None or time.monotonic() > deadline:
                raise SystemExit("The server did not become healthy.")
            time.sleep(1)
        for path in (
            "sign-in/",
            "help/",
            "help/first-project/",
            "static/weighpoint.css",
            "static/django_htmx/htmx-2.min.js",
        ):
            urllib.request.urlopen(f"http://127.0.0.1:{port}/{path}").close()
        if list(data.glob("*.sqlite3")):
            raise SystemExit("The server used SQLite.")
    finally:
        server.terminate()
        server.wait(60)
    print(f"Installed, started as {user or 'this user'} on PostgreSQL, healthy, and serving pages.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, Cluster() as postgres:
        main(Path(scratch), postgres)
