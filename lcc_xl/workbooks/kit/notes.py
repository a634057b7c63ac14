"""The notes sheet."""

from __future__ import annotations

from lcc_xl.workbooks.kit.model import Book, Sheet

_USE = (
    "Inputs are the yellow cells with blue text. Everything else is a formula. Costs are "
    "positive and receipts negative. Year 0 is today and is not discounted; yearly amounts fall "
    "at the end of the year.",
    "To add an item, fill a spare row; to remove one, clear its cells. Do not insert, delete, cut "
    "or drag rows: the other sheets follow the tables row by row. While an input is not valid the "
    "results show #N/A, and the Checks sheet names the input.",
)
_ADDIN = (
    "The results call the lcc_xl add-in, and show #NAME? where it is not installed. The Checks "
    "sheet works each one out again in built-in formulas."
)
_NO_ADDIN = "This copy uses built-in formulas only, and needs no add-in."


def notes_sheet(book: Book, *, addin: bool) -> Sheet:
    """How to use the workbook, and then the template's own notes."""
    sheet = Sheet("Notes", "Notes")
    sections = {"Using this workbook": [*_USE, _ADDIN if addin else _NO_ADDIN], **book.notes}
    for heading, paragraphs in sections.items():
        sheet.heading(heading)
        for paragraph in paragraphs:
            sheet.text(paragraph, "body")
    return sheet
