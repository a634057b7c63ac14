"""Hand the calls of Calc's cells to the worker.

The installer copies this file into the profile, with a last line that sets `WORKER`. There it
runs in LibreOffice's own Python, which may be as old as 3.8 and has only the standard library.
"""

from __future__ import annotations

import contextlib
import json
import math
import struct
import subprocess
from typing import Any

_ERROR_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_ERROR_CODES = {number: code for code, number in _ERROR_NUMBERS.items()}
_QUIET_NAN = 0x7FF8 << 48
# Each locale has a block of number formats, with its TRUE/FALSE format at the same place.
_FORMATS_PER_LOCALE = 10_000
_LOGICAL_FORMAT = 99


class Worker:
    """One long-lived process, started at the first call and again whenever it has died."""

    def __init__(self, command: list[str]) -> None:
        self._command = command
        self._process: subprocess.Popen[bytes] | None = None

    def ask(self, request: dict[str, Any]) -> Any:
        """The worker's result. A call changes nothing, so one that is cut off is sent again."""
        line = json.dumps(request).encode("ascii") + b"\n"
        for _ in range(2):
            try:
                return self._exchange(line)
            except (OSError, ValueError, LookupError, TypeError):
                self.stop()
        if request["function"] == "LCC_WHY":
            return f"{self._command[0]} does not answer: run lcc-xl doctor."
        return {"error": "#VALUE!"}

    def stop(self) -> None:
        """End the process, so that no late reply can be taken for the next call's."""
        process, self._process = self._process, None
        if process is not None:
            with contextlib.suppress(OSError), process:
                process.kill()

    def _exchange(self, line: bytes) -> Any:
        if self._process is None:
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        requests, replies = self._process.stdin, self._process.stdout
        assert requests is not None and replies is not None
        requests.write(line)
        requests.flush()
        return json.loads(replies.readline())["result"]


WORKER = Worker([])


def call(function: str, *arguments: Any) -> Any:
    """Calculate one call. An argument is a number, a text, a tuple of rows or a cell range."""
    result = WORKER.ask(
        {
            "function": function,
            "arguments": [_argument(argument) for argument in arguments],
            "bare_zeros": [
                place
                for place, argument in enumerate(arguments)
                if isinstance(argument, (int, float)) and argument == 0
            ],
        }
    )
    if isinstance(result, list):
        return tuple(tuple(_for_calc(value) for value in row) for row in result)
    return _for_calc(result)


def _argument(argument: Any) -> Any:
    if isinstance(argument, (str, int, float)):
        return _value(argument)
    if isinstance(argument, tuple):
        return [[_value(value) for value in row] for row in argument]
    rows = _read_range(argument)
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def _value(value: str | float) -> Any:
    if isinstance(value, str):
        return value
    if math.isnan(value):
        return _error(struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF)
    return float(value)


def _error(number: int) -> dict[str, str]:
    return {"error": _ERROR_CODES.get(number, f"Err:{number}")}


def _read_range(cells: Any) -> list[list[Any]]:
    rows = [list(row) for row in cells.getDataArray()]
    maybe_logical = []
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            if value is None:
                row[across] = _error(cells.getCellByPosition(across, down).getError())
            elif value == "":
                row[across] = None
            elif value in (0, 1):
                maybe_logical.append((down, across))
    if maybe_logical:
        formulas = cells.getFormulaArray()
        formatted = _formatted_as_logical(cells)
        for down, across in maybe_logical:
            if (down, across) in formatted or formulas[down][across] in ("=TRUE()", "=FALSE()"):
                rows[down][across] = bool(rows[down][across])
    return rows


def _formatted_as_logical(cells: Any) -> set[tuple[int, int]]:
    """Calc has no logical type: TRUE is the number 1 in a cell whose format shows it so."""
    origin = cells.getRangeAddress()
    blocks = cells.getCellFormatRanges().createEnumeration()
    places: set[tuple[int, int]] = set()
    while blocks.hasMoreElements():
        block = blocks.nextElement()
        if block.NumberFormat % _FORMATS_PER_LOCALE == _LOGICAL_FORMAT:
            area = block.getRangeAddress()
            places.update(
                (row - origin.StartRow, column - origin.StartColumn)
                for row in range(area.StartRow, area.EndRow + 1)
                for column in range(area.StartColumn, area.EndColumn + 1)
            )
    return places


def _for_calc(value: Any) -> Any:
    """Calc holds an error as a NaN with the error's number in its low bits."""
    if not isinstance(value, dict):
        return value
    code = value["error"]
    number = _ERROR_NUMBERS.get(code) or int(code[len("Err:") :])
    return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | number))[0]


g_exportedScripts = (call,)
