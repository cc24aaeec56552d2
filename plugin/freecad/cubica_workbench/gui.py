"""The workbench and its commands."""
from typing import Any

import FreeCAD
import FreeCADGui

from .view import icon


class AddFeature:
    """A command that adds one feature, as one undo step."""

    def __init__(self, feature: str, title: str, tip: str) -> None:
        self.feature = feature
        self.title = title
        self.tip = tip

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon(self.feature), "MenuText": self.title, "ToolTip": self.tip}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None

    def values(self) -> dict[str, Any]:
        return {}

    def Activated(self) -> None:
        # Imported late, so that FreeCAD's start does not wait for Cubica's libraries.
        from . import features

        document = FreeCAD.ActiveDocument
        values = self.values()
        document.openTransaction(self.title)
        try:
            obj = getattr(features, self.feature).create(document, **values)
            # A feature that fails stays, with its message, since a change of property may mend it.
            document.recompute()
        except BaseException:
            document.abortTransaction()
            raise
        document.commitTransaction()
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(obj)


def selected_elements() -> list[tuple[Any, str]]:
    """Each as a top-level object and a path from it, so that the placements of containers count."""
    return [(selected.Object, path) for selected in FreeCADGui.Selection.getSelectionEx("", 0)
            for path in selected.SubElementNames or [""]]


class AddJoin(AddFeature):
    def IsActive(self) -> bool:
        names = [path.rpartition(".")[2] for _, path in selected_elements()] if super().IsActive() else []
        return len(names) == 2 and all(name.startswith(("Edge", "Face")) for name in names)

    def values(self) -> dict[str, Any]:
        first, second = selected_elements()
        return {"First": first, "Second": second}


COMMANDS = (
    AddJoin("Join", "Join", "Join two selected round edges or end faces with a tangent tube"),
    AddFeature("Elbow", "Elbow", "Add a pipe elbow, which may reduce"),
    AddFeature("Reducer", "Reducer", "Add a concentric or eccentric pipe reducer"),
    AddFeature("ImplicitSolid", "Implicit solid", "Add the solid that an equation cuts from a box"),
)


class CubicaWorkbench(FreeCADGui.Workbench):
    MenuText = "Cubica"
    ToolTip = "Pipe joins, elbows, reducers and solids from equations"
    Icon = icon("Elbow")

    def Initialize(self) -> None:
        names = [f"Cubica_{command.feature}" for command in COMMANDS]
        for name, command in zip(names, COMMANDS):
            FreeCADGui.addCommand(name, command)
        self.appendToolbar("Cubica", names)
        self.appendMenu("Cubica", names)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"
