"""Write a declared workbook in one flavour, with the sheets that the kit adds to it."""

from __future__ import annotations

from collections.abc import Mapping

from openpyxl import Workbook

from lcc_xl.functions.text_numbers import readings
from lcc_xl.functions.values import Cell
from lcc_xl.hosts.headless import Entry
from lcc_xl.workbooks.kit.chart_points import with_chart_points
from lcc_xl.workbooks.kit.checking import checks_sheet
from lcc_xl.workbooks.kit.model import Book
from lcc_xl.workbooks.kit.notes import notes_sheet
from lcc_xl.workbooks.kit.rendering import measures
from lcc_xl.workbooks.kit.rendering.cells import Shared, filled
from lcc_xl.workbooks.kit.rendering.page import Lookup, Page
from lcc_xl.workbooks.kit.rendering.references import Layout
from lcc_xl.workbooks.kit.rendering.saving import to_parts
from lcc_xl.workbooks.kit.rows_read import RowsRead
from lcc_xl.workbooks.kit.summary import arranged


def write(
    book: Book, stored: Lookup | None = None, inputs: Mapping[str, Cell | Entry] | None = None
) -> dict[str, bytes]:
    """The file's parts, with no values yet.

    ``stored`` makes it the no-add-in flavour. Its columns have room for the ``inputs`` that are
    about to be set.
    """
    addin = stored is None
    rows = RowsRead([sheet for sheet in book.sheets if addin or not sheet.addin_only])
    checks = checks_sheet(book, rows.sheets, rows.demands, addin=addin)
    drawn = with_chart_points(rows.sheets)
    sheets = arranged(book, [*drawn, checks, notes_sheet(book, addin=addin)])
    layout = Layout(sheets, rows.aliases)
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    shared, sizes = (
        Shared(workbook),
        measures.Sizes(sheets, rows.aliases, map(_amount, (inputs or {}).values())),
    )
    pages = [Page(workbook, shared, layout, sheet, stored, sizes) for sheet in sheets]
    cells = [page.write() for page in pages]
    return filled(to_parts(workbook, book.title), cells, shared)


def _amount(value: Cell | Entry) -> Cell:
    if isinstance(value, Entry):
        return max(readings(value.text).values(), key=abs, default=None)
    return value
