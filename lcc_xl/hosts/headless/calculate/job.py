"""A formula, and how its calculation stands."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from lcc_xl.functions.values import CellError
from lcc_xl.hosts.headless.translate.translator import Translation
from lcc_xl.xlsx.areas import Area
from lcc_xl.xlsx.sheet import Formula

#: A group ends after so many rows. It divides a sheet's, so that none runs into the next column.
_LONGEST = 1024
#: Fewer formulas are quicker to translate one by one.
_SHORTEST = 6
#: So much of a formula tells it from most others. Its translation compares the whole.
_TELLING = 64


@dataclass(slots=True, eq=False)
class Job:
    #: Counts the workbook's cells down each column in turn.
    number: int
    formula: Formula
    #: The cells that its result fills now.
    area: Area
    spills: bool
    translation: Translation
    #: Why it keeps its stored value, if it does.
    refusal: CellError | None = None
    #: Whether that value is missing or out of date, as it is once an input has changed.
    stale: bool = False
    #: Why its result cannot spill, if it cannot.
    blocked: CellError | None = None

    @property
    def tag(self) -> str:
        """A formula that gives its number, and is the same all down its column."""
        return f"ROW()+{self.number - self.formula.place[1]}"

    @property
    def is_array(self) -> bool:
        return self.spills or self.formula.kind in ("array", "data table")

    @property
    def is_single(self) -> bool:
        """Whether it fills its own cell and can fill no other, as most array formulas do too."""
        _, top, left, bottom, right = self.area
        return top == bottom and left == right and not self.spills

    def keep(self, refusal: CellError) -> None:
        """Leave it as the file has it."""
        self.refusal, self.blocked = refusal, None
        self.area, self.spills = self.formula.area, self.formula.kind == "spill"


def one_below_another(jobs: Iterable[Job]) -> list[list[Job]]:
    """The groups that may have been filled down."""
    groups: list[list[Job]] = []
    #: Each group, by the number of the cell under it.
    waiting: dict[int, list[Job]] = {}
    for job in jobs:
        group = waiting.pop(job.number, None)
        if group and _are_alike(group[-1], job):
            group.append(job)
        else:
            groups.append(group := [job])
        if job.number % _LONGEST:
            waiting[job.number + 1] = group
    # The first row is often unlike the rest, as a running total's is: its range has one cell.
    return [group[1:] for group in groups if len(group) >= _SHORTEST]


def _are_alike(above: Job, below: Job) -> bool:
    """Whether two formulas are of one length, or else start alike but for digits."""
    one, other = above.formula.element, below.formula.element
    return above.spills == below.spills and (len(one) == len(other) or _start(one) == _start(other))


def _start(element: bytes) -> bytes:
    return element[: 2 * _TELLING].translate(None, b"0123456789")[:_TELLING]
