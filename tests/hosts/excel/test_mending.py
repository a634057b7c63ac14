"""Mending calls when a workbook opens, in the VBA interpreter."""

from __future__ import annotations

import io
import re

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from pyopenvba.apps.excel._model import Application, Workbook
from pyopenvba.interpreter import EMPTY, VBAArray, VBAObject

from lcc_xl.functions.catalogue import CATALOGUE
from lcc_xl.hosts import trial
from lcc_xl.workbooks.registry import TEMPLATES, build
from tests.hosts.excel.simulated_excel import add_member, sources, start

THEIRS = r"'C:\Users\Zoë O''Neil (2)\AppData\Roaming\Microsoft\Excel\XLSTART\lcc_xl.xlam'!"
OURS = r"C:\Me\lcc_xl.xlam"


@pytest.fixture(scope="module")
def bare():
    excel = start(VBAObject())
    excel.workbook.name = "Renamed.xlam"
    return lambda formula: excel.run("LccBareFormula", formula)


@pytest.mark.parametrize(
    "prefix",
    [
        "",
        "_xludf.",
        "[1]!",
        "[12]!_xludf.",
        THEIRS,
        "LCC_XL.XLAM!",
        "renamed.xlam!",
        "'https://example.org/add ins/lcc_xl.xlam'!",
        r"'\\server\share\[lcc_xl.xlam]'!",
    ],
)
@pytest.mark.parametrize(
    "formula",
    [
        "=~LCC_PV(A1,'My ''sheet'!B1:B9)",
        '=IF(A1="it\'s ""[",@~aec(1,2,\n~LCC_PV(0,T[[#All],[a\']b]])),-~LCOE(1,,{2;3}))',
    ],
)
def test_our_calls_lose_their_prefix(bare, prefix, formula):
    assert bare(formula.replace("~", prefix)) == formula.replace("~", "")


def test_every_function_is_known(bare):
    assert [bare(f"=_xludf.{name}()") for name in CATALOGUE] == [f"={n}()" for n in CATALOGUE]


@pytest.mark.parametrize(
    "formula",
    [
        "=SUM(A1:A3)",
        "LCC_PV(1)",
        '="[1]!LCC_PV(1)"&"say ""AEC(2)"""',
        "='LCOE(1)'!A1",
        "=Plants[LCOE(real)]+Plants[a'] LCOE(x)]",
        "=MY_LCOE(1)+LCOE2(1)+x.LCOE(1)+éAEC(1)",
        "=lcoe+AEC1",
        r"='C:\other.xlam'!LCOE(1)",
        r"='C:\lcc_xl.xlam\not_lcc_xl.xlam'!LCOE(1)",
        "=_xludf.LCC_OTHER(1)",
    ],
)
def test_anything_else_is_not_ours(bare, formula):
    assert bare(formula) == ""


def test_beside_our_call_the_rest_is_kept(bare):
    rest = '&"_xludf.AEC("&other.xlam!AEC(1)&_xludf.OTHER(1)'
    assert bare(f"=_xludf.AEC(1){rest}") == f"=AEC(1){rest}"


@pytest.fixture
def opened(tmp_path, monkeypatch):
    """Open a workbook as the add-in does; give the Excel and the places that were entered."""

    def open_(book, link="", **typed):
        entered = []
        listed = VBAArray([(1, 1)]) if link else EMPTY
        if link:
            listed.set([1], link)
        add_member(monkeypatch, Workbook, "LinkSources", lambda self, kind: listed)
        add_member(monkeypatch, Workbook, "FullName", lambda self: OURS)
        add_member(monkeypatch, Workbook, "IsAddin", lambda self: False)
        add_member(monkeypatch, Application, "Visible", lambda self: True)
        monkeypatch.setattr(
            "pyopenvba.apps.excel._events.after_edit",
            lambda cells, **_: entered.append(
                (
                    cells.vba_get("Address", [False, False]),
                    cells.sheet.book.application.enable_events,
                )
            ),
        )
        book.save(tmp_path / "book.xlsx")
        excel = start(VBAObject(), tmp_path / "book.xlsx")
        for place, formula in typed.items():  # Only these are calculated by the model.
            excel.sheet(1).set_value(place, formula)
        entered.clear()
        excel.run("LccMendOnOpening", excel.workbook)
        assert not any(events for _, events in entered), "the user's macros would have run"
        return excel, [place for place, _ in entered]

    return open_


def workbook(**cells):
    book = openpyxl.Workbook()
    for place, content in cells.items():
        book.active[place] = content
    return book


def test_each_kind_of_call_is_entered_again_and_no_other_cell(opened):
    book = workbook(
        A1="=AEC(0,1,1)",
        A2="=_xludf.AEC(0,1,2)",
        A3=f"={THEIRS}AEC(0,1,3)",
        A4='=IF(TRUE,"",AEC(0,1,4))',
        A5="=SUM(B1:B2)",
        B1="see AEC(",
        B2='="AEC("',
        D1=ArrayFormula("D1:D2", "=_xludf.LCC_INFLATE(0,{1;2})"),
    )
    book.create_sheet("Empty")
    book.create_sheet("Last")["F7"] = "=_xludf.AEC(0,1,5)"
    book["Last"]["F7"].number_format = "@"
    book.defined_names["yearly"] = DefinedName("yearly", attr_text="_xludf.AEC(0,1,6)")
    excel, entered = opened(book)
    assert sorted(entered) == ["A1", "A2", "A3", "A4", "D1:D2", "F7"]
    assert [excel.sheet(1).formula(f"A{n}") for n in (1, 2, 3)] == [
        f"=AEC(0,1,{n})" for n in (1, 2, 3)
    ]
    assert excel.evaluate('Range("D2").FormulaArray') == "=LCC_INFLATE(0,{1;2})"
    last = 'Sheets("Last").Range("F7")'
    assert excel.evaluate(f"{last}.HasFormula & {last}.NumberFormat") == "True@"
    assert excel.evaluate('Names("yearly").RefersTo') == "=AEC(0,1,6)"
    assert excel.evaluate("Application.Calculation = xlCalculationAutomatic")
    assert excel.evaluate("Application.EnableEvents And ActiveWorkbook.Saved")
    assert excel.dialogs == []


def test_a_workbook_that_is_linked_here_keeps_its_working_calls(opened):
    book = workbook(A1="=IF(TRUE,1,AEC(0,1,1))", A3="=IF(TRUE,1,_xludf.AEC(1))")
    # The model knows none of our functions, so a call that it calculates shows #NAME?.
    assert opened(book, link=OURS.upper(), A2="=AEC(0,1,2)")[1] == ["A2", "A3"]


def test_a_workbook_with_no_calls_is_left_alone(opened):
    assert opened(workbook(A1="=1+1", A2="LCOE(1)", A3="=other.xlam!LCOE(1)"))[1] == []


def test_a_protected_sheet_is_reported_and_the_rest_is_mended(opened):
    book = workbook(A1=1, B2="=_xludf.AEC(0,1,1)")
    book.active.protection.sheet = True
    book.create_sheet("Open")["C3"] = "=_xludf.AEC(0,1,2)"
    excel, entered = opened(book)
    assert entered == ["C3"]
    [(_, message, *_)] = excel.dialogs
    assert message.startswith("1 formula(s) in book.xlsx") and "Sheet!B2" in message
    assert excel.evaluate("Application.EnableEvents")


def test_the_workbook_module_mends_what_is_open_and_what_opens_later(opened, monkeypatch, tmp_path):
    excel, _ = opened(workbook(A1=1))
    openings = [tmp_path / "first.xlsx", tmp_path / "later.xlsx"]
    for path in openings:
        workbook(A1="=_xludf.AEC(0,1,1)").save(path)
    add_member(
        monkeypatch,
        Application,
        "MacroOptions",
        lambda self, Macro, Description, Category, ArgumentDescriptions: None,
    )
    # The model raises no application events, so the handlers are called as plain procedures.
    events = sources()["ThisWorkbook"].split("Option Explicit")[1].replace("Private Sub", "Sub")
    excel.add_module(events.replace("WithEvents ", ""), name="Events")
    first = excel.open_workbook(openings[0])
    excel.run("Workbook_Open")
    later = excel.open_workbook(openings[1])
    excel.run("watched_WorkbookOpen", later)
    for book in (first, later):
        assert excel.sheet(1, workbook=book).formula("A1") == "=AEC(0,1,1)"


@pytest.mark.parametrize("name", [*TEMPLATES, "examples"])
def test_our_own_array_formulas_are_short_enough_to_be_entered_again(name):
    data = build(name).data if name in TEMPLATES else trial.examples_book()
    ours = re.compile(rf"\b({'|'.join(CATALOGUE)})\(")
    too_long = [
        f"{sheet.title}!{cell.coordinate}"
        for sheet in openpyxl.load_workbook(io.BytesIO(data))
        for row in sheet.iter_rows()
        for cell in row
        if isinstance(cell.value, ArrayFormula)
        and ours.search(cell.value.text)
        and len(cell.value.text) > 255
    ]
    assert too_long == [], "VBA cannot enter an array formula of over 255 characters: use names"
