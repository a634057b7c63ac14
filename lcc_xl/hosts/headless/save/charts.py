"""Refresh the copies of cell values that charts keep, which previews draw from."""

from __future__ import annotations

import re
from contextlib import ExitStack
from itertools import chain

from lxml import etree

from lcc_xl.functions.values import Cell, CellError
from lcc_xl.hosts.headless.builtins.corrections import as_shown, as_text
from lcc_xl.hosts.headless.calculate import asides
from lcc_xl.hosts.headless.calculate.calculation import Calculation
from lcc_xl.xlsx.cell_xml import encode_text, number_text
from lcc_xl.xlsx.package import Element, remove, sibling_tag

_CHART = re.compile(r".*/charts/chart[^/]*\.xml", re.IGNORECASE)


def refresh(calculation: Calculation) -> None:
    """A chart that keeps no copy, or whose copies are right, stays as it is."""
    package = calculation.book.package
    with ExitStack() as stack:
        parts = [part for part in package.parts if _CHART.fullmatch(part)]
        roots = [stack.enter_context(package.editing(part)) for part in parts]
        tags = "{*}numCache", "{*}strCache", "{*}multiLvlStrCache"
        sources = {cache: _ranges(cache) for root in roots for cache in root.iter(*tags)}
        texts = list(dict.fromkeys(text for ranges in sources.values() for text in ranges))
        results = asides.several(calculation, map(asides.formula, texts))
        found = {t: r for t, r in zip(texts, results, strict=True) if isinstance(r, asides.Aside)}
        live = {text for text, result in found.items() if _is_live(calculation, result)}
        for cache, ranges in sources.items():
            if all(text in found for text in ranges) and not live.isdisjoint(ranges):
                _refresh(cache, [found[text].rows for text in ranges])


def _ranges(cache: Element) -> list[str]:
    """Several ranges are written in brackets, with commas between them."""
    source = next(cache.itersiblings("{*}f", preceding=True), None)
    return [] if source is None else re.findall(r"(?:'[^']*'|[^,()'])+", source.text or "")


def _is_live(calculation: Calculation, result: asides.Aside) -> bool:
    """Whether it may rest on a cell that was calculated or set."""
    values, changes = calculation.values, calculation.changes
    return any(
        any(map(area.holds, chain(values, changes)))
        if area.size > len(values)
        else any(place in values or place in changes for place in area.places())
        for area in result.reads
    )


def _refresh(cache: Element, grids: list[list[list[Cell]]]) -> None:
    if cache.tag.endswith("multiLvlStrCache") or any(len(g) > 1 < len(g[0]) for g in grids):
        remove(cache)  # The program that opens the file builds it again.
        return
    cells = [cell for grid in grids for row in grid for cell in row]
    numeric = cache.tag.endswith("numCache")
    texts = {str(index): _text(cell, numeric) for index, cell in enumerate(cells)}
    points = {index: text for index, text in texts.items() if text is not None}
    old = {point.get("idx", ""): point for point in cache.iterfind("{*}pt")}
    if old.keys() == points.keys() and all(_same(old[i], text) for i, text in points.items()):
        return
    for element in [*old.values(), *cache.iterfind("{*}ptCount")]:
        remove(element)
    count, point, value = (sibling_tag(cache, name) for name in ("ptCount", "pt", "v"))
    etree.SubElement(cache, count, val=str(len(cells)))
    for index, text in points.items():
        fresh = etree.SubElement(cache, point, idx=index)
        if index in old:
            fresh.attrib.update(old[index].attrib)
        etree.SubElement(fresh, value).text = text
    cache.extend(cache.findall("{*}extLst"))  # It has to stay last.


def _text(cell: Cell, numeric: bool) -> str | None:
    if isinstance(cell, float):
        return number_text(cell) if numeric else as_text(cell)
    if isinstance(cell, CellError):
        return cell.code if not numeric or cell.code == "#N/A" else None
    if cell is None or numeric:
        return None
    return encode_text(cell) if isinstance(cell, str) else str(cell).upper()


def _same(point: Element, text: str) -> bool:
    old = point.findtext("{*}v", "")
    try:
        return as_shown(float(old)) == as_shown(float(text))
    except ValueError:
        return old == text
