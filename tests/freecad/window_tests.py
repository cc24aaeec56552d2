"""The workbench, in FreeCAD's window."""
import shutil
import zipfile
from typing import Any

import FreeCADGui
from FreeCAD import Placement, Rotation, Vector
from PySide import QtGui

from documents import VERSION_1, DocumentTest, end_face, rim


class WorkbenchTest(DocumentTest):
    def setUp(self) -> None:
        super().setUp()
        FreeCADGui.activateWorkbench("CubicaWorkbench")
        FreeCADGui.Selection.clearSelection()

    def select(self, obj: Any, path: str) -> None:
        FreeCADGui.Selection.addSelection(self.document.Name, obj.Name, path)

    def picture(self, fit: bool = True) -> Any:
        view = FreeCADGui.getDocument(self.document.Name).ActiveView
        # An animated camera would be wherever the machine's load left it.
        view.setAnimationEnabled(False)
        if fit:
            view.setCameraOrientation(Rotation(Vector(0, 0, 1), Vector(1, 1, 1)).Q)
            view.fitAll()
        path = str(self.folder / "view.png")
        view.saveImage(path, 200, 150, "White")
        return QtGui.QImage(path)

    def assert_drawn(self, obj: Any) -> None:
        shown = self.picture()
        obj.ViewObject.hide()
        self.assertNotEqual(self.picture(fit=False), shown)
        obj.ViewObject.show()

    def test_the_toolbar_has_icons_and_tips(self) -> None:
        actions = FreeCADGui.getMainWindow().findChild(QtGui.QToolBar, "Cubica").actions()
        self.assertEqual([action.text() for action in actions],
                         ["Join", "Elbow", "Reducer", "Implicit solid"])
        pictures = [action.icon().pixmap(32).toImage() for action in actions]
        for action, picture in zip(actions, pictures):
            self.assertEqual(pictures.count(picture), 1)
            self.assertRegex(action.toolTip(), "tangent tube|Add ")

    def test_join_from_selection_to_step(self) -> None:
        inlet, outlet = self.add_pipes()
        command = FreeCADGui.Command.get("Cubica_Join")
        self.select(inlet, end_face(inlet, 50))
        self.assertFalse(command.isActive())
        self.select(outlet, rim(outlet, 0))
        self.assertTrue(command.isActive())
        FreeCADGui.runCommand("Cubica_Join")
        self.assertEqual(self.document.UndoNames, ["Join"])
        self.document.undo()
        self.assertIsNone(self.document.getObject("Join"))
        self.document.redo()
        join = self.document.Join
        self.assert_good(join)
        self.assert_drawn(join)

        volume = join.Shape.Volume
        self.change(join, Tension=1.3)
        self.assertNotAlmostEqual(join.Shape.Volume, volume, delta=1)
        self.change(outlet, Placement=Placement(Vector(110, 20, 160), outlet.Placement.Rotation))
        self.assert_joins_pipes(join.Shape)
        self.document.undo()
        self.document.undo()
        self.assertAlmostEqual(join.Shape.Volume, volume, delta=1e-6)

        self.change(join, Tension=50)
        self.assert_fails(join, "tension")
        self.assert_joins_pipes(join.Shape)
        self.change(join, Tension=1)

        self.save_and_reopen()
        self.change(self.document.Inlet, Placement=Placement(Vector(0, 10, -10), Rotation()))
        self.assert_good(self.document.Join)
        self.assert_drawn(self.document.Join)
        self.assert_exports_join()

    def test_join_to_a_part_in_a_container(self) -> None:
        inlet, outlet = self.add_pipes()
        group = self.document.addObject("App::Part", "Group")
        group.addObject(outlet)
        self.document.recompute()
        self.select(inlet, end_face(inlet, 50))
        self.select(group, "Outlet." + end_face(outlet, 0))
        FreeCADGui.runCommand("Cubica_Join")
        self.change(group, Placement=Placement(Vector(10, 20, 30), Rotation()))
        self.assert_end(self.document.Join.Shape, outlet.getGlobalPlacement(), 20, 17)

    def test_each_command_is_one_undo_step(self) -> None:
        for name in ("Elbow", "Reducer", "ImplicitSolid"):
            FreeCADGui.runCommand("Cubica_" + name)
            self.assertEqual(self.document.UndoCount, 1)
            obj = self.document.getObject(name)
            self.assert_good(obj)
            self.assertTrue(obj.ViewObject.Proxy.getIcon().endswith(name + ".svg"))
            self.document.undo()
            self.assertEqual(self.document.Objects, [])

    def test_lines_are_drawn_in_red(self) -> None:
        def shows_red() -> bool:
            picture = self.picture()
            pixels = (picture.pixel(x, y) for x in range(picture.width()) for y in range(picture.height()))
            return any(QtGui.qRed(pixel) > QtGui.qGreen(pixel) + 60 for pixel in pixels)

        FreeCADGui.runCommand("Cubica_ImplicitSolid")
        FreeCADGui.Selection.clearSelection()
        solid = self.document.ImplicitSolid
        self.change(solid, ShowLines=True)
        self.assertTrue(shows_red())
        self.document.undo()
        self.assertFalse(shows_red())
        solid.ViewObject.hide()
        self.change(solid, ShowLines=True)
        solid.ViewObject.show()
        self.assertTrue(shows_red())
        self.save_and_reopen()
        self.assertTrue(shows_red())

    def test_version_1_is_drawn(self) -> None:
        self.open(shutil.copy(VERSION_1, self.folder))
        self.assert_drawn(self.document.Join)

    def test_a_document_saved_without_a_window_is_drawn(self) -> None:
        path = self.folder / "headless.FCStd"
        with zipfile.ZipFile(VERSION_1) as whole, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as bare:
            for name in whole.namelist():
                if name == "Document.xml" or name.endswith(".brp"):
                    bare.writestr(name, whole.read(name))
        self.open(path)
        self.document.Join.ViewObject.show()
        self.assert_drawn(self.document.Join)
