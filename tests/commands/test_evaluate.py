"""``lcc-xl eval``."""

import pytest

from lcc_xl.cli import main
from lcc_xl.hosts.headless import evaluate


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("=1/3", "0.3333333333333333\n"),
        (" LCC_PV(0,{1,2,3}) ", "6\n"),
        ("=LCC_PV(0,{1,2},,)>2", "TRUE\n"),
        ('="a"&1', "a1\n"),
        ('={"capital",100;"fuel",2.5}', "capital  100\nfuel     2.5\n"),
        ("=SUM(ABS({1,-2}))", "3\n"),
    ],
)
def test_prints_the_result_alone(formula, printed, capsys):
    assert main(["eval", formula]) == 0
    assert capsys.readouterr() == (printed, "")


def test_an_error_value_comes_with_its_reason(capsys):
    assert main(["eval", "=LCC_PV(5,{1,2})"]) == 1
    out, err = capsys.readouterr()
    assert out == "#NUM!\n"
    assert "500%" in err


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("", "cannot be read"),
        ("=LCC_PV(0,{1,2}", "cannot be read"),
        ("=LCC_PV(0;1)", "cannot be read"),
        ("=LCC_PVV(0,1)", "did you mean LCC_PV"),
        ("=LCC_PV(0,A1:A9)", "no workbook for A1:A9"),
    ],
)
def test_a_formula_that_cannot_run_gets_one_line(formula, message, capsys):
    assert main(["eval", formula]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def test_index_passes_on_the_error_of_a_call():
    result = evaluate("=INDEX(LCC_LOAN_SCHEDULE(5,10,100),3,2)")
    assert (result.code, result.reason[:6]) == ("#NUM!", "rate 5")
