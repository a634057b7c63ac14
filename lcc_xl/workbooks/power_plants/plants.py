"""The plants as they are entered, whole or per kW, and the figures that follow for each."""

from __future__ import annotations

from lcc_xl.core.levelized.energy import HOURS_A_YEAR
from lcc_xl.workbooks.kit.common import at_least_one, count, general_inputs
from lcc_xl.workbooks.kit.forms import Data, Form
from lcc_xl.workbooks.kit.model import (
    Book,
    Calc,
    Condition,
    Input,
    Record,
    picked,
    picker,
    records,
)
from lcc_xl.workbooks.kit.rules import (
    AMOUNT,
    COST,
    FACTOR,
    LIFE,
    MONEY_1,
    MONEY_2,
    PER_UNIT,
    PERCENT,
    PERCENT_2,
    PLAIN,
    POSITIVE,
    RATE,
    WHOLE,
    Number,
    unique,
)
from lcc_xl.workbooks.power_plants.equation import Plant

#: Published tables give dams 80 or 100 years.
LONGEST = 100
UNUSED = '[@plants.name]=""'
NAME = Calc("name", "Plant", "[@plants.name]", PLAIN, text=True, width=24)
PER_KWH = "({currency} per kWh)"
#: Each column that gives an amount per kW or per MWh, with the whole plant's column.
_INSTEAD = {
    "capital_per_kw": "capital",
    "capacity_factor": "energy",
    "fixed_om_per_kw_year": "om",
    "variable_om_per_mwh": "om",
    "fuel_per_mwh": "fuel",
}
_BY_CAPACITY = ("capital_per_kw", "capacity_factor", "fixed_om_per_kw_year")
_WHOLE_PLANT = ("capital", "fuel", "om", "other", "energy")
_SERIES = {"output": "output", "fixed": "fixed costs", "variable": "costs by output"}
_SIZE_NEEDED = "a plant with both whole amounts and amounts per kW needs its capacity"


def _fault(row: Record) -> tuple[str, str] | None:
    for other in ("capital_per_kw", "capacity_factor"):
        if row.get(_INSTEAD[other]) is None and row.get(other) is None:
            key = _INSTEAD[other] if _INSTEAD[other] in row else other
            return key, f"it is blank: give {FORM.by_key[key].rule.wording}"
    is_mixed = any(map(row.get, _BY_CAPACITY)) and any(map(row.get, _WHOLE_PLANT))
    return ("capacity_mw", _SIZE_NEEDED) if is_mixed and not row.get("capacity_mw") else None


def _column(key: str, header: str, rule: Number, width: float = 0) -> Input:
    return Input(key, header, rule, f"plant_{key}", width=width)


FORM = Form(
    [
        Input("name", "Plant", unique("plant_name"), "plant_name", required=True),
        _column("capital", "Capital ({currency})", COST),
        _column("fuel", "Fuel and materials ({currency} a year)", AMOUNT),
        _column("om", "O&M ({currency} a year)", AMOUNT),
        _column("other", "Other ({currency} a year)", AMOUNT),
        _column("energy", "Energy (kWh a year)", POSITIVE),
        _column("external", "Damage ({currency} per kWh)", Number(PER_UNIT), 12),
        _column("life", "Life (years)", Number(WHOLE, 1, LONGEST, whole=True), 8),
        _column("escalation", "Escalation (a year)", RATE, 12),
        _column("degradation", "Degradation (a year)", Number(PERCENT_2, 0, 0.5), 13),
        _column("capital_per_kw", "Capital per kW ({currency} per kW)", COST, 12),
        _column("capacity_factor", "Capacity factor", Number(PERCENT, 0.01, 1), 10),
        _column("fixed_om_per_kw_year", "Fixed O&M ({currency} per kW-year)", Number(MONEY_2), 15),
        _column("variable_om_per_mwh", "Variable O&M ({currency} per MWh)", Number(MONEY_2), 13),
        _column("fuel_per_mwh", "Fuel per MWh ({currency} per MWh)", Number(MONEY_2), 13),
        _column("capacity_mw", "Capacity (MW)", Number(MONEY_1, 0, above=True), 10),
    ],
    needed=("name", "capital", "energy"),
    expected=("fuel", "om"),
    instead=_INSTEAD,
    fault=_fault,
)
#: Yuan et al., Table 2.
EXAMPLE = Data(
    records(
        "name capital fuel om other energy",
        ("Coal", 1239e6, 339.4e6, 4.96e6, 12.4e6, 9.97e9),
        ("Biomass", 33.3e6, 15.98e6, 1.96e6, 3.94e6, 2.72e8),
        ("Wind", 52.3e6, 0, 0, 0.14e6, 6.74e7),
    )
)
OTHER_RATES = (0.04, 0.06, 0.08, 0.10, 0.12)


def add_inputs(book: Book, data: Data, size: int) -> None:
    """Add the inputs sheet."""
    sheet = general_inputs(book, "$", 0.08)
    sheet.input("life", "Life of the plants", 20, LIFE, "years, where a plant has none of its own")
    sheet.input(
        "external_rate",
        "Discount rate for damage",
        0,
        RATE,
        "a year; at 0 damage is not discounted",
    )
    sheet.input(
        "selected_plant",
        "Plant in the schedule, sensitivity and risk",
        1,
        picker(size),
        "its row below: {[selected_name]}",
    )
    sheet.heading("Plants")
    sheet.text(
        "Give each plant whole, or per kW in the last six columns. A blank running cost is 0. "
        "Running costs escalate, and output degrades, from year 2. Leave the damage blank to take "
        "it from the column with the plant's name on the Impacts sheet."
    )
    sheet.input_table("plants", FORM.columns, size, records=data.rows)
    sheet.heading("Sensitivity")
    sheet.input(
        "sensitivity_change", "Change in each cost", 0.1, Number(PERCENT, 0, 1), "down and up"
    )
    for number, rate in enumerate(OTHER_RATES, 1):
        sheet.input(f"other_rate_{number}", f"Other discount rate {number}", rate, RATE, "a year")


def of_selected(column: str) -> str:
    """The selected plant's cell in a table's column."""
    return f"INDEX([{column}],[selected])"


def _either(main: str, other: str) -> str:
    return f'IF([@plants.{main}]="",{other},[@plants.{main}])'


def _used(key: str) -> str:
    """An amount per kW or per MWh, unless the whole plant's amount stands in its place."""
    return f'IF([@plants.{_INSTEAD[key]}]="",N([@plants.{key}]),0)'


def add_figures(book: Book, size: int) -> None:
    """Add each plant's amounts in year 1, however they were entered."""
    sheet = book.sheet(
        "Plant figures",
        "Each plant in its first year ({currency})",
        "workings",
        "Each plant's life and first-year amounts, however they were entered",
    )
    sheet.figure("kilo", "kWh in a MWh, and kW in a MW", "1000", unit="a unit conversion")
    sheet.figure("hours", "Hours in a year", str(HOURS_A_YEAR), unit="as LCOE_PLANT counts them")
    sheet.figure(
        "selected",
        "Row of the selected plant",
        picked("selected_plant", "plant_name"),
        WHOLE,
        "an empty row gives way to the first plant",
    )
    sheet.figure("selected_name", "Its name", "INDEX(plant_name,[selected])", PLAIN, " ")
    per_kw = "+".join(f"({_used(key)}<>0)" for key in _BY_CAPACITY)
    whole = "+".join(f"(N([@plants.{key}])<>0)" for key in _WHOLE_PLANT)
    both = "+".join(f"(COUNT([@plants.{a}],[@plants.{b}])>1)" for a, b in _INSTEAD.items())
    sheet.table(
        "own",
        [
            NAME,
            Calc("life", "Life (years)", _either("life", "life"), WHOLE, width=8),
            Calc("escalation", "Escalation (a year)", "N([@plants.escalation])", PERCENT_2),
            Calc("degradation", "Degradation (a year)", "N([@plants.degradation])", PERCENT_2),
            Calc("kw", "kW, for amounts per kW", _either("capacity_mw", "1") + "*[kilo]", width=12),
            Calc(
                "energy",
                "Energy (kWh)",
                _either("energy", "N([@plants.capacity_factor])*[hours]*[@kw]"),
            ),
            Calc("capital", "Capital", _either("capital", "N([@plants.capital_per_kw])*[@kw]")),
            Calc("fuel", "Fuel, fixed", "N([@plants.fuel])"),
            Calc("om", "O&M, fixed", _either("om", "N([@plants.fixed_om_per_kw_year])*[@kw]")),
            Calc("other", "Other", "N([@plants.other])"),
            Calc("variable_fuel", "Fuel, by output", _used("fuel_per_mwh") + "*[@energy]/[kilo]"),
            Calc(
                "variable_om", "O&M, by output", _used("variable_om_per_mwh") + "*[@energy]/[kilo]"
            ),
            Calc("fixed", "All fixed running costs", "SUM([@fuel:other])"),
            Calc("variable", "All costs by output", "SUM([@variable_fuel:variable_om])"),
            *(
                Calc(
                    f"{key}_years",
                    f"Discounted years of {words}",
                    Plant().years(key),
                    FACTOR,
                    width=13,
                )
                for key, words in _SERIES.items()
            ),
            Calc("doubled", "Amounts given twice", both, WHOLE, width=10),
            Calc(
                "unsized",
                "Lacks a capacity",
                f'IF([@plants.capacity_mw]="",SIGN(({per_kw})*({whole})),0)',
                WHOLE,
                width=10,
            ),
        ],
        size,
        unused=UNUSED,
        freeze=True,
    )

    def lacking(main: str, other: str) -> str:
        return count(f'(plant_name<>"")*(plant_{main}="")*(plant_{other}="")')

    book.conditions += [
        at_least_one("plants", "plant_name"),
        Condition(
            "Inputs: each plant", "capital, whole or per kW", lacking("capital", "capital_per_kw")
        ),
        Condition(
            "Inputs: each plant",
            "energy or a capacity factor",
            lacking("energy", "capacity_factor"),
        ),
        Condition("Inputs: capacity", _SIZE_NEEDED, "SUM([own.unsized])"),
    ]
    doubled = "ISNUMBER([own.doubled])*([own.doubled]>0)"
    book.term_on(
        "plant_name",
        doubled,
        "For {}, an amount is given both whole and per kW or MWh: only the whole one is counted.",
    )
    book.term(
        "Each plant is costed over its own life, from {MIN([own.life])} to {MAX([own.life])} "
        "years: that supposes that a short-lived one can be built again at the same cost.",
        when="MIN([own.life])<MAX([own.life])",
    )
