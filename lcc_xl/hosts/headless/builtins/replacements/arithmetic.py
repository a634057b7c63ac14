"""Rounding to a multiple, and arithmetic on whole numbers and on arrays."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from operator import mul
from typing import Any

from lcc_xl.hosts.headless.builtins.corrections import as_shown
from lcc_xl.hosts.headless.builtins.replacements.arguments import (
    BAD_NUMBER,
    BAD_VALUE,
    BY_ZERO,
    NUMBERS,
    cells,
    number,
    of_numbers,
    without_error,
)
from lcc_xl.hosts.headless.engine import as_grid


def _multiple(number: float, step: float, whole: Callable[[float], int]) -> float:
    return as_shown(whole(as_shown(number / step)) * step) if step else 0.0


def _ceiling(number: float, step: float) -> Any:
    return BAD_NUMBER if number > 0 > step else _multiple(number, step, math.ceil)


def _floor(number: float, step: float) -> Any:
    if number and not step:
        return BY_ZERO
    return BAD_NUMBER if number > 0 > step else _multiple(number, step, math.floor)


def _ceiling_math(number: float, step: float = 1.0, away: float = 0.0) -> float:
    return _multiple(number, abs(step), math.floor if number < 0 and away else math.ceil)


def _floor_math(number: float, step: float = 1.0, toward: float = 0.0) -> float:
    return _multiple(number, abs(step), math.ceil if number < 0 and toward else math.floor)


def _power(base: float, exponent: float) -> Any:
    if not base and exponent <= 0:
        return BY_ZERO if exponent else BAD_NUMBER
    is_odd_root = base < 0 and exponent and as_shown(1 / exponent) % 2 == 1
    return -((-base) ** exponent) if is_odd_root else base**exponent


def _of_whole_numbers(function: Callable[..., int], *values: Any) -> Any:
    given = [number(cell) for value in values for cell in cells(value) if cell is not None]
    return BAD_NUMBER if min(given, default=0) < 0 else float(function(*map(int, given)))


def _of_square(function: str, value: Any) -> Any:
    """A function of `numpy.linalg`. NumPy is slow to load, and few workbooks need it."""
    import numpy as np

    grid = as_grid(value)
    if len(grid) != len(grid[0]) or not NUMBERS.issuperset(map(type, without_error(cells(value)))):
        return BAD_VALUE
    try:
        return getattr(np.linalg, function)(grid).tolist()
    except np.linalg.LinAlgError:
        return BAD_NUMBER


def _sum_product(*values: Any) -> Any:
    arrays = list(map(cells, values))
    if len({(len(grid), len(grid[0])) for grid in map(as_grid, values)}) != 1:
        return BAD_VALUE
    for index, array in enumerate(arrays):
        if not NUMBERS.issuperset(map(type, array)):
            arrays[index] = [c if type(c) in NUMBERS else 0.0 for c in without_error(array)]
    return float(sum(map(math.prod, zip(*arrays, strict=True))))


def _matrix_product(left: Any, right: Any, *, turned: bool = False) -> Any:
    """With ``turned``, the left one is transposed first."""
    rows = list(zip(*as_grid(left), strict=True)) if turned else as_grid(left)
    every = cells(rows) + cells(right)
    if not NUMBERS.issuperset(map(type, every)):
        without_error(every)
        return BAD_VALUE
    columns = list(zip(*as_grid(right), strict=True))
    if len(rows[0]) != len(columns[0]):
        return BAD_VALUE
    return [[float(sum(map(mul, row, column))) for column in columns] for row in rows]


def _take(value: Any, *counts: Any) -> Any:
    without_error([value, *counts])
    if not counts or not all(type(count) in NUMBERS and int(count) for count in counts):
        return BAD_VALUE
    rows, columns, *_ = (slice(int(n)) if n > 0 else slice(int(n), None) for n in (*counts, 1e9))
    return [row[columns] for row in as_grid(value)[rows]]


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "CEILING": of_numbers(_ceiling),
    "CEILING.MATH": of_numbers(_ceiling_math),
    "CEILING.PRECISE": of_numbers(_ceiling_math),
    "DAYS": of_numbers(lambda end, start: float(int(end) - int(start))),
    "FLOOR": of_numbers(_floor),
    "FLOOR.MATH": of_numbers(_floor_math),
    "FLOOR.PRECISE": of_numbers(_floor_math),
    "GCD": partial(_of_whole_numbers, math.gcd),
    "LCM": partial(_of_whole_numbers, math.lcm),
    "MDETERM": partial(_of_square, "det"),
    "MINVERSE": partial(_of_square, "inv"),
    "MMULT": _matrix_product,
    "POWER": of_numbers(_power),
    "SUMPRODUCT": _sum_product,
    "TAKE": _take,
}
#: Each stands for two calls, one inside the other.
FUSED: dict[str, Callable[..., Any]] = {"MMULT_TRANSPOSE": partial(_matrix_product, turned=True)}
