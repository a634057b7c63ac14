"""Abatement measures and their curve."""

from itertools import accumulate

from pytest import approx

from tests import loops
from tests.workbooks.books import flavours, results
from tests.workbooks.scenarios import EDITS


@flavours
def test_replacing_coal_costs_the_gap_in_lcoe_over_the_gap_in_emissions(addin):
    """The levelized costs and the emissions are those of the plants of Yuan et al."""
    expected = [
        (0.0811108 - 0.0484408) / 0.4679e-3,
        (0.0929106 - 0.0484408) / (0.4679e-3 - 0.2972e-3),
    ]
    assert results("abatement", addin)["measure_lccc"][:2] == approx(expected, rel=1e-5)


@flavours
def test_the_curve_is_drawn_to_scale_after_rows_change(addin):
    book = results("abatement", addin, EDITS["abatement"])
    keys = ("life", "capital", "annual_cost", "annual_benefit", "avoided")
    measures = [
        (
            (capital / loops.level(0.04, int(life or 35)) + (cost or 0) - (benefit or 0)) / tonnes,
            tonnes,
        )
        for (life,), (capital,), (cost,), (benefit,), (tonnes,) in zip(
            *(book.result.names[f"measure_{key}"] for key in keys), strict=True
        )
        if tonnes
    ]
    assert [cost for cost in book["measure_lccc"] if cost] == approx([cost for cost, _ in measures])
    assert book["abatement_at_price"] == approx(
        sum(tonnes for cost, tonnes in measures if cost <= 80)
    )
    measures.sort()
    ends = [0, *accumulate(tonnes for _, tonnes in measures)]
    corners = [
        approx([x, y])
        for k, (cost, _) in enumerate(measures)
        for x, y in ((ends[k], 0), (ends[k], cost), (ends[k + 1], cost), (ends[k + 1], 0))
    ]
    points = book.result.value("'Curve points'!A1:B90")
    first = (
        next(k for k, (text, _) in enumerate(points) if str(text).startswith("The bars' corners"))
        + 2
    )
    assert points[first : first + len(corners)] == corners
    assert measures[0][0] < 0 < measures[-1][0]
