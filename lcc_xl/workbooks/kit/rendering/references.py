"""Where each block stands, and the cells that the square brackets in a formula mean.

==================  ==========================================================
``[key]``           a figure's cell
``[table.a]``       a column; ``[table.a:b]`` is the block from column a to b
``[table.a#3]``     its third row; ``#0`` is its header, and ``#0:`` all with it
``[table.a#*]``     an editable table's column from its header to its closing row
``[@a]``            the cell in this row; ``[@table.a]`` in the same row of another table
``[^a]``            the cell in the row above
``[:a]``            the column from its first row down to this one
==================  ==========================================================

An alias is a defined name that formulas do not use: they get the cells that it stands for.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from lcc_xl.workbooks.kit.model import Block, Charts, Entry, Paragraph, Sheet, Table
from lcc_xl.xlsx.filling import Piece, row_numbers

_REFERENCE = re.compile(
    r'"[^"]*"|\[(?P<mark>[@^:]?)(?:(?P<table>\w+)\.)?(?P<first>\w+)(?::(?P<last>\w+))?'
    r"(?:#(?P<row>\d+|\*)(?P<onwards>:?))?]"
)
_WORD = re.compile(r'"[^"]*"|\[[^]]*]|(?<![\w.])[a-z][\w.]*')
#: Stands on each side of a row number that counts from the formula's own row.
_MOVES = "\0"


class Placed(NamedTuple):
    """A block with its sheet and its first row, which for a table is the header."""

    block: Block
    sheet: Sheet
    row: int

    @property
    def last_row(self) -> int:
        if isinstance(self.block, Table):
            return self.row + self.block.size + (self.block.has_totals or self.block.editable)
        return self.row + self.block.rows - 1 if isinstance(self.block, Charts) else self.row


def _stands_apart(before: Block | None, block: Block) -> bool:
    is_heading = [isinstance(b, Paragraph) and b.style == "heading" for b in (before, block)]
    if before is None or is_heading[0]:
        return is_heading[1]
    if isinstance(block, Table) and not isinstance(before, Paragraph):
        return True
    return is_heading[1] or isinstance(before, Table | Charts) or isinstance(block, Charts)


class Layout:
    """The places of all the blocks of a workbook."""

    def __init__(self, sheets: Sequence[Sheet], aliases: Mapping[str, str]) -> None:
        self._aliases = aliases
        self.placed: list[Placed] = []
        self._by_key: dict[str, Placed] = {}
        #: What each reference means, by the sheet and the table that it stands in.
        self._addresses: dict[tuple[int, str], dict[str, str]] = {}
        for sheet in sheets:
            row, before = 2, None
            for block in sheet.blocks:
                placed = Placed(block, sheet, row + _stands_apart(before, block))
                self.placed.append(placed)
                key = block.name if isinstance(block, Entry) else getattr(block, "key", "")
                if key and self._by_key.setdefault(key, placed) is not placed:
                    raise ValueError(f"the template declares {key} twice")
                row, before = placed.last_row + 1, block

    def resolve(self, formula: str, sheet: Sheet | None = None) -> str:
        """A formula outside any table, with cell addresses as they are written on ``sheet``."""
        return self._pattern(formula, sheet, "")

    def by_row(self, formula: str, sheet: Sheet, table: str, first: int, count: int) -> list[Piece]:
        """The formula with cell addresses, in ``count`` rows of ``table`` from index ``first``."""
        parts = self._pattern(formula, sheet, table).split(_MOVES)
        pieces: list[Piece] = list(parts)
        pieces[1::2] = [row_numbers(int(row) + first, count) for row in parts[1::2]]
        return pieces

    def _pattern(self, formula: str, sheet: Sheet | None, table: str) -> str:
        known = self._addresses.setdefault((id(sheet), table), {})

        def remembered(match: re.Match[str]) -> str:
            return known.get(match[0]) or known.setdefault(match[0], address(match))

        def address(match: re.Match[str]) -> str:
            if match["first"] is None:
                return match[0]
            is_figure = not (match["mark"] or match["table"])
            target = self._by_key[match["first"] if is_figure else match["table"] or table]
            column = "A" if isinstance(target.block, Paragraph) else "B"
            cells = f"${column}${target.row}" if is_figure else _cells(target, match)
            if target.sheet is sheet:
                return cells
            name = target.sheet.name
            return f"{name}!{cells}" if name.isalpha() else f"'{name}'!{cells}"

        formula = _WORD.sub(lambda word: self._aliases.get(word[0], word[0]), formula)
        return _REFERENCE.sub(remembered, formula)


def _cells(target: Placed, match: re.Match[str]) -> str:
    assert isinstance(target.block, Table)
    keys = [column.key for column in target.block.columns]
    left, right = (
        get_column_letter(keys.index(key) + 1)
        for key in (match["first"], match["last"] or match["first"])
    )
    top, bottom = f"${target.row + 1}", f"${target.row + target.block.size}"
    here = f"{_MOVES}{target.row + 1 - (match['mark'] == '^')}{_MOVES}"
    if match["mark"] == ":":
        return f"${left}{top}:${right}{here}"
    if match["mark"]:
        top = bottom = here
    elif match["row"] == "*":
        top, bottom = f"${target.row}", f"${target.row + target.block.size + 1}"
    elif match["row"]:
        top = f"${target.row + int(match['row'])}"
        bottom = bottom if match["onwards"] else top
    first, last = f"${left}{top}", f"${right}{bottom}"
    return first if first == last else f"{first}:{last}"
