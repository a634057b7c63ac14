"""Depreciation, and levelized cost after income tax.

References
----------
Internal Revenue Service, Publication 946, "How To Depreciate Property", Table A-1.
NREL, "Annual Technology Baseline", for the fixed charge rate.
"""

from __future__ import annotations

import numpy as np

from lcc_xl.core import checks
from lcc_xl.core.discounting import Horizon, annuity
from lcc_xl.core.errors import InputError
from lcc_xl.core.kinds import (
    Array,
    Depreciation,
    Keyword,
    Number,
    Numbers,
    Rate,
    Share,
    Whole,
    Yearly,
)
from lcc_xl.core.levelized import production_credit

# fmt: off
#: Per cent of the basis deducted in each year, under the half-year convention.
MACRS_PERCENT: dict[str, tuple[float, ...]] = {
    "MACRS3": (33.33, 44.45, 14.81, 7.41),
    "MACRS5": (20, 32, 19.2, 11.52, 11.52, 5.76),
    "MACRS7": (14.29, 24.49, 17.49, 12.49, 8.93, 8.92, 8.93, 4.46),
    "MACRS10": (10, 18, 14.4, 11.52, 9.22, 7.37, 6.55, 6.55, 6.56, 6.55, 3.28),
    "MACRS15": (5, 9.5, 8.55, 7.7, 6.93, 6.23, 5.9, *(5.9, 5.91) * 4, 2.95),
    "MACRS20": (3.75, 7.219, 6.677, 6.177, 5.713, 5.285, 4.888, 4.522, *(4.462, 4.461) * 6, 2.231),
}
# fmt: on
DEPRECIATION_METHODS = (*MACRS_PERCENT, "SL")


def _shares(name: str, depreciation: object) -> Array | None:
    """The shares of the basis by year, or ``None`` for a straight line over the life."""
    if isinstance(depreciation, str):
        method = checks.keyword(name, depreciation, DEPRECIATION_METHODS)
        return None if method == "SL" else np.array(MACRS_PERCENT[method]) / 100
    shares = checks.not_negative(name, checks.series(name, depreciation))
    total = shares.sum(axis=-1)
    # Published tables round each year's share, so their total can be a little over 1.
    checks.require(
        total <= 1.001, f"{name} adds up to {{}}: its shares must total 1 or less", total
    )
    return shares


def _tax_rate(tax_rate: object) -> Array:
    tax = checks.number("tax_rate", tax_rate)
    checks.require((tax >= 0) & (tax < 1), "tax_rate is {}: it must be from 0 to below 100%", tax)
    return tax


def _worth_of_shares(horizon: Horizon, shares: Array) -> Array:
    """The present worth of shares that start in year 1 and stop where they end."""
    return horizon.through(np.minimum(horizon.years, shares.shape[-1])).worth(shares)


@checks.method
def depreciation_schedule(method: Keyword, basis: Number, years: Whole | None = None) -> Array:
    """Depreciation in each year, as a column from year 1.

    Parameters
    ----------
    method
        "MACRS3", "MACRS5", "MACRS7", "MACRS10", "MACRS15", "MACRS20" (half-year tables) or "SL"
        (straight line).
    basis
        The amount to depreciate, in money.
    years
        Length of the schedule; needed for "SL". A MACRS table is padded with 0, or cut with what
        is left deducted in the last year.

    Examples
    --------
    >>> depreciation_schedule("MACRS3", 10_000).round().tolist()
    [3333.0, 4445.0, 1481.0, 741.0]
    """
    shares = _shares("method", checks.keyword("method", method, DEPRECIATION_METHODS))
    amount = checks.number("basis", basis)
    checks.one_case(basis=amount)
    if years is None:
        if shares is None:
            raise InputError('years is blank, but "SL" needs it: give the years to depreciate over')
        return amount * shares
    n = checks.years("years", years, whole=True)
    checks.one_case(years=n)
    count = int(n)
    if shares is None:
        return np.full(count, amount / count)
    year = np.minimum(np.arange(shares.size), count - 1)
    return amount * np.bincount(year, weights=shares, minlength=count)


@checks.method
def after_tax_levelized_cost(
    rate: Rate,
    life: Whole,
    capital: Number,
    annual_cost: Yearly,
    energy: Yearly,
    tax_rate: Rate,
    depreciation: Depreciation = "SL",
    debt_share: Share = 0.0,
    debt_rate: Rate | None = None,
    debt_years: Whole | None = None,
    itc: Share = 0.0,
    ptc: Yearly = 0.0,
    ptc_years: Whole | None = None,
) -> Numbers:
    """The level price at which the owner's after-tax cash flows have a present worth of zero.

    A tax loss offsets other income in its own year. The depreciable basis is the capital less
    half the investment credit, and what is left of it is deducted at the end of the life.

    Parameters
    ----------
    rate
        The owner's required return per year, after tax.
    life
        Life in whole years.
    capital
        Investment in year 0, in money.
    annual_cost
        Running cost in money a year.
    energy
        Output a year, in the unit that the result is to be per.
    tax_rate
        Income tax rate.
    depreciation
        A method of LCC_DEPRECIATION, or a series of shares from year 1.
    debt_share
        Share of the capital that is borrowed, and repaid in level payments.
    debt_rate
        Interest rate of the loan per year; needed if there is debt.
    debt_years
        Term of the loan in whole years; the whole life if left out.
    itc
        Investment tax credit as a share of capital, received in year 0.
    ptc
        Production tax credit in money per unit of energy, entered as positive.
    ptc_years
        Years that the production credit runs; the whole life if left out.

    Examples
    --------
    >>> round(after_tax_levelized_cost(0.10, 1, 100, 0, 1, 0.5), 6)
    120.0
    """
    horizon = Horizon.of(rate, life, whole=True)
    investment = checks.number("capital", capital)
    costs, output = horizon.yearly("annual_cost", annual_cost), horizon.energy(energy)
    tax, shares = _tax_rate(tax_rate), _shares("depreciation", depreciation)
    if shares is None:
        deductions = horizon.annuity / horizon.years
    else:
        taken = _worth_of_shares(Horizon(np.zeros(()), horizon.years), shares)
        deductions = _worth_of_shares(horizon, shares) + (1 - taken) * horizon.last
    debt, credit = checks.share("debt_share", debt_share), checks.share("itc", itc)
    borrowed = debt * _cost_of_debt(horizon, tax, debt, debt_rate, debt_years)
    net_capital = investment * (1 - debt + borrowed - credit - tax * (1 - credit / 2) * deductions)
    to_recover = (net_capital - production_credit(horizon, output, ptc, ptc_years)) / (1 - tax)
    return (to_recover + horizon.worth(costs)) / horizon.output("energy", output)


def _cost_of_debt(
    horizon: Horizon, tax: Array, debt: Array, debt_rate: object, debt_years: object
) -> Array:
    """The present worth of the payments on a loan of 1, less the tax that its interest saves."""
    if debt_rate is None:
        checks.require(
            debt == 0,
            "debt_rate is blank but debt_share is {}: give the loan's interest rate",
            debt,
            error=InputError,
        )
    force = np.log1p(checks.rate("debt_rate", 0.0 if debt_rate is None else debt_rate))
    term = horizon.years
    if debt_years is not None:
        term = checks.years_within("debt_years", debt_years, horizon.years, zero=True)
        checks.require((term > 0) | (debt == 0), "debt_years is 0: a loan needs 1 or more")
        term = np.maximum(term, 1)
    payment = 1 / annuity(force, term)
    payments = payment * annuity(horizon.force, term)
    # The principal in a level payment grows at the loan's own rate.
    principal = payment * np.exp(-force * (term + 1)) * annuity(horizon.force - force, term)
    return np.asarray(payments - tax * (payments - principal))


@checks.method
def real_fixed_charge_rate(
    life: Number,
    inflation: Rate,
    equity_return: Rate,
    debt_share: Share,
    debt_rate: Rate,
    tax_rate: Rate,
    depreciation: Depreciation = "MACRS5",
    itc: Share = 0.0,
) -> Numbers:
    """The real fixed charge rate of NREL's Annual Technology Baseline, from nominal rates.

    Parameters
    ----------
    life
        Capital recovery period in years.
    inflation
        Inflation per year.
    equity_return
        Nominal return on equity per year.
    debt_share
        Share of the capital that is borrowed.
    debt_rate
        Nominal interest rate per year.
    tax_rate
        Income tax rate.
    depreciation
        A method of LCC_DEPRECIATION, or a series of shares from year 1.
    itc
        Investment tax credit as a share of capital.

    Examples
    --------
    >>> round(real_fixed_charge_rate(20, 0, 0.10, 0, 0, 0), 5)
    0.11746
    """
    n, f = checks.years("life", life), checks.rate("inflation", inflation)
    equity, debt = (
        checks.rate("equity_return", equity_return),
        checks.share("debt_share", debt_share),
    )
    interest, tax = checks.rate("debt_rate", debt_rate), _tax_rate(tax_rate)
    shares, credit = _shares("depreciation", depreciation), checks.share("itc", itc)
    nominal = np.log1p(debt * interest * (1 - tax) + (1 - debt) * equity)
    if shares is None:
        deductions = annuity(nominal, n) / n
    else:
        deductions = Horizon(nominal, np.array(float(shares.shape[-1]))).worth(shares)
    finance_factor = (1 - tax * deductions * (1 - credit / 2) - credit) / (1 - tax)
    return np.asarray(finance_factor / annuity(nominal - np.log1p(f), n))
