"""Waitress, set up for hundreds of experts at once."""

import socket
import threading
from contextlib import nullcontext
from typing import Any

import waitress
from waitress.channel import HTTPChannel
from waitress.task import WSGITask

KEPT_CONNECTIONS = 30
SAVES_AT_ONCE = 2


class _Task(WSGITask):  # type: ignore[misc]
    def build_response_header(self) -> Any:
        # Waitress looks at every open connection several times for each request, which in a crowd costs more than
        # the request does. So only a few are kept open for the next one.
        if len(self.channel.server.active_channels) > KEPT_CONNECTIONS:
            self.set_close_on_finish()
        return super().build_response_header()


class _Channel(HTTPChannel):  # type: ignore[misc]
    task_class = _Task


def _saving_in_line(application: Any) -> Any:
    """Many threads that contend for the interpreter get fewer saves done than two do.

    Waitress has read the whole request by now, so a slow sender holds nobody up.
    """
    line = threading.Semaphore(SAVES_AT_ONCE)

    def lined_up(environ: dict[str, Any], start_response: Any) -> Any:
        is_save = environ["REQUEST_METHOD"] == "POST" and environ["PATH_INFO"].startswith("/q/")
        with line if is_save else nullcontext():
            return application(environ, start_response)

    return lined_up


def serve(application: Any, listener: socket.socket, **options: Any) -> None:
    server = waitress.create_server(_saving_in_line(application), sockets=[listener], **options)
    server.channel_class = _Channel
    server.run()
