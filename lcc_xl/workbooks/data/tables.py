"""A data file as the rows of a template's tables."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from openpyxl.utils import get_column_letter

from lcc_xl.core.checks import plain
from lcc_xl.errors import UserError
from lcc_xl.functions.text_numbers import currency_of, quoted, readings
from lcc_xl.workbooks.data.cells import decimal_mark, is_empty, read_value
from lcc_xl.workbooks.data.grids import MAX_BYTES, Raw, read_grids
from lcc_xl.workbooks.data.headers import Header, find_header, label_of, map_columns
from lcc_xl.workbooks.kit.forms import MAX_PARTS, Data, Form
from lcc_xl.workbooks.kit.model import Input, Value
from lcc_xl.workbooks.kit.rules import Number

_TOTALS = ("total", "totals", "sum", "grandtotal")
_Rows = dict[int, dict[str, Value]]


@dataclass(frozen=True)
class Hints:
    """What the user says of a file that could be read in two ways."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None


def read_data(path: Path, form: Form, hints: Hints) -> tuple[Data, list[str]]:
    """The file's rows, and warnings about what was left out or assumed."""
    try:
        with path.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise UserError(f"cannot read {path}: {(error.strerror or str(error)).lower()}") from error
    try:
        if len(content) > MAX_BYTES:
            raise UserError(f"it is larger than the limit of {MAX_BYTES:,} bytes")
        header = find_header(read_grids(content, hints.encoding), form, hints.sheet)
        table = _Table(header, form)
        rows = table.read(hints.decimal)
        data = _grouped(rows, form) if form.owner else _listed(rows, form)
    except UserError as error:
        raise UserError(f"{path}: {error}") from error
    return data, [f"{path}: {note}" for note in table.notes]


def _refusal(row: int, column: str, cause: object) -> UserError:
    return UserError(f"row {row}, column {column}: {cause}")


def _labels(cells: list[Raw]) -> list[str]:
    return [plain(label_of(cell)) for cell in cells]


class _Table:
    """The cells under a header."""

    def __init__(self, header: Header, form: Form) -> None:
        self.header, self.form, self.notes = header, form, list(header.grid.notes)
        self.named = map_columns(header, form, self.notes)
        self.columns = {index: column for index, column in self.named.items() if column}
        self.header_labels = _labels(header.grid.rows[header.row])
        self.rows = {
            number: cells
            for number, cells in header.grid.rows.items()
            if self._is_data(number, cells)
        }
        if not self.rows:
            raise UserError(f"there are no rows under the header in row {header.row}")

    def _is_data(self, number: int, cells: list[Raw]) -> bool:
        filled = [cell for cell in cells if not is_empty(cell)]
        if number < self.header.row:
            if len(filled) >= len(self.form.needed):
                self.notes.append(f"row {number} is above the header, and was left out")
            return False
        labels = _labels(cells)
        if not filled or labels == self.header_labels:
            return False
        names = [
            labels[k].rstrip(":")
            for k, column in self.columns.items()
            if column.key == self.form.columns[0].key and k < len(cells)
        ]
        is_remark = len(filled) == 1 and str(filled[0]).startswith("#")
        if is_remark or any(name in _TOTALS for name in names):
            self.notes.append(f"row {number} is a total or a remark, and was left out")
            return False
        return True

    def _numbers(self, only: int | None = None) -> dict[tuple[int, int], Raw]:
        """The cells of the columns of numbers, by row and column."""
        return {
            (number, index): cells[index]
            for number, cells in self.rows.items()
            for index, column in self.columns.items()
            if isinstance(column.rule, Number) and index < len(cells) and only in (None, index)
        }

    def read(self, mark: str | None) -> _Rows:
        for number, cells in self.rows.items():
            self._check_shape(number, cells)
        self._check_currency()
        whole = mark or decimal_mark(self._numbers().values()) or self._point_by_default()
        marks = {k: mark or decimal_mark(self._numbers(k).values()) or whole for k in self.columns}
        rows: _Rows = {number: {} for number in self.rows}
        for number, cells in self.rows.items():
            for index, column in self.columns.items():
                cell = cells[index] if index < len(cells) else None
                try:
                    rows[number][column.key] = read_value(cell, column.rule, marks[index])
                except ValueError as error:
                    raise _refusal(number, column.key, error) from None
            _require(number, rows[number], self.form.columns)
            if fault := self.form.fault(rows[number]):
                raise _refusal(number, *fault)
        return rows

    def _point_by_default(self) -> str | None:
        """Where commas part the cells and no number holds one, a point is a decimal point."""
        cells = self._numbers()
        if self.header.grid.separator != "," or any("," in str(cell) for cell in cells.values()):
            return None
        for (number, index), cell in cells.items():
            if len(set(readings(str(cell)).values())) > 1:
                self.notes.append(
                    f"row {number}, column {self.columns[index].key}: {quoted(str(cell))} was read "
                    "with a decimal point; if points mark thousands, give --decimal ,"
                )
                break
        return "."

    def _check_shape(self, number: int, cells: list[Raw]) -> None:
        separator = self.header.grid.separator
        quote = f"; a value with {quoted(separator)} in it needs quotation marks" * (
            separator in (",", ";")
        )
        for index, cell in enumerate(cells):
            letter = get_column_letter(index + 1)
            if index in self.named or is_empty(cell):
                continue
            if index > min(self.named):
                raise _refusal(
                    number, letter, f"{quoted(label_of(cell))} is under no header{quote}"
                )
            note = f"column {letter} has no header, and was left out"
            self.notes += [note] * (note not in self.notes)
        for index, column in self.columns.items():
            if index < len(cells):
                is_group = re.fullmatch(r"0\d\d", str(cells[index]))
                if is_group and separator == "," and isinstance(column.rule, Number):
                    cause = f'"{cells[index]}" looks like part of a number{quote}'
                    raise _refusal(number, column.key, cause)
            elif separator and column.key in self.form.needed:
                if column.required:
                    raise _refusal(number, column.key, "the row ends before it")
                self.notes.append(
                    f"row {number} ends before {column.key}, which was taken as blank"
                )

    def _check_currency(self) -> None:
        first = ""
        for (number, index), cell in self._numbers().items():
            sign = currency_of(cell) if isinstance(cell, str) else ""
            if sign and sign != (first := first or sign):
                cause = (
                    f"it is in {sign}, but an earlier amount is in {first}: nothing is converted"
                )
                raise _refusal(number, self.columns[index].key, cause)


def _require(number: int, record: dict[str, Value], columns: Sequence[Input]) -> None:
    for column in columns:
        if column.required and record.get(column.key) is None:
            raise _refusal(number, column.key, f"it is blank: give {column.rule.wording}")


def _within(count: int, most: int, things: str) -> None:
    if count > most:
        raise UserError(f"it has {count:,} {things}: this template takes {most:,}")


def _listed(rows: _Rows, form: Form) -> Data:
    _within(len(rows), form.most, "rows")
    key, seen = form.columns[0].key, dict[str, int]()
    for number, record in rows.items():
        first = seen.setdefault(str(record[key]).casefold(), number)
        if first != number:
            raise _refusal(
                number, key, f"{quoted(str(record[key]))} is in row {first} too: rename one"
            )
    return Data(list(rows.values()))


def _grouped(rows: _Rows, form: Form) -> Data:
    """The parts, and the wholes that they belong to, in the order of first mention."""
    _within(len(rows), MAX_PARTS, "rows")
    key = form.owner[0].key
    owners: dict[str, tuple[int, dict[str, Value]]] = {}
    for number, record in rows.items():
        _, owner = owners.setdefault(str(record[key]).casefold(), (number, {key: record[key]}))
        record[key] = owner[key]
        for column in form.owner[1:]:
            value = record.get(column.key)
            if value is not None and owner.setdefault(column.key, value) != value:
                cause = (
                    f"it is {value:g}, but an earlier row of {quoted(str(owner[key]))} has "
                    f"{owner[column.key]:g}: give one value for the whole {key}"
                )
                raise _refusal(number, column.key, cause)
    _within(len(owners), form.most, f"{key}s")
    for number, owner in owners.values():
        _require(number, owner, form.owner)
    return Data(list(rows.values()), [owner for _, owner in owners.values()])
