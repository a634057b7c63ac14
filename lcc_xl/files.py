"""Writing a file whole or not at all."""

from __future__ import annotations

import contextlib
import os
import shutil
from pathlib import Path

from lcc_xl.errors import UserError


def write_whole(path: Path, data: bytes) -> None:
    """Put ``data`` at ``path``, leaving any earlier file there intact if that fails.

    A file that is replaced keeps its permissions, and a symbolic link is written through.

    Raises
    ------
    UserError
        If the file is open in a spreadsheet program, is read-only or cannot be written.
    """
    check_writable(path)
    target = path.resolve()
    draft = target.with_name(f".lcc-xl-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except PermissionError as error:
        raise UserError(
            f"cannot write {path}: it is open in another program, or you may not write there"
        ) from error
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def check_writable(path: Path) -> None:
    """Raise the `UserError` that `write_whole` would, as far as it can be known beforehand."""
    target = path.resolve()
    if target.is_dir():
        raise UserError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise UserError(f"cannot write {path}: there is no folder {path.parent}")
    if not target.exists():
        return
    if not target.is_file():
        raise UserError(f"cannot write {path}: it is not an ordinary file")
    # Renaming over a file ignores both its read-only flag and these programs' locks.
    for program, lock in (("Excel", f"~${target.name}"), ("LibreOffice", f".~lock.{target.name}#")):
        if os.path.lexists(target.with_name(lock)):
            raise UserError(
                f"cannot write {path}: it is open in {program}; "
                f"close it there, or delete {lock} if it is not"
            )
    if not target.stat().st_mode & 0o222 or not os.access(target, os.W_OK):
        raise UserError(f"cannot write {path}: it is read-only")
