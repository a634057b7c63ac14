"""Have real LibreOffice do to workbooks what a user would, in the steps of in_calc.bas."""

import shutil
from pathlib import Path

from lxml import etree

from lcc_xl.functions.values import CellError
from lcc_xl.hosts.libreoffice import installation, office
from tests.workbooks.books import by_address, example

KINDS = {"n": float, "s": lambda text: text or None, "e": lambda _: CellError("an error")}


def typing(sheet, cell, value):
    """The step that types a value into a cell, or clears it."""
    kind = "clear" if value is None else "text" if isinstance(value, str) else "number"
    return kind, sheet, cell, value


def entering(name, addin, changes, folder):
    """The steps that open a copy of a template's example and type these changes into it."""
    (book := folder / f"{name}.xlsx").write_bytes(example(name, addin))
    cells = by_address(name, changes).items()
    typed = [typing(*place.replace("'", "").split("!"), value) for place, value in cells]
    return [("open", book.as_uri()), ("hold",), *typed, ("release",)]


def follow(steps, addin, installed_profile, folder):
    """The cells that each reading step found."""
    profile = shutil.copytree(installed_profile, folder / "profile")
    if not addin:
        installation.uninstall(profile)  # By default, LibreOffice trusts the stored values.
    file = profile / "user/basic/Standard/Module1.xba"
    module = etree.parse(file)
    source = Path(__file__).with_suffix(".bas").read_text(encoding="ascii")
    module.getroot().text = source.replace("{folder}", folder.as_uri())
    module.write(file, encoding="UTF-8", xml_declaration=True)
    plan = "".join("\t".join(map(str, step)) + "\n" for step in steps)
    (folder / "plan.txt").write_text(plan, encoding="utf-8")
    office.run(profile, ["macro:///Standard.Module1.Follow"])
    *lines, last = (folder / "outcome.txt").read_text(encoding="utf-8").split("\n")
    assert last == "done", last
    return [[KINDS[cell[0]](cell[1:]) for cell in line.split("\t")] for line in lines]
