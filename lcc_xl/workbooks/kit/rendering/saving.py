"""Save an openpyxl workbook so that it passes the schema and gives the same bytes each time."""

from __future__ import annotations

import io
import zipfile
from datetime import datetime

from lxml import etree
from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml import constants

_FIXED_TIME = datetime(2026, 1, 1)
#: The order that the schema gives a font's elements, which openpyxl does not keep.
_FONT_ORDER = ("b", "i", "strike", "u", "vertAlign", "sz", "color", "name", "family", "scheme")
_MENDED = constants.ARC_STYLE, constants.ARC_CONTENT_TYPES, constants.ARC_WORKBOOK_RELS
_MAIN = f"{{{constants.SHEET_MAIN_NS}}}"


def to_parts(workbook: Workbook, title: str) -> dict[str, bytes]:
    """The parts of the workbook's file."""
    properties = workbook.properties
    properties.title, properties.creator = title, "lcc_xl"
    properties.created = properties.modified = _FIXED_TIME
    draft = io.BytesIO()
    # Workbook.save would stamp the file with the time of day.
    ExcelWriter(workbook, zipfile.ZipFile(draft, "w")).save()
    with zipfile.ZipFile(draft) as source:
        saved = {name: source.read(name) for name in source.namelist()}
    parts = {
        name: etree.fromstring(xml)
        for name, xml in saved.items()
        if name in _MENDED or b"<is>" in xml
    }
    for font in parts[constants.ARC_STYLE].iter(f"{_MAIN}font"):
        font[:] = sorted(font, key=lambda part: _FONT_ORDER.index(etree.QName(part).localname))
    if constants.ARC_SHARED_STRINGS not in saved:
        _share_strings(parts)
    return saved | {name: etree.tostring(root, encoding="utf-8") for name, root in parts.items()}


def _share_strings(parts: dict[str, etree._Element]) -> None:
    """Move inline text to a shared table, which is where spreadsheets and validators expect it."""
    table = etree.fromstring(f'<sst xmlns="{constants.SHEET_MAIN_NS}"/>')
    places: dict[str, int] = {}
    for root in parts.values():
        for inline in list(root.iter(f"{_MAIN}is")):
            cell, text = inline.getparent(), inline.findtext(f"{_MAIN}t", "")
            assert cell is not None
            cell.remove(inline)
            if text not in places:
                places[text] = len(places)
                inline.tag = f"{_MAIN}si"
                table.append(inline)
            cell.set("t", "s")
            etree.SubElement(cell, f"{_MAIN}v").text = str(places[text])
    parts[constants.ARC_SHARED_STRINGS] = table
    etree.SubElement(
        parts[constants.ARC_CONTENT_TYPES],
        f"{{{constants.CONTYPES_NS}}}Override",
        PartName=f"/{constants.ARC_SHARED_STRINGS}",
        ContentType=constants.SHARED_STRINGS,
    )
    etree.SubElement(
        parts[constants.ARC_WORKBOOK_RELS],
        f"{{{constants.PKG_REL_NS}}}Relationship",
        Id="rIdStrings",
        Type=f"{constants.REL_NS}/sharedStrings",
        Target="sharedStrings.xml",
    )
