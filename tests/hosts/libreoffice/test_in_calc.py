"""Workbooks in real LibreOffice, with the functions installed."""

from __future__ import annotations

import shutil
import sys

import openpyxl
import pytest

from lcc_xl.functions.values import CellError
from lcc_xl.hosts import trial
from lcc_xl.hosts.libreoffice import macros, office


@pytest.fixture
def profile(installed_profile, tmp_path):
    return shutil.copytree(installed_profile, tmp_path / "profile")


def calculated(cells, profile, tmp_path):
    book = openpyxl.Workbook()
    for place, content in cells.items():
        book.active[place] = content
    book.save(tmp_path / "book.xlsx")
    [result] = office.convert([tmp_path / "book.xlsx"], tmp_path / "out", profile)
    values = trial.stored_values(result.read_bytes())
    return {place.removeprefix("Sheet!"): value for place, value in values.items()}


def set_worker(profile, command):
    with (profile / "user/Scripts/python" / macros.SCRIPT).open("a", encoding="utf-8") as script:
        script.write(f"WORKER = Worker({command!a})\n")


def test_a_long_chain_of_calls_uses_one_process(profile, tmp_path):
    starts = tmp_path / "starts"
    counted = f"open({str(starts)!a}, 'a').write('x'); from {macros.WORKER} import main; main()"
    set_worker(profile, [sys.executable, "-c", counted])
    # Each cell needs the one below, which is deeper than Calc recurses.
    cells = {f"A{row}": f"=LCC_PV(0,A{row + 1}:B{row + 1})" for row in range(1, 601)}
    cells |= {f"B{row}": 1 for row in range(2, 602)}
    cells |= {"D1": "=LCC_PV(0,D2)", "D2": "=LCC_PV(0,D1)", "E1": "=lcc_pv(0,(B2:B3,B5:B6))"}
    values = calculated(cells, profile, tmp_path)
    assert [values[f"A{row}"] for row in range(1, 601)] == list(range(600, 0, -1))
    assert all(isinstance(values[place], CellError) for place in ("D1", "D2", "E1"))
    assert starts.read_text() == "x"


def test_with_no_python_a_cell_is_an_error_and_why_says_so(profile, tmp_path):
    gone = str(tmp_path / "gone")
    set_worker(profile, [gone])
    assert calculated({"A1": "=AEC(0,10,100)", "A2": '=LCC_WHY("AEC")'}, profile, tmp_path) == {
        "A1": CellError("#VALUE!"),
        "A2": f"{gone} does not answer: run lcc-xl doctor.",
    }


def test_with_no_bridge_a_cell_is_an_error_and_why_says_so(profile, tmp_path):
    (profile / "user/Scripts/python" / macros.SCRIPT).unlink()
    cells = {"A1": "=AEC(0,10,100)", "A2": "=SUM(1,LCC_PV(0,B1:B2))", "A3": '=LCC_WHY("AEC")'}
    values = calculated(cells, profile, tmp_path)
    assert values["A1"] == values["A2"] == CellError("#VALUE!")
    assert values["A3"].startswith("LibreOffice cannot run its own Python")
