"""Files as responses."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from solver.files.cells.xlsx_writer import CONTENT_TYPE

CONTENT_TYPES = {"xlsx": CONTENT_TYPE, "json": "application/json", "csv": "text/csv; charset=utf-8"}
CONTENT_TYPES |= {"svg": "image/svg+xml", "png": "image/png", "lp": "text/plain; charset=utf-8"}
CONTENT_TYPES |= {"pdf": "application/pdf", "zip": "application/zip"}
CONTENT_TYPES |= {"docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document"}
_UNSAFE = re.compile(r'[\s<>:"/\\|?*%;\x00-\x1f\u200e\u200f\u202a-\u202e\u2066-\u2069]+')


def download(content: bytes | str, title: str, what: str, extension: str) -> HttpResponse:
    """A file as a download. It is named for the title, cut to what every file system accepts."""
    stem = _UNSAFE.sub(" ", title).strip(" .")[:50].strip(" .") or "Weighpoint"
    what = _UNSAFE.sub(" ", what)
    response = HttpResponse(content, content_type=CONTENT_TYPES[extension])
    response["Content-Disposition"] = content_disposition_header(True, f"{stem} - {what}.{extension}") or ""
    return response
