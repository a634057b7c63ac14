"""What people do to the rows of a table, as steps for LibreOffice and as changes to a list."""

from openpyxl.utils import get_column_letter

from lcc_xl.workbooks.kit.model import Calc, Fixed, Input
from tests.workbooks.in_calc import typing


class Rows:
    """An input table in an open workbook. Rows count from 0, and a blank one is ``None``."""

    def __init__(self, table, cells_of, steps, others):
        """``cells_of`` gives a defined name's sheet, first row and values."""
        self.steps, self.others, self.size = steps, others, table.size
        shown = [c for c in table.columns if not (isinstance(c, Calc) and c.hidden)]
        typed = {k: c for k, c in enumerate(shown, 1) if isinstance(c, Input | Fixed)}
        self.letters = [get_column_letter(k) for k in typed]
        self.last_letter = get_column_letter(len(shown))
        self.labelled = isinstance(shown[0], Fixed)
        self.sheet, self.top, _ = cells_of(table.inputs[0].name)
        columns = [
            c.values if isinstance(c, Fixed) else cells_of(c.name)[2] for c in typed.values()
        ]
        self.rows = [self.unless_blank(cells) for cells in zip(*columns, strict=True)]
        self.original = list(self.rows)

    @staticmethod
    def unless_blank(cells):
        return tuple(cells) if set(cells) != {None} else None

    def at(self, index):
        above = [t for t in self.others if t.sheet == self.sheet and t.top < self.top]
        return self.top + sum(len(t.rows) - t.size for t in above) + index

    def step(self, action, first, last=None, *more):
        area = f"A{self.at(first)}:{self.last_letter}{self.at(first if last is None else last)}"
        self.steps.append((action, self.sheet, area, *more))

    def filled(self):
        """The rows that hold an input, or failing that a label."""
        used = [k for k, cells in enumerate(self.rows) if cells]
        return [k for k in used if self.unless_blank(self.rows[k][self.labelled :])] or used

    def type(self, index, cells):
        if cells or self.rows[index]:
            for letter, value in zip(
                self.letters, cells or [None] * len(self.letters), strict=True
            ):
                self.steps.append(typing(self.sheet, f"{letter}{self.at(index)}", value))
        self.rows[index] = cells

    def insert(self, index, count=1):
        self.step("insert", index, index + count - 1)
        self.rows[index:index] = [None] * count

    def delete(self, index):
        self.step("delete", index)
        return self.rows.pop(index)

    def enter_in_a_new_row(self, source, target):
        cells = self.rows[source]
        self.type(source, None)
        self.insert(target)
        self.type(target, cells)

    def move(self, source, target):
        """Cut a row, paste it into a new one, and delete the gap."""
        self.insert(target)
        source += source >= target
        self.step("move", source, source, f"A{self.at(target)}")
        self.rows[target] = self.rows[source]
        self.delete(source)

    def as_typed_afresh(self):
        """The same rows in the table's first size: its last gaps close for those past its end."""
        if self.labelled:
            given = {cells[0]: cells for cells in self.rows if cells}
            blank = (None,) * (len(self.letters) - 1)
            return [given.get(label, (label, *blank)) for label, *_ in self.original]
        rows = (self.rows + [None] * self.size)[: self.size]
        past = [cells for cells in self.rows[self.size :] if cells]
        gaps = [k for k, cells in enumerate(rows) if not cells]
        closed = gaps[::-1][: len(past)]
        return [cells for k, cells in enumerate(rows) if k not in closed] + past


def insert_first(table):
    table.enter_in_a_new_row(table.filled()[-1], 0)


def insert_between(table):
    table.enter_in_a_new_row(table.filled()[-1], 1)


def insert_last(table):
    table.enter_in_a_new_row(table.filled()[0], len(table.rows))


def move_last_to_the_top(table):
    table.move(table.filled()[-1], 0)


def move_first_to_the_end(table):
    table.move(0, len(table.rows))


def sort(table):
    """By the first column, descending. Blanks go last."""
    table.step("sort", 0, len(table.rows) - 1)
    keyed = [cells for cells in table.rows if cells and cells[0] is not None]
    keyed.sort(key=lambda c: c[0].lower() if isinstance(c[0], str) else c[0], reverse=True)
    table.rows[:] = keyed + [cells for cells in table.rows if not cells or cells[0] is None]


def retype(table):
    first, *_, last = table.filled() * 2
    upper, lower = table.rows[first], table.rows[last]
    table.type(first, lower)
    table.type(last, upper)


def delete_first_and_last(table):
    table.deleted = [table.delete(0), table.delete(len(table.rows) - 1)]


def enter_the_deleted_rows_again(table):
    table.insert(1, 2)
    for index, cells in enumerate(table.deleted, 1):
        table.type(index, cells)


EDITS = (
    insert_first,
    insert_between,
    insert_last,
    move_last_to_the_top,
    move_first_to_the_end,
    sort,
    retype,
    delete_first_and_last,
    enter_the_deleted_rows_again,
)
