"""Column widths, row heights and chart sizes, which a generated file has to estimate."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest

from lcc_xl.workbooks.kit.model import (
    Calc,
    Charts,
    Column,
    Entry,
    Figure,
    Fixed,
    Input,
    Link,
    Sheet,
    Table,
)
from lcc_xl.workbooks.kit.rules import MONEY, Number

#: Widths are in characters, and heights in points.
PORTRAIT_WIDTH = 150
CHART_ROW = 16
_NUMBER, _AMOUNT, _WORDS, _WIDEST = 12.0, 15.0, 30.0, 90.0
_USUAL_DIGITS = len("9,999,999,999")
#: No column is widened for a number past this.
_LARGEST = 1e24
_EMU_A_CHARACTER = 7 * 9525
#: A formula's reference to a column, unless it is only compared.
_PASSED_ON = re.compile(r"(?<![=<>])\[@?(?:(\w+)\.)?(\w+)(?:#\*|#[1-9]\d*)?](?![=<>])")


def holds_words(column: Column) -> bool:
    if isinstance(column, Input):
        return not isinstance(column.rule, Number)
    if isinstance(column, Fixed):
        return any(isinstance(value, str) for value in column.values)
    return column.text


def is_hidden(column: Column) -> bool:
    return isinstance(column, Calc) and column.hidden


def as_shown(text: str) -> str:
    """A text at about the length that it will have on the sheet."""
    if text.startswith("="):
        return "x" * 20
    return re.sub(r"\{[^}]*}", lambda found: "x" * min(7 + len(found[0]) // 12, 70), text)


class Sizes:
    """What the figures and names that a workbook holds ask of its columns."""

    def __init__(
        self, sheets: Sequence[Sheet], aliases: Mapping[str, str], to_come: Iterable[object]
    ) -> None:
        blocks = [block for sheet in sheets for block in sheet.blocks]
        tables = [block for block in blocks if isinstance(block, Table)]
        self._aliases = aliases
        self._columns = {(t.key, column.key): (t, column) for t in tables for column in t.columns}
        self._longest: dict[tuple[str, str], int] = {}
        values = [value for table in tables for row in table.records for value in row.values()]
        values += [block.value for block in blocks if isinstance(block, Entry)]
        numbers = [value for value in (*values, *to_come) if isinstance(value, float | int)]
        largest = max(map(abs, numbers), default=0)
        #: How much wider than usual amounts must be, as in a currency that counts in trillions.
        self.extra_digits = max(0, len(f"{min(largest, _LARGEST):,.0f}") - _USUAL_DIGITS)

    def longest(self, table: Table, column: Column) -> int:
        """Its longest text. A formula's is that of the columns of words that it passes on."""
        key = table.key, column.key
        if key not in self._longest:
            self._longest[key] = 0  # A column may refer to itself.
            self._longest[key] = max(self._lengths(table, column), default=0)
        return self._longest[key]

    def _lengths(self, table: Table, column: Column) -> Iterator[int]:
        if not isinstance(column, Calc):
            given = [record.get(column.key) for record in table.records]
            values = column.values if isinstance(column, Fixed) else given
            yield from (len(value) for value in values if isinstance(value, str))
        elif column.text and isinstance(formula := column.formula_at(0), str):
            formula = re.sub(r"\w+", lambda word: self._aliases.get(word[0], word[0]), formula)
            for other, key in _PASSED_ON.findall(formula):
                if source := self._columns.get((other or table.key, key)):
                    yield self.longest(*source)


def _width(table: Table, column: Column, sizes: Sizes) -> float:
    if holds_words(column):
        return min(max(column.width or _WORDS, sizes.longest(table, column) + 2), _WIDEST)
    rule = column.rule if isinstance(column, Input) else column
    format = getattr(rule, "format", "").partition(";")[0]
    usual = max(column.width, _AMOUNT) if format == MONEY else column.width or _NUMBER
    return usual + sizes.extra_digits * format.startswith(MONEY)


def column_widths(sheet: Sheet, sizes: Sizes) -> list[float]:
    """Widths that suit every block of the sheet, with room for its text and its charts."""
    wishes: list[list[float]] = []
    least = 72.0
    for block in sheet.blocks:
        if isinstance(block, Table):
            wishes.append(
                [_width(block, column, sizes) for column in block.columns if not is_hidden(column)]
            )
        elif isinstance(block, Entry | Figure):
            words = block.value if isinstance(block, Entry) and isinstance(block.value, str) else ""
            cell = max(_AMOUNT + sizes.extra_digits, min(len(words) + 2, _WIDEST))
            wishes.append([min(len(as_shown(block.label)) + 1, 46), cell])
        elif isinstance(block, Charts):
            least = 132
        elif isinstance(block, Link):
            wishes.append([len(block.sheet) + 3])
    widths = [max(column) for column in zip_longest(*wishes, fillvalue=0.0)]
    if not widths:
        return [_NUMBER] * 9
    units = [len(as_shown(b.unit)) for b in sheet.blocks if isinstance(b, Entry | Figure)]
    least = max(least, sum(widths[:2]) + 0.9 * max(units, default=0) + 2)
    tables = [block for block in sheet.blocks if isinstance(block, Table)]
    while sum(widths) < least and not any(is_hidden(table.columns[-1]) for table in tables):
        widths.append(_NUMBER)
    return widths


def height(text: str, width: float, size: float, lines: int = 0) -> float:
    """The height of text of this font size, wrapped to a width."""
    letters = int(width * 11.6 / size)
    paragraphs = as_shown(text.replace("{CHAR(10)}", "\n")).split("\n")
    lines = lines or sum(_lines(each, letters) for each in paragraphs) or 1
    return round(lines * size * 1.3 + 2, 1)


def _lines(paragraph: str, letters: int) -> int:
    is_short = len(paragraph) <= letters
    return bool(paragraph.strip()) if is_short else len(textwrap.wrap(paragraph, letters))


def side_by_side(widths: Sequence[float], count: int) -> Iterator[list[tuple[int, int]]]:
    """The two edges of each of ``count`` charts, each as a column from 0 and an offset in it."""

    def edge(distance: float) -> tuple[int, int]:
        column = 0
        while column < len(widths) - 1 and distance >= widths[column]:
            column, distance = column + 1, distance - widths[column]
        return column, round(distance * _EMU_A_CHARACTER)

    gap = 1.0
    each = (sum(widths) - gap * (count - 1)) / count
    for index in range(count):
        yield [edge(index * (each + gap)), edge(index * (each + gap) + each)]
