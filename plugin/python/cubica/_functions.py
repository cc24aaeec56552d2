"""A function for each operation of the table."""
from __future__ import annotations

import inspect
import json
from contextlib import ExitStack
from typing import Any, Callable

from . import _cubica
from ._arguments import Arguments
from ._shape import Shape
from ._table import Operation, python_name


def _run(operation: Operation, given: dict[str, Any]) -> Any:
    with ExitStack() as cleanup:
        arguments = Arguments(cleanup)
        for option in operation.options:
            if given.get(option.keyword) is not None:
                arguments.add(option, given[option.keyword])
        output, brep, only_curves, curves, labels = _cubica.run(
            operation.name, arguments.values, arguments.parcels())
    reports = [json.loads(line) for line in output.split("\n") if line]
    if "batch" in arguments.values:
        return reports
    if not operation.makes_shape:
        return reports[0]

    shape = Shape(brep, given.get("unit") or "mm")
    shape.report, shape._only_curves, shape._labels = reports[0], only_curves, labels
    for curve_brep, name, colour in curves:
        curve = Shape(curve_brep, shape.unit)
        curve.name, curve.colour = name, tuple(colour)
        shape.curves.append(curve)
    return shape


def function_for(operation: Operation) -> Callable[..., Any]:
    signature = inspect.Signature([
        inspect.Parameter(
            option.keyword,
            inspect.Parameter.POSITIONAL_OR_KEYWORD if option.positional else inspect.Parameter.KEYWORD_ONLY,
            default=False if option.kind == "toggle" else None)
        for option in operation.options])

    def function(*positional: Any, **flags: Any) -> Any:
        try:
            given = signature.bind(*positional, **{python_name(flag): flags[flag] for flag in flags})
        except TypeError as error:
            raise TypeError(f"{operation.name}(): {error}") from None
        return _run(operation, given.arguments)

    function.__name__ = function.__qualname__ = python_name(operation.name)
    function.__module__ = "cubica"
    function.__doc__ = operation.docstring()
    setattr(function, "__signature__", signature)
    return function
