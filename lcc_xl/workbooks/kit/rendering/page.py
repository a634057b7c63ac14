"""Write one declared sheet, in one flavour."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.formatting.rule import Rule as Highlight
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.hyperlink import Hyperlink

from lcc_xl.workbooks.kit import charts
from lcc_xl.workbooks.kit.checking import FAILED
from lcc_xl.workbooks.kit.model import (
    Calc,
    Calculated,
    Charts,
    Column,
    Entry,
    Figure,
    Fixed,
    Formula,
    Input,
    Link,
    Pair,
    Paragraph,
    Sheet,
    Stored,
    Table,
    Value,
    as_formula,
)
from lcc_xl.workbooks.kit.rendering import measures, styles
from lcc_xl.workbooks.kit.rendering.cells import Cells, Shared
from lcc_xl.workbooks.kit.rendering.references import Layout
from lcc_xl.workbooks.kit.rendering.validating import validation
from lcc_xl.workbooks.kit.rules import PLAIN, Number, Rule
from lcc_xl.xlsx import cell_xml
from lcc_xl.xlsx.areas import Area

#: Gives the value of ``Sheet!A1`` in the calculated add-in flavour.
Lookup = Callable[[str], Any]
_CLOSING_HEIGHT = 5


def _unit_below(header: str) -> str:
    """The header with its closing unit on a line of its own."""
    return re.sub(r" (?=\([^()]*\)$)", "{CHAR(10)}" if "{" in header else "\n", header)


def _side(column: Column, place: int) -> dict[str, Any]:
    """Words stand left, clear of the numbers before them, and numbers right."""
    if measures.holds_words(column):
        return {"horizontal": "left", "indent": int(place > 1)}
    return {"horizontal": "right"}


def _form(value: Value | Calculated) -> Calculated | bool:
    """An input's formula, or else whether it is text that could be taken for something else."""
    if isinstance(value, str):
        return value.startswith(("=", "+", "-", "@", "#"))
    return isinstance(value, Calculated) and value


class Page:
    """A sheet of the workbook that is being written."""

    def __init__(
        self,
        workbook: Workbook,
        shared: Shared,
        layout: Layout,
        sheet: Sheet,
        stored: Lookup | None,
        sizes: measures.Sizes,
    ) -> None:
        self.workbook, self.layout, self.sheet, self.stored = workbook, layout, sheet, stored
        self.look, self.constant, self.styles = shared.look, shared.constant, shared.styles
        self.page: Any = workbook.create_sheet(sheet.name)
        self.cells = Cells()
        self.blocks = [placed for placed in layout.placed if placed.sheet is sheet]
        self.widths = measures.column_widths(sheet, sizes)

    def write(self) -> Cells:
        """Set up the openpyxl sheet, and give the cells that are to go into it."""
        for index, width in enumerate(self.widths, 1):
            self.page.column_dimensions[get_column_letter(index)].width = width
        self.cells.put(1, 1, self.look("title"), self._words(self.sheet.title))
        self.cells.heights[1] = 30
        self.page.freeze_panes = "A2"
        for placed in self.blocks:
            block = placed.block
            if isinstance(block, Table):
                self._table(block, placed.row)
            elif isinstance(block, Paragraph):
                self._paragraph(block, placed.row)
            elif isinstance(block, Charts):
                self._charts(block, placed.row)
            elif isinstance(block, Link):
                self._link(block, placed.row)
            else:
                self._labelled(block, placed.row)
        self._set_up_page()
        return self.cells

    def _name(self, name: str, reference: str) -> None:
        self.workbook.defined_names[name] = DefinedName(name, attr_text=reference)

    def _words(self, text: str) -> cell_xml.Content:
        """The template's own words, which may hold expressions."""
        if text.startswith("=") or "{" in text:
            words = text[1:] if text.startswith("=") else as_formula(text)
            return cell_xml.formula(self.layout.resolve(words, self.sheet))
        return self.constant(text)

    def _formula(
        self,
        area: Area,
        look: int,
        formula: Formula,
        table: str = "",
        index: int = 0,
        unused: str = "",
        fills: tuple[int, int] = (1, 1),
    ) -> None:
        """Put a formula into part of a column, whose first cell has that ``index``.

        As an array formula, each ``fills`` so many rows and columns.
        """
        if isinstance(formula, Stored) and self.stored:
            for place in area.places():
                value = self.stored(f"'{self.sheet.name}'!{Area.at(place).a1}")
                self.cells.put(*place[1:], look, self.constant(value))
            return
        text, is_array = self._text(formula, unused)
        for part in map(Area.at, area.places()) if is_array else [area]:
            first = index + part.top - area.top
            pieces = self.layout.by_row(text, self.sheet, table, first, part.height)
            array = Area.at(part.corner, *fills).a1 * is_array
            self.cells.put_formulas(part.top, part.left, look, pieces, part.height, array)

    def _text(self, formula: Formula, unused: str) -> tuple[str, bool]:
        """This flavour's formula, and whether it is an array formula."""
        if isinstance(formula, Pair):
            text = formula.builtin if self.stored else formula.addin
        else:
            text = formula if isinstance(formula, str) else formula.formula
        is_array = text.startswith("{")
        text = text[1:-1] if is_array else text
        if isinstance(formula, Pair):
            guard = "IF(ISNA(input_check),NA(),{})" if formula.may_be_text else "{}+input_check"
            text = guard.format(text)
        return f'IF({unused},"",{text})' if unused else text, is_array

    def _inputs(
        self,
        row: int,
        column: int,
        rule: Rule,
        values: Sequence[Value | Calculated],
        side: str = "left",
    ) -> None:
        """Input cells, one below another."""
        format, side = (rule.format, "right") if isinstance(rule, Number) else (PLAIN, side)
        for form, alike in groupby(values, _form):
            if isinstance(form, Calculated):
                area = Area.at((0, row, column), len(list(alike)))
                self._formula(area, self.look("cell", format, horizontal=side), form.formula)
                row += area.height
            else:
                look = self.look("input", format, form, horizontal=side)
                cells = [(look, self.constant(v)) for v in alike if not isinstance(v, Calculated)]
                self.cells.put_down(row, column, cells)
                row += len(cells)

    def _labelled(self, block: Entry | Figure, row: int) -> None:
        """A label, its cell, and its unit."""
        self.cells.put(row, 1, self.look("cell", wrap_text=True), self._words(block.label))
        self.cells.heights[row] = measures.height(block.label, self.widths[0], 11)
        if isinstance(block, Entry):
            self._inputs(row, 2, block.rule, [block.value], "right")
            self.page.add_data_validation(validation(block.rule, f"B{row}", self.layout.resolve))
            self._name(block.name, self.layout.resolve(f"[{block.name}]"))
        else:
            # Long words with no unit after them run on to the right.
            side = "left" if block.format == PLAIN and not block.unit else "right"
            look = self.look("result" if block.public else "cell", block.format, horizontal=side)
            self._formula(Area.at((0, row, 2)), look, block.formula)
            if block.public:
                self._name(block.key, self.layout.resolve(f"[{block.key}]"))
        look = self.look("note", indent=1, horizontal="left")
        self.cells.put(row, 3, look, self._words(block.unit))

    def _paragraph(self, block: Paragraph, row: int) -> None:
        look = self.look(
            block.style,
            wrap_text=True,
            indent=int(block.style == "answer"),
            horizontal="left",
            vertical="top" if block.style == "terms" else "center",
        )
        words = (self.stored and block.without_addin) or block.text
        self.cells.put(row, 1, look, self._words(words))
        if block.hidden:
            self.cells.heights[row] = 0
            return
        for column in range(2, len(self.widths) + 1):
            self.cells.put(row, column, look)
        self.page.merged_cells.add(f"A{row}:{get_column_letter(len(self.widths))}{row}")
        size = self.styles[block.style].font.size or 0
        height = measures.height(block.longest or words, sum(self.widths), size, block.lines) + 3
        self.cells.heights[row] = height
        if block.name:
            self._name(block.name, f"{self.sheet.name}!$A${row}")

    def _link(self, block: Link, row: int) -> None:
        look = self.look("link", mark=block.role, horizontal="left", indent=1)
        self.cells.put(row, 1, look, self.constant(block.sheet))
        self.cells.put(row, 2, self.look("note"), self._words(block.about))
        self.page.cell(row, 1).hyperlink = Hyperlink(f"A{row}", location=f"'{block.sheet}'!A1")

    def _table(self, table: Table, top: int) -> None:
        heights, below = [], top + table.size + 1
        for place, column in enumerate(table.columns, 1):
            header = _unit_below(column.header)
            look = self.look("header", wrap_text=True, **_side(column, place))
            self.cells.put(top, place, look, self._words(header))
            if measures.is_hidden(column):
                self.page.column_dimensions[get_column_letter(place)].hidden = True
            else:
                heights.append(measures.height(header, self.widths[place - 1] - 2, 10))
            self._column(table, column, top + 1, place)
            whole = f"[{table.key}.{column.key}]"
            if isinstance(column, Input):
                local = self.layout.resolve(whole, self.sheet).replace("$", "")
                self.page.add_data_validation(validation(column.rule, local, self.layout.resolve))
            if isinstance(column, Input | Calc) and column.name:
                self._name(column.name, self.layout.resolve(whole))
            if table.has_totals:
                summed = isinstance(column, Calc) and column.total
                look = self.look("total", column.format if isinstance(column, Calc) else PLAIN)
                words = f"=SUM({whole})" if summed else "Total" * (place == 1)
                self.cells.put(below, place, look, self._words(words))
            elif table.editable:
                self.cells.put(below, place, self.look("closing"))
                self.cells.heights[below] = _CLOSING_HEIGHT
        self.cells.heights[top] = max(heights) + 6
        # Freezing a header that stands far down would fill the window with what is above it.
        if table.freeze and top <= 10:
            self.page.freeze_panes = f"B{top + 1}"

    def _column(self, table: Table, column: Column, top: int, place: int) -> None:
        if isinstance(column, Input):
            values = [record.get(column.key) for record in table.records]
            self._inputs(top, place, column.rule, [*values, *[None] * table.size][: table.size])
            return
        side = _side(column, place)
        looks = [self.look("cell", column.format, **side)] * table.size
        if isinstance(column, Fixed):
            self.cells.put_down(
                top, place, zip(looks, map(self.constant, column.values), strict=False)
            )
            return
        looks = [self.look("cell", format, **side) for format in column.formats] or looks
        unused = "" if column.always else table.unused
        height = table.size if column.spans else 1
        if column.together and not self.stored:
            alike = [
                c for c in table.columns if isinstance(c, Calc) and c.together == column.together
            ]
            later = column is not alike[0]
            column = replace(column, formula=column.together, spans=len(alike), spanned=later)
        fills, written = (height, column.spans or 1), 0 if column.spanned else table.size // height
        index = 0
        formulas = map(column.formula_at, range(written))
        for (formula, look), same in groupby(zip(formulas, looks[:written], strict=True)):
            area = Area.at((0, top + index, place), len(list(same)))
            self._formula(area, look, formula, table.key, index, unused, fills)
            index += area.height
        self.cells.put_down(
            top + written, place, [(look, cell_xml.EMPTY) for look in looks[written:]]
        )

    def _charts(self, block: Charts, top: int) -> None:
        for row in range(top, top + block.rows):
            self.cells.heights[row] = measures.CHART_ROW
        edges = measures.side_by_side(self.widths, len(block.charts))
        for spec, (left, right) in zip(block.charts, edges, strict=True):
            chart = charts.draw(spec, partial(self.layout.resolve, sheet=None))
            corners = AnchorMarker(*left, top - 1, 0), AnchorMarker(*right, top - 1 + block.rows, 0)
            chart.anchor = TwoCellAnchor("oneCell", *corners)
            self.page.add_chart(chart)

    def _set_up_page(self) -> None:
        page, last = self.page, self.blocks[-1].last_row
        last += isinstance(self.blocks[-1].block, Charts)  # Or a chart's lower edge is cut off.
        corner = get_column_letter(len(self.widths))
        page.sheet_view.showGridLines = False
        page.sheet_properties.tabColor = styles.TABS[self.sheet.role]
        page.sheet_properties.pageSetUpPr.fitToPage = True
        page.page_setup.paperSize = page.PAPERSIZE_A4
        wide = sum(self.widths) > measures.PORTRAIT_WIDTH * (1.35 if last > 55 else 1)
        page.page_setup.orientation = "landscape" if wide else "portrait"
        page.page_setup.fitToWidth = 1
        has_charts = any(isinstance(placed.block, Charts) for placed in self.blocks)
        # A page break must not cut a chart, and a year table reads best on one page.
        page.page_setup.fitToHeight = int(last <= (90 if has_charts or not wide else 70))
        page.page_margins.left = page.page_margins.right = 0.5
        page.page_margins.top, page.page_margins.bottom = 0.5, 0.8
        page.oddFooter.left.text, page.oddFooter.right.text = "&F: &A", "Page &P of &N"
        page.print_area = f"A1:{corner}{last if self.sheet.prints_in_full else min(last, 45)}"
        if self.sheet.name in ("Summary", "Checks") or has_charts:
            failed = f'EXACT(LEFT(A1,{len(FAILED)}),"{FAILED}")'
            highlight = Highlight("expression", formula=[failed], dxf=styles.alarm())
            page.conditional_formatting.add(f"A1:{corner}{last}", highlight)
