"""What the summary says beside its answer: limits that bind, and inputs that do not count."""

from __future__ import annotations

from lcc_xl.workbooks.kit.common import percent
from lcc_xl.workbooks.kit.model import Book
from lcc_xl.workbooks.kit.risk import ENDS, STOPPED
from lcc_xl.workbooks.project_finance import owner_return
from lcc_xl.workbooks.project_finance.cash_flows import GIVEN, NO_EQUITY

_NOISE = "check_tolerance*[invested]"


def add(book: Book) -> None:
    """Add the terms."""

    def given(sentence: str, when: str) -> None:
        book.term(sentence, when=f"IF({GIVEN.void},FALSE,{when})")

    given(
        'The price {IF(price>target_price,"can fall by ","must rise by ")}'
        "{FIXED(100*ABS(target_price/price-1),1)}% "
        '{IF(price>target_price,"before the target is missed","to meet the target")}.',
        "AND(price>0,N(target_price)>0)",
    )
    turns = "+".join(f"(([ranges.at_{end}]>0)<>(owner_npv>0))" for end in ENDS) + ">0"
    book.term_on(
        "[ranges.label]",
        turns,
        "Within its range on the Risk sheet, one input alone can make the NPV {IF(owner_npv>0,"
        '"negative","positive")}: {}.',
        when=f"IF({GIVEN.void},FALSE,NOT({STOPPED}))",
    )
    given(
        f"The NPV is at the discount rate, and the verdict at the target of "
        f"{{{percent('target_return')}}}: they point opposite ways.",
        f'IF(verdict="met",owner_npv<-{_NOISE},owner_npv>{_NOISE})',
    )
    given("The owner pays in no equity, so it has no rate of return.", NO_EQUITY)
    given(
        f'{{IF({owner_return.BEYOND},"The return is above {owner_return.MOST}",'
        f'"The cash flows have no rate of return of {owner_return.LEAST} or more")}}.',
        f"IF({NO_EQUITY},FALSE,{owner_return.MISSED})",
    )
    given(
        "The cash flows have more than one rate of return: go by the verdict and the NPV.",
        f"IF({NO_EQUITY},FALSE,{owner_return.SEVERAL})",
    )
    given(
        f"The debt is at its limit of {{{percent('debt_share')}}}: the cover alone would allow "
        "{FIXED([given_available]/dscr,0)}.",
        f"AND([sculpted]=1,[given_available]/dscr>debt+{_NOISE})",
    )
    given(
        'The lowest cover is below {IF(lowest_cover<1,"1: the project cannot pay its debt unaided",'
        '"the ratio of "&FIXED(dscr,2)&", which a debt by share ignores")}.',
        "IF(AND([sculpted]=0,ISNUMBER(lowest_cover)),lowest_cover<dscr,FALSE)",
    )
    given(
        "Some payments are less than their interest, so the debt grows to "
        "{FIXED(MAX([given.balance]),0)}.",
        f"MAX([given.balance])>debt+{_NOISE}",
    )
    least = "MIN([given.cash#2:])"
    given(
        f"The owner must pay in again: most in year {{MATCH({least},[given.cash#2:],0)}}, "
        f"{{FIXED(-{least},0)}}.",
        f"{least}<-{_NOISE}",
    )
    given(
        'Tax losses are taken to save {FIXED(-SUMIF([given.tax],"<0"),0)} of tax on the owner\'s '
        "other income.",
        f"MIN([given.tax])<-{_NOISE}",
    )
    unused = "INDEX([given.loss#2:],life)"
    given(
        f"A tax loss of {{FIXED({unused},0)}} is never used.", f"AND(tax_rate>0,{unused}>{_NOISE})"
    )
    credited = "AND(ptc_per_unit>0,ptc_years>0)"
    book.term(
        "Both tax credits are taken, which the law may not allow.",
        when=f"AND(itc_share>0,{credited})",
    )
    book.term(
        "Tax credits are taken in cash, though losses are carried.",
        when=f'AND(losses="carry",OR(itc_share>0,{credited}))',
    )
    book.term(
        "Interest during construction is taken to save tax at once, though losses are carried.",
        when='AND(losses="carry",[construction_tax]>0,COUNT(spending_share)>0)',
    )
    book.term(
        "Production credits end with the life, after {life} of their {ptc_years} years.",
        when="AND(ptc_per_unit>0,ptc_years>life)",
    )
    book.term(
        "The debt's term is cut to the life of {life} years.",
        when="AND(debt_share>0,debt_years>life)",
    )
    late = "ISNUMBER(other_cost_year)*(other_cost_year>life)"
    book.term_on(
        "other_cost_year",
        late,
        "The one-off costs of year {} fall after the life, "
        f"and are not counted: {{FIXED(SUMPRODUCT({late},other_cost_amount),0)}}.",
    )
    book.term(
        "The depreciation table is not used: the method is {depreciation_method}.",
        when='AND(depreciation_method<>"table",SUM(depreciation_share)>0)',
    )
    book.term(
        "The depreciation table has {FIXED(100*SUM(depreciation_share),1)}% of the basis: the "
        "rest is deducted only in the last year.",
        when='AND(depreciation_method="table",SUM(depreciation_share)<1-check_tolerance)',
    )
    book.term(
        "No construction spending is entered, so the capital bears no interest before operation.",
        when="COUNT(spending_share)=0",
    )
