"""What every template holds to."""

import io
import re
import zipfile
from itertools import chain

import openpyxl
import pytest
from openpyxl.formula import Tokenizer
from openxml_audit import OpenXmlValidator

from lcc_xl.functions.catalogue import CATALOGUE
from lcc_xl.functions.values import CellError
from lcc_xl.hosts import trial
from lcc_xl.hosts.headless import Entry as Typed
from lcc_xl.workbooks.kit.model import Charts, Entry
from lcc_xl.workbooks.kit.rendering.styles import TABS
from lcc_xl.workbooks.kit.rules import Number
from lcc_xl.workbooks.registry import TEMPLATES, build
from tests.workbooks.books import (
    blocks,
    calculated,
    example,
    flavours,
    formulas,
    opened,
    path_of,
    results,
)
from tests.workbooks.scenarios import EXTREMES, INVALID

templates = pytest.mark.parametrize("name", TEMPLATES)
#: Excel 2016 and LibreOffice 7 have all of these. TEXT is left out: its codes differ by region.
BUILT_IN = set(
    "ABS AND AVERAGE CHAR CHOOSE COLUMN COLUMNS COUNT COUNTA COUNTBLANK COUNTIF "  # noqa: SIM905
    "COUNTIFS EXACT EXP FALSE FIND FIXED IF IFERROR INDEX INT IRR ISERROR ISNA "
    "ISNUMBER ISTEXT LARGE LEFT LEN LN LOOKUP LOWER MATCH MAX MID MIN MMULT MOD N NA "
    "NOT NPER NPV OR PERCENTILE PMT PRODUCT PV RANK RATE RIGHT ROUND ROUNDUP ROW "
    "ROWS SIGN SMALL SQRT SUBSTITUTE SUM SUMIF SUMIFS SUMPRODUCT TRANSPOSE TRIM UPPER "
    "VLOOKUP _xlfn.IFNA _xlfn.ISFORMULA".split()
)


def without_values(book):
    """The parts of a file, less the numbers whose last digit may differ between processors."""
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        return {
            name: re.sub(rb"<v>[-+.\deE]+</v>", b"", archive.read(name))
            for name in archive.namelist()
        }


@templates
@flavours
def test_the_committed_file_is_not_stale(name, addin):
    fresh, committed = example(name, addin), path_of(name, addin).read_bytes()
    advice = "generate templates/ again, as docs/architecture.md says"
    ours, theirs = without_values(fresh), without_values(committed)
    assert [part for part in {*ours, *theirs} if ours.get(part) != theirs.get(part)] == [], advice
    assert trial.differences(fresh, committed) == [], advice


def test_the_same_command_gives_the_same_bytes(monkeypatch):
    first = build("plant-finance").data
    monkeypatch.setattr("time.time", lambda: 2e9)
    assert build("plant-finance").data == first


@templates
@flavours
def test_the_schema(name, addin, tmp_path):
    (path := tmp_path / "book.xlsx").write_bytes(example(name, addin))
    assert [error.description for error in OpenXmlValidator().validate(path).errors] == []


@templates
@flavours
def test_formulas_are_stored_and_within_excels_limits(name, addin):
    values, called = opened(name, addin, values=True), set()
    for sheet, cell, text in formulas(opened(name, addin)):
        stored = values[sheet.title][cell.coordinate]
        assert stored.value is not None or stored.data_type == "str", (sheet.title, cell.coordinate)
        assert len(text) <= 8192
        assert addin or isinstance(cell.value, str), "an array formula goes stale in LibreOffice"
        for token in Tokenizer(text).items:
            assert token.subtype != "TEXT" or len(token.value) <= 257
            if token.type == "FUNC" and token.subtype == "OPEN":
                called.add(token.value[:-1].rpartition(":")[2])
    assert bool(called & CATALOGUE.keys()) == addin
    assert called - BUILT_IN - CATALOGUE.keys() == set()


@templates
@flavours
def test_the_summary_gives_the_answer_and_lists_the_other_sheets(name, addin):
    book = opened(name, addin)
    summary, *others = book.worksheets
    assert summary.title == "Summary" and summary._charts
    assert book.defined_names["answer"].attr_text == "Summary!$A$2"
    links = [cell for (cell,) in summary.iter_rows(max_col=1) if cell.hyperlink]
    assert [cell.hyperlink.location for cell in links] == [f"'{s.title}'!A1" for s in others]
    assert all(cell.offset(column=1).value for cell in links)
    assert {"Checks", "Notes"} <= set(book.sheetnames)


@templates
@flavours
def test_the_tabs_are_coloured_by_role_with_the_workings_last(name, addin):
    roles = {colour: role for role, colour in TABS.items()}
    sheets = opened(name, addin).worksheets[1:]
    found = [roles[sheet.sheet_properties.tabColor.rgb[2:]] for sheet in sheets]
    assert found == sorted(found, key=["inputs", "results", "workings"].index)
    for sheet, role in zip(sheets, found, strict=True):
        has_inputs = bool(sheet.data_validations.dataValidation)
        assert has_inputs if role == "inputs" else role == "results" or not has_inputs, sheet.title


@templates
def test_axes_are_titled_and_inputs_have_units(name):
    for _, block in blocks(name, Charts):
        assert all(chart.title and chart.x_title and chart.y_title for chart in block.charts)
    numbers = [entry for _, entry in blocks(name, Entry) if isinstance(entry.rule, Number)]
    assert [entry.name for entry in numbers if not entry.unit] == []


def too_wide(book):
    wide = []
    for sheet in book:
        widths = {
            column: each.width
            for each in sheet.column_dimensions.values()
            for column in range(each.min, each.max + 1)
            if not each.hidden
        }
        for cell in chain.from_iterable(sheet.iter_rows()):
            format = re.match(r"\+?(#,##)?0(?:\.(0+))?(%?)(;|$)", cell.number_format)
            if format and cell.column in widths and isinstance(cell.value, int | float):
                code = f"{',' if format[1] else ''}.{len(format[2] or '')}{format[3] or 'f'}"
                shown = f"{cell.value:{code}}"
                # A comma or a point is half as wide as a digit.
                if len(shown) - len(re.findall("[,.]", shown)) / 2 > widths[cell.column]:
                    wide.append(f"{sheet.title}!{cell.coordinate} shows {shown}")
    return wide[:5]


@templates
@flavours
def test_no_number_is_too_wide_for_its_column(name, addin):
    assert too_wide(opened(name, addin, values=True)) == []


def test_columns_have_room_for_an_amount_that_is_set():
    data = build("plant-finance", inputs={"capital": Typed("2.4e13")}).data
    assert too_wide(openpyxl.load_workbook(io.BytesIO(data), data_only=True)) == []


@templates
def test_each_sheet_is_set_up_and_each_input_is_named_and_validated(name):
    book = opened(name)
    named = {
        (sheet, cell.coordinate)
        for defined in book.defined_names.values()
        for sheet, area in defined.destinations
        for cells in book[sheet][area if ":" in area else f"{area}:{area}"]
        for cell in cells
    }
    for sheet in book:
        assert sheet.freeze_panes and sheet.sheet_properties.pageSetUpPr.fitToPage
        for cell in (
            cell for cells in sheet.iter_rows() for cell in cells if cell.style == "LCC input"
        ):
            assert (sheet.title, cell.coordinate) in named
            assert any(
                cell.coordinate in rule.sqref for rule in sheet.data_validations.dataValidation
            )


@templates
@flavours
def test_the_ends_of_the_range_pass_every_check(name, addin):
    assert "not valid" not in results(name, addin, EXTREMES[name])["answer"]


@flavours
@pytest.mark.parametrize(("name", "changes", "result"), INVALID)
def test_a_pasted_bad_input_gives_no_number(name, addin, changes, result):
    names = calculated(name, addin, changes).names
    value = names[result]
    assert isinstance(value[0][0] if isinstance(value, list) else value, CellError)
    assert names["check_status"] == "CHECK: an input is not valid"
    assert "no answer" in names["answer"]
