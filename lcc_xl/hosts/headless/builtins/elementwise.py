"""Apply a built-in function to each value of an array, as Excel does and the engine does not.

Left alone, the engine gives one FALSE for ``ISNUMBER(A1:A9)`` and #VALUE! for ``ABS(A1:A9)``.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from functools import cache
from inspect import CO_VARARGS
from itertools import chain
from typing import Any

from lcc_xl.errors import UserError
from lcc_xl.hosts.headless import engine
from lcc_xl.hosts.headless.builtins import call_text
from lcc_xl.hosts.headless.builtins.corrections import LAST_DAY, as_shown
from lcc_xl.hosts.headless.builtins.replacements import own_name
from lcc_xl.hosts.headless.builtins.replacements.arguments import MISSING, NUMBERS
from lcc_xl.xlsx.areas import LAST_ROW, Area

_VARYING = "vtc"
_MARCH_1900 = 61


def _on(kind: type, function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda value: function(value) if type(value) is kind else None


def _remainder(number: Any, divisor: Any) -> float | None:
    are_small = type(number) is type(divisor) is float and divisor and -1e9 < number < 1e9
    return number % divisor if are_small and number.is_integer() and divisor.is_integer() else None


def _chosen(index: Any, *values: Any) -> Any:
    return values[int(index) - 1] if type(index) is float and 1 <= index <= len(values) else None


def _of_date(part: str) -> Callable[[Any], Any]:
    def read(serial: float) -> float | None:
        if not _MARCH_1900 <= serial <= LAST_DAY or serial % 1:
            return None
        return float(getattr(date(1899, 12, 30) + timedelta(serial), part))

    return _on(float, read)


#: The plain cases of common functions, which need no formula. ``None`` leaves one to the engine.
SHORT_CUTS: dict[str, Callable[..., Any]] = {
    "ABS": _on(float, abs),
    "CHOOSE": _chosen,
    "INT": _on(float, lambda number: float(math.floor(as_shown(number)))),
    "ISBLANK": lambda value: value is None,
    "ISERROR": lambda value: type(value) is dict,
    "ISLOGICAL": lambda value: type(value) is bool,
    "ISNUMBER": lambda value: type(value) in NUMBERS,
    "ISTEXT": lambda value: type(value) is str,
    "LEN": _on(str, lambda text: float(len(text)) if text.isascii() else None),
    "MOD": _remainder,
    "MONTH": _of_date("month"),
    "NOT": _on(bool, lambda value: not value),
    "TRIM": _on(str, lambda text: text if text == " ".join(text.split()) else None),
    "YEAR": _of_date("year"),
}


def spread(grid: Sequence[Sequence[Any]], row: int, column: int, missing: Any) -> Any:
    """The value at a position, where a single row or column repeats without end."""
    row, column = row if len(grid) > 1 else 0, column if len(grid[0]) > 1 else 0
    return grid[row][column] if row < len(grid) and column < len(grid[0]) else missing


def apply(
    name: str,
    kinds: str,
    arguments: Sequence[Any],
    functions: Mapping[str, Callable[..., Any]],
    tag: str,
    date1904: bool,
) -> Any:
    """``kinds`` has the letters of `signatures`, and ``-`` for an omitted argument.

    ``functions`` has those that the formula of that ``tag`` may call back.
    """
    grids = [engine.as_grid(value) for value in arguments]
    varying = [index for index, kind in enumerate(kinds) if kind in _VARYING]
    if any(len(grids[index]) > 1 or len(grids[index][0]) > 1 for index in varying):
        # Only then is a range that CHOOSE passes on taken value by value, and not whole.
        varying += [index for index, kind in enumerate(kinds) if kind == "p"]
    height = max(len(grids[index]) for index in varying)
    width = max(len(grids[index][0]) for index in varying)
    if height * width > LAST_ROW:
        raise UserError(f"{name} is applied to more than {LAST_ROW:,} values, which is the limit")
    columns = [_in_line(grids[index], height, width) for index in varying]
    values: list[Any] = [None] * (height * width)
    short_cut = None if date1904 else SHORT_CUTS.get(name)
    if short_cut and len(varying) == len(kinds) and _takes(short_cut, len(kinds)):
        values = list(map(short_cut, *columns))
    elif name == "LOOKUP" and "-" not in kinds:
        own = functions[own_name(name)]
        values = list(map(_on(float, cache(lambda key: own(key, *arguments[1:]))), *columns))
    if None in values:
        left = [at for at, value in enumerate(values) if value is None]
        cases = [[column[at] for column in columns] for at in left]
        sheet = _Cases(kinds, grids, varying, date1904)
        formula = call_text.call(name, sheet.texts, tag, date1904)
        results = sheet.results(formula, cases, functions, repeat=name == "RANDBETWEEN")
        if len(values) == 1:
            return results[0]
        for at, result in zip(left, results, strict=True):
            values[at] = engine.as_grid(result)[0][0]
    if len(values) == 1:
        return values[0]
    return list(map(list, zip(*[iter(values)] * width, strict=True)))


def _takes(function: Callable[..., Any], count: int) -> bool:
    """Whether a function can be called with so many arguments."""
    code = function.__code__
    return count >= code.co_argcount if code.co_flags & CO_VARARGS else count == code.co_argcount


def _in_line(grid: list[list[Any]], height: int, width: int) -> list[Any]:
    if (len(grid), len(grid[0])) == (height, width):
        return list(chain.from_iterable(grid))
    if len(grid) == 1 and len(grid[0]) in (1, width):
        return grid[0] * (height * width // len(grid[0]))
    if (len(grid), len(grid[0])) == (height, 1):
        return list(chain.from_iterable(row * width for row in grid))
    return [spread(grid, row, column, MISSING) for row in range(height) for column in range(width)]


class _Cases:
    """A workbook with a row for each case, and a sheet for each argument that they share."""

    def __init__(
        self, kinds: str, grids: list[list[list[Any]]], varying: list[int], date1904: bool
    ) -> None:
        self._workbook = workbook = engine.empty_workbook(date1904)
        #: The arguments, with ``{0}`` for the row.
        self.texts = []
        for index, (kind, grid) in enumerate(zip(kinds, grids, strict=True)):
            if index in varying:
                self.texts.append(Area.at((0, 1, varying.index(index) + 2)).a1[:-1] + "{0}")
            elif kind == "-":
                self.texts.append("")
            else:
                workbook.add_sheet(engine.sheet_name(index))
                workbook.set_values_batch(engine.sheet_name(index), 1, 1, grid)
                self.texts.append(engine.address(Area.at((index, 1, 1), len(grid), len(grid[0]))))

    def results(
        self,
        formula: str,
        cases: list[list[Any]],
        functions: Mapping[str, Callable[..., Any]],
        repeat: bool,
    ) -> list[Any]:
        """The formula's result in each case. Like cases are calculated once, unless ``repeat``."""
        # repr keeps TRUE apart from 1.
        keys = range(len(cases)) if repeat else list(map(repr, cases))
        distinct: dict[object, list[Any]] = dict(zip(keys, cases, strict=True))
        workbook, rows = self._workbook, range(1, len(distinct) + 1)
        for name, function in functions.items():
            if f"{name}(" in formula:
                workbook.register_function(name, function)
        kept: dict[float, Any] = {}
        workbook.register_function("X_KEEP", kept.__setitem__)
        workbook.add_sheet("Cases")
        workbook.set_values_batch("Cases", 1, 2, list(distinct.values()))
        workbook.set_formulas_batch(
            "Cases", 1, 1, [[f"=X_KEEP({row},{formula.format(row)})"] for row in rows]
        )
        workbook.evaluate_all()
        values = [kept[row] if row in kept else workbook.get_value("Cases", row, 1) for row in rows]
        by_key = dict(zip(distinct, values, strict=True))
        return [by_key[key] for key in keys]
