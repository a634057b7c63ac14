"""Rectangles of cells, and their A1 notation."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache, partial
from itertools import product
from typing import NamedTuple, TypeAlias

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

#: A sheet's index from 0, then a row and a column from 1.
Place: TypeAlias = tuple[int, int, int]

_CELLS = re.compile(
    r"(\$?)([A-Za-z]{1,3})(\$?)([0-9]{1,7})(?::(\$?)([A-Za-z]{1,3})(\$?)([0-9]{1,7}))?"
)
_COLUMNS = re.compile(r"(\$?[A-Za-z]{1,3}):(\$?[A-Za-z]{1,3})")
_ROWS = re.compile(r"(\$?[0-9]{1,7}):(\$?[0-9]{1,7})")


class Area(NamedTuple):
    """A rectangle on one sheet, its edges included."""

    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def at(cls, place: Place, height: int = 1, width: int = 1) -> Area:
        sheet, row, column = place
        return cls(sheet, row, column, row + height - 1, column + width - 1)

    @property
    def corner(self) -> Place:
        return self.sheet, self.top, self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def a1(self) -> str:
        _, top, left, bottom, right = self
        if top == bottom and left == right:
            return f"{column_letters(left)}{top}"
        return f"{column_letters(left)}{top}:{column_letters(right)}{bottom}"

    def places(self) -> Iterable[Place]:
        """Its cells, row by row."""
        if self.top == self.bottom and self.left == self.right:
            return (self[:3],)
        rows, columns = range(self.top, self.bottom + 1), range(self.left, self.right + 1)
        return product((self.sheet,), rows, columns)

    def holds(self, place: Place) -> bool:
        sheet, row, column = place
        return (
            sheet == self.sheet
            and self.top <= row <= self.bottom
            and self.left <= column <= self.right
        )

    def overlap(self, other: Area) -> Area | None:
        top, left = max(self.top, other.top), max(self.left, other.left)
        bottom, right = min(self.bottom, other.bottom), min(self.right, other.right)
        if self.sheet != other.sheet or top > bottom or left > right:
            return None
        return Area(self.sheet, top, left, bottom, right)

    def span(self, other: Area) -> Area:
        """The smallest area around both."""
        top, left = min(self.top, other.top), min(self.left, other.left)
        bottom, right = max(self.bottom, other.bottom), max(self.right, other.right)
        return Area(self.sheet, top, left, bottom, right)


#: The area with these five numbers, in a third of the time that `Area` takes.
area_of: Callable[[Iterable[int]], Area] = partial(tuple.__new__, Area)


def whole_sheet(sheet: int) -> Area:
    return Area(sheet, 1, 1, LAST_ROW, LAST_COLUMN)


@cache
def column_letters(column: int) -> str:
    rest, letter = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + letter)


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


@lru_cache(4096)
def parse_area(text: str, sheet: int, shift: tuple[int, int] = (0, 0)) -> Area | None:
    """Read ``A1``, ``A1:B2``, ``A:B`` or ``1:2``; give ``None`` for other text.

    Edges with no ``$`` move down and right by ``shift``, wrapping round the sheet.
    """
    match = _CELLS.fullmatch(text)
    if match is None:
        if match := _COLUMNS.fullmatch(text):
            return parse_area(f"{match[1]}$1:{match[2]}${LAST_ROW}", sheet, shift)
        if match := _ROWS.fullmatch(text):
            return parse_area(f"$A{match[1]}:$XFD{match[2]}", sheet, shift)
        return None
    parts = match.groups()
    if parts[5] is None:
        parts = parts[:4] * 2
    top, bottom = int(parts[3]), int(parts[7])
    left, right = column_number(parts[1]), column_number(parts[5])
    if not (0 < top <= LAST_ROW >= bottom > 0 and left <= LAST_COLUMN >= right):
        return None
    down, across = shift
    if down:
        top = top if parts[2] else (top + down - 1) % LAST_ROW + 1
        bottom = bottom if parts[6] else (bottom + down - 1) % LAST_ROW + 1
    if across:
        left = left if parts[0] else (left + across - 1) % LAST_COLUMN + 1
        right = right if parts[4] else (right + across - 1) % LAST_COLUMN + 1
    if top > bottom:
        top, bottom = bottom, top
    if left > right:
        left, right = right, left
    return Area(sheet, top, left, bottom, right)
