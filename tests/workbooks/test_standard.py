"""What every template holds to."""

import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.formula import Tokenizer
from openxml_audit import OpenXmlValidator

from lcc_xl.functions.catalogue import CATALOGUE
from lcc_xl.functions.values import CellError
from lcc_xl.hosts import trial
from lcc_xl.hosts.headless import recalculate
from lcc_xl.workbooks.registry import TEMPLATES, build
from tests.workbooks.books import by_address, calculated, flavours, opened, path_of, results
from tests.workbooks.scenarios import EXTREMES, INVALID

templates = pytest.mark.parametrize("name", TEMPLATES)
#: Excel 2016 and LibreOffice 7 have all of these.
BUILT_IN = set(
    "ABS AND AVERAGE CHAR COUNT COUNTA COUNTBLANK COUNTIF FALSE FIXED IF IFERROR INDEX INT IRR "  # noqa: SIM905
    "ISNA ISNUMBER LOWER MATCH MAX MIN MOD N NA NPER NPV OR PMT PV RATE ROUND ROW ROWS SIGN SMALL "
    "SQRT SUBSTITUTE SUM SUMIF SUMIFS SUMPRODUCT UPPER".split()
)


def formulas(book):
    for sheet in book:
        for cells in sheet.iter_rows():
            for cell in cells:
                if cell.data_type == "f":
                    yield sheet, cell, getattr(cell.value, "text", cell.value)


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
    fresh, committed = build(name, addin).data, path_of(name, addin).read_bytes()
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
def test_the_schema(name, addin):
    assert [
        error.description for error in OpenXmlValidator().validate(path_of(name, addin)).errors
    ] == []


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
                called.add(token.value[:-1])
    assert called & CATALOGUE.keys() if addin else called <= BUILT_IN


@templates
def test_layout_and_inputs(name):
    book = opened(name)
    assert (book.sheetnames[0], book.sheetnames[-2:]) == ("Summary", ["Checks", "Notes"])
    assert book["Summary"]._charts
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


@flavours
def test_a_formula_that_is_typed_over_fails_the_checks(addin):
    book, [place] = (
        openpyxl.load_workbook(path_of("opv-fleet", addin)),
        by_address("opv-fleet", {"unit_lcc": 0}),
    )
    book["Summary"][place.split("!")[1]] = 800
    book.save(edited := io.BytesIO())
    assert recalculate(edited.getvalue()).names["check_status"].startswith("CHECK: two routes")
