"""Numbers typed as text."""

import pytest

from lcc_xl.functions.text_numbers import read_number

NUMBERS = {
    "1200": 1200,
    " 5% ": 0.05,
    "$1,200.50": 1200.5,
    "(300)": -300,
    "($ 1,200.00)": -1200,
    "1.200,50": 1200.5,
    "1.200,50 €": 1200.5,
    "0,05": 0.05,
    "0.125": 0.125,
    "1 200": 1200,
    "1\u202f200,5": 1200.5,
    "1'200'000": 1_200_000,
    "1,200,000": 1_200_000,
    "Rs. 17,83,333": 1_783_333,
    "−7": -7,
    "7-": -7,
    "-$7": -7,
    "+.5": 0.5,
    "1.239E+09": 1.239e9,
    "1,239E+09": 1.239e9,
    "3.125%": 0.03125,
    "7,5 %": 0.075,
    "1234,567": 1234.567,
}


@pytest.mark.parametrize(("text", "number"), NUMBERS.items())
def test_reads(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize(
    "text",
    [
        "nan",
        "inf",
        "1_000",
        "5k",
        "1,2,3",
        "12 34",
        "1.2.2024",
        "--5",
        "(5",
        "(-5)",
        "5%%",
        "10²",
        "½",
        "$",
        ".",
        "1e",
        "0x10",
        "5 ¢",
        "1-2",
        "1e999",
    ],
)
def test_refuses(text):
    with pytest.raises(ValueError, match=r"not a number|too large"):
        read_number(text)


@pytest.mark.parametrize("text", ["1,200", "1.200", "$1,200"])
def test_two_readings_are_both_named(text):
    with pytest.raises(ValueError, match=r"1200 or 1\.2"):
        read_number(text)


def test_a_known_mark_settles_two_readings():
    assert (read_number("1,200", "."), read_number("1,200", ",")) == (1200, 1.2)
