"""The committed templates, and changes to them."""

import io
from functools import cache
from pathlib import Path

import openpyxl
import pytest

from lcc_xl.hosts.headless import recalculate

FOLDER = Path(__file__).resolve().parents[2] / "templates"
flavours = pytest.mark.parametrize("addin", [True, False], ids=["addin", "no-addin"])


def path_of(name, addin=True):
    return FOLDER / ("" if addin else "no-addin") / f"{name}.xlsx"


@cache
def opened(name, addin=True, values=False):
    return openpyxl.load_workbook(io.BytesIO(path_of(name, addin).read_bytes()), data_only=values)


def by_address(name, changes):
    """Changes by cell. A key is a defined name, or a column's name and a row from 0."""
    book, cells = opened(name, addin=False), {}
    for key, value in changes.items():
        defined, row = (key, 0) if isinstance(key, str) else key
        [(sheet, area)] = book.defined_names[defined].destinations
        cell = book[sheet][area.split(":")[0].replace("$", "")].offset(row=row)
        cells[f"'{sheet}'!{cell.coordinate}"] = float(value) if isinstance(value, int) else value
    return cells


def row(prefix, index, **values):
    """Changes to one row of a table."""
    return {(f"{prefix}_{key}", index): value for key, value in values.items()}


def calculated(name, addin=True, changes=None):
    return recalculate(path_of(name, addin).read_bytes(), by_address(name, changes or {}))


class Results:
    """The named results of a workbook that calculates cleanly and passes its own checks."""

    def __init__(self, result):
        assert (result.errors[:3], result.warnings[:3]) == ([], [])
        assert result.names["check_status"] == "All checks pass"
        self.result = result

    def __getitem__(self, name):
        """A value, or a column without the blanks at its end."""
        value = self.result.names[name]
        if not isinstance(value, list):
            return value
        cells = [cell for (cell,) in value]
        while cells and cells[-1] is None:
            cells.pop()
        return cells

    def column(self, sheet, header):
        """The numbers under the first header on a sheet that starts with these words."""
        rows = self.result.value(f"'{sheet}'!A1:R120")
        top, index = next(
            (number, index)
            for number, cells in enumerate(rows[1:], 1)
            for index, cell in enumerate(cells)
            if isinstance(cell, str)
            and cell.startswith(header)
            and isinstance(rows[number + 1][index], float)
        )
        cells = [cells[index] for cells in rows[top + 1 :]] + [None]
        return cells[: cells.index(None)]


def results(name, addin=True, changes=None):
    return Results(calculated(name, addin, changes))
