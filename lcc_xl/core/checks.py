"""Turn arguments into float arrays, and refuse those outside their domain.

A refusal marks the cases that it applies to, so that a batch can set them aside and go on.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from lcc_xl.core import bounds
from lcc_xl.core.errors import DomainError, InputError
from lcc_xl.core.kinds import Array, Mask

MAX_YEARS = bounds.MAX_YEARS
MAX_SERIES = 100_000
MAX_CASES = 1_000_000
MAX_TRIALS = 5_000_000

OVERFLOW = "the result is too large for a number: check the rates, the years and the amounts"

_P = ParamSpec("_P")
_R = TypeVar("_R")


def require(
    ok: ArrayLike, reason: str, *values: ArrayLike, error: type[InputError] = DomainError
) -> None:
    """Refuse the cases where ``ok`` is false. ``values`` fill each ``{}`` of ``reason``."""
    passed = np.asarray(ok)
    if passed.all():
        return
    passed, *shown = np.broadcast_arrays(passed, *values)

    def reason_of(case: int) -> str:
        text = reason
        for value in shown:
            # Not str.format: a category's name in the reason may hold braces of its own.
            text = text.replace("{}", f"{value.flat[case]:.12g}", 1)
        return text

    refusal = error(reason_of(int(np.argmin(passed))))
    refusal._cases, refusal._reason_of = ~passed, reason_of
    raise refusal


def require_each(
    ok: Mask, name: str, values: Array, rule: str, error: type[InputError] = DomainError
) -> None:
    """Refuse the cases with a bad entry along the last axis, naming the first such entry."""
    if ok.all():
        return
    ok, values = np.broadcast_arrays(ok, values)
    place = np.argmin(ok, axis=-1)
    found = np.take_along_axis(values, place[..., None], axis=-1)[..., 0]
    if ok.shape[-1] == 1:
        require(ok[..., 0], f"{name} is {{}}: {rule}", found, error=error)
    require(ok.all(axis=-1), f"{name}, cell {{}} is {{}}: {rule}", place + 1, found, error=error)


def within_limit(count: int, limit: int, name: str, things: str) -> None:
    """Refuse more work than a stated limit."""
    if count > limit:
        raise DomainError(f"{name} has {count:,} {things}: the limit is {limit:,}")


def method(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Make a method refuse a result that is not finite, and give a float for one case."""

    @functools.wraps(function)
    def checked(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        with np.errstate(all="ignore"):
            result: Any = function(*args, **kwargs)
        if isinstance(result, np.ndarray | float):
            require(np.isfinite(result), OVERFLOW)
            if np.ndim(result) == 0:
                result = float(result) + 0.0  # the sum turns -0 into 0
        return result  # type: ignore[no-any-return]

    return checked


def floats(name: str, value: object) -> Array:
    """The value as a float array, finite or not. A masked entry is 0."""
    try:
        array = np.asarray(value.filled(0.0) if _is_masked(value) else value)  # type: ignore[attr-defined]
        if array.dtype.kind == "O" and not any(
            item is None or isinstance(item, str | bool) for item in array.flat
        ):
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        array = np.array(None)
    if array.dtype.kind not in "fiu":
        raise InputError(f"{name} is not a number or an array of numbers: give numbers only")
    return array.astype(np.float64, copy=False)


def _is_masked(value: object) -> bool:
    # By attribute, because naming the class would import numpy.ma.
    return isinstance(value, np.ndarray) and hasattr(value, "mask")


def number(name: str, value: object) -> Array:
    """A finite number for each case."""
    array = floats(name, value)
    require(np.isfinite(array), f"{name} is {{}}: give a finite number", array)
    return array


def bounded(name: str, value: object, domain: bounds.Bounds) -> Array:
    """A number within the bounds for each case."""
    array = number(name, value)
    for bound in domain:
        require(bound.holds(array), f"{name} is {{}}: {bound.rule}", array)
    return array


def each_bounded(name: str, values: Array, domain: bounds.Bounds) -> Array:
    """The series, if every entry of it is within the bounds."""
    for bound in domain:
        require_each(bound.holds(values), name, values, bound.rule)
    return values


def positive(name: str, value: object) -> Array:
    """A number above 0 for each case."""
    return bounded(name, value, bounds.POSITIVE)


def rate(name: str, value: object) -> Array:
    """A rate above -100% for each case."""
    return bounded(name, value, bounds.RATE)


def share(name: str, value: object) -> Array:
    """A share from 0 to 1 for each case."""
    return bounded(name, value, bounds.SHARE)


def years(name: str, value: object, *, whole: bool = False, zero: bool = False) -> Array:
    """A number of years for each case, above 0 unless ``zero`` allows that too."""
    array = bounded(name, value, bounds.YEARS if zero else bounds.LIFE)
    if not whole:
        return array
    nearest = np.rint(array)
    require(
        np.abs(array - nearest) <= 1e-12 * nearest,
        f"{name} is {{}}: a sum over years needs a whole number of them",
        array,
    )
    return nearest


def years_within(name: str, value: object, life: Array, *, zero: bool = False) -> Array:
    """A whole number of years that ends within ``life``."""
    array = years(name, value, whole=True, zero=zero)
    require(array <= life, f"{name} is {{}} but life is {{}}: it must end within it", array, life)
    return array


def one_case(**arguments: Array) -> None:
    """Refuse arrays in a method whose result is a table."""
    for name, array in arguments.items():
        if array.ndim:
            raise InputError(f"{name} holds several cases, but this result is a table: give one")


def unchecked_series(name: str, value: object) -> Array:
    """A series along the last axis, whose entries the caller checks."""
    array = np.atleast_1d(floats(name, value))
    if array.shape[-1] == 0:
        raise InputError(f"{name} is empty: give at least one value")
    within_limit(array.shape[-1], MAX_SERIES, name, "values")
    return array


def series(name: str, value: object) -> Array:
    """A series of finite numbers along the last axis."""
    array = unchecked_series(name, value)
    require_each(np.isfinite(array), name, array, "give a finite number")
    return array


def gapped(name: str, value: object) -> tuple[Array, Mask]:
    """A series with 0 in its gaps, and where they are. A gap is ``None`` or a masked entry."""
    if _is_masked(value):
        array = series(name, value)
        return array, np.broadcast_to(value.mask, array.shape)  # type: ignore[attr-defined]
    if value is None or isinstance(value, list | tuple):
        entries = np.atleast_1d(np.array(value, dtype=object))
        gaps = np.equal(entries, np.array(None)).astype(bool)
        return series(name, np.where(gaps, 0.0, entries)), gaps
    array = series(name, value)
    return array, np.zeros(array.shape, dtype=bool)


def not_negative(name: str, values: Array) -> Array:
    """The series, if no entry of it is below 0."""
    return each_bounded(name, values, bounds.NOT_NEGATIVE)


def same_length(**pair: Array) -> None:
    """Refuse two series of different lengths."""
    (first, a), (second, b) = pair.items()
    if a.shape[-1] != b.shape[-1]:
        raise InputError(
            f"{first} has {a.shape[-1]} cells but {second} has {b.shape[-1]}: "
            "give them the same length"
        )


def beside(name: str, amounts: Array, other: str, value: object) -> tuple[Array, Mask]:
    """The series ``other`` and its gaps: it has an entry for each of ``amounts`` that is not 0."""
    entries, gaps = gapped(other, value)
    same_length(**{name: amounts, other: entries})
    rule = f"its cell in {other} is blank, so fill it"
    require_each(~gaps | (amounts == 0), name, amounts, rule, InputError)
    return entries, gaps


def last_filled(gaps: Mask) -> Array:
    """The place of the last entry of a series that is not a gap, from 1; 0 if there is none."""
    return np.asarray((~gaps * np.arange(1.0, gaps.shape[-1] + 1)).max(axis=-1))


def yearly(
    name: str,
    value: object,
    life: Array,
    *,
    of: str = "life",
    needed: tuple[str, Array] | None = None,
) -> Array:
    """Amounts for years 1 to ``life`` along the last axis, or one amount for every year.

    ``of`` is the name of ``life`` in a reason. ``needed`` names an earlier year at which a
    series may end. Every series comes back as long as the longest life, so two can be multiplied.
    """
    array = series(name, value)
    cells = array.shape[-1]
    if cells == 1:
        return array
    least_name, least = needed or (of, life)
    require(
        cells >= least,
        f"{name} has {cells} cells but {least_name} is {{}}: "
        "give one number, or one for each year from year 1",
        least,
        error=InputError,
    )
    filled = np.array(float(cells))
    if _is_masked(value):
        filled = last_filled(gapped(name, value)[1])
    require(
        filled <= life,
        f"{name} has values for {{}} years but {of} is {{}}: "
        f"start it at year 1 and clear the cells past the {of}",
        filled,
        life,
        error=InputError,
    )
    longest = int(life.max(initial=1))
    if cells >= longest:
        return array[..., :longest]
    return np.concatenate([array, np.zeros((*array.shape[:-1], longest - cells))], axis=-1)


def plain(word: str) -> str:
    """A keyword or a name as it is compared: in one case, with no spaces, - or _."""
    return "".join(word.split()).replace("_", "").replace("-", "").casefold()


def keyword(name: str, value: object, choices: Iterable[str]) -> str:
    """The choice that ``value`` spells."""
    known = {plain(choice): choice for choice in choices}
    if isinstance(value, str) and plain(value) in known:
        return known[plain(value)]
    listed = ", ".join(f'"{choice}"' for choice in known.values())
    raise InputError(f'{name} "{str(value)[:40]}" is not known: use one of {listed}')
