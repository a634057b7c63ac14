"""A year or a life that a formula leaves off by its last digit, as =0.3/0.1 does."""

import math

import pytest
from pytest import approx

from lcc_xl.workbooks.kit.model import Table
from lcc_xl.workbooks.registry import TEMPLATES
from tests.workbooks.books import blocks, calculated, flavours
from tests.workbooks.in_calc import entering, follow
from tests.workbooks.scenarios import FILLED

sides = pytest.mark.parametrize("side", [0, math.inf], ids=["below", "above"])


def is_whole(declared):
    return getattr(declared.rule, "whole", False)


def rows_off(name, side):
    """The scenario, with each whole number in its tables off to one side."""
    names = calculated(name, False, FILLED[name]).names
    columns = [c.name for _, table in blocks(name, Table) for c in table.inputs if is_whole(c)]
    return FILLED[name] | {
        (column, row): math.nextafter(cell, side)
        for column in columns
        for row, (cell,) in enumerate(names.get(column, ()))
        if cell
    }


def headlines(name, result):
    """The verdict of the checks, and the figures that the command prints."""
    values = (result.names[each] for each in ("check_status", *TEMPLATES[name].headlines))
    return [[cell for (cell,) in v] if isinstance(v, list) else [v] for v in values]


def in_calc(name, addin, changes, readings, folder):
    read = [("name", each) for each in readings]
    return [*entering(name, addin, changes, folder), *read, ("close",)]


@flavours
@sides
def test_in_a_table_it_counts_as_the_whole_number(addin, side, installed_profile, tmp_path):
    steps, expected = [], []
    for name, template in TEMPLATES.items():
        if (changes := rows_off(name, side)) != FILLED[name]:
            right = [approx(c) for c in headlines(name, calculated(name, addin, FILLED[name]))]
            assert headlines(name, calculated(name, addin, changes)) == right
            readings = "check_status", *template.headlines
            steps += in_calc(name, addin, changes, readings, tmp_path)
            expected += right
    assert expected
    assert follow(steps, addin, installed_profile, tmp_path) == expected


@sides
def test_a_lone_input_is_refused_by_its_name(side, installed_profile, tmp_path):
    changes = {"life": math.nextafter(20, side)}
    steps = in_calc("alternatives", False, changes, ["answer"], tmp_path)
    [[answer]] = follow(steps, False, installed_profile, tmp_path)
    assert "no answer. Needed on Inputs: life: a whole number" in answer
    assert calculated("alternatives", False, changes).names["answer"] == answer
