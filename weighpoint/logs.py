"""Keeps the secrets of links out of the log."""

import logging
import re

_SECRET_IN_PATH = re.compile(r"(/(?:q|join|shared|invitation|reset/[\w-]+)/+)[\w-]{8,}")


class RedactingFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return _SECRET_IN_PATH.sub(r"\1[secret]", super().format(record))
