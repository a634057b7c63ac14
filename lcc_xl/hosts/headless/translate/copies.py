"""Translate each shape of formula once, wherever its copies stand and whichever cells they name."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count, repeat
from typing import TypeAlias

from lcc_xl.hosts.headless.translate.patterns import Pattern
from lcc_xl.hosts.headless.translate.syntax import Node, parse, references
from lcc_xl.hosts.headless.translate.translation import Translation
from lcc_xl.hosts.headless.translate.translator import Translator
from lcc_xl.xlsx import limits
from lcc_xl.xlsx.areas import LAST_COLUMN, LAST_ROW, Area, area_of, column_letters, column_number
from lcc_xl.xlsx.filling import Piece, joined, row_numbers
from lcc_xl.xlsx.references import CannotCalculate, resolve
from lcc_xl.xlsx.sheet import Formula

_CELL = r"\$?[A-Z]{1,3}\$?[1-9][0-9]{0,6}"
# Text, a sheet's name and a table's column may look like an address, and are passed over.
_PARTS = re.compile(
    r"""(?=["'\[$A-Z])(?:("[^"]*"|'[^']*'|\[(?:'.|[^\]'])*\])|"""
    rf"(?<![\w.$\\?])({_CELL}(?::{_CELL})?+)(?![\w.(!\[\\?]))"
)
_MOVING_ROW = re.compile(r"(?<=[A-Z])([0-9]+)")
_CORNER = re.compile(r"(\$?)([A-Z]+)(\$?)([0-9]+)")
#: A shape with more patterns than this is not worth a search through them.
_MAX_PATTERNS = 24

#: A formula's shape, if it has one, and the address for each of its numbers.
_Recognised: TypeAlias = "tuple[_Shape | None, list[str]]"


@dataclass(slots=True)
class _Shape:
    """Formulas of one sheet that differ only in their addresses, and repeat the same ones."""

    #: The first one's tree, in which each address has its number as ``"address"``.
    tree: Node
    #: For each number, the address's sheet, and its place among all that the formula has.
    sheets: list[int] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    patterns: list[Pattern] = field(default_factory=list)


class _Moving:
    """Addresses, as they stand at any distance."""

    def __init__(self, addresses: list[str]) -> None:
        #: The gap of each column and each row that moves.
        self._columns: dict[int, str] = {}
        self._rows: dict[int, str] = {}
        self._text = _CORNER.sub(self._with_gaps, ",".join(addresses))

    def _with_gaps(self, corner: re.Match[str]) -> str:
        column, row = corner[1] + corner[2], corner[3] + corner[4]
        if not corner[1]:
            column = f"%({self._columns.setdefault(column_number(column), column)})s"
        if not corner[3]:
            row = f"%({self._rows.setdefault(int(row), row)})s"
        return column + row

    def moved(self, down: int, across: int) -> str:
        """Empty if an address would wrap round the sheet."""
        gaps = {}
        for row, gap in self._rows.items():
            if row + down < 1:
                return ""
            gaps[gap] = str(row + down)
        for column, gap in self._columns.items():
            if column + across < 1:
                return ""
            gaps[gap] = column_letters(column + across)
        return self._text % gaps


class Copies:
    """A translator that remembers the shapes that it has seen."""

    def __init__(self, translator: Translator) -> None:
        self._translator = translator
        self._shapes: dict[Hashable, _Shape | None] = {}
        self._shared: dict[Hashable, tuple[_Shape | None, _Moving]] = {}
        self._area = lru_cache(1 << 16)(_ordinary_area)
        self._addresses_down = lru_cache(1 << 10)(_addresses_down)
        self._areas_down = lru_cache(1 << 10)(_areas_down)

    def translate(self, formula: Formula, tag: str, *, array: bool) -> Translation:
        """As `Translator.translate`."""
        shape, addresses = self._recognise(formula, array)
        if shape is None or None in (areas := list(map(self._area, addresses, shape.sheets))):
            return self._translator.translate(formula, tag, array=array)
        return self._fitted(shape, [formula, tag, *areas, *addresses], array)

    def filled_down(
        self, formulas: Sequence[Formula], tag: str, *, array: bool
    ) -> Iterable[tuple[int, Translation]]:
        """Of formulas one below another, those that are translated like the first, by position."""
        fit, size = self._are_copies(formulas), len(formulas)
        shape, addresses = self._recognise(formulas[0], array) if any(fit[1:]) else (None, [])
        if shape is None:
            return ()
        texts = [self._addresses_down(address, size) for address in addresses]
        ends = [(each[0], each[-1], size) for each in texts]
        areas = [self._areas_down(*end, at) for end, at in zip(ends, shape.sheets, strict=True)]
        if not all(areas):
            return ()
        columns: list[Sequence[object]] = [formulas, [tag], *areas, *texts]
        given = [column[0] for column in columns]
        varying = {at: each for at, each in enumerate(columns) if each[0] != each[-1]}
        try:
            self._fitted(shape, given, array)
            return shape.patterns[0].translations(given, varying, fit)
        except CannotCalculate:
            return ()

    def _are_copies(self, formulas: Sequence[Formula]) -> list[bool]:
        """Whether each is the first, moved down to its row."""
        first, size = formulas[0], len(formulas)
        if first.kind == "shared":
            down, across = first.shift
            moves = enumerate(formulas, down)
            return [f.shift == (row, across) and f.text == first.text for row, f in moves]
        pieces: list[Piece] = []
        for at, part in enumerate(_PARTS.split(first.text)):
            pieces += _pieces_down(part, size) if part and at % 3 == 2 else [part or ""]
        return [f.text == text for f, text in zip(formulas, joined(pieces, size), strict=True)]

    def _fitted(self, shape: _Shape, given: list[object], array: bool) -> Translation:
        """The pattern that gives the translation becomes the shape's first."""
        patterns = shape.patterns
        for pattern in patterns:
            if translation := pattern.translation(given):
                if pattern is not patterns[0]:
                    patterns.remove(pattern)
                    patterns.insert(0, pattern)
                return translation
        pattern, translation = self._translator.pattern(shape.tree, given, array=array)
        patterns[:] = pattern, *patterns[:_MAX_PATTERNS]
        return translation

    def _recognise(self, formula: Formula, array: bool) -> _Recognised:
        if formula.kind == "data table":
            return None, []
        return (self._as_shared if formula.kind == "shared" else self._split)(formula, array)

    def _as_shared(self, formula: Formula, array: bool) -> _Recognised:
        key = formula.text, formula.place[0], array
        if (found := self._shared.get(key)) is None:
            shape, addresses = self._split(formula, array)
            found = self._shared[key] = shape, _Moving(addresses)
        shape, moving = found
        if not (shape and shape.sheets):
            return shape, []
        moved = moving.moved(*formula.shift)
        return (shape, moved.split(",")) if moved else (None, [])

    def _split(self, formula: Formula, array: bool) -> _Recognised:
        parts = _PARTS.split(formula.text)
        found = parts[2::3]
        addresses = list(filter(None, found))
        numbers = dict(zip(addresses, count()))
        parts[2::3] = [address and (":" in address, numbers[address]) for address in found]
        key = formula.place[0], array, *parts
        try:
            shape = self._shapes[key]
        except KeyError:
            shape = self._shapes[key] = self._shape(formula, addresses)
        return shape, [addresses[place] for place in shape.places] if shape else []

    def _shape(self, formula: Formula, addresses: list[str]) -> _Shape | None:
        """``None`` unless the parser finds just these addresses, each on one sheet."""
        shape = _Shape(parse(formula.text))
        nodes = [
            (node, address)
            for node in references(shape.tree)
            if (address := node["reference"].rpartition("!")[2]) in addresses
        ]
        if [address for _, address in nodes] != addresses:
            return None
        numbers: dict[tuple[int, str], int] = {}
        for place, (node, address) in enumerate(nodes):
            try:
                target = resolve(self._translator.book, node["reference"], formula.place)
            except CannotCalculate:
                return None
            if not isinstance(target, Area):
                return None
            node["address"] = numbers.setdefault((target.sheet, address), len(numbers))
            if len(numbers) > len(shape.places):
                shape.sheets.append(target.sheet)
                shape.places.append(place)
        return shape


def _pieces_down(address: str, size: int) -> list[Piece]:
    """An address, as it stands in each of so many rows."""
    parts = _MOVING_ROW.split(address)
    pieces: list[Piece] = list(parts)
    pieces[1::2] = [row_numbers(int(row), size) for row in parts[1::2]]
    return pieces


def _addresses_down(address: str, size: int) -> list[str]:
    return joined(_pieces_down(address, size), size)


def _areas_down(start: str, end: str, size: int, sheet: int) -> list[Area]:
    """The cells at an address that moves down, if it is ordinary all the way."""
    first, last = _ordinary_area(start, sheet), _ordinary_area(end, sheet)
    if first is None or last is None:
        return []
    if first == last:
        return [first]
    tops, bottoms = (count(first[edge], int(first[edge] < last[edge])) for edge in (1, 3))
    edges = repeat(sheet, size), tops, repeat(first.left), bottoms, repeat(first.right)
    return list(map(area_of, zip(*edges, strict=False)))


def _ordinary_area(address: str, sheet: int) -> Area | None:
    """The cells at an address that the engine can be given as it is written."""
    first, _, last = address.partition(":")
    top, left = bottom, right = _corner(first)
    if last:
        bottom, right = _corner(last)
        if bottom < top or not 1 < (bottom - top + 1) * (right - left + 1) <= limits.MAX_CELLS:
            return None
    if bottom >= LAST_ROW or right >= LAST_COLUMN:
        return None
    return Area(sheet, top, left, bottom, right)


@lru_cache(1 << 16)
def _corner(address: str) -> tuple[int, int]:
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]), column_number(letters.strip("$"))
