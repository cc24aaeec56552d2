"""Many points against a solid."""
from __future__ import annotations

import math
import operator
from typing import TYPE_CHECKING, Any

from . import _cubica
from ._errors import InputError
from ._shape import ShapeLike, brep_of

if TYPE_CHECKING:
    import numpy
    from numpy.typing import ArrayLike, NDArray


def as_rows(values: Any, width: int, label: str) -> NDArray[numpy.float64]:
    """The values as contiguous float64, which are copied only if they are not that already."""
    import numpy  # Here, so that making shapes needs no NumPy.

    try:
        array = numpy.asarray(values)
        if array.dtype.kind not in "fiuO":
            raise TypeError(f"got {array.dtype}")
        array = numpy.require(array, numpy.float64, ["C", "A"])
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{label}: expected an N x {width} array of real numbers ({error})") from None
    if array.shape == (0,):
        return array.reshape(0, width)
    if array.ndim == 0 or array.shape[-1] != width:
        raise InputError(f"{label}: expected an N x {width} array, but got the shape {array.shape}")
    return array


class Classifier:
    """Prepares the solids of a shape once, for many points. Threads may share one.

    unit: the unit in which a file is read.
    memory: the most megabytes that the classifier itself takes.
    """

    def __init__(self, shape: ShapeLike, *, unit: str = "mm", memory: int = 500) -> None:
        if not 1 <= memory <= 1_000_000:
            raise InputError(f"memory: expected megabytes from 1 to 1000000, but got {memory}")
        self._prepared = _cubica.Classifier(brep_of(shape, unit), int(memory * 1_000_000))

    def classify(self, points: ArrayLike, *, tolerance: float = _cubica.default_tolerance,
                 threads: int = 0) -> NDArray[numpy.int8]:
        """For each row of an N x 3 array: -1 in, 0 on, or 1 out.

        On means within the tolerance of the boundary, as a distance. Zero threads uses all cores.
        A C-contiguous array of float64 is read in place, and the GIL is released meanwhile.
        """
        import numpy

        if not 0 <= tolerance < math.inf:
            raise InputError(f"tolerance: expected a distance from 0, but got {tolerance}")
        if not 0 <= operator.index(threads) <= 1024:
            raise InputError(f"threads: expected a whole number from 0 to 1024, but got {threads}")
        xyz = as_rows(points, 3, "points")
        states = numpy.empty(xyz.shape[:-1], numpy.int8)
        self._prepared.classify(xyz.reshape(-1), states.reshape(-1), tolerance, threads)
        return states

    def contains(self, points: ArrayLike, *, tolerance: float = _cubica.default_tolerance,
                 threads: int = 0) -> NDArray[numpy.bool_]:
        """For each row of an N x 3 array, whether it is in or on the solid. See classify."""
        return self.classify(points, tolerance=tolerance, threads=threads) <= 0
