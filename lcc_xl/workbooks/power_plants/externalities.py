"""The power plants' environmental impacts, and their prices (Yuan et al., Table 5)."""

from __future__ import annotations

from lcc_xl.workbooks.kit.forms import Data
from lcc_xl.workbooks.kit.model import Book, Calc, Condition, Input, Pair, records
from lcc_xl.workbooks.kit.rules import LABEL, PER_UNIT, PLAIN, WHOLE, Number, one_of

#: The columns of impacts. Further plants' damage is typed in.
_COLUMNS = range(1, 13)

#: Category, unit, dollars per unit, and the impact of a kWh from coal and from biomass.
IMPACTS = (
    ("Climate change", "kg CO2 eq", 0.03, 0.4679, 0.2972),
    ("Terrestrial acidification", "kg SO2 eq", 1.01, 2.5551e-3, 1.667e-3),
    ("Freshwater eutrophication", "kg P eq", 4.48, 1.9601e-4, 9.68e-5),
    ("Marine eutrophication", "kg N eq", 1.40, 1.1717e-4, 3.86e-5),
    ("Terrestrial ecotoxicity", "kg 1,4-DB eq", 11.24, 4.1252e-6, 5.02e-6),
    ("Freshwater ecotoxicity", "kg 1,4-DB eq", 11.24, 3.5302e-3, 1.869e-3),
    ("Marine ecotoxicity", "kg 1,4-DB eq", 11.24, 3.3678e-3, 1.787e-3),
    ("Agricultural land occupation", "m² year", 0.163, 0.0236, 0.0928),
    ("Urban land occupation", "m² year", 0.114, 0.0107, 0.0067),
    ("Natural land transformation", "m²", 3.26, 4.8533e-5, 3.45e-5),
    ("Water depletion", "m³", 0.06, 2.3629e-3, 3.367e-3),
    ("Metal depletion", "kg Fe eq", 0.0048, 5.918e-3, 3.442e-3),
    ("Fossil depletion", "kg oil eq", 0.027, 0.2535, 0.1336),
    ("Ozone depletion", "DALY", 9309.70, 8.34e-12, 1.16e-11),
    ("Photochemical oxidant formation", "DALY", 9309.70, 3.6e-11, 2.41e-11),
    ("Particulate matter formation", "DALY", 9309.70, 2.8e-7, 1.79e-7),
    ("Human toxicity", "DALY", 9309.70, 1.08e-7, 4.66e-8),
    ("Ionising radiation", "DALY", 9309.70, -1e-11, 3.45e-11),
)


def add(book: Book, data: Data, *, is_example: bool) -> None:
    """Add the sheet. A user's plants get the factors, but no other plant's impacts."""
    sheet = book.sheet(
        "Impacts",
        "Environmental impacts of a kWh, and their monetary factors",
        "inputs",
        "Each plant's impacts per kWh, and what each impact costs",
    )
    plants = [
        Input(
            f"plant{number}",
            f'=IF(plant_{number}_name="","Column {number}",plant_{number}_name)',
            Number("0.000E+00"),
            f"plant_{number}_impacts",
            width=11,
        )
        for number in _COLUMNS
    ]
    factor = Number("#,##0.0000")
    sheet.input_table(
        "impacts",
        [
            Input("category", "ReCiPe category", LABEL, "impact_category"),
            Input("unit", "Unit", LABEL, "impact_unit", width=13),
            Input("factor", "Factor ({currency} per unit)", factor, "impact_factor", required=True),
            *plants,
        ],
        len(IMPACTS) + 5,
        records=records("category unit factor" + " plant1 plant2" * is_example, *IMPACTS),
        freeze=True,
    )
    sheet.heading("Whose impacts each column holds")
    names = {number: str(row["name"]) for number, row in zip(_COLUMNS, data.rows, strict=False)}
    for number in _COLUMNS:
        rule = one_of("plant_name", "plant")
        sheet.input(f"plant_{number}_name", f"Column {number}", names.get(number), rule, "")
    _priced(book)


def _priced(book: Book) -> None:
    def unnamed(row: int) -> str:
        return f'IF(plant_{row + 1}_name="",SIGN([@filled]),0)'

    def name(row: int) -> str:
        own = f"plant_{row + 1}_name"
        return f'IF([@unnamed]=1,[plants.name#{row + 1}],IF({own}="","",{own}))'

    def damage(row: int) -> Pair:
        ranges = f"plant_{row + 1}_impacts,impact_factor"
        return Pair(f"IF([@filled]=0,0,LCC_EXTERNAL_COST({ranges}))", f"SUMPRODUCT({ranges})")

    sheet = book.sheet(
        "Impacts priced",
        "The damage of a kWh, from each column of impacts",
        "workings",
        "Each column of impacts times the factors",
    )
    sheet.table(
        "priced",
        [
            Calc(
                "label",
                "Column",
                lambda row: f'IF([@name]="","Column {row + 1}",[@name])',
                PLAIN,
                text=True,
                width=24,
            ),
            Calc("name", "Its plant", name, PLAIN, text=True, width=24),
            Calc("unnamed", "Taken by position", unnamed, WHOLE),
            Calc("filled", "Impacts given", lambda row: f"COUNT(plant_{row + 1}_impacts)", WHOLE),
            Calc("damage", "Damage ({currency} per kWh)", damage, PER_UNIT),
            Calc(
                "takers",
                "Plants that take it",
                'IF([@name]="",0,SUMPRODUCT((plant_name=[@name])*(plant_external="")))',
                WHOLE,
            ),
            Calc(
                "twins",
                "Other filled columns with that name",
                'IF(OR([@name]="",[@filled]=0),0,'
                "SUMPRODUCT(([priced.name]=[@name])*([priced.filled]>0))-1)",
                WHOLE,
                width=16,
            ),
        ],
        len(_COLUMNS),
    )
    book.conditions.append(
        Condition("Impacts: a plant", "one column at most", "SUM([priced.twins])")
    )
    unused = "([priced.filled]>0)*([priced.takers]=0)"
    book.term_on(
        "[priced.label]",
        unused,
        "The impacts under {} are not counted: no plant has that name, or its damage is typed in.",
    )
    by_position = "([priced.unnamed]=1)*([priced.takers]>0)"
    book.term_on(
        "[priced.label]",
        by_position,
        "The impacts counted for {} bear no plant's "
        "name, so they go by the plants' order: name them on the Impacts sheet.",
    )
    book.term(
        "The factors on the Impacts sheet came in US dollars: check that they are in {currency}.",
        when='AND(currency<>"$",currency<>"USD",SUMPRODUCT([priced.filled],[priced.takers])>0)',
    )
