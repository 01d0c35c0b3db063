"""Waitress, set up for hundreds of experts at once."""

import socket
from typing import Any
from wsgiref.types import WSGIApplication

import waitress
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.task import ThreadedTaskDispatcher, WSGITask

KEPT_CONNECTIONS = 30
SAVING_THREADS = 2


class _Task(WSGITask):  # type: ignore[misc]
    def build_response_header(self) -> object:
        # Waitress looks at every open connection several times for each request, which in a crowd costs more than
        # the request does. So only a few are kept open for the next one.
        if len(self.channel.server.active_channels) > KEPT_CONNECTIONS:
            self.set_close_on_finish()
        return super().build_response_header()


class _Channel(HTTPChannel):  # type: ignore[misc]
    task_class = _Task


class _Dispatcher(ThreadedTaskDispatcher):  # type: ignore[misc]
    """Gives the experts' saves threads of their own, so that no slow page can take them all.

    They are few: many threads that contend for the interpreter get fewer saves done. Waitress has read the whole
    request by now, so a slow sender holds nobody up.
    """

    def __init__(self, threads: int) -> None:
        super().__init__()
        self.set_thread_count(threads)
        self.saves = ThreadedTaskDispatcher()
        self.saves.set_thread_count(SAVING_THREADS)

    def add_task(self, channel: HTTPChannel) -> None:
        if _is_autosave(channel.requests[0]):
            self.saves.add_task(channel)
        else:
            super().add_task(channel)

    def shutdown(self) -> None:
        self.saves.shutdown()
        super().shutdown()


def _is_autosave(request: HTTPRequestParser) -> bool:
    if request.error:  # it may have no path
        return False
    return request.command == "POST" and request.path.startswith("/q/") and "HX_REQUEST" in request.headers


def server_for(application: WSGIApplication, listener: socket.socket, threads: int, **options: Any) -> Any:
    server = waitress.create_server(application, _dispatcher=_Dispatcher(threads), sockets=[listener], **options)
    server.channel_class = _Channel
    return server


def serve(application: WSGIApplication, listener: socket.socket, **options: Any) -> None:
    server_for(application, listener, **options).run()
