"""Inputs, columns and formulas that several templates have."""

from __future__ import annotations

from lcc_xl.workbooks.kit.model import Book, Calc, Condition, Sheet
from lcc_xl.workbooks.kit.rules import FACTOR, LABEL, RATE, WHOLE

DISCOUNT_FACTOR = Calc("factor", "Discount factor", "(1+discount_rate)^-[@year]", FACTOR, width=10)


def general_inputs(book: Book, currency: str, rate: float, rate_unit: str = "a year") -> Sheet:
    """The inputs sheet, begun with the currency and the discount rate."""
    sheet = book.sheet("Inputs", "Inputs")
    sheet.heading("General")
    sheet.input("currency", "Currency", currency, LABEL, "a label: nothing is converted")
    sheet.input("discount_rate", "Discount rate", rate, RATE, rate_unit)
    return sheet


def at_least_one(things: str, names: str) -> Condition:
    """The demand that a table of the inputs sheet, with its column ``names``, is not empty."""
    return Condition(f"Inputs: {things}", "at least one", f"IF(COUNTA({names})=0,1,0)")


def chart_year(table: str) -> Calc:
    """The years for a chart's axis: unused rows repeat the last one."""
    formula = f'IF([@year]="",MAX([{table}.year]),[@year])'
    return Calc("chart_year", "Year for the chart", formula, WHOLE, always=True, hidden=True)


def over_life(table: str, column: str, life: str = "life") -> str:
    """The sum of a year table's column over years 1 to ``life``."""
    years = f"[{table}.year]"
    return f'SUMIFS([{table}.{column}],{years},">0",{years},"<="&{life})'


def place(table: str, column: str, *, ties: bool = False) -> str:
    """This row's place from the lowest; with ``ties``, equal rows take successive places."""
    cells, own = f"[{table}.{column}]", f"[@{table}.{column}]"
    equal = f"SUMPRODUCT(--([:{table}.{column}]={own}))" if ties else "1"
    return f"SUMPRODUCT(ISNUMBER({cells})*({cells}<{own}))+{equal}"


def name_of_lowest(names: str, values: str) -> str:
    """The name in the row with the lowest value."""
    return f"INDEX({names},MATCH(MIN({values}),{values},0))"
