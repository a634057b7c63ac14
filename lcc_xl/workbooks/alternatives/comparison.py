"""Each design against the base: net savings, SIR, AIRR, IRR, paybacks and break-even."""

from __future__ import annotations

from collections.abc import Callable

from lcc_xl.core.discounting import ROUNDING
from lcc_xl.workbooks.alternatives import rate_search, rates
from lcc_xl.workbooks.alternatives.form import DESIGNS
from lcc_xl.workbooks.kit.model import Book, Calc, Identity, Pair, Sheet
from lcc_xl.workbooks.kit.rules import MONEY, MONEY_2, PERCENT, PLAIN, WHOLE

_LIFE = "[base_life]"
#: The name of the design in each row of a table that leaves out the base.
_NAME = Calc(
    "name",
    "Design",
    lambda row: f'IF([base]={row + 2},"",[designs.design#{row + 2}])',
    PLAIN,
    text=True,
    always=True,
    width=24,
)


def _first_lasting_year(cumulative: str, behind: str = "<") -> str:
    """The year after the last one in which the running total is behind."""
    year = f"SUMPRODUCT(MAX(ISNUMBER({cumulative})*({cumulative}{behind}0)*([factors.year]+1)))"
    return f'IF({year}>{_LIFE},"never",{year})'


def _pairs(design: int) -> dict[str, Pair]:
    saved, base, own = f"[savings.saved{design}]", "[savings.base]", f"[schedule.cost{design}]"
    invested, running = "[@compared.invested]", "[@compared.running]"
    simple, discounted = (
        _first_lasting_year(f"[savings.{key}{design}]") for key in ("simple", "discounted")
    )
    net = rates.worth_of(saved, f"LCC_NET_SAVINGS(discount_rate,{base},{own})")
    rate = rates.level_rate(_LIFE)

    def or_never(call: str) -> str:
        return f'_xlfn.IFNA({call},"never")'

    # A return and a payback measure what an outlay brings in. With no outlay they read backwards.
    if_invests = 'IF([@compared.kind]="invests",{},"n/a")'
    if_returns = if_invests.format(
        'IF([@compared.misleads]="yes","n/a",IF([@roots.rate]="",[@roots.none],{}))'
    )
    sides = {
        "net": ("{}", net.addin, net.builtin),
        "sir": (
            f'IF({invested}>0,{{}},"n/a")',
            f"LCC_SIR(0,{running},{invested})",
            f"{running}/{invested}",
        ),
        "airr": (
            'IF(N([@sir])>0,{},"n/a")',
            f"LCC_AIRR({rate},{_LIFE},[@sir])",
            f"(1+{rate})*[@sir]^(1/{_LIFE})-1",
        ),
        "irr": (if_returns, f"LCC_IRR({saved})", "[@roots.rate]"),
        "simple": (if_invests, or_never(f"LCC_PAYBACK(0,{saved})"), simple),
        "discounted": (
            if_invests,
            rates.unless_stepped(or_never(f"LCC_PAYBACK(discount_rate,{saved})"), discounted),
            discounted,
        ),
    }
    if_comparable = 'IF([@compared.kind]="lives differ","lives differ",{})'
    return {
        key: Pair(
            if_comparable.format(guard.format(addin)),
            if_comparable.format(guard.format(builtin)),
            may_be_text=True,
            iterated=key == "irr",
        )
        for key, (guard, addin, builtin) in sides.items()
    }


def add_measures(sheet: Sheet) -> None:
    """Add the table of measures to the summary."""

    def measure(key: str) -> Callable[[int], Pair]:
        return lambda row: _pairs(row + 1)[key]

    sheet.heading("Against the base, {INDEX(design_name,[base])}")
    columns = [
        Calc(key, header, measure(key), format, f"design_{name}", width=14)
        for key, header, format, name in (
            ("net", "Net savings ({currency})", MONEY, "net_savings"),
            ("sir", "Savings ratio (SIR)", MONEY_2, "sir"),
            ("airr", "Adjusted return (AIRR)", PERCENT, "airr"),
            ("irr", "Internal return (IRR)", PERCENT, "irr"),
            ("simple", "Simple payback (year)", WHOLE, "simple_payback"),
            ("discounted", "Discounted payback (year)", WHOLE, "discounted_payback"),
        )
    ]
    even = Calc("breakeven", "Break-even (year)", "[@discounted]", WHOLE, "design_breakeven")
    sheet.table("measures", [_NAME, *columns, even], DESIGNS - 1, unused='[@name]=""')


def add_workings(book: Book) -> None:
    """Add the sheets that the measures are worked out on, with what the verdict says of them."""
    _savings(book)
    _kinds(book)
    rate_search.add(book)
    book.identities.append(
        Identity(
            "Net savings are the base's life-cycle cost less the design's",
            "SUM(design_net_savings)",
            "SUM([compared.running])-SUM([compared.invested])",
            scale="[gross]",
        )
    )
    _terms(book)


def _terms(book: Book) -> None:
    overtaken = "&".join(f"[compared.overtaken#{design}]" for design in range(1, DESIGNS))
    for test, words in (
        (
            '[compared.kind]="saves"',
            "No return or payback is shown for {}: cheaper than the base at first, so there is no "
            f"outlay to earn back.{{{overtaken}}}",
        ),
        (
            '[compared.misleads]="yes"',
            "The savings of {} change sign more than once, and their internal rate of return "
            "contradicts the net savings, so it is not shown.",
        ),
    ):
        book.term_on("[compared.name]", test, words)


def _savings(book: Book) -> None:
    sheet = book.sheet(
        "Savings",
        "Savings against the base ({currency})",
        "results",
        "What each design saves in each year, and in all",
    )

    def columns(design: int) -> list[Calc]:
        name, saved = f"[compared.name#{design}]", f"[@saved{design}]"
        only = f'IF(AND({name}<>"",[results.years#{design + 1}]={_LIFE}),{{}},"")'

        def column(key: str, words: str, formula: Callable[[int], str]) -> Calc:
            header = f'=IF({name}="","",{name}&": {words}")'
            return Calc(f"{key}{design}", header, lambda year: only.format(formula(year)), width=14)

        def running(key: str, words: str, step: str) -> Calc:
            before = f"[^{key}{design}]"
            return column(key, words, lambda year: _less(step, f"-{before}") if year else step)

        return [
            column(
                "saved",
                "in the year",
                lambda _: _less("[@base]", f"[@schedule.cost{design}]"),
            ),
            running("simple", "so far", saved),
            running("discounted", "so far, discounted", f"{saved}*[@factors.factor]"),
        ]

    base = Calc("base", "The base's cost", f"INDEX([@schedule.cost0:cost{DESIGNS - 1}],1,[base])")
    sheet.years("savings", _LIFE, [base, *(each for k in range(1, DESIGNS) for each in columns(k))])


def _less(left: str, right: str) -> str:
    """A difference whose sign matters, so that rounding must not leave a trace of one."""
    return f"IF(ABS({left}-{right})<=[rounding]*ABS({left}),0,{left}-{right})".replace("--", "+")


def _kinds(book: Book) -> None:
    sheet = book.sheet(
        "Comparison",
        "Each design against the base",
        "workings",
        "Which measures apply to each design",
    )

    def kind(row: int) -> str:
        saved = f"[savings.saved{row + 1}]"
        first = f"N(INDEX({saved},IFERROR(SUMPRODUCT(MATCH(TRUE,{saved}<>0,0)),1)))"
        same_life = f'IF({first}<0,"invests",IF({first}>0,"saves","same"))'
        return f'IF([results.years#{row + 2}]={_LIFE},{same_life},"lives differ")'

    def difference(column: str, *, saved: bool) -> Callable[[int], str]:
        def formula(row: int) -> str:
            base, own = f"INDEX([stages.{column}],[base])", f"[stages.{column}#{row + 2}]"
            less = _less(base, own) if saved else _less(own, base)
            return f'IF([@kind]="lives differ","",{less})'

        return formula

    most, least = (f"INDEX([factors.{end}],{_LIFE})" for end in ("most", "least"))
    misleads = (
        f'IF([@roots.rate]="",FALSE,IF([@running]<[@invested],'
        f"[@roots.rate]>{most}+SQRT([rounding]),[@roots.rate]<{least}-SQRT([rounding])))"
    )

    def overtaken(row: int) -> str:
        year = _first_lasting_year(f"[savings.discounted{row + 1}]", ">")
        words = f'" "&[@name]&" has cost more in all from year "&{year}&"."'
        return f'IF([@kind]="saves",IF([@running]<[@invested],{words},""),"")'

    sheet.table(
        "compared",
        [
            _NAME,
            Calc("kind", "At first it", kind, PLAIN, text=True, width=14),
            Calc("invested", "Worth of the extra investment", difference("invested", saved=False)),
            Calc(
                "running", "Worth of the savings in operation", difference("operation", saved=True)
            ),
            Calc(
                "misleads",
                "Its IRR contradicts its net savings",
                f'IF({misleads},"yes","no")',
                PLAIN,
                width=18,
            ),
            Calc("overtaken", "If it loses its lead", overtaken, PLAIN, text=True, width=50),
        ],
        DESIGNS - 1,
        unused='[@name]=""',
    )
    sheet.figure("base", "The base's row", 'SUMPRODUCT(MATCH(TRUE,design_name<>"",0))', WHOLE)
    sheet.figure("base_life", "Its life", "INDEX([results.years],[base])", WHOLE, "years")
    sheet.figure(
        "rounding",
        "A difference that is only rounding",
        f"{10 * ROUNDING:G}",
        "0E+00",
        "of its terms",
    )
