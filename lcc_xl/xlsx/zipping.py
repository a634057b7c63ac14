"""The zip container of a workbook or an add-in."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Mapping, Sequence
from typing import TypeAlias

#: A part's bytes, whole or in pieces.
Part: TypeAlias = bytes | Sequence[bytes | memoryview]

#: The default level takes three times as long, to save a fifth.
_LEVEL = 1
#: So many pieces are joined at a time, since a whole sheet's would double its memory.
_AT_ONCE = 4096


def pack(parts: Mapping[str, Part], compression: int = zipfile.ZIP_DEFLATED) -> bytes:
    """Zip the parts, to the same bytes every time."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", compression, compresslevel=_LEVEL) as archive:
        for name, data in parts.items():
            pieces = [data] if isinstance(data, bytes) else data
            with archive.open(name, "w") as stream:
                for start in range(0, len(pieces), _AT_ONCE):
                    stream.write(b"".join(pieces[start : start + _AT_ONCE]))
            archive.getinfo(name).create_system = 0
    return buffer.getvalue()


def size(part: Part) -> int:
    return len(part) if isinstance(part, bytes) else sum(map(len, part))
