"""Shapes, held as BREP bytes so that no object of Open CASCADE passes between two copies of it."""
from __future__ import annotations

import os
from typing import Any, Protocol, Sequence, Union

from . import _cubica
from ._errors import InputError

Path = Union[str, "os.PathLike[str]"]


class FreeCADShape(Protocol):
    def exportBrepToString(self) -> str: ...


class Shape:
    """A shape, from an operation or else from BREP bytes, a file or a FreeCAD shape.

    report: what the operation reports, as its JSON; shape[key] reads it too.
    curves: the named curves that go with the shape, such as the lines of a cubic.
    name, colour: those of such a curve; the colour is red, green and blue from 0 to 1.
    unit: the unit of the coordinates.
    """

    def __init__(self, source: ShapeLike, unit: str = "mm") -> None:
        self._brep = brep_of(source, unit)
        self._only_curves = False
        self._labels: list[tuple[Sequence[float], str]] = []
        self.report: dict[str, Any] = {}
        self.curves: list[Shape] = []
        self.name = ""
        self.colour: tuple[float, ...] = (0.0, 0.0, 0.0)
        self.unit = unit

    def __getitem__(self, key: str) -> Any:
        return self.report[key]

    def __repr__(self) -> str:
        return f"<cubica.Shape {self.name + ' ' if self.name else ''}of {len(self._brep)} bytes>"

    def to_brep(self) -> bytes:
        """The shape as BREP text. It leaves out the curves, unless they are all that there is."""
        return self._brep

    def to_freecad(self) -> Any:
        """The same as a Part.Shape, with its coordinates as they are."""
        # Part needs FreeCAD to be loaded first.
        import FreeCAD  # type: ignore[import]  # noqa: F401
        import Part  # type: ignore[import]

        shape = Part.Shape()
        shape.importBrepFromString(self._brep.decode("latin-1"), False)
        return shape

    def save(self, path: Path) -> None:
        """Writes the shape and its curves, by extension: .step, .iges, .brep, .stl or .png."""
        curves: list[tuple[bytes, str, Sequence[float]]] = [(c._brep, c.name, c.colour) for c in self.curves]
        _cubica.save(encode(path), None if self._only_curves else self._brep, curves, self._labels, self.unit)


ShapeLike = Union[Shape, bytes, Path, FreeCADShape]


def encode(text: Path) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{text!r:.60} has a null character")
    return encoded


def is_freecad(value: object) -> bool:
    return hasattr(value, "exportBrepToString")


def check_not_null(shape: Any) -> None:
    if shape.isNull():
        raise InputError("the FreeCAD shape is empty; recompute its document first")


def brep_of(source: Any, unit: str) -> bytes:
    if isinstance(source, Shape):
        return source.to_brep()
    if isinstance(source, (bytes, bytearray, memoryview)):
        return bytes(source)
    if isinstance(source, (str, os.PathLike)):
        return _cubica.read(encode(source), unit)
    if is_freecad(source):
        check_not_null(source)
        return source.exportBrepToString().encode()
    raise InputError(
        f"expected a cubica.Shape, BREP bytes, a path or a FreeCAD shape, but got {type(source).__name__}")
