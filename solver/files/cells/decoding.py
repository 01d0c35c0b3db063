"""Bytes to text, however the file was saved."""

import codecs
import re

from solver.errors import InputError

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WESTERN = "cp1252"
CODE_PAGES = [f"cp{number}" for number in (*range(1250, 1259), 874, 932, 936, 949, 950)]
SAMPLE = 200_000
# Other alphabets read as Western give runs of accented letters, or symbols inside words.
_NOT_WESTERN = re.compile("[\x80-\U0010ffff]{4}|[^\\W\\d][¹³¼½¾£¥¦¨¬¯±¶¸¿][^\\W\\d_]|[£¥³¹][a-zß-ÿ]{2}")


def decode(data: bytes) -> tuple[str, list[str]]:
    """Decodes a file, and gives a note too if its encoding had to be inferred."""
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text, notes = data.decode(encoding or "utf-8"), []
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"The file is damaged at byte {error.start:,}: it is not valid {encoding}.") from None
        _refuse_spoilt_utf8(data, error.start)
        page = _code_page(data[:SAMPLE])
        text = data.decode(page, errors="replace")
        notes = [f"The file is not UTF-8 and was read as Windows-{page[2:]}. If a name looks wrong, save it as UTF-8."]
    if "\x00" in text[:SAMPLE]:
        raise InputError("This is not a project file, a workbook or a table of text. Save it as .xlsx or CSV.")
    return text.lstrip("\ufeff"), notes


def _refuse_spoilt_utf8(data: bytes, place: int) -> None:
    """Refuses a UTF-8 file that has only a stray byte, as a code page would garble every accent in it."""
    foreign = re.sub("[\x00-\x7f]+", "", data[: place + SAMPLE].decode(errors="replace"))
    if 2 * foreign.count("\ufffd") < len(foreign):
        line = data.count(b"\n", 0, place) + 1
        raise InputError(f"Line {line:,} has a character that is not UTF-8, unlike the rest. Type it again and save.")


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) * 10 < len(data[:2000]) or min(even, odd) * 5 >= max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _code_page(sample: bytes) -> str:
    western = sample.decode(WESTERN, errors="replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western.replace("\xa0", " ")):
        return WESTERN
    # The digits and separators of a table say nothing about its alphabet.
    words = b" ".join(re.findall(rb"[@-~\x80-\xff]+", sample))
    import charset_normalizer  # slow to import, and few files need it

    match = charset_normalizer.from_bytes(words, cp_isolation=CODE_PAGES, threshold=0.5).best()
    return match.encoding if match and match.encoding in CODE_PAGES else WESTERN
