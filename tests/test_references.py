"""Every row of the outside reference files, through the spreadsheet functions."""

import pytest

from tests.references import FOLDER, SOURCES


@pytest.mark.skipif(
    not FOLDER.is_dir(), reason="the reference files are not in ../shared/reference"
)
@pytest.mark.parametrize(("source", "count"), SOURCES.items(), ids=[s.__name__ for s in SOURCES])
def test_agrees_with_the_source(source, count):
    comparisons = list(source())
    assert len(comparisons) == count
    assert [each for each in comparisons if not each.difference <= each.tolerance] == []
