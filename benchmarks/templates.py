"""The command lcc-xl new on a user's table: as it grows, and beside the first release."""

import csv
import io
import math
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

from measuring import at_most, average

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "b525dd9"
#: The most rows that the release takes, for each template.
LARGEST = 500
#: The sides take turns for about this long.
SECONDS = 90
STAGES = ("design", "production", "operation", "decommissioning")


def measure(k, _):
    return {
        "name": f"Measure {k}",
        "life": 5 + k % 30,
        "capital": 90_000 + 7_919 * k,
        "annual_benefit": 9_000 + 613 * (k % 97),
        "avoided": 50 + k % 83,
    }


def plant(k, _):
    return {
        "name": f"Plant {k}",
        "capital": 90e6 + 791_900 * k,
        "fuel": 1e6 * (k % 11),
        "om": 2e6 + 6_130 * k,
        "other": 5e5,
        "energy": 2e8 + 1e7 * (k % 83),
        "external": 0.001 * (k % 40),
    }


def component(k, rows):
    return {
        "system": f"System {k % (rows * 2 // 25)}",
        "years": 25,
        "component": f"Part {k}",
        "cost": 900 + 79 * k,
        "life": 3 + k % 17,
    }


def item(k, _):
    return {
        "design": f"Design {k % 5}",
        "item": f"Item {k}",
        "stage": STAGES[k % 4],
        "timing": "recurring" if k % 4 == 2 else "one-off",
        "amount": 900 + 79 * k,
        "year": 1 + k % 9,
    }


ROWS = {"abatement": measure, "power-plants": plant, "renewables": component, "alternatives": item}


def table(folder, name, rows):
    path = folder / f"{name}-{rows}.csv"
    lines = [ROWS[name](k, rows) for k in range(rows)]
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, lines[0])
        writer.writeheader()
        writer.writerows(lines)
    return path


def new(source, name, data):
    """Run the command from the package in the folder ``source``."""
    output = tempfile.mkdtemp(dir=data.parent)
    subprocess.run(
        [sys.executable, "-m", "lcc_xl", "new", name, "--data", data, "-o", output],
        cwd=data.parent,
        env=os.environ | {"PYTHONPATH": str(source)},
        check=True,
        capture_output=True,
    )


def released(folder):
    command = ["git", "-C", ROOT, "archive", RELEASE, "lcc_xl"]
    archive = subprocess.run(command, check=True, capture_output=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "release", filter="data")
    return folder / "release"


def run():
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        release = released(folder)
        for name in ROWS:
            small, large = (table(folder, name, rows) for rows in (LARGEST // 10, LARGEST))
            runs = (ROOT, small), (ROOT, large), (release, large)
            works = [partial(new, source, name, data) for source, data in runs]
            first_round = sum(average(*works, rounds=1))  # It compiles both sides: not counted.
            few, many, before = average(*works, rounds=math.ceil(SECONDS / first_round))
            work = f"`new {name}`, {LARGEST} rows"
            at_most(work, many, f"{LARGEST // 10} rows", few, 10)
            at_most(work, many, f"release {RELEASE}", before, 0.25)
