"""Prices that move from year to year, such as an energy price index."""

from __future__ import annotations

from collections.abc import Sequence

from lcc_xl.workbooks.alternatives.rates import ALL_YEARS
from lcc_xl.workbooks.kit.common import count
from lcc_xl.workbooks.kit.forms import Form
from lcc_xl.workbooks.kit.model import Book, Calc, Condition, Fixed, Input, Record, room
from lcc_xl.workbooks.kit.rules import (
    FACTOR,
    MAX_LIFE,
    PERCENT_2,
    RATE,
    YEAR,
    Number,
    one_of,
    unique,
)

#: The rule of a column that names a path.
NAMED = one_of("path_name", "price path")


def _fault(row: Record) -> tuple[str, str] | None:
    if row.get("index") is None and row.get("change") is None:
        return "index", "it is blank: give the index, or the change from the year before"
    return None


FORM = Form(
    [
        Input("price_path", "Price path", NAMED, "price_path", required=True, width=24),
        Input("year", "Year", YEAR, "price_year", required=True),
        Input("index", "Index, or price", Number(FACTOR, 0, above=True), "price_index"),
        Input("change", "Change (a year)", RATE, "price_change"),
    ],
    needed=("price_path", "year"),
    fault=_fault,
)


def _names(prices: Sequence[Record]) -> list[Record]:
    by_name = {str(row["price_path"]).casefold(): row["price_path"] for row in prices}
    return [{"name": name} for name in by_name.values()]


def room_for(prices: Sequence[Record]) -> int:
    """How many paths the workbook has room for."""
    return max(4, len(_names(prices)) + 1)


def add(book: Book, prices: Sequence[Record]) -> None:
    """Add the paths' inputs, their index for each year, and what the verdict says of them."""
    size = room_for(prices)
    sheet = book.sheet(
        "Prices", "Price paths (optional)", "inputs", "Prices by year, which items may follow"
    )
    sheet.text(
        "Name a path here, give its years below, and choose it on the Items sheet. The item's "
        "amount then moves with the path, on top of its own escalation."
    )
    name = Input("name", "Price path", unique("path_name"), "path_name", width=24)
    sheet.input_table("paths", [name], size, records=_names(prices))
    sheet.text(
        "Give an index or a price on any scale, with a row for year 0; or give the change from "
        "the year before. Until the path's next row, an index holds and a change goes on. "
        "In a row with both, the index is that year's and the change starts a year later."
    )
    sheet.input_table("prices", FORM.columns, room(prices, 64), records=prices)
    _workings(book, size)
    _demands_and_terms(book)


def _given(column: str, path: object, year: str) -> str:
    return f"SUMIFS(price_{column},[prices.price_path_row],{path},price_year,{year})"


def _rows(path: object, year: str) -> str:
    return f"COUNTIFS([prices.price_path_row],{path},price_year,{year})"


def _workings(book: Book, size: int) -> None:
    sheet = book.sheet("Indices", "Price indices", "workings", "Each price path, year by year")
    years, place = f"[indices.{ALL_YEARS.key}]", "[@place]"
    until = f"SUMPRODUCT(MAX(([items.price_path_row]={place})*[items.last]))"
    sheet.table(
        "uses",
        [
            Calc("name", "Price path", "[@paths.name]", text=True, width=20),
            Fixed("place", "Place", range(1, size + 1)),
            Calc("base", "Index in year 0", _given("index", place, "0"), FACTOR),
            Calc(
                "indices",
                "Sum of its indices",
                f"SUMIFS(price_index,[prices.price_path_row],{place})",
            ),
            Calc("rows", "Rows", f"COUNTIF([prices.price_path_row],{place})"),
            Calc("years", "Years given", f"SUMPRODUCT(--({_rows(place, years)}>0))"),
            Calc("items", "Items that follow it", f"COUNTIF([items.price_path_row],{place})"),
            Calc("until", "Followed until year", until),
            Calc(
                "gaps",
                "Years with no row",
                f'[@until]-COUNTIFS([prices.price_path_row],{place},price_year,">0",price_year,"<="&[@until])',
            ),
        ],
        size,
        unused='[@paths.name]=""',
    )

    def columns(path: int) -> tuple[Calc, Calc]:
        name, given = f"[paths.name#{path}]", _given("index", path, "[@year]")

        def index(year: int) -> str:
            moved = f"[^index{path}]*(1+[@change{path}])"
            value = f"IF({given}>0,{given}/[uses.base#{path}],{moved})" if year else "1"
            return f'IF({name}="","",{value})'

        def change(year: int) -> str:
            before = f"[^change{path}]" if year else "0"
            value = f"IF({_rows(path, '[@year]')}=0,{before},{_given('change', path, '[@year]')})"
            return f'IF({name}="","",{value})'

        return (
            Calc(f"index{path}", f'={name}&""', index, FACTOR),
            Calc(f"change{path}", f'=IF({name}="","",{name}&": change")', change, PERCENT_2),
        )

    indices, changes = zip(*map(columns, range(1, size + 1)), strict=True)
    flat = Fixed("index0", "No path", [1] * (MAX_LIFE + 1), FACTOR)
    sheet.table("indices", [ALL_YEARS, flat, *indices, *changes], MAX_LIFE + 1)


def _demands_and_terms(book: Book) -> None:
    named = '(path_name<>"")'
    book.conditions += [
        Condition(
            "Prices: each row",
            "has an index or a change",
            count('(price_path<>"")*(price_index="")*(price_change="")'),
        ),
        Condition(
            "Prices: a path", "has no year twice", count(f"{named}*([uses.rows]>[uses.years])")
        ),
        Condition(
            "Prices: a path with an index",
            "has one for year 0",
            count(f"{named}*([uses.indices]>0)*([uses.base]=0)"),
        ),
        Condition(
            "Prices: a path that an item follows",
            "has at least one row",
            count(f"{named}*([uses.items]>0)*([uses.rows]=0)"),
        ),
    ]
    for test, words in (
        (f"{named}*([uses.items]=0)", "No item follows these price paths: {}."),
        (
            f"{named}*([uses.gaps]>0)",
            "These price paths leave out years that count, in which the last index holds or the "
            "last change goes on: {}.",
        ),
    ):
        book.term_on("path_name", test, words)
