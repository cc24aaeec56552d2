"""The features, in FreeCAD without its window."""
import math
import shutil
from typing import Any

import Part
from FreeCAD import Placement, Rotation, Vector

from cubica_workbench.features import FORMAT_VERSION, Elbow, ImplicitSolid, Join, Reducer
from documents import VERSION_1, DocumentTest, end_face, rim


def at(x: float, y: float, z: float, axis: tuple[float, float, float] = (0, 0, 1)) -> Any:
    return Placement(Vector(x, y, z), Rotation(Vector(0, 0, 1), Vector(*axis)))


class JoinTest(DocumentTest):
    def add_join(self, element: Any = end_face) -> Any:
        inlet, outlet = self.add_pipes()
        join = Join.create(self.document, First=(inlet, element(inlet, 50)),
                           Second=(outlet, element(outlet, 0)))
        self.document.recompute()
        self.assert_good(join)
        return join

    def test_edges_give_the_bores_too(self) -> None:
        self.assert_joins_pipes(self.add_join(rim).Shape)

    def test_follows_either_part_through_undo_and_reopening(self) -> None:
        join = self.add_join()
        self.change(self.document.Inlet, Placement=at(-10, 15, -20))
        self.assert_joins_pipes(join.Shape)
        self.document.undo()
        self.assertEqual(self.document.Inlet.Placement.Base, Vector())
        self.assert_joins_pipes(join.Shape)
        self.save_and_reopen()
        self.change(self.document.Outlet, Placement=at(100, 30, 170, (1, 0, 1)))
        self.assert_good(self.document.Join)
        self.assert_exports_join()

    def test_properties_change_the_shape(self) -> None:
        join = self.add_join()
        # Between equal pipes, any change of radius is bulge.
        self.change(self.document.Outlet, Shape=self.document.Inlet.Shape,
                    Placement=at(120, 0, 170, (1, 0, 0)))
        for values in ({"Tension": 1.3}, {"Bulge": 0.002}, {"Wall": 5}):
            before = join.Shape.Volume
            self.change(join, **values)
            self.assert_good(join)
            self.assertGreater(abs(join.Shape.Volume / before - 1), 1e-5, values)
        self.assert_end(join.Shape, at(0, 0, 50), 30, 25)

    def test_follows_a_changed_part_in_a_moved_container_and_a_link(self) -> None:
        rod = self.document.addObject("Part::Cylinder", "Rod")
        rod.Radius, rod.Height = 10, 20
        group = self.document.addObject("App::Part", "Group")
        group.addObject(rod)
        link = self.document.addObject("App::Link", "Copy")
        link.LinkedObject = rod
        link.Placement = at(20, 0, 100)
        self.document.recompute()
        join = Join.create(self.document, First=(group, "Rod." + end_face(rod, 20)),
                           Second=(link, end_face(rod, 0)))
        self.document.recompute()
        self.change(group, Placement=at(0, 5, -10))
        self.assert_end(join.Shape, at(0, 5, 10), 10)
        self.change(rod, Radius=12, Height=30)
        self.assert_good(join)
        self.assert_end(join.Shape, at(0, 5, 20), 12)
        self.assert_end(join.Shape, link.Placement, 12)

    def test_follows_fittings_whose_number_of_faces_changes(self) -> None:
        reducer = Reducer.create(self.document)
        elbow = Elbow.create(self.document, Placement=at(250, 60, 0))
        join = Join.create(self.document, First=(reducer, "Face2"), Second=(elbow, "Edge1"))
        self.document.recompute()
        faces = len(elbow.Shape.Faces)
        self.change(elbow, Angle=170)
        self.assertNotEqual(len(elbow.Shape.Faces), faces)
        self.change(reducer, Eccentric=True)
        self.assert_good(join)
        self.assert_end(join.Shape, at(80, -10, 0, (1, 0, 0)), 20, 17)
        self.assert_end(join.Shape, at(250, 60, 0, (1, 0, 0)), 30, 27)
        for wall in (0, 2):
            self.change(reducer, Straight=10, Wall=wall)
            self.assert_good(reducer)
            self.assertGreater(reducer.Shape.Volume, 0)
            self.assertEqual([round(face.CenterOfMass.x) for face in reducer.Shape.Faces[:2]], [0, 100])

    def test_bare_circles(self) -> None:
        circles = [self.document.addObject("Part::Circle", "Circle") for _ in range(2)]
        circles[1].Placement = at(0, 0, 10)
        join = Join.create(self.document, First=(circles[0], "Edge1"), Second=(circles[1], "Edge1"))
        self.document.recompute()
        self.assert_good(join)
        self.assertAlmostEqual(join.Shape.Volume / (math.pi * 2 ** 2 * 10), 1, delta=0.01)

    def test_a_failure_gives_the_message_and_keeps_the_shape(self) -> None:
        join = self.add_join()
        box = self.document.addObject("Part::Box", "Box")
        for name, value, words in (("Tension", 50, "tension"), ("Wall", 25, "wall"),
                                   ("First", None, "First must be"), ("Second", (box, "Face1"), "round"),
                                   ("Second", (box, "Face9"), "Box has no edge or face")):
            good = getattr(join, name)
            self.change(join, **{name: value})
            self.assert_fails(join, words)
            self.assert_joins_pipes(join.Shape)
            self.change(join, **{name: good})
            self.assert_good(join)


class ShapeTest(DocumentTest):
    def test_elbow_keeps_its_placement(self) -> None:
        elbow = Elbow.create(self.document, Placement=at(0, 0, 7))
        self.change(elbow, BendRadius=100)
        self.assert_good(elbow)
        self.assert_end(elbow.Shape, at(0, 0, 7, (1, 0, 0)), 30, 27)
        self.assert_end(elbow.Shape, at(100, 100, 7, (0, 1, 0)), 20, 17)

    def test_reducer(self) -> None:
        reducer = Reducer.create(self.document)
        self.change(reducer, Eccentric=True, Length=70)
        self.assert_good(reducer)
        self.assert_end(reducer.Shape, at(70, -10, 0, (1, 0, 0)), 20, 17)

    def test_implicit_solid(self) -> None:
        solid = ImplicitSolid.create(self.document, ShowLines=True)
        self.document.recompute()
        self.assert_good(solid)
        lines = [child for child in solid.Shape.childShapes() if isinstance(child, Part.Edge)]
        self.assertEqual(len(lines), 3)
        for line in lines:
            for vertex in line.Vertexes:
                self.assertAlmostEqual(sum(c ** 3 for c in vertex.Point), 1000, delta=1e-4)
        self.change(solid, ShowLines=False, Equation="x^2 + y^2 + z^2 = 100", BoxMin=(0, -20, -20))
        self.assert_good(solid)
        self.assertAlmostEqual(solid.Shape.Volume / (2000 * math.pi / 3), 1, delta=0.01)
        before = solid.Shape
        self.change(solid, Equation="x^4 = 1")
        self.assert_fails(solid, "degree")
        self.assertTrue(solid.Shape.isSame(before))


class FormatTest(DocumentTest):
    def test_version_1_opens_and_recomputes(self) -> None:
        self.open(shutil.copy(VERSION_1, self.folder))
        features = [self.document.getObject(kind.__name__) for kind in (Join, Elbow, Reducer, ImplicitSolid)]
        saved = [obj.Shape for obj in features]
        for obj in features:
            obj.touch()
        self.document.recompute()
        for obj, shape in zip(features, saved):
            self.assert_good(obj)
            self.assertEqual(obj.FormatVersion, FORMAT_VERSION)
            self.assertFalse(obj.Shape.isSame(shape))
            self.assertAlmostEqual(obj.Shape.Volume / shape.Volume, 1, delta=0.01)
        self.change(self.document.Outlet, Placement=at(100, 30, 170, (1, 0, 1)))
        self.assert_joins_pipes(self.document.Join.Shape)

    def test_a_newer_version_keeps_its_shape(self) -> None:
        elbow = Elbow.create(self.document)
        self.document.recompute()
        elbow.FormatVersion = FORMAT_VERSION + 1
        self.save_and_reopen()
        self.change(self.document.Elbow, BendRadius=200)
        self.assert_fails(self.document.Elbow, "install a newer one")
        self.assert_end(self.document.Elbow.Shape, at(90, 90, 0, (0, 1, 0)), 20)
