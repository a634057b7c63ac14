"""A sheet's cells as XML. An openpyxl object for each would take most of the time of writing."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell as StyledCell
from openpyxl.styles import Alignment
from openpyxl.xml.constants import ARC_SHARED_STRINGS, SHEET_MAIN_NS

from lcc_xl.functions.values import Cell
from lcc_xl.workbooks.kit.rendering import styles
from lcc_xl.workbooks.kit.rules import PLAIN
from lcc_xl.xlsx.areas import column_letters
from lcc_xl.xlsx.cell_xml import EMPTY, Content, calculated, encode_text, escape
from lcc_xl.xlsx.filling import Piece, joined, row_numbers

#: LibreOffice 7.4 gives a General cell the format of its formula's result. If that happens while
#: it saves, it can crash or write a broken file.
_PINNED = r"General;\-General"
_SHEET_DATA = re.compile(rb"<sheetData/>|<sheetData>.*</sheetData>", re.DOTALL)
_EXTENT = re.compile(rb'(?<=<dimension ref=")[^"]*')


class Shared:
    """The looks and the texts of a workbook, which its cells refer to by number."""

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        self._texts: dict[str, int] = {}
        self.look = cache(self._look)
        self.styles = styles.named_styles()
        for style in self.styles.values():
            workbook.add_named_style(style)

    def _look(
        self, style: str, format: str = PLAIN, quote: bool = False, mark: str = "", **align: Any
    ) -> int:
        """With ``quote``, text stays text when the cell is edited. ``mark`` is a sheet's role."""
        cell: Any = StyledCell(self._workbook.worksheets[0], 1, 1)
        cell.style, cell.quotePrefix = f"LCC {style}", quote
        cell.number_format = _PINNED if format == PLAIN and style != "input" else format
        if align:
            cell.alignment = Alignment(**{"vertical": "center", **align})
        if mark:
            cell.border = styles.tab_mark(mark)
        return int(cell.style_id)

    def constant(self, value: Cell) -> Content:
        if not isinstance(value, str):
            return calculated(value)
        number = self._texts.setdefault(value, len(self._texts))
        return (b' t="s"', b"<v>%d</v>" % number) if value else EMPTY

    def texts(self) -> bytes:
        """The part of shared strings."""
        items = [
            b'<si><t xml:space="preserve">%s</t></si>' % escape(encode_text(text))
            for text in self._texts
        ]
        return b'<sst xmlns="%s">%s</sst>' % (SHEET_MAIN_NS.encode(), b"".join(items))


class Cells:
    """The cells of one sheet. Within a row, they are put from the left."""

    def __init__(self) -> None:
        self._rows: dict[int, list[bytes]] = defaultdict(list)
        self._columns = 1
        #: In points. A row of no height is hidden.
        self.heights: dict[int, float] = {}

    def put(self, row: int, column: int, look: int, content: Content = EMPTY) -> None:
        self.put_down(row, column, [(look, content)])

    def put_down(self, top: int, column: int, cells: Iterable[tuple[int, Content]]) -> None:
        """Cells one below another, each with its look."""
        self._columns = max(self._columns, column)
        letters = column_letters(column).encode()
        for row, (look, (kind, inside)) in enumerate(cells, top):
            self._rows[row].append(
                b'<c r="%s%d" s="%d"%s>%s</c>' % (letters, row, look, kind, inside)
            )

    def put_formulas(
        self, top: int, column: int, look: int, text: Iterable[Piece], count: int, array: str = ""
    ) -> None:
        """A formula in so many rows; with ``array``, one that fills those cells."""
        self._columns = max(self._columns, column)
        kind = f' t="array" ref="{array}"' if array else ""
        pieces = [
            *(
                f'<c r="{column_letters(column)}',
                row_numbers(top, count),
                f'" s="{look}"><f{kind}>',
            ),
            *(escape(piece).decode() if isinstance(piece, str) else piece for piece in text),
            "</f></c>",
        ]
        for row, cell in enumerate(joined(pieces, count), top):
            self._rows[row].append(cell.encode())

    @property
    def extent(self) -> str:
        return f"A1:{column_letters(self._columns)}{max(self._rows)}"

    def xml(self) -> list[bytes]:
        """The element ``sheetData``, in pieces."""
        pieces = [b"<sheetData>"]
        for row in sorted(self._rows.keys() | self.heights.keys()):
            opening = b'<row r="%d"%s>' % (row, self._size(row))
            pieces += opening, *self._rows.get(row, ()), b"</row>"
        return [*pieces, b"</sheetData>"]

    def _size(self, row: int) -> bytes:
        if (height := self.heights.get(row)) is None:
            return b""
        return b' ht="%g" customHeight="1"' % height if height else b' hidden="1"'


def filled(parts: dict[str, bytes], sheets: Sequence[Cells], shared: Shared) -> dict[str, bytes]:
    """The parts of a file, with these cells on its sheets."""
    parts = parts | {ARC_SHARED_STRINGS: shared.texts()}
    for number, cells in enumerate(sheets, 1):
        name = f"xl/worksheets/sheet{number}.xml"
        before, after = _SHEET_DATA.split(parts[name])
        parts[name] = b"".join([_EXTENT.sub(cells.extent.encode(), before), *cells.xml(), after])
    return parts
