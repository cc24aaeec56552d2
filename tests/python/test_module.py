"""The Python module, beside the command line, closed forms and FreeCAD's own measures."""
import ast
import concurrent.futures
import fractions
import inspect
import json
import math
import os
import pathlib
import pickle
import re
import subprocess
import sys
import tempfile
import threading
import tracemalloc
import unittest

import numpy

import cubica

sys.path.append("/usr/lib/freecad-python3/lib")
try:
    import FreeCAD
    import Part
except ImportError:
    FreeCAD = None

ELBOW = dict(diameter=60, to_diameter=40, angle=90, bend_radius=90, wall=3)
CLEBSCH = "x^3 + y^3 + z^3 + 1 = (x + y + z + 1)^3"


def program(*words):
    return subprocess.run([os.environ["CUBICA_PROGRAM"], *map(str, words)], capture_output=True, text=True)


def pipe(start, end):
    return cubica.blend(from_=((0, 0, start), (0, 0, 1), 10), to=((0, 0, end), (0, 0, -1), 10), wall=2)


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)


class Operations(Case):
    def test_every_command_has_a_function_with_its_flags_and_a_stub(self):
        commands = set(re.findall(r"^  (\w+)  ", program("--help").stdout, re.M)) - {"draw"}
        self.assertIn("elbow", commands)
        stub = ast.parse(pathlib.Path(cubica.__file__).with_suffix(".pyi").read_text())
        declared = {node.name: node.args for node in stub.body if isinstance(node, ast.FunctionDef)}
        self.assertEqual(set(declared), commands)
        for name in commands:
            function = getattr(cubica, name)
            flags = set(re.findall(r"^  (?:-o, )?--([\w-]+)", program(name, "--help").stdout, re.M))
            keywords = [argument.arg for argument in declared[name].kwonlyargs]
            self.assertEqual({k.rstrip("_").replace("_", "-") for k in keywords}, flags - {"json", "help"})
            self.assertEqual([argument.arg for argument in declared[name].args] + keywords,
                             list(inspect.signature(function).parameters))
            for keyword in keywords:
                self.assertIn("\n    " + keyword, function.__doc__)

    def test_reports_are_those_of_the_command_line(self):
        part = self.folder / "pipe.step"
        pipe(0, 30).save(part)
        cases = [
            (cubica.elbow(**ELBOW).report,
             "elbow --diameter 60 --to-diameter 40 --angle 90 --bend-radius 90 --wall 3"),
            (cubica.reducer(diameter=4.5, to_diameter=2, length=4, eccentric=True, concentric=False,
                            wall=(0.25, 0.125), unit="inch").report,
             "reducer --diameter 4.5 --to-diameter 2 --length 4 --eccentric --wall 0.25,0.125 --unit inch"),
            (cubica.blend(**{"from": "0,0,0:1,0,0:30"},
                          to=(numpy.array([90, 90, 20.0]), (0, -1, 0), 20)).report,
             "blend --from 0,0,0:1,0,0:30 --to 90,90,20:0,-1,0:20"),
            (cubica.implicitize(x="s", y="t", z="s*t", w=fractions.Fraction(1, 3)),
             "implicitize --x s --y t --z s*t --w 1/3"),
            (cubica.parametrize("x^2+y^2+z^2=1", range=[-1, 1, -1, 1]).report,
             "parametrize x^2+y^2+z^2=1 --range -1,1,-1,1"),
            (cubica.lines("x^3+y^3+z^3+1").report, "lines x^3+y^3+z^3+1"),
            (cubica.ends(part), "ends PART"),
            (cubica.locate(part, ray=((-50, 1, 5), (1, 0, 0))), "locate PART --ray -50,1,5:1,0,0"),
            (cubica.section(part, equation="z=5").report, "section PART --equation z=5"),
        ]
        for report, command in cases:
            with self.subTest(command):
                words = [part if word == "PART" else word for word in command.split()]
                expected = json.loads(program(*words, "--json").stdout)
                for timed in (report, expected):
                    timed.pop("seconds", None)
                self.assertEqual(report, expected)

    def test_errors_have_the_messages_of_the_command_line(self):
        cases = [
            (cubica.InputError, 2, lambda: cubica.elbow(diameter=60), "elbow --diameter 60"),
            (cubica.InputError, 2, lambda: cubica.lines("x^3+"), "lines x^3+"),
            (cubica.InputError, 2, lambda: cubica.ends("absent.step"), "ends absent.step"),
            (cubica.GeometryError, 1, lambda: cubica.convert("x^2+y^2+z^2+1", ball=(0, 0, 0, 1)),
             "convert x^2+y^2+z^2+1 --ball 0,0,0,1"),
        ]
        for kind, status, call, command in cases:
            with self.subTest(command):
                with self.assertRaises(kind) as caught:
                    call()
                self.assertIsInstance(caught.exception, cubica.Error)
                run = program(*command.split(), "--json")
                self.assertEqual(run.returncode, status)
                self.assertIn(": " + str(caught.exception) + "\n", run.stderr)

    def test_bad_values_are_refused(self):
        brep = pipe(0, 30).to_brep()
        for shape in (b"", b"\xff junk", brep[:len(brep) // 2], 3, "a\0.step", "\udcff.step"):
            with self.subTest(repr(shape)[:20]):
                self.assertRaises(cubica.InputError, cubica.ends, shape)
                self.assertRaises(cubica.InputError, cubica.Classifier, shape)
        for wall in (math.nan, True, {}, (1, 2, 3), [], "thin", 1j):
            with self.subTest(wall):
                self.assertRaisesRegex(cubica.InputError, "wall", cubica.elbow, **{**ELBOW, "wall": wall})
        self.assertRaisesRegex(cubica.InputError, "True or False", cubica.ends, brep, open="no")
        self.assertRaisesRegex(TypeError, "elbow.*diametre", cubica.elbow, diametre=3)
        self.assertRaises(TypeError, cubica.elbow, 60)

    def test_repeated_values_and_arrays(self):
        tube = pipe(0, 30)
        points = numpy.array([[9, 0, 5], [10, 0, 5], [0, 0, 5]])
        self.assertEqual(cubica.classify(tube, point=(9, 0, 5))["states"], ["in"])
        self.assertEqual(cubica.classify(tube, point=points)["states"], ["in", "on", "out"])
        self.assertEqual(cubica.classify(tube, points=points)["states"], ["in", "on", "out"])
        rays = numpy.array([[[-50, 1, 5], [1, 0, 0]], [[1, -40, 5], [0, 1, 0]]])
        self.assertEqual(cubica.rays(tube, ray=rays), cubica.rays(tube, rays=rays.reshape(2, 6)))
        corner = cubica.convert("x + y + z = 1", tetrahedron=2 * numpy.eye(4, 3), solid=True)
        self.assertAlmostEqual(corner["volume"], 1 / 6)

    def test_a_batch_gives_a_list(self):
        batch = self.folder / "cubics.txt"
        batch.write_text(CLEBSCH + "\nx^3 + y^3 + z^3 + 1\n")
        self.assertEqual([report["family"] for report in cubica.lines(batch=batch)], ["F1", "F4"])

    def test_shapes_go_in_as_shapes_bytes_and_paths(self):
        first, second = pipe(0, 30), pipe(70, 100)
        second.save(self.folder / "second.STEP")
        for other in (second, second.to_brep(), self.folder / "second.STEP",
                      cubica.Shape(str(self.folder / "second.STEP")), pickle.loads(pickle.dumps(second))):
            self.assertAlmostEqual(cubica.join(first, other)["volume"] / (math.pi * 36 * 40), 1, 7)
        for port in cubica.ends(first)["ends"]:
            if port["direction"][2] > 0:
                self.assertEqual(cubica.join((first, port["id"]), second)["from"]["id"], port["id"])
        self.assertRaisesRegex(cubica.InputError, "no port 9", cubica.join, (first, 9), second)

    def test_saving_keeps_the_unit_and_each_curve_once(self):
        reducer = cubica.reducer(diameter=4, to_diameter=2, length=4, unit="inch")
        reducer.save(self.folder / "inch.step")
        radii = sorted(port["radius"] for port in cubica.ends(self.folder / "inch.step")["ends"])
        numpy.testing.assert_allclose(radii, [25.4, 50.8])

        surface = cubica.convert("x^3 + y^3 + z^3 + 1", ball=(0, 0, 0, 3), lines=True)
        self.assertEqual(len({curve.name for curve in surface.curves}), 3)
        lines = cubica.lines(CLEBSCH, output=self.folder / "direct.step")
        cubica.lines(CLEBSCH).save(self.folder / "saved.step")
        self.assertGreater(len(lines.curves), 20)
        for name in ("direct.step", "saved.step"):
            self.assertEqual((self.folder / name).read_text().count("= LINE("), len(lines.curves))
        self.assertRaises(cubica.InputError, surface.save, self.folder / "surface.obj")
        self.assertRaises(cubica.InputError, surface.save, self.folder / "absent" / "surface.step")


class Classifier(Case):
    def test_against_the_closed_form_of_a_tube(self):
        points = numpy.random.default_rng(1).uniform((-12, -12, -5), (12, 12, 35), (20_000, 3))
        radius = numpy.hypot(points[:, 0], points[:, 1])
        expected = (8 < radius) & (radius < 10) & (0 < points[:, 2]) & (points[:, 2] < 30)
        classifier = cubica.Classifier(pipe(0, 30))
        points.flags.writeable = False
        self.assertEqual(classifier.contains(points).dtype, bool)
        for layout in (points, numpy.asfortranarray(points), points.astype(">f8"), points.tolist()):
            numpy.testing.assert_array_equal(classifier.contains(layout), expected)
        numpy.testing.assert_array_equal(classifier.contains(points[::-2]), expected[::-2])
        grid = points.reshape(100, 200, 3)
        numpy.testing.assert_array_equal(classifier.contains(grid), expected.reshape(100, 200))
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            for inside in pool.map(cubica.Classifier(pipe(0, 30)).contains, [points] * 4):
                numpy.testing.assert_array_equal(inside, expected)

    def test_states_and_tolerance(self):
        classifier = cubica.Classifier(pipe(0, 30))
        points = [[9, 0, 5], [10, 0, 5], [10.01, 0, 5]]
        self.assertEqual(classifier.classify(points).tolist(), [-1, 0, 1])
        self.assertEqual(classifier.classify(points, tolerance=0.1, threads=1).tolist(), [-1, 0, 0])
        self.assertEqual(classifier.contains(points).tolist(), [True, True, False])
        self.assertTrue(classifier.contains((9, 0, 5)))
        self.assertEqual(classifier.contains([]).shape, (0,))

    def test_bad_input_is_refused(self):
        classifier = cubica.Classifier(pipe(0, 30))
        for points in (numpy.zeros((3, 2)), [[0, 0, math.nan]], [[1j, 0, 0]], "abc", None, [[0, 0, 0], [0]]):
            with self.subTest(points):
                self.assertRaises(cubica.InputError, classifier.contains, points)
        for options in ({"tolerance": -1}, {"tolerance": math.nan}, {"threads": -1}):
            self.assertRaises(cubica.InputError, classifier.contains, [[0, 0, 0]], **options)
        self.assertRaises(cubica.GeometryError, cubica.Classifier, cubica.convert("z", ball=(0, 0, 0, 1)))

    def test_points_are_not_copied(self):
        classifier = cubica.Classifier(pipe(0, 30))
        points = numpy.zeros((100_000, 3))
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        classifier.contains(points)
        self.assertLess(tracemalloc.get_traced_memory()[1], points.nbytes / 4)

    def test_other_threads_run_meanwhile(self):
        classifier = cubica.Classifier(pipe(0, 30))
        points = numpy.zeros((100_000, 3))
        # With so long an interval, this thread goes on only when the other gives up the GIL.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        for call in (lambda: classifier.classify(points), lambda: cubica.elbow(**ELBOW)):
            events = []

            def work():
                for _ in range(2000):
                    if not events:
                        call()
                events.append("worker")

            worker = threading.Thread(target=work)
            worker.start()
            events.append("main")
            worker.join()
            self.assertEqual(events, ["main", "worker"])


@unittest.skipIf(FreeCAD is None, "FreeCAD is not installed")
class InFreeCAD(Case):
    def test_a_shape_comes_out_valid(self):
        elbow = cubica.elbow(**ELBOW)
        solid = elbow.to_freecad()
        self.assertTrue(solid.isValid())
        self.assertAlmostEqual(solid.Volume / elbow["volume"], 1, delta=0.01)
        self.assertTrue(cubica.Classifier(solid).contains((1, 0, 28.5)))
        self.assertRaisesRegex(cubica.InputError, "empty", cubica.ends, Part.Shape())

    def test_edges_and_faces_are_found_in_their_solids(self):
        def as_bytes(shape):
            return shape.exportBrepToString().encode()

        tube = Part.makeCylinder(10, 30).cut(Part.makeCylinder(8, 30)).Solids[0]
        for offset in (0, 1e5):
            place = FreeCAD.Placement(FreeCAD.Vector(offset, 2, 3), FreeCAD.Rotation(10, 20, 30))
            first, second = tube.copy(), tube.copy()
            first.Placement = place
            second.Placement = place.multiply(FreeCAD.Placement(FreeCAD.Vector(0, 0, 70), FreeCAD.Rotation()))
            top, bottom = (place.multVec(FreeCAD.Vector(0, 0, z)) for z in (30, 70))
            edge = min(first.Edges, key=lambda edge: edge.CenterOfMass.distanceToPoint(top))
            face = min(second.Faces, key=lambda face: face.CenterOfMass.distanceToPoint(bottom))
            for form in (lambda shape: shape, as_bytes, cubica.Shape):
                joint = cubica.join(form(edge), form(face), first_in=form(first), second_in=form(second))
                self.assertAlmostEqual(joint["volume"] / (math.pi * 36 * 40), 1, 7)
                self.assertRaisesRegex(cubica.GeometryError, "not in the rim", cubica.join,
                                       form(edge), form(second), first_in=form(second))


if __name__ == "__main__":
    unittest.main()
