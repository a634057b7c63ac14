"""The discounted sums that the methods are built from.

A rate is held as its force of interest, ``log(1 + i)``. Growth is then a subtraction, and
``expm1`` keeps the closed forms exact at and near a net rate of 0.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lcc_xl.core import checks
from lcc_xl.core.errors import NotReachedError
from lcc_xl.core.kinds import Array

#: Below this a force is 0 to full precision, and dividing by it would lose digits.
NEGLIGIBLE = 1e-100
#: A running total within this share of the amounts behind it is 0 but for rounding.
ROUNDING = 1e-13


def force_of(rate: object, growth: object = 0.0, growth_name: str = "inflation") -> Array:
    """The force that discounts, at ``rate``, amounts that grow at ``growth``."""
    return np.log1p(checks.rate("rate", rate)) - np.log1p(checks.rate(growth_name, growth))


def annuity(force: Array, years: Array) -> Array:
    """The worth of 1 at the end of each of ``years`` periods."""
    return np.where(np.abs(force) < NEGLIGIBLE, years, -np.expm1(-force * years) / np.expm1(force))


def discounted(force: Array, amounts: Array, times: Array | None = None) -> Array:
    """Each amount's present worth. The first is at time 0 unless ``times`` says otherwise."""
    when = np.arange(amounts.shape[-1]) if times is None else times
    return np.where(amounts == 0, 0.0, amounts * np.exp(-force[..., None] * when))


def worth_from_zero(force: Array, amounts: Array) -> Array:
    """The present worth of a series that starts in year 0."""
    return np.asarray(discounted(force, amounts).sum(axis=-1))


def first_lasting_year(flows: Array, never: str) -> Array:
    """The first year from which the running total of ``flows`` stays at or above 0."""
    size = np.cumsum(np.abs(flows), axis=-1)
    checks.require(np.isfinite(size[..., -1]), checks.OVERFLOW)
    behind = np.cumsum(flows, axis=-1) < -ROUNDING * size
    checks.require(~behind[..., -1], never, error=NotReachedError)
    return np.asarray((behind * np.arange(1.0, flows.shape[-1] + 1)).max(axis=-1))


@dataclass(frozen=True)
class Horizon:
    """Years 1 to ``years``, discounted at ``force``."""

    force: Array
    years: Array

    @classmethod
    def of(cls, rate: object, life: object, inflation: object = 0.0, *, whole: bool) -> Horizon:
        """The horizon of a method's checked ``rate``, ``life`` and ``inflation``."""
        return cls(force_of(rate, inflation), checks.years("life", life, whole=whole))

    @cached_property
    def annuity(self) -> Array:
        """P/A: the worth of 1 a year."""
        return annuity(self.force, self.years)

    @property
    def last(self) -> Array:
        """P/F: the worth of 1 in the last year."""
        return np.exp(-self.force * self.years)

    def through(self, years: Array) -> Horizon:
        """The same discounting over fewer years."""
        return Horizon(self.force, years)

    def yearly(self, name: str, value: object) -> Array:
        """A yearly argument, checked against these years."""
        return checks.yearly(name, value, self.years)

    def worth(self, amounts: Array, growth: Array | None = None) -> Array:
        """The present worth of yearly amounts, which grow after year 1 if ``growth`` is given."""
        if growth is not None and (growth.ndim or growth != 0):
            return Horizon(self.force - np.log1p(growth), self.years).worth(amounts) / (1 + growth)
        if amounts.shape[-1] == 1:
            return amounts[..., 0] * self.annuity
        times = np.arange(1.0, amounts.shape[-1] + 1)
        counted = np.where(times <= self.years[..., None], amounts, 0.0)
        return np.asarray(discounted(self.force, counted, times).sum(axis=-1))

    def output(self, name: str, amounts: Array, growth: Array | None = None) -> Array:
        """The discounted output that a levelized cost divides by."""
        total = self.worth(amounts, growth)
        checks.require(np.isfinite(total), checks.OVERFLOW)
        checks.require(
            total > 0,
            f"{name} comes to {{}} over the years: a cost per unit needs more than 0",
            total,
        )
        return total

    def energy(self, value: object) -> Array:
        """The yearly argument ``energy``."""
        return checks.not_negative("energy", self.yearly("energy", value))
