"""The summary: the verdict, and each design's cost."""

from __future__ import annotations

from lcc_xl.workbooks.alternatives import comparison, curves, rates
from lcc_xl.workbooks.alternatives.form import DESIGNS, STAGES
from lcc_xl.workbooks.kit.charts import Chart, Plot
from lcc_xl.workbooks.kit.common import count, over_life, percent
from lcc_xl.workbooks.kit.model import Book, Calc, Identity, Pair
from lcc_xl.workbooks.kit.rules import FACTOR, PLAIN, WHOLE

_UNUSED = '[@designs.design]=""'
_NAME = Calc("name", "Design", "[@designs.design]", PLAIN, text=True, width=24)


def add(book: Book) -> None:
    """Add the summary."""
    net, year = (f"INDEX(design_{name},[best]-1)" for name in ("net_savings", "breakeven"))
    against = (
        f'IF([best]=[base],"The base case stands.",IF(ISNUMBER({net}),'
        f'"Against the base it saves "&FIXED({net},0)&" in present worth"&'
        f'IF(ISNUMBER({year})," and breaks even in year "&{year},"")&".",'
        '"Lives differ, so the annual equivalent is the measure to use."))'
    )
    sheet = book.summary(
        "{best_design} costs least: {currency} {FIXED(MIN(design_aec),0)} a year as an annual "
        f'equivalent{{IF(inflation=0,""," in year-0 prices")}}, at {{{rates.IN_WORDS}}}. '
        f"{{{against}}}"
    )
    sheet.result("best_design", "Lowest annual equivalent cost", "INDEX(design_name,[best])", PLAIN)
    # Present worths over different lives would rank the designs wrongly.
    stages = [Plot(stage.capitalize(), f"[stages.yearly_{stage}]") for stage in STAGES]
    sheet.charts(
        curves.CHART,
        Chart(
            "bars",
            "Annual equivalent cost by stage",
            "[stages.name]",
            stages,
            "Design",
            "[results.aec#0]",
        ),
        rows=19,
    )
    sheet.heading("Life-cycle cost, and its present worth by stage")

    def lcc(row: int) -> Pair:
        costs = f"[schedule.cost{row}]"
        return rates.worth_of(costs, f"LCC_PV(discount_rate,{costs})")

    levelled = "[@lcc]/[@stages.annuity]"
    aec = Pair(
        rates.unless_stepped("ALCC(discount_rate,[@years],[@lcc],inflation)", levelled), levelled
    )
    sheet.table(
        "results",
        [
            _NAME,
            Calc("lcc", "Present worth ({currency})", lcc, name="design_lcc", width=15),
            Calc("aec", "Annual equivalent ({currency} a year)", aec, name="design_aec", width=17),
            Calc("years", "Life (years)", 'IF([@designs.life]="",life,[@designs.life])', WHOLE),
            *(
                Calc(
                    stage,
                    stage.capitalize(),
                    f"[@stages.{stage}]+input_check",
                    width=max(13, len(stage) + 2),
                )
                for stage in STAGES
            ),
        ],
        DESIGNS,
        unused=_UNUSED,
    )
    comparison.add_measures(sheet)


def add_workings(book: Book) -> None:
    """Add each design's cost by stage, with what the verdict says of the designs."""
    sheet = book.sheet(
        "Stages",
        "Cost by stage ({currency})",
        "workings",
        "The items, added up by design and stage",
    )

    def worth(stage: str) -> Calc:
        def formula(row: int) -> str:
            return f'SUMIFS([items.worth],[items.design_row],{row + 1},item_stage,"{stage}")'

        return Calc(stage, f"{stage.capitalize()} (present worth)", formula, width=17)

    def yearly(stage: str) -> Calc:
        header = f"{stage.capitalize()} (a year)"
        return Calc(f"yearly_{stage}", header, f"[@results.{stage}]/[@annuity]", width=17)

    annuity = over_life("factors", "level", "[@results.years]")
    sheet.table(
        "stages",
        [
            _NAME,
            Calc(
                "items",
                "Items",
                lambda row: f"COUNTIF([items.design_row],{row + 1})",
                WHOLE,
                width=7,
            ),
            *map(worth, STAGES),
            Calc("invested", "All but operation", "[@design]+[@production]+[@decommissioning]"),
            Calc("annuity", "Worth of 1 a year", annuity, FACTOR),
            *map(yearly, STAGES),
            Calc(
                "lowest",
                "Costs least",
                "[@results.aec]-MIN(design_aec)<=[rounding]*ABS([@results.aec])",
                PLAIN,
            ),
        ],
        DESIGNS,
        unused=_UNUSED,
    )
    sheet.figure("best", "The first row that costs least", "MATCH(TRUE,[stages.lowest],0)", WHOLE)
    gross = 'SUMIF([items.worth],">0")-SUMIF([items.worth],"<0")'
    sheet.figure("gross", "All the items, without their signs", f"MAX(1,{gross})")
    book.identities.append(
        Identity(
            "The stages add up to the life-cycle costs",
            "SUM([results.design:decommissioning])",
            "SUM(design_lcc)",
            scale="[gross]",
        )
    )
    _terms(book)


def _terms(book: Book) -> None:
    book.term_on("design_name", "[stages.items]=0", "With no items, these cost nothing: {}.")
    lowest = "[stages.lowest]=TRUE"
    book.term_on("design_name", lowest, "These cost the same: {}.", least=2)
    second = "SMALL(design_aec,2)"
    book.term(
        f"The next cheapest, {{INDEX(design_name,MATCH({second},design_aec,0))}}, costs "
        f"{{FIXED({second}-MIN(design_aec),0)}} a year more.",
        when=f"AND(COUNT(design_aec)>1,{count(lowest)}=1)",
    )
    book.term("There is no other design to compare it with.", when="COUNT([results.years])=1")
    prices = (
        'IF(inflation=0,"be free of inflation: if they include it, enter it under Inputs",'
        f'"include inflation of "&{percent("inflation")})'
    )
    book.term(
        "Lives differ. The annual equivalents assume that each design can be bought again on the "
        f"same terms, and take the rate and the escalations to {{{prices}}}.",
        when="MIN([results.years])<[horizon]",
    )
