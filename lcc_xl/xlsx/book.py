"""What a workbook holds: its sheets, defined names, tables and stored values."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from lcc_xl.errors import UserError
from lcc_xl.functions.values import Cell, CellError
from lcc_xl.xlsx import limits
from lcc_xl.xlsx.areas import Area, Place
from lcc_xl.xlsx.cell_xml import decode_text, finite_number, unescape
from lcc_xl.xlsx.package import Element, File, Package, damaged, is_on, link_id, parse_xml
from lcc_xl.xlsx.sheet import RawCell, Sheet

_OFF = ("0", "false")
_FUNCTION = re.compile(r"\s*(?:_xlfn\.)?LAMBDA\(", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Name:
    """A defined name. ``sheet`` is the sheet that it is local to, if any."""

    name: str
    sheet: int | None
    formula: str
    hidden: bool
    #: Its position among the ``definedName`` elements.
    position: int
    comment: str = ""

    @property
    def is_function(self) -> bool:
        return _FUNCTION.match(self.formula) is not None


@dataclass(frozen=True, slots=True)
class Table:
    """A table. ``area`` includes its header and totals rows."""

    part: str
    area: Area
    columns: list[str]
    header_rows: int
    totals_rows: int


class Iteration(NamedTuple):
    """At most so many ``passes``, until no value moves by ``change``."""

    passes: int
    change: float


class Book:
    """A workbook as its file has it."""

    def __init__(self, data: File) -> None:
        self.package = Package(data)
        self.part = _workbook_part(self.package)
        root = self.package.xml(self.part)
        self.date1904 = is_on(root.find("{*}workbookPr"), "date1904")
        self._epoch = datetime(1904, 1, 1) if self.date1904 else datetime(1899, 12, 30)
        settings = root.find("{*}calcPr")
        self.rounds_as_shown = settings is not None and settings.get("fullPrecision") in _OFF
        #: Whether the program that wrote it left it for a spreadsheet program to calculate.
        self.awaits_calculation = is_on(settings, "fullCalcOnLoad")
        self.sheets: list[Sheet] = []
        try:
            tabs = self._read_sheets(root)
            self.names = _read_names(root, tabs)
            self.tables = self._read_tables()
            #: How circular references are calculated, if the workbook allows them.
            self.iteration = _read_iteration(settings)
        except ValueError as error:
            raise damaged("a count or an index in it is not a number") from error
        self.sheet_indexes = {sheet.name.lower(): sheet.index for sheet in self.sheets}
        self.formulas = [f for sheet in self.sheets for f in sheet.formulas(self._value)]
        limits.check_cells(sum(formula.area.size for formula in self.formulas))
        if _is_from_xlsxwriter(root) and all(formula.stored == 0 for formula in self.formulas):
            for formula in self.formulas:
                formula.stored = None

    def address(self, place: Place) -> str:
        """A cell's address as a formula would write it."""
        return address(self.sheets[place[0]].name, Area.at(place).a1)

    def label(self, name: Name) -> str:
        """A name as a formula on another sheet would write it."""
        return name.name if name.sheet is None else address(self.sheets[name.sheet].name, name.name)

    def stored(self, place: Place) -> Cell:
        """The value that the file stores in a cell."""
        return self._value(place, self.sheets[place[0]].cell(place))

    def _value(self, place: Place, cell: RawCell | None) -> Cell:
        if cell is None:
            return None
        if cell.type == b"inlineStr":
            inline = parse_xml(b"<c>%s</c>" % cell.children, self.address(place)).find("is")
            return None if inline is None else _text(inline)
        if cell.value is None or not (cell.value or cell.type == b"str"):
            return None
        try:
            return self._decode(cell.type, unescape(cell.value))
        except (ValueError, IndexError) as error:
            raise damaged(f"the value of {self.address(place)} cannot be read") from error

    def serial(self, moment: datetime) -> float:
        """A date's serial number."""
        return (moment.replace(tzinfo=None) - self._epoch) / timedelta(days=1)

    @cached_property
    def strings_part(self) -> str | None:
        links = self.package.links(self.part, "sharedStrings")
        return next((link.target for link in links if link.target in self.package.parts), None)

    @cached_property
    def _strings(self) -> list[Element]:
        return self.package.xml(self.strings_part).findall("{*}si") if self.strings_part else []

    def _decode(self, kind: bytes, text: str) -> Cell:
        if kind == b"s":
            return _text(self._strings[int(text)])
        if kind == b"str":
            return decode_text(text)
        if kind == b"b":
            return text.strip() in ("1", "true")
        if kind == b"e":
            return CellError(text)
        if kind == b"d":
            day = "" if text[4:5] == "-" else f"{self._epoch:%Y-%m-%d}T"  # A time may stand alone.
            return self.serial(datetime.fromisoformat(day + text))
        return finite_number(text)

    def _read_sheets(self, root: Element) -> list[int | None]:
        """Load the worksheets. Give each tab's index among them: a chart sheet has none."""
        links = {link.id: link for link in self.package.links(self.part)}
        tabs: list[int | None] = []
        for tab in root.iterfind("{*}sheets/{*}sheet"):
            name, link = decode_text(tab.get("name", "")), links.get(link_id(tab))
            if link is None or link.kind != "worksheet":
                tabs.append(None)
                continue
            index = len(self.sheets)
            self.sheets.append(Sheet(index, name, link.target, self.package.read(link.target)))
            tabs.append(index)
        if not self.sheets:
            raise UserError("the workbook has no worksheet")
        return tabs

    def _read_tables(self) -> dict[str, Table]:
        tables = {}
        for sheet in self.sheets:
            for link in self.package.links(sheet.part, "table"):
                root = self.package.xml(link.target)
                columns = root.iterfind("{*}tableColumns/{*}tableColumn")
                tables[root.get("displayName", "").lower()] = Table(
                    link.target,
                    sheet.area(root.get("ref", "")),
                    [decode_text(column.get("name", "")).lower() for column in columns],
                    int(root.get("headerRowCount", 1)),
                    int(root.get("totalsRowCount", 0)),
                )
        return tables


def address(sheet: str, cell: str) -> str:
    """``cell`` with its sheet's name before it, in quotes where a formula needs them."""
    quoted = sheet if sheet.isidentifier() else "'" + sheet.replace("'", "''") + "'"
    return f"{quoted}!{cell}"


def _workbook_part(package: Package) -> str:
    for link in package.links("", "officeDocument"):
        if link.target.endswith(".bin"):
            raise UserError("the workbook is in the binary .xlsb format: save it as .xlsx")
        if package.xml(link.target).tag.endswith("}workbook"):
            return link.target
    if b"opendocument" in package.parts.get("mimetype", b""):
        raise UserError("the file is in OpenDocument format: save it as .xlsx")
    raise UserError("the file is not an .xlsx or .xlsm workbook")


def _read_iteration(settings: Element | None) -> Iteration | None:
    if settings is None or not is_on(settings, "iterate"):
        return None
    passes = min(max(1, int(settings.get("iterateCount", 100))), 32_767)
    return Iteration(passes, float(settings.get("iterateDelta", 0.001)))


def _is_from_xlsxwriter(root: Element) -> bool:
    """That library, which pandas writes with, stores 0 for a formula that it has no value for."""
    marks = ("{*}fileVersion[@rupBuild='4505']", "{*}calcPr[@calcId='124519'][@fullCalcOnLoad]")
    return all(root.find(mark) is not None for mark in marks)


def _read_names(root: Element, tabs: list[int | None]) -> dict[tuple[int | None, str], Name]:
    """The names, by the sheet that they are local to and their lower-case spelling."""
    names = {}
    for position, element in enumerate(root.iterfind("{*}definedNames/{*}definedName")):
        tab = element.get("localSheetId")
        sheet = tabs[int(tab)] if tab is not None and int(tab) < len(tabs) else None
        if tab is None or sheet is not None:
            name, formula = element.get("name", ""), (element.text or "").removeprefix("=")
            names[sheet, name.lower()] = Name(
                name, sheet, formula, is_on(element, "hidden"), position, element.get("comment", "")
            )
    return names


def _text(string: Element) -> str:
    """The text of a shared or inline string, without its phonetic guide."""
    runs = [*string.iterfind("{*}t"), *string.iterfind("{*}r/{*}t")]
    return decode_text("".join(run.text or "" for run in runs))
