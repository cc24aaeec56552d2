"""What the tests with and without a window share."""
import tempfile
import unittest
from pathlib import Path
from typing import Any

import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector

# Saved from the window by release 0.1. Every later release must open it: never save it again.
VERSION_1 = Path(__file__).with_name("version_1.FCStd")


def rim(part: Any, height: float) -> str:
    """The name of the largest circle at a height along the part's own z."""
    to_local = part.Placement.inverse()
    return max((edge.Curve.Radius, f"Edge{i}") for i, edge in enumerate(part.Shape.Edges, 1)
               if isinstance(edge.Curve, Part.Circle)
               and abs(to_local.multVec(edge.Curve.Center).z - height) < 1e-6)[1]


def end_face(part: Any, height: float) -> str:
    to_local = part.Placement.inverse()
    return next(f"Face{i}" for i, face in enumerate(part.Shape.Faces, 1)
                if abs(to_local.multVec(face.CenterOfMass).z - height) < 1e-6)


class DocumentTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.document = FreeCAD.newDocument("Test")
        self.document.UndoMode = 1

    def tearDown(self) -> None:
        for name in FreeCAD.listDocuments():
            FreeCAD.closeDocument(name)

    def add_pipes(self) -> tuple[Any, Any]:
        """Two pipes, 50 long, of which the top of the first faces the bottom of the second."""
        pipes = []
        for name, radius in (("Inlet", 30), ("Outlet", 20)):
            pipe = self.document.addObject("Part::Feature", name)
            pipe.Shape = Part.makeCylinder(radius, 50).cut(Part.makeCylinder(radius - 3, 50))
            pipes.append(pipe)
        pipes[1].Placement = Placement(Vector(90, 0, 150), Rotation(Vector(0, 1, 0), 90))
        self.document.recompute()
        return pipes[0], pipes[1]

    def change(self, obj: Any, **values: Any) -> None:
        """One undo step, as in the property editor."""
        self.document.openTransaction("Edit")
        for name, value in values.items():
            setattr(obj, name, value)
        self.document.recompute()
        self.document.commitTransaction()

    def open(self, path: Path) -> None:
        FreeCAD.closeDocument(self.document.Name)
        self.document = FreeCAD.openDocument(str(path))
        self.document.UndoMode = 1

    def save_and_reopen(self) -> None:
        path = self.folder / "saved.FCStd"
        self.document.saveAs(str(path))
        self.open(path)

    def assert_good(self, obj: Any) -> None:
        self.assertNotIn("Invalid", obj.State, obj.getStatusString())
        self.assertTrue(obj.Shape.isValid())
        self.assertEqual(len(obj.Shape.Solids), 1)

    def assert_fails(self, obj: Any, words: str) -> None:
        self.assertIn("Invalid", obj.State)
        self.assertIn(words, obj.getStatusString())

    def assert_end(self, shape: Any, place: Any, *radii: float) -> None:
        """The shape has circles of these radii about the origin and z axis of a placement."""
        for radius in radii:
            for x, y in ((0.6, 0.8), (-1, 0), (0, -1)):
                point = Part.Vertex(place.multVec(Vector(x, y, 0) * radius))
                self.assertLess(Part.makeCompound(shape.Edges).distToShape(point)[0], 1e-5)

    def assert_joins_pipes(self, shape: Any) -> None:
        top = self.document.Inlet.Placement.multiply(Placement(Vector(0, 0, 50), Rotation()))
        self.assert_end(shape, top, 30, 27)
        self.assert_end(shape, self.document.Outlet.Placement, 20, 17)

    def assert_exports_join(self) -> None:
        path = str(self.folder / "join.step")
        Part.export([self.document.Join], path)
        shape = Part.read(path)
        self.assertTrue(shape.isValid())
        self.assertEqual(len(shape.Solids), 1)
        self.assert_joins_pipes(shape)
