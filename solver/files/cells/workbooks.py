"""Tells the kinds of workbook apart, and reads each with its own reader."""

import io
import struct
import zipfile
import zlib
from contextlib import suppress

from solver.errors import InputError
from solver.files.cells.ods_reader import is_ods, read_ods
from solver.files.cells.quota import Quota
from solver.files.cells.sheet import Sheet
from solver.files.cells.strict_xlsx import as_transitional, is_strict
from solver.project import size_limits

OLE_MARK = b"\xd0\xcf\x11\xe0"
ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
MOST_PARTS = 20_000
DAMAGED = "The workbook is damaged. Open it in Excel or LibreOffice, save it again as .xlsx, and retry."
BAD_CONTAINER = (zipfile.BadZipFile, zlib.error, EOFError, OSError, SyntaxError, RuntimeError, struct.error)
BAD_PARTS = (LookupError, ValueError, TypeError, AttributeError, OverflowError, AssertionError)


def is_workbook(data: bytes) -> bool:
    return data.startswith((OLE_MARK, *ZIP_MARKS))


def unpacked_size(data: bytes) -> int:
    """How many bytes there are to read in a file, which for a packed one may be a thousand times its size."""
    if data.startswith(ZIP_MARKS):
        with suppress(*BAD_CONTAINER, *BAD_PARTS):  # reading it says what is wrong
            return _unpacked(zipfile.ZipFile(io.BytesIO(data)))
    return len(data)


def _unpacked(archive: zipfile.ZipFile) -> int:
    return sum(part.file_size for part in archive.infolist())


def read_workbook(data: bytes, quota: Quota | None = None) -> list[Sheet]:
    quota = quota or Quota.for_opening(len(data))
    try:
        return _read_old(data, quota) if data.startswith(OLE_MARK) else _read_zipped(data, quota)
    except InputError:
        raise
    except BAD_CONTAINER + BAD_PARTS as error:
        raise InputError(DAMAGED) from error


def _read_old(data: bytes, quota: Quota) -> list[Sheet]:
    from solver.files.cells.xls_reader import read_xls  # few files need xlrd, so it is loaded late

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("The workbook is password-protected. Save a copy without the password and use that.")
    return read_xls(data, quota)


def _read_zipped(data: bytes, quota: Quota) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    size_limits.refuse_above(len(archive.infolist()), MOST_PARTS, "parts packed in this workbook")
    if _unpacked(archive) > size_limits.UNPACKED_BYTES:
        raise InputError(f"The workbook unpacks to more than the limit of {size_limits.UNPACKED_BYTES // 1024**2} MB.")
    if is_ods(archive):
        return read_ods(archive, quota)
    from solver.files.cells.xlsx_reader import check_xlsx, read_xlsx  # openpyxl is slow to import

    check_xlsx(archive)
    return read_xlsx(as_transitional(archive) if is_strict(archive) else data, quota)
