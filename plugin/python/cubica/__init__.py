"""Exact implicit and B-spline forms of low-degree surfaces.

Each command of the `cubica` program is a function here, with keywords named after its flags:

    elbow = cubica.elbow(diameter=60, to_diameter=40, angle=90, bend_radius=90, wall=3)
    elbow.save("elbow.step")
    inside = cubica.Classifier(elbow).contains(points)
"""
from typing import TYPE_CHECKING, Any, Callable

from . import _cubica
from ._classifier import Classifier
from ._errors import Error, GeometryError, InputError
from ._functions import function_for
from ._shape import Shape
from ._table import operations

__version__ = _cubica.version
__all__ = ["Classifier", "Error", "GeometryError", "InputError", "Shape"]

for _function in map(function_for, operations()):
    globals()[_function.__name__] = _function
    __all__.append(_function.__name__)

del function_for, operations

if TYPE_CHECKING:  # For the source tree. The build writes __init__.pyi, which declares each function.
    def __getattr__(name: str) -> Callable[..., Any]: ...
