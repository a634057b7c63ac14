"""Measure lcc_xl beside its peers, in one run, and print the table of docs/speed.md.

pip install -e ".[bench]"
python benchmarks/run.py
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import numpy_financial
import openpyxl
import pyxirr
from PySAM import Lcoefcr

import lcc_xl
from lcc_xl.functions.catalogue import CATALOGUE
from lcc_xl.hosts.libreoffice import office
from lcc_xl.hosts.libreoffice.locations import find_soffice

RATE, YEARS, CASES, TRIALS, CELLS = 0.05, 30, 100_000, 1_000_000, 10_000
RANDOM = np.random.default_rng(0)
UNCERTAIN = [
    ["rate", "triangular", 0.04, 0.06, 0.09],
    ["life", "uniform", 20.0, 30.0, None],
    ["capital", "pert", 0.9e6, 1e6, 1.4e6],
    ["annual_cost", "lognormal", 3e4, 4e3, None],
    ["energy", "normal", 2e6, 1e5, None],
]
#: Runs a command and prints its peak memory in kB. A child's own figure starts from its parent's.
PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=-3); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def best(*works, rounds=5):
    """The shortest time of each. They take turns, so that a busy moment touches them all."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, seconds in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            seconds.append(time.perf_counter() - start)
    return [min(seconds) for seconds in times]


def traced_mb(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def process_mb(command):
    run = subprocess.run([sys.executable, "-c", PEAK, *command], check=True, capture_output=True)
    return int(run.stdout) / (1e6 if sys.platform == "darwin" else 1e3)


def report(work, ours, peer, measured, target, met):
    print(
        f"| {work} | {ours} | {peer} | {measured} | {target} | {'yes' if met else '**no**'} |",
        flush=True,
    )


def shown(seconds):
    if seconds < 1e-3:
        return f"{seconds * 1e6:.3g} µs"
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def faster(work, ours, peer, peer_time, least):
    ratio = peer_time / ours
    report(
        work,
        shown(ours),
        f"{peer}: {shown(peer_time)}",
        f"{ratio:.1f}× as fast",
        f"{least}×",
        ratio >= least,
    )


def scales(work, times, megabytes):
    slower, larger = times[1] / times[0], megabytes[1] / megabytes[0]
    ours, smaller = (f"{shown(times[k])}, {megabytes[k]:,.0f} MB" for k in (1, 0))
    measured = f"{slower:.1f}× the time, {larger:.1f}× the memory"
    report(
        work, ours, f"the run above: {smaller}", measured, "12× at most", max(slower, larger) <= 12
    )


def one_present_worth():
    array, calls = RANDOM.uniform(0, 1000, YEARS), range(20_000)
    for kind, costs in (("an array", array), ("a list", array.tolist())):
        assert np.isclose(lcc_xl.present_worth(RATE, costs), numpy_financial.npv(RATE, costs))
        ours, theirs = best(
            lambda costs=costs: [lcc_xl.present_worth(RATE, costs) for _ in calls],
            lambda costs=costs: [numpy_financial.npv(RATE, costs) for _ in calls],
        )
        work = f"One present worth of {YEARS} values in {kind}"
        faster(work, ours / len(calls), "`numpy_financial.npv`", theirs / len(calls), 1)


def many_series():
    table = RANDOM.uniform(0, 1000, (CASES, YEARS))
    rows, factors = table.tolist(), (1 + RATE) ** -np.arange(YEARS)
    assert np.allclose(lcc_xl.present_worth(RATE, table), [pyxirr.npv(RATE, row) for row in rows])
    ours, bare = best(lambda: lcc_xl.present_worth(RATE, table), lambda: table @ factors, rounds=30)
    # The peer gets whichever form of the rows it reads faster.
    loops = best(
        *(lambda each=each: [pyxirr.npv(RATE, row) for row in each] for each in (rows, table))
    )
    work = f"{CASES:,} series of {YEARS} values"
    faster(work, ours, "`pyxirr.npv` loop", min(loops), 25)
    report(
        work,
        shown(ours),
        f"matrix product: {shown(bare)}",
        f"{ours / bare:.2f}× the time",
        "3× at most",
        ours <= 3 * bare,
    )


def lcoe_cases(count):
    lows, highs = [0.03, 15, 5e5, 1e4, 1e6], [0.1, 40, 2e6, 5e4, 3e6]
    cases = RANDOM.uniform(lows, highs, (count, 5))
    cases[:, 1] = cases[:, 1].round()
    return [["rate", "life", "capital", "annual_cost", "energy"], *cases.tolist()]


def sam_loop(cases):
    """The peer's work for these cases. It is given each fixed charge rate, and keeps one model."""
    model = Lcoefcr.new()
    inputs, outputs = model.SimpleLCOE, model.Outputs
    inputs.variable_operating_cost = 0
    rows = [(i / (1 - (1 + i) ** -n), *rest) for i, n, *rest in cases[1:]]

    def run():
        results = []
        for charge, capital, cost, energy in rows:
            inputs.fixed_charge_rate, inputs.capital_cost = charge, capital
            inputs.fixed_operating_cost, inputs.annual_energy = cost, energy
            model.execute(0)
            results.append(outputs.lcoe_fcr)
        return results

    return run


def batch_and_simulation():
    def batch(cases):
        return lambda: CATALOGUE["LCC_BATCH"].call(["LCOE", cases])

    def simulation(trials):
        return lambda: CATALOGUE["LCC_SIMULATE"].call(["LCOE", UNCERTAIN, float(trials)])

    cases = lcoe_cases(CASES)
    loop = sam_loop(cases)
    assert np.allclose(np.ravel(batch(cases)()), loop(), rtol=1e-9)
    assert simulation(100)()[0][0] == "mean"
    sam, batched, simulated, most = best(
        loop, batch(cases), simulation(TRIALS), simulation(5 * TRIALS)
    )
    faster(
        f"`LCC_BATCH`, {CASES:,} LCOE cases from cell values",
        batched,
        "PySAM `Lcoefcr` loop",
        sam,
        10,
    )
    works = batch(cases), batch(lcoe_cases(10 * CASES))
    scales(f"`LCC_BATCH`, {10 * CASES:,} cases", best(*works), [traced_mb(work) for work in works])
    work = f"`LCC_SIMULATE`, LCOE, five uncertain inputs, {TRIALS:,} trials"
    faster(work, simulated, "that loop, scaled to as many cases", sam * TRIALS / CASES, 40)
    script = "from lcc_xl.functions.catalogue import CATALOGUE as c; c['LCC_SIMULATE'].call({})"
    sizes = [
        process_mb([sys.executable, "-c", script.format(["LCOE", UNCERTAIN, n])])
        for n in (TRIALS, 5 * TRIALS)
    ]
    report(
        "The same: the whole process", f"{sizes[0]:.0f} MB", "", "", "under 500 MB", sizes[0] < 500
    )
    scales(f"`LCC_SIMULATE`, {5 * TRIALS:,} trials (the limit)", [simulated, most], sizes)


def sheet_of(path, values, formula):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for number, row in enumerate(values.tolist(), 1):
        sheet.append([*row, formula.format(number)])
    book.save(path)
    return path


def last_column(path):
    rows = openpyxl.load_workbook(path, read_only=True, data_only=True).active.values
    return [row[-1] for row in rows]


def recalculation(folder):
    values = RANDOM.uniform(0, 1000, (10 * CELLS, YEARS)).round(2)
    ours = f"=LCC_PV({RATE},A{{0}}:AD{{0}})"
    small, large = (sheet_of(folder / f"{n}.xlsx", values[:n], ours) for n in (CELLS, 10 * CELLS))
    native = sheet_of(folder / "npv.xlsx", values[:CELLS], f"=A{{0}}+NPV({RATE},B{{0}}:AD{{0}})")
    program = shutil.which("lcc-xl", path=Path(sys.executable).parent)
    commands = [
        [program, "recalc", book, "-o", folder / f"out-{book.name}", "--force"]
        for book in (small, large)
    ]

    def recalc(command):
        return lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    def calc():
        return office.convert([native], folder / "calc", folder / "profile")[0]

    # This also makes LibreOffice's profile, which is then not part of its time.
    recalc(commands[0])()
    assert np.allclose(last_column(folder / f"out-{small.name}"), last_column(calc()), rtol=1e-9)
    time_small, time_calc = best(recalc(commands[0]), calc)
    work = f"`lcc-xl recalc`, {CELLS:,} `LCC_PV` cells of {YEARS} values, whole command"
    faster(work, time_small, "LibreOffice with NPV", time_calc, 1.5)
    times = [time_small, *best(recalc(commands[1]), rounds=2)]
    scales(
        f"`lcc-xl recalc`, {10 * CELLS:,} cells",
        times,
        [process_mb(command) for command in commands],
    )


if __name__ == "__main__":
    # An installed package has its modules compiled, so the timed commands get that too.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, NumPy "
        f"{np.__version__}\n"
    )
    print("| Work | lcc_xl | Compared with | Measured | Target | Met |\n|---|---|---|---|---|---|")
    one_present_worth()
    many_series()
    batch_and_simulation()
    if find_soffice():
        with tempfile.TemporaryDirectory() as scratch:
            recalculation(Path(scratch))
    else:
        print("\nLibreOffice is not installed, so lcc-xl recalc was not measured.")
