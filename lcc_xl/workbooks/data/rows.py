"""The rows under a header: which of them are data, and their values."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from openpyxl.utils import get_column_letter

from lcc_xl.core.checks import plain
from lcc_xl.errors import UserError
from lcc_xl.functions.text_numbers import CURRENCY, quoted, readings
from lcc_xl.workbooks.data import remarks, totals
from lcc_xl.workbooks.data.cells import decimal_mark, is_empty, number_in, read_value
from lcc_xl.workbooks.data.columns import Columns, Source, unit_in
from lcc_xl.workbooks.data.grids import Raw, label_of
from lcc_xl.workbooks.data.headers import Header
from lcc_xl.workbooks.data.hints import Hints
from lcc_xl.workbooks.data.units import unit_of
from lcc_xl.workbooks.kit.forms import MAX_PARTS, Form
from lcc_xl.workbooks.kit.model import Input, Value
from lcc_xl.workbooks.kit.rules import Number

Rows: TypeAlias = dict[int, dict[str, Value]]
_FOOTNOTE = re.compile(r"#|\*|(sources?|notes?|quelle) ?:", re.IGNORECASE)


def refusal(row: int, column: str, cause: object) -> UserError:
    return UserError(f"row {row}, column {column}: {cause}")


def require(number: int, record: dict[str, Value], columns: Sequence[Input]) -> None:
    for column in columns:
        if column.required and record.get(column.key) is None:
            raise refusal(number, column.key, f"it is blank: give {column.rule.wording}")


def _labels(cells: list[Raw]) -> list[str]:
    return [plain(label_of(cell)) for cell in cells]


def _adds_up(column: Input) -> bool:
    kinds = unit_in(column).kinds
    return [power for kind, power in kinds.items() if kind not in ("time", "share")] == [1]


class Body:
    """The cells under a header, with ``notes`` on what was left out or assumed."""

    def __init__(self, header: Header, form: Form, hints: Hints) -> None:
        self.header, self.form, self.notes = header, form, list(header.grid.notes)
        self.columns = Columns(header, form, hints, self.notes)
        self.sources = sorted(self.columns.sources.values(), key=lambda source: source.index)
        self.numeric = [each for each in self.sources if isinstance(each.column.rule, Number)]
        self.worded = [each for each in self.sources if each not in self.numeric]
        #: Titles and footnotes, by their place.
        self.remarks: dict[str, str] = {}
        #: What each column's cells were read as. Most columns repeat a few.
        self._values: dict[tuple[str, Raw], Value] = {}
        self._heading = _labels(header.grid.rows[header.row])
        self.rows = {n: cells for n, cells in header.grid.rows.items() if self._is_data(n, cells)}
        self.marks = self._marks(hints.decimal)

    def _is_data(self, number: int, cells: list[Raw]) -> bool:
        filled = [cell for cell in cells if not is_empty(cell)]
        if not filled or self.header.row <= number <= self.header.end:
            return False
        if number < self.header.row:
            if len(filled) >= len(self.form.needed):
                self.notes.append(f"row {number} is above the header, and was left out")
        elif _labels(cells[:1]) == self._heading[:1] and _labels(cells) == self._heading:
            return False
        elif self._is_remark(filled):
            self.notes.append(f"row {number} is a remark, and was left out")
        else:
            return True
        self.remarks[f"row {number}"] = " ".join(map(label_of, filled))[:1000]
        return False

    @staticmethod
    def _is_remark(filled: list[Raw]) -> bool:
        first = label_of(filled[0])
        if len(filled) > 1:
            numbers = (number_in(cell, None) for cell in filled)
            return bool(_FOOTNOTE.match(first)) and all(number is None for number in numbers)
        # A row with another separator than the rest is one cell too.
        is_row = len(re.findall(r"[,;|\t]\s*\d", str(filled[0]))) > 1
        return bool(_FOOTNOTE.match(first)) or not (is_row or number_in(filled[0], None))

    def _cell(self, number: int, index: int) -> Raw:
        cells = self.rows[number]
        return cells[index] if index < len(cells) else None

    def _numbers(self, sources: Sequence[Source]) -> dict[tuple[int, str], Raw]:
        """The cells of some columns, by row and key."""
        return {
            (number, source.column.key): self._cell(number, source.index)
            for number in self.rows
            for source in sources
        }

    def _marks(self, mark: str | None) -> dict[int, str | None]:
        """Each column's decimal mark, where something shows it."""
        cells = self._numbers(self.numeric)
        whole = mark or decimal_mark(cells.values()) or self._point_by_default(cells)
        return {
            source.index: mark or decimal_mark(self._numbers([source]).values()) or whole
            for source in self.numeric
        }

    def _point_by_default(self, cells: dict[tuple[int, str], Raw]) -> str | None:
        """Where commas part the cells and no number holds one, a point is a decimal point."""
        if self.header.grid.separator != "," or any("," in str(cell) for cell in cells.values()):
            return None
        for (number, key), cell in cells.items():
            if len(set(readings(str(cell)).values())) > 1:
                self.notes.append(
                    f"row {number}, column {key}: {quoted(str(cell))} was read with a decimal "
                    "point; if points mark thousands, give --decimal ,"
                )
                break
        return "."

    def drop_totals(self) -> None:
        """Leave out the rows that add up others."""
        # A file far past the limit is refused anyway.
        if not 0 < len(self.rows) <= 2 * MAX_PARTS:
            return
        summed = [source.column.key for source in self.numeric if _adds_up(source.column)]
        rows = {number: self._as_total(number, summed) for number in self.rows}
        for number, is_sure, reason in totals.totals(rows):
            if is_sure:
                del self.rows[number]
                self.notes.append(f"row {number} {reason}, and was left out")
            else:
                self.notes.append(f"row {number} was counted: remove it if it {reason}")

    def _as_total(self, number: int, summed: list[str]) -> totals.Row:
        amounts, others = dict[str, float](), dict[str, float]()
        for source in self.numeric:
            value = number_in(self._cell(number, source.index), self.marks[source.index])
            if value and abs(value) < 1e300:
                (amounts if source.column.key in summed else others)[source.column.key] = value
        cells = {each.column.key: self._cell(number, each.index) for each in self.sources}
        return totals.Row(
            [label_of(cells[each.column.key]) for each in self.worded],
            amounts,
            others,
            not any(each.required and is_empty(cells.get(each.key)) for each in self.form.columns),
        )

    def read(self) -> Rows:
        """Each row's values, in the template's units."""
        if not self.rows:
            raise UserError(f"there are no rows under the header in row {self.header.row}")
        for number, cells in self.rows.items():
            self._check_shape(number, cells)
        units = {f"row {n}, column {get_column_letter(k + 1)}": t for n, k, t in self._unit_cells()}
        remarks.check_scales(self.remarks | units, self.numeric)
        rows: Rows = {number: {} for number in self.rows}
        for number, record in rows.items():
            for source in self.sources:
                if not self._is_displaced(number, source):
                    record[source.column.key] = self._value(number, source)
            require(number, record, self.form.columns)
            if fault := self.form.fault(record):
                raise refusal(number, *fault)
        self._check_shares(rows)
        return rows

    def _value(self, number: int, source: Source) -> Value:
        cell, column = self._cell(number, source.index), source.column
        if (key := (column.key, cell)) not in self._values:
            mark = self.marks.get(source.index)
            try:
                self._values[key] = read_value(cell, column.rule, mark, source.factor)
            except ValueError as error:
                raise refusal(number, column.key, error) from None
        return self._values[key]

    def _is_displaced(self, number: int, source: Source) -> bool:
        """Whether the row gives this amount in its main column too."""
        key = source.column.key
        main = self.columns.sources.get(self.form.instead.get(key, ""))
        if main is None or any(is_empty(self._cell(number, s.index)) for s in (main, source)):
            return False
        self._note_once(f"{key} was left out of the rows that give {main.column.key} too")
        return True

    def _note_once(self, note: str) -> None:
        self.notes += [note] * (note not in self.notes)

    def _check_shares(self, rows: Rows) -> None:
        for source in self.numeric:
            key = source.column.key
            cells = [self._cell(number, source.index) for number in rows if rows[number].get(key)]
            is_small = all(
                abs(number_in(cell, self.marks[source.index]) or 0) < 1 for cell in cells
            )
            is_converted = source.factor != 1 and not source.is_scaled and "%" not in str(cells)
            if "share" in unit_in(source.column).kinds and cells and is_small and is_converted:
                self.notes.append(
                    f"{self.columns.where(source.index)}: {label_of(cells[0])} was read as "
                    f"{label_of(cells[0])}%; if it is a share already, add --scale {key}=1"
                )

    def _check_shape(self, number: int, cells: list[Raw]) -> None:
        separator, labels = self.header.grid.separator, self.header.labels
        quote = f"; a value with {quoted(separator)} in it needs quotation marks" * (
            separator in (",", ";")
        )
        for index, cell in enumerate(cells):
            if index in labels or is_empty(cell):
                continue
            letter = get_column_letter(index + 1)
            if index > min(labels):
                raise refusal(number, letter, f"{quoted(label_of(cell))} is under no header{quote}")
            self._note_once(f"column {letter} has no header, and was left out")
        for source in self.sources:
            column = source.column
            if source.index < len(cells):
                may_be_cut = separator == "," and isinstance(column.rule, Number)
                if may_be_cut and re.fullmatch(r"0\d\d", str(cells[source.index])):
                    cause = f'"{cells[source.index]}" looks like part of a number{quote}'
                    raise refusal(number, column.key, cause)
            elif separator and {*self.form.ways(column.key)} & {
                *self.form.needed,
                *self.form.expected,
            }:
                if column.required:
                    raise refusal(number, column.key, "the row ends before it")
                self.notes.append(
                    f"row {number} ends before {column.key}, which was taken as blank"
                )

    def _unit_cells(self) -> Iterator[tuple[int, int, str]]:
        """The cells of the unused columns that hold nothing but units, such as "kEUR"."""
        for index in self.columns.others:
            texts = {number: label_of(self._cell(number, index)) for number in self.rows}
            if all((unit := unit_of(text)) and unit.kinds for text in texts.values() if text):
                yield from ((number, index, text) for number, text in texts.items() if text)

    def currency(self) -> str:
        """The one currency that the file names, if it names any."""
        named = [(self.columns.where(each.index), each.currency) for each in self.numeric]
        for (number, key), cell in self._numbers(self.numeric).items():
            if isinstance(cell, str) and (sign := re.search(CURRENCY, cell, re.IGNORECASE)):
                named.append((f"row {number}, column {key}", sign[0]))
        for number, index, text in self._unit_cells():
            unit = unit_of(text)
            where = f"row {number}, column {get_column_letter(index + 1)}"
            named.append((where, unit.currency if unit else ""))
        return remarks.one_currency([pair for pair in named if pair[1]], self.remarks)
