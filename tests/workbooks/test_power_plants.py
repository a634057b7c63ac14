"""The coal, biomass and wind plants of Yuan et al."""

import random
import statistics

from pytest import approx

from tests import loops
from tests.workbooks.books import flavours, results
from tests.workbooks.scenarios import EDITS

COAL, WIND = (1239e6, 356.76e6, 9.97e9), (52.3e6, 0.14e6, 6.74e7)


def total(rate, life, capital, running, energy, damage=0, damage_rate=0):
    harm = loops.worth(damage_rate, [damage * energy] * life, 1)
    return loops.lcoe(rate, capital + harm, [running] * life, [energy] * life)


@flavours
def test_the_published_case(addin):
    book = results("power-plants", addin)
    assert book["internal_lcoe"] == approx([0.0484408, 0.0929106, 0.0811108], abs=5e-8)
    assert book["base_year_external"] == approx([0.1110917, 0.0741666, 0], abs=5e-8)
    assert book["external_lcoe"] == approx([0.226299, 0.151081, 0], abs=5e-7)
    # Coal's 0.274740 is the sum of its two rounded parts.
    assert book["total_lcoe"] == approx([0.274740, 0.243991, 0.081111], abs=6e-7)
    assert book["discounted_total_lcoe"] == approx([0.159533, 0.167077, 0.081111], abs=6e-7)
    assert [book[f"{key}_rank"] for key in ("internal", "total", "discounted")] == [
        [1, 3, 2],
        [3, 2, 1],
        [2, 3, 1],
    ]
    assert book["capital_share"][2] == approx(0.9744, abs=5e-5)
    assert book.column("Inventory", "Inventory as stated") == approx(
        [339_426_874, 15_973_421.5, 0], abs=1
    )
    assert len(book.result.names["total_lcoe"]) == 12


def test_the_papers_sensitivities():
    """Yuan et al., section 4.2.1. Its fuel and O&M figures do not follow from its Table 2."""
    book = results("power-plants")

    def moves(cost):
        raised = book.column("Sensitivity", f"{cost} +10%")
        return [after - base for after, base in zip(raised, book["total_lcoe"], strict=True)]

    assert moves("Capital") == approx([1.27e-3, 1.25e-3, 7.9e-3], abs=5e-6)
    assert moves("Other")[1:] == approx([1.45e-3, 2.08e-4], rel=2e-3)
    assert moves("Damage")[1] == approx(1.51e-2, abs=5e-5)
    assert moves("Fuel") == approx([33.94e6 / 9.97e9, 1.598e6 / 2.72e8, 0])
    assert moves("O&M") == approx([0.496e6 / 9.97e9, 0.196e6 / 2.72e8, 0])


@flavours
def test_sensitivity_benchmark_and_risk(addin):
    book = results("power-plants", addin)
    assert book.column("Sensitivity", "At 10%")[::2] == approx(
        [total(0.1, 20, *COAL, 0.1110917), total(0.1, 20, *WIND)]
    )
    assert book.column("Sensitivity", "Capital +10%")[2] == approx(
        total(0.08, 20, 1.1 * WIND[0], *WIND[1:])
    )
    assert book.column("Sensitivity", "Damage -10%")[0] == approx(
        total(0.08, 20, *COAL, 0.9 * 0.1110917)
    )
    parts = [
        book.column("Benchmark", part) for part in ("Capital", "Fixed", "Variable", "Transmission")
    ]
    assert list(map(sum, zip(*parts, strict=True))) == approx(
        book.column("Benchmark", "System"), abs=0.0201
    )
    draw = random.Random(1).triangular
    trials = [
        total(
            draw(0.06, 0.1, 0.08),
            round(draw(18, 25, 20)),
            *(
                x * draw(*ends, 1)
                for x, ends in zip(
                    (*COAL, 0.1110917),
                    ((0.9, 1.3), (0.8, 1.3), (0.85, 1.05), (0.7, 1.3)),
                    strict=True,
                )
            ),
        )
        for _ in range(20_000)
    ]
    assert [book[f"risk_p{p}"] for p in (10, 50, 90)] == approx(
        statistics.quantiles(trials, n=10)[::4], rel=0.005
    )


@flavours
def test_other_plants_and_a_plant_built_by_year(addin):
    book = results("power-plants", addin, EDITS["power-plants"])
    plants = {
        0: (*COAL, 0.1110916823),
        2: (*WIND, 0),
        3: (5e8, 9e7, 3e9, 0.04),
        11: (7e7, 1e6, 1.5e8, 0.05 * 0.03),
    }
    for name, with_damage in (("internal_lcoe", 0), ("total_lcoe", 1)):
        expected = [
            approx(total(0.055, 33, *plants[k][:3], plants[k][3] * with_damage, 0.02), rel=1e-9)
            if k in plants
            else None
            for k in range(12)
        ]
        assert book[name] == expected
    mwh = [8760 * (0.3 if year == 1 else 0.6) for year in range(1, 34)]
    fuel = [
        (7 if year == 10 else 3.5) * (7.0 if year == 33 else 6.4) * e
        for year, e in enumerate(mwh, 1)
    ]
    parts = [
        loops.lcoe(0.055, 1e6, [], mwh),
        loops.lcoe(0.055, 0, [14_000] * 33, mwh),
        2.5,
        loops.lcoe(0.055, 0, fuel, mwh),
    ]
    assert book["built_lcoe_parts"] == approx(parts, rel=1e-12)
    assert book["built_lcoe"] == approx(sum(parts), rel=1e-12)
