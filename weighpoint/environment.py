"""Settings read from the environment, with a plain message for a wrong one."""

import os
import secrets
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import platformdirs

from solver.errors import InputError


def data_folder() -> Path:
    folder = Path(os.environ.get("WEIGHPOINT_DATA") or platformdirs.user_data_dir("weighpoint", appauthor=False))
    folder = folder.expanduser().resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def stored_secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        descriptor, draft = tempfile.mkstemp(dir=folder)  # readable by its owner only
        with os.fdopen(descriptor, "w") as stream:
            stream.write(secrets.token_urlsafe(50))
        os.replace(draft, path)
    return path.read_text().strip()


def public_url() -> str:
    url = os.environ.get("WEIGHPOINT_URL", "").rstrip("/")
    parts = urlsplit(url)
    if url and (parts.scheme not in ("http", "https") or not parts.hostname or parts.path):
        raise InputError(f"WEIGHPOINT_URL must be an address with no path, such as https://example.org, not “{url}”.")
    return url


def flag(name: str) -> bool:
    return os.environ.get(name, "").lower() in ("1", "true", "yes")


def words(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()


def whole_number(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal():
        raise InputError(f"{name} must be a whole number, not “{text}”.")
    return int(text)


def choice(name: str, choices: tuple[str, ...]) -> str:
    """The first choice is the default."""
    text = os.environ.get(name, "").lower() or choices[0]
    if text not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not “{text}”.")
    return text
