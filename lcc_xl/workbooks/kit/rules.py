"""What an input may hold. One rule yields the cell's validation, its check and its import."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

MAX_LIFE = 60

MONEY = "#,##0"
MONEY_1 = "#,##0.0"
MONEY_2 = "#,##0.00"
PER_UNIT = "#,##0.0000"
FACTOR = "0.0000"
PERCENT = "0.0%"
PERCENT_2 = "0.00%"
WHOLE = "0"
PLAIN = "General"

#: Far beyond any real amount. A validation needs some limit in order to refuse text.
_HUGE = 1e18


@dataclass(frozen=True)
class Number:
    """A number from ``least`` to ``most``; with ``above``, any number above ``least``."""

    format: str = MONEY
    least: float = -_HUGE
    most: float = _HUGE
    whole: bool = False
    above: bool = False

    @property
    def is_percent(self) -> bool:
        return "%" in self.format

    @property
    def limits(self) -> tuple[float | None, float | None]:
        """The least and the most, with ``None`` where there is no real limit."""
        return (
            self.least if self.least > -_HUGE else None,
            self.most if self.most < _HUGE else None,
        )

    @property
    def wording(self) -> str:
        low, high = (
            f"{x:.0%}" if self.is_percent else f"{x:,.0f}" for x in (self.least, self.most)
        )
        noun = "a whole number" if self.whole else "a number"
        if self.above:
            return f"{noun} above {low}"
        if self.is_percent:
            return f"a percentage from {low} to {high}"
        if self.most < _HUGE:
            return f"{noun} from {low} to {high}"
        return noun if self.least == -_HUGE else f"{noun}, {low} or more"

    def allows(self, value: float) -> bool:
        high_enough = value > self.least if self.above else value >= self.least
        return high_enough and value <= self.most and not (self.whole and value % 1)


@dataclass(frozen=True)
class Choice:
    """One of a few words, in any letter case."""

    options: tuple[str, ...]

    @property
    def wording(self) -> str:
        return f"one of {', '.join(self.options)}"


@dataclass(frozen=True)
class Text:
    """A label. With ``among``, it must stand exactly once in the column of that defined name."""

    among: str = ""
    #: Whether the cell offers that column's names in a list.
    offers: bool = False
    longest: int = 100
    wording: str = "text of up to 100 characters"


Rule: TypeAlias = Number | Choice | Text

AMOUNT = Number()
COST = Number(least=0)
POSITIVE = Number(least=0, above=True)
RATE = Number(PERCENT_2, -0.5, 0.99)
SHARE = Number(PERCENT, 0, 1)
LIFE = Number(WHOLE, 1, MAX_LIFE, whole=True)
YEAR = Number(WHOLE, 0, MAX_LIFE, whole=True)
LABEL = Text()


def unique(name: str) -> Text:
    """The rule of the column of names whose own defined name is ``name``."""
    return Text(name, wording="a name that no other row has")


def one_of(name: str, noun: str) -> Text:
    """The rule of a column that picks from the names in the column ``name``."""
    return Text(name, offers=True, wording=f"the name of a {noun}")
