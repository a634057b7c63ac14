"""Recalculate a workbook, or one formula."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TypeAlias

from lcc_xl.errors import UserError
from lcc_xl.functions.values import Cell, CellError, Result, Scalar
from lcc_xl.hosts.headless import engine
from lcc_xl.hosts.headless.calculate import asides
from lcc_xl.hosts.headless.calculate.calculation import Calculation, Progress
from lcc_xl.hosts.headless.inputs import entries, validation
from lcc_xl.hosts.headless.inputs.entries import Entry
from lcc_xl.hosts.headless.report import findings
from lcc_xl.hosts.headless.report.changes import Change, Comparison
from lcc_xl.hosts.headless.report.findings import ErrorCell, Notice
from lcc_xl.hosts.headless.save import charts, freeze, store
from lcc_xl.hosts.headless.save.our_calls import OurCalls
from lcc_xl.hosts.headless.translate.translation import Cut
from lcc_xl.xlsx.areas import Area, Place
from lcc_xl.xlsx.book import Book, Name
from lcc_xl.xlsx.package import File
from lcc_xl.xlsx.references import CannotCalculate, named_area
from lcc_xl.xlsx.workbook_part import calculate_on_opening, drop_add_in_link

Value: TypeAlias = Cell | list[list[Cell]]


class Recalculation:
    """A calculated workbook. In `names` and `value`, empty text is given as ``None``."""

    def __init__(
        self,
        calculation: Calculation,
        comparison: Comparison | None,
        notices: list[Notice],
        freezes: bool | Collection[str],
    ) -> None:
        self._calculation = calculation
        self._errors = findings.errors(calculation)
        #: The cells that hold errors: first those where one arises, then those that inherit it.
        self.errors: list[ErrorCell] = list(self._errors.values())
        #: The cells that do not give their stored values when no input is set.
        self.changed: list[Change] = comparison.changes if comparison else []
        self.warnings: list[Notice] = [*notices, *findings.warnings(calculation)]
        self.formula_count = len(calculation.jobs)
        self._freezes_all = freezes is True
        self._frozen_calls = None
        self._frozen = []
        if freezes:
            calls = OurCalls(calculation, None if freezes is True else freezes)
            self._frozen_calls, self._frozen = calls, freeze.frozen_formulas(calculation, calls)
            self.warnings += freeze.leftovers(calculation.book, calls)
        self._stale = [job.area for job in calculation.jobs if job.stale]
        #: The public defined names: each one's value, or its rows if it is a range.
        self.names: dict[str, Value] = {}
        reads = self._read_names()
        #: Those of them that rest on a stored value that is out of date.
        self.stale_names = [name for name, areas in reads.items() if self._is_stale(areas)]
        if comparison:
            self.warnings += [*comparison.notices, *comparison.doubts(reads)]

    @property
    def is_sound(self) -> bool:
        """Whether no cell is stale, and none has changed unasked."""
        return not (self._stale or self.changed)

    @property
    def frozen(self) -> list[Place]:
        """The formulas that are values in `data`."""
        return [job.formula.place for job in self._frozen]

    @cached_property
    def cut(self) -> set[Place]:
        """The ordinary formulas that used one cell of a range, or show one value of several."""
        calculation = self._calculation
        return {
            job.formula.place
            for job in calculation.jobs
            if not job.is_array and (job.translation.cut != Cut.NONE or calculation.gives_many(job))
        }

    @cached_property
    def needs_add_in(self) -> bool:
        """Whether a spreadsheet program needs our add-in to calculate the file in `data`."""
        return not self._freezes_all and OurCalls(self._calculation).need_the_add_in()

    @cached_property
    def data(self) -> bytes:
        """The workbook's file, with its values stored."""
        calculation = self._calculation
        store.store(calculation, {job.number for job in self._frozen})
        if self._frozen_calls:
            freeze.freeze_the_rest(calculation, self._frozen_calls)
        if self._freezes_all:
            drop_add_in_link(calculation.book)
        # Excel is to settle what is in doubt. Short of that, it must not calculate on opening
        # where it may lack the add-in, as the answers would give way to #NAME?.
        if self.needs_add_in or not self.is_sound:
            calculate_on_opening(calculation.book, not self.is_sound)
        charts.refresh(calculation)
        data = calculation.book.package.to_bytes()
        if self._frozen and any("ISFORMULA(" in job.formula.text for job in calculation.jobs):
            return recalculate(data).data  # It may ask about a cell that is now a value.
        return data

    def value(self, reference: str) -> Value:
        """The value of a name or of ``Sheet!A1``, or the rows of a range."""
        return self.look_up(reference)[0]

    def look_up(self, reference: str) -> tuple[Value, bool]:
        """As `value`, and whether it is stale."""
        target = entries.find(self._calculation.book, reference)
        (found,) = self._read([target])
        if isinstance(found, CannotCalculate):
            raise UserError(f"{reference} cannot be calculated: {found}") from found
        return _value(found.rows), self._is_stale(found.reads)

    def _is_stale(self, reads: list[Area]) -> bool:
        return any(area.overlap(read) for read in reads for area in self._stale)

    def _read_names(self) -> dict[str, list[Area]]:
        """Fill `names`, and give the cells that each comes from."""
        book, reads = self._calculation.book, {}
        names = [n for n in book.names.values() if not (n.hidden or n.name.startswith("_"))]
        names = [name for name in names if not name.is_function]
        for name, found in zip(names, self._read(names), strict=True):
            # Another has no value of its own, and each cell that uses it is reported.
            if isinstance(found, asides.Aside):
                label = book.label(name)
                self.names[label], reads[label] = _value(found.rows), found.reads
        return reads

    def _read(self, targets: Sequence[Area | Name]) -> list[asides.Aside | CannotCalculate]:
        book = self._calculation.book
        found = [t if isinstance(t, Area) else named_area(book, t) or t for t in targets]
        formulas = [target for target in found if isinstance(target, Name)]
        results = iter(asides.all_named(self._calculation, formulas))
        return [self._cells(t) if isinstance(t, Area) else next(results) for t in found]

    def _cells(self, area: Area) -> asides.Aside | CannotCalculate:
        """An area's values, each error with its reason."""
        try:
            rows = self._calculation.rows(area)
        except CannotCalculate as refusal:
            return refusal
        for row, cells in enumerate(rows, area.top) if self._errors else ():
            for index in range(len(cells)):
                if error := self._errors.get((area.sheet, row, area.left + index)):
                    cells[index] = CellError(error.code, error.reason)
        return asides.Aside(rows, [area])


def recalculate(
    book: File,
    changes: Mapping[str, Cell | Entry] | None = None,
    *,
    freeze: bool | Collection[str] = False,
    progress: Progress | None = None,
) -> Recalculation:
    """Calculate every formula of an .xlsx or .xlsm file.

    Parameters
    ----------
    book
        The file's bytes, or its parts.
    changes
        Values to set first, by defined name or ``Sheet!A1``. ``None`` clears a cell. A plain
        value is stored as it is; an `Entry` is read and checked as if a user had typed it.
    freeze
        Whether to replace each formula that calls one of our functions with its value, or the
        functions to do that for.
    progress
        Called now and then with the stage, the steps done and the steps in all.

    Raises
    ------
    UserError
        If the file cannot be read or is past a limit, or a change cannot be made.
    """
    workbook, changes = Book(book), changes or {}
    values = entries.read(workbook, changes)
    calculation = Calculation(workbook, values, progress or _quietly)
    comparison = None
    if any(formula.stored is not None for formula in workbook.formulas):
        calculation.calculate({})
        comparison = Comparison(calculation)
    if values or comparison is None:
        calculation.calculate(values)
    typed = {key: value.text for key, value in changes.items() if isinstance(value, Entry)}
    return Recalculation(calculation, comparison, list(_validate(calculation, typed)), freeze)


def evaluate(formula: str) -> Result:
    """The result of one formula that refers to no cell. Its ``=`` may be left out.

    Raises
    ------
    UserError
        If the formula cannot be read, refers to a cell or is beyond the engine.
    """
    calculation = Calculation(Book(engine.bare_workbook([], None, False)), (), _quietly)
    calculation.calculate({})
    try:
        rows, reads = asides.one(calculation, asides.formula(formula.strip().removeprefix("=")))
        if reads:
            raise CannotCalculate(
                f"there is no workbook for {reads[0].a1}: write its values, as in {{1,2,3}}"
            )
    except CannotCalculate as refusal:
        raise UserError(str(refusal)) from refusal
    results = [[_scalar(cell) for cell in row] for row in rows]
    return results if len(results) > 1 or len(results[0]) > 1 else results[0][0]


def _value(rows: list[list[Cell]]) -> Value:
    rows = [[None if cell == "" else cell for cell in row] for row in rows]
    return rows if len(rows) > 1 or len(rows[0]) > 1 else rows[0][0]


def _scalar(cell: Cell) -> Scalar:
    if isinstance(cell, CellError) and not cell.reason:
        return CellError(cell.code, findings.meaning(cell.code))
    return 0.0 if cell is None else cell


def _validate(calculation: Calculation, typed: Mapping[str, str]) -> Iterator[Notice]:
    """Hold typed values to their cells' validation, whose limits may be calculated cells."""
    for key, text in typed.items():
        place = entries.locate(calculation.book, key)
        rule = validation.rule_at(calculation.book, place)
        try:
            breach = rule and validation.breach(calculation, place, rule)
        except CannotCalculate as refusal:
            yield Notice(f"the validation of {key} was not checked: {refusal}")
            continue
        if rule and breach:
            if rule.stops:
                raise UserError(f"cannot set {key} to {text}: {breach}")
            yield Notice(f"{key} is set to {text}, though {breach}")


def _quietly(stage: str, done: int, total: int) -> None:
    """Show no progress."""
