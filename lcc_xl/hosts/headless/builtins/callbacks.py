"""The functions that translated formulas call back, and what they learn while the engine runs.

Each takes first the number of the formula that calls it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from lcc_xl.functions.values import NOT_AVAILABLE, Argument, Cell, CellError, Grid
from lcc_xl.hosts.headless import engine
from lcc_xl.hosts.headless.builtins import corrections, elementwise, r1c1, replacements
from lcc_xl.hosts.headless.builtins.replacements import conditions, number_formats
from lcc_xl.xlsx.areas import Area, Place
from lcc_xl.xlsx.book import Book, Name
from lcc_xl.xlsx.references import REF, CannotCalculate, resolve

if TYPE_CHECKING:
    from lcc_xl.functions.declaration import Function

_PAST_THE_END = CellError(NOT_AVAILABLE, "the array formula has more cells than its result")


class Callbacks:
    """One run of the engine, as seen from Python. ``places`` has each formula's cell."""

    def __init__(
        self, book: Book, places: dict[int, Place], bounded: Callable[[Area], Area]
    ) -> None:
        self._book, self._bounded = book, bounded
        self.places = places
        #: The whole result of each formula that gave an array.
        self.grids: dict[int, Grid] = {}
        #: An error of each code that a formula's calls of our functions gave rise to.
        self.errors: dict[int, dict[str, CellError]] = defaultdict(dict)
        #: Formulas found to be beyond the engine.
        self.refusals: dict[int, CellError] = {}
        #: The cells that each formula reached through INDIRECT.
        self.reads: dict[int, set[Area]] = defaultdict(set)
        #: How many formulas are known to be done.
        self.progress = 0
        self._last: dict[tuple[str, tuple[Any, ...]], float] = {}

    @cached_property
    def functions(self) -> dict[str, Callable[..., Any]]:
        return {
            **corrections.FUNCTIONS,
            **replacements.FUNCTIONS,
            "X_BEYOND": conditions.is_beyond_engine,
            "X_OURS": self._call,
            "X_KEEP_OURS": self._call_and_keep,
            "X_KEEP": self._keep,
            "X_PICK": self._pick,
            "X_EACH": self._each,
            "X_ONE": self._one,
            "X_REFUSE": self._refuse,
            "X_FORMAT": self._format,
            "X_ADDRESS": self._address,
        }

    def item(self, number: int, down: int, across: int) -> Cell:
        """What a formula that gave an array puts in a cell that far from its first."""
        cell: Cell = elementwise.spread(self.grids[number], down, across, _PAST_THE_END)
        return cell

    def _call(self, number: float, name: str, *values: Any) -> Any:
        """Call one of our functions."""
        # The engine often makes a call twice running. In Python TRUE equals 1.
        is_plain = {float, str}.issuperset(map(type, values))
        if is_plain and (last := self._last.get((name, values))) is not None:
            return last
        arguments = list(map(engine.argument_from, values))
        result = catalogue()[name].call(arguments)
        if type(result) is float:
            self._last = {(name, values): result} if is_plain else {}
            return result
        if errors := list(_errors([result])):
            # An error that came in through an argument has its reason where it arose.
            given = {error.code: error for error in _errors(arguments)}
            # The engine may make a trial call first, before the arguments' cells are ready.
            self.errors[int(number)] |= {e.code: e for e in errors[::-1] if e.code not in given}
            if isinstance(result, CellError):
                result = given.get(result.code, result)
            elif given and isinstance(result, list):
                result = [
                    [given.get(c.code, c) if isinstance(c, CellError) else c for c in row]
                    for row in result
                ]
        return engine.to_engine(result)

    def _call_and_keep(self, number: float, name: str, *values: Any) -> Any:
        return self._keep(number, self._call(number, name, *values))

    def _keep(self, number: float, value: Any) -> Any:
        """Hold a formula's whole result back from the engine, which gets its first value.

        Left to spill it, the engine would not keep to an array formula's cells.
        """
        self.progress += 1
        if type(value) is not list:
            self.grids.pop(int(number), None)
            return value
        if not value or not value[0]:
            return engine.to_engine(CellError("#CALC!", "the result is an empty array"))
        self.grids[int(number)] = [[engine.cell_from(cell) for cell in row] for row in value]
        return value[0][0]

    def _pick(self, number: float, first: Any, row: float, column: float) -> Any:
        """One of an array's other values. Naming its first cell makes the engine wait for it."""
        if int(number) not in self.grids:
            return first
        return engine.to_engine(self.item(int(number), int(row), int(column)))

    def _each(self, number: float, name: str, kinds: str, *arguments: Any) -> Any:
        tag, date1904 = f"{number:.0f}", self._book.date1904
        return elementwise.apply(name, kinds, arguments, self.functions, tag, date1904)

    def _one(self, number: float, value: Any) -> Any:
        """Pass a single value to a function that cannot be applied to each of several."""
        if type(value) is not list:
            return value
        if len(value) > 1 or len(value[0]) > 1:
            reason = "the engine cannot take an array where this formula gives one"
            self.refusals[int(number)] = CannotCalculate(reason).error
        return value[0][0]

    def _refuse(self, number: float, code: str, reason: str) -> Any:
        """Stand for a part of a formula that is beyond the engine, should it be needed."""
        self.refusals[int(number)] = refusal = CellError(code, reason)
        return engine.to_engine(refusal)

    def _format(self, number: float, code: Any = None) -> Any:
        """Pass on the format that TEXT is given, if we can write it."""
        if type(code) is str and not number_formats.is_known(code):
            reason = f"the engine's TEXT lacks the format {code}"
            self.refusals[int(number)] = CannotCalculate(reason).error
        return code

    def _address(self, number: float, text: Any, is_a1: Any = True) -> Any:
        """The engine's spelling of the address or name that INDIRECT is given."""
        for value in (text, is_a1):
            if type(value) is dict:
                return value
        place = self.places[int(number)]
        try:
            target = indirect_target(
                self._book, str(text) if is_a1 else r1c1.as_a1(str(text), place), place
            )
        except CannotCalculate as refusal:
            self.refusals[int(number)] = refusal.error
            return None
        if isinstance(target, CellError):
            self.errors[int(number)].setdefault(REF, target)
            return "Nowhere!A1"  # An error would come out of INDIRECT as #VALUE!.
        self.reads[int(number)].add(target)
        return engine.address(self._bounded(target))


@cache
def catalogue() -> Mapping[str, Function]:
    """Our functions. They bring NumPy, which takes longer to load than a small workbook."""
    from lcc_xl.functions.catalogue import CATALOGUE

    return CATALOGUE


def indirect_target(book: Book, text: str, place: Place) -> Area | CellError:
    """The cells that INDIRECT finds, from a formula at ``place``."""
    target = resolve(book, text.strip(), place)
    if isinstance(target, Name):
        target = resolve(book, target.formula, place, (place[1] - 1, place[2] - 1))
    if isinstance(target, Area):
        return target
    return CellError(REF, f"INDIRECT finds no cells at {text!r}")


def _errors(values: Sequence[Argument]) -> Iterator[CellError]:
    for value in values:
        if isinstance(value, CellError):
            yield value
        elif isinstance(value, list):
            yield from (cell for row in value for cell in row if isinstance(cell, CellError))
