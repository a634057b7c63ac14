"""Calculate a workbook's formulas.

The engine is run again for as long as a run changes what it was given: the size of a spill, or
the set of formulas that keep their stored values. Most workbooks need one run.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain
from typing import TypeAlias

from lcc_xl.errors import UserError
from lcc_xl.functions.values import Cell, CellError
from lcc_xl.hosts.headless import engine
from lcc_xl.hosts.headless.builtins.callbacks import Callbacks
from lcc_xl.hosts.headless.calculate import dependents, precedents, spills, trust
from lcc_xl.hosts.headless.calculate.comparison import SOLVED, is_close
from lcc_xl.hosts.headless.calculate.data_tables import DataTable, Filling
from lcc_xl.hosts.headless.calculate.job import Job, one_below_another
from lcc_xl.hosts.headless.calculate.mentions import Mentions, mentions
from lcc_xl.hosts.headless.calculate.run import Run
from lcc_xl.hosts.headless.translate.copies import Copies
from lcc_xl.hosts.headless.translate.translator import Cut, Translation, Translator
from lcc_xl.xlsx import cell_xml, limits
from lcc_xl.xlsx.areas import LAST_COLUMN, LAST_ROW, Area, Place
from lcc_xl.xlsx.book import Book
from lcc_xl.xlsx.references import REF, CannotCalculate
from lcc_xl.xlsx.sheet import Formula

#: Told the stage of the work, the steps done and the steps in all.
Progress: TypeAlias = Callable[[str, int, int], None]

_MAX_RUNS = 50
#: So many runs are spent on finding where the engine's own refusals start.
_SEARCHING_RUNS = 5
_LARGE = 10_000
_READING = "reading formulas"
_NONE_YET = Translation()
_CIRCULAR = CellError(REF, "it is in a circular reference")
_UNSETTLED = CellError(REF, "it is in a circular reference that does not settle")
_UNSUPPORTED = CannotCalculate("the engine cannot calculate it").error
_ENGINE_REFUSALS = {engine.CIRCULAR: _CIRCULAR, engine.UNSUPPORTED: _UNSUPPORTED}


class Calculation:
    """A workbook, calculated. ``settable`` has each cell that `calculate` may be asked to set."""

    def __init__(self, book: Book, settable: Iterable[Place], progress: Progress) -> None:
        self.book, self._settable, self._progress = book, list(settable), progress
        self.jobs = [self._job(formula) for formula in book.formulas]
        self.changes: Mapping[Place, Cell] = {}
        #: The value of every cell that a formula fills.
        self.values: dict[Place, Cell] = {}
        self._arrays: dict[Place, Area] | None = None
        self._tables: dict[Job, DataTable] = {}
        self._mentions: dict[Place, Mentions] = {}

    def calculate(self, changes: Mapping[Place, Cell]) -> None:
        """Calculate every formula, with these cells set. A second call reuses the translations."""
        self.changes, earlier = changes, self.values
        self.jobs = [self._job(job.formula) if job.refusal else job for job in self.jobs]
        self._circles: list[Job] = []
        for runs in range(_MAX_RUNS):
            self._translate()
            try:
                self._start_run()
                if not (
                    self._find_refusals(runs < _SEARCHING_RUNS)
                    or self._fill_tables(runs < _SEARCHING_RUNS)
                    or self._resize_spills()
                    or self._find_stale(earlier)
                ):
                    return
            except engine.Unordered as failure:
                for job in self.jobs:
                    if job.translation.roams and not job.refusal:
                        job.keep(CannotCalculate(str(failure)).error)
        raise UserError(f"the sizes of the spills have not settled after {_MAX_RUNS} calculations")

    def value(self, place: Place) -> Cell:
        return self.values[place] if place in self.values else self.run.engine.value(place)

    def rows(self, area: Area) -> list[list[Cell]]:
        """An area's values. One that is very large is cut to the cells in use, as A:A is."""
        if area.size > _LARGE:
            in_use = self.translator.bounded(area._replace(bottom=LAST_ROW, right=LAST_COLUMN))
            area = area.overlap(in_use) or area
        if area.size > limits.MAX_CELLS:
            raise CannotCalculate(f"it has more than {limits.MAX_CELLS:,} cells")
        places = list(area.places())
        cells = map(self.values.get, places, self.run.engine.values(places))
        return list(map(list, zip(*[cells] * area.width, strict=True)))

    def reads(self, job: Job) -> list[Area]:
        """The cells that a formula names, or reached through INDIRECT."""
        return [*job.translation.reads, *sorted(self.callbacks.reads.get(job.number, ()))]

    def may_read(self, job: Job) -> list[Area]:
        """Every cell that a formula's value could rest on."""
        if job.refusal and not job.stale:
            return []  # It is as the file has it, whatever else was calculated.
        return self._reach(job)

    def mentions(self, job: Job) -> Mentions:
        place = job.formula.place
        if place not in self._mentions:
            self._mentions[place] = mentions(self.book, job.formula)
        return self._mentions[place]

    def inputs(self) -> Iterator[tuple[Place, cell_xml.Content]]:
        """What changes before any result goes in: old spills are cleared, and cells are set."""
        for job in self.jobs:
            if job.area != job.formula.area:
                yield from ((place, cell_xml.EMPTY) for place in job.formula.area.places())
        for place, value in self.changes.items():
            yield place, cell_xml.constant(value)

    def gives_many(self, job: Job) -> bool:
        """Whether a formula's result has several values, whichever of them are shown."""
        grid = self.callbacks.grids.get(job.number)
        return grid is not None and (len(grid) > 1 or len(grid[0]) > 1)

    def explained(self, value: Cell, number: int, translation: Translation) -> Cell:
        """An error with the reason that arose in its own formula, if one did."""
        if not isinstance(value, CellError) or value.reason:
            return value
        own = (*self.callbacks.errors.get(number, {}).values(), *translation.faults)
        return next((error for error in own if error.code == value.code), value)

    def _may_spill(self, job: Job) -> bool:
        """Whether an ordinary formula may be turned into one that spills.

        Scripts cannot mark a formula so, and they store no value. A formula that a spreadsheet
        program calculated as one value is left as one.
        """
        stored = job.formula.stored
        failed = isinstance(stored, CellError) and job.translation.calls_catalogue
        return job.formula.kind == "plain" and (stored is None or failed)

    def _job(self, formula: Formula) -> Job:
        sheet, row, column = formula.place
        number = (sheet * LAST_COLUMN + column) * LAST_ROW + row
        return Job(number, formula, formula.area, formula.kind == "spill", _NONE_YET)

    def _translate(self) -> None:
        arrays = {job.area.corner: job.area for job in self.jobs if job.is_array}
        anew, self._arrays = arrays != self._arrays, arrays
        if anew:
            self.translator = Translator(self.book, arrays, self._settable)
            for job in self.jobs:
                if not job.refusal:
                    job.translation = _NONE_YET
        copies, done = Copies(self.translator), 0
        due = [job for job in self.jobs if job.translation is _NONE_YET and not job.refusal]
        for alike in one_below_another(due):
            self._progress(_READING, done, len(due))
            first, formulas = alike[0], [job.formula for job in alike]
            for at, translation in copies.filled_down(formulas, first.tag, array=first.is_array):
                if translation.cut is not Cut.UNMEANT:
                    alike[at].translation = translation
                    done += 1
        for count, job in enumerate([job for job in due if job.translation is _NONE_YET], done):
            if count % 1000 == 0:
                self._progress(_READING, count, len(due))
            try:
                if job.formula.kind == "data table":
                    self._tables[job] = DataTable.of(job.formula)
                else:
                    job.translation = self._translation(job, copies)
            except CannotCalculate as refusal:
                job.keep(refusal.error)

    def _translation(self, job: Job, copies: Copies) -> Translation:
        job.translation = translation = copies.translate(job.formula, job.tag, array=job.is_array)
        if translation.cut == Cut.UNMEANT and self._may_spill(job):
            job.spills = True
            return copies.translate(job.formula, job.tag, array=True)
        return translation

    def _reach(self, job: Job) -> list[Area]:
        if table := self._tables.get(job):
            return [*table.margins, table.results]
        if job.refusal:
            return self.mentions(job).cells
        return [*self.reads(job), *job.translation.may_read]

    def _start_run(self) -> None:
        self.callbacks = self._callbacks(self.jobs)
        places = [p for job in self._circles if not job.refusal for p in job.area.places()]
        seeds = {place: self.book.stored(place) for place in places if self.book.iteration}
        # Excel iterates from the stored values, but an error there would never leave the circle.
        self._seeds = {p: None if isinstance(v, CellError) else v for p, v in seeds.items()}
        vars(self).pop("run", None)  # Two engines at once would double the memory.
        self.run = self._load(self.jobs, self.callbacks, self.inputs(), [])
        self.values = self.run.values()

    def _start_trials(self, needed: set[Job]) -> Run:
        """A run for the data tables, in which every other formula is its present value."""
        jobs = [job for job in self.jobs if job in needed]
        places = (place for job in self.jobs if job not in needed for place in job.area.places())
        constants = ((place, cell_xml.constant(self.values[place])) for place in places)
        callbacks = self._callbacks(jobs)
        callbacks.reads = self.callbacks.reads  # What a trial reads, the table rests on.
        varied = [place for table in self._tables.values() for place in table.inputs]
        return self._load(jobs, callbacks, chain(self.inputs(), constants), varied)

    def _callbacks(self, jobs: list[Job]) -> Callbacks:
        places = {job.number: job.formula.place for job in jobs}
        return Callbacks(self.book, places, self.translator.bounded)

    def _load(
        self,
        jobs: list[Job],
        callbacks: Callbacks,
        inputs: Iterable[tuple[Place, cell_xml.Content]],
        varied: list[Place],
    ) -> Run:
        """A run of these formulas, calculated."""
        total, progress = sum(job.translation.may_be_array for job in jobs), self._progress

        def waiting() -> None:
            progress("calculating", min(callbacks.progress, total), total)

        waiting()
        circles = [j for j in self._circles if not j.refusal and j.number in callbacks.places]
        seeds = {p: self._seeds[p] for job in circles for p in job.area.places() if self._seeds}
        run = Run(self.book, jobs, callbacks, inputs, [*seeds, *varied], circles, waiting)
        if seeds:
            with run.holding(seeds):
                run.hold(seeds)
                run.engine.calculate(waiting)
        run.calculate()
        return run

    def refusal(self, number: int, value: Cell) -> CellError | None:
        """Why the engine's value for a formula is not to be used, if it is not."""
        if isinstance(value, CellError) and value.code in _ENGINE_REFUSALS:
            return _ENGINE_REFUSALS[value.code]
        return self.callbacks.refusals.get(number)

    def _find_refusals(self, searching: bool) -> bool:
        """Note the formulas that this run showed to be beyond the engine; say if any were."""
        found = dict.fromkeys(self.run.unsettled, _UNSETTLED)
        errors = {place: value for place, value in self.values.items() if type(value) is CellError}
        circular, unsupported = (self._giving(code, errors) for code in _ENGINE_REFUSALS)
        if circular:
            circles = precedents.in_circles(circular, self._reach) or circular
            # The first run may not have followed branches, and did not iterate.
            if not set(circles) <= set(self._circles):
                self._circles = list(dict.fromkeys([*self._circles, *circles]))
                return True
            found |= dict.fromkeys(circles, _CIRCULAR)
        if unsupported:
            reads = {job.area: self._reach(job) for job in unsupported}
            heirs = dependents.direct(reads, reads) if searching else set()
            firsts = [job for job in unsupported if job.area not in heirs]
            found |= dict.fromkeys(firsts or unsupported, _UNSUPPORTED)
        for job in self.jobs if self.callbacks.refusals else ():
            if job.number in self.callbacks.refusals:
                found[job] = self.callbacks.refusals[job.number]
        for job in self.run.arrays if not found else ():
            if not (job.refusal or job in self._tables or self._is_whole(job)):
                found[job] = CannotCalculate("the engine read its array before it was ready").error
        for job, refusal in found.items():
            job.keep(refusal)
        return bool(found)

    def _giving(self, code: str, errors: Mapping[Place, CellError]) -> list[Job]:
        """The formulas that give an error of the engine's own."""
        places = {place for place, error in errors.items() if error.code == code}
        jobs = self.jobs if places else ()
        return [job for job in jobs if not places.isdisjoint(job.area.places())]

    def _fill_tables(self, searching: bool) -> bool:
        """Fill the data tables, and end any iteration; say if that led to a refusal."""
        tables = {job: self._tables[job] for job in self.jobs if job in self._tables}
        if tables := {job: table for job, table in tables.items() if not job.refusal}:
            filling = Filling(self._start_trials, tables, self.jobs, self._reach)
            if refusals := filling.fill():
                for job, refusal in refusals.items():
                    job.keep(refusal)
                return True
            self.run.fill(filling.values)
            self.run.calculate()
            self.values = self.run.values()
            if self._find_refusals(searching):
                return True
        if self._seeds and self.book.iteration and not self.changes:
            # Excel stopped when the circles moved this little, so its values are as good as ours.
            margin = self.book.iteration.change
            if all(is_close(self.values[p], v, margin) for p, v in self._seeds.items()):
                self.run.hold(self._seeds)
                self.run.calculate()
                self.values = self.run.values()
        return False

    def _find_stale(self, earlier: Mapping[Place, Cell]) -> bool:
        """Mark the kept values that are out of date, and keep what rests on them; say if any are.

        ``earlier`` has the values of the workbook with no cell set, if that was calculated.
        """
        trusted = [job for job in self.jobs if job.refusal and not job.stale]
        if not trusted:
            return False
        kept = {job: self.mentions(job) for job in trusted}
        for job in kept.keys() & self._tables.keys():
            # Its trials may turn on a cell that leaves the model's own result as it was.
            tried = precedents.Precedents(self.jobs, self._reach).behind(self._reach(job))
            kept[job] = Mentions(cells=[a for other in (job, *tried) for a in self._reach(other)])
        sources = trust.outdated(self.book, kept, self._moved(earlier))
        if not sources:
            return False
        reads = {job: self._reach(job) for job in self.jobs}
        resting = trust.resting_on(sources, self.run, self.values, reads, self.mentions)
        for job, source in resting.items():
            assert source.refusal
            reason = (
                f"it depends on {self.book.address(source.area.corner)}, which is not calculated"
            )
            job.keep(job.refusal or CellError(source.refusal.code, reason))
        for job in (*sources, *resting):
            job.stale = True
        return True

    def _moved(self, earlier: Mapping[Place, Cell]) -> Iterator[Place]:
        """The cells that no longer hold what the file stores."""
        stored = self.book.stored
        for place, value in self.changes.items():
            if type(value) is not type(stored(place)) or value != stored(place):
                yield place
        for job in self.jobs:
            if job.refusal:
                continue
            if job.area != job.formula.area:
                yield from job.formula.area.places()
            for place in job.area.places():
                value = self.values[place]
                old = job.formula.stored if place == job.formula.place else stored(place)
                if not is_close(value, old, SOLVED) or value != earlier.get(place, value):
                    yield place

    def _is_whole(self, job: Job) -> bool:
        """Whether an array's cells all hold its last result, and none an earlier trial's."""
        if job.area.size == 1:
            return True
        _, top, left = job.area.corner
        for place in job.area.places():
            last = self.values[job.area.corner]
            if job.number in self.callbacks.grids:
                last = self.callbacks.item(job.number, place[1] - top, place[2] - left)
            if self.values[place] != (0.0 if last is None else last):
                return False
        return True

    def _resize_spills(self) -> bool:
        """Give each spill the cells that its result needs; say if any changed."""
        wanted: dict[int, Area] = {}
        grids = self.callbacks.grids
        for job in (job for job in self.jobs if job.spills or job.number in grids):
            grid = grids.get(job.number, [[None]])
            if job.refusal is None and self.gives_many(job):
                job.spills |= self._may_spill(job) and job.translation.cut == Cut.NONE
            if job.refusal is None and job.spills:
                wanted[job.number] = Area.at(job.formula.place, len(grid), len(grid[0]))
        if not wanted:
            return False
        fixed = [job.area for job in self.jobs if job.number not in wanted]
        blocked = spills.lay_out(self.book, list(wanted.values()), fixed, self.changes)
        changed = False
        for job in (job for job in self.jobs if job.number in wanted):
            area, error = wanted[job.number], blocked.get(job.formula.place)
            fits = Area.at(area.corner) if error else area
            changed |= (fits, error) != (job.area, job.blocked)
            job.area, job.blocked = fits, error
        return changed
