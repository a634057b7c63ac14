"""Inputs, columns and formulas that several templates have."""

from __future__ import annotations

from collections.abc import Sequence

from lcc_xl.workbooks.kit.model import Book, Calc, Condition, Sheet
from lcc_xl.workbooks.kit.rules import FACTOR, LABEL, RATE, WHOLE

#: A list in a sentence names so many, and counts the rest.
MOST_NAMED = 3
DISCOUNT_FACTOR = Calc("factor", "Discount factor", "(1+discount_rate)^-[@year]", FACTOR, width=10)


def general_inputs(book: Book, currency: str, rate: float, rate_unit: str = "a year") -> Sheet:
    """The inputs sheet, begun with the currency and the discount rate."""
    sheet = book.sheet("Inputs", "Inputs", "inputs", "The rates, lives and amounts to change")
    sheet.heading("General")
    sheet.input("currency", "Currency", currency, LABEL, "a label: nothing is converted")
    sheet.input("discount_rate", "Discount rate", rate, RATE, rate_unit)
    return sheet


def at_least_one(things: str, names: str) -> Condition:
    """The demand that a table of the inputs sheet, with its column ``names``, is not empty."""
    return Condition(f"Inputs: {things}", "at least one", f"IF({filled(names)}=0,1,0)")


def count(test: str) -> str:
    """The number of rows in which a test of whole columns holds."""
    return f"SUMPRODUCT(--({test}))"


def filled(cells: str) -> str:
    """The number of cells that show something. COUNTA would count empty text too."""
    return count(f'{cells}<>""')


def listed(names: str, test: str) -> str:
    """The words "A, B, C and 2 more", for the rows in which a test of whole columns holds.

    A term does better with `Book.term_on`, which works the test out in cells of its own.
    """
    places = range(1, MOST_NAMED + 1)
    return in_a_row([f"INDEX({names},{row_where(test, names, n)})" for n in places], count(test))


def row_where(test: str, column: str, place: object) -> str:
    """The row of a column's table in which a test holds for that time, counted from 1."""
    from_end = f"(MAX(ROW({column}))+1-ROW({column}))"
    return f"ROWS({column})+1-SUMPRODUCT(LARGE(({test})*{from_end},{place}))"


def in_a_row(names: Sequence[str], found: str) -> str:
    """The words that list the first few of so many names."""
    further = [
        f'IF({found}>{before},IF({found}={before + 1}," and ",", ")&{name},"")'
        for before, name in enumerate(names[1:], 1)
    ]
    more = f'IF({found}>{len(names)}," and "&({found}-{len(names)})&" more","")'
    return "&".join([names[0], *further, more])


def percent(rate: str) -> str:
    """A rate as text, such as 8.16%, with the reader's own decimal mark."""
    return f'ROUND(100*({rate}),4)&"%"'


def powers(step: str, terms: str) -> str:
    """The sum of ``step`` to the powers 1 to ``terms``. Near 1 the closed form loses its digits."""
    near = f"(ROUND({step},6)=1)"
    closed = f"{step}*(1-{step}^{terms})/(1-{step}+{near})"
    return f"({near}*{terms}*{step}^(({terms}+1)/2)+(1-{near})*{closed})"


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
    equal = f"+COUNTIF([:{table}.{column}],{own})-1" if ties else ""
    return f"RANK({own},{cells},1){equal}"


def name_of_lowest(names: str, values: str) -> str:
    """The name in the row with the lowest value."""
    return f"INDEX({names},MATCH(MIN({values}),{values},0))"
