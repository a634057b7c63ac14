"""Rows that add up other rows, whatever they are called."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

_NAMES = re.compile(
    r"(grand|sub)?[ -]?(totals?|totale|totaal|totalt|sum|summe|suma|somme|gesamt(summe)?"
    r"|insgesamt|zwischensumme|razem|celkem|итого|всего|合计|合計|average|mean):?",
    re.IGNORECASE,
)
#: Printed parts are rounded, so their total may be off by this share of their sizes.
_ROUNDING = 0.01


class Row(NamedTuple):
    """What tells a total from a row of data."""

    names: Sequence[str]
    #: The cells that a total adds up, by column, and those that it would not, such as a life.
    amounts: Mapping[str, float]
    others: Mapping[str, float]
    #: Whether it has every cell that a row of data must have.
    is_complete: bool


class _Run:
    """Rows that another may add up: their numbers, and by column their amounts other than 0."""

    def __init__(self) -> None:
        self.numbers: list[int] = []
        self.counts: dict[str, int] = defaultdict(int)
        self.sums: dict[str, float] = defaultdict(float)
        self.sizes: dict[str, float] = defaultdict(float)

    def add(self, number: int, row: Row) -> None:
        self.numbers.append(number)
        for key, amount in row.amounts.items():
            self.counts[key] += bool(amount)
            self.sums[key] += amount
            self.sizes[key] += abs(amount)


def _columns_summed(row: Row, run: _Run) -> int:
    """How many amounts the row adds up; 0 if any of them is not a sum."""
    count, exact = 0, True
    for key, value in row.amounts.items():
        gap, size = abs(value - run.sums[key]), run.sizes[key]
        if gap > _ROUNDING * size:
            return 0
        count += run.counts[key] > 1
        exact = exact and gap <= 1e-12 * size
    return count if exact or count > 1 else 0


def totals(rows: Mapping[int, Row]) -> Iterator[tuple[int, bool, str]]:
    """The rows that look like totals: each one's number, whether that is sure, and why."""
    data, since, below_first = _Run(), _Run(), _Run()
    first, *rest = rows
    named = {n for n, row in rows.items() if any(map(_NAMES.fullmatch, row.names))}
    for number in rest:
        if number not in named:
            below_first.add(number, rows[number])
    for number, row in rows.items():
        if number in named:
            since = _Run()
            yield number, True, "is a total"
            continue
        for run in [below_first] if number == first else [since, data]:
            if count := _columns_summed(row, run):
                parts = [rows[each] for each in run.numbers]
                # Round numbers often make one row the sum of two others by chance.
                is_like_parts = bool(row.others) and not _adds_others(row, parts)
                is_bare = not row.others and all(part.others for part in parts)
                is_last = number == max(rows)
                stands_out = len(parts) > 2 or is_bare or (is_last and not is_like_parts)
                is_sure = not row.is_complete or (count > 1 and stands_out)
                yield number, is_sure, f"is a total of rows {run.numbers[0]} to {run.numbers[-1]}"
                break
        else:
            is_sure = False
        if is_sure:
            since = _Run()
        else:
            data.add(number, row)
            since.add(number, row)


def _adds_others(row: Row, parts: Sequence[Row]) -> bool:
    """A sum that was filled across adds up lives too."""
    return all(
        value == sum(part.others.get(key, 0) for part in parts) for key, value in row.others.items()
    )
