"""Tells the kinds of workbook apart, and reads each with its own reader."""

import io
import struct
import zipfile
import zlib

from solver.errors import InputError
from solver.files.cells.ods_reader import is_ods, read_ods
from solver.files.cells.sheet import Sheet
from solver.files.cells.strict_xlsx import as_transitional, is_strict
from solver.project import limits

OLE_MARK = b"\xd0\xcf\x11\xe0"
ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
MOST_PARTS = 2_000
DAMAGED = "The workbook is damaged. Open it in Excel or LibreOffice, save it again as .xlsx, and retry."
BAD_CONTAINER = (zipfile.BadZipFile, zlib.error, EOFError, OSError, SyntaxError, RuntimeError, struct.error)
BAD_PARTS = (LookupError, ValueError, TypeError, AttributeError, OverflowError, AssertionError)


def is_workbook(data: bytes) -> bool:
    return data.startswith((OLE_MARK, *ZIP_MARKS))


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        return _read_old(data) if data.startswith(OLE_MARK) else _read_zipped(data)
    except InputError:
        raise
    except BAD_CONTAINER + BAD_PARTS as error:
        raise InputError(DAMAGED) from error


def _read_old(data: bytes) -> list[Sheet]:
    from solver.files.cells.xls_reader import read_xls  # few files need xlrd, so it is loaded late

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("The workbook is password-protected. Save a copy without the password and use that.")
    return read_xls(data)


def _read_zipped(data: bytes) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = archive.infolist()
    if sum(part.file_size for part in parts) > limits.UNPACKED_BYTES or len(parts) > MOST_PARTS:
        raise InputError(f"The workbook unpacks to more than the limit of {limits.UNPACKED_BYTES // 1024**2} MB.")
    if is_ods(archive):
        return read_ods(archive)
    from solver.files.cells.xlsx_reader import check_xlsx, read_xlsx  # openpyxl is slow to import

    check_xlsx(archive)
    return read_xlsx(as_transitional(archive) if is_strict(archive) else data)
