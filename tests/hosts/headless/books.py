"""Small workbooks for the tests, and ways to look inside them."""

import io
import re
import tempfile
import zipfile
from pathlib import Path

import openpyxl
from openpyxl.workbook.defined_name import DefinedName
from openxml_audit import OpenXmlValidator

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
SHEET = "xl/worksheets/sheet1.xml"


def workbook(cells, names=None):
    """An openpyxl workbook. A key is ``A1``, on the sheet Data, or ``Sheet!A1``."""
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for key, value in cells.items():
        title, _, cell = key.rpartition("!")
        title = title or "Data"
        (book[title] if title in book else book.create_sheet(title))[cell] = value
    for name, target in (names or {}).items():
        book.defined_names[name] = DefinedName(name, attr_text=target)
    return book


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def make(cells, names=None):
    return saved(workbook(cells, names))


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_parts(data, replacements):
    """The workbook with parts added or replaced. A function is given the part's old text."""
    contents = parts(data)
    for name, new in replacements.items():
        new = new(contents[name].decode()) if callable(new) else new
        contents[name] = new.encode() if isinstance(new, str) else new
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def from_rows(*rows, names=None):
    """A workbook whose sheet Data has this XML in its rows, for what openpyxl cannot write."""
    body = "".join(f'<row r="{number}">{row}</row>' for number, row in enumerate(rows, 1))
    sheet = f'<worksheet xmlns="{MAIN}"><sheetData>{body}</sheetData></worksheet>'
    return with_parts(make({}, names), {SHEET: sheet})


def stored(data, title="Data"):
    """The sheet as a reader of stored values sees it."""
    return openpyxl.load_workbook(io.BytesIO(data), data_only=True)[title]


def formulas(data, title="Data"):
    return openpyxl.load_workbook(io.BytesIO(data))[title]


def findings(data):
    """What the schema validator has against a file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsx")
        path.write_bytes(data)
        return {
            (e.part_uri, re.sub(r"\d+", "", e.description))
            for e in OpenXmlValidator().validate(path).errors
        }
