"""The neutral form of cell values, which every host converts to and from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

VALUE = "#VALUE!"
NUM = "#NUM!"
NOT_AVAILABLE = "#N/A"


@dataclass(frozen=True, slots=True)
class CellError:
    """An error value: its code as a sheet shows it, and in a result the reason for it."""

    code: str
    reason: str = field(default="", compare=False)


#: ``None`` is a blank cell or an omitted argument. A date arrives as its serial number.
Cell: TypeAlias = float | str | bool | CellError | None
#: A range or an array, as a list or tuple of rows of equal length.
Grid: TypeAlias = Sequence[Sequence[Cell]]
Argument: TypeAlias = Cell | Grid
#: What a function gives: never a blank, a NaN or an infinity, and never a grid of one cell.
Scalar: TypeAlias = float | str | CellError
Result: TypeAlias = Scalar | list[list[Scalar]]
