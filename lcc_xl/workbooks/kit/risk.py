"""The risk sheet: a tornado and a simulation over ranges that the user edits."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from lcc_xl.core.simulation import HISTOGRAM_BINS
from lcc_xl.workbooks.kit.charts import Chart, Plot
from lcc_xl.workbooks.kit.checking import FAILED
from lcc_xl.workbooks.kit.model import (
    Book,
    Calc,
    Fixed,
    Input,
    Pair,
    Paragraph,
    Sheet,
    Stored,
    as_formula,
    records,
)
from lcc_xl.workbooks.kit.rules import (
    MONEY,
    PER_UNIT,
    PERCENT,
    PERCENT_2,
    PLAIN,
    WHOLE,
    Choice,
    Number,
)

#: Each input's value in one case, as a reference, by the input's key.
Case = dict[str, str]
End = Literal["low", "high"]

PERCENTILES = (10, 50, 90)
DRAW_HEADERS = "Argument;Distribution;Least, or value;Most likely;Most"


@dataclass(frozen=True)
class Uncertain:
    """An input with a range, as shares of its base value or, for a rate, as points."""

    key: str
    label: str
    base: str
    low: float
    high: float
    kind: Literal["amount", "rate", "years"] = "amount"
    amount_format: str = MONEY

    @property
    def format(self) -> str:
        return {"rate": PERCENT_2, "years": WHOLE}.get(self.kind, self.amount_format)

    def at(self, end: End) -> str:
        if self.kind == "rate":
            return f"[@base]+[@{end}_change]"
        moved = f"[@base]*(1+[@{end}_change])"
        return f"MAX(1,ROUND({moved},0))" if self.kind == "years" else moved


@dataclass(frozen=True)
class Risk:
    """What a template says of its risk sheet."""

    #: The result's name in a sentence, its unit, its cell, and its decimals.
    subject: str
    unit: str
    base: str
    decimals: int
    inputs: Sequence[Uncertain]
    #: The result with one input at one end of its range.
    result_at: Callable[[Uncertain, End, Case], Pair]
    #: The add-in formulas for a percentile, and for a column (from, to, count) of a histogram bin.
    percentile: Callable[[int], str]
    histogram: Callable[[int, int], str]

    @property
    def format(self) -> str:
        return "#,##0" + ("." + "0" * self.decimals) * bool(self.decimals)


def parameters(index: int) -> list[str]:
    """The minimum, mode and maximum of the uncertain input at ``index``."""
    low, base, high = (f"[ranges.{column}#{index + 1}]" for column in ("low", "base", "high"))
    return [f"MIN({low},{high})", base, f"MAX({low},{high})"]


def argument_table(sheet: Sheet, key: str, headers: str, rows: Sequence[Sequence[str]]) -> str:
    """Add rows of formulas as the ``inputs`` of a table function, and give their range."""

    def column(index: int) -> Calc:
        def formula(row: int) -> str:
            return rows[row][index] if index < len(rows[row]) else '""'

        title = headers.split(";")[index]
        return Calc(f"c{index}", title, formula, PER_UNIT, text=index == 0, width=24)

    width = max(map(len, rows))
    sheet.table(key, [column(index) for index in range(width)], len(rows))
    return f"[{key}.c0:c{width - 1}]"


def add_risk(book: Book, risk: Risk) -> Sheet:
    """Add the risk sheet and its workings, and give the sheet for the template's add-in calls."""
    sheet = book.sheet("Risk", f"Risk: {risk.subject}")
    low, middle, high = (f"{{FIXED(risk_p{p},{risk.decimals})}}" for p in PERCENTILES)
    sheet.answer(
        f"On the ranges below, {risk.subject} lies between {low} and {high} ({risk.unit}) in 8 "
        f"trials out of 10, with a median of {middle}. The input that moves it most is: "
        "{[tornado.label#1]}.",
    )
    sheet.blocks.append(_source())
    sheet.heading("Simulated result")
    for percent in PERCENTILES:
        label = f"P{percent}: {percent}% of trials cost less"
        formula = Stored(risk.percentile(percent) + "+input_check")
        sheet.result(f"risk_p{percent}", label, formula, risk.format, risk.unit)
    sheet.figure("risk_base", "With every input at its base", risk.base, risk.format, risk.unit)
    sheet.charts(*_charts(risk))
    sheet.heading("Ranges (illustrative as shipped: put in your own)")
    _ranges(sheet, risk)
    shapes = Choice(("triangular", "pert"))
    sheet.input("risk_distribution", "Distribution", "triangular", shapes, "its mode is the base")
    seeds = Number(WHOLE, 0, 999_999, whole=True)
    sheet.input("risk_seed", "Seed", 0, seeds, "the same seed gives the same trials")
    book.notes["Risk"] = [
        "The tornado moves one input at a time to each end of its range. The simulation draws all "
        "of them at once, independently, by Latin hypercube: inputs that move together in real "
        "life make the true spread wider or narrower than this.",
        "A simulation has no built-in form. Without the add-in, P10, P50, P90 and the histogram "
        "are stored values, and the Risk sheet says when they no longer match the inputs.",
    ]
    _workings(book, risk)
    calls = book.sheet("Simulation", "The tables that the risk functions read")
    calls.addin_only = True
    return calls


def _source() -> Paragraph:
    """Where the figures come from; stored ones say so, and say when they are out of date."""
    same = "ABS([mark_then]-[mark_now])<=check_tolerance*ABS([mark_now])"
    stale = (
        f"{FAILED}: P10, P50, P90 and the histogram are stored values for other inputs. "
        "Use the add-in copy for new ones."
    )
    live = "P10, P50, P90 and the histogram come from {FIXED(SUM([bins.count]),0)} trials."
    fresh = as_formula(live.replace("come", "are stored values,"))
    stored = f'=IF(IFERROR(AND({same},[draws_then]=[draws_now]),FALSE),{fresh},"{stale}")'
    return Paragraph(live, "status", 1, without_addin=stored)


def _ranges(sheet: Sheet, risk: Risk) -> None:
    inputs = risk.inputs

    def result(end: End) -> Callable[[int], Pair]:
        def at(row: int) -> Pair:
            case = {each.key: f"[ranges.base#{k}]" for k, each in enumerate(inputs, 1)}
            return risk.result_at(inputs[row], end, case | {inputs[row].key: f"[@{end}]"})

        return at

    down, up = Number("+0.0%;-0.0%;0.0%", -1, 0), Number("+0.0%;-0.0%;0.0%", 0, 10)
    formats = [each.format for each in inputs]
    units = ["points" if each.kind == "rate" else "of the base" for each in inputs]
    sheet.table(
        "ranges",
        [
            Fixed("label", "Input", [each.label for each in inputs]),
            Input("low_change", "Low", down, "risk_low", required=True),
            Input("high_change", "High", up, "risk_high", required=True),
            Fixed("unit", "Change in", units, width=12),
            Calc("low", "Low value", lambda row: inputs[row].at("low"), width=15, formats=formats),
            Calc("base", "Base value", lambda row: inputs[row].base, width=15, formats=formats),
            Calc(
                "high", "High value", lambda row: inputs[row].at("high"), width=15, formats=formats
            ),
            Calc("at_low", "Result at low", result("low"), risk.format),
            Calc("at_high", "Result at high", result("high"), risk.format),
            Calc("swing", "Swing", "ROUND(ABS([@at_high]-[@at_low]),8)", risk.format),
            Calc(
                "rank",
                "Rank",
                "SUMPRODUCT(--([ranges.swing]>[@swing]))+SUMPRODUCT(--([:swing]=[@swing]))",
                WHOLE,
                width=7,
            ),
        ],
        len(inputs),
        records=records("low_change high_change", *((each.low, each.high) for each in inputs)),
    )


def _charts(risk: Risk) -> tuple[Chart, Chart]:
    ends = [Plot("Input at its low", "[tornado.down]"), Plot("Input at its high", "[tornado.up]")]
    return (
        Chart(
            "tornado",
            "What moves the result most",
            "[tornado.label]",
            ends,
            "Input",
            "[change_title]",
            "General" if risk.decimals else MONEY,
        ),
        Chart(
            "histogram",
            "Spread of the simulated result",
            "[bins.middle]",
            [Plot("Trials", "[bins.share]")],
            "[bins.middle#0]",
            "Share of trials",
            "0%",
            risk.format,
        ),
    )


def _workings(book: Book, risk: Risk) -> None:
    sheet = book.sheet("Risk workings", "Workings of the risk sheet")
    count = len(risk.inputs)
    row = "MATCH([@place],[ranges.rank],0)"
    sheet.heading("Tornado")
    sheet.table(
        "tornado",
        [
            Calc("label", "Input, widest first", f"INDEX([ranges.label],{row})", text=True),
            Calc(
                "down",
                "Change at its low",
                f"INDEX([ranges.at_low],{row})-[risk_base]",
                risk.format,
            ),
            Calc(
                "up",
                "Change at its high",
                f"INDEX([ranges.at_high],{row})-[risk_base]",
                risk.format,
            ),
            Fixed("place", "Place", range(1, count + 1)),
        ],
        count,
    )
    sheet.figure(
        "change_title",
        "Title of its axis",
        as_formula(f"Change from the base ({risk.unit})"),
        PLAIN,
    )
    sheet.heading("Histogram")

    def stored(column: int) -> Callable[[int], Stored]:
        return lambda row: Stored(risk.histogram(row + 1, column))

    sheet.table(
        "bins",
        [
            Calc("start", "From", stored(1), risk.format),
            Calc("end", "To", stored(2), risk.format),
            Calc("count", "Trials", stored(3), total=True),
            Calc("middle", f"Result ({risk.unit})", "AVERAGE([@start:end])", risk.format),
            Calc("share", "Share of trials", "[@count]/SUM([bins.count])", PERCENT),
        ],
        HISTOGRAM_BINS,
    )
    sheet.heading("Whether the simulation matches the inputs")
    weights = "[tornado.place]"
    mark = (
        f"[risk_base]+SUMPRODUCT({weights},[ranges.at_low])+SUMPRODUCT({weights}*{weights},"
        "[ranges.at_high])"
    )
    sheet.figure("mark_now", "Fingerprint of the ranges", mark, "#,##0.000000")
    sheet.figure("mark_then", "Fingerprint when it ran", Stored("[mark_now]"), "#,##0.000000")
    sheet.figure("draws_now", "Distribution and seed", 'risk_distribution&" "&risk_seed', PLAIN)
    sheet.figure("draws_then", "Distribution and seed when it ran", Stored("[draws_now]"), PLAIN)
