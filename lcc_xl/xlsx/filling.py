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
    texts, columns = [""], []
    for piece in pieces:
        if isinstance(piece, str):
            texts[-1] += piece
        else:
            columns.append(piece)
            texts.append("")
    if columns and all(column is columns[0] for column in columns):
        return list(map(str.join, columns[0], repeat(texts, count)))
    sames = [repeat(text, count) for text in texts]
    mixed = [each for pair in zip(sames, columns, strict=False) for each in pair]
    return list(map("".join, zip(*mixed, sames[-1], strict=False)))


@lru_cache(64)
def row_numbers(first: int, count: int) -> Sequence[str]:
    return tuple(map(str, range(first, first + count)))
