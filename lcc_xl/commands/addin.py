"""``lcc-xl addin``: build the Excel add-in as a file."""

from __future__ import annotations

import argparse
from pathlib import Path, PureWindowsPath

from lcc_xl.commands import Subcommands
from lcc_xl.errors import UserError

#: For a build on another system with no --python: where the install page makes an environment.
USUAL_PYTHON = r"C:\lcc-xl\Scripts\python.exe"


def register(commands: Subcommands) -> None:
    """Add the command."""
    parser = commands.add_parser(
        "addin",
        help="build the Excel add-in as a file",
        description="Build the add-in for Excel for Windows without installing it.",
    )
    parser.add_argument("file", metavar="FILE", type=Path, help="the .xlam file to write")
    parser.add_argument(
        "--python",
        metavar="EXE",
        help="the Windows Python that the add-in starts, with the same versions of lcc-xl and "
        f"xlwings as here (default: this Python on Windows, elsewhere {USUAL_PYTHON})",
    )
    parser.add_argument(
        "--force", action="store_true", help="replace FILE even if it is not an lcc-xl add-in"
    )
    parser.set_defaults(run=run)


def template_titles() -> dict[str, str]:
    """What the ribbon offers: each template's title by its name."""
    from lcc_xl.workbooks.registry import TEMPLATES

    return {name: template.title for name, template in TEMPLATES.items()}


def run(arguments: argparse.Namespace) -> int:
    """Write the file."""
    from lcc_xl.files import write_whole
    from lcc_xl.hosts.excel import addin, installation
    from lcc_xl.hosts.excel.launch import Launch

    file: Path = arguments.file
    if file.suffix.lower() != ".xlam":
        raise UserError(f"{file} must end in .xlam, or Excel will not load it")
    if file.is_file() and not (arguments.force or addin.is_ours(file)):
        raise UserError(f"{file} exists and is not an lcc-xl add-in: use --force to replace it")
    if arguments.python is not None:
        launch = Launch(PureWindowsPath(arguments.python))
    elif installation.is_supported():
        launch = installation.own_launch()
    else:
        launch = Launch(PureWindowsPath(USUAL_PYTHON))
    write_whole(file, addin.build(launch, template_titles()))
    print(f"Wrote {file}. In Excel for Windows it starts {launch.python}")
    return 0
