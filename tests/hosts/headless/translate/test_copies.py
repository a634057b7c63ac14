"""A formula filled down a column is right in every row, not only in the first two."""

import pytest

from lcc_xl.functions.values import CellError
from lcc_xl.hosts.headless import recalculate
from tests.hosts.headless.books import from_rows, make

ROWS = range(2, 121)
NAMES = {
    **{f"cost_{row}": f"Data!$A${row if row < 50 else 2}" for row in ROWS},
    "early": "Data!$A$1:$A$49",
    "cut": "_xlfn.SINGLE(Data!$A$1:$A$49)",
}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=LCC_PV(0,A{0}:B{0})", lambda row: 3 * row),
        ("=A{0}+$A$12+0.25", lambda row: row + 12.25),
        ("=A{0}+A7", lambda row: row + 7),
        ("=A{0}+A2", lambda row: row + 2),
        ("=A{0}*A16+A{0}", lambda row: 17 * row),
        ("=A{0}+B{0}*50%", lambda row: 2 * row),
        ("=A{0}+Other!A{0}", lambda row: 101 * row),
        ("=SUM(A{0}*{{1;2}})", lambda row: 3 * row),
        ("=A{0}*{0}+ROW()", lambda row: row * row + row),
        ("=SUM(A$2:A{0})", lambda row: row * (row + 1) / 2 - 1),
        ("=ROWS(A{0}:A$60)", lambda row: abs(60 - row) + 1),
        ('=A{0}&" Q{0}"', lambda row: f"{row} Q{row}"),
        ("=cost_{0}", lambda row: row if row < 50 else 2),
        ("=ROW()*1000+ROW(B{0})", lambda row: 1001 * row),
        ("=SUM(A$2:INDEX(A:A,ROW()))", lambda row: row * (row + 1) / 2 - 1),
        ("=ISERROR(cut)", lambda row: row >= 50),
        ("=_xlfn.SINGLE(early)", lambda row: row if row < 50 else CellError("#VALUE!")),
    ],
)
def test_every_row(formula, expected):
    cells = {}
    for row in ROWS:
        cells |= {f"A{row}": row, f"B{row}": 2 * row, f"C{row}": formula.format(row)}
        cells[f"Other!A{row}"] = 100 * row
    result = recalculate(make(cells, NAMES))
    assert result.value("Data!C2:C120") == [[expected(row)] for row in ROWS]


@pytest.mark.parametrize(
    ("typed", "value"),
    [("=A50-B50", -50), ("=A49+B50", 149), ("=A50+A50", 100), ("=A50+B50+1", 151), ("=A50", 50)],
)
def test_one_row_typed_over(typed, value):
    cells = {}
    for row in ROWS:
        cells |= {f"A{row}": row, f"B{row}": 2 * row, f"C{row}": f"=A{row}+B{row}"}
    result = recalculate(make(cells | {"C50": typed}))
    assert result.value("Data!C2:C120") == [[value if row == 50 else 3 * row] for row in ROWS]


def test_rows_that_differ_only_far_into_a_long_formula():
    cells, start = {}, "=" + "0*A{0}+" * 40
    for row in ROWS:
        end = "A{0}+B{0}" if row % 7 else "A{0}-B{0}"
        cells |= {f"A{row}": row, f"B{row}": 2 * row, f"C{row}": (start + end).format(row)}
    result = recalculate(make(cells))
    assert result.value("Data!C2:C120") == [[3 * row if row % 7 else -row] for row in ROWS]


def test_some_rows_of_a_column_need_a_correction_that_the_first_does_not():
    """To 15 digits, which is what a spreadsheet compares, the number in every fifth row is 3."""
    cells = {}
    for row in ROWS:
        cells |= {f"A{row}": row if row % 5 else 3.000000000000001, f"C{row}": f"=A{row}=3"}
    result = recalculate(make(cells))
    assert result.value("Data!C2:C120") == [[row == 3 or row % 5 == 0] for row in ROWS]


@pytest.mark.parametrize(("first", "last"), [(1, 30), (7, 19)])
def test_a_long_shared_run_with_a_running_total(first, last):
    def row(number):
        text = f"SUM(A$1:A{first})*ROW()" if number == first else ""
        formula = f'<c r="B{number}"><f t="shared" si="0">{text}</f></c>'
        return f'<c r="A{number}"><v>{number}</v></c>' + formula * (first <= number <= last)

    result = recalculate(from_rows(*map(row, range(1, 31))))
    expected = [[n * n * (n + 1) / 2] for n in range(first, last + 1)]
    assert result.value(f"Data!B{first}:B{last}") == expected


def test_text_that_looks_like_the_engines_name_for_the_sheet_stays():
    assert (
        recalculate(make({"A1": 2, "B1": '="S_0!"&A1&"S_0!A1"'})).value("Data!B1") == "S_0!2S_0!A1"
    )


def test_a_shared_formula_and_an_error_in_one_of_its_rows():
    def row(number):
        text = "LCC_PV(0,A1)+$A$2" if number == 1 else ""
        formula = f'<c r="B{number}"><f t="shared" si="0">{text}</f></c>'
        return f'<c r="A{number}"><f>60/{6 - number}</f></c>{formula}'

    result = recalculate(from_rows(*map(row, range(1, 7))))
    assert result.value("Data!B1:B5") == [[27], [30], [35], [45], [75]]
    assert [(error.cell, error.origin) for error in result.errors] == [
        ("A6", None),
        ("B6", "Data!A6"),
    ]
