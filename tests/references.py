"""Other people's results beside ours. ``python -m tests.references`` prints the differences.

The files are not part of the project: they are read from ``../shared/reference``.
"""

import csv
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lcc_xl.functions.catalogue import CATALOGUE
from lcc_xl.functions.values import NUM, CellError

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "reference"


class Comparison(NamedTuple):
    label: str
    ours: float
    theirs: float
    tolerance: float
    relative: bool = False

    @property
    def difference(self):
        return abs(self.ours - self.theirs) / (abs(self.theirs) if self.relative else 1)


def call(name, *arguments):
    return CATALOGUE[name].call([[a] if isinstance(a, list) else a for a in arguments])


def rows(name):
    def value(text):
        try:
            return float(text)
        except ValueError:
            return text

    with (FOLDER / name).open(encoding="utf-8", newline="") as stream:
        return [{key: value(text) for key, text in row.items()} for row in csv.DictReader(stream)]


def numbers(cell, scale=1):
    return [float(part) * scale for part in str(cell).split(";") if part]


def atb():
    for r in rows("atb_lcoe.csv"):
        n, tax = r["crp_years"], r["tax_rate"]
        finance = (r["equity_return_nominal"], r["debt_fraction"], r["interest_nominal"], tax)
        fcr = call("LCC_FCR", n, r["inflation"], *finance, f"MACRS{r['macrs_years']:g}", r["itc"])
        real = call("LCC_REAL_RATE", r["expected_wacc_nominal"], r["inflation"])
        crf = call("LCC_FACTOR", "A/P", real, n)
        ptc = r["ptc_face_usd_mwh"] / (1 - tax) * crf / call("LCC_FACTOR", "A/P", real, 10)
        capex = r["con_fin_factor"] * (r["occ_usd_kw"] + r["gcc_usd_kw"])
        variable = r["vom_usd_mwh"] + r["heat_rate_mmbtu_mwh"] * r["fuel_usd_mmbtu"] - ptc
        lcoe = call(
            "LCOE_FCR", fcr, capex, r["fom_usd_kw_yr"], variable, 8.76 * r["capacity_factor"]
        )
        yield Comparison(r["detail"], fcr / crf, r["expected_pff"], 1e-9, True)
        yield Comparison(r["detail"], lcoe, r["expected_lcoe"], 1e-9, True)


def sam_fixed_charge():
    keys = ("fixed_charge_rate", "capital_cost", "fixed_operating_cost", "variable_operating_cost")
    for r in rows("sam_lcoefcr.csv"):
        lcoe = call("LCOE_FCR", *(r[key] for key in keys), r["annual_energy"])
        yield Comparison("LCOE", lcoe, r["expected_lcoe_usd_kwh"], 1e-9, True)
    rates = ("inflation", "equity_return", "debt_percent", "nominal_interest_rate", "tax_rate")
    for r in rows("sam_lcoefcr_design.csv"):
        shares = numbers(r["c_depreciation_schedule"], 0.01)
        fcr = call("LCC_FCR", r["c_lifetime"], *(r[f"c_{key}"] / 100 for key in rates), shares)
        fcr *= r["expected_cfin"]
        costs = (r["total_installed_cost"], *(r[key] for key in keys[2:]))
        yield Comparison("FCR", fcr, r["expected_fixed_charge_rate_calc"], 1e-9, True)
        lcoe = call("LCOE_FCR", fcr, *costs, r["annual_energy"])
        yield Comparison("LCOE", lcoe, r["expected_lcoe_fcr"], 1e-9, True)


def sam_after_tax():
    for r in rows("sam_singleowner.csv"):
        years, tax, capital = np.arange(r["years"]), r["tax_rate"], r["capital_cost"]
        rate = (1 + r["real_discount"]) * (1 + r["inflation"]) - 1
        factors = (1 + rate) ** -(years + 1)
        energy = r["year1_energy_kwh"] * (1 - r["degradation"]) ** years
        costs = r["fixed_om_year1"] + r["variable_om_usd_mwh"] * energy / 1000
        costs = costs * (1 + r["inflation"]) ** years
        revenue = energy * r["ppa_usd_kwh"] * (1 + r["ppa_escalation"]) ** years
        npv = r["expected_npv"] + r["itc"] * capital * (1 - factors[0])
        price = (revenue @ factors - npv / (1 - tax)) / (energy @ factors)
        debt = (r["debt_fraction"], r["debt_rate"], r["debt_years"])
        ours = call(
            "LCOE_AFTER_TAX",
            *(rate, r["years"], capital, costs.tolist(), energy.tolist(), tax, r["depreciation"]),
            *(*debt, r["itc"], r["ptc_usd_kwh"], 10),
        )
        yield Comparison("price", ours, price, 1e-9, True)


def sam_irr():
    for r in rows("sam_singleowner.csv"):
        ours = call("LCC_IRR", numbers(r["expected_aftertax_cash_flows"]))
        yield Comparison("IRR", ours, r["expected_irr"], 1e-4)


def macrs():
    for r in rows("macrs_half_year.csv"):
        schedule = call("LCC_DEPRECIATION", f"MACRS{r['class_years']:g}", 100)
        yield Comparison("percent", schedule[int(r["year"]) - 1][0], r["percent"], 1e-12)


def homer():
    diesel = (0.06, 25, 96000, 3.52)
    ours = {
        "diesel": call("LCC_SYSTEM", *diesel, 2471, 34969, None, None, 48000)
        - call("LCC_RESIDUAL", *diesel, None, 48000),
        "turbine": call("LCC_RESIDUAL", 0, 20, 10000, 25),
    }
    for r in rows("homer_replacement.csv"):
        yield Comparison(r["case"], ours[r["case"]], r["expected"], r["abs_tol"])


def _blcc():
    ours, operation, investment = {}, {}, {}
    for name in ("existing", "heat_pump"):
        own = [r for r in rows("nist_blcc_heatpump_inputs.csv") if r["alternative"] == name]
        series = {key: np.array([r[key] for r in own]) for key in own[0]}
        growth = np.cumprod(1 + series["energy_escalation_pct"] / 100)
        series["energy"] = series["energy_at_base_price"] * growth
        operation[name] = series["energy"] + series["om_annual"] + series["om_once"]
        investment[name] = series["capital"] + series["replacement"] + series["residual"]
        for key in ("energy", "om_annual", "om_once", "replacement", "residual"):
            ours[f"blcc_{name}", f"pv_{key}"] = call("LCC_PV", 0.03, series[key].tolist())
        lcc = call("LCC_PV", 0.03, (operation[name] + investment[name]).tolist())
        ours[f"blcc_{name}", "lcc"] = lcc
        ours[f"blcc_{name}", "annual_value"] = call("AEC", 0.03, 15, lcc)
    saved = operation["existing"] - operation["heat_pump"]
    extra = investment["heat_pump"] - investment["existing"]
    totals = [(operation[name] + investment[name]).tolist() for name in operation]
    sir = call("LCC_SIR", 0.03, saved.tolist(), extra.tolist())
    compared = {
        "pv_operating_savings": call("LCC_PV", 0.03, saved.tolist()),
        "pv_added_investment": call("LCC_PV", 0.03, extra.tolist()),
        "net_savings": call("LCC_NET_SAVINGS", 0.03, *totals),
        "sir": sir,
        "airr": call("LCC_AIRR", 0.03, 15, sir),
        "simple_payback_year": call("LCC_PAYBACK", 0, (saved - extra).tolist()),
        "discounted_payback_year": call("LCC_PAYBACK", 0.03, (saved - extra).tolist()),
    }
    return ours | {("blcc_compare", key): value for key, value in compared.items()}


def _e3():
    base = np.array([0] + [55401.118] * 15)
    operating = np.array([0] + [9517.906] * 10 + [12517.906] * 5)
    invested = [0] + [2] * 15
    alternative = (operating + invested).tolist()
    financed = {
        "lcc_base": call("LCC_PV", 0.03, base.tolist()),
        "lcc_alt": call("LCC_PV", 0.03, alternative),
        "net_savings": call("LCC_NET_SAVINGS", 0.03, base.tolist(), alternative),
        "sir": call("LCC_SIR", 0.03, (base - operating).tolist(), invested),
    }
    return {("e3_federal_financed", key): value for key, value in financed.items()} | {
        ("e3_unit", "airr"): call("LCC_AIRR", 0.05, 10, 2.5),
        ("e3_unit", "residual"): -call("LCC_RESIDUAL", 0, 5, 156, 10),
    }


def _nist(prefix, ours):
    for r in rows("nist_lcc.csv"):
        if r["case"].startswith(prefix):
            key = r["case"], r["quantity"]
            yield Comparison(" ".join(key), ours[key], r["expected"], r["abs_tol"])


def nist_blcc():
    return _nist("blcc", _blcc())


def nist_e3():
    return _nist("e3", _e3())


def hard_irr():
    for r in rows("irr_hard.csv"):
        flows, roots = numbers(r["cash_flows"]), numbers(r["all_roots_rederived"])
        one, found = call("LCC_IRR", flows), call("LCC_IRR", flows, "all")
        if r["expected_irr"] == "none":
            yield Comparison("no root", 0 if one == found == CellError(NUM) else math.inf, 0, 0)
            continue
        yield Comparison("chosen", one, r["expected_irr"], r["abs_tol"])
        found = [root for (root,) in found] if isinstance(found, list) else [found]
        for ours, theirs in zip(found, roots, strict=True):
            yield Comparison("each root", ours, theirs, 1e-9)


#: Each source, with the number of figures that it must yield.
SOURCES = {
    atb: 120,
    sam_fixed_charge: 60,
    sam_after_tax: 6,
    sam_irr: 6,
    macrs: 66,
    homer: 2,
    nist_blcc: 20,
    nist_e3: 6,
    hard_irr: 70,
}

if __name__ == "__main__":
    for source in SOURCES:
        worst = max(source(), key=lambda comparison: comparison.difference)
        kind = "relative" if worst.relative else f"on {worst.theirs:g}"
        print(
            f"{source.__name__:18}{len(list(source())):4}  {worst.difference:.2g} {kind} "
            f"({worst.label})"
        )
