"""Run real LibreOffice from a test, in a profile of the test's own."""

from __future__ import annotations

import os
import signal
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path

import pytest
from lxml import etree

from lcc_xl.hosts.libreoffice.locations import find_soffice

TIME_OUT = 300
_OOR = "http://openoffice.org/2001/registry"
_ALWAYS_RECALCULATE = f"""
<item xmlns:oor="{_OOR}" oor:path="/org.openoffice.Office.Calc/Formula/Load">
  <prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
  <prop oor:name="ODFRecalcMode" oor:op="fuse"><value>0</value></prop>
</item>
"""


def soffice() -> Path:
    """The program's path. Without it the test is skipped, except in CI, where it fails."""
    program = find_soffice()
    if program is None:
        if os.environ.get("CI"):
            pytest.fail("LibreOffice is not installed, and CI must not skip its tests")
        pytest.skip("LibreOffice is not installed")
    return program


def run(profile: Path, arguments: Sequence[str]) -> str:
    """Run it once with no window, with the profile's settings as they are; give its output."""
    command = [soffice(), f"-env:UserInstallation={profile.resolve().as_uri()}", "--headless"]
    with subprocess.Popen(
        [*command, *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            output, _ = process.communicate(timeout=TIME_OUT)
        except BaseException:
            # `soffice` is only a launcher: the office itself is a child in the same group.
            if hasattr(os, "killpg"):
                os.killpg(process.pid, signal.SIGKILL)
            process.kill()
            raise
    assert process.returncode == 0, f"LibreOffice ended with {process.returncode}: {output}"
    return output


def convert_all(
    paths: Iterable[Path], outdir: Path, profile: Path, to: str = "xlsx", recalculate: bool = True
) -> list[Path]:
    """Convert files in one start, calculating every formula afresh whatever values are stored.

    With ``recalculate`` false the profile is left as it is, as when a user opens the files.
    """
    sources = [path.resolve() for path in paths]
    results = [outdir.resolve() / f"{path.stem}.{to.partition(':')[0]}" for path in sources]
    assert len(set(results)) == len(results), "two files have the same name"
    assert not set(results) & set(sources), "a result would replace its source"
    for result in results:
        result.unlink(missing_ok=True)
    if recalculate:
        _always_recalculate(profile)
    output = run(profile, ["--convert-to", to, "--outdir", str(outdir), *map(str, sources)])
    missing = [result.name for result in results if not result.exists()]
    assert not missing, f"LibreOffice did not write {missing}: {output}"
    return results


def convert(path: Path, outdir: Path, profile: Path, to: str = "xlsx") -> Path:
    """Convert one file, calculating every formula afresh, and give the new file's path."""
    return convert_all([path], outdir, profile, to)[0]


def _always_recalculate(profile: Path) -> None:
    path = profile / "user" / "registrymodifications.xcu"
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.exists():
        items = etree.fromstring(path.read_bytes())
    else:
        items = etree.Element(f"{{{_OOR}}}items", nsmap={"oor": _OOR})
    items.append(etree.fromstring(_ALWAYS_RECALCULATE))
    path.write_bytes(etree.tostring(items, encoding="UTF-8", xml_declaration=True))
