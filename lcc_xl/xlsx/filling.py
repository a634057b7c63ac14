"""The texts of many rows at once, in a fraction of the time that it takes to write each."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import repeat
from typing import TypeAlias

#: A piece of text that is the same in every row, or each row's own.
Piece: TypeAlias = str | Iterable[str]


def joined(pieces: Iterable[Piece], count: int) -> list[str]:
    """The text of each of so many rows."""
    columns: list[Iterable[str]] = []
    same = ""
    for piece in pieces:
        if isinstance(piece, str):
            same += piece
        else:
            columns += repeat(same), piece
            same = ""
    return list(map("".join, zip(*columns, repeat(same, count), strict=False)))


@lru_cache(64)
def row_numbers(first: int, count: int) -> Sequence[str]:
    return tuple(map(str, range(first, first + count)))
