"""A throwaway PostgreSQL on loopback. `python -m tests.postgres COMMAND…` runs a command against one."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.servers import free_port


class Cluster:
    def __init__(self):
        found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True), shutil.which("initdb")]
        if not found[0]:
            sys.exit("PostgreSQL's initdb was not found.")
        self.programs, self.port = Path(found[0]).parent, free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="weighpoint-postgres-"))
        self.user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        self.url = f"postgres://weighpoint@127.0.0.1:{self.port}/postgres"

    def _run(self, program, *words):
        command = [self.programs / program, "-D", self.folder / "data", *words]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def control(self, action):
        options = f"-p {self.port} -k {self.folder} -c listen_addresses=127.0.0.1"
        self._run("pg_ctl", "-w", "-m", "immediate", "-l", self.folder / "log", "-o", options, action)

    def __enter__(self):
        self.folder.chmod(0o755)
        if self.user:
            shutil.chown(self.folder, self.user)
        self._run("initdb", "-U", "weighpoint", "-A", "trust", "-E", "UTF8", "--locale=C")
        self.control("start")
        return self

    def __exit__(self, *_):
        self.control("stop")
        shutil.rmtree(self.folder)


if __name__ == "__main__":
    with Cluster() as cluster:
        status = subprocess.call(sys.argv[1:], env={**os.environ, "DATABASE_URL": cluster.url})
    sys.exit(status)
