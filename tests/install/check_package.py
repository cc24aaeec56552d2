"""Checks that `import cubica` finds a working package, and that all of it lies under the given folder.

usage: check_package.py FOLDER
"""
import sys
from pathlib import Path

import numpy

import cubica

folder = Path(sys.argv[1]).resolve()
package = Path(cubica.__file__).resolve().parent
assert package.is_relative_to(folder), package
assert (package / "py.typed").is_file() and list(package.glob("*.pyi")), "The type stubs are missing."

mappings = [line.split(maxsplit=5)[-1] for line in Path("/proc/self/maps").read_text().splitlines()]
libraries = {Path(name) for name in mappings if Path(name).name.startswith(("libcubica", "_cubica"))}
assert len(libraries) >= 2 and all(path.is_relative_to(folder) for path in libraries), libraries

elbow = cubica.elbow(diameter=60, to_diameter=40, angle=90, bend_radius=90, wall=3)
# Just past the wide end: in the bore, in the wall, and outside.
points = numpy.array([[0.5, 0, height] for height in (0, 28.5, 35)])
assert list(cubica.Classifier(elbow).contains(points)) == [False, True, False]
