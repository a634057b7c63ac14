"""A worksheet's XML: finding its formulas and replacing single cells.

The cells are searched and spliced as bytes. A tree of them would take several times the time
and ten times the memory, and this way every other byte stays as it was.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from itertools import compress
from operator import not_
from typing import Any, Literal, NamedTuple

from lxml import etree

from lcc_xl.errors import UserError
from lcc_xl.functions.values import Cell
from lcc_xl.xlsx.areas import Area, Place, area_of, column_letters, column_number, parse_area
from lcc_xl.xlsx.cell_xml import Content, finite_number, unescape
from lcc_xl.xlsx.package import Element, damaged, parse_xml, serialise

_DATA = re.compile(rb"<sheetData>")
# A search is far quicker if it starts with a rare letter, and looks back for the <.
_IRREGULAR = (
    re.compile(rb'<c(?! r=")[\s/>]'),
    re.compile(rb'w(?<=<row)(?! r=")[\s/>]'),
    re.compile(rb"!(?<=<!)"),
)
_OTHER_ENCODING = re.compile(rb"[^<]*<\?xml[^>]*encoding=.(?!utf-8)", re.IGNORECASE)
_ROW = re.compile(rb'<row r="([0-9]{1,7})"([^>]*)>')
_CELL = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,7})"([^>]*?)(?:/>|>(.*?)</c\s*>)', re.DOTALL)
_OPENING = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,7})"([^>]*)(?<!/)>')
#: A formula, the value after it, and the rest of its cell.
_FORMULA = re.compile(
    rb"(f(?<=<f)(\s[^>]*[^>/]|)\s?(?:/>|>([^<]*)</f\s*>))"
    rb"(?:<v(?:>([^<]*)</v|\s?/())></c>|</c>()|.*?</c\s*>)",
    re.DOTALL,
)
_VALUE = re.compile(rb"<v(?:\s[^>]*?)?(?:/>|>([^<]*)<)")
_ATTRIBUTE = re.compile(rb"""([\w:]+)\s*=\s*["']([^"']*)""")
_ABOUT_CONTENT = re.compile(rb"""\s+(?:t|cm|vm)\s*=\s*["'][^"']*["']""")
_TO_CALCULATE = re.compile(rb"""\s+ca\s*=\s*["'][^"']*["']""")
_LARGE = 10_000_000
_SPANS = re.compile(rb' spans="[^"]*"')
_DIMENSION = re.compile(rb'(<dimension ref=")([^"]*)')


@dataclass(slots=True)
class Formula:
    """A cell's formula as the file has it."""

    place: Place
    text: str
    #: The ``<f>`` element, to write back as it was.
    element: bytes
    #: The cells that its stored result fills.
    area: Area
    kind: Literal["plain", "shared", "array", "spill", "data table"] = "plain"
    #: How far a shared formula is from the cell that holds its text.
    shift: tuple[int, int] = (0, 0)
    #: The index of the metadata that marks a spill.
    metadata: bytes = b""
    #: The value that the file stores in its cell.
    stored: Cell = None

    @property
    def settings(self) -> Mapping[bytes, bytes]:
        """The attributes of its element."""
        return _attributes(self.element.partition(b">")[0])

    @property
    def is_in_cell(self) -> bool:
        """A name's formula is not, though it is calculated as if at a place."""
        return bool(self.element)

    @property
    def is_marked_stale(self) -> bool:
        return self.element[:3] != b"<f>" and self.settings.get(b"ca") == b"true"

    def marked(self, stale: bool) -> bytes:
        """Its element, with or without our mark for a stored value that is out of date.

        The mark is the flag that asks for a cell to be calculated, in the spelling that Excel
        reads but does not write. So it is gone once a spreadsheet program has saved the file.
        """
        if stale == self.is_marked_stale:
            return self.element
        opening, end, rest = self.element.partition(b">")
        return b"<f" + b' ca="true"' * stale + _TO_CALCULATE.sub(b"", opening[2:]) + end + rest


class RawCell(NamedTuple):
    """A cell's type letter, the text of its ``<v>`` if it has one, and all of its children."""

    type: bytes
    value: bytes | None
    children: bytes


class Sheet:
    """One worksheet. ``frame`` is the tree of all but its cells."""

    def __init__(self, index: int, name: str, part: str, xml: bytes) -> None:
        self.index, self.name, self.part = index, name, part
        self.xml = xml if _is_regular(xml) else _regularised(xml, part)
        opening = _DATA.search(self.xml)
        self._end = self.xml.rfind(b"</sheetData>")
        if opening is None or self._end < 0:
            raise damaged(f"{part} has no cells")
        self._start = opening.end()
        self.frame = parse_xml(self.xml[: self._start] + self.xml[self._end :], part)
        self._numbers: list[int] = []
        #: Where each row starts, and where the last ends.
        self._bounds: list[int] = []
        for row in _ROW.finditer(self.xml, self._start, self._end):
            self._numbers.append(int(row[1]))
            self._bounds.append(row.start())
        self._bounds.append(self._end)
        if self._numbers != sorted(set(self._numbers)):
            raise damaged(f"the rows of {name} are out of order")
        #: Where each formula's cell starts and ends, and its opening tag as far as its style.
        self._spans: dict[Place, tuple[int, int, bytes]] = {}

    @property
    def last_row(self) -> int:
        return self._numbers[-1] if self._numbers else 0

    @cached_property
    def last_column(self) -> int:
        lasts = (self._cell_around(end) for end in self._bounds[1:])
        return max((column_number(cell[1].decode()) for cell in lasts if cell), default=0)

    @cached_property
    def merged(self) -> list[Area]:
        return [self.area(merge.get("ref", "")) for merge in self.frame.iter("{*}mergeCell")]

    @cached_property
    def hidden_rows(self) -> list[int]:
        return [
            int(row[1])
            for row in _ROW.finditer(self.xml, self._start, self._end)
            if b"hidden" in row[2] and _attributes(row[2]).get(b"hidden") in (b"1", b"true")
        ]

    def area(self, text: str) -> Area:
        area = parse_area(text, self.index)
        if area is None:
            raise damaged(f"{text!r} on {self.name} is not a range")
        return area

    def formulas(self, read: Callable[[Place, RawCell | None], Cell]) -> list[Formula]:
        """``read`` gives the value in a cell that holds anything but a plain number."""
        found = []
        masters: dict[bytes | None, Formula] = {}
        followers = []
        xml, index, first = self.xml, self.index, self._start
        for match in _FORMULA.finditer(xml, first, self._end):
            at, end = match.span()
            start = xml.rfind(b'<c r="', first, at)
            cell = _OPENING.match(xml, start, at)
            if cell is None or (cell.end() < at - 1 and b"</c" in xml[start:at]):
                raise damaged(f"a formula on {self.name} is in no cell")
            letters, digits, attributes = cell.groups()
            element, about, text, value, empty, absent = match.groups()
            column, around_row, letter = _read_opening(letters, attributes)
            row = int(digits)
            place = index, row, column
            self._spans[place] = start, end, digits.join(around_row)
            area = area_of((index, row, column, row, column))
            formula = Formula(place, unescape(text) if text else "", b"<" + element, area)
            try:
                if value and letter == b"n":
                    formula.stored = finite_number(value)
                elif absent is not None and cell.end() == at - 1:
                    pass  # The cell holds the formula alone.
                elif value is None and empty is None:
                    formula.stored = read(place, self.cell(place))
                elif letter != b"n":
                    formula.stored = read(place, RawCell(letter, value or b"", b""))
            except (ValueError, UserError):
                formula.stored = None  # It is about to be calculated, so the file is of use.
            if text and not about:
                found.append(formula)
                continue
            settings = _attributes(about)
            kind = settings.get(b"t")
            if kind == b"shared":
                formula.kind = "shared"
                if formula.text:
                    masters[settings.get(b"si")] = formula
                else:
                    followers.append((formula, settings.get(b"si")))
            elif kind in (b"array", b"dataTable"):
                if b"ref" in settings:
                    formula.area = self.area(unescape(settings[b"ref"]))
                if formula.area.corner != place:
                    raise damaged(f"the array {formula.area.a1} on {self.name} is out of place")
                formula.metadata = _attributes(attributes).get(b"cm", b"")
                array: Literal["spill", "array"] = "spill" if formula.metadata else "array"
                formula.kind = array if kind == b"array" else "data table"
            elif not formula.text:
                continue  # Excel marks the other cells of a volatile array with an empty <f>.
            found.append(formula)
        for formula, group in followers:
            if master := masters.get(group):
                formula.text = master.text
                formula.shift = (
                    formula.place[1] - master.place[1],
                    formula.place[2] - master.place[2],
                )
        return found

    def places_of_type(self, letter: bytes) -> Iterator[Place]:
        """The cells of one type, such as ``e`` for errors."""
        for match in re.compile(b'%s"(?<= t=".")' % letter).finditer(
            self.xml, self._start, self._end
        ):
            cell = self._cell_around(match.start())
            if cell and match.end() <= cell.end(3):
                yield self._place(cell)

    def cell(self, place: Place) -> RawCell | None:
        cell = self._find(place)
        if cell is None or not cell[4]:
            return None
        value = _VALUE.search(cell[4])
        kind = _attributes(cell[3]).get(b"t", b"n") if cell[3] else b"n"
        return RawCell(kind, value[1] or b"" if value else None, cell[4])

    def edited(
        self, contents: Mapping[Place, Content], *, sized: bool = False
    ) -> list[bytes | memoryview]:
        """The sheet's XML in pieces, with these cells replaced or added. Each keeps its style.

        ``sized`` gives a large sheet a ``dimension`` if it has none.
        """
        known = self._spans.get
        spans = [known(place) or self._span(place) for place in contents]
        missing = list(map(Area.at, compress(contents, map(not_, spans))))
        rebuilt: dict[int, dict[int, Content]] = {area.top: {} for area in missing}
        splices = []
        for span, (place, content) in zip(spans, contents.items(), strict=True):
            if span is None or place[1] in rebuilt:
                rebuilt[place[1]][place[2]] = content
            else:
                splices.append((span[0], span[1], place[1], _cell(span[2], content)))
        splices += (self._rebuilt_row(row, cells) for row, cells in rebuilt.items())
        xml, done = memoryview(self.xml), self._start
        pieces: list[bytes | memoryview] = [self._head(missing, sized)]
        for start, end, _, replacement in sorted(splices):
            if start > done:
                pieces.append(xml[done:start])
            pieces.append(replacement)
            done = end
        return [*pieces, xml[done:]]

    def _rebuilt_row(self, row: int, contents: dict[int, Content]) -> tuple[int, int, int, bytes]:
        position = self._position(row)
        if position is None:
            start = end = self._bounds[bisect_left(self._numbers, row)]
            settings = b""
        else:
            start, end = self._bounds[position : position + 2]
            settings = _SPANS.sub(
                b"", next(_ROW.finditer(self.xml, start, end))[2].removesuffix(b"/")
            )
        cells = {}
        for cell in _CELL.finditer(self.xml, start, end):
            column = column_number(cell[1].decode())
            content = contents.get(column)
            cells[column] = cell[0] if content is None else _cell(_opening(cell), content)
        for column, content in contents.items():
            if column not in cells and content[1]:
                opening = b'<c r="%s%d"' % (column_letters(column).encode(), row)
                cells[column] = _cell(opening + self._inherited_style(settings, column), content)
        body = b"".join(cells[column] for column in sorted(cells))
        return start, end, row, b'<row r="%d"%s>%s</row>' % (row, settings, body)

    def _inherited_style(self, row_settings: bytes, column: int) -> bytes:
        """The style that an empty cell shows: its row's, or else its column's."""
        if b"customFormat" in row_settings:
            settings = _attributes(row_settings)
            if settings[b"customFormat"] in (b"1", b"true") and b"s" in settings:
                return b' s="%s"' % settings[b"s"]
        for first, last, style in self._column_styles:
            if first <= column <= last:
                return b' s="%d"' % style
        return b""

    @cached_property
    def _column_styles(self) -> list[tuple[int, int, int]]:
        return [
            (int(span.get("min", 0)), int(span.get("max", 0)), int(span.get("style", 0)))
            for span in self.frame.iterfind("{*}cols/{*}col[@style]")
        ]

    def _head(self, added: list[Area], sized: bool) -> bytes:
        """What comes before the cells. Readers such as pandas trust its ``dimension``."""
        head = self.xml[: self._start]
        if sized and len(self.xml) > _LARGE and self.last_column and b"<dimension" not in head:
            used = Area(self.index, 1, 1, self.last_row, self.last_column)
            head = _DATA.sub(rb'<dimension ref="%s"/>\g<0>' % used.a1.encode(), head)
        match = _DIMENSION.search(head)
        old = parse_area(unescape(match[2]), self.index) if match else None
        if not added or old is None:
            return head
        return _DIMENSION.sub(rb"\g<1>" + reduce(Area.span, added, old).a1.encode(), head)

    def _position(self, row: int) -> int | None:
        position = bisect_left(self._numbers, row)
        return position if self._numbers[position : position + 1] == [row] else None

    def _span(self, place: Place) -> tuple[int, int, bytes] | None:
        cell = self._find(place)
        return cell and (*cell.span(), _opening(cell))

    def _find(self, place: Place) -> re.Match[bytes] | None:
        if place in self._spans:
            return _CELL.match(self.xml, self._spans[place][0])
        position = self._position(place[1])
        if position is None:
            return None
        opening = b'<c r="%s%d"' % (column_letters(place[2]).encode(), place[1])
        start = self.xml.find(opening, *self._bounds[position : position + 2])
        return None if start < 0 else _CELL.match(self.xml, start)

    def _cell_around(self, offset: int) -> re.Match[bytes] | None:
        start = self.xml.rfind(b'<c r="', self._start, offset)
        return None if start < 0 else _CELL.match(self.xml, start)

    def _place(self, cell: re.Match[bytes]) -> Place:
        return self.index, int(cell[2]), column_number(cell[1].decode())


@lru_cache(4096)
def _attributes(text: bytes) -> Mapping[bytes, bytes]:
    return dict(_ATTRIBUTE.findall(text))


@lru_cache(4096)
def _read_opening(letters: bytes, attributes: bytes) -> tuple[int, tuple[bytes, bytes], bytes]:
    """A cell's column, its `_opening` on each side of the row number, and its type's letter."""
    around_row = b'<c r="' + letters, b'"' + _ABOUT_CONTENT.sub(b"", attributes)
    return column_number(letters.decode()), around_row, _attributes(attributes).get(b"t", b"n")


def _opening(cell: re.Match[bytes]) -> bytes:
    """A cell's opening tag, as far as the attributes that outlast its content."""
    return cell[2].join(_read_opening(cell[1], cell[3])[1])


def _cell(opening: bytes, content: Content) -> bytes:
    attributes, children = content
    return b"".join((opening, attributes, b">", children, b"</c>")) if children else opening + b"/>"


def _is_regular(xml: bytes) -> bool:
    """Whether the XML is spelt as the patterns above expect, which is how most programs do."""
    return (
        _DATA.search(xml) is not None
        and not _OTHER_ENCODING.match(xml)
        and not any(pattern.search(xml) for pattern in _IRREGULAR)
    )


def _regularised(xml: bytes, part: str) -> bytes:
    """The same sheet in UTF-8, with no prefix or comment, and each address first in its tag."""
    old = parse_xml(xml, part)
    etree.strip_tags(old, etree.Comment, etree.PI)
    namespace = etree.QName(old).namespace
    prefixes = {prefix: uri for prefix, uri in old.nsmap.items() if prefix and uri != namespace}
    namespaces: dict[Any, Any] = {None: namespace, **prefixes}
    root = etree.Element(old.tag, nsmap=namespaces)
    root.attrib.update(old.attrib)
    root.extend(list(old))
    for data in root.iterfind("{*}sheetData"):
        data.text = ""  # Written as an opening and a closing tag, even with no rows.
        number = 0
        for row in data.iterfind("{*}row"):
            number = int(row.get("r", number + 1))
            _address_first(row, str(number))
            column = 0
            for cell in row.iterfind("{*}c"):
                area = parse_area(cell.get("r", ""), 0)
                column = area.left if area else column + 1
                _address_first(cell, f"{column_letters(column)}{number}")
    return serialise(root)


def _address_first(element: Element, address: str) -> None:
    others = [(key, value) for key, value in element.items() if key != "r"]
    element.attrib.clear()
    element.attrib.update([("r", address), *others])
