"""Excel's “Strict Open XML” is an ordinary workbook under other namespaces, which openpyxl does not know."""

import io
import shutil
import zipfile

STRICT = b"http://purl.oclc.org/ooxml/"
ORDINARY_NAMESPACES = {
    STRICT + b"spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    STRICT + b"officeDocument/relationships": b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}
HEAD = 4 * 1024**2  # a sheet declares its namespaces at its start, and the parts that list others are no larger


def is_strict(archive: zipfile.ZipFile) -> bool:
    if "_rels/.rels" not in archive.namelist():
        return False
    with archive.open("_rels/.rels") as stream:
        return STRICT in stream.read(HEAD)


def as_transitional(archive: zipfile.ZipFile) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in dict.fromkeys(archive.namelist()):
            with archive.open(name) as source, target.open(name, "w") as written:
                head = source.read(HEAD)
                for strict, ordinary in ORDINARY_NAMESPACES.items():
                    head = head.replace(strict, ordinary)
                written.write(head)
                shutil.copyfileobj(source, written)
    return copy.getvalue()
