"""The summary: the cost of one asset and of the fleet, and the terms that it rests on."""

from __future__ import annotations

from lcc_xl.workbooks.kit.charts import Chart, Plot
from lcc_xl.workbooks.kit.common import over_life, percent
from lcc_xl.workbooks.kit.model import Book, Calc, Column, Fixed, Pair, Sheet
from lcc_xl.workbooks.kit.rules import MONEY_1, MONEY_2, PERCENT
from lcc_xl.workbooks.opv_fleet.inputs import MANY, ONE, WIDE, capitalized
from lcc_xl.workbooks.opv_fleet.schedules import CATEGORIES


def _amount(name: str) -> str:
    """An amount in a sentence. A bus priced in millions needs more decimals than a ship."""
    return f"{{FIXED({name},IF(ABS({name})<10,3,IF(ABS({name})<100000,1,0)))}}"


def add(book: Book) -> None:
    """Add the summary."""
    sheet = book.summary(
        "A fleet of {SUM(purchases)} {IF(SUM(purchases)=1,[asset_word],[assets_word])} costs "
        f"{_amount('fleet_lcc')} ({{currency}}) in present worth, at "
        f"{{{percent('discount_rate')}}} over {{life}} years for each. One {ONE} costs "
        f"{_amount('unit_lcc')}. With the one-off costs, the first costs "
        f"{_amount('first_unit_lcc')}, of which {{FIXED(100*investment_share,1)}}% is investment."
    )
    sheet.title = f"{{{capitalized('[asset_word]')}}} fleet: life-cycle cost"
    _key_figures(sheet)
    sheet.charts(
        Chart(
            "years",
            "The fleet's budget by year",
            "[fleet.chart_year]",
            [Plot(label, f"[fleet.{key}]") for key, label in CATEGORIES.items()],
            "Year",
            "[fleet.total#0]",
        ),
        Chart(
            "bars",
            "The first one's cost by stage",
            "[stages.stage]",
            [Plot("Present worth", "[stages.worth]")],
            "Stage",
            "[stages.worth#0]",
        ),
    )
    _stages(sheet)
    _terms(book)


def _key_figures(sheet: Sheet) -> None:
    sheet.heading("Key figures")
    # In constant money: the market rate can pass 100%, which the functions take for a slip.
    unit = Pair("LCC_PV(discount_rate,[unit.constant])", "SUM([unit.worth])")
    sheet.result("unit_lcc", f"Life-cycle cost of one {ONE}", unit, MONEY_1, "{currency}")
    label = f"The first {ONE}, with the one-off costs"
    sheet.result("first_unit_lcc", label, "unit_lcc+[one_off]", MONEY_1, "{currency}")
    annual = Pair(
        "AEC(discount_rate,life,first_unit_lcc)",
        f"first_unit_lcc/{over_life('unit', 'real_factor')}",
    )
    label = f"Annual equivalent cost of the first {ONE}"
    sheet.result("first_unit_aec", label, annual, MONEY_2, "{currency} a year")
    label = f"Investment's share of the first {ONE}"
    sheet.result("investment_share", label, "[stages.share#1]", PERCENT, "of its life-cycle cost")
    fleet = Pair("LCC_FLEET(discount_rate,unit_lcc,purchases,[one_off])", "SUM([batches.worth])")
    sheet.result("fleet_lcc", "Life-cycle cost of the fleet", fleet, MONEY_1, "{currency}")
    sheet.figure(
        "peak", "Largest yearly budget", "MAX([fleet.total])", MONEY_1, "{currency}, {money} money"
    )


def _stages(sheet: Sheet) -> None:
    sheet.heading(f"The first {ONE}, by life-cycle stage")
    worths = [f"SUMPRODUCT([unit.{key}],[unit.factor])" for key in CATEGORIES]
    worths[0] += "+[one_off]"
    stages = ["Investment", "Operation: personnel", "Operation: O&M", "Disposal: salvage"]
    share = "IF(first_unit_lcc=0,0,[@worth]/first_unit_lcc)"
    columns: list[Column] = [
        Fixed("stage", "Stage", stages),
        Calc(
            "worth",
            "Present worth ({currency})",
            worths.__getitem__,
            MONEY_1,
            total=True,
            width=WIDE,
        ),
        Calc("share", "Share", share, PERCENT, total=True),
    ]
    sheet.table("stages", columns, len(stages))


def _terms(book: Book) -> None:
    book.term(
        f"The plan buys no {MANY}, so the fleet's cost is the one-off costs alone.",
        when="SUM(purchases)=0",
    )
    for key, words in (("procurement", "Procurement items"), ("one_off", "One-off items")):
        unpriced = f'({key}_item<>"")*({key}_cost="")'
        book.term_on(f"{key}_item", unpriced, f"{words} with no cost: {{}}.")
    book.term(
        f"Operations and maintenance change by {{{percent('om_growth')}}} a year beyond inflation, "
        f"as each {ONE} ages.",
        when="AND(om_growth<>0,om_first_year>0,life>1)",
    )
    book.term(
        f"The discount rate is taken as real, so the inflation of {{{percent('inflation')}}} "
        "changes no life-cycle cost, only the budget in actual money.",
        when="inflation<>0",
    )
    book.term(
        "None is replaced at the end of its life: the budget ends in year {[last_year]}.",
        when="SUM(purchases)>0",
    )
