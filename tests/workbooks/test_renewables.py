"""The lecture's six renewable systems."""

import math

from pytest import approx

from tests import loops
from tests.workbooks.books import flavours, results
from tests.workbooks.scenarios import EDITS

EXACT = {
    "system_capital": [1_783_333.33, 45_400, 283_500, 572_500, 293_300, 46_500],
    "system_replacement": [278_900.06, 8_725.396, 44_922.43, 19_151.364, 40_533.606, 6_811.074],
    "system_maintenance_worth": [0, 3_865.158, 17_027.127, 9_426.914, 24_970.282, 3_958.807],
    "system_lcc": [2_062_233.39, 57_990.554, 345_449.56, 601_078.278, 358_803.889, 57_269.881],
    "system_lcoe": [31.12],
    "system_cost_per_undiscounted_kwh": [11.30],
}


@flavours
def test_the_published_case(addin):
    book = results("renewables", addin)
    for name, figures in EXACT.items():
        assert book[name] == approx(figures, abs=5e-3)


@flavours
def test_a_system_of_ones_own_with_inflation(addin):
    book = results("renewables", addin, EDITS["renewables"])
    parts = [(3000, 7.5), (40, 1.2), (8000, None)]
    own = loops.system(0.07, 60, parts, 50 + 0.02 * 11_040 + 120, 900, 0.03)
    home = loops.system(0.07, 25, [(800_000 + 250_000, None), (120_000, 5)], inflation=0.03)
    assert book["system_lcc"][0] == approx(home, rel=1e-12)
    assert book["system_lcc"][6:] == [None, None, approx(own, rel=1e-12)]
    yearly = own / loops.level(1.07 / 1.03 - 1, 60)
    assert (book["system_alcc"][8], book["system_lcoe"][8]) == approx((yearly, yearly / 4000))
    bought = [0] * 61
    for cost, life in parts:
        for time in loops.repurchase_times(60, life):
            bought[math.ceil(time)] += cost * 1.03**time
    assert book.column("Cash flow", "Replacement") == approx(bought, rel=1e-12)
