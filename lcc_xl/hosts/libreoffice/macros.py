"""The two files that go into a LibreOffice profile: the Basic module and the bridge script."""

from __future__ import annotations

from importlib import resources
from pathlib import Path

from lxml import etree

from lcc_xl.functions.catalogue import CATALOGUE
from lcc_xl.hosts.interpreter import ISOLATION

MODULE = "LccXl"
SCRIPT = "lcc_xl_bridge.py"
WORKER = "lcc_xl.hosts.libreoffice.worker"
#: Tells our files from a user's own of the same name.
MARK = "Written by lcc-xl install; lcc-xl uninstall removes it."

_NAMESPACE = "http://openoffice.org/2000/script"


def basic_module() -> bytes:
    """The .xba file, with a function for each of the catalogue's."""
    parts = [f"' {MARK}", _source("forward.bas").replace("{script}", SCRIPT)]
    parts += [
        f"Function {name}(ParamArray given())\n"
        f'    {name} = LccXlCall("{name}", given)\nEnd Function\n'
        for name in CATALOGUE
    ]
    module = etree.Element(f"{{{_NAMESPACE}}}module", nsmap={"script": _NAMESPACE})
    module.set(f"{{{_NAMESPACE}}}name", MODULE)
    module.set(f"{{{_NAMESPACE}}}language", "StarBasic")
    module.text = "\n".join(parts)
    return etree.tostring(module, encoding="UTF-8", xml_declaration=True)


def bridge_script(python: Path) -> bytes:
    """The script for LibreOffice's own Python, set to start ``python``."""
    command = [str(python), *ISOLATION, "-m", WORKER]
    return f"# {MARK}\n{_source('bridge.py')}\nWORKER = Worker({command!a})\n".encode()


def _source(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")
