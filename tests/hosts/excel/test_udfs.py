"""The module that xlwings imports, through xlwings' own decorators, converters and CallUDF."""

from __future__ import annotations

import datetime
import importlib
import inspect
import io
import sys
from decimal import Decimal
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from pyopenvba.interpreter import parse_module

from lcc_xl.functions.catalogue import CATALOGUE
from lcc_xl.hosts.excel.launch import UDFS
from tests.hosts.excel.stubbed_xlwings import OMITTED, com_error


@pytest.fixture
def call(xlpython):
    return lambda name, *arguments: xlpython.CallUDF(UDFS, name, arguments)


@pytest.fixture
def module(xlpython):
    return importlib.import_module(UDFS)


def test_every_function_is_a_described_udf(module):
    udfs = dict(inspect.getmembers(module, lambda member: hasattr(member, "__xlfunc__")))
    assert set(udfs) == set(CATALOGUE)
    for name, udf in udfs.items():
        declared = udf.__xlfunc__
        assert (declared["name"], declared["category"]) == (name, "Life-cycle cost")
        assert declared["ret"]["doc"] == CATALOGUE[name].summary
        for argument, parameter in zip(declared["args"], CATALOGUE[name].parameters, strict=False):
            assert argument["name"].rstrip("_") == parameter.name
            assert argument["doc"].startswith(parameter.description[:200])
            assert ("optional" in argument) == parameter.optional


def test_xlwings_can_write_its_own_wrappers(module):
    text = io.StringIO()
    udfs = importlib.import_module("xlwings.udfs")
    udfs.generate_vba_wrapper(UDFS, module, text, SimpleNamespace(Name="book.xlsm"))
    assert "Function LCC_PV(rate, costs, Optional years, Optional inflation)" in text.getvalue()
    assert "Function LCC_WHY(function_, ParamArray arguments())" in text.getvalue()
    assert len(parse_module(text.getvalue()).procedures) == len(CATALOGUE)


def test_results_spill_in_their_own_shape(call):
    assert call("LCC_INFLATE", 0.5, ((2.0, 2.0),), OMITTED) == [2, 3]
    assert call("LCC_INFLATE", 0.5, ((2.0,), (2.0,)), OMITTED) == [[2], [3]]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (Decimal("12.3456"), 12.3456),
        (7, 7),
        (datetime.datetime(2000, 1, 1, 12, tzinfo=datetime.UTC), 36526.5),
        (com_error(2042), "#N/A 2042"),
        (com_error(2045), "#SPILL! 2045"),
        (com_error(2099), "#VALUE! 2015"),
        (object(), "#VALUE! 2015"),
    ],
)
def test_what_com_may_send(call, value, expected):
    assert call("LCC_PV", 0.0, ((value, None),), OMITTED, OMITTED) == expected


@pytest.mark.skipif(sys.platform == "win32", reason="the real pywin32 wants a real range")
@pytest.mark.parametrize(("areas", "expected"), [(1, 0.123456), (2, "#VALUE! 2015")])
def test_a_range_from_xlwings_own_wrapper_is_read_unrounded(call, areas, expected):
    kind = SimpleNamespace(iid="{00020846-0000-0000-C000-000000000046}")
    cells = MagicMock(
        _oleobj_=SimpleNamespace(GetTypeInfo=lambda: SimpleNamespace(GetTypeAttr=lambda: kind)),
        Areas=SimpleNamespace(Count=areas),
        Value=((Decimal("0.1235"),),),
        Value2=((0.123456,),),
    )
    assert call("LCC_PV", 0.0, cells, OMITTED, OMITTED) == expected
