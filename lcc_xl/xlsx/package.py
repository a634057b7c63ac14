"""The zip container of a workbook: its parts and the relationships between them."""

from __future__ import annotations

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias
from urllib.parse import unquote

from lxml import etree

from lcc_xl.errors import UserError
from lcc_xl.xlsx import limits
from lcc_xl.xlsx.zipping import pack

#: A workbook's bytes, or the parts of one that has not been zipped yet.
File: TypeAlias = bytes | dict[str, bytes]
Element: TypeAlias = etree._Element

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_CONTENT_TYPES = "[Content_Types].xml"
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_CHUNK = 1 << 20


class Link(NamedTuple):
    """A relationship. ``kind`` is the last word of its type, such as ``worksheet``."""

    id: str
    kind: str
    target: str


def damaged(detail: str) -> UserError:
    return UserError(f"the workbook is damaged or cut short: {detail}")


def parse_xml(data: bytes, part: str) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise damaged(f"{part} is not valid XML") from error
    if root.getroottree().docinfo.internalDTD is not None:
        raise damaged(f"{part} has a document type, which a workbook may not")
    return root


def serialise(root: Element) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, standalone=True)


def sibling_tag(element: Element, name: str) -> str:
    """The tag ``name`` in the namespace of ``element``."""
    namespace, brace, _ = element.tag.rpartition("}")
    return namespace + brace + name


def link_id(element: Element) -> str:
    """The element's ``r:id``, in the transitional namespace or the strict one."""
    return next((str(value) for key, value in element.items() if str(key).endswith("}id")), "")


def is_on(element: Element | None, attribute: str) -> bool:
    return element is not None and element.get(attribute) in ("1", "true")


def remove(element: Element) -> None:
    parent = element.getparent()
    if parent is not None:
        parent.remove(element)


class Package:
    """The parts of a workbook, in memory. A part that is not replaced keeps its bytes."""

    def __init__(self, data: File) -> None:
        self.parts = data if isinstance(data, dict) else _unzipped(data)
        self._spellings = {name.lower(): name for name in self.parts}

    def read(self, part: str) -> bytes:
        if part not in self.parts:
            raise damaged(f"{part} is missing")
        return self.parts[part]

    def xml(self, part: str) -> Element:
        return parse_xml(self.read(part), part)

    @contextmanager
    def editing(self, part: str) -> Iterator[Element]:
        """A part's XML, which is written back if the block changed it."""
        root = self.xml(part)
        before = serialise(root)
        yield root
        if (after := serialise(root)) != before:
            self.parts[part] = after

    def links(self, source: str, kind: str | None = None) -> list[Link]:
        """The relationships of a part, or with ``""`` those of the package."""
        if _links_part(source) not in self.parts:
            return []
        links = []
        for element in self.xml(_links_part(source)).iter("{*}Relationship"):
            target = element.get("Target", "")
            if element.get("TargetMode") != "External":
                path = posixpath.join("/", posixpath.dirname(source), target)
                path = posixpath.normpath(path).lstrip("/")
                target = self._spellings.get(unquote(path).lower(), path)
            last_word = element.get("Type", "").rpartition("/")[2]
            links.append(Link(element.get("Id", ""), last_word, target))
        return [link for link in links if kind in (None, link.kind)]

    def add(self, source: str, kind: str, name: str, data: bytes) -> str:
        """Add a spreadsheet part in the folder of ``source``, linked from it; give its path."""
        part = posixpath.join(posixpath.dirname(source), name)
        self.parts[part] = data
        with self.editing(_links_part(source)) as root:
            tag = sibling_tag(root, "Relationship")
            etree.SubElement(root, tag, Id=kind, Type=f"{RELATIONSHIPS}/{kind}", Target=name)
        with self.editing(_CONTENT_TYPES) as root:
            content_type = f"application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"
            tag = sibling_tag(root, "Override")
            etree.SubElement(root, tag, PartName=f"/{part}", ContentType=content_type)
        return part

    def drop(self, source: str, link: Link) -> None:
        """Remove the part that ``source`` links to, and every mention of it."""
        self.parts.pop(link.target, None)
        self.parts.pop(_links_part(link.target), None)
        for part, key, value in (
            (_links_part(source), "Id", link.id),
            (_CONTENT_TYPES, "PartName", f"/{link.target}"),
        ):
            with self.editing(part) as root:
                for element in [element for element in root if element.get(key) == value]:
                    root.remove(element)

    def to_bytes(self) -> bytes:
        return pack(self.parts)


def _unzipped(data: bytes) -> dict[str, bytes]:
    _check_format(data)
    with _unzipping(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
        _check_entries(archive, entries)
        return {entry.filename: _read(archive, entry) for entry in entries}


def _links_part(source: str) -> str:
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _check_format(data: bytes) -> None:
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise UserError("the workbook is encrypted: save a copy with no password")
        raise UserError("the workbook is in the old .xls format: save it as .xlsx")
    if not data:
        raise UserError("the file is empty")
    if not data.startswith(b"PK"):
        raise UserError("the file is not an .xlsx or .xlsm workbook")


@contextmanager
def _unzipping() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OSError) as error:
        raise damaged("it cannot be unzipped") from error


def _check_entries(archive: zipfile.ZipFile, entries: list[zipfile.ZipInfo]) -> None:
    """Refuse what is encrypted or past a limit, before any part is held in memory."""
    if any(entry.flag_bits & 1 for entry in entries):
        raise UserError("the workbook is encrypted: save a copy with no password")
    if any(e.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for e in entries):
        raise damaged("it is compressed in a way that a workbook may not be")
    unpacked = sum(entry.file_size for entry in entries)
    limits.check_bytes(unpacked)
    if unpacked < len(b"<c/>") * limits.MAX_CELLS:
        return
    cells = 0
    for entry in entries:
        if "sheet" in entry.filename.lower():
            with archive.open(entry) as stream:
                while chunk := stream.read(_CHUNK):
                    marks = (b"<c ", b"<c>", b"<c/") if b"<c" in chunk else (b":c ",)
                    cells += sum(map(chunk.count, marks))
                    limits.check_cells(cells)


def _read(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    # A read with no size would unpack all that is there, whatever size the entry declares.
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)
