"""Classifier.contains beside the C++ batch call, as `cubica classify` times it. Both include building.

usage: PYTHONPATH=build/python python3 tests/benchmarks/python_benchmark.py build/bin/cubica PART...
"""
import json
import pathlib
import subprocess
import sys
import tempfile
import time

import numpy

import cubica

COUNT = 3_600_000
RUNS = 7


def compare(program: str, part: str, folder: str) -> None:
    box = cubica.classify(part, grid=(2, 2, 2), summary=True)["grid"]
    points = numpy.random.default_rng(1).uniform(box["low"], box["high"], (COUNT, 3))
    file = f"{folder}/points.npy"
    numpy.save(file, points)
    shape = cubica.Shape(part)
    command = [program, "classify", part, "--points", file, "--threads", "1", "--summary", "--json"]
    python, cpp = [], []
    for _ in range(RUNS):
        start = time.perf_counter()
        inside = cubica.Classifier(shape).contains(points, threads=1)
        python.append(time.perf_counter() - start)
        report = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        cpp.append(report["seconds"])
        assert inside.sum() == COUNT - report["counts"]["out"]
    print(f"{pathlib.Path(part).stem}: Python {min(python):.3f} s, C++ {min(cpp):.3f} s, "
          f"ratio {min(python) / min(cpp):.2f}")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[2:]:
            compare(sys.argv[1], name, scratch)
