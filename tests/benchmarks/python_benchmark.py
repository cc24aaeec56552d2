"""Classifier.contains beside the C++ batch call, in CPU time. Both include building.

usage: PYTHONPATH=build/python python3 tests/benchmarks/python_benchmark.py build/bin/python_peer PART...
"""
import pathlib
import subprocess
import sys
import tempfile
import time

import numpy

import cubica

COUNT = 3_600_000
RUNS = 21


def compare(program: str, part: str, folder: str) -> None:
    box = cubica.classify(part, grid=(2, 2, 2), summary=True)["grid"]
    points = numpy.random.default_rng(1).uniform(box["low"], box["high"], (COUNT, 3))
    file = f"{folder}/points"
    points.tofile(file)
    shape = cubica.Shape(part)
    python, cpp = [], []
    for _ in range(RUNS):
        start = time.process_time()
        inside = cubica.Classifier(shape).contains(points, threads=1)
        python.append(time.process_time() - start)
        seconds, outside = subprocess.check_output([program, part, file]).split()
        cpp.append(float(seconds))
        assert inside.sum() == COUNT - int(outside)
    print(f"{pathlib.Path(part).stem}: Python {numpy.median(python):.2f} s, "
          f"C++ {numpy.median(cpp):.2f} s, ratio {numpy.median(numpy.divide(python, cpp)):.2f}")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[2:]:
            compare(sys.argv[1], name, scratch)
