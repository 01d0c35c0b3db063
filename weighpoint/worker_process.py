"""The worker's process, and the server's care of its own worker."""

import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from solver.method.helpers import own_module

logger = logging.getLogger(__name__)

RESTART_SECONDS = 1
LOWER_PRIORITY = 10  # the experts' saves come first


@contextmanager
def own_worker() -> Iterator[None]:
    """Keeps a worker running. It is a new process and gets no signals, so Windows and macOS allow it."""
    stop = threading.Event()
    threading.Thread(target=_keep_running, args=(_started(), stop), daemon=True).start()
    try:
        yield
    finally:
        stop.set()


def _started() -> subprocess.Popen[bytes]:
    command, environment = own_module("weighpoint")
    return subprocess.Popen([*command, "worker", "--until-input-ends"], stdin=subprocess.PIPE, env=environment)


def _keep_running(worker: subprocess.Popen[bytes], stop: threading.Event) -> None:
    while not stop.wait(RESTART_SECONDS):
        if worker.poll() is not None:
            logger.warning("The worker ended with the status %s, and is started again.", worker.returncode)
            worker.communicate()
            worker = _started()
    worker.communicate()  # closes the pipe, which ends it


def run_worker(until_input_ends: bool) -> None:
    """Runs a worker until Ctrl+C.

    A server's own worker ends with the pipe from it, which even a killed server closes.
    """
    from elicitation.jobs import worker

    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(LOWER_PRIORITY)
    worker.start()
    with suppress(KeyboardInterrupt):
        if until_input_ends:
            sys.stdin.buffer.read()
        else:
            print("The worker is taking jobs (stop it with Ctrl+C).", flush=True)
            while True:
                time.sleep(60)
    os._exit(0)  # an orderly exit can crash while another thread is inside HiGHS
