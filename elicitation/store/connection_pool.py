"""The few database connections that a server's requests take turns with.

A request works only while it holds one. So they bound both the connections and the requests that run at once, and a
request that waits for a job gives its turn to another. Django's own pool is for PostgreSQL only.
"""

import queue
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.backends.base.base import BaseDatabaseWrapper


class ConnectionPool:
    def __init__(self, size: int) -> None:
        # The last one used comes first, so the others connect only when requests overlap.
        self._free: queue.LifoQueue[BaseDatabaseWrapper] = queue.LifoQueue()
        for _ in range(size):
            shared = connections.create_connection(DEFAULT_DB_ALIAS)
            shared.inc_thread_sharing()
            self._free.put(shared)

    @contextmanager
    def borrowed(self) -> Iterator[None]:
        """Waits for a free connection, and makes it this thread's own."""
        self.take()
        token = _lender.set(self)
        try:
            yield
        finally:
            _lender.reset(token)
            self.give_back()

    def take(self) -> None:
        taken = self._free.get()
        connections[DEFAULT_DB_ALIAS] = taken
        taken.close_if_unusable_or_obsolete()

    def give_back(self) -> None:
        taken = connections[DEFAULT_DB_ALIAS]
        del connections[DEFAULT_DB_ALIAS]
        self._free.put(taken)


_lender: ContextVar[ConnectionPool | None] = ContextVar("lender", default=None)


@contextmanager
def connection_given_back() -> Iterator[None]:
    """Lets another request run while this one waits. Nothing inside may use the database."""
    pool = _lender.get()
    if pool is None or connection.in_atomic_block:
        yield
        return
    pool.give_back()
    try:
        yield
    finally:
        pool.take()
