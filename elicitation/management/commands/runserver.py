from typing import Any

from django.contrib.staticfiles.management.commands import runserver

from elicitation.upkeep.startup import prepare


class Command(runserver.Command):
    """The development server, which also migrates and prints the first account's link."""

    addr: str
    port: str

    def check_migrations(self, *args: Any, **kwargs: Any) -> None:
        self.stdout.write(prepare(f"http://{self.addr}:{self.port}"))
