"""What users' formulas, scripts and files may rely on is listed in public_surface.txt."""

import inspect
from pathlib import Path

import lcc_xl
from lcc_xl import cli
from lcc_xl.functions.catalogue import CATALOGUE
from lcc_xl.workbooks.registry import TEMPLATES
from tests.workbooks.books import opened


def surface():
    for function in CATALOGUE.values():
        yield f"cell {function.signature}"
    for name in lcc_xl.__all__:
        value = getattr(lcc_xl, name)
        if inspect.isclass(value):
            yield f"python class {name}({value.__base__.__name__})"
        else:
            parameters = inspect.signature(value).parameters.values()
            plain = ", ".join(str(each.replace(annotation=each.empty)) for each in parameters)
            yield f"python {name}({plain})"
    [commands] = cli._parser()._subparsers._group_actions
    for command, parser in commands.choices.items():
        for action in parser._actions:
            if action.dest != "help":
                yield f"command {command} {' '.join(action.option_strings) or action.metavar}"
        yield f"command {command}"
    for name, template in TEMPLATES.items():
        for addin in (True, False):
            yield from (f"name {name} {defined}" for defined in opened(name, addin).defined_names)
        if template.form:
            yield from (f"column {name} {key}" for key in template.form.by_key)


def test_the_surface_is_the_listed_one():
    lines = Path(__file__).with_name("public_surface.txt").read_text(encoding="utf-8").splitlines()
    listed, present = {line for line in lines if not line.startswith("#")}, set(surface())
    assert sorted(listed - present) == [], "users rely on these: put them back"
    assert sorted(present - listed) == [], "list these, if they are to stay for good"
