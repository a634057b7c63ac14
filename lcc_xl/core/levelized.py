"""Levelized cost and levelized avoided cost, before tax.

References
----------
Min, MacKenzie and Ryan, "Life Cycle Costing with Application to Electric Energy Costing", 3.
Yuan et al., "Life Cycle Cost of Electricity Production: A Comparative Study of Coal-Fired,
Biomass, and Wind Power in China", equations 1 and 2.
Cekirge and Erturan, "Modified Levelized Cost of Electricity or Energy, MLOCE and Modified
Levelized Avoidable Cost of Electricity or Energy, MLACE and Decision Making", equations 2 to 5.
"""

from __future__ import annotations

import numpy as np

from lcc_xl.core import checks
from lcc_xl.core.discounting import Horizon
from lcc_xl.core.errors import InputError
from lcc_xl.core.kinds import (
    Array,
    CostTable,
    Number,
    Numbers,
    Rate,
    Series,
    Share,
    Whole,
    Yearly,
    YearlyShare,
)

HOURS_A_YEAR = 8760


@checks.method
def levelized_cost(
    rate: Rate,
    life: Whole,
    capital: Number,
    annual_cost: Yearly,
    energy: Yearly,
    escalation: Rate = 0.0,
    degradation: Rate = 0.0,
) -> Numbers:
    """Levelized cost of energy: discounted costs over discounted energy.

    Parameters
    ----------
    rate
        Discount rate per year.
    life
        Life in whole years.
    capital
        Investment in year 0, in money.
    annual_cost
        Running cost in money a year.
    energy
        Output a year, in the unit that the result is to be per.
    escalation
        Growth of the running cost per year, after year 1.
    degradation
        Loss of output per year, after year 1.

    Examples
    --------
    >>> round(levelized_cost(0.08, 20, 52.3e6, 0.14e6, 67.4e6), 4)
    0.0811
    """
    horizon = Horizon.of(rate, life, whole=True)
    investment = checks.number("capital", capital)
    costs, output = horizon.yearly("annual_cost", annual_cost), horizon.energy(energy)
    growth, loss = checks.rate("escalation", escalation), checks.rate("degradation", degradation)
    checks.require(loss < 1, "degradation is {}: it must be below 100%", loss)
    return (investment + horizon.worth(costs, growth)) / horizon.output("energy", output, -loss)


@checks.method
def plant_levelized_cost(
    rate: Rate,
    life: Whole,
    capacity_factor: YearlyShare,
    capital_per_kw: Number,
    fixed_om_per_kw_year: Yearly,
    variable_om_per_mwh: Yearly,
    fuel_per_mmbtu: Yearly = 0.0,
    heat_rate_btu_per_kwh: Yearly | None = None,
) -> Numbers:
    """Levelized cost per MWh from a plant's parameters, at 8,760 hours a year.

    Parameters
    ----------
    rate
        Discount rate per year.
    life
        Life in whole years.
    capacity_factor
        Average output as a share of capacity.
    capital_per_kw
        Investment in money per kW.
    fixed_om_per_kw_year
        Fixed O&M in money per kW and year.
    variable_om_per_mwh
        Variable O&M in money per MWh.
    fuel_per_mmbtu
        Fuel price in money per MMBtu.
    heat_rate_btu_per_kwh
        Fuel burnt in Btu per kWh; needed if the fuel has a price.

    Examples
    --------
    >>> round(plant_levelized_cost(0, 20, 0.5, 876, 43.8, 2, 3, 7000), 6)
    43.0
    """
    horizon = Horizon.of(rate, life, whole=True)
    factor = horizon.yearly("capacity_factor", capacity_factor)
    checks.require_each(
        (factor >= 0) & (factor <= 1), "capacity_factor", factor, "it must be from 0 to 100%"
    )
    investment = checks.number("capital_per_kw", capital_per_kw)
    fixed = horizon.yearly("fixed_om_per_kw_year", fixed_om_per_kw_year)
    per_mwh = horizon.yearly("variable_om_per_mwh", variable_om_per_mwh)
    fuel = horizon.yearly("fuel_per_mmbtu", fuel_per_mmbtu)
    if heat_rate_btu_per_kwh is None:
        checks.require_each(
            fuel == 0, "fuel_per_mmbtu", fuel, "give heat_rate_btu_per_kwh too", InputError
        )
    else:
        heat_rate = horizon.yearly("heat_rate_btu_per_kwh", heat_rate_btu_per_kwh)
        per_mwh = per_mwh + fuel * checks.not_negative("heat_rate_btu_per_kwh", heat_rate) / 1000
    mwh_per_kw = factor * HOURS_A_YEAR / 1000
    cost = investment + horizon.worth(fixed + per_mwh * mwh_per_kw)
    return cost / horizon.output("capacity_factor", mwh_per_kw)


@checks.method
def levelized_cost_parts(
    rate: Rate,
    life: Whole,
    capital: Number,
    cost_table: CostTable,
    energy: Yearly,
    itc: Share = 0.0,
    ptc: Yearly = 0.0,
    ptc_years: Whole | None = None,
) -> list[tuple[str, float]]:
    """Levelized cost by part: labelled rows for capital, each category, system, credits and net.

    Parameters
    ----------
    rate
        Discount rate per year.
    life
        Life in whole years.
    capital
        Investment in year 0, in money.
    cost_table
        Category names in the first row; under them one row of money a year for all years, or
        one row for each year.
    energy
        Output a year, in the unit that the result is to be per.
    itc
        Investment tax credit as a share of capital, received in year 0.
    ptc
        Production tax credit in money per unit of energy, entered as positive.
    ptc_years
        Years that the production credit runs; the whole life if left out.

    Examples
    --------
    >>> levelized_cost_parts(0, 10, 1000, {"Fuel": 50}, 100, itc=0.25)[-3:]
    [('System LCOE', 1.5), ('Tax credits', -0.25), ('Net LCOE', 1.25)]
    """
    horizon = Horizon.of(rate, life, whole=True)
    investment, output = checks.number("capital", capital), horizon.energy(energy)
    parts = [("Capital", investment)] + [
        (name, horizon.worth(horizon.yearly(f'cost_table, column "{name}"', costs)))
        for name, costs in cost_table.items()
    ]
    system = np.asarray(sum(worth for _, worth in parts))
    credits = checks.share("itc", itc) * investment
    credits = credits + production_credit(horizon, output, ptc, ptc_years)
    parts += [("System LCOE", system), ("Tax credits", 0 - credits), ("Net LCOE", system - credits)]
    total = horizon.output("energy", output)
    checks.one_case(**{"an argument": parts[-1][1] / total})
    checks.require(np.isfinite([worth / total for _, worth in parts]).all(), checks.OVERFLOW)
    return [(name, float(worth / total)) for name, worth in parts]


def production_credit(horizon: Horizon, energy: Array, ptc: object, ptc_years: object) -> Array:
    """The present worth of the production tax credit, which stops when the plant does."""
    years = horizon.years
    if ptc_years is not None:
        years = np.minimum(checks.years("ptc_years", ptc_years, whole=True, zero=True), years)
    needed = None if ptc_years is None else ("ptc_years", years)
    credit = checks.yearly("ptc", ptc, horizon.years, needed=needed)
    checks.require_each(credit >= 0, "ptc", credit, "enter a credit as positive")
    return horizon.through(years).worth(credit * energy)


@checks.method
def levelized_cost_with_damage(
    rate: Rate,
    life: Whole,
    capital: Number,
    annual_cost: Yearly,
    energy: Yearly,
    external_per_unit: Yearly,
    external_rate: Rate = 0.0,
) -> Numbers:
    """Levelized cost of energy with its external (environmental) cost.

    Parameters
    ----------
    rate
        Discount rate per year.
    life
        Life in whole years.
    capital
        Investment in year 0, in money.
    annual_cost
        Running cost in money a year.
    energy
        Output a year, in the unit that the result is to be per.
    external_per_unit
        Damage in money per unit of energy.
    external_rate
        Discount rate for the damage. At 0, as in Yuan et al., damage is not discounted but
        energy is.

    Examples
    --------
    >>> round(levelized_cost_with_damage(0.08, 20, 1239e6, 356.76e6, 9.97e9, 0.1110917), 3)
    0.275
    """
    horizon = Horizon.of(rate, life, whole=True)
    investment = checks.number("capital", capital)
    costs, output = horizon.yearly("annual_cost", annual_cost), horizon.energy(energy)
    damage = horizon.yearly("external_per_unit", external_per_unit) * output
    society = Horizon(np.log1p(checks.rate("external_rate", external_rate)), horizon.years)
    total = investment + horizon.worth(costs) + society.worth(damage)
    return total / horizon.output("energy", output)


@checks.method
def external_cost(impacts: Series, factors: Series) -> Numbers:
    """External cost: the sum of each environmental impact times its monetary factor.

    Parameters
    ----------
    impacts
        The impact in each category, in that category's unit.
    factors
        Money per unit of each category.

    Examples
    --------
    >>> external_cost([2, 0.5], [3, 10])
    11.0
    """
    amounts, prices = checks.series("impacts", impacts), checks.series("factors", factors)
    checks.same_length(impacts=amounts, factors=prices)
    return np.asarray((amounts * prices).sum(axis=-1))


@checks.method
def modified_levelized_cost(
    rate: Rate,
    life: Whole,
    payback_years: Whole,
    finance_cost: Yearly,
    annual_cost: Yearly,
    energy: Yearly,
) -> Numbers:
    """Modified levelized cost: finance is charged only until the plant is paid back.

    Parameters
    ----------
    rate
        Discount rate per year.
    life
        Life in whole years.
    payback_years
        Whole years over which the capital is repaid.
    finance_cost
        Repayment of capital with interest, in money a year; a series may end at payback_years.
    annual_cost
        Running cost in money a year.
    energy
        Output a year (electricity, water or heat), in the unit that the result is to be per.

    Examples
    --------
    >>> round(modified_levelized_cost(0.03, 25, 13, 921_489.53, 310_000, 20_922_000), 7)
    0.0417165
    """
    horizon = Horizon.of(rate, life, whole=True)
    finance = _until_payback(horizon, payback_years, "finance_cost", finance_cost)
    running = horizon.worth(horizon.yearly("annual_cost", annual_cost))
    return (finance + running) / horizon.output("energy", horizon.energy(energy))


@checks.method
def levelized_avoided_cost(
    rate: Rate, life: Whole, energy_revenue: Yearly, capacity_revenue: Yearly, energy: Yearly
) -> Numbers:
    """Levelized avoided cost: discounted revenue over discounted energy.

    Parameters
    ----------
    rate
        Discount rate per year.
    life
        Life in whole years.
    energy_revenue
        Revenue from output, in money a year, entered as positive.
    capacity_revenue
        Revenue from capacity, in money a year, entered as positive.
    energy
        Output a year, in the unit that the result is to be per.

    Examples
    --------
    >>> round(levelized_avoided_cost(0.03, 25, 120, 120, 1000), 3)
    0.24
    """
    horizon = Horizon.of(rate, life, whole=True)
    revenue = horizon.yearly("energy_revenue", energy_revenue)
    revenue = revenue + horizon.yearly("capacity_revenue", capacity_revenue)
    return horizon.worth(revenue) / horizon.output("energy", horizon.energy(energy))


@checks.method
def modified_levelized_avoided_cost(
    rate: Rate,
    life: Whole,
    payback_years: Whole,
    energy_revenue: Yearly,
    capacity_revenue: Yearly,
    energy: Yearly,
) -> Numbers:
    """Modified levelized avoided cost: capacity revenue counts only until the plant is paid back.

    Parameters
    ----------
    rate
        Discount rate per year.
    life
        Life in whole years.
    payback_years
        Whole years over which the capital is repaid.
    energy_revenue
        Revenue from output, in money a year, entered as positive.
    capacity_revenue
        Revenue from capacity, in money a year; a series may end at payback_years.
    energy
        Output a year (electricity, water or heat), in the unit that the result is to be per.

    Examples
    --------
    >>> round(modified_levelized_avoided_cost(0.03, 25, 13, 120, 120, 1000), 5)
    0.19329
    """
    horizon = Horizon.of(rate, life, whole=True)
    capacity = _until_payback(horizon, payback_years, "capacity_revenue", capacity_revenue)
    sales = horizon.worth(horizon.yearly("energy_revenue", energy_revenue))
    return (sales + capacity) / horizon.output("energy", horizon.energy(energy))


def _until_payback(horizon: Horizon, payback_years: object, name: str, value: object) -> Array:
    years = checks.years_within("payback_years", payback_years, horizon.years)
    amounts = checks.yearly(name, value, horizon.years, needed=("payback_years", years))
    return horizon.through(years).worth(amounts)


@checks.method
def fixed_charge_levelized_cost(
    fixed_charge_rate: Rate,
    capital: Number,
    fixed_cost: Number,
    variable_cost: Number,
    energy: Number,
) -> Numbers:
    """Levelized cost from a fixed charge rate, as in NREL's System Advisor Model.

    Parameters
    ----------
    fixed_charge_rate
        Share of the capital charged each year.
    capital
        Investment in money.
    fixed_cost
        Fixed running cost in money a year.
    variable_cost
        Running cost in money per unit of energy.
    energy
        Output a year, in the unit that the result is to be per.

    Examples
    --------
    >>> fixed_charge_levelized_cost(0.1, 1000, 20, 0.5, 240)
    1.0
    """
    charge = checks.rate("fixed_charge_rate", fixed_charge_rate) * checks.number("capital", capital)
    fixed = charge + checks.number("fixed_cost", fixed_cost)
    return fixed / checks.positive("energy", energy) + checks.number("variable_cost", variable_cost)
