import http.client
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from weighpoint import waitress_server

THREADS = 3


class SlowPages:
    """Answers a POST at once, and holds every other request until it is let go."""

    def __init__(self):
        self.arrived, self.let_go = threading.Semaphore(0), threading.Event()

    def __call__(self, environ, start_response):
        if environ["REQUEST_METHOD"] != "POST":
            self.arrived.release()
            self.let_go.wait(60)
        start_response("200 OK", [])
        return [b""]


@pytest.fixture
def served():
    pages = SlowPages()
    listener = socket.create_server(("127.0.0.1", 0))
    server = waitress_server.server_for(pages, listener, THREADS)
    loop = threading.Thread(target=server.run, daemon=True)
    loop.start()
    yield pages, listener.getsockname()[1]
    pages.let_go.set()
    server.task_dispatcher.shutdown()
    server.trigger.pull_trigger(server.close)
    loop.join(10)


def status_of(port, method, path, **headers):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=20)) as connection:
        connection.request(method, path, headers=headers)
        return connection.getresponse().status


def test_a_save_is_answered_while_slow_pages_hold_every_other_thread(served):
    pages, port = served
    with ThreadPoolExecutor(THREADS) as pool:
        slow = [pool.submit(status_of, port, "GET", "/projects/1/results/") for _ in range(THREADS)]
        assert all(pages.arrived.acquire(timeout=20) for _ in slow)
        assert status_of(port, "POST", "/q/abc/ratings/1/", **{"HX-Request": "true"}) == 200
        assert not any(request.done() for request in slow)
        pages.let_go.set()


def test_what_is_not_http_is_refused(served):
    with socket.create_connection(("127.0.0.1", served[1]), timeout=20) as connection:
        connection.sendall(b"hello\r\n\r\n")
        assert b" 400 " in connection.recv(100)
