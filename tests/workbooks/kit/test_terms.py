"""The rows that a term names."""

import pytest

from tests.workbooks.books import results, row


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([3], "Late 3 (Cheap to buy, 3,000 in year 33)."),
        (
            [0, 49],
            "Late 0 (Cheap to buy, 0 in year 30) and Late 49 (Cheap to buy, 49,000 in year 39).",
        ),
        ([20, 21, 30], "in year 30), Late 21 (Cheap to buy, 21,000 in year 31) and Late 30 (Cheap"),
        ([20, 21, 22, 40], "in year 31), Late 22 (Cheap to buy, 22,000 in year 32) and 1 more."),
    ],
)
def test_the_first_three_are_named_and_the_rest_are_counted(rows, words):
    changes = {}
    for index in rows:
        changes |= row(
            "item",
            index,
            design="Cheap to buy",
            name=f"Late {index}",
            stage="operation",
            timing="one-off",
            amount=1000 * index,
            year=30 + index % 10,
        )
    assert words in results("alternatives", False, changes)["terms"]
