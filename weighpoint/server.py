"""Serving: waitress in one process, or gunicorn in several."""

import errno
import gc
import ipaddress
import os
import socket
import sys
from contextlib import suppress
from wsgiref.types import WSGIApplication

import ifaddr
from django.conf import settings
from django.db import connections
from django.urls import get_resolver

from solver.errors import InputError
from solver.project import size_limits
from weighpoint import waitress_server

THREADS = 200  # nearly all are asleep: only a request that holds one of the connections below runs
PAGE_CONNECTIONS, PAGE_CONNECTIONS_AMONG_SEVERAL = 6, 3  # to the database, for each process
FEWEST_CONNECTIONS = 16
CONNECTIONS = 500 if sys.platform == "win32" else 1_200  # select() on Windows stops at 512 sockets
FILES_PER_CONNECTION = 3  # its socket, and a temporary file each way for a large body
OTHER_FILES = 100
SWITCH_SECONDS = 0.0005  # how long a thread that is back from a query waits for one that computes
EVERY_ADDRESS = ("0.0.0.0", "::")
VIRTUAL_ADAPTERS = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "virtual", "hyper-v", "utun", "tun")


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        takes_both = host == "::" and socket.has_dualstack_ipv6()  # the addresses that are announced are IPv4 ones
        return socket.create_server((host, port), family=family, backlog=1024, dualstack_ipv6=takes_both)
    except (OSError, OverflowError) as error:
        if isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is already in use. Weighpoint may be running; if not, try --port {port + 1}."
            ) from None
        raise InputError(f"Cannot listen on {host}, port {port}: {error}") from None


def network_addresses() -> list[str]:
    """This computer's IPv4 addresses, those most likely to work for colleagues first."""
    found = [
        (any(word in adapter.nice_name.lower() for word in VIRTUAL_ADAPTERS), ipaddress.ip_address(ip.ip))
        for adapter in ifaddr.get_adapters()
        for ip in adapter.ips
        if isinstance(ip.ip, str)
    ]
    found.sort(key=lambda entry: (entry[0], entry[1].is_link_local))
    return [str(address) for _, address in found if not address.is_loopback]


def announce(host: str, port: int) -> str:
    """Accept the names under which this server can be reached, print them, and return its own address."""
    named = f"[{host}]" if ":" in host else host
    own = f"http://{'127.0.0.1' if host in EVERY_ADDRESS else named}:{port}"
    if host in EVERY_ADDRESS:
        names = [*network_addresses(), socket.gethostname(), f"{socket.gethostname()}.local"]
        settings.ALLOWED_HOSTS += names
        settings.NETWORK_URL = f"http://{names[0]}:{port}"
    else:
        settings.ALLOWED_HOSTS.append(named)
    address: str = settings.PUBLIC_URL or own
    print(f"Weighpoint is at {address}/ (stop it with Ctrl+C). Its data folder is {settings.DATA_FOLDER}.")
    if settings.NETWORK_URL and not settings.PUBLIC_URL:
        print(f"Colleagues on this network reach it at {settings.NETWORK_URL}/.")
    return address


def connection_limit() -> int:
    """Raises the limit on open files, which is 256 on macOS, and stays within what that then allows."""
    if sys.platform == "win32":
        return CONNECTIONS
    import resource

    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = OTHER_FILES + FILES_PER_CONNECTION * CONNECTIONS
    if allowed == resource.RLIM_INFINITY or allowed >= wanted:
        return CONNECTIONS
    raised = wanted if most == resource.RLIM_INFINITY else min(wanted, most)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (raised, most))
        allowed = raised
    return max(FEWEST_CONNECTIONS, (allowed - OTHER_FILES) // FILES_PER_CONNECTION)


def load_everything() -> None:
    get_resolver().reverse_dict  # noqa: B018 - loads every view now, so that the first visitor does not wait
    connections.close_all()
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.freeze()  # or every large request would have the collector walk through all of the libraries


def run(listener: socket.socket, workers: int) -> None:
    if workers > 1 and sys.platform == "darwin":
        print("On macOS one process serves, as forked workers can crash there.", flush=True)
        workers = 1
    settings.PAGE_CONNECTIONS = PAGE_CONNECTIONS if workers == 1 else PAGE_CONNECTIONS_AMONG_SEVERAL
    from weighpoint.wsgi import application

    load_everything()
    connections_allowed = connection_limit()
    if workers > 1:
        _run_gunicorn(application, listener, workers)
    else:
        waitress_server.serve(
            application,
            listener,
            threads=THREADS,
            connection_limit=connections_allowed,
            asyncore_use_poll=True,  # where there is poll(); select() stops at 1,024 files
            max_request_body_size=4 * size_limits.FILE_BYTES,  # below this, the application explains its own limit
            clear_untrusted_proxy_headers=not settings.PUBLIC_URL.startswith("https:"),
        )


def _run_gunicorn(application: WSGIApplication, listener: socket.socket, workers: int) -> None:
    if os.name == "nt":
        raise InputError("More than one worker needs Linux.")
    from gunicorn.app.base import BaseApplication

    options = {"bind": f"fd://{listener.detach()}", "workers": workers, "threads": THREADS, "timeout": 120}
    options |= {"logconfig_dict": settings.LOGGING, "control_socket_disable": True}

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> WSGIApplication:
            return application

    Server().run()
