"""What scripts/start and scripts/test do. On Windows, run `py scripts\\launch.py start` or `test` directly."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# A file at a time. The order is that of tests/conftest.py.
ON_EVERY_CORE = ["-q", "-n", "auto", "--maxprocesses", "4", "--dist", "loadfile", "--no-loadscope-reorder"]


def install(requirements: str, *options: str) -> None:
    """Skipped while the lists of requirements are as they were last time."""
    lists = [ROOT / name for name in ("pyproject.toml", "requirements.txt", requirements)]
    digest = hashlib.sha256(b"".join([bytes(ROOT), *(path.read_bytes() for path in lists)])).hexdigest()
    stamp = VENV / f"installed-{requirements}"
    if stamp.exists() and stamp.read_text() == digest:
        return
    print("Installing what Weighpoint needs into .venv. This happens once and takes a minute or two.", flush=True)
    if not PYTHON.with_name("pip.exe" if os.name == "nt" else "pip").exists():
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *options]
    if subprocess.call([*pip, "-r", str(ROOT / requirements), "-e", str(ROOT)]):
        sys.exit("The installation failed; pip says why above. The first run needs a network connection.")
    stamp.write_text(digest)


def pytest_options(given: list[str]) -> list[str]:
    """Uses every core, unless the options name the tests to run. Those are few, and start sooner in one process."""
    names_tests = any(word.startswith("tests") or word.endswith(".py") for word in given)
    return given if names_tests else [*ON_EVERY_CORE, *given]


def run(*words: str) -> None:
    command = [str(PYTHON), "-m", *words]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    if sys.argv[1:2] == ["start"]:
        install("requirements.txt")
        run("weighpoint", "serve", *sys.argv[2:])
    elif sys.argv[1:2] == ["test"]:
        install("requirements-dev.txt", "--no-compile")  # most of what is installed is never imported
        os.chdir(ROOT)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # many tests start Python afresh
        subprocess.call([str(PYTHON), "-m", "scripts.get_chromium"])
        run("pytest", *pytest_options(sys.argv[2:]))
    else:
        sys.exit("Usage: launch.py start|test [options]")
