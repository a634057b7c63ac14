"""The cost items: when each falls, what it is worth, and each design's cost by year."""

from __future__ import annotations

from collections.abc import Sequence

from lcc_xl.workbooks.alternatives.form import DESIGNS, FORM
from lcc_xl.workbooks.kit.common import percent
from lcc_xl.workbooks.kit.model import Book, Calc, Record, room
from lcc_xl.workbooks.kit.rules import FACTOR, PLAIN, WHOLE

_DROPPED, _CUT = "not counted", "counted only within the life"


def add_items(book: Book, items: Sequence[Record], paths: int, title: str) -> None:
    """Add the items' sheet, with what the verdict says of them."""
    sheet = book.sheet("Items", title, "inputs", "What each design costs, and when")
    sheet.text(
        "Receipts, such as a resale, are negative. With no year, a one-off cost falls in year 0, "
        "or at the end of the life if it is decommissioning. A recurring cost with no year first "
        "falls after one interval: every 8 years means years 8, 16 and so on, to the end of the "
        "life. Escalation runs from year 0."
    )
    sheet.input_table(
        "items",
        [*FORM.columns, *_timing(paths)],
        room(items, 50),
        unused='[@design]=""',
        records=items,
        freeze=True,
    )
    _terms(book)


def _timing(paths: int) -> list[Calc]:
    """When each item falls, and its present worth. The schedule does arithmetic on unused rows."""

    def number(key: str, header: str, formula: str) -> Calc:
        formula = f'IF([@design]="",0,{formula})'
        return Calc(key, header, formula, WHOLE, always=True, hidden=True)

    life = "INDEX([results.years],[@design_row])"
    default = f'IF([@timing]="recurring",[@every],IF([@stage]="decommissioning",{life},0))'
    until = f'IF([@timing]="one-off",[@first],IF([@last_year]="",{life},[@last_year]))'
    indices, path = f"[indices.index0:index{paths}]", "[@price_path_row]+1"
    year, span = "[factors.year]", "[@last]-[@first]"
    once = (
        f"(1+[@escalation])^[@first]*INDEX({indices},[@first]+1,{path})"
        "*INDEX([factors.factor],[@first]+1)"
    )
    each = f"{_due(year, '[@first]', '[@last]', '[@every]')}*(1+[@escalation])^{year}"
    often = f"SUMPRODUCT({each}*INDEX({indices},0,{path})*[factors.factor])"
    worth = f'IF([@amount]="",0,[@amount]*IF({span}=0,{once},{often}))'
    next_due = f"[@last]+[@every]-MOD({span},[@every])"
    note = f'IF({span}<0,"{_DROPPED}",IF({next_due}-N([@last_year])>0,"","{_CUT}"))'
    return [
        Calc("worth", "Present worth ({currency})", worth, name="item_worth", width=14),
        Calc("left_out", "Note", note, PLAIN, text=True, width=26),
        number("first", "Counts from", f'IF([@year]="",{default},[@year])'),
        number("last", "Counts until", f"MIN({life},{until})"),
    ]


def _due(year: str, first: str, last: str, every: str) -> str:
    """Whether an item falls in a year. Only a comparison with 0 spares `recalc` its rounding."""
    return f"({year}-{first}>=0)*({last}-{year}>=0)*(MOD({year}-{first},{every})=0)"


def _terms(book: Book) -> None:
    def named(row: str, more: str = "") -> str:
        item = f"INDEX(item_name,{row})"
        return f'IF({item}="","an item",{item})&" ("&INDEX(item_design,{row}){more}&")"'

    def with_amount(row: str) -> str:
        amount, year = f"INDEX(item_amount,{row})", f"INDEX([items.first],{row})"
        return named(row, f'&", "&FIXED({amount},0)&" in year "&{year}')

    book.term_on(
        "item_name",
        f'[items.left_out]="{_DROPPED}"',
        "Entered but not counted, as they first fall after the design's life or their own "
        "last year: {}.",
        label=with_amount,
    )
    book.term_on(
        "item_name",
        f'[items.left_out]="{_CUT}"',
        "Not counted in the years after the design's life: {}.",
        label=named,
    )
    book.term_on(
        "item_name",
        '([items.escalation_typed]="")*([items.price_path_row]=0)*([items.last]>0)'
        f'*([items.left_out]<>"{_DROPPED}")',
        f"Inflation is {{{percent('inflation')}}}, but these items have no escalation, and so "
        "do not follow it: {}.",
        when="inflation<>0",
        label=named,
    )


def add_costs(book: Book, paths: int) -> None:
    """Add each design's cost in each year."""
    sheet = book.sheet(
        "Schedule", "Costs by year ({currency})", "results", "Each design's cost in each year"
    )
    prices = f"LOOKUP([items.price_path_row],{_places(0, paths)},[@indices.index0:index{paths}])"
    due = _due("[@year]", "[items.first]", "[items.last]", "item_every")
    times = f"{due}*(1+item_escalation)^[@year]"
    each = f"{times}*IF(SUM([uses.items])=0,1,{prices})"
    amounts = f"IF([items.design_row]-{_places(1, DESIGNS)},0,item_amount)"
    totals = f"MMULT(TRANSPOSE({each}),{amounts})"
    together = f'{{IF(TRANSPOSE(([designs.design]="")+([@year]>[results.years])),"",{totals})}}'

    def column(design: int) -> Calc:
        name, life = f"[designs.design#{design + 1}]", f"[results.years#{design + 1}]"
        total = f"SUMPRODUCT(([items.design_row]-{design + 1}=0)*{times}*{prices},item_amount)"
        formula = f'IF(OR({name}="",[@year]>{life}),"",{total})'
        return Calc(f"cost{design}", f'={name}&""', formula, width=16, together=together)

    factor = Calc("factor", "Discount factor", "[@factors.factor]", FACTOR, width=10)
    sheet.years("schedule", "[horizon]", [factor, *map(column, range(DESIGNS))])


def _places(first: int, last: int) -> str:
    return "{" + ",".join(map(str, range(first, last + 1))) + "}"
