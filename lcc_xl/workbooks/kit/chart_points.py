"""The figures that the kit works out for charts, on a sheet of their own.

A chart gives each cell of its range the same room, used or not, and LibreOffice cannot follow a
range that changes size. So a chart of a table with spare rows draws many thin slices, side by
side, which are shared out among the rows in use: a bar is a run of slices of one length.
The chart is taller for a longer table, and names only some bars where it has no room for all.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

from lcc_xl.workbooks.kit.charts import Chart
from lcc_xl.workbooks.kit.model import Block, Calc, Charts, Column, Fixed, Sheet, Table, quoted
from lcc_xl.workbooks.kit.rules import FACTOR, PLAIN, WHOLE

_SLICES = 120
#: A short table needs no more slices than this for each of its rows.
_MOST_A_ROW = 12
#: The share of each row's slices that its bar fills.
_FILLED = 0.66
#: In rows of the sheet: what a chart's titles, axis and legend take, and the most that it grows to.
_FRAME, _TALLEST = 7, 32
_NAMES_A_ROW = 1.2


def with_chart_points(sheets: Sequence[Sheet]) -> list[Sheet]:
    """The sheets, with their charts drawn from a further sheet where they need one."""
    points = _Points(sheets)
    redrawn = [replace(sheet, blocks=[*map(points.redrawn, sheet.blocks)]) for sheet in sheets]
    return redrawn + [points.sheet] * bool(points.sheet.blocks)


class _Points:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        blocks = [block for sheet in sheets for block in sheet.blocks]
        self.tables = {block.key: block for block in blocks if isinstance(block, Table)}
        #: Charts of the same bars share a table.
        self.drawn: dict[tuple[str, str, int], Table] = {}
        about = "What the bar charts draw"
        self.sheet = Sheet("Bar points", about, "workings", about, prints_in_full=False)

    def redrawn(self, block: Block) -> Block:
        if not isinstance(block, Charts):
            return block
        most = max((self._table(chart).size for chart in block.charts if chart.sideways), default=0)
        rows = max(block.rows, min(_FRAME + ceil(most / _NAMES_A_ROW), _TALLEST))
        names = int((rows - _FRAME) * _NAMES_A_ROW)
        return Charts([self._chart(chart, names) for chart in block.charts], rows)

    def _table(self, chart: Chart) -> Table:
        return self.tables[chart.x.strip("[").partition(".")[0]]

    def _chart(self, chart: Chart, names: int) -> Chart:
        """The chart, where it has room for so many names."""
        if not chart.sideways:
            return chart
        table = self._table(chart)
        if not (table.unused or chart.base):
            return chart
        bars = chart.x, chart.x_title, names
        if bars not in self.drawn:
            self.drawn[bars] = self._points(chart, names)
        points, plots = self.drawn[bars], []
        for plot in chart.plots:
            number = 1 + sum(column.key.startswith("value") for column in points.columns)
            length = _length(plot.values, chart.base)
            values = Calc(f"value{number}", f"Series {number}", length, FACTOR, width=22)
            points.columns = [*points.columns, values]
            plots.append(replace(plot, values=f"[{points.key}.{values.key}]"))
        if table.unused:
            chart = replace(chart, x_title=f"[{points.key}_title]", sliced=True)
        return replace(chart, x=f"[{points.key}.label]", plots=plots)

    def _points(self, chart: Chart, names: int) -> Table:
        """Add a table for the chart's bars, with no series yet."""
        key, table = f"bars{len(self.drawn)}", self._table(chart)
        self.sheet.heading("The next chart" if chart.title.startswith("[") else chart.title)
        size = max(
            min(_MOST_A_ROW * table.size, _SLICES), table.size, min(4 * table.size, 2 * _SLICES)
        )
        if table.unused:
            points = Table(key, self._slices(key, chart, size, names), size)
        else:
            points = Table(key, _whole(chart.x), table.size)
        self.sheet.blocks.append(points)
        return points

    def _slices(self, key: str, chart: Chart, slices: int, names: int) -> list[Column]:
        """The columns that say which row each slice draws, and which slice bears its name."""
        used, thick, margin, step = (f"[{key}_{part}]" for part in ("n", "thick", "margin", "step"))
        for cell, label, formula in (
            (used, "Bars", f"MAX(1,[{key}.so_far])"),
            (thick, "Slices in a bar", f"MAX(1,ROUND({_FILLED}*{slices}/{used},0))"),
            (margin, "Empty slices before it", f"INT((INT({slices}/{used})-{thick})/2)"),
            (step, "Bars for each name", f"ROUNDUP({used}/{names},0)"),
        ):
            self.sheet.figure(cell.strip("[]"), label, formula, WHOLE)
        title = chart.x_title if chart.x_title.startswith("[") else quoted(chart.x_title)
        thinned = f'IF({step}=1,""," (one in "&{step}&" is named)")'
        self.sheet.figure(f"{key}_title", "Title of their axis", f"{title}&{thinned}", PLAIN)
        rows = self._table(chart).size

        def so_far(index: int) -> str:
            counted = f'IF(IFERROR(INDEX({chart.x},[@slice]),"")="",0,1)' if index < rows else "0"
            return f"[^so_far]+{counted}" if index else counted

        bar = f"INT(([@slice]*{used}-1)/{slices})"
        within = f"[@slice]-1-INT({bar}*{slices}/{used})-{margin}"
        row = f"IF(AND({within}>=0,{within}<{thick}),IFERROR(MATCH({bar}+1,[{key}.so_far],0),0),0)"
        named = f"AND([@row]>0,{within}=INT({thick}/2),MOD({bar},{step})=0)"
        return [
            Calc("label", "Label", f'IF({named},INDEX({chart.x},[@row]),"")', PLAIN, text=True),
            Fixed("slice", "Slice", range(1, slices + 1), WHOLE),
            Calc("so_far", "Rows in use so far", so_far, WHOLE),
            Calc("row", "Row", row, WHOLE),
        ]


def _length(values: str, base: str) -> str:
    value = f"INDEX({values},[@row])"
    return f'IF([@row]=0,0,IF({value}="",0,{value}{f"-({base})" if base else ""}))'


def _whole(names: str) -> list[Column]:
    return [
        Calc("label", "Label", f"INDEX({names},[@row])", PLAIN, text=True),
        Calc("row", "Row", lambda index: str(index + 1), WHOLE),
    ]
