"""An earlier commit of Weighpoint, to be measured beside this checkout in one run."""

import compileall
import io
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.servers import ROOT

FIRST_RELEASE = "132350f"
LAST_RELEASE = "96cb4d2"


@contextmanager
def checked_out(commit: str = LAST_RELEASE) -> Iterator[Path]:
    """A temporary folder with that commit's files. It runs on this checkout's libraries."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        compileall.compile_dir(folder, quiet=1)
        yield Path(folder)
