"""What is known of a workbook's cells before any is calculated."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from functools import cache, cached_property, lru_cache

from lcc_xl.functions.values import Cell, CellError
from lcc_xl.hosts.embedded import seal
from lcc_xl.hosts.headless.builtins.corrections import as_shown, text_of
from lcc_xl.hosts.headless.translate.syntax import parse
from lcc_xl.hosts.headless.translate.terms import Plain
from lcc_xl.xlsx.areas import LAST_COLUMN, LAST_ROW, Area, Place, parse_area, whole_sheet
from lcc_xl.xlsx.book import Book, Name
from lcc_xl.xlsx.references import CannotCalculate, resolve
from lcc_xl.xlsx.sheet import Formula

#: A larger range is not searched to learn whether it holds only constants.
_WORTH_A_SEARCH = 256
# A column that only hides its button has no content.
_FILTER = re.compile(rb'filterColumn [^>]*[^/]>|filterMode="(?:1|true)"')


class Cells:
    """``arrays`` has the cells that each array fills, and ``settable`` those that may be set."""

    def __init__(self, book: Book, arrays: Mapping[Place, Area], settable: list[Place]) -> None:
        self._book, self.arrays = book, arrays
        self._extents = [*arrays.values(), *map(Area.at, settable)]
        self._last_row = max(
            [sheet.last_row for sheet in book.sheets] + [area.bottom for area in self._extents]
        )
        self.everywhere = tuple(whole_sheet(sheet.index) for sheet in book.sheets)
        self.stored = cache(book.stored)
        self.tree = cache(parse)
        self.is_filtered = cache(self._is_filtered)
        self._labels: dict[Place, bool] = {}
        self.plain = lru_cache(1 << 16)(self._plain)

    def bounded(self, area: Area) -> Area:
        """Whole columns or rows, cut one blank cell past the last that any sheet uses."""
        if area.bottom == LAST_ROW:
            area = area._replace(bottom=min(LAST_ROW, max(area.top, self._last_row) + 1))
        if area.right == LAST_COLUMN:
            area = area._replace(right=min(LAST_COLUMN, max(area.left, self._last_column) + 1))
        return area

    def is_constant(self, area: Area) -> bool:
        """Whether a cell holds what the file stores in it, and that is no error."""
        return area[:3] not in self._live and not isinstance(self.stored(area[:3]), CellError)

    def text(self, area: Area) -> str:
        """A constant cell's value, as ``&`` writes it."""
        return text_of(self.stored(area[:3]))

    def hidden_rows(self, area: Area) -> list[int]:
        rows = self._book.sheets[area.sheet].hidden_rows
        return rows[bisect_left(rows, area.top) : bisect_right(rows, area.bottom)]

    def _is_filtered(self, index: int) -> bool:
        """Whether a sheet or one of its tables has a filter that is in use."""
        package, part = self._book.package, self._book.sheets[index].part
        parts = [part, *(link.target for link in package.links(part, "table"))]
        return any(_FILTER.search(package.read(name)) for name in parts)

    def _plain(self, area: Area) -> Plain:
        if area[:3] in self._live or area.size > _WORTH_A_SEARCH:
            return Plain.NOTHING
        places = list(area.places())
        if not self._live.isdisjoint(places):
            return Plain.NOTHING
        plain = Plain.EVERYTHING
        for kind in {plain_value(self.stored(place)) for place in places}:
            plain &= kind
        return plain

    def is_label(self, area: Area) -> bool:
        """Whether a cell can only repeat constants that are plain in every way, as ASCII is."""
        seen, waiting = set[Place](), [area.corner]
        while waiting:
            if (place := waiting.pop()) in seen or self._labels.get(place):
                continue
            seen.add(place)
            if place in self._labels or (sources := self._sources(place)) is None:
                self._labels.update(dict.fromkeys(seen, False))
                return False
            waiting += sources
        self._labels.update(dict.fromkeys(seen, True))
        return True

    def _sources(self, place: Place) -> Iterable[Place] | None:
        """The cells of which this one repeats one. ``None`` if it may hold what is not plain."""
        formula = None if place in self._tried else self._at.get(place)
        if plain_value(formula.stored if formula else self.stored(place)) != Plain.EVERYTHING:
            return None
        if formula is None:
            return None if place in self._live else ()
        try:
            node = self.tree(formula.text)
            while node["node_type"] == "Function" and node["name"] == "INDEX" and node["args"]:
                node = node["args"][0]
            if node["node_type"] != "Reference":
                return None
            source = resolve(self._book, node["reference"], place, formula.shift)
        except CannotCalculate:
            return None
        if isinstance(source, Area) and source.size <= _WORTH_A_SEARCH:
            return source.places()
        return None

    def formula_flags(self, area: Area) -> str:
        """Whether each cell has a formula, as a constant. Of a spill, only the first has."""
        sheet, top, left, bottom, right = area
        flags, columns = ("FALSE", "TRUE"), range(left, right + 1)
        text = ";".join(
            ",".join([flags[(sheet, row, column) in self._formulas] for column in columns])
            for row in range(top, bottom + 1)
        )
        return f"{{{text}}}" if area.size > 1 else text

    @cached_property
    def embedded(self) -> frozenset[Name]:
        """The names that `lcc-xl embed` wrote, and that are as it left them."""
        return frozenset(seal.embedded_names(self._book))

    @cached_property
    def _at(self) -> dict[Place, Formula]:
        return {formula.place: formula for formula in self._book.formulas}

    @cached_property
    def _ranged(self) -> list[Formula]:
        """The formulas that the file gives a range of cells."""
        return [f for f in self._book.formulas if f.kind not in ("plain", "shared")]

    @cached_property
    def _formulas(self) -> set[Place]:
        return set(self._at).union(*(f.area.places() for f in self._ranged if f.kind != "spill"))

    @cached_property
    def _live(self) -> set[Place]:
        """The cells whose values may not be the stored ones."""
        areas = *self._extents, *(formula.area for formula in self._ranged)
        return self._tried.union(self._at, *(area.places() for area in areas))

    @cached_property
    def _tried(self) -> set[Place]:
        """The cells that data tables set, and those that hold them."""
        tables = [formula for formula in self._ranged if formula.kind == "data table"]
        inputs = (
            parse_area(table.settings.get(key, b"").decode(), table.place[0])
            for table in tables
            for key in (b"r1", b"r2")
        )
        return {table.place for table in tables}.union(*(area.places() for area in inputs if area))

    @cached_property
    def _last_column(self) -> int:
        used = [sheet.last_column for sheet in self._book.sheets]
        return max(used + [area.right for area in self._extents])


def plain_value(value: Cell) -> Plain:
    """Excel compares and writes 15 digits, and ignores the case of letters outside ASCII too."""
    if isinstance(value, CellError):
        return Plain.NOTHING
    if isinstance(value, str):
        is_caseless = value.isascii() or all(c.isascii() or c.lower() == c.upper() for c in value)
        return Plain.EVERYTHING if is_caseless else Plain.WRITTEN
    if not value or value is True:
        return Plain.EVERYTHING
    if value % 1 == 0 and abs(value) < 1e15:
        return Plain.WHOLE
    return Plain.COMPARED if as_shown(value) == value else Plain.NOTHING
