"""The comparison that every claim of agreement between hosts rests on."""

from __future__ import annotations

import io

import openpyxl
import pytest

from lcc_xl.hosts import trial
from lcc_xl.hosts.agreement import same_result
from lcc_xl.hosts.excel import automation
from lcc_xl.workbooks.registry import TEMPLATES, build


def book(value):
    workbook = openpyxl.Workbook()
    workbook.active["A1"], workbook.active["C3"] = 1e9, value
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("expected", "actual", "line"),
    [
        (0.05, 0.0500000001, "is 0.0500000001, not 0.05"),
        (0, 0.001, "is 0.001, not 0.0"),
        (0, None, "is blank, not 0.0"),
        (None, 0, "is 0.0, not blank"),
        (1, True, "is True, not 1.0"),
        (1, "1", "is '1', not 1.0"),
        ("#N/A", "#NUM!", "is #NUM!, not #N/A"),
    ],
)
def test_a_difference_is_named(expected, actual, line):
    assert trial.differences(book(expected), book(actual)) == [f"Sheet!C3 {line}"]


@pytest.mark.parametrize(("expected", "actual"), [(0.05, 0.05000000001), (0, 1.2e-7), ("", None)])
def test_rounding_is_no_difference(expected, actual):
    assert trial.differences(book(expected), book(actual)) == []


def test_results_of_another_shape_differ():
    assert same_result([[1.0, 2.0]], [[1.0, 2.0]])
    assert not same_result([[1.0, 2.0]], [[1.0], [2.0]])
    assert not same_result([[1.0, 2.0]], 1.0)


def test_a_program_that_calculates_nothing_does_not_pass():
    found = trial.compare({"functions": trial.examples_book()}, lambda paths, outdir: paths)
    assert found[0].startswith("functions, Sheet!B1 is blank, not 0.1174")


@pytest.mark.excel
def test_the_templates_in_excel(installed_addin):
    books = {name: build(name).data for name in TEMPLATES}
    assert trial.compare(books, lambda *files: automation.convert(*files, installed_addin)) == []
