"""Root finders that need no guess."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from lcc_xl.core import checks
from lcc_xl.core.kinds import Array

#: Enough halvings to take a bracket of width 1,000 to below 1e-22.
_HALVINGS = 84
#: After this many secant steps, every other one is a halving, which is sure to end.
_SECANTS = 16
#: A step this small beside the numbers at hand is the last that is needed.
_SETTLED = 1e-13
#: The search grows with the sign changes times the values, and this keeps it to seconds.
_MAX_SEARCH = 1_000_000


def bisect(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Where ``function`` changes sign between ``low`` and ``high``, for many brackets at once."""
    at_low = np.sign(function(low))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if ((middle == low) | (middle == high)).all():
            break
        beyond = np.sign(function(middle)) == at_low
        low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
    return (low + high) / 2


def rising_root(
    function: Callable[[Array], Array], start: Array, value: Array, slope: Array, scale: Array
) -> Array:
    """Where each of many functions rises through 0, to the rounding of numbers of size ``scale``.

    ``value`` is theirs at ``start``, and ``slope`` is a rough one. This is the secant method,
    which ends in a step on a straight piece. A step that leaves the bracket so far is replaced
    by a halving, or by a longer stride while the bracket is open on that side.
    """
    point, step = start, -value / slope
    low, high = np.full_like(start, -np.inf), np.full_like(start, np.inf)
    for attempt in range(_SECANTS + 2 * _HALVINGS):
        # A case that has overflowed compares as settled, and its result is refused later.
        moving = np.abs(step) > _SETTLED * (np.abs(point) + scale)
        if not moving.any():
            return np.asarray(point + step)
        low, high = np.where(value < 0, point, low), np.where(value > 0, point, high)
        ahead, closed = point + step, np.isfinite(high - low)
        inside = (ahead > low) & (ahead < high)
        if attempt >= _SECANTS and attempt % 2:
            inside[:] = False
        ahead = np.where(moving, np.where(closed & ~inside, (low + high) / 2, ahead), point)
        found, moved = function(ahead), ahead - point
        chord = (found - value) / moved
        onward = np.where(chord > 0, -found / chord, -2 * np.sign(found) * np.abs(moved))
        point, value, step = ahead, found, np.where(moving, onward, step)
    return np.where(moving, np.nan, point + step)


def zero_worth_forces(amounts: Array, times: Array) -> Array:
    """Every force x, rising, at which the sum of ``amounts * exp(-x*times)`` is 0.

    The times are whole numbers, and rise.

    Multiplying the sum by exp(x*s), with s inside one change of sign, and differentiating gives
    a sum of the same form with one change fewer. By Rolle's theorem its roots separate those of
    the first. So the search starts from the sum with no change left, which has no root, and
    works back. Sizes are held as logarithms, so that no rate overflows.
    """
    times, values = times[amounts != 0], amounts[amounts != 0]
    signs = np.sign(values)
    pivots = times[:-1][signs[:-1] != signs[1:]] + 0.5
    if not pivots.size:
        return np.empty(0)
    checks.within_limit(
        pivots.size * times.size, _MAX_SEARCH, "amounts", "changes of sign times values"
    )
    mantissas, exponents = np.frexp(np.abs(values))
    sums = [(signs, np.log(mantissas) + (exponents - exponents.max()) * np.log(2))]
    for pivot in pivots[:-1]:
        signs, sizes = sums[-1]
        sums.append((signs * np.sign(pivot - times), sizes + np.log(np.abs(pivot - times))))
    roots = np.empty(0)
    for signs, sizes in reversed(sums):
        roots = _roots_between(times, signs, sizes, roots)
    return roots


def _roots_between(times: Array, signs: Array, sizes: Array, turns: Array) -> Array:
    """The roots of a sum that has at most one between each two of ``turns``."""

    def terms(forces: Array) -> Array:
        exponents = sizes - forces[:, None] * times
        return np.asarray(np.exp(exponents - exponents.max(axis=1, keepdims=True)))

    # Cauchy's bound: beyond it the first or the last term outweighs all the others.
    bound = np.ptp(sizes) + 1
    # 0 is a point of its own, so that a rate of exactly 0 is found as that.
    points = np.unique(np.concatenate([[-bound, 0.0, bound], turns[np.abs(turns) < bound]]))
    weights = terms(points)
    totals = weights @ signs
    on_zero = np.abs(totals) <= 8 * np.finfo(float).eps * weights.sum(axis=1)
    side = np.where(on_zero, 0.0, np.sign(totals))
    crossed = side[:-1] * side[1:] < 0
    inner = bisect(lambda forces: terms(forces) @ signs, points[:-1][crossed], points[1:][crossed])
    # Neighbouring points that are all on zero are one repeated root.
    runs = np.split(
        np.flatnonzero(on_zero), np.flatnonzero(np.diff(np.flatnonzero(on_zero)) > 1) + 1
    )
    touched = [points[run][np.argmin(np.abs(points[run]))] for run in runs if run.size]
    return np.sort(np.concatenate([inner, touched]))
