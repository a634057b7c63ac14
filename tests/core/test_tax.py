"""Depreciation and the after-tax price."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import lcc_xl as lcc
from tests import loops

#: IRS Publication 946, Table A-1.
MACRS7 = [0.1429, 0.2449, 0.1749, 0.1249, 0.0893, 0.0892, 0.0893, 0.0446]


@given(
    st.floats(0, 0.2),
    st.integers(1, 30),
    st.floats(0, 0.6),
    st.sampled_from(["SL", "MACRS7", [0.5, 0.25], [1]]),
    st.tuples(st.floats(0, 1), st.floats(0, 0.15), st.integers(1, 30)),
    st.floats(0, 0.5),
    st.integers(0, 12),
)
def test_the_owner_breaks_even_at_the_price(rate, life, tax, method, debt, itc, ptc_years):
    debt = (*debt[:2], min(debt[2], life))
    costs, energy = [20 + t for t in range(life)], [500 - 3 * t for t in range(life)]
    price = lcc.after_tax_levelized_cost(
        rate, life, 1000, costs, energy, tax, method, *debt, itc, 0.02, ptc_years
    )
    shares = (
        {"SL": [1 / life] * life, "MACRS7": MACRS7}[method] if isinstance(method, str) else method
    )
    flows = loops.owner_flows(price, 1000, costs, energy, tax, shares, debt, itc, 0.02, ptc_years)
    assert loops.worth(rate, flows) == approx(0, abs=1e-8)


def test_the_defaults_are_a_straight_line_and_a_loan_and_credit_for_life():
    price = lcc.after_tax_levelized_cost(
        0.08, 9, 1000, 20, 500, 0.3, debt_share=0.5, debt_rate=0.04, ptc=0.01
    )
    flows = loops.owner_flows(
        price, 1000, [20] * 9, [500] * 9, 0.3, [1 / 9] * 9, (0.5, 0.04, 9), 0, 0.01, 9
    )
    assert loops.worth(0.08, flows) == approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"debt_share": 0.5}, "debt_rate is blank"),
        (
            {"debt_share": 0.5, "debt_rate": 0.05, "debt_years": 21},
            "debt_years is 21 but life is 20",
        ),
        ({"debt_share": 0.5, "debt_rate": 0.05, "debt_years": 0}, "debt_years is 0"),
        ({"depreciation": [0.6, 0.6]}, "adds up to 1.2"),
        ({"ptc": -0.02}, "enter a credit as positive"),
    ],
)
def test_refusals(options, reason):
    with pytest.raises(lcc.InputError, match=reason):
        lcc.after_tax_levelized_cost(0.08, 20, 1000, 20, 500, 0.3, **options)


def test_schedules_of_a_given_length():
    assert lcc.depreciation_schedule("SL", 90, 3) == approx([30, 30, 30])
    assert lcc.depreciation_schedule("MACRS7", 1, 3) == approx([*MACRS7[:2], sum(MACRS7[2:])])
    assert lcc.depreciation_schedule("MACRS7", 1, 10) == approx([*MACRS7, 0, 0])


def test_a_straight_line_in_the_fixed_charge_rate_runs_over_the_life():
    common = (10, 0.02, 0.1, 0.6, 0.05, 0.25)
    assert lcc.real_fixed_charge_rate(*common, "SL") == approx(
        lcc.real_fixed_charge_rate(*common, [0.1] * 10)
    )
