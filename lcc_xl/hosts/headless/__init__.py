"""The headless host: workbooks calculated with no spreadsheet program, on formualizer.

`book` reads the file, `translate` rewrites each formula for the engine, `calculation` runs it,
and `store` writes the values back into the file's own XML.
"""

from lcc_xl.hosts.headless.calculation import Progress
from lcc_xl.hosts.headless.changes import Entry
from lcc_xl.hosts.headless.findings import ErrorCell, Notice
from lcc_xl.hosts.headless.recalculation import Recalculation, Value, evaluate, recalculate

__all__ = [
    "Entry",
    "ErrorCell",
    "Notice",
    "Progress",
    "Recalculation",
    "Value",
    "evaluate",
    "recalculate",
]
