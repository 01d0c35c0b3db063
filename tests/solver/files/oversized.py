"""Files that are small to send and enormous to read. Each function returns a file's name and its bytes."""

import io
import zipfile

from solver.files.cells.ranges import column_letters

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
KIND = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def xlsx(*sheets, texts="", listed=1):
    """Each sheet is the XML of its rows. The workbook lists each one `listed` times."""
    numbers = range(1, len(sheets) + 1)
    entries = "".join(
        f'<sheet name="S{n} {again}" sheetId="{n}" r:id="r{n}"/>' for n in numbers for again in range(listed)
    )
    links = "".join(f'<Relationship Id="r{n}" Type="{RELATIONS}/worksheet" Target="s{n}.xml"/>' for n in numbers)
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types">'
        f'<Override PartName="/xl/workbook.xml" ContentType="{KIND}.sheet.main+xml"/>'
        f'<Override PartName="/xl/texts.xml" ContentType="{KIND}.sharedStrings+xml"/></Types>',
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}"><sheets>{entries}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>',
        "xl/texts.xml": f'<sst xmlns="{MAIN}">{texts}</sst>',
    }
    for n, rows in zip(numbers, sheets, strict=True):
        parts[f"xl/s{n}.xml"] = f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>'
    return "table.xlsx", zipped(parts)


def ods(tables):
    prefix = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{prefix}:{name}:1.0"' for name in ("office", "table", "text"))
    content = f"<office:document-content {spaces}>{tables}</office:document-content>"
    return "table.ods", zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


NUMBER = "<c><v>1</v></c>"
SMALL = f"<row>{NUMBER * 3}</row>" * 3
ODS_ROW = '<table:table-row><table:table-cell office:value-type="float" office:value="1"/></table:table-row>'


def wide_workbook():
    return xlsx(f"<row>{NUMBER * 16_384}</row>" * 21)


def scattered_workbook():
    """No row is wide, but each has its cells in other columns."""
    rows = ""
    for row in range(1, 22):
        columns = range(row, 16_384, 21)
        rows += "<row>" + "".join(f'<c r="{column_letters(column)}{row}"><v>1</v></c>' for column in columns) + "</row>"
    return xlsx(rows)


def endless_row():
    return xlsx(f"<row>{NUMBER * 10_000_000}</row>")


def endless_cell():
    return xlsx(f"<row><c>{'<v>1</v>' * 10_000_000}</c></row>")


def empty_rows():
    return xlsx("<row/>" * 2_500_000 + SMALL)


def many_sheets():
    return xlsx(*[SMALL] * 2_500)


def one_sheet_listed_often():
    return xlsx(f"<row>{NUMBER * 100}</row>" * 4_000, listed=1_000)


def long_shared_text():
    return xlsx('<row><c t="s"><v>0</v></c></row>' * 1_000, texts=f"<si><t>{'x' * 15_000_000}</t></si>")


def many_shared_texts():
    return xlsx(SMALL, texts="<si><t>x</t></si>" * 3_000_000)


def long_inline_text():
    return xlsx(f'<row><c t="inlineStr"><is><t>{"x" * 15_000_000}</t></is></c></row>{SMALL}')


def many_ods_sheets():
    return ods("".join(f'<table:table table:name="S{n}">{ODS_ROW}</table:table>' for n in range(20_000)))


def blank_lines():
    return "table.csv", b"\n" * 39_000_000


def blank_lines_in_a_table():
    return "table.csv", b"Alternative,Cost\n" + b"\n" * 39_000_000 + b"A,1\n"


def separators_alone():
    return "table.csv", b"Alternative,Cost\r" + b",\r" * 19_000_000


def endless_line():
    return "table.csv", b"1," * 10_000_000


def wide_table():
    return "table.csv", (b"1," * 16_384 + b"\n") * 21


def widest_table_allowed():
    return "table.csv", (b"1," * 1_000 + b"\n") * 5_000


def long_text():
    return "table.csv", b"Alternative,Cost\n" + b"x" * 100_000 + b",1\n"


def many_criteria():
    heading = ",".join(["Alternative", *(f"Criterion {n}" for n in range(900))])
    return "table.csv", "\n".join([heading, *(f"Site {n}" + ",50" * 900 for n in range(5))]).encode()


def long_list_of_criteria():
    return "table.csv", "\n".join(["Criterion", *(f"Quality {n}" for n in range(900))]).encode()


def empty_objects():
    return "project.json", b'{"criteria": [' + b"{}," * 16_000_000 + b"{}]}"


def empty_lists():
    return "project.json", b'{"criteria": [' + b"[]," * 16_000_000 + b"[]]}"


def long_json_text():
    return "project.json", b'{"criteria": ["A", "B"], "method": "' + b"x" * 15_000_000 + b'"}'
