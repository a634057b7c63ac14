"""The kinds of argument. A method's annotations tell every other layer how to read its inputs."""

from __future__ import annotations

import enum
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
#: A float for one case, or an array with one value for each broadcast case.
Numbers: TypeAlias = float | Array


class Shape(enum.Enum):
    """What one case of an argument holds. The values are the words of the help text."""

    NUMBER = "number"
    YEARLY = "number or yearly series"
    SERIES = "series"
    KEYWORD = "keyword"
    NAMES = "names"
    TABLE = "table"


@dataclass(frozen=True)
class Kind:
    """What an argument takes."""

    shape: Shape
    #: A fraction, which people mistype as 5 for 5%.
    fraction: Literal["rate", "share"] | None = None
    whole: bool = False
    #: A keyword may stand in place of the numbers.
    or_keyword: bool = False
    #: A blank has a meaning of its own, even where the argument is required.
    may_be_blank: bool = False
    #: Giving this argument turns a result of one number into a table.
    makes_table: bool = False

    @property
    def has_years(self) -> bool:
        """Whether the last axis belongs to the argument itself, not to the cases."""
        return self.shape in (Shape.YEARLY, Shape.SERIES)


Number: TypeAlias = Annotated[ArrayLike, Kind(Shape.NUMBER)]
Whole: TypeAlias = Annotated[ArrayLike, Kind(Shape.NUMBER, whole=True)]
Rate: TypeAlias = Annotated[ArrayLike, Kind(Shape.NUMBER, "rate")]
Share: TypeAlias = Annotated[ArrayLike, Kind(Shape.NUMBER, "share")]
Yearly: TypeAlias = Annotated[ArrayLike, Kind(Shape.YEARLY)]
YearlyShare: TypeAlias = Annotated[ArrayLike, Kind(Shape.YEARLY, "share")]
Series: TypeAlias = Annotated[ArrayLike, Kind(Shape.SERIES)]
#: A series in which ``None`` or a masked entry means something other than 0.
Gapped: TypeAlias = Annotated[
    ArrayLike | Sequence[float | None], Kind(Shape.SERIES, may_be_blank=True)
]
Keyword: TypeAlias = Annotated[str, Kind(Shape.KEYWORD)]
TableSwitch: TypeAlias = Annotated[str, Kind(Shape.KEYWORD, makes_table=True)]
Compounding: TypeAlias = Annotated[ArrayLike | str, Kind(Shape.NUMBER, or_keyword=True)]
Depreciation: TypeAlias = Annotated[ArrayLike | str, Kind(Shape.SERIES, "share", or_keyword=True)]
Names: TypeAlias = Annotated[Sequence[str], Kind(Shape.NAMES)]
CostTable: TypeAlias = Annotated[Mapping[str, ArrayLike], Kind(Shape.TABLE)]
