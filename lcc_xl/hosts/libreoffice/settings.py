"""The setting "Recalculation on File Load" for Excel files, in a profile that is not in use.

By default Calc keeps the values stored in an .xlsx, except those of array formulas and the like.
A cell that depends on one of those then keeps its old value when an input changes. Calculating
the whole file as it opens prevents that.
"""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from lxml import etree

from lcc_xl.errors import UserError
from lcc_xl.files import write_whole

FILE = Path("user", "registrymodifications.xcu")
ALWAYS = "0"

_OOR = "http://openoffice.org/2001/registry"
_GROUP = "/org.openoffice.Office.Calc/Formula/Load"
_NAME = "OOXMLRecalcMode"


def recalculation(profile: Path) -> str:
    """The setting's value, or "" if the user has never set it."""
    found = _properties(_read(profile))
    return (found[-1].findtext("value") or "") if found else ""


def set_recalculation(profile: Path, value: str) -> None:
    """Set it, or with "" go back to LibreOffice's default. Every other setting is kept."""
    items = _read(profile)
    for item in list(items):
        for earlier in _properties([item]):
            item.remove(earlier)
            if len(item) == 0:
                items.remove(item)
    if value:
        item = etree.SubElement(items, "item", {f"{{{_OOR}}}path": _GROUP})
        setting = etree.SubElement(
            item, "prop", {f"{{{_OOR}}}name": _NAME, f"{{{_OOR}}}op": "fuse"}
        )
        etree.SubElement(setting, "value").text = value
    (profile / FILE).parent.mkdir(parents=True, exist_ok=True)
    write_whole(profile / FILE, etree.tostring(items, encoding="UTF-8", xml_declaration=True))


def parse(path: Path) -> etree._Element:
    """The root of one of a profile's XML files."""
    try:
        return etree.fromstring(path.read_bytes())
    except etree.XMLSyntaxError as error:
        raise UserError(f"{path} is damaged: {error.msg}") from error


def _read(profile: Path) -> etree._Element:
    if (profile / FILE).exists():
        return parse(profile / FILE)
    return etree.Element(f"{{{_OOR}}}items", nsmap={"oor": _OOR})


def _properties(items: Iterable[etree._Element]) -> list[etree._Element]:
    return [
        setting
        for item in items
        if item.get(f"{{{_OOR}}}path") == _GROUP
        for setting in item
        if setting.get(f"{{{_OOR}}}name") == _NAME
    ]
