"""Progress in the terminal, for work that turns out to be long."""

import sys
import time

QUIET_SECONDS = 1.5


class TerminalProgress:
    """Shows progress on standard error: one line that updates in a terminal, a line now and then in a log."""

    def __init__(self, label: str, enabled: bool) -> None:
        self.label, self.enabled = label, enabled
        self.due: float | None = None
        self.shown = False

    def __call__(self, done: int, total: int) -> None:
        now = time.monotonic()
        self.due = self.due or now + QUIET_SECONDS
        if self.enabled and (now >= self.due if done < total else self.shown):
            live = sys.stderr.isatty()
            ending = "\r" if live and done < total else "\n"
            print(f"{self.label}: {done:,} of {total:,}", end=ending, file=sys.stderr, flush=True)
            self.due, self.shown = now + (0.1 if live else 5), True
