"""The add-in's start-up, its link to Python and its ribbon, in the VBA interpreter."""

from __future__ import annotations

import datetime
import importlib
import shutil
from pathlib import Path, PureWindowsPath

import pytest
from pyopenvba.apps.excel._model import Application, Workbook, Workbooks
from pyopenvba.interpreter import MISSING, VBAObject, member, method
from pyopenvba.interpreter._values import error

from lcc_xl.functions.catalogue import CATALOGUE
from lcc_xl.functions.values import CellError
from lcc_xl.hosts.excel.launch import dll_name
from lcc_xl.workbooks.registry import TEMPLATES
from tests.hosts.excel.simulated_excel import PYTHON, Server, add_member, calculate, start


@pytest.fixture
def server(xlpython):
    return Server(xlpython)


def test_the_dll_is_loaded_by_full_path_once_and_given_a_fixed_command(server):
    excel = start(server)
    assert [calculate(excel, "AEC(0,10,100)") for _ in range(2)] == [10, 10]
    command = f'start "{PYTHON}" -E -P -m lcc_xl.hosts.excel.server $(CLSID)'
    assert excel.console[-4:] == [
        f"load {PYTHON.parent / dll_name(64)}",
        f"load {PYTHON.parent.parent / dll_name(64)}",
        command,
        command,
    ]


def test_with_no_dll_a_cell_is_an_error_and_nothing_is_started(server):
    excel = start(server, dll_folder=PureWindowsPath("D:/elsewhere"))
    assert calculate(excel, "AEC(0,10,100)") == CellError("#VALUE!")
    assert calculate(excel, 'LCC_WHY("AEC")') == (
        f"Python does not answer: run lcc-xl doctor. {dll_name(64)} was not found."
    )
    assert not [line for line in excel.console if line.startswith("start")]


def test_a_python_that_fails_is_not_tried_for_every_cell(server):
    excel = start(server, failure="It exited.")
    excel.freeze_clock(datetime.datetime(2030, 1, 1, 9, 0, 0))
    assert calculate(excel, "AEC(0,10,100)") == CellError("#VALUE!")
    assert calculate(excel, 'LCC_WHY("AEC")').endswith("lcc-xl doctor. It exited.")
    assert len([line for line in excel.console if line.startswith("start")]) == 1
    excel.run("Prepare", server, str(PYTHON.parent.parent), "")
    excel.freeze_clock(datetime.datetime(2030, 1, 1, 9, 0, 6))
    assert calculate(excel, "AEC(0,10,100)") == 10


def test_a_union_of_ranges_is_refused_not_cut_short(server):
    excel = start(server)
    excel.sheet(1).set_value("A1:C2", 1)
    assert excel.evaluate('CStr(LCC_PV(0, Range("A1:A2,C1:C2")))') == "Error 2015"
    assert excel.evaluate('LCC_PV(0, Range("A1:A2"))') == 2


def test_the_function_wizard_is_told_once_it_accepts(server, monkeypatch):
    told, refusals = [], [1004]

    def options(self, Macro, Description, Category, ArgumentDescriptions):
        if refusals:
            raise error(refusals.pop())
        told.append((Macro, Description, Category, list(ArgumentDescriptions.elements())))

    add_member(monkeypatch, Application, "MacroOptions", options)
    excel = start(server)
    excel.workbook.name = "it's.xlam"
    for _ in range(3):
        excel.run("LccRegister")
    assert [entry[:3] for entry in told] == [
        (f"'it''s.xlam'!{name}", function.summary, "Life-cycle cost")
        for name, function in CATALOGUE.items()
    ]
    for (*_, helps), function in zip(told, CATALOGUE.values(), strict=True):
        assert len(helps) == len(function.parameters) + function.variadic
        assert helps[0].startswith(function.parameters[0].description)


class Control(VBAObject):
    vba_type_name = "IRibbonControl"

    def __init__(self, tag=""):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


class Files(VBAObject):
    """As much of Scripting.FileSystemObject as the ribbon uses; also one of its folders."""

    def __init__(self, path):
        self.path = path

    @member
    def Path(self):
        return str(self.path)

    @method
    def GetSpecialFolder(self, which):
        return self

    @method
    def GetTempName(self):
        return "rad 1é.tmp"

    @method
    def BuildPath(self, folder, name):
        return str(Path(folder, name))

    @method
    def CreateFolder(self, path):
        Path(path).mkdir()
        return Files(path)

    @method
    def DeleteFolder(self, path):
        shutil.rmtree(path)


class Held(VBAObject):
    """A Python object that VBA holds on to, as pywin32 wraps one."""

    def __init__(self, wrapped):
        self.obj = wrapped.obj


class ScriptingServer(Server):
    """Also the part of xlwings' server that calls any Python function."""

    @method
    def Module(self, name):
        return self._xlpython.Module(name)

    @method
    def List(self, *items):
        return self._xlpython.List(*items)

    @method
    def Tuple(self, *items):
        return self._xlpython.Tuple(*items)

    @method
    def Call(self, *arguments):
        return self._xlpython.Call(*arguments)

    @method
    def Var(self, held):
        return self._xlpython.Var(held)


@pytest.fixture
def ribbon(xlpython, monkeypatch, tmp_path):
    """An Excel whose ribbon can be used, and the names of the files that it copies."""
    util = importlib.import_module("win32com.server.util")
    monkeypatch.setattr(util, "wrap", Held, raising=False)
    monkeypatch.setattr(util, "unwrap", lambda held: held)
    copied = []

    def add(self, Template=MISSING):
        if Template is not MISSING:
            copied.append((Path(Template).name, Path(Template).read_bytes()[:2]))
        return Workbooks.Add(self)

    add_member(monkeypatch, Workbooks, "Add", add)
    add_member(monkeypatch, Workbook, "IsAddin", lambda self: False)
    excel = start(ScriptingServer(xlpython))
    monkeypatch.setattr(excel.interpreter.host, "create", lambda name: Files(tmp_path))
    return excel, copied


def test_new_from_template_opens_a_copy_and_leaves_no_file(ribbon, tmp_path):
    excel, copied = ribbon
    name = next(iter(TEMPLATES))
    excel.run("LccOnNew", Control(name))
    assert (copied, excel.dialogs) == ([(f"{name}.xlsx", b"PK")], [])
    assert list(tmp_path.iterdir()) == []


def test_a_template_that_is_not_made_is_reported(ribbon, tmp_path, monkeypatch):
    excel, copied = ribbon
    monkeypatch.setattr("lcc_xl.cli.main", lambda arguments: 2)
    excel.run("LccOnNew", Control("opv-fleet"))
    assert "run lcc-xl new opv-fleet" in excel.dialogs[0][1]
    assert copied == list(tmp_path.iterdir()) == []


def test_function_help_lists_every_function_in_a_new_workbook(server):
    excel = start(server)
    excel.run("LccOnHelp", Control())
    assert len(excel.workbooks()) == 2
    assert excel.sheet(1).rows()[3:] == [[name, each.summary] for name, each in CATALOGUE.items()]


def test_function_help_says_when_python_is_missing(server):
    excel = start(server, failure="It exited.")
    excel.run("LccOnHelp", Control())
    assert "run lcc-xl doctor" in excel.dialogs[0][1]
    assert len(excel.workbooks()) == 1
