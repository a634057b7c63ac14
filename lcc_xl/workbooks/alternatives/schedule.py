"""The cost items: when each falls, what it is worth, and each design's cost by year."""

from __future__ import annotations

from collections.abc import Sequence

from lcc_xl.workbooks.alternatives.form import DESIGNS, FORM
from lcc_xl.workbooks.kit.common import count, listed, percent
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
    year, prices = "[factors.year]", f"INDEX([indices.index0:index{paths}],0,[@price_path_row]+1)"
    due = f"({year}>=[@first])*({year}<=[@last])*(MOD({year}-[@first],[@every])=0)"
    worth = f"[@amount]*SUMPRODUCT({due}*(1+[@escalation])^{year}*{prices}*[factors.factor])"
    next_due = "[@last]+[@every]-MOD([@last]-[@first],[@every])"
    note = f'IF([@first]>[@last],"{_DROPPED}",IF(N([@last_year])>={next_due},"{_CUT}",""))'
    lost = f'IF([@left_out]="{_DROPPED}",", "&FIXED([@amount],0)&" in year "&[@first],"")'
    label = f'IF([@item]="","an item",[@item])&" ("&[@design]&{lost}&")"'
    return [
        Calc("worth", "Present worth ({currency})", worth, name="item_worth", width=14),
        Calc("left_out", "Note", note, PLAIN, text=True, width=26),
        Calc("label", "As the summary names it", label, PLAIN, text=True, hidden=True),
        number("first", "Counts from", f'IF([@year]="",{default},[@year])'),
        number("last", "Counts until", f"MIN({life},{until})"),
    ]


def _terms(book: Book) -> None:
    unescalated = (
        '([items.escalation_typed]="")*([items.price_path_row]=0)*([items.last]>0)*([items.left_out]<>'
        f'"{_DROPPED}")*(inflation<>0)'
    )
    for test, words in (
        (
            f'[items.left_out]="{_DROPPED}"',
            "Entered but not counted, as they first fall after the design's life or their own "
            "last year: {}.",
        ),
        (f'[items.left_out]="{_CUT}"', "Not counted in the years after the design's life: {}."),
        (
            unescalated,
            f"Inflation is {{{percent('inflation')}}}, but these items have no escalation, and so "
            "do not follow it: {}.",
        ),
    ):
        names = listed("[items.label]", test)
        book.term(words.replace("{}", f"{{{names}}}"), when=f"{count(test)}>0")


def add_costs(book: Book, paths: int) -> None:
    """Add each design's cost in each year."""
    sheet = book.sheet(
        "Schedule", "Costs by year ({currency})", "results", "Each design's cost in each year"
    )
    prices = f"LOOKUP([items.price_path_row],{_places(0, paths)},[@indices.index0:index{paths}])"
    # A column is compared with 0 alone: `recalc` has to round it for any other number.
    age = "[@year]-[items.first]"
    due = f"({age}>=0)*([items.last]-[@year]>=0)*(MOD({age},item_every)=0)"
    costs = f"{due}*item_amount*(1+item_escalation)^[@year]*{prices}"
    totals = f"MMULT(TRANSPOSE({costs}),1*([items.design_row]={_places(1, DESIGNS)}))"
    together = f'{{IF(TRANSPOSE(([designs.design]="")+([@year]>[results.years])),"",{totals})}}'

    def column(design: int) -> Calc:
        name, life = f"[designs.design#{design + 1}]", f"[results.years#{design + 1}]"
        total = f"SUMPRODUCT(([items.design_row]-{design + 1}=0)*{costs})"
        formula = f'IF(OR({name}="",[@year]>{life}),"",{total})'
        return Calc(f"cost{design}", f'={name}&""', formula, width=16, together=together)

    factor = Calc("factor", "Discount factor", "[@factors.factor]", FACTOR, width=10)
    sheet.years("schedule", "[horizon]", [factor, *map(column, range(DESIGNS))])


def _places(first: int, last: int) -> str:
    return "{" + ",".join(map(str, range(first, last + 1))) + "}"
