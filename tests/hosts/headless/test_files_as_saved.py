"""Workbooks as other programs save them, and what is left of them afterwards."""

import io
import re
import tracemalloc
import zipfile

import pytest
from msoffcrypto.format.ooxml import OOXMLFile
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from lcc_xl.errors import UserError
from lcc_xl.hosts.headless import recalculate
from lcc_xl.xlsx import limits
from tests.hosts.headless.books import (
    MAIN,
    SHEET,
    findings,
    from_rows,
    make,
    parts,
    saved,
    stored,
    with_parts,
    workbook,
)
from tests.libreoffice import convert

CHART = "xl/charts/chart1.xml"


def charted():
    cells = {"A1": 0.1, "A2": "=LCC_FV(A1,1,100)", "A3": "=A2*2", "B2": '="at "&A1', "B3": "b"}
    book = workbook(cells, {"rate": "Data!$A$1"})
    book.active["A2"].font = Font(bold=True)
    chart = BarChart()
    chart.add_data(Reference(book.active, 1, 2, 1, 3))
    chart.set_categories(Reference(book.active, 2, 2, 2, 3))
    book.active.add_chart(chart, "D1")
    return saved(book)


def test_only_the_sheet_and_the_call_to_calculate_change_and_it_stays_valid():
    book = charted()
    data = recalculate(book, {"rate": 0.2, "Data!C9": "new"}).data
    before, after = parts(book), parts(data)
    assert [name for name in after if after[name] != before[name]] == [SHEET, "xl/workbook.xml"]
    assert stored(data)["A2"].font.bold
    assert findings(data) <= findings(book)
    assert recalculate(data).data == data


def test_a_file_from_libreoffice_and_its_charts_copies_of_values(tmp_path):
    (tmp_path / "book.xlsx").write_bytes(charted())
    book = convert(tmp_path / "book.xlsx", tmp_path / "out", tmp_path / "profile").read_bytes()
    data = recalculate(book, {"rate": 0.5}).data
    assert [stored(data)[cell].value for cell in ("A2", "A3")] == pytest.approx([150, 300])
    *labels, first, second = re.findall("<c:v>(.*?)</c:v>", parts(data)[CHART].decode())
    assert (labels, [float(first), float(second)]) == (["at 0.5", "b"], pytest.approx([150, 300]))
    assert findings(data) <= findings(book)
    assert recalculate(data).data == data


def test_a_charts_copy_of_values_keeps_the_schemas_order():
    cache = "</f><numCache><formatCode>0</formatCode><extLst/></numCache>"
    book = with_parts(charted(), {CHART: lambda xml: xml.replace("$A$3</f>", f"$A$3{cache}")})
    chart = parts(recalculate(book).data)[CHART].decode()
    tags = re.findall(r"<(\w+)", re.search("<numCache>(.*)</numCache>", chart)[1])
    assert tags == ["formatCode", "ptCount", "pt", "v", "pt", "v", "extLst"]


def test_shared_formulas():
    book = from_rows(
        '<c r="A1"><v>1</v></c>'
        '<c r="B1"><f t="shared" ref="B1:C2" si="0">LCC_PV(0,$A$1:A1)+ROW()</f><v>0</v></c>'
        '<c r="C1"><f t="shared" si="0"/><v>0</v></c>',
        '<c r="A2"><v>10</v></c><c r="B2"><f t="shared" si="0"/><v>0</v></c>',
    )
    data = recalculate(book).data
    assert list(stored(data).values) == [(1, 2, 4), (10, 13, None)]
    assert parts(data)[SHEET].count(b't="shared"') == 3


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=LCC_PV(0,Costs[Net cost])", 7),
        ("=SUM(Costs)", 24),
        ("=SUM(Costs[])", 24),
        ("=SUM(costs[[Net cost]:[Item '#]])", 10),
        ("=ROWS(Costs[#All])", 4),
        ("=Costs[[#Headers],[Twice]]", "Twice"),
        ("=Costs[[#Totals],[Net cost]]", 7),
        ("=SUM(Costs[[#Data],[#Totals],[Net cost]])", 14),
    ],
)
def test_tables(formula, expected):
    cells = {
        **{"A1": "Net cost", "B1": "Item #", "C1": "Twice", "A2": 3, "A3": 4, "B2": 1, "B3": 2},
        "C2": "=Costs[[#This Row],[Net cost]]*2",
        "C3": "=[@[Net cost]]*2",
        "A4": "=SUBTOTAL(109,Costs[Net cost])",
        "Other!A9": formula,
    }
    book = workbook(cells)
    book.active.add_table(Table(displayName="Costs", ref="A1:C4", totalsRowCount=1))
    assert recalculate(saved(book)).value("Other!A9") == expected


def test_sheet_names_with_quotes_and_accents():
    cells = {"L'été & co!A1": 4, "A1": "=LCC_PV(0,'l''ÉTÉ & co'!A1:A2)", "L'été & co!B1": "=1/0"}
    result = recalculate(make(cells), {"L'été & co!A2": 3})
    assert result.value("Data!A1") == 7
    assert str(result.errors[0]).startswith("'L''été & co'!B1 #DIV/0!")


def test_names_of_every_kind():
    names = {
        "Rate": "Data!$A$1",
        "costs": "Data!$A$1:$A$3",
        "vat": "0.25",
        "doubled": "SUM(Data!$A$1:$A$2*2)",
        "above": "Data!A1048576",
        "_private": "Data!$A$1",
    }
    cells = {"A1": 2, "A2": 3, "B1": "=RATE*vat+doubled", "B2": "=above", "Own!A1": "=rate"}
    book = workbook({**cells, "A3": '=IF(TRUE,"")', "Own!B1": 9}, names)
    book["Own"].defined_names["rate"] = DefinedName("rate", attr_text="Own!$B$1")
    book.create_chartsheet("First", 0).add_chart(BarChart())
    # A chart sheet counts among the sheets that a name may be local to; openpyxl forgets that.
    counted = {"xl/workbook.xml": lambda xml: xml.replace('localSheetId="1"', 'localSheetId="2"')}
    result = recalculate(with_parts(saved(book), counted))
    assert result.value("Data!B1:B2") == [[10.5], [10.5]]
    assert (result.value("Own!A1"), result.value("_private")) == (9, 2)
    assert result.names == {
        "Rate": 2,
        "costs": [[2], [3], [None]],
        "vat": 0.25,
        "doubled": 10,
        "Own!rate": 9,
    }


def test_a_name_on_a_vast_range_is_cut_to_the_cells_in_use():
    result = recalculate(make({"A1": 1}, {"all": "Data!$A$1:$ZZ$999999"}))
    assert result.names == {"all": [[1, None], [None, None]]}


def test_macros_are_kept():
    macros = bytes(range(256))
    book = with_parts(
        make({"A1": "=1+1"}),
        {
            "xl/vbaProject.bin": macros,
            "[Content_Types].xml": lambda xml: xml.replace(
                "openxmlformats-officedocument.spreadsheetml.sheet.main",
                "ms-excel.sheet.macroEnabled.main",
            ),
        },
    )
    after = parts(recalculate(book, freeze=True).data)
    assert after["xl/vbaProject.bin"] == macros
    assert b"macroEnabled" in after["[Content_Types].xml"]


ROWS = '<row r="1"><c r="A1"><v>2</v></c><c r="B1"><f>A1*3</f></c></row>'
PLAIN = f'<worksheet xmlns="{MAIN}"><sheetData>{ROWS}</sheetData></worksheet>'


@pytest.mark.parametrize(
    "xml",
    [
        re.sub("<(/?)", r"<\1x:", PLAIN).replace("xmlns", "xmlns:x"),
        re.sub(r' r="\w+"', "", PLAIN),
        PLAIN.replace('"', "'"),
        PLAIN.replace("<c r", '<c s="0" r'),
        PLAIN.replace("><", ">\n  <"),
        PLAIN.replace("A1*3", "<![CDATA[A1*3]]>"),
        PLAIN.replace("</row>", '<!-- <c r="C1"><f>1</f></c> --></row>'),
        ('<?xml version="1.0" encoding="UTF-16"?>' + PLAIN).encode("utf-16"),
    ],
    ids=["prefix", "no address", "quotes", "order", "indented", "cdata", "comment", "utf-16"],
)
def test_every_spelling_of_a_sheets_xml(xml):
    data = recalculate(with_parts(make({}), {SHEET: xml})).data
    assert list(stored(data).values) == [(2, 6)]
    assert recalculate(data).data == data


def test_long_formulas():
    chain, nested = "+".join(["A1"] * 200), "IF(A1>5,0," * 60 + "7" + ")" * 60
    result = recalculate(make({"A1": 1, "B1": f"={chain}", "C1": f"={nested}"}))
    assert result.value("Data!B1:C1") == [[200, 7]]


def test_cells_far_apart():
    result = recalculate(make({"A1": "=XFD1048576*2", "XFD1048576": 4}))
    assert result.value("Data!A1") == 8


def encrypted():
    buffer = io.BytesIO()
    OOXMLFile(io.BytesIO(make({}))).encrypt("password", buffer)
    return buffer.getvalue()


def zipped(name, text):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(name, text)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: b"", "is empty"),
        (lambda: b"year,cost\n", "not an .xlsx"),
        (lambda: zipped("notes.txt", ""), "not an .xlsx"),
        (lambda: zipped("mimetype", "application/vnd.oasis.opendocument"), "OpenDocument"),
        (lambda: bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504), "old .xls"),
        (encrypted, "encrypted"),
        (lambda: make({})[:-100], "cut short"),
        (lambda: with_parts(make({}), {SHEET: PLAIN[:-40]}), "cut short"),
        (lambda: with_parts(make({}), {SHEET: PLAIN.replace("</v>", "")}), "damaged"),
        (lambda: with_parts(make({}), {SHEET: PLAIN.replace(ROWS, ROWS * 2)}), "out of order"),
        (lambda: with_parts(make({}), {SHEET: "<!DOCTYPE a []>" + PLAIN}), "document type"),
        (lambda: from_rows('<c r="A1"><f t="array" ref="A1:Z999999">1</f></c>'), "5,000,000"),
    ],
)
def test_a_file_that_cannot_be_used_gets_one_line(build, message):
    with pytest.raises(UserError, match=message) as raised:
        recalculate(build())
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize("limit", ["MAX_CELLS", "MAX_UNPACKED_BYTES"])
def test_a_file_past_a_limit_is_refused_before_it_is_unpacked(limit, monkeypatch):
    book = from_rows("<c><v>1</v></c>" * 2_000_000)  # 30 MB.
    monkeypatch.setattr(limits, limit, 1_000_000)
    tracemalloc.start()
    try:
        with pytest.raises(UserError, match="which is the limit"):
            recalculate(book)
        assert tracemalloc.get_traced_memory()[1] < 10_000_000
    finally:
        tracemalloc.stop()


def test_progress_is_told_and_an_interrupt_is_not_swallowed():
    stages = []

    def progress(stage, done, total):
        stages.append(stage)
        if stages.count("calculating") == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        recalculate(make({f"A{row}": "=LCC_PV(0,1)" for row in range(1, 2000)}), progress=progress)
    assert stages[0] == "reading formulas"
