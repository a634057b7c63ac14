"""A data file as rows of cells, in each way that it might be meant."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
import warnings
import zipfile
import zlib
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import openpyxl
from openpyxl.utils.exceptions import InvalidFileException

from lcc_xl.errors import UserError

MAX_BYTES = 5_000_000
_MAX_CELLS = 500_000
_SEPARATORS = ",;\t|"
#: UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("[\r\n]")
_OLE = bytes.fromhex("d0cf11e0")


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no usable value; ``text`` is what it holds as a label, if anything."""

    cause: str
    text: str = ""


Raw: TypeAlias = float | str | Unreadable | None


@dataclass
class Grid:
    """Rows by their numbers in the file, from one sheet or under one separator."""

    rows: dict[int, list[Raw]] = field(default_factory=dict)
    sheet: str = ""
    separator: str = ""
    #: Why the reading stopped early, which matters only if this is the way that was meant.
    fault: str = ""
    notes: list[str] = field(default_factory=list)


def label_of(cell: Raw) -> str:
    """A cell's text, without the marks that cannot be seen."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = cell.text if isinstance(cell, Unreadable) else cell or ""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
        text = "".join(c for c in text if unicodedata.category(c) != "Cf")
    return " ".join(text.split())


def read_grids(content: bytes, encoding: str | None) -> list[Grid]:
    """Each sheet of a workbook, or the text under each usual separator."""
    if content.startswith(_OLE):
        raise UserError("it is an .xls or an encrypted file: save it as a plain .xlsx or .csv")
    if content.startswith(b"PK\x03\x04"):
        return _sheets(content)
    text, notes = _decode(content, encoding)
    # A byte-order mark may come twice, and old programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    if "\x00" in text:
        raise UserError("it is not a text file: save it as .csv or .xlsx, or give --encoding")
    declared = re.match(r'"?sep=(.)', text, re.IGNORECASE)
    found = [separator for separator in _SEPARATORS if separator in text] or _SEPARATORS[0]
    return [_split(text, separator, notes) for separator in (declared[1] if declared else found)]


def _decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and content.count(0) > len(content) / 8:
        encoding = "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8"), []
    except LookupError:
        raise UserError(f"--encoding {encoding} is not known: try utf-8 or cp1252") from None
    except UnicodeError as error:
        if encoding or content.startswith(codecs.BOM_UTF8):
            raise UserError(f"it is not whole {encoding or 'utf-8'} text: {error}") from None
    mostly = content.decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f]", mostly)) > 2 * mostly.count("\ufffd"):
        row = mostly.count("\n", 0, mostly.index("\ufffd")) + 1
        raise UserError(
            f"row {row} is not UTF-8, as the rest is: type it again, or give --encoding"
        )
    try:
        text = content.decode("cp1252")
    except UnicodeError:
        raise UserError(
            "it is neither UTF-8 nor Western Windows text: name its code page, as in --encoding "
            "cp1250"
        ) from None
    sample = re.search(r"\w*[^\x00-\x7f]\w*", text)
    note = (
        f'it is not UTF-8, and was read as Western Windows text: if "{sample and sample[0]}" is '
        "wrong, give --encoding"
    )
    return text, [note]


def _split(text: str, separator: str, notes: list[str]) -> Grid:
    grid = Grid(separator=separator, notes=list(notes))
    lines = list(io.StringIO(text, newline=""))
    # Strict quoting would refuse a space after a closing quote, so an open one is caught below.
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    mark = re.escape(separator)
    cell = rf'(?: *+"(?:[^"]|"")*+" *+|(?! *")[^{mark}\r\n]*+)'
    closed = re.compile(rf"{cell}(?:{mark}{cell})*+\s*")
    line = 1
    try:
        for cells in reader:
            record = lines[line - 1 : reader.line_num]
            if _LINE_END.search("".join(cells)):
                if not closed.fullmatch("".join(record)):
                    raise csv.Error("a quotation mark is not closed")
                within = (each for cell in cells for each in cell.splitlines()[1:])
                if any(len(re.findall(rf"{mark} *\d", each)) > 1 for each in within):
                    grid.notes.append(
                        f"row {line} has a cell in quotation marks that runs to line "
                        f"{reader.line_num}: if those lines are rows, take the marks out"
                    )
            grid.rows[line] = [_unwrapped(cell) for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        grid.fault = f"row {line}: {error}"
    return grid


def _unwrapped(cell: str) -> str:
    """Exports write ="007" to keep a spreadsheet from changing a value."""
    wrapped = cell.startswith("=") and re.fullmatch(r'="([^"]*)"', cell)
    return wrapped[1] if wrapped else cell


def _sheets(content: bytes) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > 4 * MAX_BYTES:
                raise UserError("it is too large: copy the table into a workbook of its own")
        with warnings.catch_warnings(action="ignore"):
            formulas, values = (
                openpyxl.load_workbook(io.BytesIO(content), data_only=stored, read_only=True)
                for stored in (False, True)
            )
            return [_sheet(sheet, values[sheet.title]) for sheet in formulas.worksheets]
    except (
        zipfile.BadZipFile,
        zlib.error,
        InvalidFileException,
        EOFError,
        OSError,
        KeyError,
        IndexError,
        ValueError,
        TypeError,
        SyntaxError,
    ) as error:
        raise UserError(
            "it is not a whole .xlsx workbook: save it again as .xlsx or .csv"
        ) from error


def _sheet(formulas: Any, values: Any) -> Grid:
    grid, count = Grid(sheet=formulas.title), 0
    for sheet in (formulas, values):
        sheet.reset_dimensions()  # Some programs state them wrongly.
    for number, pair in enumerate(zip(formulas.iter_rows(), values.iter_rows(), strict=True), 1):
        count += len(pair[0])
        if count > _MAX_CELLS:
            grid.fault = (
                f"the sheet has more than {_MAX_CELLS:,} cells: copy the table to a new one"
            )
            break
        if pair[0]:
            grid.rows[number] = [_raw(*cells) for cells in zip(*pair, strict=True)]
    return grid


def _raw(typed: Any, stored: Any) -> Raw:
    value = stored.value
    if value is None and typed.data_type == "f" and stored.data_type != "str":
        cause = "it is a formula with no stored value: open the file and save it again"
        return Unreadable(cause, typed.value if isinstance(typed.value, str) else "")
    if stored.data_type == "e":
        return Unreadable(f"it holds the error {value}", value if typed.data_type != "f" else "")
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, int | float):
        return Unreadable("it is a date or a time: format the cell as a number or as text")
    return (
        f"{value * 100:.15g}%"
        if "%" in re.sub(r'"[^"]*"|\\.', "", stored.number_format)
        else float(value)
    )
