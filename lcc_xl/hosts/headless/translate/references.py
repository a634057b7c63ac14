"""Addresses, names, tables and the operators on references, as the engine's plain addresses."""

from __future__ import annotations

from functools import reduce

from lcc_xl.functions.values import VALUE, CellError
from lcc_xl.hosts.headless import engine
from lcc_xl.hosts.headless.translate.draft import Draft
from lcc_xl.hosts.headless.translate.patterns import Known
from lcc_xl.hosts.headless.translate.syntax import Node
from lcc_xl.hosts.headless.translate.terms import ATOM, UNARY, Scope, Term
from lcc_xl.hosts.headless.translate.translation import Cut
from lcc_xl.xlsx import limits
from lcc_xl.xlsx.areas import LAST_COLUMN, LAST_ROW, Area, column_letters
from lcc_xl.xlsx.book import Name
from lcc_xl.xlsx.references import REF, CannotCalculate, resolve
from lcc_xl.xlsx.sheet import Formula

_MAX_TERMS = 50_000


def reference(draft: Draft, node: Node, kind: str, scope: Scope) -> Term:
    if "address" in node:
        return cells(draft, draft.address(node["address"]), kind, scope)
    text = node["reference"]
    if scope.variables and text.lower() in scope.variables:
        node, outer = scope.variables[text.lower()]
        return definition(draft, node, kind, scope, outer)
    known = _target(draft, text, in_name=bool(scope.names))
    target = known.value
    if isinstance(target, Area):
        return cells(draft, Known(target, known.slot), kind, scope)
    if isinstance(target, CellError):
        return draft.fault(target)
    if isinstance(target, list):
        return _several([cells(draft, Known(area), "r", scope) for area in target], kind)
    return definition(draft, draft.tree(target.formula), kind, scope, inside(target, scope))


def inside(name: Name, scope: Scope) -> Scope:
    """The scope of a name's definition."""
    if name in scope.names:
        raise CannotCalculate(f"the name {name.name} is defined by itself", REF)
    return Scope(True, scope.cut, {}, (*scope.names, name))


def _target(draft: Draft, text: str, in_name: bool) -> Known[Area | list[Area] | Name | CellError]:
    book = draft.book

    def find(formula: Formula, further: int = 0) -> Area | list[Area] | Name | CellError:
        _, row, column = place = formula.place
        # A name's relative references are stored as seen from A1.
        down, across = (row - 1, column - 1) if in_name else formula.shift
        return resolve(book, text, place, (down + further, across + further))

    target = find(draft.formula.value)
    by_place = "[" in text and (text[0] == "[" or "@" in text or "#this row" in text.lower())
    if not by_place and target == find(draft.formula.value, 1):
        return Known(target)
    known = draft.derive(find, draft.formula)
    draft.ask(_unless_area, known)
    return known if isinstance(target, Area) else Known(target)


def _unless_area(target: object) -> object:
    """What a moving reference has to keep: its sheet, or all of it if it is no area."""
    return target.sheet if isinstance(target, Area) else target


def definition(draft: Draft, node: Node, kind: str, scope: Scope, own: Scope) -> Term:
    """Write out a name or a variable. Its own arithmetic is always on arrays."""
    if draft.count > _MAX_TERMS:
        raise CannotCalculate("the formula is too long once its names are written out")
    term = draft.term(node, kind if kind in "Rmu" else "r", own._replace(array=True))
    if term.area and term.many and kind == "v" and not scope.array:
        draft.reads.pop()
        return cells(draft, term.area, kind, scope)
    return computed(draft, term, kind, scope) if term.is_reference else term


def cells(draft: Draft, area: Known[Area], kind: str, scope: Scope) -> Term:
    """Read cells that are known before calculation."""
    used = area
    is_ordinary = draft.spelling(area) is not None
    many, is_whole = _reach(area.value) if is_ordinary else draft.ask(_reach, area)
    if many and kind == "v" and not scope.array:
        return _cell_in_line(draft, area, scope)
    if many and kind != "R" and not is_ordinary:
        used = draft.derive(draft.cells.bounded, area) if is_whole else area
        if draft.ask(_is_too_large, used):
            raise CannotCalculate(f"{area.value.a1} has more than {limits.MAX_CELLS:,} cells")
    draft.reads.append(used)
    return Term(address(draft, used), many, True, area, extent=used if many else None)


def address(draft: Draft, area: Known[Area]) -> str:
    """Cells as the engine names them. It parses copies only once if ``$`` is where it belongs."""
    if spelling := draft.spelling(area):
        return f"{engine.sheet_name(area.value.sheet)}!{spelling}"
    if area.slot is not None:
        return draft.write(engine.address, area)
    sheet, top, left, bottom, right = area.value
    end = f":${column_letters(right)}${bottom}" if area.value.size > 1 else ""
    return f"{engine.sheet_name(sheet)}!${column_letters(left)}${top}{end}"


def _reach(area: Area) -> tuple[bool, bool]:
    """Whether it is many cells, and whether they run to the sheet's end."""
    _, top, left, bottom, right = area
    return top != bottom or left != right, bottom == LAST_ROW or right == LAST_COLUMN


def _is_too_large(area: Area) -> bool:
    return area.size > limits.MAX_CELLS


def _cell_in_line(draft: Draft, area: Known[Area], scope: Scope) -> Term:
    """Excel's implicit intersection: the range's cell in the formula's row or column."""
    cell = draft.derive(_in_line, area, draft.formula)
    if draft.ask(_holds, area, cell):
        draft.note_cut(scope.cut)
        return cells(draft, cell, "v", scope)
    draft.note_cut(scope.cut and Cut.UNMEANT)
    name = draft.ask(_a1, area)
    reason = f"{name} stands where one value is needed: enter the formula as an array"
    return draft.fault(CellError(VALUE, reason))


def _in_line(area: Area, formula: Formula) -> Area:
    _, row, column = formula.place
    row, column = area.top if area.height == 1 else row, area.left if area.width == 1 else column
    return Area(area.sheet, row, column, row, column)


def _holds(area: Area, cell: Area) -> bool:
    return area.holds(cell.corner)


def _a1(area: Area) -> str:
    return area.a1


def computed(draft: Draft, term: Term, kind: str, scope: Scope, wide: bool = False) -> Term:
    """A reference that is not known before calculation. ``wide``: it looks like a range."""
    if not term.many or kind != "v" or scope.array:
        return term
    if wide:
        draft.note_cut(scope.cut)
    return Term(f"@{term.text}", rank=UNARY)


def between(draft: Draft, node: Node, kind: str, scope: Scope) -> Term:
    """The operator ``:``."""
    known = len(draft.reads)
    left, right = (draft.term(node[side], "R", scope) for side in ("left", "right"))
    if left.area and right.area and left.area.value.sheet == right.area.value.sheet:
        forget(draft, left, right)
        return cells(draft, draft.derive(Area.span, left.area, right.area), kind, scope)
    # On its own, the engine gives #REF! for such a range in NPV or in arithmetic. And unless
    # OFFSET is round it, it waits only for the cells that the two ends name.
    named = draft.reads[known:]
    by_sheet = [
        [area for area in named if area.value.sheet == sheet]
        for sheet in sorted({area.value.sheet for area in named})
    ]
    text = f"{left.operand(ATOM)}:{right.operand(ATOM)}"
    covered = not roams(text) and all(draft.ask(_one_holds_all, *areas) for areas in by_sheet)
    if "INDIRECT(" in text:
        draft.may_read += map(Known, draft.cells.everywhere)
    else:
        draft.may_read += (draft.derive(_around, *areas) for areas in by_sheet)
    term = Term(f"{'INDEX' if covered else 'OFFSET'}({text},0,0)", True, True)
    return computed(draft, term, kind, scope, wide=True)


def _around(*areas: Area) -> Area:
    return reduce(Area.span, areas)


def _one_holds_all(*areas: Area) -> bool:
    return _around(*areas) in areas


def once(text: str) -> str:
    """A callback's argument. The engine would work a choice out twice: as cells, then as values."""
    is_choice = text.startswith(("IF(", "IFS(", "CHOOSE("))
    return f"LET(x_,{text},x_)" if is_choice and not roams(text) else text


def roams(text: str) -> bool:
    return "OFFSET(" in text or "INDIRECT(" in text


def forget(draft: Draft, *terms: Term) -> None:
    """Take back the reading of cells that were named only for their place."""
    for term in terms:
        if term.area in draft.reads:
            draft.reads.remove(term.area)


def placed(draft: Draft, node: Node, scope: Scope) -> Term:
    """A reference of which only the place is wanted."""
    term = draft.term(node, "R", scope)
    forget(draft, term)
    return term


def intersection(draft: Draft, node: Node, kind: str, scope: Scope) -> Term:
    """The operator that is a space."""
    left, right = (placed(draft, node[side], scope).area for side in ("left", "right"))
    if left is None or right is None:
        raise CannotCalculate("the engine cannot intersect ranges that are computed")
    common = draft.derive(Area.overlap, left, right)
    draft.ask(_unless_area, common)
    if common.value is None:
        return draft.fault(CellError("#NULL!", "the two ranges have no cell in common"))
    return cells(draft, Known(common.value, common.slot), kind, scope)


def union(draft: Draft, node: Node, kind: str, scope: Scope) -> Term:
    """The operator ``,``."""
    return _several([draft.term(node[side], "m", scope) for side in ("left", "right")], kind)


def _several(terms: list[Term], kind: str) -> Term:
    if kind not in "mu":
        raise CannotCalculate("the engine cannot use a union or a range across sheets there")
    text = ",".join(term.text for term in terms)
    return Term(text if kind == "m" else f"X_JOINED({text})", many=True)


def spill(draft: Draft, node: Node, kind: str, scope: Scope) -> Term:
    """The operator ``#``."""
    named = draft.term(node, "R", scope).area
    if named is None:
        raise CannotCalculate("the engine cannot find a spill from a computed reference")
    corner = draft.ask(Area._make, named)
    if corner.corner not in draft.cells.arrays:
        return draft.fault(CellError(REF, f"nothing spills from {corner.a1}"))
    draft.result.spills += (corner.corner,)
    return cells(draft, Known(draft.cells.arrays[corner.corner]), kind, scope._replace(array=True))
