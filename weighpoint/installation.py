"""The commands that work on an installation's database."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError

from solver.errors import InputError
from solver.files.formats.schema import ProjectEntry
from weighpoint import name_clashes, server, worker_process


@contextmanager
def _django() -> Iterator[None]:
    """Sets Django up for a command. Models can be imported only inside this."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "weighpoint.settings"
    try:
        name_clashes.check("elicitation")
    except ImportError as error:
        raise InputError(str(error)) from None
    try:
        django.setup()
        yield
    except ImproperlyConfigured as error:
        raise InputError(f"The settings cannot be used: {str(error).strip().splitlines()[0]}") from None
    except OperationalError as error:
        raise InputError(f"The database cannot be used: {str(error).strip().splitlines()[0]}") from None


def manage(arguments: list[str]) -> None:
    if arguments[:1] == ["runserver"]:
        os.environ.setdefault("WEIGHPOINT_DEBUG", "1")
    with _django():
        execute_from_command_line(["weighpoint manage", *arguments])


def serve(host: str, port: int, workers: int, with_worker: bool = True) -> None:
    listener = server.listen(host, port)
    with _django():
        from elicitation.upkeep.startup import prepare

        address = server.announce(host, listener.getsockname()[1])
        print(prepare(address), flush=True)
    settings.HAS_WORKER = True
    with worker_process.own_worker() if with_worker else nullcontext():
        server.run(listener, workers)


def worker(until_input_ends: bool) -> None:
    with _django():
        from elicitation.upkeep.startup import migrate

        settings.HAS_WORKER = True
        migrate()
        ProjectEntry.model_rebuild()  # or the first upload waits for it
        server.load_everything()
    worker_process.run_worker(until_input_ends)


def backup(path: Path) -> None:
    with _django():
        from elicitation.upkeep.backups import write_backup

        print(f"Saved {write_backup(path)} to {path}. The file holds password hashes and private links; guard it.")


def restore(path: Path, overwrite: bool) -> None:
    with _django():
        from elicitation.upkeep.backups import restore_backup

        if str(path) != "-":
            print(f"Restored {restore_backup(path, overwrite)} from {path}.")
            return
        with tempfile.TemporaryDirectory() as folder:  # a zip is read from its end, which a pipe does not allow
            copy = Path(folder, "standard input")
            with copy.open("wb") as stream:
                shutil.copyfileobj(sys.stdin.buffer, stream)
            print(f"Restored {restore_backup(copy, overwrite)}.")
