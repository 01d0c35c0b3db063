"""The commands that work on an installation's database."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from django.core.management import execute_from_command_line
from django.db import OperationalError

from solver.errors import InputError
from weighpoint import server


@contextmanager
def _django() -> Iterator[None]:
    """Models can be imported only inside this."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "weighpoint.settings"
    django.setup()
    try:
        yield
    except OperationalError as error:
        raise InputError(f"The database cannot be used: {str(error).strip().splitlines()[0]}") from None


def manage(arguments: list[str]) -> None:
    if arguments[:1] == ["runserver"]:
        os.environ.setdefault("WEIGHPOINT_DEBUG", "1")
    with _django():
        execute_from_command_line(["weighpoint manage", *arguments])


def serve(host: str, port: int, workers: int) -> None:
    listener = server.listen(host, port)
    with _django():
        from elicitation.upkeep import prepare

        address = server.announce(host, listener.getsockname()[1])
        print(prepare(address), flush=True)
    server.run(listener, workers)


def backup(path: Path) -> None:
    with _django():
        from elicitation.backups import write_backup

        print(f"Saved {write_backup(path)} to {path}. The file holds password hashes and private links; guard it.")


def restore(path: Path, overwrite: bool) -> None:
    with _django():
        from elicitation.backups import restore_backup

        print(f"Restored {restore_backup(path, overwrite)} from {path}.")
