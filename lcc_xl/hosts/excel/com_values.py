"""Cell values as COM carries them, to and from the neutral form."""

from __future__ import annotations

import datetime
from decimal import Decimal
from typing import Any

from lcc_xl.functions.values import NUM, VALUE, Argument, Cell, CellError, Result, Scalar

#: Excel's XlCVError numbers.
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    VALUE: 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    NUM: 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
    "#BUSY!": 2051,
}
_ERROR_CODES = {number: code for code, number in ERROR_NUMBERS.items()}
# An error arrives as the integer 0x800A0000 plus its number; a cell's number is always a float.
_FIRST_ERROR = 0x800A0000 - 2**32
_DAY_ZERO = datetime.datetime(1899, 12, 30)


def from_com(value: Any) -> Argument:
    """An argument: one value, a tuple of rows, or a flat tuple for an array of one row."""
    if not isinstance(value, tuple | list):
        return _cell(value)
    rows = value if value and isinstance(value[0], tuple | list) else [value]
    return [[cell if type(cell) is float else _cell(cell) for cell in row] for row in rows]


def to_com(result: Result) -> float | str | list[list[float | str]]:
    """A result as the add-in's wrappers read it.

    xlwings cannot return an error value, so one travels as text, such as ``#NUM! 2036``: were it
    a number, a wrapper that did not know this would show it as a cost. Real text that starts with
    ``#`` or an apostrophe gets an apostrophe in front.
    """
    if isinstance(result, list):
        return [[_scalar(value) for value in row] for row in result]
    return _scalar(result)


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, int) and 0 <= value - _FIRST_ERROR <= 0xFFFF:
        return CellError(_ERROR_CODES.get(value - _FIRST_ERROR, VALUE))
    if isinstance(value, int | float | Decimal):
        return float(value)
    if isinstance(value, datetime.datetime):
        return (value.replace(tzinfo=None) - _DAY_ZERO) / datetime.timedelta(days=1)
    return CellError(VALUE)


def _scalar(value: Scalar) -> float | str:
    if isinstance(value, CellError):
        return f"{value.code} {ERROR_NUMBERS[value.code]}"
    if isinstance(value, str):
        return f"'{value}" if value.startswith(("#", "'")) else value
    return value
