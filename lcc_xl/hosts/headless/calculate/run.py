"""One load of a workbook into the engine, whose cells may then be set and calculated again."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager

from lcc_xl.functions.values import Cell
from lcc_xl.hosts.headless import engine
from lcc_xl.hosts.headless.builtins.callbacks import Callbacks
from lcc_xl.hosts.headless.calculate.comparison import is_close
from lcc_xl.hosts.headless.calculate.job import Job
from lcc_xl.xlsx import cell_xml
from lcc_xl.xlsx.areas import Area, Place
from lcc_xl.xlsx.book import Book
from lcc_xl.xlsx.zipping import Part

_MAX_PASSES = 12


class Run:
    """The engine, holding the formulas of ``jobs``. One that is refused is its stored value.

    Parameters
    ----------
    inputs
        Cells that differ from the file's.
    switched
        Cells whose formulas `holding` may have to set aside.
    circles
        The formulas that name each other in a circle, which the engine is to follow as it goes.
    waiting
        Called a few times a second while the engine works.
    """

    def __init__(
        self,
        book: Book,
        jobs: list[Job],
        callbacks: Callbacks,
        inputs: Iterable[tuple[Place, cell_xml.Content]],
        switched: Iterable[Place],
        circles: Collection[Job],
        waiting: Callable[[], None],
    ) -> None:
        self._book, self._jobs, self._waiting = book, jobs, waiting
        self.callbacks = callbacks
        #: The formulas that fill several cells, or may come to.
        self.arrays = [job for job in jobs if not job.is_single]
        #: The values of the cells that hold formulas in the file, but not in the engine.
        self._fixed: dict[Place, Cell] = {}
        self._wanted = {place: row for row, place in enumerate(dict.fromkeys(switched), 1)}
        self._switches: dict[Place, int] = {}
        roaming = [job for job in jobs if job.translation.roams and not job.refusal]
        # The engine passes over a circle through a branch that is not taken. But while it settles
        # one, an OFFSET or INDIRECT nearby may read cells before they are ready.
        self._watched = [*circles, *roaming] if circles and (roaming or book.iteration) else []
        #: The formulas whose values were still moving when the last calculation gave up.
        self.unsettled: list[Job] = []
        self.engine = engine.Engine(
            self._sheets(inputs),
            book.package.read(book.strings_part) if book.strings_part else None,
            book.date1904,
            callbacks.functions,
            len(roaming),
            follows_branches=bool(circles) or not roaming,
            passes=book.iteration.passes if book.iteration and circles else 0,
        )

    def calculate(self) -> None:
        """Bring every formula up to date."""
        self.engine.calculate(self._waiting)
        if not self._watched:
            return
        change = self._book.iteration.change if self._book.iteration else 0.0
        places = {place: job for job in self._watched for place in job.area.places()}
        after = [self.engine.value(place) for place in places]
        for _ in range(_MAX_PASSES):
            self.engine.calculate(self._waiting)
            before, after = after, [self.engine.value(place) for place in places]
            if all(map(is_close, before, after)):
                break
        moves = zip(places.values(), before, after, strict=True)
        self.unsettled = [job for job, old, new in moves if not is_close(old, new, change)]

    def values(self) -> dict[Place, Cell]:
        """The value of every cell that a formula fills."""
        places = [job.formula.place for job in self._jobs]
        places += [place for job in self.arrays for place in job.area.places()]
        values = dict(zip(places, self.engine.values(places), strict=True))
        values.update(self._fixed)
        return values

    def fill(self, values: Mapping[Place, Cell]) -> None:
        """Set cells that hold no formula in the engine."""
        for place, value in values.items():
            self.engine.set(place, value)

    def hold(self, values: Mapping[Place, Cell]) -> None:
        """Put values in place of what cells hold."""
        for place, value in values.items():
            if place in self._switches:
                self.engine.switch(self._switches[place], True, value)
            else:
                self.engine.set(place, value)

    @contextmanager
    def holding(self, places: Iterable[Place]) -> Iterator[None]:
        """Put these cells back as they were, after a block that calls `hold`."""
        places = list(places)
        rows = [self._switches[place] for place in places if place in self._switches]
        switches = {row: self.engine.switch_state(row) for row in rows}
        constants = {p: self.engine.value(p) for p in places if p not in self._switches}
        try:
            yield
        finally:
            self.fill(constants)
            for row, state in switches.items():
                self.engine.switch(row, *state)

    def _sheets(self, inputs: Iterable[tuple[Place, cell_xml.Content]]) -> Iterator[Part]:
        contents: list[dict[Place, cell_xml.Content]] = [{} for _ in self._book.sheets]
        for cells in (self._unloadable(), inputs, self._kept()):
            for place, content in cells:
                contents[place[0]][place] = content
        formulas = self._formulas()
        self._switches = {place: row for place, row in self._wanted.items() if place in formulas}
        formulas |= {p: engine.switched(row, formulas[p]) for p, row in self._switches.items()}
        for place, text in formulas.items():
            contents[place[0]][place] = cell_xml.formula(text)
        for sheet in self._book.sheets:
            # Told a sheet's size, the engine needs a quarter less memory to load it.
            yield sheet.edited(contents.pop(0), sized=True)

    def _unloadable(self) -> Iterator[tuple[Place, cell_xml.Content]]:
        """The engine takes an ISO date for text, and cannot load the newer errors."""
        for sheet in self._book.sheets:
            for place in (*sheet.places_of_type(b"d"), *sheet.places_of_type(b"e")):
                yield place, cell_xml.constant(self._book.stored(place))

    def _kept(self) -> Iterator[tuple[Place, cell_xml.Content]]:
        """The cells that hold formulas in the file, and values in the engine."""
        for job in self._jobs:
            if job.refusal or job.formula.kind == "data table":
                for place in job.area.places():
                    value = self._book.stored(place)
                    if job.refusal:
                        value = self._fixed[place] = job.refusal if value is None else value
                    yield place, cell_xml.constant(value)

    def _formulas(self) -> dict[Place, str]:
        formulas = {
            job.formula.place: job.translation.text
            for job in self._jobs
            if not job.refusal and job.formula.kind != "data table"
        }
        for job in self.arrays:
            if (corner := job.formula.place) not in formulas:
                continue
            if job.blocked:
                # It is still calculated, to learn whether its size has changed.
                self._fixed[corner] = job.blocked
                formulas[corner] = f"X_BLOCKED({formulas[corner]})"
            first = Area.at(corner).a1
            for place in job.area.places():
                if place != corner:
                    down, across = place[1] - corner[1], place[2] - corner[2]
                    formulas[place] = f"X_PICK({job.number},{first},{down},{across})"
        return formulas
