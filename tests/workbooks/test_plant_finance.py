"""The 6 MW solar plant of Cekirge and Erturan."""

from pytest import approx

from tests import loops
from tests.workbooks.books import flavours, results
from tests.workbooks.scenarios import EDITS

ENERGY = 20_922_000
#: IRS Publication 946, Table A-1, as far as year 11.
MACRS15 = [0.05, 0.095, 0.0855, 0.077, 0.0693, 0.0623, 0.059, 0.059, 0.0591, 0.059, 0.0591]


@flavours
def test_the_published_case(addin):
    book = results("plant-finance", addin)
    assert (book["total_interest"], book["balance"]) == approx((1_646_400, 26_802), abs=1e-6)
    assert book["lowest_price"] == approx(0.0569015, abs=5e-8)
    assert (book["avoided_cost"], book["modified_avoided_cost"]) == approx(
        (0.24, 0.19329), abs=5e-6
    )
    assert (book["lifelong_finance_cost"], book["modified_cost"]) == approx(
        (0.0588610, 0.0417165), abs=5e-8
    )
    assert book.column("Schedule", "Finance")[12:14] == approx([921_489.53, 0], abs=5e-3)
    assert book["verdict"] == "go"


@flavours
def test_a_price_that_cannot_repay_the_loan(addin):
    book = results("plant-finance", addin, {"price": 0.01})
    assert book["balance"] == approx(-12_756_540, abs=1e-6)
    assert (book["term_for_rate"], book["rate_for_term"]) == ("never", "none")
    assert "does not cover" in book["answer"]


@flavours
def test_with_no_loan(addin):
    book = results("plant-finance", addin, {"loan_share": 0})
    assert (book["total_interest"], book["term_for_rate"]) == (0, "no loan")


@flavours
def test_a_water_plant_with_a_level_loan(addin):
    book = results("plant-finance", addin, EDITS["plant-finance"])
    rows = loops.loan(0.045, 9, 7_840_000)
    assert book.column("Loan", "Interest") == approx([row[2] for row in rows])
    outlay = 1_960_000 + sum(row[1] for row in rows) + 9 * 310_000
    assert book["lowest_price"] == approx(outlay / (9 * ENERGY))
    finance = 9_800_000 / loops.level(0.045, 9)
    cost = loops.lcoe(0.06, 0, [310_000 + finance * (t < 9) for t in range(12)], [ENERGY] * 12)
    value = 0.03 + 0.02 * loops.level(0.06, 9) / loops.level(0.06, 12)
    assert (book["verdict"], book["margin"]) == ("no go", approx(value - cost))
    assert "per m³" in book["answer"]
    payment = 0.08 * ENERGY - 310_000
    assert payment * loops.level(book["rate_for_term"], 9) == approx(7_840_000, rel=1e-9)
    assert payment * (1 - 1.045 ** -book["term_for_rate"]) / 0.045 == approx(7_840_000)
    flows = loops.owner_flows(
        book["after_tax_price"],
        9_800_000,
        [310_000] * 12,
        [ENERGY] * 12,
        0.21,
        MACRS15,
        (0.8, 0.045, 9),
        0.1,
        0.005,
        7,
    )
    assert book.column("After tax", "Owner's cash") == approx(flows)
    assert loops.worth(0.08, flows) == approx(0, abs=1e-5)
    credits = loops.lcoe(0.06, 980_000, [0.005 * ENERGY] * 7, [ENERGY] * 12)
    assert book["system_cost"] - book["net_cost"] == approx(credits)
