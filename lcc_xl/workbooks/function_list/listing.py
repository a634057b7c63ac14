"""The sheet of examples and the sheet of arguments, both from the catalogue."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.page import PageMargins

from lcc_xl.functions.catalogue import CATALOGUE
from lcc_xl.functions.cell_arguments import as_grid
from lcc_xl.functions.declaration import Function
from lcc_xl.functions.help_functions import default_of, form_of
from lcc_xl.hosts.embedded import PROGRAMS
from lcc_xl.hosts.embedded.definitions import EMBEDDED
from lcc_xl.hosts.embedded.embedding import Embedding, embed
from lcc_xl.hosts.headless import evaluate
from lcc_xl.workbooks.function_list import TITLE
from lcc_xl.workbooks.kit.rendering import measures, styles
from lcc_xl.workbooks.kit.rendering.saving import to_parts
from lcc_xl.xlsx.zipping import pack

_USE = (
    f"The functions are inside this workbook, and need {PROGRAMS}: other programs show "
    "errors. Add a sheet, and type one as you would SUM. They are tested in two other "
    "spreadsheet engines, and have not yet been run in Excel itself.",
    "To have them all in another workbook: open both, right-click this sheet's tab, choose "
    "Move or Copy, pick that workbook, and tick Create a copy.",
    "To have only one there: copy its Result cell into that workbook. The function stays "
    "when you delete the cell, and goes wherever the workbook is sent.",
)
_CONVENTIONS = (
    "Costs are positive and receipts negative. Year 0 is today, and yearly amounts fall at the "
    "end of the year. Type a rate as 5% or 0.05. Arguments in brackets are optional.",
    "A series is one row or one column, in which a blank counts as 0 and keeps its year. "
    "A yearly series runs from year 1 to the end of the life.",
    "#VALUE! means a missing number, text in place of a number, or a range of the wrong length. "
    "#NUM! means a number outside its limits, such as 5 for 5%, or that there is no solution.",
)
_RESULT_WIDTHS = (18, 11, 11, 11, 11)
_RIGHT = Alignment("right", "top")
_LINE = 16


def build() -> Embedding:
    """The workbook, with its values stored."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for style in styles.named_styles().values():
        workbook.add_named_style(style)
    examples = _Page(workbook, "Functions", TITLE, (22, 66, 50, *_RESULT_WIDTHS), _USE)
    arguments = _Page(workbook, "Arguments", "The functions' arguments", (24, 38, 76), _CONVENTIONS)
    examples.header("Function", "What it gives", "Example", "Result")
    examples.sheet.cell(examples.row - 1, 4).alignment = _RIGHT
    arguments.header("Argument", "Takes", "Meaning")
    for topic, functions in groupby((CATALOGUE[name] for name in EMBEDDED), lambda f: f.topic):
        examples.band("heading", topic)
        for function in functions:
            _example(examples, function, f"Arguments!A{arguments.row}")
            arguments.band("heading", function.name)
            for each in function.parameters:
                arguments.words(each.name, f"{form_of(each)}, {default_of(each)}", each.description)
    return embed(pack(to_parts(workbook, TITLE)), every=True)


def _example(page: _Page, function: Function, link: str) -> None:
    """A function's row, and more under it where its result spills."""
    formula, result = function.example, as_grid(evaluate(function.example))
    if len(result[0]) > len(_RESULT_WIDTHS):
        formula, result = f"=TRANSPOSE({formula[1:]})", list(zip(*result, strict=True))
    top, sheet = page.row, page.sheet
    about = f"{function.summary}\n{function.signature}"
    page.words(function.name, about, formula, rows=len(result))
    name = sheet.cell(top, 1)
    name.style, name.alignment = "LCC link", Alignment(vertical="top")
    name.hyperlink = Hyperlink(name.coordinate, location=link)
    for row, values in enumerate(result, top):
        for column, value in enumerate(values, 4):
            cell = sheet.cell(row, column)
            cell.style, cell.alignment = "LCC result", _RIGHT
            is_long = isinstance(value, float) and f"{value:.13g}" != f"{round(value, 4):.13g}"
            cell.number_format = "#,##0.0000" if is_long else r"General;\-General"
    sheet.cell(top, 4).value = formula
    for column in range(1, len(page.widths) + 1):
        sheet.cell(page.row - 1, column).border = Border(bottom=Side("thin", color=styles.RULE))


class _Page:
    """A sheet of words that is filled from the top down, and prints one page wide."""

    def __init__(
        self, workbook: Workbook, name: str, title: str, widths: Sequence[int], lead: Sequence[str]
    ) -> None:
        self.sheet: Any = workbook.create_sheet(name)
        self.widths, self.row = widths, 1
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self.sheet.page_margins = PageMargins(0.5, 0.5, 0.5, 0.5)
        setup = self.sheet.page_setup
        setup.paperSize, setup.fitToHeight = self.sheet.PAPERSIZE_A4, 0
        setup.orientation = "landscape" if sum(widths) > measures.PORTRAIT_WIDTH else "portrait"
        self.band("title", title)
        for line in lead:
            self.band("body", line)

    def band(self, style: str, text: str) -> None:
        """Text across all the columns."""
        cell = self._text(1, text, style, "bottom")
        self.sheet.merge_cells(None, self.row, 1, self.row, len(self.widths))
        height = measures.height(text, sum(self.widths), cell.font.sz)
        self.sheet.row_dimensions[self.row].height = height + (2 if style == "body" else 10)
        self.row += 1

    def header(self, *labels: str) -> None:
        self.row += 1
        for column in range(1, len(self.widths) + 1):
            self._text(column, labels[column - 1] if column <= len(labels) else "", "header")
        self.sheet.freeze_panes = f"A{self.row + 1}"
        self.sheet.print_title_rows = f"{self.row}:{self.row}"
        self.row += 1

    def words(self, *texts: str, rows: int = 1) -> None:
        """A text in each of the first columns, each as tall as so many rows."""
        last = self.row + rows - 1
        for column, text in enumerate(texts, 1):
            self._text(column, text, "cell")
            if rows > 1:
                self.sheet.merge_cells(None, self.row, column, last, column)
        # Braces would be measured as a template's expressions.
        needed = max(
            measures.height(text.replace("{", "("), width - 3, 11)
            for text, width in zip(texts, self.widths, strict=False)
        )
        for row in range(self.row, last):
            self.sheet.row_dimensions[row].height = _LINE
        self.sheet.row_dimensions[last].height = max(_LINE, needed + 2 - _LINE * (rows - 1))
        self.row = last + 1

    def _text(self, column: int, text: str, style: str, vertical: str = "top") -> Any:
        cell = self.sheet.cell(self.row, column, text or None)
        cell.style = f"LCC {style}"
        cell.alignment = Alignment("left", vertical, wrap_text=True, indent=int(column > 1))
        if text.startswith("="):
            cell.data_type, cell.quotePrefix = "s", True
        return cell
