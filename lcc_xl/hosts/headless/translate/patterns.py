"""A translation with gaps, which serves every formula that differs only in its addresses.

Translating never looks at a formula's own addresses or place directly. It asks a `Recorder`,
which notes each question and its answer. Another formula that gives the same answers has the same
translation, but for the gaps.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import compress, repeat
from typing import Any, Generic, NamedTuple, TypeVar

from lcc_xl.hosts.headless.translate.translation import Translation
from lcc_xl.xlsx.areas import Area
from lcc_xl.xlsx.filling import Piece, joined

T = TypeVar("T")

#: Stands on both sides of a gap's number. No formula can hold it.
GAP = "\x00"
_ANYTHING = object()


class Known(NamedTuple, Generic[T]):
    """A value in the formula at hand. One with a ``slot`` may be another in the next formula."""

    value: T
    slot: int | None = None


class _Step(NamedTuple):
    """Works a value out from the earlier ones."""

    function: Callable[..., Any]
    arguments: Sequence[Known[Any]]
    #: The function, given all the earlier values.
    bound: Callable[[list[Any]], Any]
    #: What the value has to be.
    expected: object


class Recorder:
    """Notes what a translation rests on. ``given`` is what differs between formulas."""

    def __init__(self, given: Sequence[Any]) -> None:
        self.values = list(given)
        self.steps: list[_Step] = []
        self._done: dict[tuple[object, ...], Known[Any]] = {}

    def given(self, index: int) -> Known[Any]:
        return Known(self.values[index], index)

    def derive(self, function: Callable[..., T], *arguments: Known[Any]) -> Known[T]:
        """A value that is worked out again for each formula."""
        return self._step(function, arguments, is_condition=False)

    def ask(self, question: Callable[..., T], *arguments: Known[Any]) -> T:
        """An answer that another formula has to share."""
        return self._step(question, arguments, is_condition=True).value

    def write(self, function: Callable[..., object], *arguments: Known[Any]) -> str:
        """Text that is worked out again for each formula."""
        return gap(self.derive(function, *arguments))

    def _step(
        self, function: Callable[..., T], arguments: Sequence[Known[Any]], is_condition: bool
    ) -> Known[T]:
        if all(argument.slot is None for argument in arguments):
            return Known(function(*(argument.value for argument in arguments)))
        key = function, is_condition, *(a if a.slot is None else a.slot for a in arguments)
        if key not in self._done:
            bound = _bound(function, arguments)
            value = bound(self.values)
            expected = value if is_condition else _ANYTHING
            self.steps.append(_Step(function, arguments, bound, expected))
            self._done[key] = Known(value, len(self.values))
            self.values.append(value)
        return self._done[key]


def gap(known: Known[Any]) -> str:
    return str(known.value) if known.slot is None else f"{GAP}{known.slot}{GAP}"


def _bound(function: Callable[..., T], arguments: Sequence[Known[Any]]) -> Callable[[list[Any]], T]:
    match [argument.slot for argument in arguments]:
        case [int(only)]:
            return lambda values: function(values[only])
        case [int(first), int(second)]:
            return lambda values: function(values[first], values[second])
    return lambda values: function(*[v if at is None else values[at] for v, at in arguments])


class Pattern:
    """``model`` is a translation whose text has gaps, and whose cells are the other arguments."""

    def __init__(
        self,
        steps: list[_Step],
        model: Translation,
        reads: list[Known[Area]],
        may_read: list[Known[Area]],
    ) -> None:
        self._steps = steps
        self._reads, self._may_read = list(dict.fromkeys(reads)), may_read
        self._pieces = model.text.split(GAP)
        self._gaps = [int(index) for index in self._pieces[1::2]]
        self._text = "%s".join(piece.replace("%", "%%") for piece in self._pieces[::2])
        self._rest = (
            model.spills,
            model.faults,
            model.may_be_array,
            model.calls_catalogue,
            model.cut,
            model.roams,
        )

    def translation(self, values: list[Any]) -> Translation | None:
        """The translation of the formula that gives these values, if it fits."""
        values = values.copy() if self._steps else values
        for _, _, bound, expected in self._steps:
            value = bound(values)
            if expected is not _ANYTHING and value != expected:
                return None
            values.append(value)
        return self.filled(values)

    def filled(self, values: list[Any]) -> Translation:
        return Translation(
            self._text % tuple(map(values.__getitem__, self._gaps)),
            [area if at is None else values[at] for area, at in self._reads],
            tuple([area if at is None else values[at] for area, at in self._may_read])
            if self._may_read
            else (),
            *self._rest,
        )

    def translations(
        self, first: list[Any], varying: Mapping[int, Sequence[Any]], fit: Sequence[bool]
    ) -> Iterator[tuple[int, Translation]]:
        """The translations of many formulas, each with its position, but for those that do not fit.

        The ``first`` gives these values, and fits. ``varying`` has every formula's value in the
        slots where they differ, and ``fit`` is false for any that is known not to fit.
        """
        batch = _Batch(first, varying, len(fit))
        batch.keep(fit)
        for step in self._steps:
            batch.take(step)
        count = len(batch.positions)
        pieces: list[Piece] = list(self._pieces)
        pieces[1::2] = map(batch.text, self._gaps)
        reads, may_read = (
            zip(*map(batch.column, areas), strict=True) if areas else repeat(())
            for areas in (self._reads, self._may_read)
        )
        rest = map(repeat, self._rest)
        made = map(Translation, joined(pieces, count), map(list, reads), may_read, *rest)
        return zip(batch.positions, made, strict=True)


class _Batch:
    """The values of many formulas. What they all share is worked out once."""

    def __init__(self, first: list[Any], varying: Mapping[int, Sequence[Any]], count: int) -> None:
        self._first, self._varying = first.copy(), dict(varying)
        #: The formulas that have given the right answers so far.
        self.positions: Sequence[int] = range(count)

    def column(self, known: Known[Any]) -> Iterable[Any]:
        value, slot = known
        if slot is not None and slot in self._varying:
            return self._varying[slot]
        return repeat(value if slot is None else self._first[slot], len(self.positions))

    def text(self, slot: int) -> Piece:
        return map(str, self._varying[slot]) if slot in self._varying else str(self._first[slot])

    def take(self, step: _Step) -> None:
        if any(argument.slot in self._varying for argument in step.arguments):
            values = list(map(step.function, *map(self.column, step.arguments)))
            if step.expected is _ANYTHING:
                self._varying[len(self._first)] = values
            elif values.count(step.expected) < len(values):
                self.keep([value == step.expected for value in values])
        self._first.append(step.bound(self._first))

    def keep(self, fit: Sequence[bool]) -> None:
        if not all(fit):
            self.positions = list(compress(self.positions, fit))
            self._varying = {at: list(compress(each, fit)) for at, each in self._varying.items()}
