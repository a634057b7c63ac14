"""The summary: each system's cost, and the terms that it rests on."""

from __future__ import annotations

from lcc_xl.workbooks.kit.charts import Chart, Plot
from lcc_xl.workbooks.kit.common import name_of_lowest, percent
from lcc_xl.workbooks.kit.model import Book, Calc, Pair
from lcc_xl.workbooks.kit.rules import MONEY_2, WHOLE
from lcc_xl.workbooks.renewables.cash_flow import of_selected
from lcc_xl.workbooks.renewables.costs import (
    CREDITED,
    NAME,
    PAID,
    PARTS,
    UNUSED,
    YEARS,
)

#: Cents are too coarse for a cost such as 0.084 per kWh.
_PER_KWH = "[<1]0.000;" + MONEY_2


def _in_words(per_kwh: str) -> str:
    return f"FIXED({per_kwh},IF({per_kwh}<1,3,2))"


def add(book: Book, size: int) -> None:
    """Add the summary, for this many systems."""
    per_kwh = of_selected("system_lcoe")
    levelized = f'" and "&{_in_words(per_kwh)}&" per kWh, levelized"'
    sheet = book.summary(
        f"{{[selected_name]}} costs {{currency}} {{FIXED({of_selected('system_lcc')},0)}} over "
        f"{{[period]}} years at {{{percent('discount_rate')}}}, or "
        f"{{FIXED({of_selected('system_alcc')},0)}} a year"
        f'{{IF(inflation=0,""," in year-0 prices")}}{{IF(ISNUMBER({per_kwh}),{levelized},"")}}.'
    )
    flows = [Plot(label, f"[flows.{key}]") for key, label in PARTS.items()]
    shares = [Plot(label, f"[parts.paid_{key}]") for key, label in PAID.items()]
    sheet.charts(
        Chart("years", "[flow_title]", "[flows.chart_year]", flows, "Year", "[flows.total#0]"),
        Chart(
            "shares",
            "What each system's cost is made of, before credits",
            "[parts.name]",
            shares,
            "System",
            "Share of the present worth",
            "0%",
        ),
        rows=19,
    )
    sheet.heading("Life-cycle cost of each system, at its own size")
    sheet.table("results", _columns(), size, unused=UNUSED)
    _terms(book)


def _columns() -> list[Calc]:
    running = "[@parts.upkeep],N([@systems.energy_cost]),N([@systems.salvage])"
    # With each component in it, the call would pass the 255 characters of an array formula in VBA.
    lasting = f"LCC_SYSTEM(discount_rate,{YEARS},[@parts.capital],{YEARS},{running},inflation)"
    lcc = Pair(
        f"{lasting}+[@parts.replacement]+[@parts.residual]",
        "SUM([@parts.capital:residual])",
    )
    annual = Pair(f"ALCC(discount_rate,{YEARS},[@lcc],inflation)", "[@lcc]/[@parts.annuity]")
    per_kwh = 'IF([@systems.energy]="","",{}/[@systems.energy])'
    return [
        NAME,
        Calc("years", "Years", YEARS, WHOLE),
        Calc("lcc", "Life-cycle cost ({currency})", lcc, name="system_lcc", width=20),
        Calc(
            "annual",
            "Annual life-cycle cost ({currency} a year)",
            annual,
            name="system_alcc",
            width=22,
        ),
        Calc(
            "levelized",
            "Levelized cost ({currency} per kWh)",
            per_kwh.format("[@annual]"),
            _PER_KWH,
            "system_lcoe",
            width=22,
        ),
        Calc(
            "plain",
            "Cost over undiscounted energy ({currency} per kWh)",
            per_kwh.format(f"[@lcc]/{YEARS}"),
            _PER_KWH,
            "system_cost_per_undiscounted_kwh",
            width=26,
        ),
    ]


def _terms(book: Book) -> None:
    book.term(
        "Of the systems with an output given, the lowest cost per kWh is that of "
        f"{{{name_of_lowest('system_name', 'system_lcoe')}}}: {{{_in_words('MIN(system_lcoe)')}}}.",
        when="COUNT(system_lcoe)>1",
    )
    book.term(
        "The systems' totals are not a ranking: compare them per kWh, or where they serve the same "
        "load over the same years.",
        when="COUNT(system_lcc)>1",
    )
    book.term(
        "Row {selected_system} of the systems is empty, so the first system is shown.",
        when="[selected]<>selected_system",
    )
    book.term_on(
        "system_name", "[parts.components]=0", "With no components, these have no capital: {}."
    )
    has_unused = "ISNUMBER([parts.unused])*([parts.unused]>0)"
    own = of_selected("[parts.unused]")
    worth = f'IF({own}>0," For "&[selected_name]&" it is worth "&FIXED({own},0)&".","")'
    book.term_on(
        "system_name",
        has_unused,
        f"Life left in the components at the end earns nothing in {{}}.{{{worth}}} Set "
        "residual_value to yes to credit it.",
        when=f"NOT({CREDITED})",
    )
    book.term(
        f"Life left in the components at the end is credited.{{{worth}}}",
        when=f"AND({CREDITED},SUM([parts.unused])>0)",
    )
    book.term_on(
        "system_name",
        f"{has_unused}*ISNUMBER(system_salvage)*(system_salvage>0)",
        "Both salvage and unused life are credited, which may count one value twice, in {}.",
        when=CREDITED,
    )
    book.term_on(
        "[components.label]",
        '([components.replacement_cost_typed]<>"")*([components.times]=0)'
        f"*(([components.unused]=0)+1-({CREDITED})>0)",
        "These are never replaced, so their replacement cost is not counted: {}.",
    )
    book.term(
        f"All amounts rise with inflation of {{{percent('inflation')}}}, which the rate is taken "
        "to include.",
        when="inflation<>0",
    )
