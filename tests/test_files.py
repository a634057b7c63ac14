"""A file is written whole or not at all."""

import errno
import os
import sys

import pytest

from lcc_xl.errors import UserError
from lcc_xl.files import write_whole

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files")


@pytest.fixture
def book(tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(b"old")
    return path


def test_replaces_a_file_and_leaves_nothing_beside_it(book):
    write_whole(book, b"new")
    assert book.read_bytes() == b"new"
    assert list(book.parent.iterdir()) == [book]


def test_a_full_disk_leaves_the_old_file(book, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(UserError, match="No space left"):
        write_whole(book, b"new")
    assert book.read_bytes() == b"old"
    assert list(book.parent.iterdir()) == [book]


@pytest.mark.parametrize(
    ("lock", "program"), [("~$book.xlsx", "Excel"), (".~lock.book.xlsx#", "LibreOffice")]
)
def test_refuses_a_file_that_is_open(book, lock, program):
    book.with_name(lock).touch()
    with pytest.raises(UserError, match=f"open in {program}"):
        write_whole(book, b"new")
    assert book.read_bytes() == b"old"


def test_refuses_a_read_only_file(book):
    book.chmod(0o444)
    with pytest.raises(UserError, match="read-only"):
        write_whole(book, b"new")


def test_refuses_a_folder_and_a_missing_folder(tmp_path):
    with pytest.raises(UserError, match="it is a folder"):
        write_whole(tmp_path, b"new")
    with pytest.raises(UserError, match="there is no folder"):
        write_whole(tmp_path / "absent" / "book.xlsx", b"new")


@posix_only
def test_keeps_permissions_and_links(book):
    book.chmod(0o600)
    link = book.with_name("link.xlsx")
    link.symlink_to(book)
    write_whole(link, b"new")
    assert link.is_symlink()
    assert book.read_bytes() == b"new"
    assert book.stat().st_mode & 0o777 == 0o600
