"""Life-cycle costing: the Python twins of the spreadsheet functions.

The names in ``__all__`` are the whole public Python interface; the modules below are private.
Costs are positive, year 0 is today, and yearly amounts fall at the end of the year. Arguments
broadcast over leading axes, with years (or components) on the last.
"""

from lcc_xl.core.alternatives import (
    adjusted_rate_of_return,
    breakeven_year,
    internal_rate_of_return,
    net_savings,
    payback_year,
    savings_to_investment_ratio,
)
from lcc_xl.core.carbon import abatement_curve, conserved_carbon_cost
from lcc_xl.core.cases import batch
from lcc_xl.core.components import purchase_schedule, replacement_worth, residual_worth, system_cost
from lcc_xl.core.describing import describe, why
from lcc_xl.core.errors import DomainError, InputError, NotReachedError
from lcc_xl.core.levelized import (
    external_cost,
    fixed_charge_levelized_cost,
    levelized_avoided_cost,
    levelized_cost,
    levelized_cost_parts,
    levelized_cost_with_damage,
    modified_levelized_avoided_cost,
    modified_levelized_cost,
    plant_levelized_cost,
)
from lcc_xl.core.life_cycle import (
    annual_equivalent_cost,
    annual_life_cycle_cost,
    fleet_budget,
    fleet_cost,
    present_worth,
)
from lcc_xl.core.loans import loan_price, loan_rate, loan_schedule, loan_term
from lcc_xl.core.sensitivity import sensitivity, switch_value
from lcc_xl.core.simulation import simulate
from lcc_xl.core.tax import after_tax_levelized_cost, depreciation_schedule, real_fixed_charge_rate
from lcc_xl.core.time_value import (
    deflate,
    future_worth,
    inflate,
    interest_factor,
    market_interest_rate,
    real_interest_rate,
)

__version__ = "0.1.0"

__all__ = [
    "DomainError",
    "InputError",
    "NotReachedError",
    "abatement_curve",
    "adjusted_rate_of_return",
    "after_tax_levelized_cost",
    "annual_equivalent_cost",
    "annual_life_cycle_cost",
    "batch",
    "breakeven_year",
    "conserved_carbon_cost",
    "deflate",
    "depreciation_schedule",
    "describe",
    "external_cost",
    "fixed_charge_levelized_cost",
    "fleet_budget",
    "fleet_cost",
    "future_worth",
    "inflate",
    "interest_factor",
    "internal_rate_of_return",
    "levelized_avoided_cost",
    "levelized_cost",
    "levelized_cost_parts",
    "levelized_cost_with_damage",
    "loan_price",
    "loan_rate",
    "loan_schedule",
    "loan_term",
    "market_interest_rate",
    "modified_levelized_avoided_cost",
    "modified_levelized_cost",
    "net_savings",
    "payback_year",
    "plant_levelized_cost",
    "present_worth",
    "purchase_schedule",
    "real_fixed_charge_rate",
    "real_interest_rate",
    "replacement_worth",
    "residual_worth",
    "savings_to_investment_ratio",
    "sensitivity",
    "simulate",
    "switch_value",
    "system_cost",
    "why",
]
