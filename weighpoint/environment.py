"""Settings read from the environment, with a plain message for a wrong one."""

import os
import re
import secrets
import tempfile
from email.utils import quote
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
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
    """Reads a setting that is one of several words. The first is the default."""
    text = os.environ.get(name, "").lower() or choices[0]
    if text not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not “{text}”.")
    return text


def time_zone() -> str:
    name = os.environ.get("WEIGHPOINT_TIME_ZONE") or "UTC"
    try:
        ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        raise InputError(f"WEIGHPOINT_TIME_ZONE must name a zone, such as Europe/Paris, not “{name}”.") from None
    return name


def database() -> dict[str, Any]:
    """Django's settings for DATABASE_URL; empty without it.

    An error never repeats the address, which holds a password.
    """
    try:
        found: dict[str, Any] = dict(dj_database_url.config()) if os.environ.get("DATABASE_URL") else {}
    except ValueError:
        found = {"ENGINE": ""}
    if found and not found["ENGINE"].endswith(("postgresql", "sqlite3")):
        raise InputError(
            "DATABASE_URL must look like postgres://user:password@host/name. In the password, write characters "
            "such as @ : / # ? % by their codes: %40 %3A %2F %23 %3F %25."
        )
    return found


def sender() -> str:
    """The address that mail is sent from. A name may hold a comma, which unquoted would make it two addresses."""
    given = os.environ.get("WEIGHPOINT_MAIL_FROM", "").strip() or "weighpoint@localhost"
    parts = re.fullmatch(r'"?(?P<name>.*?)"?\s*<(?P<address>[^<>\s]+@[^<>\s]+)>', given)
    if parts:
        return f'"{quote(parts["name"])}" <{parts["address"]}>' if parts["name"] else parts["address"]
    if not re.fullmatch(r"[^\s,<>]+@[^\s,<>]+", given):
        raise InputError(f"WEIGHPOINT_MAIL_FROM must be an address, or a name and <an address>, not “{given}”.")
    return given
