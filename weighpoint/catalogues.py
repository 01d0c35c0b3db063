"""Compiles the translations when Weighpoint starts, so that nobody needs gettext."""

import hashlib
import logging
import os
import re
import tempfile
from pathlib import Path

CATALOGUE = Path("LC_MESSAGES", "django.po")
_MARKS = re.compile(r"%\(\w+\)s|\{\w+\}|</?\w+>|%%|[%{}<>]")


def marks_in(text: str) -> set[str]:
    """Placeholders and tags, and stray signs that would be taken for them. A translation must have the same."""
    return set(_MARKS.findall(text))


def compiled(source: Path, target: Path) -> Path:
    """Brings `target` up to date with the catalogues in `source`, and returns it."""
    for catalogue in sorted(source.glob(f"*/{CATALOGUE.as_posix()}")):
        output = target / catalogue.relative_to(source).with_suffix(".mo")
        stamp, digest = output.with_suffix(".sha256"), hashlib.sha256(catalogue.read_bytes()).hexdigest()
        if not (output.exists() and stamp.exists() and stamp.read_text() == digest):
            _compile(catalogue, output)
            stamp.write_text(digest)
    return target


def _compile(catalogue: Path, output: Path) -> None:
    from babel.messages import mofile, pofile

    with catalogue.open("rb") as stream:
        messages = pofile.read_po(stream)
    for message in messages:
        if message.id and message.string and marks_in(str(message.string)) != marks_in(str(message.id)):
            logging.warning(
                "%s: the translation of “%s” has other placeholders; English is used.", catalogue, message.id
            )
            message.string = ""
    output.parent.mkdir(parents=True, exist_ok=True)
    descriptor, draft = tempfile.mkstemp(dir=output.parent)  # several processes may be starting at once
    with os.fdopen(descriptor, "wb") as stream:
        mofile.write_mo(stream, messages)
    os.replace(draft, output)
