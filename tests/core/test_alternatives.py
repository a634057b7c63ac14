"""Measures for choosing between alternatives."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import lcc_xl as lcc
from tests import loops


@given(st.sets(st.integers(-18, 60), min_size=1, max_size=5))
def test_every_root_of_a_product_of_known_factors_is_found(twentieths):
    rates = sorted(k / 20 for k in twentieths)
    flows = np.poly([1 + rate for rate in rates])
    assert lcc.internal_rate_of_return(flows, "all") == approx(rates, abs=1e-7)
    if 0 not in twentieths:
        chosen = next((rate for rate in rates if rate > 0), rates[-1])
        assert lcc.internal_rate_of_return(flows) == approx(chosen, abs=1e-7)


@pytest.mark.parametrize(
    ("flows", "expected"),
    [
        ([-100, 50, 50], 0),
        ([-100, 220, -121], 0.1),
        ([0, 0, -1, 2, 0], 1),
        ([-1, 1e9], 1e9 - 1),
        ([1, -3, 2], 0),
    ],
)
def test_zero_double_and_far_roots(flows, expected):
    assert lcc.internal_rate_of_return(flows) == approx(expected, rel=1e-9, abs=0)


def test_a_long_series():
    flows = [-1000] + [1.5] * 5000
    assert loops.worth(lcc.internal_rate_of_return(flows), flows) == approx(0, abs=1e-8)


@pytest.mark.parametrize("flows", [[1, 2], [0, 0], [5], [-100, 220, -121.01]])
def test_no_root(flows):
    with pytest.raises(lcc.DomainError, match="no rate"):
        lcc.internal_rate_of_return(flows)


@given(st.sampled_from([0, 0.07]), st.lists(st.integers(-50, 60), min_size=1, max_size=12))
def test_payback_is_the_year_from_which_savings_stay_ahead(rate, savings):
    expected = loops.payback(rate, savings)
    if expected is None:
        with pytest.raises(lcc.NotReachedError):
            lcc.payback_year(rate, savings)
    else:
        assert lcc.payback_year(rate, savings) == expected


def test_rounding_does_not_put_off_an_exact_payback():
    assert lcc.payback_year(0.1, [-100, 110]) == 1
    assert lcc.payback_year(0, [-0.3, 0.1, 0.1, 0.1, 1]) == 3


def test_breakeven_is_the_last_crossing_in_either_order():
    cheap, dear = [5, 10, 30, 0, 30], [5, 30, 0, 20, 0]
    assert lcc.breakeven_year(0, cheap, dear) == lcc.breakeven_year(0, dear, cheap) == 4


def test_a_ratio_to_no_investment_is_refused():
    with pytest.raises(lcc.DomainError, match="extra_investment is worth -5"):
        lcc.savings_to_investment_ratio(0.1, [0, 10], [-5])
