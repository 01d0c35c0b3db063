"""A small workbook for each layout, to be filled in over its made-up example."""

from itertools import zip_longest

from solver.files.cells.xlsx_writer import Styled, WorkbookWriter, fitted_width
from solver.files.layouts.layout import Layout


def template_workbook(layout: Layout) -> bytes:
    rows = layout.template
    columns = zip_longest(*rows)
    book = WorkbookWriter()
    page = book.sheet(
        layout.template_sheet, [fitted_width((str(cell or "") for cell in cells), least=12) for cells in columns]
    )
    for number, row in enumerate(rows):
        is_header = number in layout.template_headers
        page.append(Styled(cell, "header" if is_header else "entry") for cell in row)
    return book.to_bytes()
