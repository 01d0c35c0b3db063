"""How long work tells its caller how far it has got."""

from collections.abc import Callable

ProgressCallback = Callable[[int, int], None]  # it is given how many are done, and of how many


def say_nothing(done: int, total: int) -> None:
    """Stands in for a progress callback where nobody watches."""
