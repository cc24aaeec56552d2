"""Python values as the words and shapes that an operation takes."""
from __future__ import annotations

import numbers
import os
import tempfile
from contextlib import ExitStack
from typing import Any

from ._classifier import as_rows
from ._errors import InputError
from ._shape import brep_of, check_not_null, encode, is_freecad
from ._table import Option

# The options that name a table of numbers, with its width.
_TABLES = {"points": 3, "rays": 6}


def _is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def _is_sequence(value: Any) -> bool:
    if isinstance(value, (str, bytes, dict)) or getattr(value, "ndim", 1) == 0:
        return False
    return hasattr(value, "__len__") and hasattr(value, "__getitem__")


def _depth(value: Any) -> int:
    return 1 + _depth(value[0]) if _is_sequence(value) and len(value) > 0 else 0


def _commas(value: Any, option: Option) -> str:
    if _is_path(value):
        return os.fsdecode(value)
    if _is_sequence(value):
        return ",".join(_commas(item, option) for item in value)
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        exact = isinstance(value, numbers.Rational) and (option.kind != "number" or value.denominator == 1)
        return str(value) if exact else repr(float(value))
    if hasattr(value, "free_symbols"):  # A SymPy expression.
        return str(value).replace("**", "^")
    if hasattr(value, "getValueAs"):  # A FreeCAD quantity, in millimetres or degrees.
        return repr(value.Value)
    raise InputError(f"{option.keyword}: expected {option.placeholder} as numbers or text, "
                     f"but got {type(value).__name__}")


class Arguments:
    """Collects the values of one call. Temporary files last until `cleanup` closes."""

    def __init__(self, cleanup: ExitStack) -> None:
        self.values: dict[str, list[bytes]] = {"json": [b""]}
        self._shapes: dict[str, Any] = {}
        self._cleanup = cleanup

    def add(self, option: Option, value: Any) -> None:
        if option.kind == "toggle":
            if value not in (True, False):
                raise InputError(f"{option.keyword}: expected True or False, but got {value!r:.60}")
            words = [""] if value else []
        elif option.kind == "shape":
            words = [self._shape(option, value)]
        elif option.name in _TABLES and not _is_path(value):
            words = [self._table(option, value)]
        else:
            several = option.repeatable and _is_sequence(value) and (
                len(value) == 0 or _is_path(value[0]) or _depth(value) > (2 if option.has_groups else 1))
            words = [self._word(option, item) for item in (value if several else [value])]
        if words:
            self.values[option.name] = [encode(word) for word in words]

    def parcels(self) -> list[tuple[bytes, list[str]]]:
        """FreeCAD's shapes travel in one compound, in which an edge still belongs to its solid."""
        shapes = dict(self._shapes)
        parcels = []
        together = [name for name, shape in shapes.items() if is_freecad(shape)]
        if len(together) > 1:
            import Part  # type: ignore[import]

            for name in together:
                check_not_null(shapes[name])
            compound = Part.makeCompound([shapes.pop(name) for name in together])
            parcels.append((brep_of(compound, "mm"), together))
        return parcels + [(brep_of(shape, "mm"), [name]) for name, shape in shapes.items()]

    @staticmethod
    def _word(option: Option, value: Any) -> str:
        if option.has_groups and _depth(value) > 1:
            return ":".join(_commas(group, option) for group in value)
        return _commas(value, option)

    def _shape(self, option: Option, value: Any) -> str:
        if isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], numbers.Integral):
            return f"{self._shape(option, value[0])}:{value[1]}"
        if _is_path(value):
            return os.fsdecode(value)
        for name, shape in self._shapes.items():
            if shape is value:
                return name
        self._shapes[option.keyword] = value
        return option.keyword

    def _table(self, option: Option, value: Any) -> str:
        import numpy

        width = _TABLES[option.name]
        path = os.path.join(self._cleanup.enter_context(tempfile.TemporaryDirectory()), option.name + ".npy")
        numpy.save(path, as_rows(value, width, option.keyword).reshape(-1, width))
        return path
