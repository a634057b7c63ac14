"""The look of every template."""

from __future__ import annotations

from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle

NAVY, GREY, RULE = "1F3552", "5F6B7A", "D5DAE1"
#: Series colours that stay apart for colour-blind readers.
PALETTE = ("1F5C99", "E69F00", "1B9E77", "8E6BB0", "C8452D", "7F8C99", "A9C7E4")
FONT = "Calibri"
#: The tabs' colours, by the role of the sheet.
TABS = {"inputs": "F2C14E", "results": "1F5C99", "workings": "A6AEB8"}


def _fill(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor=colour, bgColor=colour)


def _style(
    name: str, colour: str = "1A1A1A", size: int = 11, *, bold: bool = False, fill: str = ""
) -> NamedStyle:
    style = NamedStyle(f"LCC {name}", font=Font(name=FONT, size=size, bold=bold, color=colour))
    style.alignment = Alignment(vertical="center")
    if fill:
        style.fill = _fill(fill)
    return style


def named_styles() -> dict[str, NamedStyle]:
    """The cell styles by their short names; a workbook needs a set of its own."""
    styles = {
        "title": _style("title", NAVY, 16, bold=True),
        "heading": _style("heading", NAVY, 12, bold=True),
        "answer": _style("answer", NAVY, 13, fill="E8EFF7"),
        "status": _style("status", "1B7A4B", 10, bold=True),
        "terms": _style("terms", NAVY, 10),
        "link": _style("link", PALETTE[0], 10),
        "closing": _style("closing", fill=RULE),
        "body": _style("body"),
        "note": _style("note", GREY, 10),
        "header": _style("header", "FFFFFF", 10, bold=True, fill=NAVY),
        "cell": _style("cell"),
        "result": _style("result", bold=True),
        "total": _style("total", bold=True),
        "input": _style("input", "0000CC", fill="FFF8DC"),
    }
    styles["link"].font = Font(name=FONT, size=10, color=PALETTE[0], underline="single")
    thin = Side("thin", color=RULE)
    styles["heading"].border = Border(bottom=Side("thin", color=NAVY))
    styles["total"].border = Border(top=Side("thin", color=NAVY))
    styles["input"].border = Border(left=thin, right=thin, top=thin, bottom=thin)
    return styles


def tab_mark(role: str) -> Border:
    """The stripe that shows a sheet's tab colour in the contents list."""
    return Border(left=Side("thick", color=TABS[role]))


def alarm() -> DifferentialStyle:
    """How a failed check looks."""
    return DifferentialStyle(font=Font(bold=True, color="FFFFFF"), fill=_fill("C0271B"))
