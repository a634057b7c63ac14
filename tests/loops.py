"""The methods again as plain loops over years, which share no code with the product."""

from fractions import Fraction


def worth(rate, amounts, first=0):
    return sum(amount / (1 + rate) ** year for year, amount in enumerate(amounts, first))


def level(rate, years):
    """The worth of 1 a year."""
    return worth(rate, [1] * years, 1)


def lcoe(rate, capital, costs, energy):
    return (capital + worth(rate, costs, 1)) / worth(rate, energy, 1)


def repurchase_times(years, life):
    """Exact multiples of a component's life, strictly before the end."""
    step = Fraction(str(life)) if life else None
    return (
        [float(k * step) for k in range(1, int(years / step) + 1) if k * step < years]
        if step
        else []
    )


def system(rate, years, parts, running=0, salvage=0, inflation=0):
    """``parts`` holds pairs of cost and life."""
    net = (1 + inflation) / (1 + rate)
    bought = sum(cost * net**t for cost, life in parts for t in [0, *repurchase_times(years, life)])
    return bought + sum(running * net**t for t in range(1, years + 1)) - salvage * net**years


def loan(rate, term, owed, method="level"):
    """Rows of year, payment, interest, principal and balance."""
    rows, payment, share = [], owed / level(rate, term), owed / term
    for year in range(1, term + 1):
        interest = rate * owed
        principal = payment - interest if method == "level" else share
        owed -= principal
        rows.append([year, interest + principal, interest, principal, owed])
    return rows


def owner_flows(
    price, capital, costs, energy, tax, shares, debt=(0, 0, 1), itc=0, ptc=0, ptc_years=0
):
    """After-tax cash flows from year 0. ``debt`` is its share, rate and term."""
    life, basis = len(energy), capital * (1 - itc / 2)
    shares = [*shares, *[0] * life][: life - 1]
    shares.append(1 - sum(shares))
    rows = loan(debt[1], debt[2], capital * debt[0]) + [[0] * 5] * life
    flows = [capital * (itc - 1 + debt[0])]
    for t in range(life):
        margin = price * energy[t] - costs[t]
        taxes = tax * (margin - basis * shares[t] - rows[t][2])
        flows.append(margin - taxes - rows[t][1] + (ptc * energy[t] if t < ptc_years else 0))
    return flows


def payback(rate, savings):
    totals = [worth(rate, savings[: year + 1]) for year in range(len(savings))]
    return next((year for year in range(len(totals)) if min(totals[year:]) >= 0), None)
