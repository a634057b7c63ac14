"""The rows of every input table, inserted, moved, sorted, retyped and deleted in LibreOffice."""

import re

import openpyxl
import pytest
from pytest import approx

from lcc_xl.workbooks.kit.model import Entry, Table
from lcc_xl.workbooks.registry import TEMPLATES
from tests.workbooks import scenarios
from tests.workbooks.books import blocks, calculated, flavours, opened
from tests.workbooks.in_calc import follow
from tests.workbooks.kit.row_edits import EDITS, Rows, delete_first_and_last

WITH_TABLES = [name for name in TEMPLATES if any(t.inputs for _, t in blocks(name, Table))]


class Copy:
    """A copy of a template with its scenario filled in, and the steps to take in it."""

    def __init__(self, name, addin, filled, path):
        path.write_bytes(filled.data)
        self.steps, self.tables = [("open", path.as_uri())], []
        names = opened(name, addin).defined_names

        def cells_of(defined):
            [(sheet, area)] = names[defined].destinations
            top = int(re.search(r"\d+", area)[0])
            return sheet, top, [cell for (cell,) in filled.names[defined]]

        inputs = {entry.name for _, entry in blocks(name, Entry)}
        for _, table in blocks(name, Table):
            if table.inputs and table.inputs[0].name in names:
                assert table.editable, f"{table.key} is not declared as an input table"
                self.tables.append(Rows(table, cells_of, self.steps, self.tables))
                inputs |= {column.name for column in table.inputs}
        self.results = sorted(names.keys() - inputs)

    def change(self, edit):
        """Edit every table, and then read every result."""
        self.steps.append(("hold",))
        for table in self.tables:
            edit(table)
        self.steps += [("release",), *(("name", result) for result in self.results)]


def comparable(cells):
    """Without the sheet's row that a refusal points to, which inserted rows change."""
    return [re.sub(r" \(row \d+\)", "", cell) if isinstance(cell, str) else cell for cell in cells]


@flavours
@pytest.mark.parametrize("name", WITH_TABLES)
def test_the_results_are_those_of_the_same_rows_typed_into_a_new_copy(
    name, addin, installed_profile, tmp_path
):
    filled = calculated(name, addin, scenarios.FILLED[name])
    edited, twin = (Copy(name, addin, filled, tmp_path / f"{n}.xlsx") for n in ("edited", "twin"))

    assert all(table.filled() for table in edited.tables), "give each table rows in scenarios.py"

    def type_afresh(table):
        for index, cells in enumerate(edited.tables[twin.tables.index(table)].as_typed_afresh()):
            if cells != table.rows[index]:
                table.type(index, cells)

    for edit in EDITS:
        edited.change(edit)
        twin.change(type_afresh)
    steps = [*edited.steps, ("close",), *twin.steps, ("close",)]
    readings = iter(follow(steps, addin, installed_profile, tmp_path))
    found, expected = (
        {edit: {result: comparable(next(readings)) for result in twin.results} for edit in EDITS}
        for _ in (edited, twin)
    )
    for edit in EDITS:
        for result, cells in expected[edit].items():
            close = [approx(c, abs=1e-7) if isinstance(c, float) else c for c in cells]
            assert found[edit][result] == close, f"{result}, after {edit.__name__}"
        # A deleted row may be one that the workbook needs, or that another table names.
        if edit is not delete_first_and_last:
            assert found[edit]["check_status"] == ["All checks pass"], found[edit]["answer"]


@flavours
def test_a_further_row_counts_until_there_is_no_room(addin, installed_profile, tmp_path):
    """The example has 6 measures, and room for 12. These cost nothing, and avoid a tonne each."""
    filled = calculated("abatement", addin)
    copy = Copy("abatement", addin, filled, tmp_path / "book.xlsx")
    measures = copy.tables[0]
    for number in range(7):
        measures.insert(index := (0, 3, len(measures.rows))[number % 3])
        measures.type(index, (f"New {number}", None, 0, None, None, 1))
        copy.steps += [("name", "abatement_at_price"), ("name", "answer")]
    readings = follow([*copy.steps, ("close",)], addin, installed_profile, tmp_path)
    before = filled.names["abatement_at_price"]
    assert readings[:12:2] == [[before + tonnes] for tonnes in range(1, 7)]
    assert re.search("no answer.*at most 12 filled rows", readings[-1][0])


def test_rows_that_close_up_keep_their_own_results_beside_them(installed_profile, tmp_path):
    """Two items fill the table's last rows, and a row inserted above pushes one past its size."""
    copy = Copy("alternatives", False, calculated("alternatives", False), tmp_path / "book.xlsx")
    [items] = (table for table in copy.tables if table.sheet == "Items")
    for index, amount in ((items.size - 2, 111), (items.size - 1, 222)):
        items.type(index, ("Cheap to buy", "Extra", "design", "one-off", amount, *[None] * 5))
    items.insert(0)
    saved = tmp_path / "saved.xlsx"
    follow([*copy.steps, ("save", saved.as_uri()), ("close",)], False, installed_profile, tmp_path)
    sheet = openpyxl.load_workbook(saved, data_only=True)["Items"]
    worths = [sheet[f"K{items.at(index)}"].value for index in (1, items.size - 1, items.size)]
    assert worths == [8_000, 111, 222]
