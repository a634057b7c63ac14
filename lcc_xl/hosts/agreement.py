"""Whether two hosts give the same answers."""

from __future__ import annotations

import math
from collections.abc import Sequence

from lcc_xl.functions.values import Cell, Result

TOLERANCE = 1e-9


def as_rows(result: Result) -> Sequence[Sequence[Cell]]:
    """A result as a grid, even if it is one value."""
    return result if isinstance(result, list) else [[result]]


def same_cell(one: Cell, other: Cell) -> bool:
    """Whether two values agree; numbers to `TOLERANCE` of their size."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=TOLERANCE)
    return type(one) is type(other) and one == other


def same_result(one: Result, other: Result) -> bool:
    """Whether two results have the same shape and agree in every cell."""
    rows, other_rows = as_rows(one), as_rows(other)
    return len(rows) == len(other_rows) and all(
        len(row) == len(other_row) and all(map(same_cell, row, other_row))
        for row, other_row in zip(rows, other_rows, strict=True)
    )
