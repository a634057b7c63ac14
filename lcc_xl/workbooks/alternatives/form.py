"""The designs and their cost items as a user gives them, and the illustrative pair."""

from __future__ import annotations

from lcc_xl.workbooks.alternatives import price_paths, rates
from lcc_xl.workbooks.kit.common import at_least_one
from lcc_xl.workbooks.kit.forms import Data, Form
from lcc_xl.workbooks.kit.model import Condition, Input, Record, records
from lcc_xl.workbooks.kit.rules import AMOUNT, LABEL, LIFE, RATE, YEAR, Choice, one_of, unique

#: The base, and the designs that are set against it.
DESIGNS = 5
STAGES = ("design", "production", "operation", "decommissioning")

CONDITIONS = (
    at_least_one("designs", "design_name"),
    Condition(
        "Items: a one-off cost of operation",
        "has its year",
        'SUMPRODUCT((item_timing="one-off")*(item_stage="operation")*(item_year=""))',
    ),
    Condition(
        "Items: a one-off cost",
        "has no last year and no interval",
        'SUMPRODUCT((item_timing="one-off")*((item_last_year<>"")+(item_every<>1)))',
    ),
    Condition(
        "Items: the last year",
        "is not before the first",
        'SUMPRODUCT((item_last_year<>"")*'
        '((item_year<>"")*(item_last_year<item_year)+(item_year="")*(item_last_year=0)))',
    ),
)


def _fault(item: Record) -> tuple[str, str] | None:
    """The `CONDITIONS` on an item, for a row of a data file."""
    year, last = item.get("year"), item.get("last_year")
    if item["timing"] == "one-off":
        if item["stage"] == "operation" and year is None:
            return "year", "a one-off cost of operation needs its year"
        extra = next((key for key in ("last_year", "every") if item.get(key) is not None), "")
        return (extra, "a one-off cost has none: clear it, or make it recurring") if extra else None
    if isinstance(last, float) and last < (year if isinstance(year, float) else 1):
        return "last_year", "it is before the first year"
    return None


FORM = Form(
    [
        Input(
            "design",
            "Design",
            one_of("design_name", "design"),
            "item_design",
            required=True,
            width=22,
        ),
        Input("item", "Item", LABEL, "item_name", width=26),
        Input("stage", "Stage", Choice(STAGES), "item_stage", required=True, width=18),
        Input(
            "timing",
            "Timing",
            Choice(("one-off", "recurring")),
            "item_timing",
            required=True,
            width=11,
        ),
        Input(
            "amount",
            "Amount ({currency}, year-0 prices)",
            AMOUNT,
            "item_amount",
            required=True,
        ),
        Input("year", "Year, or first year", YEAR, "item_year", width=10),
        Input("last_year", "Last year", YEAR, "item_last_year", width=8),
        Input(
            "every", "Every (years)", LIFE, "item_every", width=9, blank="1", blank_differs=False
        ),
        Input("escalation", "Escalation (a year)", RATE, "item_escalation", blank="0"),
        Input("price_path", "Price path", price_paths.NAMED, "item_price_path", width=14),
    ],
    needed=("design", "item", "stage", "timing", "amount"),
    owner=[
        Input(
            "design",
            "Design; the first is the base",
            unique("design_name"),
            "design_name",
            required=True,
        ),
        Input("life", "Life (years), if not the default", LIFE, "design_life", width=16),
    ],
    most=DESIGNS,
    fault=_fault,
    sides={"paths": price_paths.FORM, "rates": rates.FORM},
)

_BUY, _RUN = "Cheap to buy", "Cheap to run"
EXAMPLE = Data(
    records(
        "design item stage timing amount escalation year every",
        (_BUY, "Engineering", "design", "one-off", 8_000),
        (_BUY, "Standard pump set", "production", "one-off", 60_000),
        (_BUY, "Electricity", "operation", "recurring", 24_000, 0.01),
        (_BUY, "Maintenance", "operation", "recurring", 4_000),
        (_BUY, "Overhaul", "operation", "recurring", 9_000, None, 6, 6),
        (_BUY, "Removal", "decommissioning", "one-off", 5_000),
        (_RUN, "Engineering", "design", "one-off", 18_000),
        (_RUN, "Variable-speed pump set", "production", "one-off", 125_000),
        (_RUN, "Electricity", "operation", "recurring", 15_000, 0.01),
        (_RUN, "Maintenance", "operation", "recurring", 3_000),
        (_RUN, "New drive", "operation", "one-off", 8_000, None, 12),
        (_RUN, "Removal", "decommissioning", "one-off", 5_000),
    ),
    records("design", [_BUY], [_RUN]),
)
