"""Measures that avoid emissions, their cost per tonne, and the abatement cost curve."""

from __future__ import annotations

from lcc_xl.workbooks import sources
from lcc_xl.workbooks.abatement import baseline, curve
from lcc_xl.workbooks.kit.common import (
    DISCOUNT_FACTOR,
    at_least_one,
    filled,
    general_inputs,
    percent,
    place,
)
from lcc_xl.workbooks.kit.forms import Data, Form
from lcc_xl.workbooks.kit.model import (
    Book,
    Calc,
    Identity,
    Input,
    Pair,
    records,
    room,
)
from lcc_xl.workbooks.kit.rules import (
    AMOUNT,
    FACTOR,
    LIFE,
    MONEY_1,
    PERCENT,
    PLAIN,
    POSITIVE,
    WHOLE,
    Number,
    unique,
)

FORM = Form(
    [
        Input("name", "Measure", unique("measure_name"), "measure_name", required=True),
        Input("life", "Life (years), if not the default", LIFE, "measure_life", width=16),
        Input("capital", "Extra capital ({currency})", AMOUNT, "measure_capital"),
        Input(
            "annual_cost", "Extra running cost ({currency} a year)", AMOUNT, "measure_annual_cost"
        ),
        Input("annual_benefit", "Savings ({currency} a year)", AMOUNT, "measure_annual_benefit"),
        Input(
            "avoided",
            "Emissions avoided (t CO2 a year)",
            POSITIVE,
            "measure_avoided",
            required=True,
        ),
    ],
    needed=("name", "capital", "avoided"),
)
EXAMPLE = Data(
    records(
        "name life capital annual_cost annual_benefit avoided",
        ("Wind in place of coal", None, *baseline.figures(1)),
        ("Biomass in place of coal", None, *baseline.figures(2)),
        ("LED lighting (illustrative)", 10, 120e6, 0, 42e6, 450e3),
        ("Efficient motors (illustrative)", 15, 310e6, 2e6, 55e6, 700e3),
        ("Waste heat recovery (illustrative)", 20, 520e6, 12e6, 48e6, 900e3),
        ("Building insulation (illustrative)", 30, 1300e6, 0, 48e6, 500e3),
    )
)
#: With short references: VBA cannot enter an array formula of more than 255 characters.
_CURVE = "LCCC_CURVE([costs.name],measure_lccc,[costs.tonnes])"
_UNUSED = '[@measures.name]=""'
_PER_TONNE = "{currency} per t CO2"


def declare(data: Data = EXAMPLE) -> Book:
    """The workbook, for the example's measures or a user's."""
    book = Book("Carbon abatement: the cost of each tonne avoided")
    book.notes = dict(_NOTES)
    size = room(data.rows, 12)
    _summary(book, size)
    sheet = general_inputs(book, "$", 0.08)
    sheet.input("life", "Default life of a measure", 20, LIFE, "years")
    sheet.input("carbon_price", "Carbon price", 30, Number(MONEY_1), _PER_TONNE)
    sheet.heading("Measures, each against the baseline without it")
    sheet.input_table("measures", FORM.columns, size, records=data.rows)
    if data is EXAMPLE:
        baseline.add(book)
    _costs(book, size)
    _schedule(book)
    curve.add_points(book, size)
    book.conditions.append(at_least_one("measures", "measure_name"))
    _terms(book)
    cost, avoided, cumulative = (f"INDEX({_CURVE},0,{column})" for column in (2, 3, 4))
    book.identities += [
        Identity(
            "The curve ends at the total of the measures",
            "MAX([curve.cumulative])",
            "SUM(measure_avoided)",
        ),
        Identity(
            "The schedule's present worth is cost per tonne times tonnes",
            "SUM([schedule.worth])",
            "SUMPRODUCT([costs.chosen],measure_lccc,measure_avoided,[costs.annuity])",
            scale="SUMPRODUCT([costs.chosen],[costs.size])",
        ),
        Identity(
            "LCCC_CURVE gives the same curve: the bars' areas, weighted by their places",
            f"{{SUMPRODUCT({cost},{avoided},{cumulative})/[tonnes]}}",
            "SUMPRODUCT([curve.cost],[curve.avoided],[curve.cumulative])/[tonnes]",
            scale="SUM([costs.area])",
            addin_only=True,
        ),
    ]
    return book


def _summary(book: Book, size: int) -> None:
    sheet = book.summary(
        "At a carbon price of {FIXED(carbon_price,1)} {currency} per tonne, {measures_worth_doing} "
        "of the {COUNT(measure_lccc)} measures pay, and avoid {FIXED(abatement_at_price,0)} t of "
        "CO2 a year. The cheapest is {[curve.name#1]}, at {FIXED([curve.cost#1],1)}. Measures are "
        "costed one at a time and may overlap."
    )
    sheet.heading("Key figures")
    sheet.result(
        "measures_worth_doing",
        "Measures at or below the carbon price",
        "SUM([costs.chosen])",
        WHOLE,
    )
    sheet.result(
        "abatement_at_price",
        "Emissions that they avoid",
        "SUMPRODUCT([costs.chosen],measure_avoided)",
        unit="t CO2 a year",
    )
    yearly = "SUMPRODUCT([costs.chosen],measure_avoided,measure_lccc)"
    sheet.result(
        "cost_at_price",
        "Their net cost, levelized",
        yearly,
        unit="{currency} a year; negative is a saving",
    )
    sheet.charts(curve.chart(size), rows=21)
    sheet.heading("Measures, cheapest first")

    def ranked(column: str) -> str:
        return f"INDEX({column},[@costs.ranked])"

    def cumulative(row: int) -> str:
        return "[^cumulative]+[@avoided]" if row else "[@avoided]"

    pays = f'IF({ranked("[costs.chosen]")}=1,"pays","does not pay")'
    sheet.table(
        "curve",
        [
            Calc("name", "Measure", ranked("measure_name"), PLAIN, text=True),
            Calc("place", "Number on the curve", "[@costs.row]", WHOLE),
            Calc("cost", f"Cost ({_PER_TONNE})", ranked("measure_lccc"), MONEY_1, width=18),
            Calc("avoided", "Avoided (t CO2 a year)", ranked("measure_avoided"), width=22),
            Calc("cumulative", "Cumulative (t CO2 a year)", cumulative, width=24),
            Calc("pays", "At the carbon price", pays, PLAIN, text=True, width=20),
        ],
        size,
        unused='[@costs.ranked]=""',
    )


def _terms(book: Book) -> None:
    rate, step = percent("discount_rate"), percent("[rate_step]")
    book.term(f"Costs are levelized at {{{rate}}}, and stay the same in every year.")
    changes = f"At a rate {{{step}}} higher or lower, the verdict changes for {{}}."
    book.term_on("measure_name", '[costs.turns]="yes"', changes)
    by_default = '(measure_name<>"")*(measure_life="")'
    book.term_on("measure_name", by_default, "The default life of {life} years is taken for {}.")
    free = '(measure_name<>"")*(measure_capital="")*(measure_annual_cost="")'
    book.term_on("measure_name", free, "No cost is entered for {}.")


def _pays(cost: str) -> str:
    """A cost that equals the price but for the last digits of a calculation is at the price."""
    return f"(ROUND({cost}-carbon_price,9)<=0)"


def _costs(book: Book, size: int) -> None:
    sheet = book.sheet(
        "Costs", "Levelized cost of conserved carbon", "results", "Each measure's cost per tonne"
    )
    capital, cost, benefit = (
        f"N([@measures.{key}])" for key in ("capital", "annual_cost", "annual_benefit")
    )
    tonnes = "[@measures.avoided]"
    lccc = Pair(
        f"LCCC(discount_rate,[@years],{capital},{cost},{benefit},{tonnes})",
        f"([@yearly_capital]+[@net])/{tonnes}",
    )
    lower, higher = (
        _pays(f"([@net]-PMT(discount_rate{sign}[rate_step],[@years],{capital}))/{tonnes}")
        for sign in "-+"
    )
    ranked = 'IF([@row]>[measure_count],"",MATCH([@row],[costs.place],0))'
    sheet.figure("rate_step", "Change in the rate that is tried", "0.02", PERCENT, "down and up")
    sheet.figure("measure_count", "Measures", filled("measure_name"), WHOLE)
    sheet.table(
        "costs",
        [
            Calc("name", "Measure", "[@measures.name]", PLAIN, text=True, width=34),
            Calc("years", "Life (years)", 'IF([@measures.life]="",life,[@measures.life])', WHOLE),
            Calc("annuity", "Discounted years", "INDEX([schedule.annuity],[@years]+1)", FACTOR),
            Calc(
                "yearly_capital", "Capital, levelized ({currency} a year)", f"{capital}/[@annuity]"
            ),
            Calc(
                "net",
                "Running cost less savings ({currency} a year)",
                f"{cost}-{benefit}",
                width=19,
            ),
            Calc("lccc", f"LCCC ({_PER_TONNE})", lccc, MONEY_1, "measure_lccc", width=14),
            Calc("place", "Number on the curve", "[@rank]+COUNTIF([:rank],[@rank])-1", WHOLE),
            Calc(
                "chosen",
                "Pays at the carbon price",
                f"IF({_pays('[@lccc]')},1,0)",
                '"yes";;"no"',
                width=14,
            ),
            Calc(
                "turns",
                "Turns with the rate",
                f'IF({lower}={higher},"no","yes")',
                PLAIN,
                width=11,
            ),
            Calc("rank", "Rank", place("costs", "lccc"), WHOLE, hidden=True),
            Calc("size", "Size", f"ABS({capital})+ABS([@net])*[@annuity]", hidden=True),
            Calc("tonnes", "Tonnes", tonnes, hidden=True),
            Calc("area", "Area", f"ABS([@lccc])*{tonnes}", hidden=True),
            Calc("row", "Row", lambda row: str(row + 1), WHOLE, always=True, hidden=True),
            Calc("ranked", "Row of the measure in this place", ranked, always=True, hidden=True),
        ],
        size,
        unused=_UNUSED,
        freeze=True,
    )


def _schedule(book: Book) -> None:
    sheet = book.sheet(
        "Schedule",
        "The measures that pay, by year ({currency})",
        "results",
        "Costs and tonnes by year, for the measures that pay",
    )

    def running(column: str) -> str:
        return f'IF([@year]=0,0,SUMIFS({column},[costs.chosen],1,[costs.years],">="&[@year]))'

    sheet.years(
        "schedule",
        "MAX([costs.years])",
        [
            Calc(
                "capital",
                "Extra capital",
                "IF([@year]=0,SUMPRODUCT([costs.chosen],measure_capital),0)",
            ),
            Calc("net", "Running cost less savings", running("[costs.net]")),
            Calc("avoided", "Avoided (t CO2)", running("measure_avoided")),
            DISCOUNT_FACTOR,
            Calc(
                "annuity",
                "Discounted years so far",
                lambda row: "[^annuity]+[@factor]" if row else "0",
                FACTOR,
            ),
            Calc("worth", "Present worth of the net cost", "([@capital]+[@net])*[@factor]"),
        ],
    )


_NOTES = {
    "Method": [
        "A measure's levelized cost of conserved carbon (LCCC) is its extra capital, spread over "
        "its life at the discount rate, plus its extra running cost, less its savings, over the "
        "tonnes that it avoids in a year. A negative cost means that it saves money as well.",
        "On the curve each bar is as wide as the tonnes avoided and as high as the cost per tonne, "
        "cheapest first. The bars at or below the carbon price pay. A bar's number is left out "
        "where it would run into the one before.",
        "Measures are costed one at a time against the same baseline, and may overlap: two that "
        "avoid the same emissions do not add up, so the cumulative tonnes are an upper bound. "
        "Other benefits, such as cleaner air, are left out.",
    ],
    "Source": [f"{sources.MIN_MACKENZIE_RYAN}, section 3.4."],
}
