"""The margin behind the verdict, with one input at a time lower or higher."""

from __future__ import annotations

from collections.abc import Callable

from lcc_xl.workbooks.kit.charts import Chart, Plot
from lcc_xl.workbooks.kit.common import count, listed, percent, place
from lcc_xl.workbooks.kit.model import Book, Calc, Column, Fixed, Pair, Sheet, as_formula
from lcc_xl.workbooks.kit.rules import (
    MONEY,
    PER_UNIT,
    PERCENT,
    PERCENT_2,
    PLAIN,
    RATE,
    WHOLE,
    Number,
)
from lcc_xl.workbooks.plant_finance.workings import UNIT

#: Each input's label, cell and format.
_MOVED = (
    ("Capital", "capital", MONEY),
    ("Running cost", "annual_cost", MONEY),
    ("Output", "[output]", MONEY),
    ("Avoided cost of output", "energy_revenue", PER_UNIT),
    ("Avoided cost of capacity", "capacity_revenue", PER_UNIT),
    ("Discount rate", "discount_rate", PERCENT_2),
    ("Loan's rate", "loan_rate", PERCENT_2),
)
_TURNS = '[moves.turns]="turns"'
_TURNING = listed("[moves.label]", _TURNS)


def add_inputs(sheet: Sheet) -> None:
    """Add the sizes of the changes to the inputs sheet."""
    sheet.heading("Sensitivity")
    amounts, rates = Number(PERCENT, 0, 0.9), Number(PERCENT_2, 0, 0.5)
    sheet.input("sensitivity_change", "Change in an amount", 0.1, amounts, "of it, each way")
    sheet.input("sensitivity_points", "Change in a rate", 0.01, rates, "points, each way")


def add(book: Book) -> None:
    """Add the sheet, and the term that names the inputs which turn the verdict."""
    about = "The margin with one input lower or higher, and whether the verdict holds"
    sheet = book.sheet("Sensitivity", f"Sensitivity of the margin ({UNIT})", "results", about)
    sheet.answer(
        f"With one amount moved by {{{percent('sensitivity_change')}}}, or one rate by "
        '{ROUND(100*sensitivity_points,4)} percentage point{IF(sensitivity_points=1%,"","s")}, '
        "the verdict of {UPPER(verdict)} "
        f'{{IF({count(_TURNS)}>0,"turns on: "&{_TURNING},"holds")}}. '
        "The input that moves the margin most is: {[swung.label#1]}."
    )
    ends = [Plot("Input lower", "[swung.down]"), Plot("Input higher", "[swung.up]")]
    title = "What moves the margin most"
    sheet.charts(
        Chart("tornado", title, "[swung.label]", ends, "Input", "[swung_title]", "General")
    )
    _moves(sheet)
    _widest_first(book)
    book.term_on(
        "[moves.label]",
        _TURNS,
        "A change in one input, as on the Sensitivity sheet, turns the verdict: {}.",
    )


def _value(sign: str) -> Callable[[int], str]:
    def value(row: int) -> str:
        if _MOVED[row][2] != PERCENT_2:
            return f"[@base]*(1{sign}sensitivity_change)"
        return f"MAX({RATE.least},MIN({RATE.most},[@base]{sign}sensitivity_points))"

    return value


def _margin(end: str) -> Callable[[int], Pair]:
    def margin(row: int) -> Pair:
        capital, running, output, sales, capacity, rate, loan_rate = (
            f"[@{end}]" if index == row else cell for index, (_, cell, _) in enumerate(_MOVED)
        )
        borrowed, own = f"{capital}*loan_share", f"{capital}*(1-loan_share)"
        finance = f"AEC({loan_rate},[term],{borrowed})+AEC({rate},[term],{own})"
        years = f"{rate},life,[term]"
        addin = (
            f"MLACE({years},{sales}*{output},{capacity}*{output},{output})"
            f"-MLCOE({years},{finance},{running},{output})"
        )
        paid = f"PMT({loan_rate},[term],{borrowed})+PMT({rate},[term],{own})"
        early = f"PV({rate},[term],1)/PV({rate},life,1)"
        builtin = f"{sales}-{running}/{output}+({capacity}+({paid})/{output})*{early}"
        return Pair(addin, builtin, scale="(modified_cost+modified_avoided_cost)")

    return margin


def _moves(sheet: Sheet) -> None:
    labels, cells, formats = zip(*_MOVED, strict=True)
    holds = 'IF(verdict="go",MIN([@at_low:at_high])>0,MAX([@at_low:at_high])<=0)'
    columns: list[Column] = [
        Fixed("label", "Input", labels),
        Calc("low", "Lower", _value("-"), formats=formats),
        Calc("base", "Base", lambda row: cells[row], formats=formats),
        Calc("high", "Higher", _value("+"), formats=formats),
        Calc("at_low", "Margin, if lower", _margin("low"), PER_UNIT, width=15),
        Calc("at_high", "Margin, if higher", _margin("high"), PER_UNIT, width=15),
        Calc("swing", "Swing", "ROUND(ABS([@at_high]-[@at_low]),10)", PER_UNIT),
        Calc("turns", "Verdict", f'IF({holds},"holds","turns")', PLAIN, text=True, width=12),
    ]
    sheet.table("moves", columns, len(_MOVED))


def _widest_first(book: Book) -> None:
    about = "What the Sensitivity sheet's chart draws"
    sheet = book.sheet("Sensitivity figures", about, "workings", about)
    row = "MATCH(ROWS([swung.place])+1-ROWS([:place]),[swung.place],0)"
    columns = [
        Calc("label", "Input, widest first", f"INDEX([moves.label],{row})", text=True),
        Calc("down", "Change, if lower", f"INDEX([moves.at_low],{row})-margin", PER_UNIT),
        Calc("up", "Change, if higher", f"INDEX([moves.at_high],{row})-margin", PER_UNIT),
        Calc("place", "Place of the unsorted row", place("moves", "swing", ties=True), WHOLE),
    ]
    sheet.table("swung", columns, len(_MOVED))
    title = as_formula(f"Change in the margin ({UNIT})")
    sheet.figure("swung_title", "Title of its axis", title, PLAIN)
