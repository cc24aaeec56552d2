"""Writes the package's type stub from the table of operations. usage: python3 -m cubica._stub FILE"""
import pathlib
import sys
import textwrap

from ._table import Operation, Option, operations, python_name

HEAD = '''\
# Written by the build from the table of operations.
from typing import Any, Optional, Sequence, SupportsFloat, Union

from numpy.typing import NDArray

from ._classifier import Classifier as Classifier
from ._errors import Error as Error, GeometryError as GeometryError, InputError as InputError
from ._shape import Path, Shape as Shape, ShapeLike

__version__: str

_Part = Union[ShapeLike, tuple[ShapeLike, int]]
_Value = Union[Path, SupportsFloat, Sequence[Any], NDArray[Any]]
'''
TYPES = {"number": "SupportsFloat", "integer": "int", "text": "_Value", "shape": "_Part",
         "equation": "Union[str, SupportsFloat]"}


def parameter(option: Option) -> str:
    annotation = "bool" if option.kind == "toggle" else f"Optional[{TYPES[option.kind]}]"
    return f"{option.keyword}: {annotation} = ..."


def declaration(operation: Operation) -> str:
    parameters = [parameter(option) for option in operation.options]
    parameters.insert(sum(option.positional for option in operation.options), "*")
    result = "Shape" if operation.makes_shape else "dict[str, Any]"
    if any(option.name == "batch" for option in operation.options):
        result = "Union[Shape, Any]"
    rows = "".join(f"    {row},\n" for row in parameters)
    docstring = textwrap.indent(f'"""{operation.docstring()}\n"""', "    ")
    return f"\ndef {python_name(operation.name)}(\n{rows}) -> {result}:\n{docstring}\n"


if __name__ == "__main__":
    pathlib.Path(sys.argv[1]).write_text(HEAD + "".join(map(declaration, operations())), encoding="utf-8")
