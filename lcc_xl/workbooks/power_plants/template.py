"""Power plants side by side: internal, external and total cost per kWh."""

from __future__ import annotations

from lcc_xl.workbooks.kit.charts import Chart, Plot
from lcc_xl.workbooks.kit.common import count, name_of_lowest, percent, place
from lcc_xl.workbooks.kit.forms import Data
from lcc_xl.workbooks.kit.model import Book, Calc, as_formula, room
from lcc_xl.workbooks.kit.rules import PER_UNIT, WHOLE
from lcc_xl.workbooks.power_plants import (
    benchmark,
    build_up,
    costs,
    externalities,
    inventory,
    notes,
    plant_risk,
    plants,
    sensitivity,
)
from lcc_xl.workbooks.power_plants.equation import Plant
from lcc_xl.workbooks.power_plants.plants import EXAMPLE, FORM, NAME, PER_KWH, UNUSED

__all__ = ["EXAMPLE", "FORM", "declare"]

_GIVEN = count('([costs.source]<>"")*([costs.source]<>"not given")') + ">0"


def declare(data: Data = EXAMPLE) -> Book:
    """The workbook, for the example's plants or a user's."""
    book = Book("Power plants: the full cost of a kWh")
    is_example = data is EXAMPLE
    book.notes = notes.NOTES | (notes.EXAMPLE_NOTES if is_example else {})
    size = room(data.rows, 12)
    _summary(book, size)
    _terms(book)
    plants.add_inputs(book, data, size)
    plants.add_figures(book, size)
    costs.add(book, size)
    externalities.add(book, data, is_example=is_example)
    inventory.add(book, size, is_example=is_example)
    sensitivity.add(book, size)
    benchmark.add(book, size)
    build_up.add(book)
    plant_risk.add(book)
    return book


def _cheapest(values: str) -> str:
    return f"{{{name_of_lowest('plant_name', values)}}} is cheapest, at {{FIXED(MIN({values}),4)}}"


def _terms(book: Book) -> None:
    for key, words in (("internal", "without damage"), ("total", "with damage")):
        first = f"[results.{key}_rank]=1"
        when = _GIVEN if key == "total" else ""
        book.term_on("plant_name", first, f"Equally cheap {words}: {{}}.", when, least=2)
    lacking = '[costs.source]="not given"'
    book.term_on("plant_name", lacking, "No damage was given for {}: it counts as 0.", _GIVEN)
    book.term(
        f"Damage is discounted at {{{percent('external_rate')}}} (the input external_rate) but "
        f"energy at {{{percent('discount_rate')}}}, so a damage per kWh does not count at face "
        f"value. With the two rates equal, {_cheapest('discounted_total_lcoe')}.",
        when=f"AND({_GIVEN},external_rate<>discount_rate)",
    )
    book.term("Every kWh counts the same, whenever a plant delivers it.")


def _summary(book: Book, size: int) -> None:
    with_damage = as_formula(f"With environmental damage counted, {_cheapest('total_lcoe')}.")
    without = '"No environmental damage was given, so none is counted."'
    lives = 'IF(MIN([own.life])=MAX([own.life]),MAX([own.life])&" years","each plant\'s life")'
    sheet = book.summary(
        f"On the owner's costs alone, {_cheapest('internal_lcoe')} {{currency}} per kWh, over "
        f"{{{lives}}} at {{{percent('discount_rate')}}}. {{IF({_GIVEN},{with_damage},{without})}}"
    )
    parts = [Plot(label, f"[costs.{key}]") for key, label in costs.PARTS.items()]
    both = [
        Plot("Internal", "[results.internal]"),
        Plot("External", "[results.external]", colour=4),
    ]
    sheet.charts(
        Chart(
            "bars",
            "Internal and external cost",
            "[results.name]",
            both,
            "Plant",
            "[results.total#0]",
            "0.00",
        ),
        Chart(
            "bars",
            "Internal cost by part",
            "[results.name]",
            parts,
            "Plant",
            "[results.internal#0]",
            "0.00",
        ),
    )
    sheet.heading("Levelized cost and ranking (1 is cheapest)")
    total = costs.total()
    sheet.table(
        "results",
        [
            NAME,
            Calc(
                "internal",
                f"Internal {PER_KWH}",
                Plant().levelized(),
                PER_UNIT,
                "internal_lcoe",
                width=14,
            ),
            Calc(
                "external",
                f"External {PER_KWH}",
                "[@total]-[@internal]",
                PER_UNIT,
                "external_lcoe",
                width=14,
            ),
            Calc("total", f"Total {PER_KWH}", total, PER_UNIT, "total_lcoe", width=14),
            Calc(
                "discounted",
                "Total, with damage discounted like money",
                "[@internal]+[@costs.damage]",
                PER_UNIT,
                "discounted_total_lcoe",
                width=20,
            ),
            *(
                Calc(
                    f"{key}_rank",
                    f"Rank {words}",
                    place("results", key),
                    WHOLE,
                    f"{key}_rank",
                    width=16,
                )
                for key, words in (
                    ("internal", "without damage"),
                    ("total", "with damage"),
                    ("discounted", "with damage discounted"),
                )
            ),
        ],
        size,
        unused=UNUSED,
    )
