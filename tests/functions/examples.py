"""Each function's example as cell values."""

import ast
import re

from lcc_xl.functions.catalogue import CATALOGUE


def arguments_of(function):
    """The example's arguments, padded with ``None`` for those that it leaves out."""
    text = re.sub(r"([\d.]+)%", r"\1e-2", function.example_arguments)
    text = text.replace("{", "[[").replace("}", "]]").replace(";", "],[")

    def as_cells(value):
        if isinstance(value, list):
            return [as_cells(each) for each in value]
        return value if isinstance(value, str) else float(value)

    arguments = as_cells(ast.literal_eval(f"[{text}]"))
    return arguments + [None] * (len(function.parameters) - len(arguments))


def with_first_cell(argument, cell):
    if not isinstance(argument, list):
        return cell
    return [[cell, *argument[0][1:]], *argument[1:]]


def cells_of(result):
    return [cell for row in result for cell in row] if isinstance(result, list) else [result]


def call(name, *arguments):
    return CATALOGUE[name].call(arguments)


def column(*cells):
    return [[cell] for cell in cells]
