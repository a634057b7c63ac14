"""A function applied to an array gives what it gives for each of the array's values."""

import pytest

from lcc_xl.hosts.headless import recalculate
from lcc_xl.hosts.headless.builtins.elementwise import SHORT_CUTS
from tests.hosts.headless.books import make

VALUES = [
    *(
        0,
        7,
        -7,
        2.5,
        -2.5,
        "=4.35*100",
        1e16,
        60,
        61,
        45657,
        45658,
        True,
        False,
        None,
        "=NA()",
        '=""',
    ),
    *("7", "coal", " a  b ", "a b", "a\u00a0b", "a\tb", "é😀"),
]
LAST = len(VALUES)


@pytest.mark.parametrize(
    "call",
    [f"{name}(@)" for name in SHORT_CUTS if name not in ("CHOOSE", "MOD")]
    + ["MOD(@,3)", "MOD(-9,@)", 'CHOOSE(@,"a",@,3)', "CHOOSE(ISTEXT(@)+1,@,@)"]
    + ['LOOKUP(@,{0,7,60},{"a",2,TRUE})', "LOOKUP(@,{-7,1;61,2;99,3})", "LOOKUP(@,A1:A2,A14:A15)"],
)
def test_a_short_cut_changes_no_result(call):
    cells = {f"A{row}": value for row, value in enumerate(VALUES, 1)}
    for row in range(1, LAST + 1):
        cells[f"B{row}"] = "=" + call.replace("@", f"A{row}")
        cells[f"C{row}"] = f"=INDEX({call.replace('@', f'A1:A{LAST}')},{row})"
    result = recalculate(make(cells))
    assert result.value(f"Data!C1:C{LAST}") == result.value(f"Data!B1:B{LAST}")


@pytest.mark.parametrize("code", ["# ?/?", "#.##0,00", "TT.MM.JJJJ", "[h]:mm", "0;0;0;0;0", "mm#"])
@pytest.mark.parametrize("value", ["A1", "A1:A2"])
def test_a_number_format_that_we_lack_is_refused_even_inside_iferror(code, value):
    formula = f'=IFERROR(INDEX(TEXT({value},"{code}"),1),"")'
    result = recalculate(make({"A1": 1.5, "A2": 2, "B1": formula}))
    assert f"lacks the format {code}" in result.errors[0].reason
