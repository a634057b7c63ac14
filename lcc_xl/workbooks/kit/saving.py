"""Save an openpyxl workbook so that it passes the schema and gives the same bytes each time."""

from __future__ import annotations

import io
import zipfile
from datetime import datetime

from lxml import etree
from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

_FIXED_TIME = (2026, 1, 1, 0, 0, 0)
#: The order that the schema gives a font's elements, which openpyxl does not keep.
_FONT_ORDER = ("b", "i", "strike", "u", "vertAlign", "sz", "color", "name", "family", "scheme")


def to_bytes(workbook: Workbook, title: str) -> bytes:
    """The workbook's file."""
    properties = workbook.properties
    properties.title, properties.creator = title, "lcc_xl"
    properties.created = properties.modified = datetime(*_FIXED_TIME)
    draft, final = io.BytesIO(), io.BytesIO()
    # Workbook.save would stamp the file with the time of day.
    ExcelWriter(workbook, zipfile.ZipFile(draft, "w")).save()
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(final, "w") as target:
        for name in source.namelist():
            part = _order_fonts(source.read(name)) if name == "xl/styles.xml" else source.read(name)
            entry = zipfile.ZipInfo(name, _FIXED_TIME)
            entry.create_system = 0
            target.writestr(entry, part, zipfile.ZIP_DEFLATED)
    return final.getvalue()


def _order_fonts(styles: bytes) -> bytes:
    root = etree.fromstring(styles)
    for font in root.iter("{*}font"):
        font[:] = sorted(font, key=lambda part: _FONT_ORDER.index(etree.QName(part).localname))
    return etree.tostring(root)
