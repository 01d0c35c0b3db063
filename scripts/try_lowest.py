"""Runs the tests with the oldest version of each library that pyproject.toml accepts. It takes pytest's options."""

import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

from tests.servers import ROOT

FOR_THE_TESTS = ("pytest", "pytest-django", "pytest-xdist", "aiosmtpd", "pyyaml", "scipy")
WITHOUT_A_BROWSER = ("tests/solver", "tests/elicitation", "tests/weighpoint/test_installation.py")


def lowest() -> list[str]:
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    return [re.sub(r">=([\d.]+)[^;]*", r"==\1", requirement) for requirement in declared]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = str(Path(folder, "bin", "python"))
        subprocess.run([python, "-m", "pip", "install", "--quiet", *lowest(), *FOR_THE_TESTS], check=True)
        sys.exit(subprocess.call([python, "-m", "pytest", "-q", *(sys.argv[1:] or WITHOUT_A_BROWSER)], cwd=ROOT))
